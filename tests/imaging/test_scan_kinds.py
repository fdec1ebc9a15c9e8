"""Unusual scans, from the delivery to the pixels that a reader is sent."""

import struct
from itertools import accumulate

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from indexer.errors import DeliveryError
from indexer.formats.discovery.image_headers import read_header
from tests.support.deliveries.mets import div, dmd, document, file, tag
from tests.support.deliveries.reading import ISSUE, read
from tests.support.pictures import Viewer, difference

WIDTH, HEIGHT = 602, 803
ACROSS, DOWN = np.meshgrid(np.arange(WIDTH), np.arange(HEIGHT))
SAMPLES = (140 + 110 * np.sin(ACROSS / 45) * np.cos(DOWN / 70)).astype(np.uint8)
SAMPLES[:300] //= 5  # so that the top alone would tell the wrong depth
GREY = Image.fromarray(SAMPLES)
COLOUR = Image.merge("RGB", [GREY, GREY.rotate(180), GREY.point(lambda value: value // 2)])
RGB = np.asarray(COLOUR)
# What a file with each orientation holds of an upright picture.
STORED = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def write_tiff(path, samples, *, planar=False, big=False, order="<", tags=None):
    """Uncompressed, with a strip for each plane: kinds that Pillow does not write."""
    samples = np.atleast_3d(samples).astype(samples.dtype.newbyteorder(order))
    height, width, bands = samples.shape
    strips = [each.tobytes() for each in (np.moveaxis(samples, 2, 0) if planar else [samples])]
    counts, (word, kind, count) = list(map(len, strips)), ("Q", 16, "Q") if big else ("I", 4, "H")
    size = struct.calcsize(word)
    entries = {
        256: [width], 257: [height], 258: [8 * samples.itemsize] * bands, 259: [1],
        262: [2 if bands == 3 else 1], 273: list(accumulate(counts[:-1], initial=2 * size)),
        277: [bands], 278: [height], 279: counts, 284: [1 + planar], **(tags or {}),
    }  # fmt: skip
    body, directory = b"".join(strips), struct.pack(order + count, len(entries))
    for number, values in sorted(entries.items()):
        code, own_kind = (word, kind) if number in (273, 279, 330) else ("H", 3)
        data = struct.pack(f"{order}{len(values)}{code}", *values)
        if len(data) > size:
            body, data = body + data, struct.pack(order + word, 2 * size + len(body))
        directory += struct.pack(f"{order}HH{word}{size}s", number, own_kind, len(values), data)
    version = struct.pack(f"{order}3H", 43, 8, 0) if big else struct.pack(f"{order}H", 42)
    header = {"<": b"II", ">": b"MM"}[order] + version
    first = struct.pack(order + word, 2 * size + len(body))
    path.write_bytes(header + first + body + directory + bytes(size))


def write_alto(path, pages=1, size=(WIDTH, HEIGHT), image="", unit="pixel"):
    box = 'HPOS="100" VPOS="100" WIDTH="120" HEIGHT="40"'
    page = (
        f'<Page ID="P{{0}}" WIDTH="{size[0]}" HEIGHT="{size[1]}"><PrintSpace><TextBlock ID="B{{0}}"'
        f' {box}><TextLine {box}><String CONTENT="marker" {box}/></TextLine></TextBlock>'
        "</PrintSpace></Page>"
    )
    path.write_text(
        f"<alto><Description><MeasurementUnit>{unit}</MeasurementUnit><sourceImageInformation>"
        f"<fileName>{image}</fileName></sourceImageInformation></Description>"
        f"<Layout>{''.join(map(page.format, range(pages)))}</Layout></alto>"
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "loose").mkdir()
    write_alto(tmp_path / "loose/a.xml")
    return tmp_path / "loose"


@pytest.fixture
def load(folder, make_archive):
    return lambda: Viewer(make_archive(folder, publication="Gazette", date="1901-03-02"))


def check(viewer, looks, tolerance=0, page=1):
    whole = viewer.iiif("full/max/0/default.png", page)
    assert difference(whole, looks) <= tolerance
    part = viewer.iiif("48,400,400,200/100,/0/default.png", page)
    assert difference(part, looks.crop((48, 400, 448, 600)).reduce(4)) <= tolerance + 1


def deep(samples, depth):
    return samples.astype(np.uint16) << (depth - 8)


def frames(path, *images, **options):
    first, *rest = (image.copy() for image in images)  # Pillow keeps settings on what it saves
    first.save(path, save_all=True, append_images=rest, **options)


def with_alpha(samples):
    return np.dstack([samples, np.full(SAMPLES.shape, np.iinfo(samples.dtype).max, samples.dtype)])


STUCK = deep(SAMPLES, 12)
STUCK[400, 300] = 65535
WITH_A_WHITE_DOT = GREY.copy()
WITH_A_WHITE_DOT.putpixel((300, 400), 255)
YCBCR = COLOUR.convert("YCbCr")
RGBA = {262: [2], 338: [2]}
KINDS = {
    "stuck pixel 12.tif": (lambda path: write_tiff(path, STUCK), WITH_A_WHITE_DOT),
    "alpha 12.tif": (lambda p: write_tiff(p, with_alpha(deep(RGB, 12)), tags=RGBA), COLOUR),
    "planar alpha 12.tif": (
        lambda path: write_tiff(path, with_alpha(deep(RGB, 12)), planar=True, tags=RGBA),
        COLOUR,
    ),
    "planar grey alpha.tif": (
        lambda path: write_tiff(path, with_alpha(SAMPLES), planar=True, tags={338: [2]}),
        GREY,
    ),
    "planar YCbCr.tif": (
        lambda path: write_tiff(path, np.asarray(YCBCR), planar=True, tags={262: [6], 530: [1, 1]}),
        YCBCR.convert("RGB"),
    ),
    "signed 8.tif": (lambda path: write_tiff(path, SAMPLES ^ 128, tags={339: [2]}), GREY),
    "signed 16.tif": (lambda p: write_tiff(p, deep(SAMPLES ^ 128, 16), tags={339: [2]}), GREY),
    "palette of 8 bits.tif": (
        lambda path: write_tiff(path, SAMPLES, tags={262: [3], 320: [*range(256)] * 3}),
        GREY,
    ),
    "planar.tif": (lambda path: write_tiff(path, RGB, planar=True), COLOUR),
    "planar 16.tif": (lambda path: write_tiff(path, deep(RGB, 16), planar=True), COLOUR),
    "planar 12.tif": (lambda path: write_tiff(path, deep(RGB, 12), planar=True, order=">"), COLOUR),
    "colour 16.tif": (lambda path: write_tiff(path, deep(RGB, 16)), COLOUR),
    "colour 12.tif": (lambda path: write_tiff(path, deep(RGB, 12)), COLOUR),
    "grey 12.tif": (lambda path: write_tiff(path, deep(SAMPLES, 12)), GREY),
    "grey 10.tif": (lambda path: write_tiff(path, deep(SAMPLES, 10), order=">"), GREY),
    "negative 12.tif": (lambda path: write_tiff(path, deep(~SAMPLES, 12), tags={262: [0]}), GREY),
    "big-endian negative.tif": (
        lambda path: write_tiff(path, deep(~SAMPLES, 16), order=">", tags={262: [0]}),
        GREY,
    ),
    "8 in 32.tif": (lambda path: GREY.convert("I").save(path), GREY),
    "32.tif": (lambda path: write_tiff(path, SAMPLES.astype(np.uint32) * 0x01010101), GREY),
    "float to 255.tif": (lambda path: GREY.convert("F").save(path), GREY),
    "lzw 14.tif": (
        lambda p: Image.fromarray(deep(SAMPLES, 14)).save(p, compression="tiff_lzw"),
        GREY,
    ),
    "grey 12.png": (lambda path: Image.fromarray(deep(SAMPLES, 12)).save(path), GREY),
    "colour 12.png": (lambda p: p.write_bytes(imagecodecs.png_encode(deep(RGB, 12))), COLOUR),
    "colour 12 and a spare sample.tif": (
        lambda path: write_tiff(path, with_alpha(deep(RGB, 12)), tags={262: [2], 338: [0]}),
        COLOUR,
    ),
    "grey 12.jp2": (lambda path: Image.fromarray(deep(SAMPLES, 12)).save(path), GREY),
    "big-endian BigTIFF.tif": (lambda path: write_tiff(path, RGB, big=True, order=">"), COLOUR),
    "BigTIFF.tif": (lambda path: write_tiff(path, RGB, big=True), COLOUR),
    "thumbnail first.tif": (lambda path: frames(path, GREY.reduce(5), COLOUR), COLOUR),
    "offset.jp2": (lambda p: GREY.save(p, offset=(33, 17), tile_size=(1024, 1024)), GREY),
}


@pytest.mark.filterwarnings("ignore:The IHDR dimensions")
@pytest.mark.parametrize("name", KINDS)
def test_each_kind_is_shown_as_it_should_look(folder, load, name):
    write, looks = KINDS[name]
    write(folder / f"a{name[-4:]}")
    check(load(), looks, tolerance=3 if name == "grey 12.jp2" else 0)


@pytest.mark.parametrize(
    ("suffix", "orientation"), [*(("jpg", n) for n in STORED), ("png", 8), ("tif", 6), ("tif", 7)]
)
def test_a_picture_stored_turned_is_shown_upright(folder, load, suffix, orientation):
    exif = Image.Exif()
    exif[274] = orientation
    GREY.transpose(STORED[orientation]).save(folder / f"a.{suffix}", exif=exif)
    viewer = load()
    check(viewer, GREY, tolerance=1 if suffix == "jpg" else 0)
    (result,) = viewer.get("/api/v1/search?q=marker").json["results"]
    assert [result["highlights"][0][each] for each in "xywh"] == [100, 100, 120, 40]


def test_a_jpeg_is_not_turned_if_its_ocr_was_made_from_it_as_stored(folder, load):
    exif = Image.Exif()
    exif[274] = 6
    GREY.save(folder / "a.jpg", exif=exif)
    check(load(), GREY, tolerance=1)


@pytest.mark.parametrize("compression", ["raw", "group4"])
@pytest.mark.parametrize("one_alto", [True, False])
def test_each_page_has_its_own_frame(folder, load, one_alto, compression):
    pages = [GREY, GREY.rotate(180), GREY.crop((0, 100, 500, 803))]
    if compression == "group4":
        pages = [page.convert("1", dither=Image.Dither.NONE) for page in pages]
    frames(folder / "scans.tif", pages[0].resize((60, 80)), *pages, compression=compression)
    for name in "a" if one_alto else "abc":
        write_alto(folder / f"{name}.xml", 3 if one_alto else 1, image="scans.tif")
    viewer = load()
    for number, looks in enumerate(pages, 1):
        check(viewer, looks.convert("L"), page=number)


def test_a_page_has_its_own_frame_though_an_earlier_one_is_shown_from_a_copy(tmp_path):
    for name in "ab":
        write_alto(tmp_path / f"{name}.xml")
    frames(tmp_path / "all.tif", GREY, COLOUR)
    GREY.save(tmp_path / "copy.png")
    files = {"C": "copy.png", "T": "all.tif", "A": "a.xml", "B": "b.xml"}
    pages = [div("page", *(tag("mets:fptr", FILEID=n) for n in ids)) for ids in ("CTA", "TB")]
    (tmp_path / "mets.xml").write_text(
        document(
            dmd("issue", ISSUE),
            tag("mets:fileSec", tag("mets:fileGrp", *map(file, files, files.values()))),
            tag("mets:structMap", div("issue", *pages, DMDID="issue"), TYPE="PHYSICAL"),
        )
    )
    scans = [page.scan for page in read(tmp_path).content.issue.pages]
    assert [(scan.path.name, scan.frame) for scan in scans] == [("copy.png", 0), ("all.tif", 1)]


@pytest.mark.parametrize(("pages", "code"), [(1, "extra-frames"), (3, "damaged-image")])
def test_frames_and_pages_that_differ_in_number_are_told(folder, load, pages, code):
    archive = load().archive
    frames(folder / "a.tif", GREY, COLOUR)
    write_alto(folder / "a.xml", pages)
    report = archive.ingest([folder], publication="Gazette", date="1901-03-02")
    assert code in [notice.code for notice in report.notices]


def test_samples_that_cannot_be_read_are_not_called_damage(tmp_path):
    write_tiff(tmp_path / "a.tif", SAMPLES.astype(np.uint64))
    with pytest.raises(DeliveryError, match="its kind of samples cannot be read"):
        read_header(tmp_path / "a.tif")


def test_a_page_that_is_only_in_a_subdirectory_is_refused_by_name(tmp_path):
    write_tiff(tmp_path / "a.tif", SAMPLES, tags={254: [1], 330: [8]})
    with pytest.raises(Exception, match=r"a\.tif: .*only a thumbnail"):
        read_header(tmp_path / "a.tif")


@pytest.mark.parametrize(("unit", "per_inch"), [("inch1200", 1200), ("mm10", 254)])
@pytest.mark.parametrize("stated", [{}, {"dpi": (72, 72)}, None])
def test_a_pdf_has_the_size_that_the_alto_implies(folder, load, unit, per_inch, stated):
    if stated is not None:
        GREY.save(folder / "a.png", **stated)
    write_alto(folder / "a.xml", size=[n * per_inch / 300 for n in GREY.size], unit=unit)
    viewer = load()
    pdf = viewer.get(f"/pages/{viewer.pages[0]}/page.pdf").data
    assert b"/MediaBox [0 0 144.480 192.720]" in pdf


@pytest.mark.parametrize("has_scan", [True, False])
def test_a_pdf_has_the_resolution_that_alto_in_pixels_states(folder, load, has_scan):
    if has_scan:
        GREY.save(folder / "a.png")
    settings = "<processingStepSettings>xdpi:300</processingStepSettings></Description>"
    alto = folder / "a.xml"
    alto.write_text(alto.read_text().replace("</Description>", settings))
    viewer = load()
    pdf = viewer.get(f"/pages/{viewer.pages[0]}/page.pdf").data
    assert b"/MediaBox [0 0 144.480 192.720]" in pdf


def test_a_real_ndnp_page_without_its_scan_has_its_true_size(shared, make_archive):
    viewer = Viewer(make_archive(shared / "corpus/ndnp-pages", allow_missing=True))
    pdf = viewer.get("/pages/sn85025202_1857-02-14_p1/page.pdf").data
    assert b"/MediaBox [0 0 1287.840 1816.080]" in pdf  # 21,464 by 30,268 in inch1200
