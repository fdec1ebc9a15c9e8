"""Files that a METS does not list, and targets that it lists in vain, in validate and in ingest."""

import shutil

import pytest

from indexer.acceptance import validate
from indexer.formats import Discovery, find_sources, read_issue
from indexer.formats.reading import ReadOptions
from tests.support.batch_copy import BATCH, METS
from tests.support.deliveries import PROFILES, Story, write_issue


def notices(folder, code):
    readings = (read_issue(source, ReadOptions()) for source in find_sources(folder))
    return [notice for reading in readings for notice in reading.notices if notice.code == code]


def skipped(folder):
    list(find_sources(folder, how := Discovery()))
    return {each.path for each in how.skipped}


def unlisted(folder):
    kinds = ("alto-unclaimed", "file-stray")
    return {(f.path, f.severity) for f in validate(folder).findings if f.code in kinds}


@pytest.mark.parametrize("profile", PROFILES)
def test_a_page_that_the_mets_leaves_out(tmp_path, profile):
    written = write_issue(tmp_path, [Story("Wool")], profile=profile)
    (alto,), (image,) = written.alto, written.images
    shutil.copy(image, image.with_suffix(".jpg"))  # another form of a listed page is no fault
    assert (skipped(tmp_path), unlisted(tmp_path)) == (set(), set())
    page = {shutil.copy(file, alto.with_name(f"extra{file.suffix}")) for file in (alto, image)}
    scan = shutil.copy(image, image.with_stem("another"))
    assert skipped(tmp_path) == {*page, scan}
    assert unlisted(tmp_path) == {(path, "warning") for path in (*page, scan)}


@pytest.mark.parametrize("label", ["missing page target", "technical target", "duplicate page"])
def test_a_target_that_did_not_arrive(batch, label):
    batch.replace(METS, "blank page", label)
    assert notices(batch.root, "absent-target") == []
    batch.file("*/*/pages/*-12-b.tif").unlink()
    (notice,) = notices(batch.root, "absent-target")
    assert notice.message.endswith("pages/nlaImageSeq-12-b.tif")
    batch.replace(METS, r'href="[^"]*-12-b\.tif"', 'href="#"')  # it was not meant to be returned
    assert notices(batch.root, "absent-target") == []


def test_a_missing_issue_whose_target_did_not_arrive(tmp_path):
    shutil.copy(next(BATCH.glob("*/19000728/*.xml")), tmp_path)
    assert len(notices(tmp_path, "absent-target")) == 1
