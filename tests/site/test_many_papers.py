"""Lists of papers that are too long for one page."""

import pytest
from lxml import etree

from indexer.archive import Archive
from tests.support.browser import NARROWEST, accessibility_faults, watched_page
from tests.support.deliveries import Story, write_issue
from tests.support.serving import served
from tests.support.town import Reader, link, parameters, texts
from webapp.app import create_app
from webapp.site import sitemaps

NAMES = ["Écho de l’Œuvre de Łódź", *(f"Gazette {n:02}" for n in range(42)), "St. John's <b>News"]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("many-papers")
    for n, name in enumerate(NAMES):
        stories = [Story("wool", name)] * (2 if name == "Gazette 30" else 1)
        write_issue(folder / "in" / str(n), stories, name=name, issn=f"9990{n:04}", pages=1)
    with Archive.create(folder / "archive") as archive:
        assert archive.ingest([folder / "in"], workers=1).succeeded
        (details := folder / "papers.csv").write_text("id,place\nissn99900041,Lörrach\n")
        archive.import_papers(details)
        yield archive


@pytest.fixture(scope="module")
def reader(archive):
    return Reader(create_app(archive).test_client())


def test_the_papers_come_a_page_at_a_time_in_order_of_name(reader):
    first = reader.open("/papers")
    second = reader.follow(first, "a[rel=next]")
    assert texts(first, ".papers h2") + texts(second, ".papers h2") == NAMES
    assert texts(second, ".list-steps") == ["Previous page 31 to 44 of 44"]
    assert texts(reader.follow(second, "a[rel=prev]"), ".papers h2") == NAMES[:30]
    assert texts(reader.open("/papers", start=900), ".papers h2") == NAMES[30:]
    reader.open("/papers", 400, start="-1")


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("echo oeuvre lodz", [NAMES[0]]),
        ("ST JOHNS", [NAMES[-1]]),
        ("<b>", [NAMES[-1]]),
        ("lorrach gaz", ["Gazette 40"]),
        ("lorrach news", []),
        ("gazette 9", []),
        ("99900041", ["Gazette 40"]),
    ],
)
def test_a_paper_is_found_by_name_or_place_in_the_list_and_the_facet(reader, typed, names):
    assert texts(reader.open("/papers", find=typed), ".papers h2") == names
    choices = reader.open("/narrow/publication", q="wool", find=typed)
    assert texts(choices, ".choices span:first-child") == names
    assert choices.cssselect("[name=find]")[0].value == typed


def test_the_facet_shows_the_commonest_and_the_chosen_and_leads_to_the_rest(reader):
    facet = "[data-facet=publication]"
    results = reader.open("/", q="wool", category="News")
    assert texts(results, f"{facet} li")[0] == "Gazette 30 2"
    assert (len(texts(results, f"{facet} li")), texts(results, ".left-out")) == (8, ["36 more"])
    first = reader.follow(results, ".left-out a")
    second = reader.follow(first, "a[rel=next]")
    listed = [name for page in (first, second) for name in texts(page, ".choices a > :first-child")]
    assert sorted(listed) == sorted(NAMES)
    chosen = link(second, ".choices a", "St. John")
    assert parameters(chosen) == {
        "q": ["wool"], "category": ["News"], "publication": ["issn99900043"]
    }  # fmt: skip
    assert texts(reader.open(chosen), f"{facet} [aria-current]") == [f"{NAMES[-1]} 1"]
    assert not reader.open("/advanced").cssselect("[name=publication]")
    reader.open("/narrow/nothing", 404)


def test_a_chosen_paper_that_finds_nothing_stays_in_the_whole_list(reader):
    listed = reader.open("/narrow/publication", q="echo", publication="issn99900041")
    assert texts(listed, ".choices a") == [f"{NAMES[0]} 1", "Gazette 40 0"]
    assert parameters(link(listed, "[aria-current]", "Gazette 40")) == {"q": ["echo"]}


def test_a_chosen_year_that_finds_nothing_is_listed_in_order_of_time(reader):
    first, second = texts(reader.open("/narrow/year", q="echo", year="1700"), ".choices a")
    assert first == "1700 0" and second.endswith(" 1")


def test_sitemaps_too_many_for_one_index_are_shared_among_several(reader, monkeypatch):
    def listed():
        robots = reader.client.get("/robots.txt").text.splitlines()
        indexes = [line.split()[1] for line in robots if line.startswith("Sitemap")]
        return [
            [each.text for each in etree.fromstring(reader.client.get(url).data).iter("{*}loc")]
            for url in indexes
        ]

    (whole,) = listed()
    monkeypatch.setattr(sitemaps, "_SITEMAPS_PER_INDEX", 40)
    shares = listed()
    assert (len(shares), len(whole)) == (3, 45)
    assert [url for share in shares for url in share] == whole
    reader.open("/sitemaps-4.xml", 404)


def test_these_pages_are_accessible_on_the_narrowest_screen(browser, archive):
    paths = ["/papers?start=10", "/?q=wool", "/narrow/publication?q=wool"]
    with served(archive) as url, watched_page(browser, **NARROWEST) as page:
        assert not accessibility_faults(page, url, paths)
