import io
import subprocess

import pytest
from lxml import etree
from PIL import Image
from pypdf import PdfReader

from indexer.model import Box
from tests.support.deliveries import Story
from tests.support.pictures import Viewer, difference, ink, opened
from webapp.imaging.pdf_writer import PdfImage, PdfPage, PdfWord, write_pdf

WOOL = Story("the wool sold well\nat a good price", "Markets")
LIBEL = Story("the mayor took the money", "Scandal")
POINTS_TO_A_PIXEL = 72 / 400

pytestmark = pytest.mark.usefixtures("poppler")


def poppler(pdf, *command):
    done = subprocess.run(command, input=pdf, capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout


def text_of(pdf):
    return poppler(pdf, "pdftotext", "-", "-").decode()


def placed_words(pdf):
    """Each word that a reader would find, with its page and its x, y, w, h in pixels."""
    found = []
    pages = etree.fromstring(poppler(pdf, "pdftotext", "-bbox", "-", "-")).iter("{*}page")
    for number, page in enumerate(pages, 1):
        for word in page:
            edges = (float(word.get(edge)) for edge in ("xMin", "yMin", "xMax", "yMax"))
            left, top, right, bottom = (round(edge / POINTS_TO_A_PIXEL) for edge in edges)
            found.append((word.text, number, (left, top, right - left, bottom - top)))
    return found


def printed(pdf, page=1):
    return opened(poppler(pdf, "pdftoppm", "-r", "400", "-gray", "-f", f"{page}", "-l", f"{page}"))


def test_a_pages_text_lies_on_its_print(view):
    viewer = view(WOOL, skew={1: 120})
    pdf = viewer.get(f"/pages/{viewer.pages[0]}/page.pdf").data
    assert placed_words(pdf) == [word[:3] for word in viewer.written.stories[0]]
    page = printed(pdf)
    assert all(ink(page, box).mean() > 0.7 for _, _, box in placed_words(pdf))


def test_a_bitonal_scan_stays_at_one_bit_with_every_pixel(view):
    viewer = view(WOOL)
    with Image.open(viewer.written.images[0]) as image:
        scan = image.convert("1", dither=Image.Dither.NONE)
    scan.save(viewer.written.images[0], compression="group4")
    viewer.archive.ingest([viewer.written.mets])
    pdf = viewer.get(f"/pages/{viewer.pages[0]}/page.pdf").data
    assert b"/BitsPerComponent 1 " in pdf
    assert len(pdf) < viewer.written.images[0].stat().st_size + 4000
    (embedded,) = PdfReader(io.BytesIO(pdf)).pages[0].images
    assert difference(embedded.image, scan) == 0
    assert ink(printed(pdf)).mean() == pytest.approx(ink(scan).mean(), rel=0.1)
    assert b"/CCITTFaxDecode" in viewer.get(f"/articles/{viewer.articles[0]}/article.pdf").data


def test_any_script_and_any_punctuation_can_be_found(view):
    words = ["café", "Straße", "(a)\\", "<b>", "Правда", "新聞", "𠮷", "“quoted”", "ſoon", "עיתון"]
    viewer = view(Story("\n".join(words) + "\nthe shear-\ners came"))
    pdf = viewer.get(f"/pages/{viewer.pages[0]}/page.pdf").data
    assert [word for word in [*words, "shearers"] if word not in text_of(pdf)] == []


def test_an_issue_has_every_page_in_order_and_says_what_it_is(view):
    viewer = view(
        WOOL, Story("ships came in", page=3), labels={2: "missing page"}, name="Le (Écho)"
    )
    response = viewer.get(f"/issues/{viewer.issue}/issue.pdf")
    pdf = PdfReader(io.BytesIO(response.data), strict=True)
    assert response.mimetype == "application/pdf"
    assert f"{viewer.issue}.pdf" in response.headers["Content-Disposition"]
    assert pdf.metadata.title == "Le (Écho) · Saturday 2 March 1901"
    assert [page.extract_text().split()[:2] for page in pdf.pages] == [
        ["Markets", "the"],
        [],
        ["ships", "came"],
    ]
    assert {(page.mediabox.width, page.mediabox.height) for page in pdf.pages} == {(216, 288)}


def test_an_issue_is_sent_a_page_at_a_time_each_checked_for_visibility(view):
    viewer = view(WOOL, Story("the mayor took the money", page=2))
    chunks = viewer.client.get(f"/issues/{viewer.issue}/issue.pdf").iter_encoded()
    first = next(chunks)
    assert first.count(b"/Subtype /Image") == 1
    viewer.archive.withdraw(viewer.pages[1], "a test")
    pdf = first + b"".join(chunks)
    assert "wool" in text_of(pdf)
    assert "mayor" not in text_of(pdf)
    assert ink(printed(pdf, 2)).mean() < 0.001


def test_a_withdrawn_article_leaves_neither_text_nor_print(view):
    viewer = view(WOOL, LIBEL)
    urls = (f"/pages/{viewer.pages[0]}/page.pdf", f"/issues/{viewer.issue}/issue.pdf")
    assert all("mayor" in text_of(viewer.get(url).data) for url in urls)
    viewer.archive.withdraw(viewer.articles[1], "a test")
    for pdf in (viewer.get(url).data for url in urls):
        assert text_of(pdf).split() == [word.text for word in viewer.written.stories[0]]
        page = printed(pdf)
        assert not any(ink(page, word.box).any() for word in viewer.written.stories[1])


def test_a_long_article_flows_over_pages_with_each_word_once_on_its_print(view):
    lines = [" ".join(f"word{line:03}{letter}" for letter in "abcdefgh") for line in range(240)]
    parts = ["\n".join(lines[start : start + 40]) for start in range(0, 240, 40)]
    viewer = view(Story("\f".join(parts)), LIBEL)
    pdf = viewer.get(f"/articles/{viewer.articles[0]}/article.pdf").data
    found = placed_words(pdf)
    assert sorted(text for text, _, _ in found) == " ".join(lines).split()
    last = printed(pdf, found[-1][1])
    assert found[-1][1] > 1
    assert all(ink(last, box).mean() > 0.7 for _, page, box in found if page == found[-1][1])


def test_an_article_with_no_scan_still_has_its_text(view):
    viewer = view(WOOL, images=False, options={"allow_missing": True})
    assert "wool sold" in text_of(viewer.get(f"/articles/{viewer.articles[0]}/article.pdf").data)


@pytest.mark.parametrize("tops", [(500, 300), (300, 500)], ids=["upward", "downward"])
def test_text_printed_sideways(view, tops):
    viewer = view(WOOL)
    jpeg = viewer.get(f"/pages/{viewer.pages[0]}/thumbnail.jpg").data
    line = [
        PdfWord(text, Box(100, y, 40, 160), True)
        for text, y in zip(("fine", "wool"), tops, strict=True)
    ]
    panel = PdfImage(jpeg, Box(0, 0, 1200, 1600), [line], 0, 0, POINTS_TO_A_PIXEL)
    pdf = b"".join(write_pdf([PdfPage(216, 288, "1", [panel])], title="Sideways"))
    assert placed_words(pdf) == [(word.text, 1, word.box) for word in line]


def test_words_that_touch_or_overlap_are_still_two(view):
    viewer = view(WOOL)
    jpeg = viewer.get(f"/pages/{viewer.pages[0]}/thumbnail.jpg").data
    places = {"price": (100, 100), "of": (210, 40), "the": (250, 75), "wool": (310, 80)}
    line = [PdfWord(text, Box(x, 100, w, 40), True) for text, (x, w) in places.items()]
    panel = PdfImage(jpeg, Box(0, 0, 1200, 1600), [line], 0, 0, POINTS_TO_A_PIXEL)
    pdf = b"".join(write_pdf([PdfPage(216, 288, "1", [panel])], title="Close"))
    assert text_of(pdf).split() == list(places)


def test_a_real_article(ndnp_archive):
    viewer = Viewer(ndnp_archive)
    article = ndnp_archive.article(viewer.articles[1]).article
    found = text_of(viewer.get(f"/articles/{article.id}/article.pdf").data)
    assert sum(word in found for word in article.words.text) > 0.98 * len(article.words) > 0
