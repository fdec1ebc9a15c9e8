"""Corrections outlive redelivery, new OCR, found articles, a rebuild, a backup and a crash."""

import json
import os
import shutil
import signal
from contextlib import closing

import pytest
import urllib3

from indexer.archive import Archive, ContributionKind
from indexer.readers import contributions
from tests.support.columns import LOOSE, front_page
from tests.support.commands import everything, id_of
from tests.support.correcting import Corrector
from tests.support.deliveries import Story, write_issue
from tests.support.serving import fetch, serve_command, wait_until

ABOVE, BELOW = "The autumn races have been fixed", "when eleven horses will compete"
OCR, TRUE = "for tike sxqnzk of April next", "for the seventh of April next"
MARKETS = Story("Wheat sold briskly\nat four shillings per bushel", "Markets")


def races(line=OCR, **options):
    return Story(f"{ABOVE}\n{line}\n{BELOW}", "Races", **options)


@pytest.fixture
def ada(make_archive, tmp_path):
    write_issue(tmp_path / "3079-0001R1", [races(), MARKETS])
    ada = Corrector(make_archive(tmp_path / "3079-0001R1"))
    article = id_of(ada.archive, "autumn")
    ada.correct(article, {OCR: TRUE}, after={BELOW: "for a silver tankard"}, heading="The Turf")
    with ada.archive.editing.opened(article) as opened:
        ada.archive.editing.attach(opened, ada.account.number, ContributionKind.TAG, "Horse racing")
    return ada


def redeliver(ada, tmp_path, stories, **options):
    written = write_issue(tmp_path / "3079-0001R2", stories, **options)
    assert ada.archive.ingest([tmp_path / "3079-0001R2"], replace=True).succeeded
    return written


def unplaced(archive):
    with archive._stores.readers.reading() as db:
        return [each.text for each in contributions.listed(db) if each.article_id is None]


@pytest.mark.parametrize(
    ("stories", "options", "lines"),
    [
        ([races(), MARKETS], {"date": "1901-03-09"}, [TRUE]),
        ([MARKETS, races()], {}, [TRUE]),
        (
            [Story("A new front page", "Front"), races(page=2), Story(MARKETS.text, page=2)],
            {},
            [TRUE],
        ),
        ([races("fur the scventh ol Aprii next"), MARKETS], {}, [TRUE]),
        ([races("fur the scventh ol Aprii next"), MARKETS], {"size": (2400, 3200)}, [TRUE]),
        ([MARKETS, races("for the scventh of April next")], {"unit": "mm10"}, [TRUE]),
        ([Story(f"{ABOVE}\n{OCR}\n{BELOW}\nfor a silvcr tankard", "Races"), MARKETS], {}, [TRUE]),
    ],
    ids=["date", "order", "page", "ocr", "scan", "ocr and order", "missed line now read"],
)
def test_everything_follows_its_article_through_a_redelivery(
    ada, tmp_path, stories, options, lines
):
    written = redeliver(ada, tmp_path, stories, **options)
    (found,) = ada.search('seventh tankard title:turf tag:"horse racing"', tolerant=False)
    assert ada.texts(found.id) == ["Races", ABOVE, *lines, BELOW, "for a silver tankard"]
    (box,) = ada.boxes("seventh")
    assert box[2] == pytest.approx(written.boxes("next")[0][1].y, abs=2)
    assert len(ada.get(found.id, "/history")["results"]) == 4
    assert (unplaced(ada.archive), ada.archive.status().is_sound) == ([], True)


def test_what_cannot_be_placed_is_kept_until_it_can(ada, tmp_path):
    redeliver(ada, tmp_path, [races("quite other words stand here"), MARKETS])
    assert (ada.search("seventh"), unplaced(ada.archive)) == ((), [TRUE])
    write_issue(tmp_path / "3079-0001R3", [races(), MARKETS])
    ada.archive.ingest([tmp_path / "3079-0001R3"])
    assert (len(ada.search("seventh")), unplaced(ada.archive)) == (1, [])


@pytest.mark.parametrize("date", ["1901-03-02", "1902-05-05"])
def test_an_issue_that_is_removed_and_loaded_again_has_them_back(ada, tmp_path, date):
    ada.archive.remove(ada.archive.issues()[0].id)
    assert len(unplaced(ada.archive)) == 4
    write_issue(tmp_path / "again", [races(), MARKETS], date=date)
    ada.archive.ingest([tmp_path / "again"])
    assert (len(ada.search("seventh tankard")), unplaced(ada.archive)) == (1, [])


def test_a_line_of_a_list_is_not_taken_for_its_neighbour(make_archive, tmp_path):
    rows = [f"Wheat at {n}s {n + 2}d per bushel" for n in range(3, 8)]
    write_issue(tmp_path / "3079-0001R1", [Story("\n".join(rows), "Prices")])
    ada = Corrector(make_archive(tmp_path / "3079-0001R1"))
    article = id_of(ada.archive, "wheat")
    ada.correct(article, {rows[2]: "Oats at 5s 7d per bushel"})
    redeliver(ada, tmp_path, [Story("\n".join(["A new first row", *rows]), "Prices")])
    assert ada.texts(article)[2:] == [*rows[:2], "Oats at 5s 7d per bushel", *rows[3:]]


@pytest.mark.parametrize("blocks", ["lines", "rows"])
def test_they_hold_as_articles_are_found_and_lost(make_archive, tmp_path, blocks):
    """In rows, the OCR's lines run across the columns, and finding articles parts them."""
    folder = front_page().write(tmp_path / "in", blocks)
    ada = Corrector(make_archive(folder, **LOOSE))
    whole = id_of(ada.archive, "schooner")
    names = {"schooner ": "brigantine ", "merino ": "corriedale ", "GAZETTE": "GAZETTEER"}

    def typed(text):
        for old, new in names.items():
            text = text.replace(old, new)
        return text

    ada.correct(whole, {text: typed(text) for text in ada.texts(whole)})
    boxes = ada.boxes("brigantine"), ada.boxes("corriedale")
    ada.archive.ingest([folder], find_articles=True, **LOOSE)
    fire, show = id_of(ada.archive, "brigantine"), id_of(ada.archive, "corriedale")
    assert len({whole, fire, show}) == 3
    assert (ada.boxes("brigantine"), ada.boxes("corriedale")) == boxes
    assert "GAZETTEER" in ada.get(whole)["text"]

    ada.correct(whole, {"FIRE AT SEA": "FLAMES AT SEA"})
    ada.correct(id_of(ada.archive, "excise"), {"THE BUDGET": "THE EXHIBITION"})
    assert ada.get(fire)["heading"] == "FLAMES AT SEA"
    ada.archive.ingest([folder], find_articles=False, **LOOSE)
    assert [each.id for each in ada.search("brigantine corriedale flames exhibition")] == [whole]
    assert not {"schooner", "FIRE", "BUDGET"} & set(ada.get(whole)["text"].split())


def test_a_rebuilt_or_recovered_archive_is_the_same(ada, tmp_path, engine, database):
    queries = ["seventh", "sxqnzk", "tag:horse-racing", "title:turf", "-tag:x"]
    ada.search("")
    before = everything(ada.archive, queries)
    assert [total for total, _, _ in before[1]] == [1, 1, 1, 1, 2]
    ada.archive.reindex()
    assert everything(ada.archive, queries) == before
    ada.archive.backup(tmp_path / "backup")
    with Archive.recover(tmp_path / "backup", tmp_path / "new", engine, database) as recovered:
        recovered.reindex()
        assert everything(recovered, queries) == before
        again, article = Corrector(recovered), id_of(recovered, "autumn")
        stale = again.lines(article)
        again.correct(article, {TRUE: "anew"})
        again.post(article, {"version": stale["version"], "lines": stale["lines"][2:3]}, 409)


def test_a_save_waits_for_no_ingest_and_the_next_one_indexes_it(ada, tmp_path):
    article, stores = id_of(ada.archive, "autumn"), ada.archive._stores
    with closing(Archive.open(stores.directory)) as other:
        with other._stores.index_lock(alone=True, on_wait=lambda: None), other._database.writing():
            ada.correct(article, {ABOVE: "The steeplechase has been fixed"})
            assert ada.get(article, q="steeplechase")["highlights"]
            ada.archive.editing.indexer.stop()
        write_issue(tmp_path / "other", [MARKETS], date="1902-01-01")
        other.ingest([tmp_path / "other"])
    assert id_of(ada.archive, "steeplechase") == article


def test_an_acknowledged_save_survives_a_kill_while_the_engine_is_down(ada):
    article, directory = id_of(ada.archive, "autumn"), ada.archive.directory
    ada.search("")
    ada.archive.editing.indexer.stop()
    held, pointer = ada.lines(article), directory / "index/current.json"
    shutil.copy(pointer, directory / "kept")
    body = {
        "version": held["version"],
        "lines": [{"id": held["lines"][1]["id"], "text": "gymkhana"}],
    }
    with serve_command(directory, "--workers", "1") as server:
        pointer.write_text("damaged")
        url = f"{server.url}/api/v1/articles/{article}/corrections"
        with urllib3.PoolManager() as pool:
            assert pool.request("POST", url, json=body, headers=ada.headers).status == 200
        os.killpg(server.process.pid, signal.SIGKILL)
    with serve_command(directory, "--workers", "1") as server:
        assert fetch(f"{server.url}/api/v1/search?q=gymkhana").status == 503
        (directory / "kept").replace(pointer)
        wait_until(
            lambda: json.loads(fetch(f"{server.url}/api/v1/search?q=gymkhana").data)["total"]
        )
