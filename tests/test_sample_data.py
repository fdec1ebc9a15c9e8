"""The committed batch, read without Backnumber's own readers, and the typesetter that makes it."""

import csv
import hashlib
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from lxml import etree
from PIL import Image

from sample_data.typesetter.manuscript import read_copy
from sample_data.typesetter.ocr_errors import tokens
from sample_data.typesetter.plan import read_plan
from tests.support.paths import CHECKOUT, SAMPLE

BATCH = SAMPLE / "3079-0001R1"
FILES = sorted(path for path in BATCH.rglob("*") if path.is_file())
METS = {path: etree.parse(path) for path in BATCH.glob("*/*/*.xml")}
ALTO = {path: etree.parse(path) for path in sorted(BATCH.glob("*/*/pages/*.xml"))}
NAMESPACES = {
    "mets": "http://www.loc.gov/METS/",
    "mods": "http://www.loc.gov/mods/v3",
    "premis": "http://www.loc.gov/standards/premis/v1",
    "xlink": "http://www.w3.org/1999/xlink",
}
WITHOUT_OCR = {
    "missing issue target",
    "missing issue",
    "missing page target",
    "missing page",
    "technical target",
    "duplicate page",
    "other",
    "blank page",
}


def find(node, xpath):
    return node.xpath(xpath, namespaces=NAMESPACES)


def everywhere(documents, xpath):
    return [found for tree in documents.values() for found in find(tree, xpath)]


def md5(path):
    return hashlib.md5(path.read_bytes()).hexdigest()


class ByFileName(etree.Resolver):
    def __init__(self, folder):
        self.folder = folder

    def resolve(self, url, public_id, context):
        return self.resolve_filename(str(self.folder / url.rpartition("/")[2]), context)


@pytest.mark.parametrize(
    ("schema", "documents", "xpath"),
    [
        ("mets-1-12-1.xsd", METS, "/*"),
        ("mods-3-2.xsd", METS, "//mods:mods"),
        ("PREMIS-v1-1.xsd", METS, "//mets:xmlData/premis:*"),
        ("alto-1-4.xsd", ALTO, "/*"),
    ],
)
def test_the_xml_is_valid(shared, schema, documents, xpath):
    parser = etree.XMLParser()
    parser.resolvers.add(ByFileName(shared / "xsd"))
    validator = etree.XMLSchema(etree.parse(shared / "xsd" / schema, parser))
    records = everywhere(documents, xpath)
    assert records
    for record in records:
        validator.assertValid(record)


def test_the_batch_is_small():
    assert sum(path.stat().st_size for path in FILES) < 5_000_000


def test_the_check_file_lists_every_other_file():
    lines = (BATCH / "3079-0001R1.chk").read_text().splitlines()
    assert {line for line in lines if not line.startswith("<")} == {
        f"{md5(path)} /{path.relative_to(BATCH).as_posix()}"
        for path in FILES
        if path.suffix != ".chk"
    }


def test_mets_gives_the_true_size_and_checksum_of_every_page_file():
    described = set()
    for path, tree in METS.items():
        for entry in find(tree, "//mets:file[mets:FLocat/@xlink:href != '']"):
            file = (path.parent / find(entry, "string(mets:FLocat/@xlink:href)")).resolve()
            assert (entry.get("CHECKSUM"), int(entry.get("SIZE"))) == (
                md5(file),
                file.stat().st_size,
            )
            described.add(file)
    assert described == {path.resolve() for path in BATCH.glob("*/*/pages/*")}


def test_the_page_list_has_each_scan_once_under_a_valid_issn():
    rows = list(csv.reader((BATCH / "pagelist.csv").read_text("ascii").splitlines()))
    listed = [BATCH / f"nla.news-issn{row[1]}" / row[2] / "pages" / row[11] for row in rows]
    assert sorted(listed) == sorted(BATCH.rglob("*.tif"))
    for row, scan in zip(rows, listed, strict=True):
        assert sum(int(digit) * (8 - place) for place, digit in enumerate(row[1])) % 11 == 0
        assert (row[12] == "y") == (scan.with_suffix(".xml") not in ALTO)


def test_a_label_explains_every_page_without_ocr():
    bare = "//mets:div[@TYPE='page' or @LABEL][count(mets:fptr) < 2]"
    assert {div.get("LABEL") for div in everywhere(METS, bare)} == WITHOUT_OCR


@pytest.mark.parametrize(
    ("xpath", "values"),
    [
        ("//mets:div[count(mets:fptr) = 2]/@LABEL", {"front cover", "S1"}),
        ("//mets:div[mets:div/@TYPE='page']/@TYPE", {"issue", "edition", "supplement", "section"}),
        (
            "//mods:relatedItem//mods:title/text()",
            {"The Wattle Creek Chronicle", "The Curlew Bay Mail"},
        ),
        (
            "//mods:genre[@type='articleCategory']/text()",
            {"News", "Family Notices", "Advertising", "Detailed Lists, Results, Guides"},
        ),
    ],
)
def test_the_batch_shows_each_kind(xpath, values):
    assert set(everywhere(METS, xpath)) == values


def test_every_article_has_a_heading():
    assert "No title" not in everywhere(METS, "//mods:title/text()")


def test_one_article_runs_backwards():
    (article,) = everywhere(METS, "//mets:div[@TYPE='article'][count(mets:div) > 1]")
    files = find(article, "mets:div/mets:fptr[1]/mets:area/@FILEID")
    page = "string(//mets:div[mets:fptr/@FILEID='{}']/@ORDER)"
    assert [find(article, page.format(file)) for file in files] == ["2", "1"]


def test_the_ocr_has_its_planted_faults():
    assert {"Pieasury", "ofleied", "SUPPBKEKS."} <= set(everywhere(ALTO, "//String/@CONTENT"))
    assert "RELIEF FOR THE SUFFERERS." in everywhere(METS, "//mods:title/text()")
    after_well = "//TextLine[String[last()]/@CONTENT='well-']/following::String[1]/@CONTENT"
    assert "known" in everywhere(ALTO, after_well)


def test_the_halves_of_a_broken_word_make_the_whole():
    halves = everywhere(ALTO, "//String[@SUBS_TYPE]")
    assert len(halves) > 100
    for first, second in zip(halves[::2], halves[1::2], strict=True):
        assert first.getnext().tag == "HYP"
        assert first.get("CONTENT") + second.get("CONTENT") == second.get("SUBS_CONTENT")


def ink_outside_words(scan, alto, degrees):
    """Of the ink within the text blocks, the share that no word's box covers."""
    ink = ~np.asarray(scan.rotate(degrees, fillcolor=1))
    masks = {tag: np.zeros_like(ink) for tag in ("TextBlock", "String")}
    for element in alto.iter(*masks):
        x, y, width, height = (int(element.get(key)) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
        masks[element.tag][y : y + height, x : x + width] = True
    ink &= masks["TextBlock"]
    return (ink & ~masks["String"]).sum() / ink.sum()


@pytest.mark.parametrize("name", ["nlaImageSeq-3-b", "nlaImageSeq-14-b"])
def test_boxes_fit_a_skewed_scan_only_once_it_is_turned_anticlockwise(name):
    (path,) = BATCH.rglob(f"{name}.xml")
    (outcome,) = everywhere(METS, f"//premis:eventOutcome[contains(., '{name}')]/text()")
    degrees = int(re.search(r"skew,(-?\d+)", outcome)[1]) / 100
    with Image.open(path.with_suffix(".tif")) as scan:
        assert ink_outside_words(scan, ALTO[path], degrees) < 0.005
        assert ink_outside_words(scan, ALTO[path], 0) > 0.1


def test_the_batch_was_set_from_the_present_copy():
    def letters(words):
        return sorted(character for word in words for character in word if character.isalnum())

    for frame in (frame for issue in read_plan().issues for frame in issue.frames if frame.alto):
        (path,) = BATCH.rglob(frame.alto)
        copy = (paragraph for piece in read_copy(frame.copy) for paragraph in piece.paragraphs)
        written = (
            token.read
            for paragraph in copy
            for token in tokens(paragraph.text, worn=paragraph.style in ("text", "notice", "small"))
        )
        assert letters(find(ALTO[path], "//String/@CONTENT")) == letters(written), frame.copy


LAST_ISSUE = """
import dataclasses, pathlib, sys
from sample_data.typesetter.delivery.batch import write_batch
from sample_data.typesetter.plan import read_plan
plan = read_plan()
write_batch(dataclasses.replace(plan, issues=plan.issues[-1:]), pathlib.Path(sys.argv[1]))
"""


def test_two_runs_of_the_typesetter_write_the_same_bytes(slow, tmp_path):
    def run(seed):
        out = tmp_path / seed
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        command = [sys.executable, "-W", "error", "-c", LAST_ISSUE, out]
        subprocess.run(command, cwd=CHECKOUT, env=environment, check=True)
        return {path.relative_to(out): md5(path) for path in out.rglob("*") if path.is_file()}

    first = run("1")
    assert {path.suffix for path in first} == {".tif", ".xml", ".csv", ".chk"}
    assert run("2") == first
