"""The catalogue, on SQLite and on PostgreSQL alike."""

from contextlib import closing
from dataclasses import replace

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from indexer.archive import Archive, ArchiveError, NotFoundError, QueryError, UnavailableError
from indexer.catalogue import lookups
from indexer.catalogue.database import Database, database_url
from indexer.catalogue.tables import REVISION, metadata
from indexer.contributions.tables import READERS
from indexer.formats import find_sources, read_issue
from indexer.formats.reading import ReadOptions
from tests.support.commands import found, id_of
from tests.support.deliveries import Story, write_issue
from tests.support.paths import SAMPLE


@pytest.fixture
def catalogue(database, tmp_path):
    opened = Database(database_url(database, tmp_path))
    opened.migrate(create=True)
    yield opened
    opened.close()


@pytest.fixture
def run_of_issues(tmp_path):
    folder = tmp_path / "in"
    for date in ("1901-03-02", "1901-03-09", "1902-01-04"):
        write_issue(
            folder / date, [Story(f"wool {date}", date)], date=date, labels={2: "missing page"}
        )
    write_issue(folder / "lost", date="1901-03-16", issue_label="missing issue")
    write_issue(folder / "other", [Story("gold", "Gold")], name="Another Paper", issn="03178471")
    return folder


def test_migrations_make_the_tables_that_the_code_expects(catalogue):
    with catalogue.reading() as db:
        context = MigrationContext.configure(db)
        assert compare_metadata(context, metadata) == []
        assert context.get_current_revision() == REVISION


def test_migrations_make_the_readers_tables_that_the_code_expects(catalogue):
    def is_own(name, kind, _):
        return kind != "table" or name not in {*metadata.tables, "alembic_version"}

    with closing(catalogue.beside(READERS)) as readers:
        assert not readers.exists()
        readers.migrate(create=True)
        with readers.reading() as db:
            options = {"version_table": READERS.version_table, "include_name": is_own}
            context = MigrationContext.configure(db, opts=options)
            assert compare_metadata(context, READERS.metadata) == []
            assert context.get_current_revision() == READERS.revision


def test_a_newer_catalogue_is_refused(catalogue):
    with catalogue.writing() as db:
        db.execute(text("UPDATE alembic_version SET version_num = '0999'"))
    again = Database(catalogue.url)
    with pytest.raises(ArchiveError, match=r"format 0999, from a newer Backnumber.*Upgrade"):
        again.generation()
    again.close()


def test_a_failed_change_leaves_nothing(catalogue):
    before = catalogue.generation()
    with pytest.raises(ZeroDivisionError), catalogue.writing() as db:
        db.execute(text("INSERT INTO owed (issue_id) VALUES ('x')"))
        raise ZeroDivisionError
    with catalogue.reading() as db:
        assert db.scalar(text("SELECT count(*) FROM owed")) == 0
    assert catalogue.generation() == before


def test_a_reader_sees_one_moment(catalogue):
    count = text("SELECT count(*) FROM owed")
    with catalogue.reading() as reader:
        assert reader.scalar(count) == 0
        with catalogue.writing() as writer:
            writer.execute(text("INSERT INTO owed (issue_id) VALUES ('x')"))
        assert reader.scalar(count) == 0


def test_every_issue_comes_back_as_it_was_read(make_archive, database):
    archive = make_archive(SAMPLE, database=database)
    catalogue = Database(database_url(database, archive.directory))
    delivered = [read_issue(source, ReadOptions()).content for source in find_sources(SAMPLE)]
    with catalogue.reading() as db:
        stored = [lookups.find_content(db, content.issue.id)[0] for content in delivered]
    catalogue.close()
    assert len(stored) >= 6
    assert stored == [
        replace(
            content, furniture={page: words for page, words in content.furniture.items() if words}
        )
        for content in delivered
    ]


def test_holdings_say_how_complete_each_paper_is(make_archive, database, run_of_issues):
    archive = make_archive(run_of_issues, database=database)
    other, paper = archive.publications()
    assert (other.publication.name, other.issues) == ("Another Paper", 1)
    assert (paper.first_date, paper.last_date) == ("1901-03-02", "1902-01-04")
    assert (paper.issues, paper.missing_issues, paper.pages, paper.missing_pages) == (3, 1, 3, 3)
    years = archive.years(paper.publication.id)
    assert {year: counts.issues for year, counts in years.items()} == {1901: 2, 1902: 1}


def test_issues_are_walked_in_order_of_date(make_archive, database, run_of_issues):
    archive = make_archive(run_of_issues, database=database)
    walked, after = [], ""
    while entries := archive.issues(after=after, limit=2):
        walked += entries
        after = entries[-1].id
    assert walked == archive.issues()
    assert [entry.date[5:] for entry in walked] == ["03-02", "03-02", "03-09", "03-16", "01-04"]
    assert archive.neighbours(walked[3].id) == (walked[2], walked[4])
    assert archive.neighbours(walked[4].id) == (walked[3], None)
    assert walked[3] not in archive.front_pages(10)
    assert len(archive.front_pages(2)) == 2


@pytest.mark.parametrize("date", ["1900-01-06", "1902-01-04"])
def test_a_missing_issue_has_the_size_of_its_neighbours(make_archive, database, tmp_path, date):
    write_issue(tmp_path / "lost", date=date, issue_label="missing issue target")
    write_issue(tmp_path / "held", [Story("wool")], size=(900, 1300))
    archive = make_archive(tmp_path / "lost", database=database)
    page_id = archive.issues()[0].front_page
    alone = archive.page(page_id)
    archive.ingest([tmp_path / "held"])
    beside = archive.page(page_id)
    assert (beside.page.width, beside.page.height) == (900, 1300)
    assert beside.version != alone.version


@pytest.mark.parametrize("odd", ["", "a\0b", "\udc80", "' OR 1=1 --", "é"])
def test_odd_ids_are_simply_not_found(make_archive, database, odd):
    archive = make_archive(database=database)
    for look_up in (archive.article, archive.page, archive.issue, archive.publication):
        with pytest.raises(NotFoundError):
            look_up(odd)
    assert archive.issues(publication=odd, year=10**30) == []
    with pytest.raises(QueryError):
        archive.issues(after=odd or "x")


def test_an_archive_outlasts_a_restart_of_postgresql(make_archive, postgresql, run_of_issues):
    archive = make_archive(run_of_issues, database=postgresql.new_database())
    article = id_of(archive, "gold")
    postgresql.stop()
    try:
        with pytest.raises(UnavailableError):
            archive.article(article)
        with Archive.open(archive.directory) as opened, pytest.raises(UnavailableError):
            opened.check_ready()
    finally:
        postgresql.start()
    assert found(archive, "gold") == ["Gold"]


def test_a_password_is_not_written_down(make_archive, postgresql):
    url = postgresql.new_database()
    archive = make_archive(database=url.replace("@", ":hunter2@"))
    assert archive.settings.database == url
    assert "hunter2" not in (archive.directory / "backnumber.toml").read_text()


def test_a_lost_catalogue_is_not_quietly_made_anew(make_archive):
    archive = make_archive()
    archive.close()
    (archive.directory / "catalogue.sqlite").unlink()
    with Archive.create(archive.directory) as opened, pytest.raises(ArchiveError, match="recover"):
        opened.ingest([SAMPLE])


def test_a_paper_goes_by_its_latest_name(make_archive, database, tmp_path):
    for name, date in (("Zebra", "1901-03-02"), ("Mail", "1903-03-02"), ("Age", "1902-03-02")):
        write_issue(tmp_path / "in" / name, [Story("wool", "Wool")], name=name, date=date)
    archive = make_archive(tmp_path / "in", database=database)
    (paper,) = archive.publications()
    assert (paper.publication.name, paper.issues, paper.articles) == ("Mail", 3, 3)
    assert archive.publication(paper.publication.id) == paper
