"""The released names still work."""

import inspect
import subprocess
import sys

import backnumber
from indexer import archive
from tests.support.paths import CHECKOUT

FIRST_RELEASE = """
    FACETS LENGTHS MAX_LIMIT SCOPES SYNTAX_EXAMPLES SYNTAX_LIMITS Archive ArchiveError ArticleView
    BacknumberError DeliveryError FacetCount Highlight Holdings IngestReport IssueEntry Lights
    NotFoundError Observer PageView QueryError Result Run SearchRequest SearchResults Settings
    SiteSettings Sort Status UnavailableError WithdrawnError day_span paragraphs plain plain_text
    request_from separators Marked
"""


def test_the_names_of_the_first_release_are_still_there():
    assert [name for name in FIRST_RELEASE.split() if not hasattr(archive, name)] == []


def test_the_facade_exports_no_module():
    assert [name for name in archive.__all__ if inspect.ismodule(getattr(archive, name))] == []


def test_released_fields_agree_with_their_new_names(sample_archive):
    (result, *_) = sample_archive.search(backnumber.SearchRequest(query="shearing")).results
    view = sample_archive.article(result.id, "shearing")
    assert view.lights is view.matches
    assert view.lights.lit_words == view.matches.words != frozenset()
    assert {(run.lit, run.highlighted) for run in result.snippet} == {(True, True), (False, False)}
    assert sample_archive.owed() == sample_archive.status().owed == 0


def test_the_package_has_the_documented_names():
    page = (CHECKOUT / "docs" / "python.md").read_text()
    assert all(callable(getattr(backnumber, name)) for name in backnumber.__all__)
    assert [name for name in backnumber.__all__ if name not in page] == []


def test_the_package_runs_as_the_command():
    command = [sys.executable, "-m", "backnumber", "--help"]
    assert subprocess.check_output(command, text=True).startswith("Usage: backnumber ")
