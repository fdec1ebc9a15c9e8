"""What MODS and the logical map say beyond a name and a date, and the ids that stay as they are."""

import pytest

from indexer.formats.dates import read_date
from indexer.formats.editions import edition_sequence, split_edition
from indexer.model import numbering_order
from tests.support.deliveries.mets import area, div, dmd, mods, tag
from tests.support.deliveries.reading import ISSUE, alto, block, edit, notices, read, write_mets

PAGE = alto(block("B", "word"))
DATE = mods("originInfo/dateIssued", "1901-03-02")
ENP = mods("identifier", "LIB_00007", type="ENP")


@pytest.fixture
def issue(tmp_path):
    def issue(record, **more):
        write_mets(tmp_path, PAGE, issue=record, **more)
        return read(tmp_path).content.issue

    return issue


@pytest.fixture
def item(tmp_path):
    def item(*record, parts=(), page=PAGE):
        story = div("newspaper_content_item", *(parts or [area("A1", BEGIN="B")]), DMDID="item")
        write_mets(tmp_path, page, items=[story], issue=ISSUE + ENP, records=[dmd("item", *record)])
        return read(tmp_path).content.articles[0]

    return item


@pytest.mark.parametrize(
    "text",
    [
        "2-9 March 1901",
        "2nd – 9th March, 1901",
        "2./3. März 1901",
        "2. bis 9. März 1901",
        "du 2 au 9 mars 1901",
        "2 e 3 marzo 1901",
        "2 y 3 de marzo de 1901",
        "2 t/m 9 maart 1901",
        "March 2 through 9, 1901",
        "Saturday 2 March to Friday 5 April 1901",
        "March 2-9, 1901",
        "March 2 - April 5, 1901",
        "02.-09.03.1901",
        "2.3.-5.4.1901",
        "02.03.1901 - 09.03.1901",
        "1901-03-02/1901-03-09",
        "1901-03-02/09",
        "2 March 1901 - 5 January 1902",
        "2./3./4. März 1901",
        "2., 3., 4. März 1901",
        "2./3./4.03.1901",
        "March 2, 3, 1901",
        "2‑9 March 1901",
        "2 mars - 2 juillet 1901",
        "From Saturday March 2, to Tuesday March 5, 1901",
        "From Saturday the 2d, to Tuesday the 5th of March, 1901",
        "Gazette 1, 2-9 March 1901",
        "Gazette 1, 2 March 1901",
        "1. Jahrgang - 2. März 1901",
        "Gazette 1 - March 2, 1901",
        "Gazette no. 1 - 2 March 1901",
        "Gazette 827 - 2 March 1901",
    ],
)
def test_a_range_of_days_is_dated_by_its_first(text):
    assert read_date(text) == ("1901-03-02",)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("30 December - 5 January 1902", "1901-12-30"),
        ("30.12.-5.1.1902", "1901-12-30"),
        ("December-January 1915", "1914-12"),
        ("1914-12/1915-01", "1914-12"),
        ("1915-07/08", "1915-07"),
        ("1915-07 to 1915-08", "1915-07"),
        ("Jan.-Feb. 1915", "1915-01"),
        ("Nov.-Dec.-Jan. 1915", "1914-11"),
        ("Juli bis September 1915", "1915-07"),
        ("July, August 1915", "1915-07"),
        ("VII-VIII 1915", "1915-07"),
        ("Juli-Heft 1915", "1915-07"),
        ("Vol. III - July 1915", "1915-07"),
        ("Price List, July 1915", "1915-07"),
        ("Winter 1914-15", "1914"),
        ("03/25-03/31/1901", "1901-03-25"),
        ("18-25/03/1901", "1901-03-18"),
    ],
)
def test_a_range_may_be_of_months_or_cross_the_new_year(text, first):
    assert read_date(text) == (first,)


@pytest.mark.parametrize(
    ("title", "name", "publication_id"),
    [
        ("Le 14 Juillet 1789", "Le 14 Juillet 1789", "le"),
        ("Echo of 4 July 1776 and After, 2 March 1901", "Echo of 4 July 1776 and After", "echo-of"),
        ("18. März 1848", "18. März 1848", "18-marz-1848"),
        ("Gazette, no. 5, 3 March 1901", "Gazette", "gazette"),
        ("Gazette (1 May 1890 - 5 May 1904)", "Gazette", "gazette"),
        ("Gazette, 2-9 March 1901", "Gazette", "gazette"),
        ("Le 2 Mars 1901", "Le 2 Mars 1901", "le"),
        ("Centenary (4 July 1876) Herald", "Centenary (4 July 1876) Herald", "centenary"),
        ("Bote vom 02.03.1901", "Bote", "bote-vom"),
    ],
)
def test_only_the_issues_own_date_is_cut_from_a_name(issue, title, name, publication_id):
    paper = issue(mods("titleInfo/title", title) + DATE).publication
    assert (paper.name, paper.id) == (name, publication_id)


@pytest.mark.parametrize(("article", "name"), [("Der", "Der arme Bote"), ("L'", "L'arme Bote")])
def test_a_leading_article_is_taken_from_any_record(issue, article, name):
    own = tag("mods:titleInfo", mods("nonSort", article), mods("title", "arme Bote 1901-03-02"))
    host = tag("mods:relatedItem", mods("titleInfo/title", "arme Bote"), type="host")
    found = issue(own + DATE + host)
    assert (found.publication.name, found.id) == (name, "arme-bote_1901-03-02")


@pytest.mark.parametrize(
    ("title", "name", "edition", "sequence"),
    [
        ("Bote. Abendausgabe", "Bote", "Abendausgabe", 2),
        ("Bote, Morgen-Ausgabe", "Bote", "Morgen-Ausgabe", 1),
        ("St. Galler Bote. 3. Ausgabe", "St. Galler Bote", "3. Ausgabe", 3),
        ("L'Ouest (édition de Caen)", "L'Ouest", "édition de Caen", 2),
        ("The Star - First Edition.", "The Star", "First Edition", 1),
        ("Talzeitung Abendausgabe", "Talzeitung", "Abendausgabe", 2),
        ("Talzeitung. Abendausg.", "Talzeitung", "Abendausg.", 2),
        ("The Star Late Final Edition", "The Star", "Late Final Edition", 2),
        ("The Star (morning ed.)", "The Star", "morning ed.", 1),
        ("The Star, ed. by Ann Roe", "The Star, ed. by Ann Roe", "", 1),
        ("The Evening Edition", "The Evening Edition", "", 1),
        ("Berliner Nachtausgabe", "Berliner Nachtausgabe", "", 1),
        ("Hamburger Abendblatt", "Hamburger Abendblatt", "", 1),
        ("St. Pauli Abendblatt", "St. Pauli Abendblatt", "", 1),
        ("The Star. A Journal of Mining", "The Star. A Journal of Mining", "", 1),
    ],
)
def test_an_edition_is_told_from_the_papers_name(title, name, edition, sequence):
    assert split_edition(title) == (name, edition)
    assert edition_sequence(edition) == sequence


def test_a_title_that_is_all_that_names_a_paper_stays_whole(issue):
    title = mods("titleInfo/title", "Bote. Abendausgabe")
    assert issue(title + DATE).id == "bote-abendausgabe_1901-03-02"
    known = issue(title + DATE + ENP)
    assert (known.publication.name, known.edition) == ("Bote", "Abendausgabe")
    assert known.id == "LIB-00007_1901-03-02"


@pytest.mark.parametrize(
    ("stated", "edition"),
    [
        (mods("titleInfo/partName", "Handelsteil"), "Handelsteil"),
        (mods("titleInfo/subTitle", "Abendausgabe"), "Abendausgabe"),
        (mods("titleInfo/subTitle", "Wochenblatt mit einer illustrierten Beilage"), ""),
        (mods("originInfo/edition", "Late edition"), "Late edition"),
        (mods("originInfo/edition", "[Electronic edition]"), ""),
    ],
)
def test_an_edition_named_apart_from_the_title(issue, stated, edition):
    assert issue(ISSUE + stated).edition == edition


@pytest.mark.parametrize(
    ("title", "edition"),
    [
        ("Bote, 2 March 1901, Late Edition", "Late Edition"),
        ("Bote. Abendausgabe, 2. März 1901", "Abendausgabe"),
        ("Abendausgabe", "Abendausgabe"),
        ("Bote, Ausgabe vom 02.03.1901", ""),
        ("Bote, Ausgabe 12", ""),
        ("Neues Abendblatt", ""),
    ],
)
def test_an_edition_in_the_issues_own_title(issue, title, edition):
    host = tag("mods:relatedItem", mods("titleInfo/title", "Bote"), type="host")
    found = issue(mods("titleInfo/title", title) + DATE + host)
    assert (found.id, found.edition) == ("bote_1901-03-02", edition)


def test_issues_are_ordered_by_volume_and_then_number():
    listed = [("1", "2"), ("1", "No. 9"), ("I", "10-11"), ("II", "1"), ("2", "1,204")]
    listed += [("2", "1.205"), ("2", "1 206")]
    orders = [numbering_order(*each) for each in listed]
    assert orders == sorted(set(orders))


def test_a_supplement_in_the_logical_map_alone_names_its_pages_and_keeps_their_ids(tmp_path):
    def story(name, page):
        return div("article", area(page, BEGIN=name), ID=name)

    first = alto(block("a", "one"), block("b", "two", 50), block("c", "three", 90))
    extra = div("SUPPLEMENT", div("CONTENT", story("c", "A1"), story("d", "A2")), DMDID="extra")
    write_mets(
        tmp_path,
        first,
        alto(block("d", "four")),
        items=[story("a", "A1"), story("b", "A1"), extra],
        records=[dmd("extra", mods("titleInfo/title", "Farm Leaves"))],
    )
    content = read(tmp_path).content
    issue = content.issue
    assert [(page.id[-3:], page.supplement) for page in issue.pages] == [
        ("_p1", None),
        ("_p2", (1, "Farm Leaves", "")),
    ]
    assert [issue.part_names(each)[1] for each in content.articles] == [""] * 2 + [
        "Farm Leaves"
    ] * 2


@pytest.mark.parametrize(
    ("classes", "main_class"),
    [
        ((), "Information"),
        (("Editorials",), "Opinion"),
        (("news", "Book review"), "Opinion"),
        (("Opinion/Polemic",), "Opinion"),
        (("Film review",), "Opinion"),
        (("Weather reports",), "Information"),
        (("Cross word puzzles",), "Entertainment"),
        (("4.2.2. Death notices",), "Advertisement"),
        (("Job offers",), "Advertisement"),
        (("Billboards",), "Metadata"),
    ],
)
def test_an_enmap_item_has_one_of_the_five_main_classes(item, classes, main_class):
    assert item(*(mods("genre", each) for each in classes)).main_class == main_class


@pytest.mark.parametrize(
    ("element", "written", "inverted"),
    [
        ("namePart", "van Dam, Ada", ("van Dam, Ada",)),
        ("namePart", "Roe, Ann, 1850-1920", ("Roe, Ann",)),
        ("displayForm", "Roe, Ann", ("Roe, Ann",)),
        ("namePart", "Ann Roe, Special Correspondent", ()),
    ],
)
def test_a_name_that_is_already_family_name_first(item, element, written, inverted):
    person = tag("mods:name", mods(element, written), type="personal")
    assert item(person).inverted_authors == inverted


def test_a_place_and_date_are_as_keyed_or_else_as_printed(item):
    page = alto(block("P", "Wien,"), block("D", "1. März. —", 50), block("B", "word", 90))
    kinds = {"P": "coverage_note_spatial", "D": "coverage_note_temporal", "B": "paragraph"}
    parts = [div(kind, area("A1", BEGIN=name)) for name, kind in kinds.items()]
    printed = item(parts=parts, page=page)
    assert (printed.dateline_place, printed.dateline_date) == ("Wien", "1. März")
    assert printed.words.text[0] == "Wien,"
    assert (
        item(mods("subject/geographic", "Vienna"), parts=parts, page=page).dateline_place
        == "Vienna"
    )


@pytest.mark.parametrize(
    ("condition", "warns"),
    [
        ("2 - Snippet view", True),
        ("Restricted to the reading room", True),
        ("Preview only", True),
        ("Rights reserved - paid access", True),
        ("Not for public display", True),
        ("No restrictions on use. Snippet view until 2030", True),
        ("See the enclosed licence", False),
        ("No known restrictions", False),
        ("Unrestricted", False),
        ("Public domain", False),
    ],
)
def test_a_restriction_on_access_is_reported(tmp_path, condition, warns):
    write_mets(tmp_path, PAGE, issue=ISSUE + mods("accessCondition", condition))
    assert (
        "embargo the-test-gazette" in notices(read(tmp_path)).get("access-condition", "")
    ) == warns


def test_the_papers_run_is_not_the_date_as_printed(tmp_path):
    run = dmd("paper", mods("originInfo/dateIssued", "March 1890 to May 1904"))
    mets = write_mets(tmp_path, PAGE, records=[run])
    edit(mets, r'<mets:div TYPE="issue"[^>]*/>', div("newspaper", r"\g<0>", DMDID="paper"))
    assert read(tmp_path).content.issue.printed_date == ""
