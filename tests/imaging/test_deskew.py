import numpy as np
import pytest
from PIL import Image

from tests.support.deliveries import Story
from tests.support.pictures import difference, ink
from webapp.imaging.geometry import Size, tiles

SIZE = Size(1200, 1600)
TEXT = "\n".join(["the quick brown fox jumps over a lazy dog and runs far away"] * 40)


def scan_before_deskewing(page, angle, crop):
    """Undo the specification's steps: put the page back on the grown canvas, and turn that."""
    canvas = page.rotate(angle, expand=True).point(lambda _: 255)
    spare_x, spare_y = (canvas.width - page.width) // 2, (canvas.height - page.height) // 2
    canvas.paste(page, (spare_x, spare_y) if crop == "centre" else (0, 0))
    turned = canvas.rotate(-angle, Image.Resampling.BILINEAR, fillcolor=255)
    return turned.crop((spare_x, spare_y, spare_x + page.width, spare_y + page.height))


def skewed(view, angle, crop, read_as):
    viewer = view(
        Story(TEXT), skew={1: angle}, crop=crop, image_format="png", options={"deskew": read_as}
    )
    page = Image.new("L", SIZE, 255)
    for x, y, w, h in (word.box for word in viewer.written.stories[0]):
        page.paste(0, (x, y, x + w, y + h))
    scan_before_deskewing(page, angle / 100, crop).save(viewer.written.images[0])
    viewer.archive.ingest([viewer.written.mets.parent], deskew=read_as)
    return viewer


def fit(viewer):
    """How much of the worst-filled box is ink, and how much of all the ink is in no box."""
    boxes = viewer.archive.article(viewer.articles[0]).article.words.boxes.tolist()
    dark = np.asarray(viewer.iiif("full/max/0/default.png")) < 128
    least = min(dark[y : y + h, x : x + w].mean() for x, y, w, h in boxes)
    total = dark.sum()
    for x, y, w, h in boxes:
        dark[y : y + h, x : x + w] = False
    return least, dark.sum() / total


@pytest.mark.parametrize("angle", [150, -85])
@pytest.mark.parametrize("crop", ["centre", "top-left"])
def test_boxes_cover_their_words_ink(view, angle, crop):
    least, astray = fit(skewed(view, angle, crop, read_as=crop))
    assert least > 0.85
    assert astray < 0.06


@pytest.mark.parametrize("read_as", ["top-left", "none"])
def test_the_wrong_crop_misses_the_ink(view, read_as):
    least, astray = fit(skewed(view, 150, "centre", read_as))
    assert least < 0.5
    assert astray > 0.2


@pytest.mark.parametrize("image_format", ["tif", "jp2"])
@pytest.mark.parametrize("level", [0, 1])
def test_tiles_join_without_a_seam(view, image_format, level):
    viewer = view(Story(TEXT), skew={1: 200}, image_format=image_format)
    joined = Image.new("L", SIZE.at_level(level))
    for (x, y, w, h), (width, height) in tiles(SIZE, level):
        tile = viewer.iiif(f"{x},{y},{w},{h}/{width},{height}/0/default.png")
        joined.paste(tile, (x >> level, y >> level))
    assert ink(joined).any()
    assert difference(joined, viewer.iiif(f"full/{joined.width},/0/default.png")) < 0.01


def test_a_corner_that_turned_off_the_scan_is_paper(view):
    corner = view(Story(TEXT), skew={1: 900}).iiif("0,0,20,20/max/0/default.png")
    assert corner.getextrema() == (255, 255)
