"""Finding the issues in a tree of folders."""

import shutil

import pytest
from PIL import Image

from indexer.errors import DeliveryError
from indexer.formats import find_sources
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import div, dmd, document, file, mods, tag
from tests.support.deliveries.reading import alto, block, edit, read, read_all, texts, write_mets

STORY = [Story("some news")]


def found(path, **options):
    """Each source's path, or each fault's message."""
    results = find_sources(path, **options)
    return [str(x) if isinstance(x, DeliveryError) else x.path for x in results]


def test_issues_are_found_in_order_at_any_depth(tmp_path):
    written = [write_issue(tmp_path / place, STORY).mets for place in ("b", "a/x/y", "a/z")]
    (tmp_path / "b" / "._mets.xml").write_bytes(b"\0\5\26\7")
    (tmp_path / "manifest.xml").write_text("<batch/>")
    assert found(tmp_path) == sorted(written)
    assert found(written[0]) == written[:1]


def test_the_delivery_is_the_bag_or_batch_that_holds_the_issue(tmp_path):
    for place in ("bag/data/one", "R1/title/one", "plain/one"):
        write_issue(tmp_path / place, STORY)
    for mark in ("bag/bagit.txt", "bag/data/BATCH.xml", "R1/R1.chk"):
        (tmp_path / mark).write_text("<batch/>")
    assert [s.delivery for s in find_sources(tmp_path)] == [
        tmp_path / "R1",
        tmp_path / "bag",
        tmp_path,
    ]
    (source,) = find_sources(tmp_path / "R1" / "title")
    assert (source.delivery, source.root) == (tmp_path / "R1", tmp_path / "R1" / "title")


@pytest.mark.parametrize("poorer", ["a.xml", "z.xml"])
def test_of_twins_the_one_with_articles_is_taken(tmp_path, poorer):
    mets = write_issue(tmp_path, STORY, profile="ndnp").mets
    shutil.copy(mets, tmp_path / poorer)
    padding = f"<!--{' ' * 5000}-->"
    edit(tmp_path / poorer, '<mets:structMap TYPE="LOGICAL">.*</mets:structMap>', padding)
    assert found(tmp_path) == [mets]


def test_different_issues_in_one_folder_are_not_twins(tmp_path):
    for date in ("1901-03-02", "1901-03-09"):
        write_issue(tmp_path, STORY, date=date)
    for date in ("1901-03-16", "1901-03-23"):
        write_issue(tmp_path, date=date, issue_label="missing issue")
    assert len({reading.content.issue.id for reading in read_all(tmp_path)}) == 4


def test_reels_and_year_records_are_no_issues(tmp_path):
    mets = write_issue(tmp_path / "reel" / "issue", STORY).mets
    targets = tag("mets:fileSec", tag("mets:fileGrp", file("T", "target.xml")))
    reel = document(targets, TYPE="urn:library-of-congress:ndnp:mets:microfilmReel")
    (tmp_path / "reel" / "reel.xml").write_text(reel)
    (tmp_path / "reel" / "target.xml").write_text(alto())
    year = tag("mets:structMap", div("year", tag("mets:mptr", xlink__href="reel/issue/x.xml")))
    (tmp_path / "1901.xml").write_text(document(dmd("D", mods("titleInfo/title", "A")), year))
    assert found(tmp_path) == [mets]


@pytest.mark.parametrize("name", ["issue-x.xml", "x_METS.xml", "1901030201.xml", "anything.xml"])
@pytest.mark.parametrize("content", [b"", b"\xff\xd8 not xml", b"<mets><dmdSec", b"<mets/>"])
def test_a_broken_mets_is_never_passed_over(tmp_path, name, content):
    write_issue(tmp_path / "good", STORY)
    (tmp_path / "bad").mkdir()
    (tmp_path / "bad" / name).write_bytes(content)
    with pytest.raises(DeliveryError) as refusal:
        read_all(tmp_path)
    assert refusal.value.path.name == name
    assert len(found(tmp_path)) == 2


def test_a_broken_twin_is_reported_beside_the_sound_one(tmp_path):
    mets = write_issue(tmp_path, STORY).mets
    (tmp_path / "twin.xml").write_bytes(mets.read_bytes()[:-40])
    assert found(tmp_path) == [mets, tmp_path / "twin.xml"]


def test_nothing_to_load_is_a_fault(tmp_path):
    assert "holds no issue" in found(tmp_path)[0]
    assert "no such file" in found(tmp_path / "absent")[0]


def test_alto_that_a_mets_in_another_folder_lists_is_not_loose(tmp_path):
    mets = write_mets(tmp_path / "mets", alto(block("B", "word")))
    (tmp_path / "alto").mkdir()
    (tmp_path / "mets" / "1.xml").rename(tmp_path / "alto" / "1.xml")
    edit(mets, '"1.xml"', '"../alto/1.xml"')
    assert texts(read(tmp_path)) == ["word"]


@pytest.mark.parametrize(("text", "scans"), [(".", "."), ("alto", "images"), ("ocr", ".")])
def test_a_folder_of_alto_and_images_loads_as_pages(tmp_path, text, scans):
    for folder in (text, scans):
        (tmp_path / folder).mkdir(exist_ok=True)
    for number in (10, 2):
        (tmp_path / text / f"page {number}.xml").write_text(alto(block("B", f"w{number}")))
        Image.new("1", (50, 70)).save(tmp_path / scans / f"page {number}.png")
    with pytest.raises(DeliveryError, match="by itself with --date"):
        read(tmp_path)
    reading = read(tmp_path, loose=True, publication="Echo", date="1901-03-02")
    assert (reading.content.issue.id, texts(reading)) == ("echo_1901-03-02", ["w2", "w10"])
    scanned = {
        page.number: page.scan.path.stem for page in reading.content.issue.pages if page.scan
    }
    assert scanned == {2: "page 2", 10: "page 10"}
