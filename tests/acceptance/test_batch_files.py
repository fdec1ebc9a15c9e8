"""Page lists, check files and bag manifests, as people and programs save them."""

import pytest

from indexer.errors import DeliveryError
from indexer.formats.batch.checksum_lists import read_bag_manifest, read_checkfile
from indexer.formats.batch.pagelist import ListedPage, read_pagelist
from indexer.model import Part

ROW = "L’Écho,01576925,19290913,1,0,,0,,0,,,nlaImageSeq-7-b.tif,"
PAGE = ListedPage(0, "L’Écho", "01576925", "19290913", 1, "nlaImageSeq-7-b.tif", *[None] * 3, False)
MD5 = "0123456789abcdef" * 2


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "pagelist.csv").write_bytes(text.encode(encoding, "surrogateescape"))
        return [page._replace(line=0) for page in read_pagelist(tmp_path / "pagelist.csv").pages]

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(read, encoding, line_end):
    assert read((ROW + line_end) * 2, encoding) == [PAGE] * 2


def test_utf16_that_cannot_be_recognised_is_refused(read):
    with pytest.raises(DeliveryError, match="UTF-16 with no byte-order mark"):
        read(ROW.replace("L’Écho", "Правда"), "utf-16-le")


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(read):
    assert read(ROW.replace("É", "\udcc9")) == [PAGE]


@pytest.mark.parametrize(
    "text",
    [
        ROW.replace(",", ";"),
        ROW.replace(",", "\t"),
        ROW.replace(",", " , "),
        "sep=;\n" + ROW.replace(",", ";"),
        f"Pages of batch 1,,,,\n,,,,\n\n{ROW}\n\n,,,\nTotal,1,1,1,1\n\x1a",
        f",,{ROW}",
        f'"{ROW}"',
        ",".join(f'"{cell}"' for cell in ROW.split(",")),
        ROW.rstrip(","),
        ROW + "torn at the foot",
        ROW.replace("nlaImage", "D:\\batch1\\nlaImage"),
        "L’Écho,01576925,19290913,1,nlaImageSeq-7-b.tif",
        "File name,Page,Date,ISSN,Title\nnlaImageSeq-7-b.tif,1,19290913,01576925,L’Écho",
    ],
)
def test_any_layout(read, text):
    assert read(text) == [PAGE]


@pytest.mark.parametrize(
    ("value", "spelling"),
    [
        *(("01576925", issn) for issn in ("1576925", "0157-6925", "1576925.0", '="01576925"')),
        *(("01576925", issn) for issn in ("'01576925", '"1,576,925"', "1.576925E+06")),
        *(("19290913", date) for date in ("1929-09-13", "13/09/1929", "9/13/1929", "13.9.1929")),
        *(("19290913", date) for date in ("13-Sep-1929", '"Friday, 13th September 1929"')),
        *(("19290913", date) for date in ("1929-09-13 00:00:00", "１９２９０９１３")),
    ],
)
def test_a_respelt_value(read, value, spelling):
    assert read(ROW.replace(value, spelling)) == [PAGE]


def test_one_date_settles_the_order_of_day_and_month_for_all(read):
    rows = (ROW.replace("19290913", date) for date in ("02/09/1929", "13/09/1929"))
    assert [page.date for page in read("\n".join(rows))] == ["19290902", "19290913"]


@pytest.mark.parametrize(
    "text",
    [
        "T,1576925,19290913,1,2,Late,3,Farm,4,Wool,19290912,a.tif,y",
        "T,1576925,19290913,1,2,Late,3,Farm,19290912,4,Wool,y,a.tif,a note",
        "T,1576925,19290913,1,2,Late,3,Farm,4,Wool,19290912,y,a.tif",
        "T,1576925,19290913,1,a.tif,2,Late,3,Farm,19290912,4,Wool,y,a note",
        "Newspaper title,ISSN of newspaper,Issue publication date,Page sequence number,"
        "Page image filename,Target flag,Edition sequence number,Edition name,"
        "Supplement sequence number,Supplement name,Supplement date,Section sequence number,"
        "Section name,Notes\nT,1576925,19290913,1,a.tif,y,2,Late,3,Farm,19290912,4,Wool,a note",
    ],
)
def test_the_examples_order_the_tables_and_a_headers(read, text):
    parts = Part(2, "Late"), Part(3, "Farm", "19290912"), Part(4, "Wool")
    assert read(text) == [ListedPage(0, "T", "01576925", "19290913", 1, "a.tif", *parts, True)]


def test_the_target_flag_before_the_file_name(read):
    assert read(ROW.replace(",,nla", ",y,nla")) == [PAGE._replace(target=True)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ROW.replace("01576925", "1.58E+06"), "line 1: the ISSN “1.58E+06” was rounded"),
        (ROW.replace("19290913", "02/09/1929"), "could have the day or the month first"),
        (ROW.replace("19290913", "13/09/29"), "has lost its century"),
        (ROW.replace("19290913", "10849"), "a spreadsheet's count of days"),
        (ROW.replace("19290913", "########"), "is not a date"),
        (ROW.replace(",1,", ",one,"), "the page number “one” is not a whole number"),
        (f"{ROW}\n{ROW.replace('.tif', '')}", "line 2: the row has no image file name"),
        (ROW.replace("0,,0,,0", "0"), "the image's name is in column 8"),
        (f"Title,Date,Page,File\n{ROW}", "the header row has no column for: ISSN"),
        ("PK\x03\x04", "it is a workbook"),
        ("", "it lists no page"),
    ],
)
def test_what_cannot_be_told_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(DeliveryError) as raised:
        read(text)
    assert cause in str(raised.value)


def test_a_check_file_saved_by_notepad(tmp_path):
    text = f'<batch="0012R1"><issn="0157692x"><issuedate="19290913">  \r\n\r\n{MD5} /a/b c.xml\r\n'
    (tmp_path / "b.chk").write_text(text, "utf-16")
    header, files = read_checkfile(tmp_path / "b.chk")
    assert header == [(1, "0012R1", "0157692X", "19290913")]
    assert files == [(3, "a/b c.xml", "md5", MD5, None)]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("data/a b.xml", "data/a b.xml"),
        ("*./data/a.xml", "data/a.xml"),
        ("data/100%25%20.xml", "data/100%%20.xml"),
        ("data/e\u0301.xml", "data/é.xml"),
    ],
)
def test_names_in_a_bag_manifest(tmp_path, written, name):
    (tmp_path / "manifest-md5.txt").write_text(f"{MD5.upper()}\t{written}\r\n", "utf-8")
    assert read_bag_manifest(tmp_path / "manifest-md5.txt") == [(1, name, "md5", MD5, None)]
