"""`ingest --ocr`, with the real Tesseract."""

import subprocess

import numpy as np
import pytest
from lxml import etree
from PIL import ExifTags, Image, ImageDraw, ImageFont

from backnumber import Archive, ArchiveError, NotFoundError, SearchRequest, create_app
from indexer.formats.ocr.pdf.reader import read_pdf
from tests.support.deliveries.pdf import pdf_page, show, write_pdf

pytestmark = pytest.mark.usefixtures("tesseract")
FONT = ImageFont.load_default(60)


def scan(text="The harbour is full"):
    picture = Image.new("L", (1300, 500), "white")
    ImageDraw.Draw(picture).text((100, 200), text, font=FONT)
    return picture


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in/Star/1901-03-02").mkdir(parents=True)
    return tmp_path / "in/Star/1901-03-02"


def found(archive, query):
    return archive.search(SearchRequest(query=query)).results


def save_sideways(path):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    scan().rotate(90, expand=True).save(path / "1.jpg", exif=exif)


WRITERS = {
    "png": lambda path: scan().save(path / "1.png"),
    "sideways": save_sideways,
    "16 bits": lambda path: Image.fromarray(np.array(scan(), np.uint16) * 200 + 900).save(
        path / "1.tif"
    ),
    "frames": lambda path: scan("Rain").save(path / "1.tif", save_all=True, append_images=[scan()]),
    "pdf": lambda path: write_pdf(
        path / "1.pdf", pdf_page(show("Digitized", 5, 5, 6), scan=scan(), size=(312, 120))
    ),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_scans_load_for_browsing_and_are_read_when_asked(make_archive, folder, kind):
    WRITERS[kind](folder)
    archive = make_archive()
    report = archive.ingest([folder])
    assert (report.loaded, report.textless, found(archive, "harbour")) == (1, report.pages, ())
    report = archive.ingest([folder], ocr=True)
    assert (report.replaced, report.recognised, report.textless) == (1, report.pages, 0)
    (result,) = found(archive, "harbour")
    _, x, y, w, h, *_ = result.highlights[0]
    printed = ImageDraw.Draw(scan()).textbbox((100 + FONT.getlength("The "), 200), "harbour", FONT)
    assert (x, y, x + w, y + h) == pytest.approx(printed, abs=8)
    assert (result.derived, result.language) == (("text",), "en")


def test_what_was_read_is_kept_and_never_read_again(make_archive, database, folder, tmp_path):
    scan().save(folder / "1.png")
    archive = make_archive(database=database)
    assert archive.ingest([folder], ocr=True, language="en").recognised == 1
    for options in ({"ocr": True}, {}, {"dry_run": True, "ocr": True}):
        (folder / "1.png").touch()
        report = archive.ingest([folder], **options)
        assert (report.unchanged, report.recognised, report.refused) == (1, 0, [])

    scan("Heavy rain fell").save(folder / "2.png")
    report = archive.ingest([folder])
    assert (report.replaced, report.textless, len(found(archive, "harbour"))) == (1, 1, 1)
    assert archive.ingest([folder], ocr=True).recognised == 1

    archive.backup(tmp_path / "backup")
    with Archive.recover(tmp_path / "backup", tmp_path / "again") as recovered:
        recovered.remove(recovered.issues()[0].id)
        recovered.reindex()
        assert recovered.ingest([folder]).recognised == 0
        assert len(found(recovered, "harbour")) == len(found(recovered, "rain")) == 1


def test_text_is_not_dropped_for_a_new_scan_without_a_word(make_archive, folder):
    scan().save(folder / "1.png")
    archive = make_archive(folder, ocr=True)
    scan("The harbour is empty").save(folder / "1.png")
    (error,) = archive.ingest([folder]).refused
    assert "--ocr" in error.cause
    assert archive.ingest([folder], ocr=True).replaced == len(found(archive, "empty")) == 1


def test_it_is_marked_and_is_alto_until_it_is_withdrawn(make_archive, folder):
    scan().save(folder / "1.png")
    archive = make_archive(folder, ocr=True)
    (result,), client = found(archive, "harbour"), create_app(archive).test_client()
    assert client.get(f"/api/v1/articles/{result.id}").json["derived"] == ["text"]
    assert "Tesseract" in client.get(f"/articles/{result.id}").text
    alto = etree.fromstring(archive.page_alto(result.pages[0]))
    assert "harbour" in alto.xpath("//@CONTENT")
    assert alto.findtext(".//{*}softwareName") == "Tesseract"

    archive.withdraw(result.id, "court order")
    archive.remove(result.issue)
    assert archive.ingest([folder]).loaded == 1
    assert found(archive, "harbour") == ()
    with pytest.raises(NotFoundError):
        archive.page_alto(result.pages[0])


def test_a_page_that_cannot_be_read_is_named_and_the_rest_are_read(make_archive, folder):
    scan().save(folder / "1.png")
    data = (folder / "1.png").read_bytes()
    (folder / "2.png").write_bytes(data[:50] + b"x" * (len(data) - 150) + data[-100:])
    report = make_archive().ingest([folder], ocr=True)
    assert (report.loaded, report.recognised, report.textless) == (1, 1, 1)
    assert [n.path.name for n in report.notices if n.code == "ocr-failed"] == ["2.png"]


def test_a_missing_language_or_program_says_what_to_install(make_archive, folder, monkeypatch):
    archive = make_archive()
    with pytest.raises(ArchiveError, match="tesseract-ocr-mri"):
        archive.ingest([folder], ocr=True, language="en+mi")
    monkeypatch.setenv("PATH", str(folder))
    with pytest.raises(ArchiveError, match="install the package tesseract-ocr"):
        archive.ingest([folder], ocr=True)


def test_a_pdf_that_tesseract_wrote_has_boxes_as_wide_as_its_words(tmp_path):
    scan("harbour").save(tmp_path / "a.png", dpi=(300, 300))
    subprocess.run(["tesseract", "a.png", "a", "pdf"], cwd=tmp_path, check=True)
    ((x, _, w, _),) = read_pdf(tmp_path / "a.pdf").pages[0].words.boxes
    assert (x, x + w) == pytest.approx((100, 100 + FONT.getlength("harbour")), abs=8)
