"""Which loose files make which issues, what their paths say, and what is skipped."""

import shutil

import pytest
from PIL import Image

from indexer.errors import DeliveryError
from indexer.formats import Discovery, describe, find_sources, identify
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.reading import ReadOptions
from tests.support.commands import run, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import mods
from tests.support.deliveries.pdf import show, write_pdf
from tests.support.deliveries.reading import alto, block, notices, read, texts


def write(folder, *names):
    for number, name in enumerate(names):
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".xml":
            path.write_text(alto(block("B", f"word{number}")))
        elif path.suffix == ".html":
            path.write_text(
                f"<html><div class='ocr_page'><p class='ocr_par'>w{number}</p></div></html>"
            )
        else:
            Image.new("L", (50, 70 + number), 255).save(path)


def issues(path):
    """Each issue's id and how many pages are listed, without reading any."""
    found = {}
    for source in find_sources(path):
        log = LoadLog(source.path, allow_missing=True)
        described = describe(FileFinder(source), ReadOptions(), log)
        issue = identify(described.metadata, ReadOptions(), log)
        assert issue.id not in found
        found[issue.id] = sum(page.is_shown for page in described.pages)
    return found


def skipped(path, **options):
    list(find_sources(path, how := Discovery(**options)))
    return {each.path.name: str(each.reason) for each in how.skipped}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Echo/1901-03-02/1.pdf Echo/1901-03-02/2.pdf", {"1901-03-02": 2}),
        ("Echo/1901-03-02.pdf Echo/1901-03-09.pdf", {"1901-03-02": 1, "1901-03-09": 1}),
        ("Echo/1901030201.pdf Echo/1901030202.pdf", {"1901-03-02": 1, "1901-03-02-ed2": 1}),
        ("Echo/1901030201.png Echo/1901030202.png", {"1901-03-02": 2}),
        ("Echo/19010302_01.pdf Echo/19010302_02.pdf", {"1901-03-02": 2}),
        ("Echo/19010302.pdf Echo/19010302_1.pdf Echo/19010302_2.pdf", {"1901-03-02": 2}),
        ("Echo/19010302.pdf Echo/19010302_supplement.pdf", {"1901-03-02": 2}),
        (
            "Echo/19010302_morning.pdf Echo/19010302_evening.pdf",
            {"1901-03-02": 1, "1901-03-02-ed2": 1},
        ),
        (
            "x/Echo_19010302_1.xml x/Echo_19010302_2.xml x/Echo_19010309_1.xml",
            {"1901-03-02": 2, "1901-03-09": 1},
        ),
        ("Echo/scan_1901-03-02_p1.png Echo/scan_1901-03-02_p2.png", {"1901-03-02": 2}),
        ("Echo/001_1901-03-02.png Echo/002_1901-03-02.png", {"1901-03-02": 2}),
        ("Echo/1901/03/02.pdf Echo/1901/03/09.pdf", {"1901-03-02": 1, "1901-03-09": 1}),
        ("Echo/1901/March/02/1.png Echo/1901/March/02/2.png", {"1901-03-02": 2}),
        ("Echo/1901/Mar_2.pdf Echo/1901/03-09.pdf", {"1901-03-02": 1, "1901-03-09": 1}),
        ("x/Echo_July_1915.pdf x/Echo_1915-08.pdf", {"1915-07": 1, "1915-08": 1}),
        ("Echo/1915-07/01.png Echo/1915-07/02.png", {"1915-07": 2}),
        ("Echo/pdfs/1901/2_March_1901.pdf", {"1901-03-02": 1}),
        (
            "Echo/1901-03-02/e_19010101-19010630_5.pdf Echo/1901-03-02/e_19010101-19010630_6.pdf",
            {"1901-03-02": 2},
        ),
        (
            "Echo/1901-03-02/IMG_20190501_1.jpg Echo/1901-03-02/IMG_20190502_1.jpg",
            {"1901-03-02": 2},
        ),
        ("2019-05-01/Echo_19010302.pdf", {"1901-03-02": 1}),
        ("Echo/19010302001.png Echo/190103020002.png", {"1901-03-02": 2}),
        ("x/Echo_03191901.pdf x/Echo_26031901.pdf", {"1901-03-19": 1, "1901-03-26": 1}),
        (
            "x/Echo_v03_n12_19010302.pdf x/Echo_Vol.IV_19010309.pdf",
            {"1901-03-02": 1, "1901-03-09": 1},
        ),
        (
            "Echo/Box_1/Reel12/19010302/1.png Echo/Final_PDFs/19010309.pdf",
            {"1901-03-02": 1, "1901-03-09": 1},
        ),
        ("1901/Echo/1901-03-02.pdf", {"1901-03-02": 1}),
        ("Echo/1915-07-00.pdf Echo/1915-02-30.pdf", {"1915-07": 1}),
        (
            "Echo/1901-03-02/ed-2/seq-1/ocr.xml Echo/1901-03-02/ed-2/seq-2/ocr.xml",
            {"1901-03-02-ed2": 2},
        ),
        (
            "Echo/1901-03-02/alto/1.xml Echo/1901-03-02/images/1.png Echo/1901-03-02/pdf/1.pdf",
            {"1901-03-02": 1},
        ),
        ("Echo/alto/1901-03-02/1.xml Echo/images/1901-03-02/1.png", {"1901-03-02": 1}),
        (
            "Echo/1901-03-02/1.png Echo/1901-03-02/1-target.png Echo/1901-03-02/thumbs/1.png",
            {"1901-03-02": 1},
        ),
    ],
)
def test_the_path_gives_the_paper_the_date_and_the_edition(tmp_path, names, expected):
    write(tmp_path, *names.split())
    assert issues(tmp_path) == {f"echo_{date}": pages for date, pages in expected.items()}
    for top in tmp_path.iterdir():  # whichever folder is named
        assert issues(top) == issues(tmp_path)


@pytest.mark.parametrize(
    ("names", "pages"),
    [
        ("1.tif 1.tif.xml 2.tif", [("1.tif", "1.tif.xml"), ("2.tif", None)]),
        ("1.tif 1_hocr.html", [("1.tif", "1_hocr.html")]),
        ("img/1.tif img/2.tif alto/2.xml", [("img/1.tif", None), ("img/2.tif", "alto/2.xml")]),
        ("i01.tif i02.tif a1.xml a2.xml", [("i01.tif", "a1.xml"), ("i02.tif", "a2.xml")]),
        ("a1.jpg a2.jpg master/m1.tif master/m2.tif", [("a1.jpg", None), ("a2.jpg", None)]),
        ("a1.jpg a2.jpg target1.tif target2.tif", [("a1.jpg", None), ("a2.jpg", None)]),
        ("a1.tif a2.tif b1.tif", [("a1.tif", None), ("a2.tif", None), ("b1.tif", None)]),
        (
            "10/OBJ.tif 2/OBJ.tif 2/HOCR.html",
            [("2/OBJ.tif", "2/HOCR.html"), ("10/OBJ.tif", None)],
        ),
        ("Beilage/1.tif p1.tif", [("p1.tif", None), ("Beilage/1.tif", None)]),
    ],
)
def test_the_files_of_a_page_find_each_other(tmp_path, names, pages):
    write(folder := tmp_path / "Echo/1901-03-02", *names.split())
    found = [
        (page.scan.path, page.alto) for page in read(tmp_path).content.issue.pages if page.scan
    ]
    assert found == [(folder / scan, text and folder / text) for scan, text in pages]
    assert not skipped(tmp_path)


@pytest.mark.parametrize(
    ("beside", "name", "shown", "left"),
    [
        ("1.tif 2.tif 3-target.tif", "all.pdf", ["1.tif", "2.tif"], ""),
        ("1.tif 2.tif", "Echo_19010302.pdf", ["1.tif", "2.tif"], ""),
        ("1.tif 2.tif 3.tif", "all.pdf", ["all.pdf"] * 2, "1.tif 2.tif 3.tif"),
        ("1.pdf 2.pdf", "all.pdf", ["1.pdf", "2.pdf"], "all.pdf"),
        ("1.pdf 2.pdf", "supplement.pdf", ["1.pdf", "2.pdf", *["supplement.pdf"] * 2], ""),
    ],
)
def test_a_pdf_of_the_whole_issue_beside_its_pages(tmp_path, beside, name, shown, left):
    write(folder := tmp_path / "Echo/1901-03-02", *beside.split())
    write_pdf(folder / name, show("Wool"), show("Gold"))
    reading = read(tmp_path)
    assert [page.scan.path.name for page in reading.content.issue.pages] == shown
    assert texts(reading) == ([] if name in left else ["Wool", "Gold"])
    assert sorted(skipped(tmp_path)) == left.split()


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("General-Anzeiger_19010302/1.png", "General-Anzeiger"),
        ("La-Fronde/19010302/1.png", "La Fronde"),
        ("Evening Final/19010302/1.png", "Evening Final"),
        ("Chatter Box/Box 2/19010302/1.png", "Chatter Box"),
        ("Echo Vol. 3, No. 12, March 2, 1901/1.png", "Echo"),
        ("Echo/1.png", "Echo"),
    ],
)
def test_the_papers_name_in_a_path(tmp_path, path, name):
    write(tmp_path, path)
    assert read(tmp_path, date="1901-03-02").content.issue.publication.name == name


def test_two_papers_in_one_folder_and_a_file_named_alone(tmp_path):
    write(tmp_path, "Echo_19010302_1.pdf", "Echo_19010302_2.pdf", "Evening_Star_19010302.pdf")
    assert issues(tmp_path) == {"echo_1901-03-02": 2, "evening-star_1901-03-02": 1}
    assert issues(tmp_path / "Echo_19010302_2.pdf") == {"echo_1901-03-02": 2}


@pytest.mark.parametrize("name", ["2.xml", "2.hocr"])
def test_an_empty_page_of_ocr_refuses_its_issue(tmp_path, name):
    write(tmp_path, "Echo/19010302/1.xml")
    (tmp_path / "Echo/19010302" / name).touch()
    with pytest.raises(DeliveryError, match=f"{name}: the file is empty"):
        read(tmp_path)


def test_a_damaged_loose_scan_does_not_validate(tmp_path):
    write(tmp_path, "Echo/19010302/1.png")
    run("validate", tmp_path)
    (tmp_path / "Echo/19010302/2.png").write_bytes(b"none")
    assert "2.png" in run("validate", tmp_path, status=1).output


def test_each_frame_of_a_bare_tiff_is_a_page(tmp_path):
    frames = [Image.new("1", (50, 70 + n)) for n in range(3)]
    frames[0].save(tmp_path / "Echo_19010302.tif", save_all=True, append_images=frames[1:])
    assert [page.height for page in read(tmp_path).content.issue.pages] == [70, 71, 72]


def test_a_mods_record_beside_the_pages_describes_them(tmp_path):
    write(tmp_path, "7/a.xml", "7/b.xml")
    stated = mods("titleInfo/title", "Bote") + mods("originInfo/dateIssued", "1795-06-15")
    edition = '<mods:detail type="edition"><mods:number>2</mods:number></mods:detail>'
    record = '<mods:mods xmlns:mods="http://www.loc.gov/mods/v3">{}</mods:mods>'
    (tmp_path / "7/a.mods.xml").write_text(record.format(mods("titleInfo/title", "Page 1")))
    (tmp_path / "7/z.xml").write_text(record.format(f"{stated}<mods:part>{edition}</mods:part>"))
    assert (issues(tmp_path), skipped(tmp_path)) == ({"bote_1795-06-15-ed2": 2}, {})


def test_the_date_option_corrects_one_issue_and_never_a_tree(tmp_path, make_archive):
    write(tmp_path, "Echo/1901-03-02/1.xml", "Echo/1901-03-09/1.xml", "Echo/lost/1.xml")
    archive = make_archive(tmp_path / "Echo", publication="Echo", date="1950-01-01")
    assert [each.date for each in archive.issues()] == ["1901-03-02", "1901-03-09", "1950-01-01"]
    one_of_many = read(tmp_path / "Echo/lost", publication="Echo", date="1950", is_one_of_many=True)
    assert "1950" in notices(one_of_many)["date-from-option"]
    alone = read(tmp_path / "Echo/1901-03-02", date="1950-01-01")
    assert alone.content.issue.date == "1950-01-01"
    assert "1901-03-02" in notices(alone)["date-overridden"]


def test_a_new_file_has_only_its_own_issue_read_again(tmp_path, make_archive):
    write(tmp_path, "Echo/19010302_1.xml", "Echo/19010309_1.xml")
    archive = make_archive(tmp_path / "Echo")
    write(tmp_path, "Echo/19010302_2.xml")
    report = archive.ingest([tmp_path / "Echo"])
    assert (report.replaced, report.unchanged, report.pages) == (1, 1, 2)
    assert {notice.path.name for notice in report.notices} == {"Echo"}
    assert not any("03-09" in notice.message for notice in report.notices)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.xml", '<document xmlns="http://www.abbyy.com/FineReader_xml/x"/>', "ABBYY"),
        ("Ar00100.xml", "<XMD-entity/>", "Olive"),
        ("a_djvu.xml", "<DjVuXML/>", "DjVu XML"),
        ("index.cpd", "<cpd/>", "CONTENTdm"),
        ("export.xml", "<metadata><record><cdmid>1</cdmid></record></metadata>", "CONTENTdm"),
        ("more.rar", "x", "unpack it"),
        ("notes.txt", "x", "no word boxes"),
        ("odd.xyz", "x", "a .xyz file"),
        ("photo.jpg", "x", "no date in its path"),
        ("a.md5", "x", ""),
        ("Thumbs.db", "x", ""),
        ("README.txt", "x", ""),
        ("a.mix.xml", "<mix/>", ""),
    ],
)
def test_every_other_file_is_harmless_or_named(tmp_path, name, content, said):
    write_issue(tmp_path / "issue", [Story("Wool")])
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / name).write_text(content)
    found = skipped(tmp_path)
    assert said in found.pop(name) if said else True
    assert found == {}
    (fault,) = find_sources(tmp_path / "other")
    assert name == "photo.jpg" or said in fault.cause


def test_skipped_files_are_summed_up_by_kind_on_every_load(tmp_path):
    write_issue(tmp_path / "in/issue", [Story("Wool")])
    for name in "abc":
        (tmp_path / f"in/{name}.xml").write_text("<DjVuXML/>")
    load = ("ingest", tmp_path / "in", "--archive", tmp_path / "archive")
    assert "3  DjVu XML" in run(*load).stdout
    assert [each["file"][-5:] for each in run_json(*load)["skipped"]] == ["a.xml", "b.xml", "c.xml"]


def test_an_issues_scans_are_never_an_issue_of_their_own(tmp_path):
    labels = {2: "technical target"}
    written = write_issue(tmp_path / "Echo/1901-03-02", [Story("Wool")], labels=labels)
    target = written.suppressed[0]
    for named in (target, target.parent):
        (fault,) = find_sources(named, loose=True)
        assert str(written.mets) in fault.cause
    (store := tmp_path / "store/1901-03-02").mkdir(parents=True)
    shutil.move(target, store)
    assert [source.path for source in find_sources(tmp_path)] == [written.mets]
    assert "--images" in skipped(tmp_path)[target.name]
    assert skipped(tmp_path, image_roots=[store.parent]) == {}


def test_another_paper_of_the_same_day_is_not_taken_for_an_issues_scans(tmp_path):
    written = write_issue(tmp_path / "a", [Story("Wool")], profile="ndnp")
    write(tmp_path, f"Echo/1901-03-02/{written.images[0].name}")
    assert "echo_1901-03-02" in issues(tmp_path)


def test_pages_of_a_batch_wait_for_their_mets(tmp_path):
    write(tmp_path, "R1/Echo/19010302/1.png")
    (tmp_path / "R1/R1.chk").touch()
    with pytest.raises(DeliveryError, match="ask for the METS"):
        read(tmp_path)
