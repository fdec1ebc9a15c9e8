import iiif_prezi3
import pytest

from tests.support.deliveries import Story, write_issue
from webapp.app import create_app
from webapp.iiif import presentation


def load(client, url):
    response = client.get(url)
    assert response.status_code == 200, url
    document = response.json
    getattr(iiif_prezi3, document["type"])(**response.json)
    assert document["id"].removeprefix("http://localhost") == url.removeprefix("http://localhost")
    return document


def manifests_under(client, url):
    document = load(client, url)
    if document["type"] == "Manifest":
        return [document]
    return [found for item in document["items"] for found in manifests_under(client, item["id"])]


def ids_in(value):
    if isinstance(value, dict):
        yield from (value[key] for key in ("id", "@id") if key in value)
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from ids_in(item)


@pytest.fixture
def manifest(client, first_issue):
    return load(client, f"/iiif/issues/{first_issue.id}/manifest")


@pytest.mark.parametrize("name", ["gazette", "sample_archive", "ndnp_archive"])
def test_prezi3_loads_every_collection_and_manifest(request, name):
    archive = request.getfixturevalue(name)
    manifests = manifests_under(create_app(archive).test_client(), "/iiif/collection")
    assert sorted(len(manifest["items"]) for manifest in manifests) == sorted(
        entry.page_count for entry in archive.issues()
    )
    assert sum(len(manifest.get("structures", ())) for manifest in manifests) == sum(
        entry.article_count for entry in archive.issues()
    )


def test_a_long_run_is_divided_by_year(client, first_issue, monkeypatch):
    monkeypatch.setattr(presentation, "MOST_ISSUES_LISTED", 2)
    url = f"/iiif/papers/{first_issue.publication.id}/collection"

    years = load(client, url)["items"]

    assert [year["navDate"][:4] for year in years] == ["1901", "1902"]
    assert [len(manifests_under(client, year["id"])) for year in years] == [2, 1]
    assert client.get(url.replace("/collection", "/1850/collection")).status_code == 404


def test_everything_that_a_manifest_names_can_be_fetched(client, manifest):
    for url in {url.partition("#")[0] for url in ids_in(manifest)}:
        with client.get(url, follow_redirects=True) as response:
            assert response.status_code == 200, url
    for part in manifest["items"] + manifest["structures"]:
        assert load(client, part["id"]).items() >= part.items()


def test_a_manifest_is_dated_credited_and_labelled(manifest):
    assert manifest["label"] == {"none": ["The Test Gazette, 2 March 1901"]}
    assert manifest["navDate"] == "1901-03-02T00:00:00Z"
    assert manifest["requiredStatement"]["value"] == {"none": ["The Test Library"]}
    labels = [canvas["label"]["none"][0] for canvas in manifest["items"]]
    assert labels[:3] == ["Page 1", "Page 2 (missing)", "Page 3"]
    assert labels[3].startswith("Farm Supplement, page")
    assert manifest["items"][3]["navDate"] == "1901-03-01T00:00:00Z"


def test_a_date_known_to_the_month_is_navigated_by_its_first_day(tmp_path, make_archive):
    write_issue(tmp_path / "in", [Story("Summer number.")], date="1915-07")
    client = create_app(make_archive(tmp_path / "in")).test_client()
    (manifest,) = manifests_under(client, "/iiif/collection")
    assert manifest["navDate"] == "1915-07-01T00:00:00Z"
    assert manifest["label"]["none"][0].endswith(", July 1915")


def test_an_article_is_a_range_of_its_zones_in_reading_order(manifest, gazette, first_issue):
    canvases = dict(zip((page.id for page in first_issue.pages), manifest["items"], strict=True))
    shipping = gazette.contents(first_issue.id)[0]

    article = manifest["structures"][0]

    assert article["label"] == {"en": ["Shipping News"]}
    assert [item["id"] for item in article["items"]] == [
        "{}#xywh={},{},{},{}".format(canvases[zone.page]["id"], *zone.box)
        for zone in shipping.zones
    ]
    assert article["items"][0]["id"].startswith(manifest["items"][2]["id"])
    assert article["items"][-1]["id"].startswith(manifest["items"][0]["id"])


def test_alto_is_linked_both_ways_where_there_is_any(client, manifest):
    present, missing = manifest["items"][:2]
    assert present["seeAlso"] == present["rendering"]
    with client.get(present["seeAlso"][0]["id"]) as alto:
        assert "Markets" in alto.text
        assert alto.headers["Access-Control-Allow-Origin"] == "*"
    assert not {"seeAlso", "rendering"} & set(missing)


def test_json_ld_is_given_when_asked_for_and_can_be_revalidated(client, manifest):
    response = client.get(manifest["id"], headers={"Accept": "application/ld+json"})
    assert response.content_type == f'application/ld+json;profile="{manifest["@context"]}"'
    again = client.get(manifest["id"], headers={"If-None-Match": response.headers["ETag"]})
    assert again.status_code == 304
