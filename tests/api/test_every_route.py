"""What holds for all routes, taken from the route table."""

import re

import pytest
from lxml import etree, html

from tests.support.deliveries import Story, write_issue
from tests.support.paths import CHECKOUT
from tests.support.routes import addresses, parameters_in
from webapp.app import create_app

MARKUP = """"'></title></script><marquee/onstart=alert(1)>&amp;{{7*191}}"""


def responses(app, archive, query):
    for url in addresses(app, parameters_in(archive), [query]):
        with app.test_client().get(url) as response:
            response.get_data()
            assert response.status_code < 500, url
            yield url, response


def test_every_route_is_documented(app):
    manual = "".join(page.read_text() for page in (CHECKOUT / "docs").glob("*.md"))

    def is_documented(rule):
        pattern = "[A-Z_]+".join(map(re.escape, re.split(r"<[^>]+>", rule)))
        return re.search(rf"[` ]{pattern}[`?]", manual)

    assert [rule.rule for rule in app.url_map.iter_rules() if not is_documented(rule.rule)] == []


def test_every_route_sends_the_security_headers(app, gazette):
    for url, response in responses(app, gazette, {"q": "wool"}):
        assert response.headers["X-Content-Type-Options"] == "nosniff", url
        assert "Set-Cookie" not in response.headers, url
        if url.startswith(("/api/", "/iiif/")):
            assert response.headers["Access-Control-Allow-Origin"] == "*", url
        if response.mimetype == "text/html":
            policy = response.headers["Content-Security-Policy"]
            assert "default-src 'self'" in policy
            assert "unsafe" not in policy


def test_a_script_on_another_site_may_send_its_own_headers(client):
    allowed = client.options("/iiif/collection").headers
    assert allowed["Access-Control-Allow-Origin"] == "*"
    assert allowed["Access-Control-Allow-Headers"] == "*, Authorization"  # * leaves that one out


@pytest.mark.parametrize("value", ["nothing", "\x00", "é" * 300, "..", "%", "\ufffe"])
def test_an_id_that_names_nothing_is_not_a_fault(app, gazette, client, value):
    known = parameters_in(gazette)
    wrong = {name: [value] for name in known if name.endswith("_id")}
    for url in addresses(app, known | wrong | {"year": [0, 10**30]}):
        with client.get(url) as response:
            assert response.status_code < 500, url


def test_text_that_looks_like_markup_stays_text(tmp_path, make_archive):
    story = Story(
        f"harbour {MARKUP} wall",
        heading=f"Harbour {MARKUP}",
        subtitles=(MARKUP,),
        authors=(MARKUP,),
        abstract=MARKUP,
        category=MARKUP,
        illustration="map",
        caption=MARKUP,
    )
    write_issue(
        tmp_path / "in",
        [story, Story(f"{MARKUP} harbour")],
        name=MARKUP,
        volume=MARKUP,
        labels={1: MARKUP},
        parts={1: {"supplement": (1, MARKUP, "1901-03-02")}},
    )
    archive = make_archive(tmp_path / "in", contributor=MARKUP)

    shown = set()
    for url, response in responses(create_app(archive), archive, {"q": f"harbour OR {MARKUP}"}):
        for tree in _markup_in(url, response):
            assert not tree.xpath("//*[local-name() = 'marquee'] | //@onstart"), url
            if MARKUP in "".join(tree.itertext()):
                shown.add(url.split("/")[1].partition("?")[0])
    assert shown >= {"", "articles", "issues", "pages", "papers", "iiif"}


def _markup_in(url, response):
    if response.mimetype == "text/html":
        yield html.fromstring(response.text)
    elif response.mimetype.endswith("xml"):
        yield etree.fromstring(response.data)
    elif url.startswith("/iiif/") and response.is_json:
        yield from (html.fromstring(f"<p>{text}</p>") for text in _read_as_html(response.json))


def _read_as_html(value, within=False):
    """The strings of a IIIF document that viewers take for HTML."""
    if isinstance(value, dict):
        for key, item in value.items():
            names = ("metadata", "summary", "requiredStatement", "hits")
            yield from _read_as_html(item, within or key in names)
    elif isinstance(value, list):
        for item in value:
            yield from _read_as_html(item, within)
    elif within and isinstance(value, str):
        yield value
