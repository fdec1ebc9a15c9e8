"""Nothing is fetched, nothing is read outside the delivery, and no file can exhaust memory."""

import gzip
import struct
import zlib

import pytest

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.discovery.image_headers import read_header
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import area, div
from tests.support.deliveries.reading import alto, block, edit, read, texts, write_mets

STORY = [Story("PLACE")]


@pytest.fixture(params=["mets", "alto"])
def xml_file(request, tmp_path):
    written = write_issue(tmp_path / "issue", STORY, name="PLACE")
    return written.mets if request.param == "mets" else written.alto[0]


def with_doctype(path, declaration, reference):
    edit(path, r"\?>", f"?><!DOCTYPE x {declaration}>", count=1)
    edit(path, "PLACE", reference)


def test_an_external_entity_is_never_loaded(tmp_path, xml_file):
    (tmp_path / "private").write_text("private")
    with_doctype(xml_file, f'[<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]', "&e;")
    with pytest.raises(DeliveryError, match="never loaded"):
        read(tmp_path / "issue")


def test_an_external_dtd_is_never_loaded(tmp_path, xml_file):
    (tmp_path / "x.dtd").write_text("this would not parse")
    with_doctype(xml_file, f'SYSTEM "{(tmp_path / "x.dtd").as_uri()}"', "PLACE")
    assert texts(read(tmp_path / "issue")) == ["PLACE"]


def test_an_entity_may_stand_for_a_letter(tmp_path, xml_file):
    with_doctype(xml_file, '[<!ENTITY eacute "&#233;">]', "caf&eacute;")
    reading = read(tmp_path / "issue")
    assert "café" in (*texts(reading), reading.content.issue.publication.name)


def test_entities_within_entities_are_refused(tmp_path, xml_file):
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with_doctype(xml_file, f'[<!ENTITY e0 "ha">{nested}]', "&e9;")
    with pytest.raises(DeliveryError, match="limit on entity expansion"):
        read(tmp_path / "issue")


@pytest.mark.parametrize(
    ("filling", "limit"),
    [
        (lambda: "<a>" * 300 + "</a>" * 300, "nesting limit of 256"),
        (lambda: "<a/>" * limits.XML_ELEMENTS, "limit of 600,000 elements"),
        (lambda: '<a b="" c="" d="" e=""/>' * (limits.XML_ATTRIBUTES // 4), "2,000,000 attributes"),
    ],
)
def test_xml_past_a_limit_is_refused_by_name(tmp_path, xml_file, filling, limit):
    edit(xml_file, "(</mets:mets>|</alto>)", lambda end: filling() + end[0])
    with pytest.raises(DeliveryError, match=limit):
        read(tmp_path / "issue", allow_missing=True)


def test_too_large_a_file_is_refused_unread(tmp_path, xml_file):
    with xml_file.open("ab") as file:
        file.truncate(limits.XML_BYTES + 1)
    with pytest.raises(DeliveryError, match="64 MiB limit on XML size"):
        read(tmp_path / "issue")


def test_gzip_that_unpacks_too_far_is_refused(tmp_path):
    write_issue(tmp_path, STORY).alto[0].write_bytes(gzip.compress(b" " * limits.MIB) * 2000)
    with pytest.raises(DeliveryError, match="limit on unpacked size"):
        read(tmp_path)


def test_maps_nested_as_deep_as_xml_allows_are_read(tmp_path):
    item = area("A1", BEGIN="B")
    for _ in range(248):
        item = div("thing", item)
    write_mets(tmp_path, alto(block("B", "deep")), items=[item])
    assert texts(read(tmp_path)) == ["deep"]


@pytest.mark.parametrize(
    ("pages", "items", "limit"),
    [
        (lambda: [alto()], lambda: ["<mets:div/>" * limits.ISSUE_PARTS], "100,000 divisions"),
        (lambda: [alto("<TextBlock />" * limits.ISSUE_PARTS)], list, "100,000 blocks"),
        (lambda: [alto("<Page/>" * limits.ISSUE_PAGES)], list, "5,000 pages"),
    ],
)
def test_an_issue_past_a_limit_is_refused_by_name(tmp_path, pages, items, limit):
    write_mets(tmp_path, *pages(), items=items())
    with pytest.raises(DeliveryError, match=f"limit of {limit}"):
        read(tmp_path)


@pytest.mark.parametrize("limit", ["ISSUE_WORDS", "ISSUE_CHARACTERS"])
def test_text_is_counted_across_an_issues_pages(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1000)
    page = alto(block("B", "w " * 600 if limit == "ISSUE_WORDS" else "w" * 600))
    assert read(write_mets(tmp_path / "one", page)).words.unsegmented
    with pytest.raises(DeliveryError, match="limit of 1,000"):
        read(write_mets(tmp_path / "two", page, page))


def test_endless_areas_on_one_block_are_refused(tmp_path):
    items = [div("article", area("A1", BEGIN="B"))] * 100
    write_mets(tmp_path, alto(block("B", "word " * 1000)), items=items)
    with pytest.raises(DeliveryError, match="limit of 20 areas"):
        read(tmp_path)


def resize_header(path, width, height):
    data = bytearray(path.read_bytes())
    data[16:24] = struct.pack(">II", width, height)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    path.write_bytes(data)


def test_a_double_broadsheet_passes_and_a_larger_image_is_refused(tmp_path):
    image = write_issue(tmp_path, STORY, image_format="png").images[0]
    resize_header(image, 19_000, 12_000)
    assert read_header(image)[:3] == (19_000, 12_000, 400)
    resize_header(image, 60_000, 60_000)
    with pytest.raises(DeliveryError, match="limit of 300,000,000 pixels"):
        read(tmp_path, allow_missing=True)


@pytest.mark.parametrize("kind", ["alto", "images"])
@pytest.mark.parametrize("how", ["../{name}", "%2e%2e/{name}", "..\\{name}", "{uri}", "link"])
def test_no_href_or_link_leads_out_of_the_delivery(tmp_path, kind, how):
    written = write_issue(tmp_path / "issue", STORY)
    inner = getattr(written, kind)[0]
    outer = inner.rename(tmp_path / inner.name)
    if how == "link":
        inner.symlink_to(outer)
    else:
        href = how.format(name=outer.name, uri=outer.as_uri())
        edit(written.mets, f"pages/{inner.name}", lambda _: href)
    with pytest.raises(DeliveryError, match="outside the delivery"):
        read(tmp_path / "issue")
    reading = read(tmp_path / "issue", allow_missing=True)
    assert outer not in [path.resolve() for path in reading.files]


def test_a_mets_file_that_is_a_link_out_of_the_delivery_is_refused(tmp_path):
    mets = write_issue(tmp_path / "issue", STORY).mets
    mets.symlink_to(mets.rename(tmp_path / "outside.xml"))
    with pytest.raises(DeliveryError, match="outside the delivery"):
        read(tmp_path / "issue")
