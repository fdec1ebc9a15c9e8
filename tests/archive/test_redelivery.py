"""A redelivery loses nothing and reveals nothing. test_any_history.py tries them in combination."""

import random
import re
import shutil

import pytest

from indexer.catalogue.rounds import rounds_apart
from tests.support.commands import everything, found, id_of, run, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import area, div
from tests.support.deliveries.reading import alto, block, edit, write_mets
from webapp.app import create_app

ISSUE = "issn12345679_1901-03-02"


def story(heading, page=1, misread=0):
    """Invented words, the same for one heading. Misreading them leaves the scan as it was."""
    chance = random.Random(heading)
    words = ["".join(chance.choices("abcdefghij", k=chance.randint(3, 8))) for _ in range(28)]
    for at in chance.sample(range(28), misread):
        words[at] = f"x{words[at][1:]}"
    return Story(" ".join(words), heading, page=page)


def codes(report):
    return {notice.code for notice in report.notices}


def statuses(archive, issue_id=ISSUE):
    return [page.status for page in archive.issue(issue_id).pages]


@pytest.fixture
def with_a_gap(tmp_path):
    def deliver(name, *stories, **options):
        stories = stories or (story("Harbour"), story("Cricket", 3))
        write_issue(tmp_path / "in" / name, stories, labels={2: "missing page target"}, **options)
        return tmp_path / "in" / name

    return deliver


@pytest.fixture
def found_page(tmp_path):
    folder = tmp_path / "in/3079-0090R1"
    written = write_issue(folder, [story("Found", 2)], labels={1: "missing page"})
    edit(written.mets, r'<mets:div[^>]*LABEL="missing page"[^>]*?(/>|></mets:div>)', "")
    return folder


@pytest.mark.parametrize("order", [["0021", "0090"], ["0090", "0021"], [""]])
def test_a_found_page_takes_the_missing_pages_place(
    make_archive, database, with_a_gap, found_page, order
):
    top = with_a_gap("3079-0021R1").parent
    archive = make_archive(database=database)
    for batch in order:
        assert archive.ingest([top / (batch and f"3079-{batch}R1")]).succeeded
    assert statuses(archive) == ["present"] * 3
    came_first = order[0] == "0090"  # and so had the plain id already
    assert [(item.heading, item.id.removeprefix(ISSUE)) for item in archive.contents(ISSUE)] == [
        ("Harbour", "_divarticle1-2" if came_first else "_divarticle1"),
        ("Found", "_divarticle1" if came_first else "_p2-divarticle1"),
        ("Cricket", "_divarticle2"),
    ]
    assert found(archive) == ["Cricket", "Found", "Harbour"]
    assert archive.ingest([top]).unchanged == 2


def test_a_found_page_outlasts_the_next_round_and_goes_with_its_own_batch(
    make_archive, with_a_gap, found_page
):
    archive = make_archive(with_a_gap("3079-0021R1"), found_page)
    archive.ingest(
        [with_a_gap("3079-0021R2", story("Harbour"), story("Races", 3), date="1901-03-03")]
    )
    assert found(archive) == ["Found", "Harbour", "Races"]
    archive.remove("3079-0090R1")
    assert found(archive) == ["Harbour", "Races"]
    assert statuses(archive, "issn12345679_1901-03-03") == ["present", "missing", "present"]


@pytest.mark.parametrize("again", ["3079-0002R1", "3079-0001R1"])
def test_what_would_drop_held_pages_is_refused_until_a_person_says(make_archive, tmp_path, again):
    write_issue(tmp_path / "3079-0001R1", [story("Harbour"), story("Cricket", 2)])
    archive = make_archive(tmp_path / "3079-0001R1")
    write_issue(tmp_path / again, [story("Harbour")])
    load = ("ingest", tmp_path / again, "--archive", archive.directory)
    assert re.search("drop page 2, the article “Cricket”.*--replace", run(*load, status=1).stderr)
    assert found(archive) == ["Cricket", "Harbour"]
    changes = run_json(*load, "--replace")["changes"]
    assert [(change["action"], change["id"]) for change in changes] == [
        ("drop", f"{ISSUE}_p2"),
        ("drop", f"{ISSUE}_divarticle2"),
    ]
    assert found(archive) == ["Harbour"]


@pytest.mark.parametrize(
    "poorer", [{"stories": [story("Other")]}, {"stories": [story("Harbour")], "images": False}]
)
def test_other_words_or_no_scans_under_the_same_ids_are_a_loss_too(make_archive, tmp_path, poorer):
    write_issue(tmp_path / "first", [story("Harbour")])
    write_issue(tmp_path / "second", **poorer)
    (error,) = (
        make_archive(tmp_path / "first").ingest([tmp_path / "second"], allow_missing=True).refused
    )
    assert "--replace" in error.cause


def test_a_later_round_says_what_it_drops_and_what_it_leaves(make_archive, tmp_path):
    write_issue(tmp_path / "3079-0001R1/a", [story("Harbour"), story("Cricket")])
    write_issue(tmp_path / "3079-0001R1/b", [story("Races")], date="1901-03-09")
    write_issue(tmp_path / "3079-0001R2", [story("Harbour")])
    archive = make_archive(tmp_path / "3079-0001R1")
    messages = {n.code: n.message for n in archive.ingest([tmp_path / "3079-0001R2"]).notices}
    assert "“Cricket”" in messages["dropped"]
    assert "issn12345679_1901-03-09" in messages["earlier-round"]
    assert found(archive) == ["Harbour", "Races"]


@pytest.mark.parametrize(
    ("later", "earlier", "apart"),
    [
        ("3079-0001R2", "3079-0001R1", 1),
        ("3079-0001R10", "3079-0001R01", 9),
        ("batch-R2", "batch-R1", 1),
        ("3079-0002R2", "3079-0001R1", 0),
        ("film_R002", "film_R001", 0),
        ("gazette_R012", "gazette_R011", 0),
        ("reel-R2", "reel-R1", 0),
    ],
)
def test_rounds_are_told_from_reels(tmp_path, later, earlier, apart):
    assert rounds_apart(tmp_path / later / "mets.xml", tmp_path / earlier / "mets.xml") == apart


@pytest.mark.parametrize("profile", ["andp", "docworks"])
@pytest.mark.parametrize("loads", [["."], ["{}1", "{}2"]])
@pytest.mark.parametrize("reel", ["film_R00", "mf_R"])
def test_two_reels_keep_their_two_issues_of_a_date(make_archive, tmp_path, profile, loads, reel):
    write_issue(tmp_path / f"in/{reel}1", [story("Morning")], profile=profile)
    write_issue(tmp_path / f"in/{reel}2", [story("Evening")], profile=profile)
    loads = [name.format(reel) for name in loads]
    archive = make_archive()
    assert all(archive.ingest([tmp_path / "in" / name]).succeeded for name in loads)
    assert found(archive) == ["Evening", "Morning"]


@pytest.mark.parametrize("mended", [{"date": "1901-03-03"}, {"issn": "03178471", "name": "Star"}])
@pytest.mark.parametrize("loads", [["R1", "R2", "R1"], ["R2", "R1"], ["."]])
def test_a_round_that_mends_a_date_or_title_leaves_one_issue(make_archive, tmp_path, mended, loads):
    write_issue(tmp_path / "in/R1", [story("Harbour")])
    write_issue(tmp_path / "in/R2", [story("Harbour", misread=4)], **mended)
    archive = make_archive()
    assert all(archive.ingest([tmp_path / "in" / name]).succeeded for name in loads)
    (entry,) = archive.issues()
    assert (entry.id == ISSUE, found(archive)) == (False, ["Harbour"])


def test_a_retired_issues_addresses_lead_to_the_new(make_archive, database, tmp_path):
    write_issue(tmp_path / "R1", [story("Harbour")])
    write_issue(tmp_path / "R2", [story("New"), story("Harbour")], date="1901-03-03")
    write_issue(tmp_path / "R3", [story("New"), story("Harbour")], issn="03178471")
    archive = make_archive(tmp_path / "R1", database=database)
    assert "retired" in codes(archive.ingest([tmp_path / "R2"]))
    archive.ingest([tmp_path / "R3"])
    client, new = create_app(archive).test_client(), "issn03178471_1901-03-02"
    for old, moved in {
        f"/articles/{ISSUE}_divarticle1?q=a+b": f"/articles/{new}_divarticle2?q=a+b",
        f"/api/v1/issues/{ISSUE}": f"/api/v1/issues/{new}",
        f"/iiif/3/{ISSUE}_p1/info.json": f"/iiif/3/{new}_p1/info.json",
        "/papers/issn12345679": "/papers/issn03178471",
    }.items():
        response = client.get(old)
        assert (response.status_code, response.location) == (301, moved)
        assert client.get(moved).status_code == 200
    archive.withdraw(f"{ISSUE}_divarticle1", "an order that gives the old address")
    assert found(archive) == ["New"]


def test_the_next_weeks_issue_is_not_taken_for_a_correction(make_archive, tmp_path):
    standing = [story("Boots", 2), story("Pills", 2)]
    for name, news, date in (
        ("R1/a", "Harbour", "02"),
        ("R1/b", "Races", "09"),
        ("R2", "Flood", "16"),
    ):
        write_issue(tmp_path / name, [story(news), *standing], date=f"1901-03-{date}")
    archive = make_archive(tmp_path / "R1")
    archive.withdraw(ISSUE, "copyright")
    archive.ingest([tmp_path / "R2"])
    assert [entry.status for entry in archive.issues()] == ["withdrawn", "present", "present"]


def test_a_new_date_does_not_end_an_embargo(make_archive, tmp_path):
    write_issue(tmp_path / "R1", [story("Harbour")], date="1960-01-02")
    write_issue(tmp_path / "R2", [story("Harbour")])
    archive = make_archive(tmp_path / "R1")
    archive.embargo("issn12345679", "1955", "copyright")
    archive.ingest([tmp_path / "R2"])
    assert found(archive) == []
    archive.restore(ISSUE)
    assert found(archive) == ["Harbour"]


@pytest.mark.parametrize("images", [True, False])
@pytest.mark.parametrize("profile", ["andp", "docworks"])
@pytest.mark.parametrize("date", ["1901-03-02", "1907-07-07"])
@pytest.mark.parametrize("whole_issue", [False, True])
def test_a_withdrawal_reaches_another_batchs_copy(
    make_archive, tmp_path, images, profile, date, whole_issue
):
    alike = {"profile": profile, "images": images}
    write_issue(tmp_path / "first", [story("Libel"), story("Show")], **alike)
    write_issue(
        tmp_path / "second",
        [story("Libel", misread=6), story("Show", misread=6)],
        date=date,
        **alike,
    )
    archive = make_archive(tmp_path / "first", allow_missing=True)
    (entry,) = archive.issues()
    archive.withdraw(entry.id if whole_issue else id_of(archive, "title:libel"), "court order")
    assert "withdrawn" in codes(archive.ingest([tmp_path / "second"], allow_missing=True))
    assert set(found(archive)) == (set() if whole_issue else {"Show"})


def test_restoring_a_copy_leaves_the_original_withdrawn(make_archive, tmp_path):
    write_issue(tmp_path / "first", [story("Libel")])
    written = write_issue(tmp_path / "second", [story("Libel")], date="1901-03-09")
    archive = make_archive(tmp_path / "first")
    archive.withdraw(ISSUE, "court order")
    archive.ingest([tmp_path / "second"])
    archive.restore("issn12345679_1901-03-09")
    edit(written.alto[0], 'CONTENT="Libel"', 'CONTENT="Label"')
    archive.ingest([tmp_path / "second"])
    assert [entry.status for entry in archive.issues()] == ["withdrawn", "present"]


def test_an_article_that_is_cut_in_two_is_hidden_in_both(make_archive, tmp_path):
    words = story("Libel").text.split()
    write_issue(tmp_path / "R1", [story("Libel"), story("Show")])
    parts = [Story(" ".join(words[:22]), "Libel"), Story(" ".join(words[22:]), "Rest")]
    write_issue(tmp_path / "R2", [story("Show"), *parts])
    archive = make_archive(tmp_path / "R1")
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    archive.ingest([tmp_path / "R2"])
    assert found(archive) == ["Show"]


def test_an_article_left_out_of_the_ocr_is_still_painted_out_of_the_scan(make_archive, tmp_path):
    first = write_issue(tmp_path / "R1", [story("Show"), story("Libel")])
    second = write_issue(tmp_path / "R2", [story("Show")])
    shutil.copy(first.images[0], second.images[0])
    archive = make_archive(tmp_path / "R1")
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    masks = archive.page(f"{ISSUE}_p1").masks
    archive.ingest([tmp_path / "R2"])
    assert (archive.page(f"{ISSUE}_p1").masks, found(archive)) == (masks, ["Show"])


def test_the_article_that_takes_a_dropped_ones_id_is_not_hidden(make_archive, tmp_path):
    write_issue(tmp_path / "R1", [story("Libel"), story("Show")])
    write_issue(tmp_path / "R2", [story("Show")])
    archive = make_archive(tmp_path / "R1")
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    archive.ingest([tmp_path / "R2"])
    assert (found(archive), archive.page(f"{ISSUE}_p1").masks) == (["Show"], ())


@pytest.mark.parametrize("how", ["withdrawn", "masked", "labelled"])
def test_alto_that_also_holds_a_hidden_page_gives_way(make_archive, tmp_path, how):
    item = div("article", area("A2", BEGIN="b"), ID="art", LABEL="Secret heading")
    mets = write_mets(tmp_path / "in", alto(block("a", "wool sales")), "", items=[item])
    second = re.search("<Page.*</Page>", alto(block("b", "secret words")), re.S)[0]
    edit(mets.with_name("1.xml"), "</Layout>", second.replace("P1", "P2") + "</Layout>")
    mets.with_name("2.xml").unlink()
    edit(mets, r"2\.xml", "1.xml")
    if how == "labelled":
        edit(mets, 'ID="phys2"', 'ID="phys2" LABEL="other"')
    archive = make_archive(tmp_path / "in")
    first, *others = (page.id for page in archive.issue(archive.issues()[0].id).pages)
    if how != "labelled":
        assert b"secret" in archive.page_alto(first)
        archive.withdraw(id_of(archive, "secret") if how == "masked" else others[0], "court order")
    assert re.findall(rb'CONTENT="(\w+)', archive.page_alto(first)) == [b"wool", b"sales"]
    assert found(archive, "secret") == []


def test_a_dry_run_says_what_a_load_does_and_changes_nothing(make_archive, database, tmp_path):
    write_issue(tmp_path / "first/R1/a", [story("Libel"), story("Show")])
    write_issue(tmp_path / "first/R1/b", [story("Races")], date="1901-03-09")
    archive = make_archive(tmp_path / "first", database=database)
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    write_issue(tmp_path / "first/R2/a", [story("Libel"), story("Show")], date="1901-03-03")
    write_issue(tmp_path / "first/R2/b", [story("Flood")], date="1901-03-09")
    load = ("ingest", tmp_path / "first/R2", "--archive", archive.directory, "--contributor", "A")
    before = everything(archive, [""]), archive.status(), archive._database.generation()

    dry_run = run_json(*load, "--dry-run")
    assert (everything(archive, [""]), archive.status(), archive._database.generation()) == before
    assert {
        (change["action"], change["id"].partition("_")[2]) for change in dry_run["changes"]
    } == {
        ("add", "1901-03-03"),
        ("retire", "1901-03-02"),
        ("hide", "1901-03-03_divarticle1"),
        ("replace", "1901-03-09"),
        ("drop", "1901-03-09_divarticle1"),
    }
    assert f"Would retire  {ISSUE}" in run(*load, "--dry-run").stdout
    assert run_json(*load) | {"changes": None} == dry_run | {"changes": None}


def test_a_dry_run_makes_no_archive(tmp_path):
    write_issue(tmp_path / "in", [story("Harbour")])
    assert (
        ISSUE in run("ingest", tmp_path / "in", "--archive", tmp_path / "new", "--dry-run").stdout
    )
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("dates", [("09", "16"), ("09", "02")], ids=["shifted", "swapped"])
def test_a_round_that_moves_issues_onto_each_others_dates(
    make_archive, with_a_gap, tmp_path, dates
):
    issues = {"a": [story("Harbour")], "b": [story("Libel")]}
    for name, days in {"3079-0001R1": ("02", "09"), "3079-0001R2": dates}.items():
        for (folder, stories), day in zip(issues.items(), days, strict=True):
            with_a_gap(f"{name}/{folder}", *stories, date=f"1901-03-{day}")
    write_issue(
        tmp_path / "found", [story("Found", 2)], labels={1: "missing page"}, date="1901-03-09"
    )
    archive = make_archive(tmp_path / "in/3079-0001R1", tmp_path / "found")
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    assert archive.ingest([tmp_path / "in/3079-0001R2"]).succeeded
    shown = {view.article.heading: view.issue.date[-2:] for view in archive.articles()}
    assert shown == {"Harbour": dates[0], "Found": dates[1]}

    for mets in (tmp_path / "found").glob("*.xml"):
        mets.touch()
    assert archive.ingest([tmp_path / "found"]).succeeded
    assert found(archive) == ["Found", "Harbour"]


def test_an_issue_dated_onto_a_different_one_does_not_overwrite_it(make_archive, tmp_path):
    write_issue(tmp_path / "3079-0001R1/a", [story("Harbour")])
    write_issue(tmp_path / "3079-0001R1/b", [story("Races")], date="1901-03-09")
    write_issue(tmp_path / "3079-0001R2", [story("Harbour")], date="1901-03-09")
    archive = make_archive(tmp_path / "3079-0001R1")
    archive.ingest([tmp_path / "3079-0001R2"])
    assert (found(archive), {e.date for e in archive.issues()}) == (
        ["Harbour", "Races"],
        {"1901-03-09"},
    )


def test_one_misfiled_page_does_not_retire_its_issue(make_archive, tmp_path):
    write_issue(tmp_path / "R1", [story(name, page) for page, name in enumerate("ABCD", 1)])
    write_issue(tmp_path / "R2", [story("C"), story("E", 2)], date="1901-03-09")
    archive = make_archive(tmp_path / "R1")
    archive.ingest([tmp_path / "R2"])
    assert set(found(archive)) == set("ABCDE")


@pytest.mark.parametrize("loads", [["R1", "R2", "R1"], ["R2", "R1"]])
def test_a_found_page_follows_its_own_batchs_mended_date(make_archive, with_a_gap, tmp_path, loads):
    archive = make_archive(with_a_gap("a"), with_a_gap("b", story("Races"), date="1901-03-09"))
    for name, date in {"R1": "1901-03-02", "R2": "1901-03-09"}.items():
        write_issue(
            tmp_path / f"3079-0090{name}",
            [story("Found", 2)],
            labels={1: "missing page"},
            date=date,
        )
    assert all(archive.ingest([tmp_path / f"3079-0090{name}"]).succeeded for name in loads)
    assert archive.article(id_of(archive, "title:found")).issue.date == "1901-03-09"


def test_the_same_scans_stay_withdrawn_whatever_their_new_ocr_says(make_archive, tmp_path):
    write_issue(tmp_path / "first", [story("Libel")])
    write_issue(tmp_path / "second", [story("Libel", misread=28)], date="1907-07-07")
    archive = make_archive(tmp_path / "first")
    archive.withdraw(id_of(archive, "title:libel"), "court order")
    archive.ingest([tmp_path / "second"])
    assert found(archive) == []
    assert len(archive.status().withdrawals[0].hides) == 2


def test_another_batchs_copy_does_not_get_round_an_embargo(make_archive, tmp_path):
    write_issue(tmp_path / "first", [story("Harbour")], date="1960-01-02")
    write_issue(tmp_path / "second", [story("Harbour")])
    archive = make_archive(tmp_path / "first")
    archive.embargo("issn12345679", "1955", "copyright")
    assert ("same-scans" in codes(archive.ingest([tmp_path / "second"])), found(archive)) == (
        True,
        [],
    )


def test_a_round_keeps_both_of_a_days_two_issues(make_archive, tmp_path):
    for folder in ("3079-0001R1", "3079-0001R2"):
        for number, name in enumerate(("Morning", "Evening"), 1):
            write_issue(
                tmp_path / folder / name, [story(name, misread=int(folder[-1]))], number=str(number)
            )
    archive = make_archive(tmp_path / "3079-0001R1")
    ids = [entry.id for entry in archive.issues()]
    assert archive.ingest([tmp_path / "3079-0001R2"]).replaced == 2
    assert ([entry.id for entry in archive.issues()], found(archive)) == (
        ids,
        ["Evening", "Morning"],
    )
