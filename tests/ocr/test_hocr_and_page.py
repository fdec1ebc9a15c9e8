"""hOCR and PAGE XML, as their producers write them."""

import gzip

import pytest
from PIL import Image

from indexer.errors import DeliveryError
from indexer.formats.ocr import format_to_read
from indexer.model import Role
from tests.support.deliveries.reading import alto, block, edit, read, texts, write_mets

WOOL_SALES = [[10, 10, 40, 20], [60, 10, 50, 20]]


def load(folder, name, markup):
    (folder / name).write_bytes(markup if isinstance(markup, bytes) else markup.encode())
    return read(folder, loose=True, publication="The Test Gazette", date="1901-03-02")


def words(reading):
    (article,) = reading.content.articles
    return article.words


def span(text, x=10, y=10):
    return (
        f"<span class='ocrx_word' title='bbox {x} {y} {x + 10 * len(text)} {y + 20}'>{text}</span>"
    )


def hocr(*pages, head='<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml">'):
    divs = (
        f"<div class='ocr_page' title='image \"{number}.png\"; bbox 0 0 500 700'>{page}</div>"
        for number, page in enumerate(pages, 1)
    )
    return f"{head}<body>{''.join(divs)}</body></html>"


def paragraph(text, y=10, attributes="", kind="ocr_line"):
    line = " ".join(span(word, 10 + 90 * n, y) for n, word in enumerate(text.split()))
    return f"<p class='ocr_par' {attributes}><span class='{kind}'>{line}</span></p>"


def coords(x, y, w, h):
    return f'<Coords points="{x},{y} {x + w},{y} {x + w},{y + h} {x},{y + h}"/>'


def said(text, attributes=""):
    return f"<TextEquiv{attributes}><Unicode>{text}</Unicode></TextEquiv>"


def text_line(text, y=10, custom=""):
    place = coords(10, y, 10 * len(text), 20)
    return f'<TextLine id="l{y}" custom="{custom}">{place}{said(text)}</TextLine>'


def region(name, *parts, attributes=""):
    return f'<TextRegion id="{name}" {attributes}>{"".join(parts)}</TextRegion>'


def page_xml(*parts):
    return (
        '<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"><Page '
        f'imageFilename="a.png" imageWidth="500" imageHeight="700">{"".join(parts)}</Page></PcGts>'
    )


LINE = "<span class='ocr_line' title='bbox 10 10 110 30'>{}</span>"
PLAIN = LINE.format(f"{span('Wool')} {span('sales', 60)}")
HOCR = {
    "plain": hocr(PLAIN),
    "gzipped": gzip.compress(hocr(PLAIN).encode()),
    "utf-16": hocr(PLAIN).encode("utf-16"),
    "a line only": hocr(LINE.format("Wool\n  sales")),
    "words with no box": hocr(
        LINE.format("<span class='ocrx_word'>Wool</span> <span class='ocrx_word'>sales</span>")
    ),
    "a paragraph only": hocr("<p class='ocr_par' title='bbox 10 10 110 30'>Wool <i>sales</i></p>"),
    "html": hocr(
        "<p>" + PLAIN.replace("'ocrx_word'", "ocrx_word").replace("Wool", "Wool&nbsp;") + "<br>",
        head="<!DOCTYPE html><html><head><meta charset=utf-8></head>",
    ),
    "capitals": hocr(PLAIN).replace("span", "SPAN"),
    "attributes reordered, styled": hocr(
        LINE.format(
            '<span title="x_wconf 90; bbox 10 10 50 30" lang="en" class="a ocrx_word">'
            f"<strong><em>Wool</em></strong></span>{span('sales', 60)}<span class='ocrx_word'/>"
        )
    ),
    "letter by letter": hocr(
        PLAIN.replace("Wool", "".join(f"\n <span class='ocrx_cinfo'>{c}</span>" for c in "Wool"))
    ),
}
WORD = '<Word id="w{0}">{1}{2}</Word>'
WORDS = [
    WORD.format(0, coords(*WOOL_SALES[0]), said("Wool")),
    WORD.format(1, coords(*WOOL_SALES[1]), said("sales")),
]
WORDED = page_xml(
    region("r", f"<TextLine>{coords(0, 0, 300, 40)}{''.join(WORDS)}{said('Wool sales')}</TextLine>")
)
PAGE = {
    "words": WORDED,
    "a line, and its region's copy": page_xml(
        region("r", text_line("Wool sales"), said("Wool sales"))
    ),
    "a region only": page_xml(region("r", coords(10, 10, 100, 20), said("Wool sales"))),
    "prefixed": WORDED.replace("<", "<pc:").replace("<pc:/", "</pc:").replace("xmlns", "xmlns:pc"),
    "glyphs": WORDED.replace(
        said("Wool"), f"<Glyph id='g'>{coords(1, 1, 2, 2)}{said('W')}</Glyph>{said('Wool')}"
    ),
    "points of 2010": WORDED.replace(
        coords(*WOOL_SALES[0]), '<Coords><Point x="10" y="10"/><Point y="30" x="50"/></Coords>'
    ),
    "words with no text": page_xml(
        region("r", text_line("Wool sales").replace("<TextEq", WORD.format(0, "", "") + "<TextEq"))
    ),
    "a table": page_xml(
        f"<TableRegion id='t'><TableCell id='c'>{text_line('Wool sales')}</TableCell></TableRegion>"
    ),
}


@pytest.mark.parametrize("kind", [*HOCR, *PAGE])
def test_each_way_of_writing_gives_the_same_words_and_boxes(tmp_path, kind):
    name = "a.xml" if kind in PAGE else "a.hocr.gz" if kind == "gzipped" else "a.html"
    found = words(load(tmp_path, name, (HOCR | PAGE)[kind]))
    assert (found.text, found.boxes.tolist()) == (["Wool", "sales"], WOOL_SALES)


@pytest.mark.parametrize(
    "markup",
    [
        hocr(
            PLAIN.replace("30'>Wool", "30; x_wconf 83'>Wool").replace(
                "Wool", "<span class='alternatives'><ins>Wool</ins><del>Wood</del></span>"
            )
        ),
        WORDED.replace(
            said("Wool"), said("Wood", ' index="2"') + said("Wool", ' index="1" conf="0.83"')
        ),
    ],
)
def test_confidence_and_other_readings_are_kept(tmp_path, markup):
    found = words(load(tmp_path, "a.xml", markup))
    assert (found.text[0], found.confidence[0], found.alternatives) == ("Wool", 83, {0: ("Wood",)})


def test_html_is_read_in_the_encoding_that_it_names(tmp_path):
    head = '<html><head><meta charset="windows-1250"></head>'
    markup = hocr(paragraph("příliš"), head=head).encode("cp1250")
    assert texts(load(tmp_path, "a.html", markup)) == ["příliš"]


def test_boxes_are_scaled_to_the_image_that_each_page_names(tmp_path):
    Image.new("L", (1000, 1400)).save(tmp_path / "1.png")
    Image.new("L", (1500, 2100)).save(tmp_path / "2.png")
    reading = load(tmp_path, "issue.hocr", hocr(paragraph("Wool"), paragraph("Rain")))
    assert [page.scan.path.name for page in reading.content.issue.pages] == ["1.png", "2.png"]
    boxes = [article.words.boxes[0].tolist() for article in reading.content.articles]
    assert boxes == [[20, 20, 80, 40], [30, 30, 120, 60]]


def test_page_regions_and_lines_are_read_in_the_stated_order(tmp_path):
    order = (
        '<ReadingOrder><OrderedGroup id="g"><RegionRefIndexed index="10" regionRef="a"/>'
        '<RegionRefIndexed index="2" regionRef="b"/></OrderedGroup></ReadingOrder>'
    )
    lines = [
        text_line(text, y, f"readingOrder {{index:{y};}}")
        for text, y in (("bour is", 40), ("The har¬", 10))
    ]
    markup = page_xml(order, region("a", text_line("full", 70)), region("b", *lines))
    assert texts(load(tmp_path, "a.xml", markup)) == ["The harbour is full"]


def test_hocr_blocks_are_read_in_the_stated_order(tmp_path):
    markup = hocr(
        paragraph("sales", 40, "title='order 2'") + paragraph("Wool", 10, "title='order 1'")
    )
    assert texts(load(tmp_path, "a.html", markup)) == ["Wool sales"]


IN = "structure {{id:{}; type:article;}}".format
HEADING = region("h", text_line("WOOL", 10, IN("a1")), attributes='type="heading"')
ARTICLES = {
    "on lines": page_xml(
        HEADING,
        region("b", text_line("Prices rose", 40, IN("a1")), text_line("Rain fell", 70, IN("a2"))),
        region("c", text_line("Page 1", 100)),
    ),
    "in groups": page_xml(
        '<ReadingOrder><UnorderedGroup id="g"><OrderedGroup id="a1" type="article">'
        '<RegionRefIndexed index="0" regionRef="h"/><RegionRefIndexed index="1" regionRef="b"/>'
        '</OrderedGroup><UnorderedGroup id="a2" type="article"><RegionRef regionRef="r"/>'
        "</UnorderedGroup></UnorderedGroup></ReadingOrder>",
        region("r", text_line("Rain fell", 70)),
        region("b", text_line("Prices rose", 40)),
        region("h", text_line("WOOL"), attributes='custom="structure {type:heading;}"'),
        region("c", text_line("Page 1", 100)),
    ),
    "hocr": hocr(
        f"<div class='ocr_linear' id='a1'>{paragraph('WOOL', kind='ocr_header')}"
        f"{paragraph('Prices rose', 40)}</div>"
        + paragraph("Rain fell", 70, "title='cflow a2'")
        + paragraph("Page 1", 100)
    ),
}


@pytest.mark.parametrize("kind", ARTICLES)
def test_marked_articles_and_headings(tmp_path, kind):
    (tmp_path / "2.xml").write_text(ARTICLES[kind])
    reading = load(tmp_path, "1.xml", ARTICLES[kind])
    assert texts(reading) == ["WOOL Prices rose", "Rain fell"] * 2 + ["Page 1"] * 2
    first, second, again, *_ = reading.content.articles
    assert (first.heading, second.heading, first.derived) == ("WOOL", "", ())
    assert [each.id.rpartition("_")[2] for each in (first, again)] == ["p1-a1", "p2-a1"]


def test_a_heading_outside_any_article_is_still_one(tmp_path):
    markup = page_xml(HEADING.replace(IN("a1"), ""), region("b", text_line("Prices rose", 40)))
    (article,) = load(tmp_path, "a.xml", markup).content.articles
    assert [zone.role for zone in article.zones] == [Role.HEADING, Role.BODY]


@pytest.mark.parametrize(("name", "markup"), [("1.hocr", hocr(PLAIN)), ("1.xml", WORDED)])
def test_a_mets_may_name_them(tmp_path, name, markup):
    edit(write_mets(tmp_path, ""), r"1\.xml", name)
    (tmp_path / "1.xml").unlink()
    (tmp_path / name).write_text(markup)
    assert texts(read(tmp_path)) == ["Wool sales"]


@pytest.mark.parametrize(
    ("name", "markup"), [("0.hocr", hocr(PLAIN)), ("0.xml", WORDED), ("0.pdf", "damaged")]
)
def test_a_page_that_also_has_alto_is_read_from_that(tmp_path, name, markup):
    mets = write_mets(tmp_path, alto(block("a", "From ALTO")))
    other = f'<mets:file ID="B"><mets:FLocat xlink:href="{name}"/></mets:file>'
    edit(mets, "<mets:file ", other + "<mets:file ")
    edit(mets, "<mets:fptr ", '<mets:fptr FILEID="B"/><mets:fptr ')
    (tmp_path / name).write_text(markup)
    assert texts(read(tmp_path)) == ["From ALTO"]


@pytest.mark.parametrize(("name", "markup"), [("a.html", hocr(PLAIN)), ("a.xml", WORDED)])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name, markup):
    with pytest.raises(DeliveryError, match=f"{name}.*not well-formed"):
        load(tmp_path, name, markup[:-40])


@pytest.mark.parametrize(
    ("files", "count"),
    [("hocr/*.html", 7037), ("transkribus/*/page/*", 4554), ("pdf-text/*/*/*", 3950)],
)
def test_real_files_give_their_words_each_with_a_box(shared, files, count):
    paths = (shared / "holdings").glob(files)
    pages = [format_to_read(path).read(path, path.read_bytes()).pages[0] for path in paths]
    tolerance = 0.03 if "pdf" in files else 0
    assert sum(len(page.words.text) for page in pages) == pytest.approx(count, rel=tolerance)
    assert all((page.words.boxes[:, 2:] >= 0).all() for page in pages)
