"""What is hidden leaves the index in time, so that searches do not slow down."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer.archive import Archive, Observer
from tests.support.commands import found, id_of
from tests.support.deliveries import Story, write_issue


@pytest.fixture
def archive(make_archive, engine, tmp_path):
    write_issue(tmp_path / "in/a", [Story(f"wool number{n}", f"Story {n}") for n in range(40)])
    for number, issn in enumerate(("03178471", "20493630")):
        write_issue(tmp_path / f"in/{issn}", [Story(f"gold {issn}", f"Gold {number}")], issn=issn)
    return make_archive(tmp_path / "in", engine=engine)


def test_many_withdrawals_are_taken_out_of_the_index_and_can_be_put_back(archive):
    ids = [id_of(archive, f"number{n}") for n in range(36)]
    for count, article_id in enumerate(ids, 1):
        archive.withdraw(article_id, "court order")
        assert len(found(archive, "wool")) == 40 - count
    status = archive.status()
    assert (status.indexed, len(archive._public.for_search()[0]), status.is_sound) == (6, 3, True)
    for article_id in (ids[0], ids[-1]):
        archive.restore(article_id)
    assert len(found(archive, "wool")) == 6
    assert archive.publication("issn12345679").articles == 6


def test_so_are_embargoes_and_moving_one_brings_its_issues_back(archive):
    for paper in ("issn03178471", "issn20493630"):
        archive.embargo(paper, "1900", "copyright")
    assert (archive.status().indexed, archive._public.for_search()[0]) == (40, [])
    archive.embargo("issn03178471", "1902", "a year has passed")
    assert found(archive, "gold") == ["Gold 0"]


def test_during_an_ingest_both_hold_from_the_next_search(archive, tmp_path):
    old, new = id_of(archive, "number1"), id_of(archive, "number2")
    archive.withdraw(old, "court order")
    archive.reindex()
    seen = []

    class Librarian(Observer):
        def advanced(self, issues=1):
            if not seen and len(archive.issues()) > 3:
                other.withdraw(new, "court order")
                restoring.append(threads.submit(other.restore, old))
                seen.append(found(archive, "number2"))

    restoring = []
    write_issue(tmp_path / "more", [Story("late news")], date="1901-03-09")
    with Archive.open(archive.directory) as other, ThreadPoolExecutor() as threads:
        archive.ingest([tmp_path / "more"], Librarian())
        restoring[0].result()
    assert (seen, found(archive, "number1 OR number2")) == ([[]], ["Story 1"])
