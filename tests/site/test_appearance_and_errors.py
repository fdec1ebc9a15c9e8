"""The library's own look, errors, and what crawlers ask for."""

import gzip
import re
import shutil
import socket
from urllib.parse import urljoin

import pytest
from lxml import etree

from indexer.archive import Archive
from indexer.settings import save_settings
from tests.support.paths import SAMPLE
from tests.support.town import Reader, texts
from webapp.app import create_app
from webapp.site.appearance import legible


def test_a_library_sets_its_name_logo_and_colours(tmp_path):
    Archive.create(tmp_path).close()
    shutil.copy(SAMPLE / "logo.png", tmp_path)
    with (tmp_path / "backnumber.toml").open("a") as settings:
        settings.write(
            '\n[site]\nname = "Papers & Co"\nlogo = "logo.png"\ncolour = "#700"\naccent = "#036"\n'
        )
    with Archive.open(tmp_path) as archive:
        reader = Reader(create_app(archive).test_client())
        papers = reader.open("/papers")
        assert texts(papers, "title") == ["Newspapers · Papers & Co"]
        with reader.client.get(papers.cssselect(".site-name img")[0].get("src")) as logo:
            assert logo.data == (SAMPLE / "logo.png").read_bytes()
        theme = reader.client.get("/theme.css").text
        assert "--colour: rgb(119, 0, 0); --accent: rgb(0, 51, 102);" in theme
        assert "no newspapers here yet" in reader.open("/").text_content()
        assert texts(reader.open("/", q="wool"), "h1") == ["Nothing found for wool"]


def test_a_pale_colour_is_darkened_until_it_can_be_read():
    red, green, blue = legible("#ffff00", 4.5)
    assert 90 < red == green < 120
    assert blue == 0


@pytest.mark.parametrize(
    "url", ["/nowhere", "/articles/x", "/pages/x", "/issues/x", "/papers/x", "/papers/x/0", "/logo"]
)
def test_a_wrong_address_offers_ways_on(reader, url):
    page = reader.open(url, status=404)
    assert page.cssselect("form[role=search]")
    assert "Browse the newspapers" in texts(page, "main a")


def test_with_the_engine_down_the_site_says_so(tmp_path):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        engine = f"http://127.0.0.1:{ours.getsockname()[1]}"
        Archive.create(tmp_path).close()
        save_settings(tmp_path, engine=engine)
        with Archive.open(tmp_path) as archive:
            page = Reader(create_app(archive).test_client()).open("/", status=503, q="wool")
    assert texts(page, "h1") == ["Please try again in a minute"]


def locations(reader, url):
    return etree.fromstring(reader.client.get(url).data).xpath("//*[local-name()='loc']/text()")


def test_sitemaps_lead_from_robots_txt_to_every_article(reader, town):
    index = reader.client.get("/robots.txt").text.partition("Sitemap: ")[2].strip()
    urls = [url for sitemap in locations(reader, index) for url in locations(reader, sitemap)]
    assert len(urls) == len(set(urls))
    listed = {url.rpartition("/")[2] for url in urls if "/articles/" in url}
    assert listed == {view.article.id for view in town.articles()}
    for url in urls:
        reader.open(url)


def test_opensearch_gives_a_working_template(reader):
    address = reader.open("/").cssselect("link[rel=search]")[0].get("href")
    template = etree.fromstring(reader.client.get(address).data).find("{*}Url").get("template")
    results = reader.open(template.replace("{searchTerms}", "schooner"))
    assert texts(results, ".result h2") == ["Wreck of the Petrel"]


def test_assets_are_kept_for_long_only_under_their_own_version(reader):
    url = reader.open("/").cssselect("link[rel=stylesheet]")[0].get("href")
    with reader.client.get(url) as current, reader.client.get("/assets/old/css/base.css") as old:
        assert current.cache_control.max_age > 10**7
        assert (old.status_code, old.cache_control.max_age) == (200, 0)


def test_every_style_font_and_script_that_a_page_names_is_there(reader):
    pages = [reader.open("/"), reader.open("/", q="schooner"), reader.article("schooner")]
    urls = {each.get("href") for page in pages for each in page.cssselect("link[href*='/assets/']")}
    (styles,) = (url for url in urls if url.endswith("/site.css"))
    fonts = re.findall(r"url\((.+?)\)", reader.client.get(styles).text)
    assert len(fonts) > 3
    for url in [*urls, *(urljoin(styles, font) for font in fonts)]:
        with reader.client.get(url) as response:
            assert response.status_code == 200, url


@pytest.mark.parametrize(
    "url", ["/?q=schooner", "/api/v1/search", "/results.csv", "/assets/0/js/viewer.js"]
)
def test_text_is_compressed_for_a_client_that_accepts_it(reader, url):
    with (
        reader.client.get(url) as plain,
        reader.client.get(url, headers={"Accept-Encoding": "gzip"}) as packed,
    ):
        assert gzip.decompress(packed.data) == plain.data
        assert "Accept-Encoding" in packed.vary
        assert "Accept-Encoding" in plain.vary


@pytest.mark.parametrize(
    ("accepted", "sent"),
    [
        ("gzip, deflate, br, zstd", "br"),
        ("br;q=0.2, gzip", "gzip"),
        ("br;q=0, *", "gzip"),
        ("gzip;q=0", None),
        ("gzip; q=0, br; q=0", None),
        ("zstd", None),
        ("identity, gzip;q=0.5", None),
        ("identity, gzip", "gzip"),
        ("*", "br"),
    ],
)
def test_the_encoding_is_the_one_that_the_client_prefers(reader, accepted, sent):
    answer = reader.client.get("/help", headers={"Accept-Encoding": accepted})
    assert answer.headers.get("Content-Encoding") == sent


@pytest.mark.parametrize(
    "url", ["/iiif/collection", "/assets/0/js/viewer.js", "/assets/0/site.css"]
)
def test_a_compressed_copy_can_be_revalidated(reader, url):
    accept = {"Accept-Encoding": "br"}
    with reader.client.get(url, headers=accept) as first:
        assert first.data
    with reader.client.get(
        url, headers={**accept, "If-None-Match": first.headers["ETag"]}
    ) as again:
        assert again.status_code == 304
