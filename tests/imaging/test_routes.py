import numpy as np
import pytest
from PIL import Image

from indexer.model import Box
from tests.support.deliveries import Story
from tests.support.deliveries.reading import alto, block, write_mets
from tests.support.pictures import Viewer, ink
from webapp.imaging.clippings import Clipping

WOOL = Story("the wool sold well\n\nand more wool is coming", "Markets")
SHIPS = Story("a ship with wool came in", "Shipping")


def share(image, box, colour):
    """How much of an x, y, w, h box is near this colour."""
    x, y, w, h = box
    pixels = np.asarray(image.convert("RGB").crop((x, y, x + w, y + h)), int)
    return (np.abs(pixels - colour).max(axis=2) < 70).mean()


def underlined(image, box):
    """Seen without colour: whether the paper just below a word is dark."""
    x, y, w, h = box
    return np.asarray(image.convert("L").crop((x, y + h + 1, x + w, y + h + 3))).mean() < 140


def test_thumbnails(view):
    viewer = view(WOOL)
    url = f"/pages/{viewer.pages[0]}/thumbnail.jpg"
    assert viewer.picture(url).size == (300, 400)
    assert viewer.picture(f"{url}?width=150").size == (150, 200)
    assert viewer.picture(f"{url}?width=99999").size == (1200, 1600)
    assert viewer.get(url, **{"If-None-Match": viewer.get(url).headers["ETag"]}).status_code == 304


def test_the_highlighted_page_marks_each_hit_and_nothing_else(view):
    viewer = view(WOOL, SHIPS)
    page = viewer.picture(f"/pages/{viewer.pages[0]}/image.jpg?q=wool")
    words = [word for story in viewer.written.stories for word in story]
    assert [word.text for word in words if underlined(page, word.box)] == ["wool"] * 3


def test_the_highlighted_page_of_one_article_outlines_it(view):
    viewer = view(WOOL, SHIPS)
    url = f"/pages/{viewer.pages[0]}/image.jpg?q=wool&article={viewer.articles[1]}"
    page = viewer.picture(url)
    assert [underlined(page, box) for _, box in viewer.written.boxes("wool")] == [
        False,
        False,
        True,
    ]
    for article, is_outlined in zip(viewer.articles, (False, True), strict=True):
        x, y, w, _ = viewer.archive.article(article).article.zones[-1].box
        assert (share(page, (x, y - 2, w, 1), (31, 95, 139)) > 0.5) == is_outlined


def test_a_clipping_colours_the_paper_and_leaves_the_print_black(view):
    viewer = view(WOOL)
    x, y, w, h = viewer.written.boxes("sold")[0][1]
    clipping = viewer.picture(
        f"/pages/{viewer.pages[0]}/clipping.jpg?region={x - 20},{y - 20},600,100"
        f"&lit={x},{y},{w},{h}&lit={x + 400},{y},100,{h}&lit=5000,5000,9,9"
    )
    assert clipping.size == (600, 100)
    assert ink(clipping, (22, 22, w - 4, h - 4)).mean() > 0.9
    assert share(clipping, (420, 20, 100, h), (255, 212, 92)) > 0.9
    assert underlined(clipping, (420, 20, 100, h))


def test_a_clipping_stops_at_the_edge_of_the_page(view):
    viewer = view(WOOL)
    url = f"/pages/{viewer.pages[0]}/clipping.jpg?region=-50,1500,450,300&width=200"
    assert viewer.picture(url).size == (200, 50)


def test_wrong_parameters_are_refused(view):
    viewer = view(WOOL)
    for address in (
        "thumbnail.jpg?width=0",
        "thumbnail.jpg?width=wide",
        "image.jpg?width=-4",
        "clipping.jpg",
        "clipping.jpg?region=1,2,3",
        "clipping.jpg?region=5000,0,10,10",
        "clipping.jpg?region=0,0,9,9&lit=x",
        "clipping.jpg?region=0,0,9,9" + "&lit=1,1,1,1" * 201,
    ):
        assert viewer.get(f"/pages/{viewer.pages[0]}/{address}").status_code == 400, address
    assert viewer.get("/pages/none/thumbnail.jpg").status_code == 404


def bars(image):
    """The length of each line of print, from the top down."""
    rows = ink(image).sum(axis=1)
    tops = np.flatnonzero((rows[1:] > 0) & (rows[:-1] == 0))
    return [int(rows[top + 10]) for top in tops if rows[top + 2 : top + 18].all()]


def test_an_article_is_stitched_in_reading_order_without_its_neighbours(view):
    story = Story("aaaaaaaaaa\vaaaaaaaaaaaaaaaaaaaa\faaaaa", pages=(2, 1))
    viewer = view(Story("b" * 40), story, Story("c" * 40, page=2))
    article = next(a for a in viewer.articles if len(viewer.archive.article(a).article.pages) == 2)
    assert bars(viewer.picture(f"/articles/{article}/image.jpg")) == pytest.approx(
        [120, 240, 60], abs=4
    )


def test_a_long_article_goes_on_alongside_and_no_line_is_cut(view):
    part = "\n".join(["a" * 30] * 45)
    viewer = view(Story("\f".join([part] * 2 + [part[:930]])))
    image = viewer.picture(f"/articles/{viewer.articles[0]}/image.jpg")
    halves = [(0, 0, image.width // 2, image.height), (image.width // 2, 0, *image.size)]
    assert sum(len(bars(image.crop(half))) for half in halves) == 120


def test_an_article_with_no_scan_is_its_pages_target(view):
    viewer = view(WOOL, images=False, options={"allow_missing": True})
    article = viewer.get(f"/articles/{viewer.articles[0]}/image.jpg")
    assert article.data == viewer.get(f"/pages/{viewer.pages[0]}/image.jpg").data


def test_a_withdrawn_article_has_no_picture(view):
    viewer = view(WOOL, SHIPS)
    article = viewer.articles[0]
    viewer.archive.withdraw(article, "a test")
    for url in (
        f"/articles/{article}/image.jpg",
        f"/articles/{article}/article.pdf",
        f"/pages/{viewer.pages[0]}/image.jpg?article={article}",
    ):
        assert viewer.get(url).status_code == 410


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_a_turned_zone_is_set_upright(tmp_path, make_archive, rotation):
    upright = Image.new("L", (300, 1900), "white")
    for row in range(46):  # too long for one column of the PDF
        upright.paste(0, (10, 10 + 40 * row, 50 + 5 * row, 30 + 40 * row))
    turned = upright.rotate(rotation, expand=True)
    scan = Image.new("L", (2000, 2000), "white")
    scan.paste(turned, (50, 50))
    place = {"HPOS": 50, "VPOS": 50, "WIDTH": turned.width, "HEIGHT": turned.height}
    zone = block("B", "table", ROTATION=rotation, **place).replace('"10"', '"60"')
    write_mets(tmp_path / "in", alto(zone, width=2000, height=2000))
    scan.save(tmp_path / "in/1.png", dpi=(100, 100))
    viewer = Viewer(make_archive(tmp_path / "in"))
    (article,) = viewer.articles
    lengths = bars(viewer.picture(f"/articles/{article}/image.jpg"))
    assert lengths == pytest.approx([40 + 5 * row for row in range(46)], abs=2)
    assert viewer.get(f"/api/v1/articles/{article}").json["zones"][0]["rotation"] == rotation
    assert viewer.get(f"/articles/{article}/article.pdf").data.endswith(b"%%EOF\n")


@pytest.mark.parametrize("turns", range(4))
def test_a_turned_clipping_is_cut_and_its_words_placed_as_it_is_shown(turns):
    page = np.arange(60 * 80).reshape(60, 80)

    def pixels(of, box):
        x, y, w, h = box
        return of[y : y + h, x : x + w]

    clipping, word = Clipping(None, Box(10, 5, 40, 30), turns), (14, 12, 9, 3)
    shown = np.rot90(pixels(page, clipping.box), -turns)
    assert (np.rot90(pixels(page, clipping.rows(4, 11).box), -turns) == shown[4:11]).all()
    (placed,) = clipping.upright(np.array([word]))
    assert (pixels(shown, placed) == np.rot90(pixels(page, word), -turns)).all()
