"""The papers' own details: out to a spreadsheet, back, and on to readers."""

import csv
import io

import pytest

from indexer.archive import Archive, DeliveryError, SearchRequest
from indexer.catalogue import holdings
from tests.support.commands import found, run, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.town import Reader, texts
from webapp.app import create_app

BLB, BOTE, STAR = "issn12345679", "issn03178471", "issn20493630"
DETAILS = f"""id,name,place,region,description,rights,continues,same as
{BLB},Badische Zeitung,Karlsruhe,Baden,"Daily, <b>liberal</b>",https://creativecommons.org/licenses/by/4.0/deed.de,Bote,
{BOTE},,Lörrach,Baden,,,,
{STAR},,Perth,Western Australia,,,,
"""


def deliver(folder, word="wool"):
    for name, paper, year in (("BLB", BLB, 1901), ("Bote", BOTE, 1890), ("Star", STAR, 1902)):
        stories = [Story(f"{word} {name}", name)]
        write_issue(folder / name, stories, name=name, issn=paper[4:], date=f"{year}-03-02")
    return folder


def give(archive, text, encoding="utf-8"):
    (path := archive.directory / "papers.csv").write_bytes(text.encode(encoding, "replace"))
    return archive.import_papers(path)


@pytest.fixture
def archive(make_archive, tmp_path):
    return make_archive(deliver(tmp_path / "in"))


def counts(archive, facet, **filters):
    return dict(archive.search(SearchRequest(filters=filters)).facets[facet])


def test_details_reach_a_reader_at_once_and_outlive_redelivery(make_archive, engine, tmp_path):
    archive = make_archive(deliver(tmp_path / "in"), engine=engine)
    assert counts(archive, "region") == {}
    with Archive.open(archive.directory) as librarian:
        give(librarian, DETAILS)
    for _ in range(2):
        assert counts(archive, "region") == {"Baden": 2, "Western Australia": 1}
        assert counts(archive, "region", region=("Baden",)) == counts(archive, "region")
        assert counts(archive, "place", region=("Baden",)) == {"Karlsruhe": 1, "Lörrach": 1}
        assert counts(archive, "publication", place=("Perth",)) == {STAR: 1}
        assert found(archive, region=("Baden",), publication=(BLB, STAR)) == ["BLB"]
        assert found(archive, region=("Baden",), place=("Perth",)) == []
        (result,) = archive.search(SearchRequest(query="blb")).results
        assert result.publication_name == "Badische Zeitung"
        assert archive.issue(result.issue).publication.continues == BOTE
        assert archive.ingest([deliver(tmp_path / "in", "gold")]).succeeded


def test_the_site_the_api_and_manifests_show_them(archive):
    give(archive, DETAILS)
    client = create_app(archive).test_client()
    assert "/papers?place=Karlsruhe&amp;region=Baden" in client.get("/places").text
    listed = client.get("/papers?region=Baden").text
    assert ("Badische Zeitung" in listed, "Star" in listed) == (True, False)
    assert client.get("/papers?place=Nowhere").status_code == 404
    assert "Daily, &lt;b&gt;liberal" in client.get(f"/papers/{BLB}").text
    assert "Continued by" in client.get(f"/papers/{BOTE}").text
    assert 'href="https://creativecommons.org' in client.get(f"/issues/{BLB}_1901-03-02").text
    assert client.get(f"/api/v1/publications/{BLB}").json["region"] == "Baden"
    collection = client.get(f"/iiif/papers/{BLB}/collection").json
    manifest = client.get(collection["items"][0]["id"]).json
    assert manifest["rights"] == "http://creativecommons.org/licenses/by/4.0/"


def test_papers_that_are_the_same_are_one_and_are_hidden_together(archive):
    give(archive, f"id,same_as\n{BOTE},{BLB}")
    assert [(p.publication.id, p.issues) for p in archive.publications()] == [(BLB, 2), (STAR, 1)]
    assert (list(archive.years(BLB)), counts(archive, "publication")[BLB]) == ([1890, 1901], 2)
    assert (
        found(archive, publication=(BLB,)) == found(archive, publication=(BOTE,)) == ["BLB", "Bote"]
    )
    assert archive.neighbours(f"{BLB}_1901-03-02")[0].id == f"{BOTE}_1890-03-02"
    assert create_app(archive).test_client().get(f"/papers/{BOTE}").location == f"/papers/{BLB}"
    archive.withdraw(BLB, "licence")
    assert found(archive) == ["Star"]
    assert archive.export_papers().count(b"\n") == 4
    archive.restore(BLB)
    assert len(found(archive)) == 3
    archive.embargo(BOTE, "1880", "its own")
    archive.embargo(BLB, "1950", "copyright")
    archive.restore(BLB)
    assert found(archive) == ["BLB", "Star"]


@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]
)
def test_an_export_is_read_back_as_excel_saves_it(archive, delimiter, encoding):
    give(archive, DETAILS.replace("Perth", "=Łódź"))
    exported = archive.export_papers()
    rows, saved = list(csv.reader(io.StringIO(exported.decode("utf-8-sig")))), io.StringIO()
    assert rows[-1][2] == "'=Łódź"
    csv.writer(saved, delimiter=delimiter).writerows([*rows, [""] * 10])
    assert give(archive, saved.getvalue(), encoding).changes == []
    assert archive.export_papers() == exported


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("nothing,A,,", "line 3: no paper has the id 'nothing'"),
        (f"{BLB},B,,", "line 3: .* on line 2 too"),
        (f"{BOTE},B,Herald,", "line 3: continues is 'Herald'"),
        (f"{BOTE},B,{BOTE},", "line 3: continues is"),
        (f"{BOTE},B,{STAR},\n{STAR},C,{BOTE},", "continues a paper that continues it"),
        (f"{BOTE},B,,{STAR}\n{STAR},C,,{BLB}", "name one paper for them all"),
        (f"{BOTE},Bote, The,,,x", "line 3: it has more cells"),
        (f"{BOTE},#NAME?,,", "line 3: its name is a spreadsheet's error"),
    ],
)
def test_a_fault_names_its_line_and_changes_nothing(archive, rows, cause):
    before = archive.export_papers()
    with pytest.raises(DeliveryError, match=cause):
        give(archive, f"id,name,continues,same_as\n{BLB},A,,\n{rows}\n")
    assert archive.export_papers() == before


def test_the_command(make_archive, database, tmp_path):
    archive = make_archive(deliver(tmp_path / "in"), database=database)
    path, where = tmp_path / "papers.csv", ("--archive", archive.directory)
    run("papers", "export", path, *where)
    assert run("papers", "export", *where).stdout_bytes == path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b",BLB,", b",Badische Zeitung,", 1))
    (change,) = run_json("papers", "import", path, *where)["changes"]
    assert change == {"id": BLB, "column": "name", "old": "BLB", "new": "Badische Zeitung"}
    give(archive, f"id,name\n{BLB},")
    assert archive.publication(BLB).publication.name == "BLB"


def test_papers_of_one_name_are_told_apart_by_place_in_the_facet(archive):
    give(archive, f"id,name,place\n{BOTE},Star,Lörrach\n{STAR},,Perth\n")
    page = create_app(archive).test_client().get("/?q=wool").text
    assert all(f"<span>{each}</span>" in page for each in ("BLB", "Star (Lörrach)", "Star (Perth)"))
    give(archive, f"id,place,same as\n{BOTE},Perth,\n{BLB},,{STAR}\n")
    page = Reader(create_app(archive).test_client()).open("/", publication=BLB)
    assert texts(page, "[data-facet=publication] [aria-current]") == ["Star (Perth, 1901–1902) 2"]


def test_a_running_site_rereads_only_the_papers_that_changed_and_misses_nothing(
    make_archive, database, tmp_path, monkeypatch
):
    archive = make_archive(deliver(tmp_path / "in"), database=database)
    write_issue(tmp_path / "more", name="Bote", issn=BOTE[4:], date="1891-01-01")
    write_issue(tmp_path / "new", name="Argus", issn="00280836")
    changes = [
        lambda: archive.ingest([tmp_path / "more"]),
        lambda: give(archive, f"id,same as\n{BOTE},{BLB}\n"),
        lambda: archive.withdraw(f"{BOTE}_1890-03-02", "test"),
        lambda: archive.ingest([tmp_path / "new"]),
        lambda: archive.withdraw(STAR, "test"),
        lambda: archive.remove(f"{BLB}_1901-03-02"),
        lambda: archive.restore(STAR),
    ]
    read, all_papers = [], holdings.publications
    monkeypatch.setattr(
        holdings, "publications", lambda db, only=None: read.append(only) or all_papers(db, only)
    )
    with Archive.open(archive.directory) as site:
        for change in changes:
            before = site.publications()
            change()
            read.clear()
            after = site.publications()
            assert list(map(len, read)) == [1]
            assert before != after == archive.status(check_sources=False).publications
