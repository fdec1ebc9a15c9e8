"""The ANDP profile in its three generations."""

import itertools
import shutil

import pytest

from indexer.errors import DeliveryError
from indexer.model import LISTS, Crop, IssueStatus, Part, Role
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.reading import edit, notices, read, read_all, texts

STORY = [Story("some news")]


def pages(reading):
    return [(page.number, page.label, page.status) for page in reading.content.issue.pages]


def test_description(tmp_path):
    story = Story("text", "FLOOD", subtitles=("A", "B"), authors=("By X",), abstract="Lead")
    write_issue(tmp_path, [story], volume="XII", number="4,021")
    reading = read(tmp_path)
    issue, (article,) = reading.content.issue, reading.content.articles
    assert (issue.id, issue.publication.issn) == ("issn12345679_1901-03-02", "1234-5679")
    assert (issue.volume, issue.number, issue.languages) == ("XII", "4,021", ("en",))
    assert (article.id, article.heading) == (f"{issue.id}_divarticle1", "FLOOD")
    assert (article.subtitles, article.authors, article.abstract) == (("A", "B"), ("By X",), "Lead")
    assert reading.identity_is_certain
    named = "nla.news-issn12345679_19010302"
    assert {named, f"issue-{named}"} <= set(issue.own_identifiers)


@pytest.mark.parametrize(
    ("written", "category"),
    [
        ("Article", "News"),
        ("Detailed Lists, Results and Guides", LISTS),
        ("family notices", "Family Notices"),
    ],
)
def test_categories_as_each_generation_spells_them(tmp_path, written, category):
    write_issue(tmp_path, [Story("a", category=written)])
    reading = read(tmp_path)
    assert (reading.content.articles[0].category, reading.notices) == (category, ())


def test_an_unknown_category_is_kept_and_reported_until_the_library_maps_it(tmp_path):
    write_issue(tmp_path, [Story("a", category="Turf Notes")])
    reading = read(tmp_path)
    assert reading.content.articles[0].category == "Turf Notes"
    assert "'Turf Notes'" in notices(reading)["unknown-category"]
    mapped = read(tmp_path, categories={"turf notes": LISTS})
    assert (mapped.content.articles[0].category, mapped.notices) == (LISTS, ())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("IMAGEpage", "TIFFpage"),
        ('FILEID="', 'FILEID=" '),
        ('href="pages', 'href="/pages'),
        ('"logical"', '"Logical"'),
        ('TYPE="article', 'TYPE="Article'),
        ("mets:", "METS:"),
        (r'<mets:fptr><mets:area [^>]*BEGIN="ZONE\d+"/>\s*</mets:fptr>', ""),
    ],
)
def test_variations_that_change_nothing(tmp_path, old, new):
    written = write_issue(tmp_path, [Story("one\vtwo\fthree", "Head")])
    expected = read(tmp_path).content
    edit(written.mets, old, new)
    if new == "METS:":
        edit(written.mets, "xmlns:mets", "xmlns:METS")
    assert read(tmp_path).content == expected


def test_a_mets_name_without_issue(tmp_path):
    mets = write_issue(tmp_path, STORY).mets
    mets.rename(mets.with_name(mets.name.removeprefix("issue-")))
    assert read(tmp_path).content.issue.id == "issn12345679_1901-03-02"


def test_parts_follow_order_and_not_the_listing(tmp_path):
    mets = write_issue(tmp_path, [Story("second\ffirst")]).mets
    edit(mets, 'ID="divarticle1-1" ORDER="1"', 'ID="divarticle1-1" ORDER="10"')
    assert texts(read(tmp_path)) == ["first second"]


def test_zones_follow_order_where_they_have_one(tmp_path):
    mets = write_issue(tmp_path, [Story("second\vfirst")]).mets
    edit(mets, r'ID="artzone1-(\d)"', lambda zone: f'ORDER="{3 - int(zone[1])}"')
    assert texts(read(tmp_path)) == ["first second"]


def test_text_in_a_part_but_in_none_of_its_zones_is_still_the_articles(tmp_path):
    mets = write_issue(tmp_path, [Story("one\vtwo")]).mets
    edit(mets, r'<mets:div TYPE="article-zone" ID="artzone1-2">.*?</mets:div>', "")
    assert texts(read(tmp_path)) == ["one two"]


def test_2008_coordinates_in_inch1200_without_block_references(tmp_path):
    mets = write_issue(tmp_path, [Story("one two"), Story("three")], unit="inch1200").mets
    edit(mets, r'<mets:fptr><mets:area [^>]*BEGIN="\w+"/>\s*</mets:fptr>', "")
    edit(mets, r'(?<=COORDS=")[\d,]+', lambda m: ",".join(str(3 * int(v)) for v in m[0].split(",")))
    reading = read(tmp_path)
    assert texts(reading) == ["one two", "three"]
    assert reading.content.articles[1].zones[0].box == (60, 110, 60, 20)


def test_an_illustration_and_its_caption(tmp_path):
    write_issue(tmp_path, [Story("text", illustration="Cartoon", caption="The Premier")])
    (article,) = read(tmp_path).content.articles
    assert [picture[1:] for picture in article.illustrations] == [
        ((60, 110, 300, 200), "cartoon", "The Premier")
    ]
    assert [zone.role for zone in article.zones] == [Role.BODY, Role.ILLUSTRATION, Role.CAPTION]


@pytest.mark.parametrize("present", list(itertools.product([False, True], repeat=3)))
def test_all_eight_nestings(tmp_path, present):
    every = {
        "edition": (2, "Late"),
        "supplement": (1, "Farm", "1901-03-01"),
        "section": (3, "Sport"),
    }
    parts = dict(itertools.compress(every.items(), present))
    write_issue(tmp_path, [Story("a"), Story("b", page=2)], parts={2: parts})
    content = read(tmp_path).content
    first, second = content.issue.pages
    assert (second.edition, second.supplement, second.section) == tuple(
        Part(*parts[kind]) if kind in parts else None for kind in every
    )
    assert second.number == (1 if parts else 2)
    assert first.id != second.id
    article = content.articles[1]
    assert article.pages == (second.id,)
    assert article.date == ("1901-03-01" if present[1] else "1901-03-02")
    assert article.section == ("Sport" if present[2] else "")


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("missing page target", [(2, "", "missing")]),
        ("Missing Page", [(2, "", "missing")]),
        ("technical target", []),
        ("DUPLICATE PAGE", []),
        ("other", []),
        ("blank page", [(2, "", "blank")]),
        ("front cover", [(2, "front cover", "present")]),
        ("S1", [(2, "S1", "present")]),
    ],
)
def test_labels(tmp_path, label, expected):
    written = write_issue(tmp_path, STORY, labels={2: label}, pages=3)
    reading = read(tmp_path)
    assert pages(reading) == [(1, "", "present"), *expected, (3, "", "present")]
    found = reading.content.issue.pages
    assert [page.scan.path for page in found if page.scan] == written.images
    assert {(page.width, page.height) for page in found} == {(1200, 1600)}


@pytest.mark.parametrize(
    "label", ["missing issue", "missing issue target", "Missing\nissue target"]
)
def test_a_missing_issue_has_one_missing_page_and_no_scan(tmp_path, label):
    write_issue(tmp_path, issue_label=label)
    reading = read(tmp_path)
    assert (reading.content.issue.status, pages(reading)) == (
        IssueStatus.MISSING,
        [(1, "", "missing")],
    )
    assert reading.content.issue.pages[0].scan is None


@pytest.mark.parametrize("how", ["same file", "link"])
def test_a_suppressed_scan_is_not_shown_for_another_page_that_names_it(tmp_path, how):
    written = write_issue(tmp_path, STORY, labels={2: "technical target"})
    shown, hidden = written.images[0], written.suppressed[0]
    if how == "link":
        shown.unlink()
        shown.symlink_to(hidden)
    else:
        edit(written.mets, f"pages/{shown.name}", f"pages/{hidden.name}")
    reading = read(tmp_path)
    assert pages(reading) == [(1, "", "unavailable")]
    assert reading.content.issue.pages[0].scan is None


@pytest.mark.parametrize(
    "marked", [{"issue_label": "missing issue target"}, {"labels": {1: "other"}, "pages": 2}]
)
@pytest.mark.parametrize("is_shared", [True, False])
def test_a_scan_that_another_issue_suppresses_is_not_shown(tmp_path, marked, is_shared):
    hidden = write_issue(tmp_path / "a", date="1901-03-01", **marked).suppressed[0]
    written = write_issue(tmp_path / "b", STORY, labels={2: "blank page"})
    blank = written.images[1]
    shutil.copy(blank, blank.with_name(hidden.name).with_suffix(".tiff"))
    href = f"../a/pages/{hidden.name}" if is_shared else f"pages/{hidden.stem}.tiff"
    edit(written.mets, f"pages/{blank.name}", href)
    status = "unavailable" if is_shared else "blank"
    assert pages(read_all(tmp_path)[1]) == [(1, "", "present"), (2, "", status)]


def test_a_suppressed_pages_text_is_counted_but_not_kept(tmp_path):
    mets = write_issue(tmp_path, [Story("kept"), Story("seen twice", page=2)]).mets
    edit(mets, 'ID="divpage2"', 'ID="divpage2" LABEL="duplicate page"')
    reading = read(tmp_path)
    assert (texts(reading), reading.words) == (["kept"], (1, 2, 0))
    assert reading.content.furniture == {}


def test_a_supplements_first_page_keeps_its_printed_label(tmp_path):
    write_issue(tmp_path, STORY, labels={2: "S1"}, parts={2: {"supplement": (1, "Farm")}})
    assert pages(read(tmp_path))[1] == (1, "S1", "present")


def test_images_whose_href_is_a_hash_are_found_by_name(tmp_path):
    written = write_issue(tmp_path / "issue", STORY)
    edit(written.mets, r'href="[^"]*\.tif"', 'href="#"')
    store = tmp_path / "store" / "batch 71"
    store.mkdir(parents=True)
    moved = shutil.move(written.images[0], store / written.images[0].name)
    with pytest.raises(DeliveryError, match=r"-b\.tif: page 1's image is absent.*--images"):
        read(tmp_path / "issue")
    reading = read(tmp_path / "issue", image_roots=(tmp_path / "store",))
    assert reading.content.issue.pages[0].scan.path == moved


@pytest.mark.parametrize(
    ("outcome", "angle"), [(" -50", -0.5), ("100", 1.0), (" - 55", -0.55), ("35945", -0.55)]
)
def test_the_deskew_angle(tmp_path, outcome, angle):
    edit(write_issue(tmp_path, STORY, pages=2, skew={2: 7}).mets, "skew, 7", f"skew,{outcome}")
    assert [page.scan.angle for page in read(tmp_path).content.issue.pages] == [0, angle]


@pytest.mark.parametrize(
    ("crop", "expected"), [(Crop.TOP_LEFT, (1, "top-left")), (None, (0, "centre"))]
)
def test_the_crop_option(tmp_path, crop, expected):
    write_issue(tmp_path, STORY, skew={1: 100})
    scan = read(tmp_path, crop=crop).content.issue.pages[0].scan
    assert (scan.angle, scan.crop) == expected


def test_an_unreadable_angle_is_reported(tmp_path):
    edit(write_issue(tmp_path, STORY).mets, "skew, 0", "skew,steep")
    assert "'steep'" in notices(read(tmp_path))["bad-skew"]
