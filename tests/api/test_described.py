"""What a delivery says of its issues and articles, as readers and programs get it."""

import re

import pytest

from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import area, div, dmd, mods, tag
from tests.support.deliveries.reading import ISSUE, alto, block, edit, write_mets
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


def titled(title, date="1901-03-02", *more):
    return mods("titleInfo/title", title) + mods("originInfo/dateIssued", date) + "".join(more)


def numbered(number):
    return tag("mods:part", tag("mods:detail", mods("number", number), type="issue"))


def test_issues_of_one_date_are_in_order_of_number_everywhere(tmp_path, served):
    for folder, number in zip("abcd", (11, 3, 20, 9), strict=True):
        story = (f"number {number} here",)
        write(tmp_path / "in" / folder, story, issue=titled("Echo", "1905-03", numbered(number)))
    client, order = served(), ["3", "9", "11", "20"]
    first = client.get("/api/v1/issues?limit=2").json
    rest = client.get(f"/api/v1/issues?cursor={first['next']}").json
    listed = first["results"] + rest["results"]
    assert [each["number"] for each in listed] == order
    assert [each["snippet"].split()[1] for each in found(client, sort="date")["results"]] == order
    assert re.findall(r">March 1905, no\. (\d+)</a>", client.get("/papers/echo").text) == order
    items = client.get("/iiif/papers/echo/collection").json["items"]
    assert [each["label"]["none"][0].split()[-1] for each in items] == order
    assert f'{listed[2]["id"]}" rel="next"' in client.get(f"/issues/{listed[1]['id']}").text


@pytest.mark.parametrize(
    ("evening_folder", "endings"), [("z", ["02", "02-ed2"]), ("a", ["02-ed1", "02"])]
)
def test_a_named_edition_follows_the_days_main_one(tmp_path, make_archive, evening_folder, endings):
    write(tmp_path / "in/m", ("the same news",), issue=titled("Bote") + ENP, OBJID="day-1")
    write(
        tmp_path / "in" / evening_folder,
        ("the same news",),
        issue=titled("Bote. Abendblatt") + ENP,
        OBJID="day-1",
    )
    archive = make_archive()
    assert archive.ingest([tmp_path / "in"]).notices[-1].code != "same-date"
    assert archive.ingest([tmp_path / "in"]).unchanged == 2
    client = create_app(archive).test_client()
    listed = client.get("/api/v1/issues").json["results"]
    assert [each["id"].removeprefix("LIB-00007_1901-03-") for each in listed] == endings
    assert [(each["sequence"], each["edition"]) for each in listed] == [(1, ""), (2, "Abendblatt")]
    assert archive.publications()[0].publication.name == "Bote"
    assert archive.resolve("day-1").id == listed[0]["id"]
    assert "2 March 1901, Abendblatt" in client.get("/papers/LIB-00007").text
    assert found(client, edition="Abendblatt")["results"][0]["issue"] == listed[1]["id"]


@pytest.mark.parametrize("folders", ["abc", "acb"])
def test_a_named_and_a_numbered_edition_never_share_an_id(tmp_path, make_archive, folders):
    records = ("", mods("titleInfo/partName", "Late City"), mods("originInfo/edition", "2"))
    for folder, record in zip(folders, records, strict=True):
        write(tmp_path / "in" / folder, (f"story {folder} {folder}",), issue=ISSUE + record)
    assert len(make_archive(tmp_path / "in").issues()) == 3


def test_an_addition_to_one_issues_title_does_not_rename_the_paper(tmp_path, make_archive):
    write(tmp_path / "in/a", ("one",), issue=titled("Bote") + ENP)
    write(tmp_path / "in/b", ("two",), issue=titled("Bote. Festnummer", "1901-05-01") + ENP)
    assert make_archive(tmp_path / "in").publications()[0].publication.name == "Bote"


def test_a_producers_identifier_leads_to_what_it_names(tmp_path, make_archive):
    shelf = mods("identifier", "Per 12", type="shelfmark") + mods(
        "identifier", "1234-5679", type="issn"
    )
    story = ("word", mods("identifier", "10.1000/182", type="doi"))
    write(tmp_path / "in/a", story, issue=ISSUE + shelf, OBJID="urn:nbn:xx:Echo-1")
    write(tmp_path / "in/b", ("other",), issue=titled("Echo", "1950-01-01", shelf), OBJID="later-1")
    edit(tmp_path / "in/a/mets.xml", 'ID="phys1"', 'ID="phys1" CONTENTIDS="ark:/99999/p1"')
    archive = make_archive(tmp_path / "in")
    client, issue = create_app(archive).test_client(), "issn12345679_1901-03-02"
    leads = {
        "/id/URN:NBN:xx:echo-1": f"/issues/{issue}",
        "/id/https://resolver.example/urn:nbn:xx:Echo-1": f"/issues/{issue}",
        "/issues/urn:nbn:xx:Echo-1": f"/issues/{issue}",
        "/api/v1/issues/urn:nbn:xx:Echo-1": f"/api/v1/issues/{issue}",
        "/id/ark:/99999/p1?q=word": f"/pages/{issue}_p1?q=word",
        "/id/doi:10.1000/182": f"/articles/{issue}_a0",
        "/id/ISSN 12345679": "/papers/issn12345679",
        "/id/Per 12": "/papers/issn12345679",
        "/id/nothing": None,
        "/id/nul%00": None,
        "/papers/issn12345679/1700": None,
    }
    assert {address: client.get(address).location for address in leads} == leads
    assert client.get("/api/v1/identifiers/later-1").json["kind"] == "issue"
    archive.embargo("issn12345679", "1950", "a test")
    archive.withdraw(f"{issue}_a0", "a test")
    assert [client.get(f"/id/{v}").status_code for v in ("later-1", "10.1000/182")] == [404, 410]


def test_a_blue_mountain_title_and_its_printed_date_are_shown(tmp_path, served):
    written = write_issue(
        tmp_path / "in/issues/1", [Story("word")], profile="blue-mountain", date="1913"
    )
    edit(
        written.mets, "<mods:originInfo>", "<mods:originInfo>" + mods("dateIssued", "Hiver 1913"), 1
    )
    paper = written.mets.name[:7]
    record = (
        tag("mods:titleInfo", mods("title", "La Roue"), mods("subTitle", "revue <b>")),
        name(("family", "Roy"), ("given", "Léa"), ("date", "1880-1950"), type="personal"),
        tag("mods:subject", mods("topic", "Cubism"), mods("geographic", "France")),
    )
    (tmp_path / f"in/{paper}.mods.xml").write_text(
        tag("mods:mods", *record, xmlns__mods="m"), "utf-8"
    )
    essay = (
        "<TEI><teiHeader><p>Encoded.</p></teiHeader><text><p>It <hi>began</hi> so.</p></text></TEI>"
    )
    (tmp_path / f"in/{paper}.tei.xml").write_text(essay)
    client = served()
    told = client.get(f"/api/v1/publications/{paper}").json
    assert [told[key] for key in ("editors", "subjects", "history")] == [
        ["Léa Roy"],
        ["Cubism — France"],
        ["It began so."],
    ]
    page = client.get(f"/id/urn:PUL:bluemountain:{paper}", follow_redirects=True).text
    assert all(
        each in page for each in ("Léa Roy", "It began so.", "revue &lt;b&gt;", "Hiver 1913")
    )
    for native in (f"{paper}_1913_01", f"urn:PUL:bluemountain:dmd:{paper}_1913_01"):
        assert "Hiver 1913" in client.get(f"/id/{native}", follow_redirects=True).text
