"""Removing, reindexing, moving files, backing up and coming back."""

import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer.archive import Archive, ArchiveError, NotFoundError, UnavailableError
from tests.support.commands import everything, found, id_of, run, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.serving import free_port

QUERIES = ["", "wool", '"gold rush"']


@pytest.fixture
def batches(tmp_path):
    write_issue(tmp_path / "in/first/a", [Story("wool sales", "Wool")], date="1901-03-02")
    write_issue(tmp_path / "in/first/b", [Story("more wool", "More")], date="1902-03-01")
    write_issue(tmp_path / "in/second", [Story("gold rush", "Gold")], name="Miner", issn="03178471")
    return tmp_path / "in/first", tmp_path / "in/second"


def test_removing_an_issue_or_a_delivery_leaves_no_empty_paper(make_archive, database, batches):
    archive = make_archive(*batches, database=database)
    gold = id_of(archive, "gold")
    assert len(archive.remove(archive.article(gold).issue.id)) == 1
    assert [paper.publication.name for paper in archive.publications()] == ["The Test Gazette"]
    with pytest.raises(NotFoundError):
        archive.article(gold)
    assert len(archive.remove(str(batches[0]))) == 2
    status = archive.status()
    assert (status.publications, status.indexed, status.owed, found(archive)) == ([], 0, 0, [])
    with pytest.raises(NotFoundError, match="neither an issue nor a delivery"):
        archive.remove("first")
    assert archive.ingest(batches).loaded == 3


def test_reindexing_needs_only_the_catalogue_and_disturbs_no_reader(make_archive, batches):
    archive = make_archive(*batches)
    before = everything(archive, QUERIES)
    shutil.rmtree(batches[0].parent)
    done = threading.Event()

    def read():
        while not done.is_set():
            assert found(archive, "wool") == ["More", "Wool"]

    with ThreadPoolExecutor() as threads, Archive.open(archive.directory) as librarian:
        reader = threads.submit(read)
        try:
            assert [librarian.reindex() for _ in range(3)] == [3, 3, 3]
        finally:
            done.set()
        reader.result()
    assert everything(archive, QUERIES) == before


def test_moving_to_elasticsearch_and_back_under_a_reader(make_archive, batches, elasticsearch_url):
    reader = make_archive(batches[0])
    assert found(reader) == ["More", "Wool"]
    settings = reader.directory / "backnumber.toml"
    settings.write_text(settings.read_text() + '[site]\nname = "Ours"  # keep this\n')
    with pytest.raises(ArchiveError, match="reindex --engine"):
        Archive.create(reader.directory, elasticsearch_url)

    run("reindex", "--archive", reader.directory, "--engine", elasticsearch_url)
    shutil.rmtree(reader.directory / "index")
    run("ingest", batches[1], "--archive", reader.directory)
    assert found(reader) == ["Gold", "More", "Wool"]
    assert reader.settings.engine == elasticsearch_url

    run("reindex", "--archive", reader.directory, "--engine", "embedded")
    assert (found(reader), reader.settings.engine) == (["Gold", "More", "Wool"], "embedded")
    assert "# keep this" in settings.read_text()


def test_two_archives_share_a_cluster(make_archive, batches, elasticsearch_url):
    first, second = (make_archive(batch, engine=elasticsearch_url) for batch in batches)
    first.reindex()
    first.remove(first.issues()[0].id)
    assert (found(first), found(second)) == (["More"], ["Gold"])


def test_an_engine_that_does_not_answer_is_not_remembered(make_archive, batches, tmp_path):
    nowhere = f"http://127.0.0.1:{free_port()}"
    with pytest.raises(UnavailableError):
        Archive.create(tmp_path / "new", nowhere)
    assert not (tmp_path / "new/backnumber.toml").exists()
    archive = make_archive(*batches)
    with pytest.raises(UnavailableError):
        archive.reindex(nowhere)
    assert found(archive, "gold") == ["Gold"]


def test_a_deleted_index_is_reported_and_made_again(make_archive, batches):
    with make_archive(*batches) as archive:
        before = everything(archive, QUERIES)
    shutil.rmtree(archive.directory / "index")
    with Archive.open(archive.directory) as archive:
        assert "backnumber reindex" in archive.status().index_fault
        archive.ingest([batches[1]])
        assert everything(archive, QUERIES) == before


def test_files_that_have_moved_are_missed_and_then_found(make_archive, database, batches, tmp_path):
    archive = make_archive(*batches, database=database, contributor="A Library")
    page_id = archive.issues()[0].front_page
    (tmp_path / "in").rename(tmp_path / "new home")
    assert len(archive.status().missing_sources) == 6
    assert run_json(
        "move-root", tmp_path / "in", tmp_path / "new home", "--archive", archive.directory
    ) == {"moved": 2}
    assert archive.status().missing_sources == []
    assert archive.page(page_id).page.scan.path.is_file()
    assert archive.ingest([tmp_path / "new home"]).unchanged == 3


@pytest.mark.parametrize("back_to", ["sqlite", "postgresql"])
def test_the_way_back_from_a_backup(make_archive, database, postgresql, batches, tmp_path, back_to):
    archive = make_archive(*batches, database=database)
    archive.withdraw(id_of(archive, "sales"), "court order")
    settings = archive.directory / "backnumber.toml"
    settings.write_text(settings.read_text() + '[site]\nname = "Ours"\n')
    before = everything(archive, QUERIES)
    run("backup", tmp_path / "saved", "--archive", archive.directory)
    archive.remove("second")

    target = postgresql.new_database() if back_to == "postgresql" else "sqlite"
    run("recover", tmp_path / "saved", "--archive", tmp_path / "back", "--database", target)
    with Archive.open(tmp_path / "back") as back:
        assert everything(back, QUERIES) == before
        assert (back.settings.site.name, back.settings.database) == ("Ours", target)
        assert (back.owed(), back.ingest(batches).unchanged) == (0, 3)
        back.restore(back.status().withdrawals[0].id)
        assert found(back, "sales") == ["Wool"]


def test_neither_backup_nor_recover_overwrites(make_archive, postgresql, batches, tmp_path):
    archive = make_archive(*batches, database=postgresql.new_database())
    with pytest.raises(ArchiveError, match="not empty"):
        archive.backup(batches[0])
    archive.backup(tmp_path / "saved")
    with pytest.raises(ArchiveError, match="an archive already"):
        Archive.recover(tmp_path / "saved", archive.directory)
    with pytest.raises(ArchiveError, match="in use"):
        Archive.recover(tmp_path / "saved", tmp_path / "new", database=archive.settings.database)


def test_workers_rebuild_and_make_good_the_same_index(slow, make_archive, tmp_path):
    for year in range(1901, 1907):
        write_issue(
            tmp_path / f"in/{year}", [Story(f"wool in {year}", "Wool")], date=f"{year}-03-02"
        )
    archive = make_archive(tmp_path / "in")
    before = everything(archive, QUERIES)
    assert run_json("reindex", "--archive", archive.directory, "--workers", 2)["articles"] == 6
    assert everything(archive, QUERIES) == before
    shutil.rmtree(archive.directory / "index", ignore_errors=True)
    assert archive.ingest([tmp_path / "in"], workers=2).unchanged == 6
    assert (everything(archive, QUERIES), archive.owed()) == (before, 0)
