import re

import iiif_prezi3
import pytest

from webapp.iiif import content_search


@pytest.fixture
def services(client, first_issue):
    first, second = client.get(f"/iiif/issues/{first_issue.id}/manifest").json["service"]
    return {1: first["@id"], 2: second["id"]}


def test_version_1_gives_the_boxes_that_the_api_gives(client, services, first_issue):
    found = client.get(f"{services[1]}?q=wool").json
    articles = client.get(f"/api/v1/search?q=wool&issue={first_issue.id}").json["results"]

    assert sorted(annotation["on"] for annotation in found["resources"]) == sorted(
        "http://localhost/iiif/pages/{page}/canvas#xywh={x},{y},{w},{h}".format(**box)
        for article in articles
        for box in article["highlights"]
    )
    assert all(re.search(r"#xywh=\d+,\d+,\d+,\d+$", each["on"]) for each in found["resources"])
    assert found["within"]["total"] == len(found["hits"]) == 3


def test_a_hit_gathers_a_phrase_or_a_broken_word_and_hits_go_by_page(client, services):
    found = client.get(f'{services[1]}?q="the harbour"').json
    text = {each["@id"]: each["resource"]["chars"] for each in found["resources"]}

    assert [[text[url] for url in hit["annotations"]] for hit in found["hits"]] == [
        ["the", "harbour"],
        ["the", "har", "bour"],
    ]
    hit = found["hits"][1]
    assert hit["before"].endswith("Marigold reached ")
    assert hit["match"] == "the harbour"
    assert hit["after"].startswith(" at dawn. Her cargo")


def test_version_2_gives_the_same_with_their_context(client, services):
    old = client.get(f"{services[1]}?q=harbour").json
    found = client.get(f"{services[2]}?q=harbour").json

    assert [each["target"] for each in found["items"]] == [each["on"] for each in old["resources"]]
    assert found["partOf"]["total"] == 3
    whole, broken = found["annotations"][0]["items"]
    assert whole["target"]["source"] == found["items"][0]["id"]
    (quote,) = whole["target"]["selector"]
    assert (quote["prefix"][-7:], quote["exact"], quote["suffix"]) == (
        "by the ",
        "harbour",
        " wall.",
    )
    assert [half["selector"][0]["exact"] for half in broken["target"]] == ["har", "bour"]
    for annotation in found["items"]:
        iiif_prezi3.Annotation(**annotation)


def test_long_results_come_in_linked_pages(client, services, monkeypatch):
    whole = client.get(f"{services[1]}?q=wool").json
    monkeypatch.setattr(content_search, "HITS_PER_PAGE", 2)

    first = client.get(f"{services[1]}?q=wool").json
    second = client.get(first["next"]).json

    assert [each["on"] for each in first["resources"] + second["resources"]] == [
        each["on"] for each in whole["resources"]
    ]
    assert (second["startIndex"], second["prev"]) == (2, first["@id"])
    assert second["@id"] == first["within"]["last"]
    assert "next" not in second
    assert client.get(f"{services[1]}?q=wool&page=3").status_code == 404
    newer = client.get(client.get(f"{services[2]}?q=wool").json["next"]["id"]).json
    assert (newer["startIndex"], len(newer["items"])) == (2, 1)


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        ("q=wool&motivation=painting+commenting", 3),
        ("q=wool&motivation=commenting", 0),
        ("q=calm", 0),  # which is in another issue
        ("q=wool+-marigold", 2),
        ("q=", 0),
    ],
)
def test_what_is_searched(client, services, query, hits):
    assert len(client.get(f"{services[1]}?{query}").json["hits"]) == hits


def test_parameters_that_are_ignored_are_named(client, services):
    assert client.get(f"{services[1]}?q=wool&user=me").json["within"]["ignored"] == ["user"]
    assert client.get(f"{services[2]}?q=wool&date=x").json["ignored"] == ["date"]
