"""A scan that any delivery keeps from readers is shown by no other."""

import shutil

import pytest
from PIL import Image

from indexer.formats.discovery.image_headers import read_header
from tests.archive.test_redelivery import ISSUE, codes, statuses, story
from tests.support.commands import found
from tests.support.deliveries import write_issue
from tests.support.deliveries.reading import edit

ORDERS = [["a", "b"], ["b", "a"], ["."]]
LATER = "issn12345679_1901-03-09"


def load(archive, folder, order):
    return [archive.ingest([folder / name]) for name in order]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("has_text", [False, True])
def test_a_target_of_one_batch_is_no_page_of_another(
    make_archive, database, tmp_path, order, has_text
):
    first = write_issue(tmp_path / "in/a/x/y", [story("Harbour")], labels={2: "technical target"})
    page = (
        {"stories": [story("Races"), story("Secret", 2)]}
        if has_text
        else {"stories": [story("Races")], "labels": {2: "blank page"}}
    )
    second = write_issue(tmp_path / "in/b/x/y", date="1901-03-09", **page)
    shutil.copy(second.images[1], first.suppressed[0])
    archive = make_archive(database=database)
    assert "suppressed-image" in set().union(*map(codes, load(archive, tmp_path / "in", order)))
    assert (archive.page(f"{LATER}_p2").page.scan, found(archive)) == (None, ["Harbour", "Races"])

    archive.restore(f"{LATER}_p2", "it is a page after all")
    first.mets.touch()
    archive.ingest([tmp_path / "in"])
    assert archive.page(f"{LATER}_p2").page.scan.path == second.images[1]


def test_a_copy_in_another_format_is_suppressed_too(make_archive, tmp_path):
    first = write_issue(tmp_path / "a", [story("Harbour")], labels={2: "other"})
    second = write_issue(
        tmp_path / "b", [story("Races"), story("Secret", 2)], date="1901-03-09", image_format="png"
    )
    shutil.copy(second.images[1], first.suppressed[0].with_suffix(".png"))
    assert found(make_archive(tmp_path / "a", tmp_path / "b")) == ["Harbour", "Races"]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("same_bytes", [True, False])
def test_the_poorer_of_two_copies_still_suppresses_its_page(
    make_archive, tmp_path, order, same_bytes
):
    richer = write_issue(tmp_path / "in/a", [story("Harbour"), story("Secret", 2)])
    poorer = write_issue(tmp_path / "in/b", [story("Harbour")], labels={2: "other"})
    if same_bytes:
        shutil.copy(richer.images[1], poorer.suppressed[0])
    archive = make_archive()
    load(archive, tmp_path / "in", order)
    assert (found(archive), statuses(archive)) == (["Harbour"], ["present", "withdrawn"])


@pytest.mark.parametrize("order", [["R1", "R2"], ["R2", "R1"], ["."]])
def test_a_round_whose_pages_are_all_suppressed_hides_the_earlier(make_archive, tmp_path, order):
    write_issue(tmp_path / "in/R1", [story("Secret")])
    write_issue(tmp_path / "in/R2", labels={1: "other"})
    archive = make_archive()
    load(archive, tmp_path / "in", order)
    assert (found(archive), statuses(archive)) == ([], ["withdrawn"])


def test_a_round_that_is_refused_for_another_fault_still_suppresses(make_archive, tmp_path):
    write_issue(tmp_path / "R1", [story("Harbour"), story("Secret", 2)])
    write_issue(tmp_path / "R2", [story("Harbour")], labels={2: "other"}).alto[0].write_text("<")
    archive = make_archive(tmp_path / "R1")
    report = archive.ingest([tmp_path / "R2"])
    assert (len(report.refused), "earlier-copy" in codes(report)) == (1, True)
    assert found(archive) == ["Harbour"]


def test_a_duplicate_that_is_a_copy_of_the_page_does_not_hide_it(make_archive, tmp_path):
    written = write_issue(tmp_path, [story("Harbour")], labels={2: "duplicate page"})
    shutil.copy(written.images[0], written.suppressed[0])
    assert found(make_archive(written.mets)) == ["Harbour"]


@pytest.mark.parametrize(
    "attributes",
    ['ORDER="0"', 'ORDER="0" LABEL="blank page"', 'ORDER="1" LABEL="duplicate"', 'ORDER="2"'],
)
def test_an_andp_image_with_no_alto_and_no_reason_is_withheld(make_archive, tmp_path, attributes):
    written = write_issue(
        tmp_path / "in", [story("Harbour"), story("Races", 3)], labels={2: "blank page"}
    )
    edit(written.mets, r'ORDER="2"( ORDERLABEL="\w+")? LABEL="blank page"', attributes)
    edit(written.mets, 'ORDER="3"', 'ORDER="2"')
    archive = make_archive()
    assert "unexplained-image" in codes(archive.ingest([tmp_path / "in"]))
    assert [(page.id, page.scan.path) for page in archive.issue(ISSUE).pages] == [
        (f"{ISSUE}_p1", written.images[0]),
        (f"{ISSUE}_p2", written.images[2]),
    ]


def test_a_page_that_only_lacked_its_alto_is_shown_when_that_comes(make_archive, tmp_path):
    first = write_issue(tmp_path / "R1", [story("Harbour")], labels={2: "blank page"})
    edit(first.mets, ' LABEL="blank page"', "")
    shutil.copy(
        write_issue(tmp_path / "R2", [story("Harbour"), story("Races", 2)]).images[1],
        first.images[1],
    )
    archive = make_archive(tmp_path / "R1")
    archive.ingest([tmp_path / "R2"])
    assert found(archive) == ["Harbour", "Races"]


@pytest.mark.parametrize(
    ("label", "shown"), [("", ["present"]), ("blank page", ["present", "blank"])]
)
def test_the_page_lists_target_flag_is_honoured(make_archive, tmp_path, label, shown):
    stories = [story("Harbour"), *[story("Target", 2)] * (not label)]
    written = write_issue(tmp_path / "batch/paper/day", stories, labels={2: label})
    rows = (
        f"Gazette,12345679,19010302,{number},0,,0,,0,,,{image.name},{flag}\n"
        for number, image, flag in zip((1, 2), written.images, ("", "y"), strict=True)
    )
    (tmp_path / "batch/pagelist.csv").write_text("".join(rows))
    archive = make_archive(written.mets)
    assert (statuses(archive), found(archive)) == (shown, ["Harbour"])


@pytest.mark.parametrize("options", [{}, {"publication": "Gazette", "date": "1901-03-02"}])
def test_an_issues_own_pages_folder_is_not_loaded_by_itself(make_archive, tmp_path, options):
    written = write_issue(tmp_path / "in", [story("Harbour")], labels={2: "technical target"})
    archive = make_archive()
    (error,) = archive.ingest([written.alto[0].parent], **options).refused
    assert (str(written.mets) in error.cause, archive.issues()) == (True, [])


def test_a_later_round_may_prefer_the_other_exposure(make_archive, tmp_path):
    first = write_issue(tmp_path / "R1", [story("Harbour")], labels={2: "duplicate page"})
    second = write_issue(tmp_path / "R2", [story("Harbour")], labels={2: "duplicate page"})
    shutil.copy(first.suppressed[0], second.images[0])
    shutil.copy(first.images[0], second.suppressed[0])
    archive = make_archive(tmp_path / "R1")
    archive.ingest([tmp_path / "R2"])
    assert (found(archive), statuses(archive)) == (["Harbour"], ["present"])


def test_uncompressed_scans_that_are_blank_in_the_middle_are_told_apart(tmp_path):
    for name, top in (("a.tif", 200), ("b.tif", 210)):
        scan = Image.new("L", (800, 1200), 255)
        scan.paste(0, (100, top, 700, top + 50))
        scan.save(tmp_path / name)
    assert read_header(tmp_path / "a.tif").stamp != read_header(tmp_path / "b.tif").stamp
