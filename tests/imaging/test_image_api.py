from importlib.resources import files

import pytest
from iiif_validator.tests.test import (
    ComplianceLevel,
    IIIFVersion,
    TargetServer,
    ValidationSuccess,
    get_tests,
)

from indexer.archive import QueryError
from indexer.model import Page
from tests.support.deliveries import Story
from tests.support.pictures import Viewer
from tests.support.serving import served
from webapp.iiif.image_api import rendering_from

PAGE = Page(id="page", number=1, width=6400, height=8800)
STORY = Story("wool sold well")
TILE = "0,0,512,512/512,512/0/default.jpg"


def parsed(request):
    region, size, rotation, name = request.split("/")
    return rendering_from(PAGE, region, size, rotation, *name.split("."))


def test_the_validator_passes_level_2_and_each_extra_that_is_claimed(view, tmp_path):
    viewer = view(STORY, image_format="png", size=(1000, 1000))
    squares = files("iiif_validator") / "validation_image.png"
    viewer.written.images[0].write_bytes(squares.read_bytes())
    viewer.archive.ingest([tmp_path / "delivery"])

    # The validator's own runner needs Python 3.12, so its tests are chosen and run here.
    with served(viewer.archive) as url:
        server = TargetServer(f"{url}/iiif/3", viewer.pages[0], IIIFVersion.V3)
        features = server.feature_set()
        claimed = {*features.extra_features, *features.extra_formats, *features.extra_qualities}
        results = {}
        for test in get_tests(IIIFVersion.V3):
            level, extra = test.compliance_level, test.extra_name
            level = level[IIIFVersion.V3] if isinstance(level, dict) else level
            names = {extra} if isinstance(extra, str) else set(extra or ())
            if level <= ComplianceLevel.LEVEL_2 or names & claimed or "Caching" in test.name:
                result = test.run(server)
                results[test.name] = result if isinstance(result, list) else [result]

    assert features.compliance_level == ComplianceLevel.LEVEL_2
    assert len(results) >= 32
    failures = [r for found in results.values() for r in found if type(r) is not ValidationSuccess]
    # The validator wants an error here, where section 4.2 asks for the region's own size.
    assert [failure.url.split("/")[-3] for failure in failures] == ["!2000,3000"]


@pytest.mark.parametrize(
    ("asked", "region", "size"),
    [
        ("full/max", (0, 0, 6400, 8800), (3411, 4690)),
        ("square/100,", (0, 1200, 6400, 6400), (100, 100)),
        ("6144,8704,512,512/max", (6144, 8704, 256, 96), (256, 96)),
        ("pct:10,10,50.5,200/,792", (640, 880, 3232, 7920), (323, 792)),
        ("full/!800,800", (0, 0, 6400, 8800), (582, 800)),
        ("full/!6000,8800", (0, 0, 6400, 8800), (3411, 4690)),
        ("0,0,10,20/!500,500", (0, 0, 10, 20), (10, 20)),
        ("0,0,10,20/^!500,500", (0, 0, 10, 20), (250, 500)),
        ("0,0,10,10/^pct:250", (0, 0, 10, 10), (25, 25)),
        ("0,0,10,10/^max", (0, 0, 10, 10), (4000, 4000)),
        ("0,0,6400,1/100,", (0, 0, 6400, 1), (100, 1)),
    ],
)
def test_regions_and_sizes(asked, region, size):
    assert parsed(f"{asked}/0/default.jpg")[:2] == (region, size)


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ("6400,0,10,10/max/0/default.jpg", "none of the page"),
        ("0,0,0,10/max/0/default.jpg", "none of the page"),
        ("-1,0,10,10/max/0/default.jpg", "region must be"),
        ("pct:nan,0,1,1/max/0/default.jpg", "region must be"),
        ("٠,٠,٩,٩/max/0/default.jpg", "region must be"),
        (f"0,0,{'9' * 5000},1/max/0/default.jpg", "region must be"),
        ("full/6400,/0/default.jpg", "over the limit"),
        ("0,0,9,9/^20000,1/0/default.jpg", "over the limit"),
        ("0,0,9,9/10,/0/default.jpg", "to enlarge"),
        ("0,0,9,9/pct:101/0/default.jpg", "to enlarge"),
        ("full/0,/0/default.jpg", "less than one pixel"),
        ("full/!0,9/0/default.jpg", "less than one pixel"),
        ("full/,/0/default.jpg", "size must be"),
        ("full/full/0/default.jpg", "size must be"),
        ("full/max/45/default.jpg", "Once rotated"),
        ("full/max/361/default.jpg", "rotation must be"),
        ("full/max/0/native.jpg", "quality must be"),
        ("full/max/0/default.exe", "format must be"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_name_their_cause(asked, cause):
    with pytest.raises(QueryError, match=cause):
        parsed(asked)


def test_one_picture_however_it_is_spelt():
    spellings = ("512,/0/default.jpg", "max/360/color.jpg", "pct:100/0.0/default.jpg")
    assert {repr(parsed(f"0,0,512,512/{tail}")) for tail in spellings} == {repr(parsed(TILE))}


def test_every_size_that_is_offered_is_served_and_so_are_odd_ones(view):
    viewer = view(STORY, size=(1025, 2049), skew={1: 30})
    info = viewer.get(f"/iiif/3/{viewer.pages[0]}/info.json").json
    assert info["tiles"] == [{"width": 512, "height": 512, "scaleFactors": [1, 2, 4, 8]}]
    offered = [(size["width"], size["height"]) for size in info["sizes"]]
    for width, height in [*offered, (1, 1), (1025, 1), (1, 2049)]:
        assert viewer.iiif(f"full/{width},{height}/0/default.jpg").size == (width, height)
    assert viewer.iiif("1024,2048,512,512/1,1/0/default.jpg").size == (1, 1)
    assert viewer.iiif("1024,2048,1,1/^30,/!90/bitonal.jpg").size == (30, 30)
    assert viewer.iiif("0,0,100,100/max/45/default.png").size == (142, 142)


def test_a_prepared_tile_skips_flask_and_is_the_same(view):
    viewer = view(STORY)
    url, app, routed = f"/iiif/3/{viewer.pages[0]}/{TILE}", viewer.client.application, []
    app.before_request(lambda: routed.append(True))
    drawn, from_disk, from_memory = (viewer.get(url) for _ in range(3))
    unchanged = viewer.get(url, **{"If-None-Match": f'"other", W/{drawn.headers["ETag"]}'})

    assert len(routed) == 1
    assert drawn.data == from_disk.data == from_memory.data
    assert dict(from_memory.headers).items() <= dict(drawn.headers).items()
    assert from_memory.headers["Access-Control-Allow-Origin"] == "*"
    assert "no-cache" in from_memory.headers["Cache-Control"]
    assert (unchanged.status_code, unchanged.data) == (304, b"")
    assert viewer.client.head(url).data == b""


def test_a_prepared_tile_of_a_removed_issue_is_gone(view):
    viewer = view(STORY)
    url = f"/iiif/3/{viewer.pages[0]}/{TILE}"
    assert [viewer.get(url).status_code for _ in range(2)] == [200, 200]
    viewer.archive.remove(viewer.issue)
    assert viewer.get(url).status_code == 410


def test_a_real_page(ndnp_archive):
    assert Viewer(ndnp_archive).iiif("full/482,/0/default.jpg").size == (482, 718)
