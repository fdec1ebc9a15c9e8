"""What a delivery says of its issues and articles, as readers and programs get it."""

import pytest

from tests.support.deliveries.mets import area, div, dmd, mods, tag
from tests.support.deliveries.reading import ISSUE, alto, block, write_mets
from webapp.api.payloads import article_json
from webapp.app import create_app

ENP = mods("identifier", "LIB_00007", type="ENP")


def write(folder, *stories, issue=ISSUE, **more):
    """Each story is its text and then its MODS."""
    write_mets(
        folder,
        alto(*(block(f"B{n}", text, 40 * n) for n, (text, *_) in enumerate(stories)), width=4000),
        items=[
            div("article", area("A1", BEGIN=f"B{n}"), ID=f"a{n}", DMDID=f"d{n}")
            for n in range(len(stories))
        ],
        records=[dmd(f"d{n}", *record) for n, (_, *record) in enumerate(stories)],
        issue=issue,
        **more,
    )


@pytest.fixture
def served(tmp_path, make_archive):
    return lambda: create_app(make_archive(tmp_path / "in")).test_client()


def found(client, **asked):
    return client.get("/api/v1/search", query_string=asked).json


def test_a_supplements_name_is_searched_and_narrows_a_search(client):
    (by_word,) = found(client, q="farm wool")["results"]
    assert [each["text"] for each in by_word["highlights"]] == ["Wool"]
    assert found(client, q='"farm supplement"')["results"][0]["highlights"] == []
    assert found(client, supplement="Farm Supplement")["results"][0]["id"] == by_word["id"]
    assert found(client)["facets"]["supplement"] == [{"value": "Farm Supplement", "count": 1}]
    assert client.get(f"/api/v1/articles/{by_word['id']}").json["supplement"] == "Farm Supplement"


def test_a_main_class_includes_its_genres_and_a_place_narrows(tmp_path, served):
    leader = ("we think", mods("genre", "Editorials"), mods("subject/geographic", "Bozen"))
    write(tmp_path / "in", leader, ("it rained", mods("genre", "News")), issue=ISSUE + ENP)
    client = served()
    for asked in ({"genre": "Opinion"}, {"dateline_place": "Bozen"}, {"q": "bozen"}):
        assert [each["snippet"] for each in found(client, **asked)["results"]] == ["we think"]
    assert "dateline_place=Bozen" in client.get("/articles/LIB-00007_1901-03-02_a0").text


def name(*parts, **attributes):
    return tag(
        "mods:name", *(mods("namePart", text, type=kind) for kind, text in parts), **attributes
    )


def test_citations_give_a_persons_family_name_first(tmp_path, served):
    person = name(("given", "Ada"), ("family", "van Dam"))
    body = name(("", "Hill, Dale and Co."), type="corporate")
    write(tmp_path / "in", ("word", person, body, name(("", "Roe, Ann"), type="personal")))
    client, url = served(), "/articles/the-test-gazette_1901-03-02_a0"
    ris = client.get(f"{url}/citation.ris").text.splitlines()
    assert [line[6:] for line in ris if line.startswith("AU")] == [
        "van Dam, Ada",
        "Hill, Dale and Co.",
        "Roe, Ann",
    ]
    bibtex = client.get(f"{url}/citation.bib").text
    assert "author = {van Dam, Ada and {Hill, Dale and Co.} and Roe, Ann}" in bibtex
    assert client.get(f"/api/v1{url}").json["authors"][0] == "Ada van Dam"


@pytest.mark.parametrize(
    ("language", "text", "direction"),
    [
        ("heb", "1901", "right-to-left"),
        ("ota", "1901", "right-to-left"),
        ("", "جريدة", "right-to-left"),
        ("eng", "word", None),
    ],
)
def test_a_manifest_says_which_way_the_pages_turn(tmp_path, served, language, text, direction):
    write(tmp_path / "in", (text,), issue=ISSUE + mods("language/languageTerm", language))
    manifest = served().get("/iiif/issues/the-test-gazette_1901-03-02/manifest").json
    assert manifest.get("viewingDirection") == direction


def test_an_unstated_language_is_the_same_everywhere(tmp_path, make_archive):
    long = "the ship was in the harbour and the crew of the ship had gone to the town " * 3
    write(tmp_path / "in", (long,), ("Zebra",))
    archive = make_archive(tmp_path / "in")
    client = create_app(archive).test_client()
    listed = found(client)["results"]
    own = [client.get(f"/api/v1/articles/{each['id']}").json for each in listed]
    exported = list(map(article_json, archive.articles()))
    assert [each["language"] for each in listed + own + exported] == ["en"] * 6
