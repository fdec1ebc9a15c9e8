import tomllib

import numpy as np
import pytest
from PIL import Image, ImageDraw

import hatch_build
from tests.support.deliveries import Story
from tests.support.paths import CHECKOUT
from tests.support.pictures import difference
from webapp.formatting import full_date as long_date
from webapp.imaging import Size, lettering
from webapp.imaging.targets import lay_out_target, notice

STORY = Story("wool sold well")
NAMES = [
    "Te Puna Mātauranga o Aotearoa",
    "Российская национальная библиотека",
    "Εθνική Βιβλιοθήκη της Ελλάδος",
    "Thư viện Quốc gia Việt Nam",
    "国立国会図書館とその分館",
    "中国国家图书馆 國家圖書館",
    "국립중앙도서관",
    "دار الكتب والوثائق القومية",
    "הספרייה הלאומית",
    "भारतीय राष्ट्रीय पुस्तकालय",
    "தமிழ் நூலகம்",
    "หอสมุดแห่งชาติ",
    "საქართველოს ბიბლიოთეკა",
    "Հայաստան ኢትዮጵያ",
    "বাংলা ગુજરાત ਪੰਜਾਬ ଓଡିଶା",
    "ಕನ್ನಡ മലയാളം తెలుగు ලංකා",
    "កម្ពុជា ລາວ မြန်မာ",
    "ニュース ㄅㄆ 㐀 𠮷 ☥",
]
FONTS = tomllib.loads((CHECKOUT / hatch_build.FONT_LIST).read_text("utf-8"))


def words_on(viewer, page):
    target = lay_out_target(viewer.archive.page(viewer.pages[page - 1]), None)
    return " ".join(line.text for line in target.lines)


def lettered(text):
    image = Image.new("L", (600, 80), "white")
    lettering.draw_line(ImageDraw.Draw(image), text, 10, 55, 40, "black")
    return image


def test_a_target_says_whose_page_is_missing(view):
    viewer = view(STORY, labels={2: "missing page"}, options={"contributor": "Invented Library"})
    said = words_on(viewer, 2)
    for fact in ("The Test Gazette", "Saturday 2 March 1901", "Page 2", "Page missing"):
        assert fact in said
    assert said.endswith("Invented Library")
    assert viewer.iiif("full/max/0/default.png", 2).size == (1200, 1600)


def test_a_missing_issue(view):
    assert "Issue missing" in words_on(view(issue_label="missing issue target"), 1)


def test_a_page_with_no_image(view):
    viewer = view(STORY, images=False, options={"allow_missing": True})
    assert "Image unavailable" in words_on(viewer, 1)


def test_a_withdrawn_page_does_not_give_the_reason(view):
    viewer = view(STORY)
    viewer.archive.withdraw(viewer.pages[0], "confidential")
    assert "Page withdrawn" in words_on(viewer, 1)
    assert "confidential" not in words_on(viewer, 1)


def test_the_logo_is_shown_in_its_own_shape_and_its_clear_parts_are_paper(view, tmp_path):
    logo = Image.new("RGBA", (300, 100))
    logo.paste((0, 0, 255, 255), (100, 0, 200, 100))
    logo.save(tmp_path / "logo.png")
    viewer = view(STORY, labels={2: "missing page"}, options={"logo": tmp_path / "logo.png"})
    pixels = np.asarray(viewer.iiif("full/max/0/default.png", 2), int)
    rows, columns = (pixels[..., 2] - pixels[..., 0] > 200).nonzero()
    assert np.ptp(rows) > 100
    assert np.ptp(columns) == pytest.approx(np.ptp(rows), abs=3)
    assert pixels[rows.min() + 5, columns.min() - 20].min() > 220


@pytest.mark.parametrize("size", [(1200, 1600), (1600, 900)])
@pytest.mark.parametrize(
    "name",
    ["The Invented Chronicle and General Advertiser, " * 30, "新聞" * 60, "W" * 90],
    ids=["long", "without spaces", "one word"],
)
def test_long_names_stay_inside_the_frame(view, name, size):
    viewer = view(
        STORY, labels={2: "missing page"}, name=name, size=size, options={"contributor": name}
    )
    dark = np.asarray(viewer.iiif("full/max/0/gray.png", 2)) < 120
    rows, columns = dark.nonzero()
    assert size[0] * 0.06 < columns.min() < columns.max() < size[0] * 0.94
    assert size[1] * 0.06 < rows.min() < rows.max() < size[1] * 0.94


@pytest.mark.parametrize("name", NAMES)
def test_each_letter_has_a_glyph_of_its_own(name):
    no_glyph = lettered("\U0010fffd")
    assert difference(no_glyph, lettered("")) > 0
    assert all(difference(lettered(letter), no_glyph) > 0 for letter in set(name))


@pytest.mark.parametrize(
    ("text", "left_to_right"),
    [
        ("Paper 新聞 1901", ["Paper", "新聞", "1901"]),
        ("דבר Davar", ["Davar", "דבר"]),
        ("Davar דבר 1925", ["Davar", "1925", "דבר"]),
        ("שנת 1925 לספירה", ["לספירה", "1925", "שנת"]),
        ("דבר (Davar) 1925", ["1925", "(Davar)", "דבר"]),
        ("Davar דבר ( עתון )", ["Davar", "(", "עתון", ")", "דבר"]),
        ("مُحَمَّد ١٩٠١ ١٩٠٢", ["١٩٠٢", "١٩٠١", "مُحَمَّد"]),
        ("روزنامه\u200cها", ["روزنامه\u200cها"]),
        ("Davar \u2067דבר\u2069 1925", ["Davar", "דבר", "1925"]),
    ],
)
def test_mixed_scripts_keep_their_order(text, left_to_right):
    assert "".join(run.text for run in lettering._runs(text)).split() == left_to_right


def test_without_fribidi_hebrew_still_reads_from_the_right(monkeypatch):
    monkeypatch.setattr(lettering.features, "check", lambda feature: False)
    assert [run.for_pillow() for run in lettering._runs("דבר")] == [("רבד", None)]


@pytest.mark.parametrize("name", FONTS)
def test_pillow_loads_each_font_and_its_licence_is_beside_it(name):
    path = CHECKOUT / hatch_build.FONTS / name
    assert lettering._font(path, 20).getlength(" ") > 0
    assert "SIL Open Font License" in path.with_suffix(".LICENSE").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "fault"),
    [("NotoSansLao_400Regular.ttf", "0 characters of Thai"), ("Gone.ttf", "did not bring")],
)
def test_the_build_fails_if_a_script_is_lost(name, fault):
    with pytest.raises(RuntimeError, match=fault):
        hatch_build.check_font(CHECKOUT / hatch_build.FONTS / name, {"Thai": 80})


def test_a_targets_tiles_match_the_whole(view):
    viewer = view(STORY, labels={2: "missing page"})
    page = viewer.iiif("full/max/0/default.png", 2)
    tile = viewer.iiif("512,512,512,512/max/0/default.png", 2)
    assert difference(tile, page.crop((512, 512, 1024, 1024))) < 0.5


@pytest.mark.parametrize(
    ("date", "written"),
    [("1915-07-03", "Saturday 3 July 1915"), ("1915-07", "July 1915"), ("1915", "1915")],
)
def test_dates_keep_their_precision(date, written):
    assert long_date(date) == written


def test_a_new_contributor_reaches_a_target_already_cached(view, tmp_path):
    viewer = view(STORY, labels={2: "missing page"}, options={"contributor": "One Library"})
    before = viewer.iiif("full/300,/0/default.jpg", 2)
    viewer.archive.ingest([tmp_path / "delivery"], contributor="Quite Another Library")
    assert difference(viewer.iiif("full/300,/0/default.jpg", 2), before) > 0.1


def test_a_clipping_of_a_page_with_no_scan_says_so(view):
    viewer = view(STORY, images=False, options={"allow_missing": True})
    url = f"/pages/{viewer.pages[0]}/clipping.jpg?region=200,100,600,150&lit=210,110,90,20"
    assert difference(viewer.picture(url), notice("Image unavailable", Size(600, 150))) < 2
