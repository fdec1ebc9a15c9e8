"""When the numbers in loose files' names are page numbers, and what becomes of a gap in them."""

import pytest
from PIL import Image

from indexer.model import PageStatus
from tests.formats.test_loose_files import skipped, write
from tests.support.commands import run
from tests.support.deliveries.pdf import show, write_pdf
from tests.support.deliveries.reading import notices, read

DAY = "Echo/1901-03-02"
PAGE_XML = (
    '<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">'
    '<Page imageFilename="none.png" imageWidth="50" imageHeight="70"/></PcGts>'
)


def outline(issue):
    """Return the issue's page numbers as text, with each missing page's in brackets."""
    assert [page.id for page in issue.pages] == [f"{issue.id}_p{p.number}" for p in issue.pages]
    return " ".join(
        f"[{page.number}]" if page.status is PageStatus.MISSING else str(page.number)
        for page in issue.pages
    )


def gap_warnings(reading):
    """Return what each warning of a gap lists, by its code."""
    return {
        code: message.rpartition(": ")[2]
        for code, message in notices(reading).items()
        if code in ("missing-page", "number-gap")
    }


@pytest.mark.parametrize(
    "pattern",
    [
        "{}.xml",
        "{:04}.html",
        "{}.pdf",
        "Echo_1901-03-02_{:04}.png",
        "Echo_19010302{:03}.png",
        "19010302{:02}.png",
        "{:03}_1901-03-02.png",
        "Page {} of 6.png",
        "{:02}_300dpi.png",
        "041{0}_p{0}.png",
        "seq-{}/ocr.xml",
        "{}/OBJ.tif",
    ],
)
def test_files_keep_their_numbers_however_they_are_named(tmp_path, pattern):
    write(tmp_path / DAY, *map(pattern.format, (1, 2, 5, 6)))
    reading = read(tmp_path)
    assert outline(reading.content.issue) == "1 2 [3] [4] 5 6"
    assert gap_warnings(reading) == {"missing-page": "3, 4"}
    assert reading.complete


def test_each_page_may_come_in_a_different_form(tmp_path):
    write(folder := tmp_path / DAY, "1.xml", "2.html", "5.pdf", "6.png")
    (folder / "8.xml").write_text(PAGE_XML)
    assert outline(read(tmp_path).content.issue) == "1 2 [3] [4] 5 6 [7] 8"
    assert not skipped(tmp_path)


def test_scans_that_are_numbered_apart_from_the_text_are_not_more_pages(tmp_path):
    write(tmp_path / DAY, "0001.xml", "0002.xml", "0417.png", "0418.png")
    assert outline(read(tmp_path).content.issue) == "1 2"
    assert sorted(skipped(tmp_path)) == ["0417.png", "0418.png"]


@pytest.mark.parametrize(
    ("names", "pages"),
    [
        ("1 3", "1 [2] 3"),
        ("2 3 4", "[1] 2 3 4"),
        ("3 4 5 6", "[1] [2] 3 4 5 6"),
        ("p2", "[1] 2"),
        ("01_front 02_news 04_sport", "1 2 [3] 4"),
        ("1 3 Supplement/1 Supplement/2", "1 [2] 3 4 5"),
        ("p1 p3 supplement_7", "1 [2] 3 4"),
        ("0-target 1 1-target 3", "1 [2] 3"),
    ],
)
def test_a_gap_in_page_numbers_is_a_missing_page(tmp_path, names, pages):
    write(tmp_path / DAY, *(f"{name}.png" for name in names.split()))
    reading = read(tmp_path)
    assert outline(reading.content.issue) == pages
    assert list(gap_warnings(reading)) == ["missing-page"]


def test_an_issue_of_which_most_pages_are_lost(tmp_path):
    write(tmp_path / DAY, *(f"{number}.xml" for number in (1, 6, 11, 12, 17, 26)))
    pages = read(tmp_path).content.issue.pages
    assert [page.number for page in pages if page.alto] == [1, 6, 11, 12, 17, 26]


@pytest.mark.parametrize(
    ("names", "gaps"),
    [
        ("0417 0418 0419", ""),
        ("0417 0418 0420", "before 0420"),
        ("p5 p6 p7 p8", ""),
        ("3 4", "before 3"),
        ("0 1 2", ""),
        ("0 1 3", "before 3"),
        ("1 3 5", "before 3, before 5"),
        ("10 20", "before 20"),
        ("1 2 99", "before 99"),
        ("4479035 4479037", "before 4479037"),
        ("at_10.01.15 at_10.02.40 at_10.05.03", "before at_10.05.03"),
        ("1 2 2a 3", ""),
        ("1 2 2a 4", "before 4"),
        ("0002 0003A 0003B", ""),
        ("1 2-3 4", "before 4"),
        ("1-target 2 3", ""),
        ("1 2-target 3 5", "before 5"),
        ("cover p2 p3", ""),
        ("a1 a2 b1 b3", "before b3"),
        ("1 2 Supplement/3 Supplement/4 Supplement/5", ""),
        ("no_2", ""),
        ("Echo_1901-03-02", ""),
    ],
)
def test_other_numbers_invent_no_pages_but_a_gap_is_reported(tmp_path, names, gaps):
    write(tmp_path / DAY, *(f"{name}.png" for name in names.split()))
    reading = read(tmp_path)
    count = sum("target" not in name for name in names.split())
    assert outline(reading.content.issue).split() == [str(n + 1) for n in range(count)]
    assert gap_warnings(reading) == ({"number-gap": gaps} if gaps else {})


@pytest.mark.parametrize("suffix", ["pdf", "tif", "html"])
def test_the_parts_of_an_issue_are_not_its_pages(tmp_path, suffix):
    write(tmp_path / DAY, f"part1.{suffix}", f"part3.{suffix}")
    first = tmp_path / DAY / f"part1.{suffix}"
    if suffix == "html":
        page = first.read_text().removeprefix("<html>").removesuffix("</html>")
        first.write_text(f"<html>{page}{page}</html>")
    else:
        frames = [Image.new("L", (50, height)) for height in (60, 61)]
        frames[0].save(first, save_all=True, append_images=frames[1:])
    reading = read(tmp_path)
    assert outline(reading.content.issue) == "1 2 3"
    assert gap_warnings(reading) == {"number-gap": "before part3"}


def test_a_pdf_of_the_whole_issue_gives_its_text_to_the_pages_around_a_gap(tmp_path):
    write(tmp_path / DAY, "1.png", "3.png")
    write_pdf(tmp_path / DAY / "all.pdf", show("Wool"), show("Gold"))
    articles = read(tmp_path).content.articles
    assert [(article.pages[0][-2:], *article.words.text) for article in articles] == [
        ("p1", "Wool"),
        ("p3", "Gold"),
    ]


@pytest.mark.parametrize("late_delivery", ["first", "second"])
def test_a_late_page_fills_its_gap(tmp_path, make_archive, late_delivery):
    def deliver(delivery, number, words):
        (folder := tmp_path / delivery / DAY).mkdir(parents=True, exist_ok=True)
        write_pdf(folder / f"{number:04}.pdf", show(words))

    for number, words in ((1, "Wool is dear"), (3, "Gold was found"), (4, "Ships have sailed")):
        deliver("first", number, words)
    run("validate", tmp_path / "first")
    archive = make_archive(tmp_path / "first")
    assert outline(archive.issue("echo_1901-03-02")) == "1 [2] 3 4"
    deliver(late_delivery, 2, "Rain fell today")
    assert not archive.ingest([tmp_path / late_delivery]).refused
    assert outline(archive.issue("echo_1901-03-02")) == "1 2 3 4"
    assert len(list(archive.issues())) == 1


def test_blank_pages_that_were_numbered_straight_through_are_not_lost(tmp_path, make_archive):
    write(folder := tmp_path / DAY, "1.png")
    for name in ("2.png", "3.png"):
        Image.new("L", (50, 60)).save(folder / name)
    archive = make_archive(tmp_path / "Echo")
    (folder / "3.png").rename(folder / "5.png")
    (folder / "2.png").rename(folder / "4.png")
    assert not archive.ingest([tmp_path / "Echo"]).refused
    pages = archive.issue("echo_1901-03-02").pages
    assert [(page.id[-2:], page.number) for page in pages if page.scan] == [
        ("p1", 1),
        ("p2", 4),
        ("p3", 5),
    ]
