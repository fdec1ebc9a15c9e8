"""PDFs: their words and pictures, their faults, and what is withdrawn from them."""

import io
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pypdf
import pytest
from lxml import etree
from PIL import Image, ImageOps

from backnumber import NotFoundError, create_app
from indexer.formats import limits
from indexer.formats.ocr.pdf import pdfium_pool
from indexer.formats.ocr.pdf.reader import read_pdf, render_pdf
from tests.support.deliveries.pdf import pdf_page, show, write_pdf
from tests.support.deliveries.reading import edit, notices, read, texts, write_mets

ISSUE = "in/Star/1901-03-02.pdf"
COLUMN = show("WOOL", size=30, y=640) + show("The har-", y=600) + show("bour is full", y=586)


def page_ids(archive):
    return [page.id for entry in archive.issues() for page in archive.issue(entry.id).pages]


def ink(picture):
    return ImageOps.invert(picture.convert("L")).point(lambda value: 255 * (value > 128)).getbbox()


def strings(markup):
    return [each.get("CONTENT") for each in etree.fromstring(markup).iter("{*}String")]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("turned", [0, 1, 2, 3])
def test_a_box_is_on_its_ink_however_the_page_is_turned_and_cropped(tmp_path, rotation, turned):
    content = show("Harbour", 300, 400, 20, turned=turned) + show("outside", 10, 10)
    entries = f"/Rotate {rotation}/CropBox[100 200 500 700]"
    path = write_pdf(tmp_path / "a.pdf", pdf_page(content, entries=entries))
    (page,) = read_pdf(path).pages
    ((x, y, w, h),) = page.words.boxes
    assert page.words.text == ["Harbour"]
    assert page.size == ((1667, 2083), (2083, 1667))[rotation // 90 % 2]
    drawn = ink(render_pdf(path, 0, page.size, (0, 0, *page.size)))
    assert (x, y, x + w, y + h) == pytest.approx(drawn, abs=8)
    assert page.blocks[1].rotation == (90 * turned - rotation) % 360


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_lines_blocks_and_hyphens(tmp_path, rotation):
    write_pdf(tmp_path / ISSUE, pdf_page(COLUMN, entries=f"/Rotate {rotation}"))
    reading = read(tmp_path / "in")
    assert texts(reading) == ["WOOL The harbour is full"]
    assert [zone.stop for zone in reading.content.articles[0].zones] == [1, 6]


def test_a_scan_keeps_its_own_size_and_its_stamp_under_any_text(tmp_path):
    scan = Image.effect_noise((1224, 1584), 10)
    bare, _, again = read_pdf(
        write_pdf(tmp_path / "a.pdf", pdf_page(scan=scan), "", pdf_page(scan=scan))
    ).pages
    _, layered = read_pdf(
        write_pdf(tmp_path / "b.pdf", "", pdf_page(show("Wool", unseen=True), scan=scan))
    ).pages
    assert bare.picture[:3] == (1224, 1584, 144)
    assert again.picture.stamp != bare.picture.stamp == layered.picture.stamp
    assert (bare.picture.needs_ocr, layered.picture.needs_ocr) == (True, False)


def test_the_pages_of_several_files_stay_in_order(tmp_path):
    for part in "ab":
        write_pdf(tmp_path / f"Star/1901-03-02/{part}.pdf", show(f"{part}1"), show(f"{part}2"))
    reading = read(tmp_path)
    assert texts(reading) == ["a1", "a2", "b1", "b2"]
    pages = reading.content.issue.pages
    assert [(page.number, page.scan.frame) for page in pages] == [(1, 0), (2, 1), (3, 0), (4, 1)]


def test_threads_are_each_served_their_own_page_with_the_word_highlighted(make_archive, tmp_path):
    write_pdf(tmp_path / ISSUE, *(show("Harbour", 50 * n, 100 * n, 24) for n in range(1, 7)))
    app = create_app(make_archive(tmp_path / "in"))
    results = app.test_client().get("/api/v1/search?q=harbour").json["results"]

    def check(result):
        (box,) = result["highlights"]
        x, y, w, h = (box[key] for key in "xywh")
        url = f"/iiif/3/{box['page']}/{x - 50},{y - 50},{w + 100},{h + 100}/max/0/default.jpg"
        with app.test_client().get(url) as answer:
            assert ink(Image.open(io.BytesIO(answer.data))) == pytest.approx(
                (50, 50, 50 + w, 50 + h), abs=9
            )

    with ThreadPoolExecutor(6) as threads:
        assert len(list(threads.map(check, results))) == 6


def encrypt(path):
    writer = pypdf.PdfWriter(clone_from=path)
    writer.encrypt("secret")
    writer.write(path)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (encrypt, "encrypted"),
        (lambda path: path.write_bytes(path.read_bytes()[:-200]), "cut short"),
        (lambda path: path.write_bytes(b"%PDF-1.4 nothing %%EOF"), "damaged"),
        (lambda path: path.write_bytes(b"<html>Not found</html>"), "not a PDF"),
        (lambda path: write_pdf(path, "0 0 m 9 9 l S\n" * 1_500_000), "limit of 0.2 seconds"),
    ],
)
def test_a_bad_file_loses_only_its_issue(make_archive, tmp_path, monkeypatch, spoil, cause):
    monkeypatch.setattr(limits, "PDF_SECONDS", 0.2)
    spoil(bad := write_pdf(tmp_path / ISSUE, COLUMN))
    write_pdf(tmp_path / "in/Star/1901-03-09.pdf", COLUMN)
    report = make_archive().ingest([tmp_path / "in"])
    (error,) = report.refused
    assert (error.path, report.loaded) == (bad, 1)
    assert cause in error.cause


def test_a_crash_loses_only_its_issue(make_archive, tmp_path):
    slow = write_pdf(tmp_path / ISSUE, "0 0 m 9 9 l S\n" * 3_000_000)
    write_pdf(tmp_path / "in/Star/1901-03-09.pdf", COLUMN)
    archive, done = make_archive(), threading.Event()
    pdfium_pool.stop_idle()
    with pdfium_pool.pdfium() as worker:
        process = psutil.Process(worker._process.pid)

    def crash():
        while not done.wait(0.02):
            if any(file.path == str(slow) for file in process.open_files()):
                return os.kill(process.pid, signal.SIGSEGV)
        return None

    threading.Thread(target=crash).start()
    report = archive.ingest([tmp_path / "in"])
    done.set()
    assert (report.loaded, [error.path for error in report.refused]) == (1, [slow])
    assert "crashed" in report.refused[0].cause


def mets_of(folder, *names, label=""):
    mets = write_mets(folder, *[""] * len(names))
    for number, name in enumerate(names, 1):
        (folder / f"{number}.xml").unlink()
        edit(mets, rf'"[^"]*\b{number}\.xml', f'"{name}')
    edit(mets, 'ID="phys2"', f'ID="phys2" LABEL="{label}"')
    return mets


@pytest.mark.parametrize("names", [["a.pdf"] * 3, ["a.pdf", "b.pdf", "c.pdf"]])
def test_a_suppressed_page_is_shown_by_no_copy_of_its_pdf(make_archive, tmp_path, names):
    pages = [show("wool sales"), show("secret words"), show("heavy rain")]
    for name in set(names):
        own = (page for page, its in zip(pages, names, strict=True) if its == name)
        write_pdf(tmp_path / "mets" / name, *own)
    mets_of(tmp_path / "mets", *names, label="other")
    assert texts(read(tmp_path / "mets")) == ["wool sales", "heavy rain"]
    write_pdf(tmp_path / ISSUE, show("other news"), show("more news"), pages[1])
    archive = make_archive(tmp_path / "mets", tmp_path / "in")
    shown = [" ".join(view.article.words.text) for view in archive.articles()]
    assert sorted(shown) == ["heavy rain", "more news", "other news", "wool sales"]


@pytest.mark.parametrize("pages", [0, 2, 3])
def test_an_issues_pdf_beside_its_scans_gives_their_text_if_it_fits(tmp_path, pages):
    mets = mets_of(tmp_path, "a.png", "b.png")
    for name in ("a.png", "b.png"):
        Image.new("L", (612, 792)).save(tmp_path / name)
    whole = '<mets:file ID="W"><mets:FLocat xlink:href="whole.pdf"/></mets:file>'
    edit(mets, "</mets:fileGrp>", whole + "</mets:fileGrp>")
    if pages:
        write_pdf(tmp_path / "whole.pdf", *(show(f"page{n}") for n in range(pages)))
    reading = read(tmp_path)
    assert [page.scan.path.name for page in reading.content.issue.pages] == ["a.png", "b.png"]
    assert texts(reading) == (["page0", "page1"] if pages == 2 else [])
    assert ("unmatched-text" in notices(reading)) == (pages == 3)


def test_a_withdrawn_page_leaves_the_others_their_alto_and_stays_hidden(make_archive, tmp_path):
    write_pdf(tmp_path / ISSUE, show("wool sales"), show("secret words"))
    archive = make_archive(tmp_path / "in")
    first, second = page_ids(archive)
    archive.withdraw(second, "court order")
    assert strings(archive.page_alto(first)) == ["wool", "sales"]
    with pytest.raises(NotFoundError):
        archive.page_alto(second)
    write_pdf(tmp_path / ISSUE, show("new cover"), show("wool sales"), show("secret words"))
    assert archive.ingest([tmp_path / "in"]).replaced == 1
    statuses = [archive.page(page).page.status for page in page_ids(archive)]
    assert statuses == ["present", "present", "withdrawn"]


def test_generated_alto_is_valid_and_reads_back_the_same(make_archive, shared, tmp_path):
    write_pdf(tmp_path / ISSUE, COLUMN + show("<&> café", y=300))
    archive = make_archive(tmp_path / "in")
    (page,), (view,) = page_ids(archive), archive.articles()
    markup = create_app(archive).test_client().get(f"/pages/{page}/alto.xml").data
    schema = etree.parse(shared / "xsd/alto-4-4.xsd")
    schema.find("{*}import").set("schemaLocation", (shared / "xsd/xlink.xsd").as_uri())
    etree.XMLSchema(schema).assertValid(etree.fromstring(markup))
    write_mets(tmp_path / "back", markup.decode())
    (again,) = read(tmp_path / "back").content.articles
    assert again.words.text == view.article.words.text
    assert np.array_equal(again.words.boxes, view.article.words.boxes)
    assert np.array_equal(again.words.flags, view.article.words.flags)


@pytest.mark.parametrize(
    "text", ["first-class café traffic", "שלום עולם גדול", "مرحبا بالعالم الكبير"]
)
def test_a_browsers_pdf_is_read_in_any_direction(browser, tmp_path, text):
    with browser.new_page() as page:
        page.set_content(f'<meta charset="utf-8"><p dir="auto">{text}</p>')
        page.pdf(path=tmp_path / "a.pdf")
    assert read_pdf(tmp_path / "a.pdf").pages[0].words.text == text.split()
