"""The bulk scan reads what a tree would, whatever mix of shapes a page's Strings have."""

from xml.sax.saxutils import escape

from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from indexer.formats.ocr.alto.scanner import scan
from indexer.formats.xml import unescape

COLUMNS = {
    "HPOS": "x", "VPOS": "y", "WIDTH": "width", "HEIGHT": "height", "WC": "confidence",
    "CONTENT": "content", "ID": "id", "SUBS_CONTENT": "whole", "SUBS_TYPE": "substitution",
    "LANG": "language",
}  # fmt: skip
NAMES = st.sampled_from([*COLUMNS, "CC", "IDX", "XHPOS", "xml:lang", "a.b"])
# For each attribute: the space before it, its name, its equals sign and its quote.
SHAPES = st.lists(
    st.tuples(
        st.sampled_from([" ", "\n\t"]), NAMES, st.sampled_from(["=", " = "]), st.sampled_from("\"'")
    ),
    unique_by=lambda attribute: attribute[1],
)
VALUES = st.lists(st.sampled_from([*"1é<>/'\"& #", "HPOS="]), max_size=4).map("".join)
ENDS = st.sampled_from(["/>", " />", "></String>", "><Glyph CONTENT='g'/></String >"])
FOLLOWERS = st.sampled_from(["", "\n", "<SP/>", "<SP a='1'></SP> <SP/>", "<SP/><HYP/>", "<HYP/>"])


@st.composite
def pages(draw):
    shapes = draw(st.lists(SHAPES, min_size=1, max_size=3))
    markup = ""
    for shape in draw(st.lists(st.sampled_from(shapes), max_size=8)):
        markup += "<String"
        for space, name, equals, quote in shape:
            value = escape(draw(VALUES), {quote: f"&#{ord(quote)};"}).replace("&gt;", ">")
            markup += f"{space}{name}{equals}{quote}{value}{quote}"
        markup += draw(ENDS) + draw(FOLLOWERS)
    return f"<TextLine><Strings/>{markup}</TextLine>".encode()


@given(pages())
def test_the_scan_agrees_with_a_tree(markup):
    columns, rest = scan(markup)
    strings = etree.fromstring(markup).findall("String")
    assert rest == "<TextLine><Strings/>{}</TextLine>".format("\0" * len(strings))
    for name, column in COLUMNS.items():
        found = [unescape((value or b"").decode()) for value in getattr(columns, column)]
        assert found == [string.get(name, "") for string in strings]
    following = [[each.tag for each in string.itersiblings()] for string in strings]
    assert list(map(bool, columns.space)) == [tags[:1] == ["SP"] for tags in following]
    assert list(map(bool, columns.line_end)) == ["String" not in tags for tags in following]
