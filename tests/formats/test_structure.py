"""Logical and physical maps, as producers that we have never met might write them."""

import pytest
from PIL import Image

from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS, UNSEGMENTED, Role
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.mets import area, div, dmd, file, mods, tag
from tests.support.deliveries.reading import (
    ISSUE,
    alto,
    block,
    edit,
    line,
    notices,
    read,
    string,
    texts,
    write_mets,
)

LINES = ["alpha one", "beta two", "gamma three", "delta four", "epsilon five", "zeta six"]
PAGE = alto(*(block(f"B{n}", text, 100 * n) for n, text in enumerate(LINES, 1)))


def at(kind, *numbers, **attributes):
    return div(kind, *(area("A1", BEGIN=f"B{n}") for n in numbers), **attributes)


def drawn(kind, first, last=None):
    return div(kind, area("A1", COORDS=f"0 {100 * first - 5} 200 {100 * (last or first) + 25}"))


def link(origin, target):
    return tag("mets:smLink", xlink__from=origin, xlink__to=target)


@pytest.fixture
def reading(tmp_path):
    def reading(*items, pages=(PAGE,), **more):
        write_mets(tmp_path, *pages, items=items, **more)
        return read(tmp_path)

    return reading


def test_enmap_structural_elements_fill_their_fields(reading):
    kinds = ["top_heading", "heading", "copyright_note", "lead", "paragraph", "inside-heading"]
    item = div("newspaper_content_item", *(drawn(kind, n) for n, kind in enumerate(kinds, 1)))
    (article,) = reading(item, PROFILE="ENMAP").content.articles
    assert (article.heading, article.subtitles) == ("beta two", ("alpha one",))
    assert (article.authors, article.abstract) == (("gamma three",), "delta four")
    roles = [Role.SUBHEADING, Role.HEADING, Role.BYLINE, Role.LEAD, Role.BODY, Role.BODY]
    assert [zone.role for zone in article.zones] == roles


@pytest.mark.parametrize("kind", ["title-section", "running_title", "Imprint", "continuation_note"])
def test_furniture_within_an_item_is_kept_out_of_it(reading, kind):
    found = reading(div("newspaper_content_item", drawn("paragraph", 1, 6), drawn(kind, 2, 5)))
    assert (texts(found), found.words) == (["alpha one zeta six"], (4, 8, 0))


@pytest.mark.parametrize(
    ("genres", "category", "genre"),
    [
        (["Information"], NEWS, "Information"),
        (["news"], NEWS, "news"),
        (["Opinion", "Letters to the editor"], NEWS, "Letters to the editor"),
        (["book review"], NEWS, "book review"),
        (["Serial novels"], NEWS, "Serial novels"),
        (["Information", "Stock exchange rates"], LISTS, "Stock exchange rates"),
        (["Cross word puzzles"], LISTS, "Cross word puzzles"),
        (["Obituaries"], NEWS, "Obituaries"),
        (["Advertisement"], ADVERTISING, "Advertisement"),
        (["job_offer"], ADVERTISING, "job_offer"),
        (
            ["Advertisement/Classified advertisements/4.2.2. Death notices"],
            FAMILY_NOTICES,
            "Death notices",
        ),
        (["Death notices", "Advertisement"], FAMILY_NOTICES, "Death notices"),
        (["Family notices"], FAMILY_NOTICES, "Family notices"),
        (["Metadata", "Billboards"], NEWS, "Billboards"),
        (["Entertainment", "Horoscope"], NEWS, "Horoscope"),
        (["Horoscope"], "Horoscope", ""),
    ],
)
def test_enmap_classes(reading, genres, category, genre):
    record = dmd("D", *(mods("genre", value) for value in genres))
    found = reading(at("newspaper_content_item", 1, DMDID="D"), records=[record], PROFILE="ENMAP")
    article = found.content.articles[0]
    assert (article.category, article.genre) == (category, genre)
    assert ("unknown-category" in notices(found)) == (category == "Horoscope")


def test_an_item_classed_as_an_imprint_is_furniture(reading):
    found = reading(at("item", 1, DMDID="D"), records=[dmd("D", mods("genre", "Imprints"))])
    assert found.words == (0, 2, 10)


def test_enmap_issue_description(reading):
    language = tag(
        "mods:language", mods("languageTerm", "German,Italian"), mods("scriptTerm", "Gothic")
    )
    issue = ISSUE + language + mods("accessCondition", "2 - Snippet view")
    issue += mods("recordInfo/recordContentSource", "LFT")
    found = reading(issue=issue, PROFILE="ENMAP").content.issue
    assert (found.languages, found.script) == (("de", "it"), "Gothic")
    assert (found.contributor, found.access_condition) == ("LFT", "2 - Snippet view")


@pytest.mark.parametrize("named_by", ["record", "label", "heading"])
def test_a_section_names_its_items(reading, named_by):
    attributes = {"record": {"DMDID": "S"}, "label": {"LABEL": "alpha one"}, "heading": {}}[
        named_by
    ]
    section = div("section", at("section_heading", 1), div("BODY", at("ARTICLE", 2)), **attributes)
    found = reading(
        section, at("ARTICLE", 3), records=[dmd("S", mods("titleInfo/title", "alpha one"))]
    )
    assert [(a.category, a.section) for a in found.content.articles] == [
        (NEWS, "alpha one"),
        (NEWS, ""),
        (UNSEGMENTED, ""),
    ]


def test_a_section_with_text_of_its_own_is_an_item_too(reading):
    found = reading(div("SECTION", at("TITLE", 1), at("PARAGRAPH", 2), at("ARTICLE", 3, 4, 5, 6)))
    assert texts(found)[0] == "alpha one beta two"
    assert found.words == (12, 0, 0)


def test_advertising_within_a_masthead_or_an_article_is_its_own_item(reading):
    masthead = div(
        "TITLE_SECTION", at("HEADLINE", 1), at("ADVERTISEMENT", 2), at("ILLUSTRATION", 3)
    )
    found = reading(masthead, div("ARTICLE", at("TEXT", 4), at("ADVERTISEMENT", 5), at("TABLE", 6)))
    assert texts(found) == ["beta two", "delta four zeta six", "epsilon five"]
    assert [a.category for a in found.content.articles] == [ADVERTISING, NEWS, ADVERTISING]


def test_an_unknown_type_is_an_item_and_is_reported(reading):
    found = reading(
        div("Sisältö", div("Uutinen", at("Kappale", 1), DMDID="X"), at("Uutinen", 2, DMDID="Y"))
    )
    assert texts(found)[:2] == ["alpha one", "beta two"]
    assert "'Uutinen'" in notices(found)["unknown-category"]


def test_a_word_claimed_twice_is_in_both_articles_and_counted_once(reading):
    found = reading(at("article", 1, 2, 1), at("article", 2, 3, 4, 5, 6))
    assert texts(found)[0] == "alpha one beta two"
    assert texts(found)[1].startswith("beta two gamma")
    assert found.words == (12, 0, 0)


def test_ranges_of_blocks_lines_and_words(reading):
    lines = [
        line(string(f"a{n}", ID=f"S{n}a"), string(f"b{n}", ID=f"S{n}b"), ID=f"L{n}")
        for n in range(4)
    ]
    ranges = [("A1", "B2", "B3"), ("A2", "L0", "L1"), ("A2", "S2b", "S3a")]
    items = [div("article", area(file, BEGIN=begin, END=end)) for file, begin, end in ranges]
    found = reading(*items, pages=(PAGE, alto(tag("TextBlock", *lines))))
    assert texts(found)[:3] == ["beta two gamma three", "a0 b0 a1 b1", "b2 a3"]


@pytest.mark.parametrize(
    ("coords", "shape", "expected"),
    [
        ("0,95,65,225", "RECT", "alpha beta"),
        (" 0 95 65.5 225 ", "", "alpha beta"),
        ("65,95,60,30", "RECT", "one"),
        ("0,90,200,90,0,290", "POLY", "alpha one beta"),
        ("35,110,20", "CIRCLE", "alpha"),
    ],
)
def test_a_zone_given_only_by_coords_takes_the_words_inside_it(reading, coords, shape, expected):
    assert texts(reading(div("article", area("A1", COORDS=coords, SHAPE=shape))))[0] == expected


def test_a_zone_grows_to_hold_words_that_stick_out_of_it(reading):
    placeless = block("B2", "nowhere", HPOS="").replace('HPOS="10"', "")
    found = reading(at("article", 1, 2), pages=[alto(block("B1", "a b", WIDTH=80), placeless)])
    assert [zone.box for zone in found.content.articles[0].zones] == [
        (10, 10, 110, 20),
        (0, 0, 0, 0),
    ]


def test_a_dangling_id_falls_back_on_coords_and_is_reported(reading):
    item = div("article", area("A1", BEGIN="gone"), area("A1", COORDS="0,95,200,125"), DMDID="gone")
    found = reading(item, div("article", area("nowhere", BEGIN="B2"), LABEL="Kept"))
    assert texts(found)[:2] == ["alpha one", ""]
    assert found.content.articles[1].heading == "Kept"
    assert [notice.code for notice in found.notices].count("dangling") == 2


def test_a_caption_between_the_halves_of_a_word_does_not_part_them(reading):
    page = alto(block("B1", "an exam-"), block("B2", "View", 100), block("B3", "ple", 200))
    found = reading(div("article", at("text", 1), at("caption", 2), at("text", 3)), pages=[page])
    assert texts(found) == ["an example View"]


def test_an_illustration_takes_the_caption_beside_it(reading):
    item = div("article", drawn("paragraph", 1), drawn("photograph", 9), drawn("caption", 2))
    (picture,) = reading(item).content.articles[0].illustrations
    assert picture[1:] == ((0, 895, 200, 30), "photo", "beta two")


def test_a_tables_image_is_no_illustration(reading):
    article = reading(div("ARTICLE", div("TABLE", at("IMAGE", 1)))).content.articles[0]
    assert (article.illustrations, article.words.text) == ((), ["alpha", "one"])


def test_articles_linked_to_whole_pages_take_only_pages_that_they_do_not_share(reading):
    items = [div("article", ID=name, LABEL=name) for name in "xyz"]
    links = link("log0", "phys0") + link("x", "phys1") + link("x", "phys2")
    links += link("y", "phys2") + link("phys2", "z")
    found = reading(*items, pages=[alto(block("B", t)) for t in ("own", "shared")], links=links)
    assert texts(found) == ["own", "", "", "shared"]
    assert [[page[-1] for page in a.pages] for a in found.content.articles] == [
        ["1", "2"],
        ["2"],
        ["2"],
        ["2"],
    ]


@pytest.mark.parametrize("label", ["Untitled", "No title", "[Untitled] by X", "Adv. 1 Page 4"])
def test_a_placeholder_is_no_heading(reading, label):
    assert reading(at("article", 1, LABEL=label)).content.articles[0].heading == ""


def test_ids_are_safe_and_distinct_whatever_the_divs_are_called(reading):
    names = ["p1", "p1-text", "a.json", "a-json", "статья", "", "", "x" * 300]
    content = reading(*(at("article", 1, ID=name) for name in names)).content
    ids = [thing.id for thing in (*content.articles, *content.issue.pages)]
    assert len(set(ids)) == len(names) + 2
    assert all(
        len(i) <= 200 and i.replace("-", "").replace("_", "").isalnum() and i.isascii() for i in ids
    )


def test_files_are_paired_by_groupid_where_the_map_names_only_one(tmp_path):
    written = write_issue(tmp_path, [Story("a\fb")], profile="docworks")
    written.images[0].rename(written.images[0].with_name("front.tif"))
    edit(written.mets, "images/00001", "images/front")
    edit(written.mets, r'<mets:fptr FILEID="IMG\d"/>', "")
    scans = [page.scan.path.name for page in read(tmp_path).content.issue.pages]
    assert scans == ["front.tif", "00002.tif"]


@pytest.mark.parametrize(
    "empty", ['<mets:structMap TYPE="PHYSICAL"><mets:div/></mets:structMap>', ""]
)
def test_pages_come_from_the_files_where_the_physical_map_has_none(tmp_path, empty):
    written = write_issue(tmp_path, [Story("a\fb")], profile="blue-mountain")
    edit(written.mets, '<mets:structMap TYPE="PHYSICAL">.*?</mets:structMap>', empty)
    reading = read(tmp_path)
    assert [page.scan.path for page in reading.content.issue.pages] == written.images
    assert texts(reading) == ["a b"]


def test_one_map_with_articles_inside_its_pages(tmp_path):
    mets = write_mets(tmp_path, PAGE)
    page = div("Page", tag("mets:fptr", FILEID="A1"), at("Article", 1, 2, 3, 4, 5, 6))
    edit(mets, "<mets:structMap.*</mets:structMap>", tag("mets:structMap", div("Issue", page)))
    assert read(tmp_path).words == (12, 0, 0)


def test_pages_follow_order_and_show_their_printed_labels(tmp_path):
    mets = write_mets(tmp_path, alto(block("B", "late")), alto(block("B", "early")), PAGE)
    edit(mets, 'ID="phys1"', 'ORDER="2" ORDERLABEL="iv"')
    edit(mets, 'ID="phys2"', 'ORDER="1" ORDERLABEL=" - " LABEL="Seite 1"')
    reading = read(tmp_path)
    assert [(p.number, p.label) for p in reading.content.issue.pages] == [
        (1, ""),
        (2, "iv"),
        (3, ""),
    ]
    assert texts(reading)[:2] == ["early", "late"]


def test_an_ndnp_page_that_was_not_digitised_is_missing(tmp_path):
    mets = write_issue(tmp_path, [Story("a")], profile="ndnp").mets
    note = mods("note", "Not digitized, published", type="noteAboutReproduction")
    edit(mets, "<mets:fileSec>", dmd("lost", mods("part/extent/start", 2), note) + "<mets:fileSec>")
    edit(mets, r'(ID="phys1".*?</mets:div>)', r'\1<mets:div TYPE="np:page" DMDID="lost"/>')
    assert [(p.number, p.status) for p in read(tmp_path).content.issue.pages] == [
        (1, "present"),
        (2, "missing"),
    ]


def test_a_second_alto_file_on_one_page_loses_no_words(tmp_path):
    mets = write_mets(tmp_path, alto(block("B", "left")), alto(block("B", "right")))
    edit(mets, r'</mets:div>\s*<mets:div TYPE="page" ID="phys2">', "")
    reading = read(tmp_path)
    assert (texts(reading), "extra-page" in notices(reading)) == (["left", "right"], True)


def test_an_article_that_only_wraps_an_advertisement_is_that_advertisement(reading):
    body = div("BODY", at("ADVERTISEMENT", 2, 3, 4, 5, 6))
    wrapper = div("ARTICLE", at("TITLE", 1), body, ID="ad", DMDID="D")
    found = reading(wrapper, records=[dmd("D", mods("titleInfo/title", "Soap"))])
    (article,) = found.content.articles
    assert (article.id[-3:], article.heading, article.category) == ("_ad", "Soap", ADVERTISING)
    assert texts(found) == [" ".join(LINES)]


def test_coords_on_a_master_that_is_larger_than_the_copy_shown(tmp_path):
    item = div("article", area("M", COORDS="0 95 100 115"))
    mets = write_mets(tmp_path, PAGE.replace("pixel", "mm10"), items=[item])
    Image.new("L", (500, 700)).save(tmp_path / "master.tif")
    Image.new("L", (250, 350)).save(tmp_path / "copy.jpg")
    images = file("M", "master.tif", USE="master") + file("V", "copy.jpg", USE="viewing")
    edit(mets, "</mets:fileGrp>", rf"{images}\g<0>")
    edit(mets, '<mets:fptr FILEID="A1"/>', r'\g<0><mets:fptr FILEID="M"/><mets:fptr FILEID="V"/>')
    found = read(tmp_path)
    assert (found.content.issue.pages[0].width, texts(found)[0]) == (250, "beta two")


@pytest.mark.parametrize(
    ("genre", "category"),
    [("illustratie met onderschrift", NEWS), ("Werbung", ADVERTISING), ("Tabelle", LISTS)],
)
def test_classes_in_other_languages(reading, genre, category):
    found = reading(at("article", 1, DMDID="D"), records=[dmd("D", mods("genre", genre))])
    assert found.content.articles[0].category == category


@pytest.mark.parametrize(
    ("first", "expected"),
    [("", [(1, ""), (2, ""), (3, "")]), ("cover", [(1, "cover"), (1, ""), (2, "")])],
)
def test_pages_counted_from_zero(tmp_path, first, expected):
    mets = write_mets(tmp_path, PAGE, PAGE, PAGE)
    for order, label in enumerate((first, "", "")):
        edit(mets, f'ID="phys{order + 1}"', f'ORDER="{order}" LABEL="{label}"')
    assert [(p.number, p.label) for p in read(tmp_path).content.issue.pages] == expected
