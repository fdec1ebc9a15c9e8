"""Every word of the site goes through gettext, and every shipped language has it."""

import ast
import re
import shutil

import lxml.html
import pytest
from babel.messages.pofile import read_po, write_po
from click.testing import CliRunner
from jinja2 import Environment

from tests.support.paths import CHECKOUT
from tests.support.town import MARKUP, in_languages, kinds_of_page
from webapp import translations
from webapp.app import create_app
from webapp.translations import __main__ as renewal

WEBAPP = CHECKOUT / "webapp"
PLACEHOLDER = r"%\(\w+\)s"
TAG = r"<[^<>]+>"
SPOKEN = "//@aria-label | //@title | //@alt | //@placeholder | //@abbr | //@data-label"
VERBATIM = "//script | //code | //kbd | //*[@translate='no']"
SAME_EVERYWHERE = re.compile(r"(PDF|ALTO|RIS|CSV|BibTeX|API|IIIF|ISSN|Backnumber)(?![A-Za-z])")


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def catalogue(tag):
    with (translations.FOLDER / f"{tag}.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def fault(source, found):
    if found is None or not all(forms(found.string)):
        return "missing"
    if found.fuzzy:
        return "fuzzy"
    english = forms(source.id)[-1]
    for form in forms(found.string):
        for kind, pattern in (("placeholders", PLACEHOLDER), ("tags", TAG)):
            if set(re.findall(pattern, form)) != set(re.findall(pattern, english)):
                return kind
        if "%" in re.sub(f"%%|{PLACEHOLDER}", "", form):
            return "percent sign"
        # A template's message may be an attribute's value.
        if '"' in form and '"' not in english:
            return "straight quote"
    return None


@pytest.fixture(scope="module")
def messages():
    return [message for message in renewal.source_messages() if message.id]


@pytest.mark.parametrize("tag", translations.shipped()[1:])
def test_every_message_is_translated(tag, messages):
    held = catalogue(tag)
    faults = {m.id: found for m in messages if (found := fault(m, held.get(m.id, m.context)))}
    assert faults == {}, "run `make translations`, and translate these"
    assert len(held) == len(messages) > 300


@pytest.mark.parametrize(
    ("string", "flags", "told"),
    [
        ("", (), "missing"),
        ("<b>%(word)s</b> als %(forms)s", ("fuzzy",), "fuzzy"),
        ("<b>%(wort)s</b> als %(forms)s", (), "placeholders"),
        ("<b>%(word)s als %(forms)s", (), "tags"),
        ("<b>%(word)s</b> zu 100 % %(forms)s", (), "percent sign"),
    ],
)
def test_a_bad_translation_is_noticed(string, flags, told):
    message = catalogue("de")["<b>%(word)s</b> as %(forms)s"]
    message.string, message.flags = string, set(flags)
    assert fault(message, message) == told


@pytest.mark.parametrize("tag", ["fr", "de"])
def test_a_model_s_translation_says_so(tag):
    assert "Model-translated" in catalogue(tag).header_comment


def latin_words(document, known=()):
    for element in document.xpath(VERBATIM):
        element.drop_tree()
    found = set()
    for text in document.xpath(f"//text() | {SPOKEN}"):
        text = re.sub(r"https?://\S+", "", " ".join(text.split()))
        for each in known:
            text = text.replace(each, "")
        if re.search("[A-Za-z]{2}", SAME_EVERYWHERE.sub("", text)):
            found.add(text)
    return found


@pytest.mark.parametrize("path", sorted(WEBAPP.rglob("*.html")), ids=lambda path: path.name)
def test_no_template_has_words_of_its_own(path):
    """This reaches the branches that the test of rendered pages does not."""
    source = re.sub(r"(?s){%-? trans\b.*?endtrans -?%}", "", path.read_text())
    source = re.sub(r"{% block (kind|width) %}.*?{% endblock %}", "", source)  # CSS classes
    html = "".join(text if kind == "data" else "0" for _, kind, text in Environment().lex(source))
    html = re.sub(r"(</?h)0+", r"\g<1>2", html)
    assert latin_words(lxml.html.document_fromstring(f"<p>0</p>{html}")) == set()


def test_no_script_or_style_has_words_of_its_own():
    shown = r"(?:textContent|innerText|ariaLabel|title|placeholder|value) ?[=:] ?|content: "
    words = re.compile(rf"""(?:{shown})["'`][^"'`$]*[A-Za-z]{{2}}|["'`][A-Z][a-z]+ [a-z]+""")
    files = [*WEBAPP.glob("static/js/*.js"), *WEBAPP.glob("static/css/*.css")]
    assert [found for path in files for found in words.findall(path.read_text())] == []


def test_an_error_for_readers_is_no_bare_string():
    for_programs = (WEBAPP / "api", WEBAPP / "iiif")
    errors = {path: {"QueryError", "WithdrawnError"} for path in CHECKOUT.glob("indexer/**/*.py")}
    errors |= {
        path: {"QueryError", "NotFoundError", "WithdrawnError"}
        for path in [*WEBAPP.rglob("*.py"), CHECKOUT / "indexer/public_view.py"]
        if path.parent not in for_programs
    }
    bare = [
        f"{path.name}:{node.lineno}"
        for path, names in errors.items()
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in names
        and isinstance(node.args[0], ast.Constant | ast.JoinedStr)
    ]
    assert bare == []


@pytest.fixture
def greek(tmp_path, monkeypatch):
    """A language added as the manual says, with every Latin letter of every message replaced."""
    shutil.copy(translations.FOLDER / "fr.po", tmp_path)
    monkeypatch.setattr(translations, "FOLDER", tmp_path)
    told = CliRunner().invoke(renewal.main, ["el"]).output
    held = catalogue("el")
    assert f"el.po: {len(held)} to translate" in told
    for message in list(held)[1:]:
        replaced = [
            re.sub(f"({PLACEHOLDER}|{TAG})|[A-Za-z]", lambda found: found[1] or "λ", form)
            for form in forms(message.id)
        ]
        message.string = replaced if message.pluralizable else replaced[0]
    with (tmp_path / "el.po").open("wb") as file:
        write_po(file, held)
    yield "el"
    translations.site_language.cache_clear()


TOWN_WORDS = """
    The Test Gazette|The Plain Courier|Town Library|Farm and Garden|Wreck of the Petrel|Mary Lane
    Public Works|Personal|Births|Nouvelles|New Bridge|Bridge|Dredging|Coast Notes|Sow early.|Echo
    =SUM(A1:A9) 100% {odd|Rope and canvas sold cheaply near the harbour|Lane, Mary
    Treasury OR harbour|Treasury|Pieasury|schooner zeppelin|schooner|harbour|issue-nla.news-issn
"""


def test_nothing_on_a_page_is_left_in_english(town, reader, greek):
    known = sorted([MARKUP, *re.split(r"\||\n +", TOWN_WORDS.strip())], key=len, reverse=True)
    urls = {
        **kinds_of_page(reader),
        "places": "/places",
        "filters": "/?q=&from=1901-03-01&to=1905&decade=1900&length=short&illustrated=true"
        "&illustration_type=photo&language=fr&supplement=Farm+and+Garden",
        "bad query": "/?q=*1",
        "bad limit": "/?limit=x",
        "no such article": "/articles/0",
        "no such paper": "/papers/0",
        "no such identifier": "/id/0",
        "no such asset": "/assets/0/0",
    }
    left = {}
    with in_languages(town, greek) as archive:
        client = create_app(archive).test_client()
        responses = {kind: client.get(url) for kind, url in urls.items()}
        responses["wrong method"] = client.post("/help")
    for kind, response in responses.items():
        document = lxml.html.fromstring(response.text)
        assert document.get("lang") == greek and "λλλ" in response.text
        for newspaper_text in document.xpath(
            "//*[@lang and @lang != 'el'] | //*[@class='facsimile']"
        ):
            newspaper_text.drop_tree()
        left[kind] = latin_words(document, known)
    assert {kind: words for kind, words in left.items() if words} == {}
