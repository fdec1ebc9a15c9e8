import json

from click.testing import CliRunner

from backnumber.cli import main
from tests.support.deliveries import Story

STORIES = (Story("wool sold well"), Story("ships came in", page=2))
TILES_OF_A_PAGE = 12 + 4 + 1


def tiles(viewer, *arguments):
    return CliRunner().invoke(
        main, ["tiles", "--archive", str(viewer.archive.directory), *arguments]
    )


def test_warmed_tiles_are_served_without_their_scan(view):
    viewer = view(*STORIES, labels={3: "missing page"})
    result = tiles(viewer, "--json")
    assert result.exit_code == 0
    assert json.loads(result.stdout).items() >= {"pages": 2, "tiles": 2 * TILES_OF_A_PAGE}.items()
    viewer.written.images[1].unlink()
    for asked in ("1024,1536,176,64/176,64", "0,1024,1024,576/512,", "full/300,400"):
        assert "ETag" in viewer.get(f"/iiif/3/{viewer.pages[1]}/{asked}/0/default.jpg").headers


def test_papers_issues_and_pages_can_be_named(view):
    viewer = view(*STORIES)
    paper = viewer.archive.issue(viewer.issue).publication.id
    for name, pages in ((viewer.pages[0], 1), (viewer.issue, 2), (paper, 2)):
        assert f"Pages ready: {pages} ({pages} tiles" in tiles(viewer, name, "--overview").stdout
    unknown = tiles(viewer, "nothing")
    assert unknown.exit_code == 1
    assert "nothing" in unknown.stderr


def test_a_scan_that_fails_is_named_and_the_rest_are_made(view):
    viewer = view(*STORIES)
    viewer.written.images[0].unlink()
    result = tiles(viewer)
    assert result.exit_code == 1
    assert f"{viewer.written.images[0]}: the image is no longer there" in result.stderr
    assert "Pages ready: 1 " in result.stdout


def test_it_stops_when_the_cache_is_full(view):
    viewer = view(*STORIES)
    with (viewer.archive.directory / "backnumber.toml").open("a") as settings:
        settings.write("[cache]\nmegabytes = 0.03\n")
    result = tiles(viewer)
    assert result.exit_code == 1
    assert "with 1 of the pages left. Raise cache.megabytes" in result.stderr
