"""Dates, names, languages and checksums, as each producer writes them."""

import pytest

from indexer.errors import DeliveryError
from indexer.formats.checksums import read_checksum
from indexer.formats.dates import read_date
from indexer.formats.languages import language_tags
from tests.support.deliveries.mets import div, dmd, mods, tag
from tests.support.deliveries.reading import ISSUE, alto, block, edit, notices, read, write_mets

PAGE = alto(block("B", "word"))
NAME = mods("titleInfo/title", "The Test Gazette")


def dated(text):
    return NAME + mods("originInfo/dateIssued", text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(
            (text, ("1901-03-02",))
            for text in (
                "19010302",
                "1901030201",
                "1901-03-02",
                "1901-03-02T00:00:00Z",
                "1901/3/2",
                "1901.03.02",
                "02.03.1901",
                "2. 3. 1901",
                "2. III. 1901",
                "Saturday, 2nd March 1901",
                "March 2, 1901",
                "2-Mar-1901",
                "2. März 1901",
                "2 de marzo de 1901",
                "Gazette no. 827 02.03.1901",
            )
        ),
        ("1er août 1901", ("1901-08-01",)),
        ("25/03/1901", ("1901-03-25",)),
        ("03/25/1901", ("1901-03-25",)),
        ("03/03/1901", ("1901-03-03",)),
        ("02/03/1901", ("1901-03-02", "1901-02-03")),
        ("1915-07", ("1915-07",)),
        ("1915-07-00", ("1915-07",)),
        ("July-August, 1915", ("1915-07",)),
        ("[1915]", ("1915",)),
        ("1901-02-30", ()),
        ("30 February 1901", ()),
        ("02/03/01", ()),
        ("soon", ()),
    ],
)
def test_dates(text, expected):
    assert read_date(text) == expected


def test_day_and_month_in_doubt_name_the_option_that_settles_it(tmp_path):
    write_mets(tmp_path, PAGE, issue=dated("02/03/1901"))
    with pytest.raises(DeliveryError, match=r"'02/03/1901'.*--date-order"):
        read(tmp_path)
    assert read(tmp_path, date_order="mdy").content.issue.date == "1901-02-03"


def test_a_path_that_agrees_settles_day_and_month(tmp_path):
    write_mets(tmp_path / "19010203", PAGE, issue=dated("02/03/1901"))
    assert read(tmp_path).content.issue.date == "1901-02-03"


@pytest.mark.parametrize(
    "path",
    [
        "Echo/19010302_01",
        "Echo/1901/03/02",
        "Echo/issues/1901/0302",
        "Echo_1901-03-02",
        "Echo/02.03.1901",
    ],
)
def test_name_and_date_from_the_path_are_reported(tmp_path, path):
    write_mets(tmp_path / path, PAGE, issue="")
    reading = read(tmp_path)
    assert reading.content.issue.id == "echo_1901-03-02"
    assert "1901-03-02" in notices(reading)["date-from-path"]
    assert "Echo" in notices(reading)["name-from-path"]


@pytest.mark.parametrize(
    ("issue", "option"),
    [
        (NAME, "--date"),
        (dated("whenever"), "--date"),
        (mods("originInfo/dateIssued", "1901"), "--publication"),
    ],
)
def test_no_date_or_no_name_names_the_option(tmp_path, issue, option):
    write_mets(tmp_path, PAGE, issue=issue, LABEL="DOCUMENT_TITLE_PLACEHOLDER")
    with pytest.raises(DeliveryError, match=option):
        read(tmp_path)
    assert read(tmp_path, publication="Echo", date="1901-03-02").content.issue.date == "1901-03-02"


@pytest.mark.parametrize("label", ["ALTO", "OCR", "METS"])
def test_a_format_is_not_taken_for_the_name(tmp_path, label):
    write_mets(tmp_path, PAGE, issue=mods("originInfo/dateIssued", "1901"), LABEL=label)
    assert read(tmp_path, publication="Echo").content.issue.publication.name == "Echo"


def test_options_never_override_what_the_delivery_says(tmp_path):
    write_mets(tmp_path, PAGE)
    issue = read(tmp_path, publication="Echo", date="1950-01-01").content.issue
    assert issue.id == "the-test-gazette_1901-03-02"


def test_name_and_date_from_the_label(tmp_path):
    write_mets(tmp_path, PAGE, issue="", LABEL="Le Petit Écho no. 12 02.03.1901")
    issue = read(tmp_path).content.issue
    assert (issue.id, issue.publication.name) == ("le-petit-echo_1901-03-02", "Le Petit Écho")


def test_the_date_of_digitisation_is_not_the_issues(tmp_path):
    scanned = tag(
        "mods:originInfo", mods("dateIssued", "2014-05-06", keyDate="yes"), eventType="digitization"
    )
    write_mets(tmp_path, PAGE, issue=scanned + ISSUE)
    assert read(tmp_path).content.issue.date == "1901-03-02"


def test_names_in_other_alphabets_give_distinct_ids(tmp_path):
    for folder, name in (("a", "Правда"), ("b", "Заря")):
        write_mets(tmp_path / folder, PAGE, issue=ISSUE.replace("The Test Gazette", name))
    first, second = (read(tmp_path / folder).content.issue.id for folder in "ab")
    assert first != second
    assert (first + second).isascii()


def test_a_suffix_changes_every_id_and_nothing_else(tmp_path):
    write_mets(tmp_path, PAGE)
    plain, marked = (read(tmp_path, id_suffix=suffix).content for suffix in ("", "3f"))
    assert marked.issue.id == f"{plain.issue.id}-x3f"
    assert repr(marked).replace("-x3f", "") == repr(plain)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("fre", ("fr",)),
        ("GER", ("de",)),
        ("en_US", ("en",)),
        ("German, Italian", ("de", "it")),
        ("fin swe", ("fi", "sv")),
        ("OldFrench", ("fr",)),
        ("und", ()),
        ("Gibberish", ()),
    ],
)
def test_languages(written, expected):
    assert language_tags([written]) == expected


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        ("MD5", "0C-C1-75-B9-C0-F1-B6-A8-31-C3-99-E2-69-77-26-61"),
        ("md5", "DMF1ucDxtqgxw5niaXcmYQ=="),
        ("SHA1", "86F7E437FAA5A7FCE15D1DDCB9EAEAEA377667B8"),
        ("SHA-256", "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"),
    ],
)
def test_checksums(kind, value):
    checksum = read_checksum(kind, value)
    assert (checksum.matches(b"a"), checksum.matches(b"b")) == (True, False)


def test_a_record_in_a_file_of_its_own(tmp_path):
    mets = write_mets(tmp_path, PAGE)
    (tmp_path / "about.xml").write_text(tag("mods:mods", dated("1950-05-06"), xmlns__mods="m"))
    edit(mets, "<mets:mdWrap.*</mets:mdWrap>", tag("mets:mdRef", xlink__href="about.xml"))
    reading = read(tmp_path)
    assert reading.content.issue.date == "1950-05-06"
    assert tmp_path / "about.xml" in reading.files


def test_the_dfg_viewers_chain_from_newspaper_to_issue(tmp_path):
    mets = write_mets(tmp_path, PAGE, issue=mods("titleInfo/title", "Abendausgabe"))
    up = tag("mets:mptr", xlink__href="https://library.example/title.xml")
    day = div("day", div("issue", DMDID="issue"), ORDERLABEL="1901-03-02")
    chain = div("newspaper", up, div("year", up, div("month", day)), LABEL="Der Bote")
    edit(mets, '<mets:div TYPE="issue"[^>]*>', chain)
    edit(mets, '"1.xml"', '"https://library.example/alto/1.xml"')
    assert read(tmp_path).content.issue.id == "der-bote_1901-03-02"


def host(*record):
    return tag("mods:relatedItem", *record, type="host")


@pytest.mark.parametrize(
    "other",
    [
        host(mods("titleInfo/title", "Digitised dailies"), mods("genre", "project")),
        host(mods("titleInfo/title", "Digitised dailies")),
    ],
)
def test_the_paper_is_told_from_the_issues_other_hosts(tmp_path, other):
    paper = host(NAME, mods("genre", "newspaper"))
    write_mets(tmp_path, PAGE, issue=mods("originInfo/dateIssued", "1901-03-02") + other + paper)
    assert read(tmp_path).content.issue.publication.name == "The Test Gazette"


@pytest.mark.parametrize(
    "run",
    [
        mods("originInfo/dateIssued", "1830-12-06", point="start"),
        mods("originInfo/dateIssued", "1830-1945"),
        mods("originInfo/dateIssued", "1830-"),
    ],
)
@pytest.mark.parametrize("where", ["host", "label"])
def test_the_papers_run_is_not_the_issues_date(tmp_path, run, where):
    if where == "host":
        write_mets(tmp_path, PAGE, issue=host(NAME, run, mods("part/date", "1901-03-02")))
    else:
        write_mets(tmp_path, PAGE, issue=NAME + run, LABEL="Gazette, 2 March 1901")
    assert read(tmp_path).content.issue.date == "1901-03-02"


@pytest.mark.parametrize(
    ("span", "date"),
    [
        (mods("originInfo/dateIssued", "1901-03-02", point="start"), "1901-03-02"),
        (mods("originInfo/dateIssued", "1901-1902"), "1901"),
    ],
)
def test_a_double_number_is_dated_by_its_start(tmp_path, span, date):
    write_mets(tmp_path, PAGE, issue=NAME + span)
    assert read(tmp_path).content.issue.date == date


@pytest.mark.parametrize(
    ("paper", "year"), [("PERIODICAL_TITLE", "PERIODICAL_VOLUME"), ("Zeitung", "Jahrgang")]
)
def test_the_issue_is_found_whatever_the_divisions_around_it_are_called(tmp_path, paper, year):
    records = [dmd("paper", dated("1893")), dmd("year", mods("originInfo/dateIssued", "1901"))]
    mets = write_mets(tmp_path, PAGE, records=records)
    around = div(paper, div(year, r"\g<0>", DMDID="year"), DMDID="paper")
    edit(mets, r'<mets:div TYPE="issue"[^>]*/>', around)
    content = read(tmp_path).content
    assert content.issue.date == "1901-03-02"
    assert [article.category for article in content.articles] == ["Unsegmented"]


@pytest.mark.parametrize("given", ["", "D\udce9bats"])
def test_a_name_that_is_not_utf8_is_made_legible(tmp_path, given):
    write_mets(tmp_path / "D\udce9bats_19010302", PAGE, issue=mods("genre", "issue"))
    assert read(tmp_path, publication=given).content.issue.publication.name == "Débats"
