"""A new OCR format, or kind of package, is one reader and one entry in a table."""

import numpy as np
import pytest

from indexer.formats import xml
from indexer.formats.categories import category_table
from indexer.formats.discovery.sniff import Sniff
from indexer.formats.ocr import OCR_FORMATS, OcrFormat
from indexer.formats.ocr.page import BlockKind, OcrBlock, OcrFile, OcrPage, OcrWords
from indexer.formats.packages import PACKAGE_FORMATS, PackageFormat
from indexer.formats.packages.description import (
    Area,
    IssueDescription,
    IssueMetadata,
    Item,
    ItemPart,
    PageFile,
    PhysicalPage,
)
from indexer.model import PageStatus
from tests.support.deliveries.reading import alto, block, edit, read, texts, write_mets


def read_word_list(path, stored):
    """An invented format: one line of words, each 100 pixels along from the last."""
    text = stored.decode().split()
    boxes = np.array([(100.0 * n, 10, 90, 20) for n in range(len(text))])
    confidence, flags = np.zeros((2, len(text)), np.uint8)
    page = OcrBlock(BlockKind.OTHER, None, 0, 0, len(text))
    return OcrFile([OcrPage(OcrWords(text, boxes, confidence, flags, {}, {}), [page], (800, 600))])


def sniff_contents(path, has_folders):
    return Sniff(path, [xml.parse(path).get("page")])


def describe_contents(finder, options, log):
    """An invented package: one page, and the blocks of it that are stories."""
    root = xml.parse(finder.source.path)
    file = PageFile(id="text", href=root.get("page"), name=root.get("page"), kind="ocr")
    return IssueDescription(
        profile="contents",
        metadata=IssueMetadata(names=[root.get("paper")], dates=[root.get("date")]),
        pages=[PhysicalPage(1, PageStatus.PRESENT, files=[file])],
        categories=category_table("general"),
        items=[
            Item(name=name, heading=story.text, parts=[ItemPart([Area("text", name)])])
            for story in root
            if (name := story.get("block"))
        ],
    )


@pytest.fixture
def word_lists():
    OCR_FORMATS.append(OcrFormat(lambda path: path.suffix == ".words", read_word_list, (".words",)))
    yield
    OCR_FORMATS.pop()


@pytest.mark.parametrize("has_mets", [True, False])
def test_a_new_ocr_format_is_read_loose_or_through_mets(tmp_path, word_lists, has_mets):
    if has_mets:
        edit(write_mets(tmp_path, ""), r"1\.xml", "1.words")
        (tmp_path / "1.xml").unlink()
    (tmp_path / "1.words").write_text("Wool sales")
    reading = read(tmp_path, loose=True, publication="The Test Gazette", date="1901-03-02")
    assert texts(reading) == ["Wool sales"]
    assert reading.content.articles[0].words.boxes.tolist() == [[0, 10, 90, 20], [100, 10, 90, 20]]


def test_a_new_kind_of_package_gives_articles(tmp_path, monkeypatch):
    monkeypatch.setitem(PACKAGE_FORMATS, "toc", PackageFormat(sniff_contents, describe_contents))
    (tmp_path / "p.xml").write_text(alto(block("a", "Wool sales"), block("b", "Weather", y=50)))
    (tmp_path / "toc.xml").write_text(
        '<toc paper="Star" date="2 March 1901" page="p.xml"><story block="a">WOOL</story></toc>'
    )
    reading = read(tmp_path)
    assert texts(reading) == ["Wool sales", "Weather"]
    assert [(each.id, each.heading, each.category) for each in reading.content.articles] == [
        ("star_1901-03-02_a", "WOOL", "News"),
        ("star_1901-03-02_p1-text", "", "Unsegmented"),
    ]
