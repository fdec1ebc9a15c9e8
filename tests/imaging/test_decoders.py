import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import glymur
import imagecodecs
import numpy as np
import pytest
import pyvips
from PIL import Image

from tests.support.pictures import difference
from webapp.imaging.cache import MemoryCache
from webapp.imaging.decoders import bitonal, jpeg2000, open_decoder
from webapp.imaging.decoders.base import JpegDecoder, TurnedDecoder, WholeImageDecoder
from webapp.imaging.decoders.bitonal import BitonalDecoder
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip
from webapp.imaging.geometry import Rect, Size

# Sides that no level divides, and that round down where OpenJPEG rounds up.
SIZE = Size(601, 2305)
ACROSS, DOWN = np.meshgrid(np.arange(SIZE.width), np.arange(SIZE.height))
SAMPLES = (127 + 120 * np.sin(ACROSS / 45) * np.cos(DOWN / 70)).astype(np.uint8)
GREY = Image.fromarray(SAMPLES)
BITONAL = GREY.convert("1", dither=Image.Dither.NONE)
COLOUR = Image.merge("RGB", [GREY, GREY.rotate(180), GREY.point(lambda value: value // 2)])
DEEP = Image.fromarray(SAMPLES.astype(np.uint16) * 257)
PALETTE = COLOUR.quantize(64, Image.Quantize.FASTOCTREE)
VEILED = Image.merge("LA", [Image.new("L", SIZE), GREY.point(lambda value: 255 - value)])
LZW, G4 = {"compression": "tiff_lzw"}, {"compression": "group4"}

# By name: what is saved, how, what it should look like, and how it should be read.
FILES = {
    "g4.tif": (BITONAL, G4 | {"tiffinfo": {278: 37}}, BITONAL, BitonalDecoder),
    "g4 white is zero.tif": (BITONAL, G4 | {"tiffinfo": {262: 0, 278: 1}}, BITONAL, BitonalDecoder),
    "g4 in one strip.tif": (BITONAL, G4 | {"tiffinfo": {278: 9999}}, BITONAL, BitonalDecoder),
    "bitonal uncompressed.tif": (BITONAL, {"tiffinfo": {278: 50}}, BITONAL, BitonalDecoder),
    "g4 lowest bit first.tif": (BITONAL, G4 | {"tiffinfo": {266: 2}}, BITONAL, BitonalDecoder),
    "bitonal, all one strip.tif": (BITONAL, {"tiffinfo": {278: 9999}}, BITONAL, BitonalDecoder),
    "bitonal lzw.tif": (BITONAL, LZW | {"tiffinfo": {278: 9999}}, BITONAL, BitonalDecoder),
    "bitonal packbits.tif": (BITONAL, {"compression": "packbits"}, BITONAL, BitonalDecoder),
    "bitonal deflate.tif": (
        BITONAL,
        {"compression": "tiff_adobe_deflate"},
        BITONAL,
        BitonalDecoder,
    ),
    "lzw in one strip.tif": (GREY, LZW | {"tiffinfo": {278: 9999}}, GREY, TiffStrip),
    "g3.tif": (BITONAL, {"compression": "group3", "tiffinfo": {292: 1}}, BITONAL, BitonalDecoder),
    "lzw.tif": (GREY, LZW, GREY, TiffBands),
    "lzw with predictor.tif": (COLOUR, LZW | {"tiffinfo": {317: 2}}, COLOUR, TiffBands),
    "uncompressed.tif": (GREY, {"tiffinfo": {278: 50}}, GREY, TiffBands),
    "uncompressed in one strip.tif": (COLOUR, {}, COLOUR, TiffBands),
    "uncompressed in tall strips.tif": (GREY, {"tiffinfo": {278: 700}}, GREY, TiffBands),
    "jpeg.tif": (COLOUR, {"compression": "jpeg", "quality": 95}, COLOUR, TiffBands),
    "16 bit.tif": (DEEP, LZW, GREY, TiffBands),
    "big-endian.tif": (
        Image.frombytes("I;16B", SIZE, (SAMPLES.astype(np.uint16) << 8).astype(">u2").tobytes()),
        {"tiffinfo": {278: 50}},
        GREY,
        TiffBands,
    ),
    "palette.tif": (PALETTE, LZW, PALETTE, TiffBands),
    "cmyk.tif": (COLOUR.convert("CMYK"), LZW, COLOUR, TiffBands),
    "upside down.tif": (GREY.rotate(180), LZW | {"tiffinfo": {274: 3}}, GREY, TurnedDecoder),
    "grey.jpg": (GREY, {"quality": 95}, GREY, JpegDecoder),
    "cmyk.jpg": (COLOUR.convert("CMYK"), {"quality": 95}, COLOUR, JpegDecoder),
    "bitonal.png": (BITONAL, {}, BITONAL, WholeImageDecoder),
    "16 bit.png": (DEEP, {"compress_level": 1}, GREY, WholeImageDecoder),
    "palette.png": (PALETTE, {"compress_level": 1}, PALETTE, WholeImageDecoder),
    "transparent.png": (VEILED, {"compress_level": 1}, GREY, WholeImageDecoder),
}


def decoder_of(path):
    return open_decoder(path, MemoryCache(2**30))


def check(decoder, looks, tolerance=1.5):
    looks = looks.convert("RGB")
    for level in (3, 2, 0):
        expected = looks.reduce(2**level)
        width, height = expected.size
        for area in (Rect(7, 11, width // 2, height // 2), Rect(9, height - 40, width, height)):
            part = decoder.read(area, level)
            assert part.mode in ("L", "RGB")
            assert difference(part, expected.crop(area)) <= tolerance
        assert difference(decoder.read_whole(level), expected) <= tolerance


@pytest.mark.parametrize("name", FILES)
def test_each_kind_of_file_is_read_by_area_and_level(tmp_path, name):
    image, options, looks, reader = FILES[name]
    image.save(tmp_path / name, **options)
    decoder = decoder_of(tmp_path / name)
    assert type(decoder) is reader
    check(decoder, looks, tolerance=1.5 if "quality" in options else 0)


@pytest.mark.parametrize(("rows", "reader"), [(37, TiffBands), (9999, TiffStrip)])
def test_g4_where_pillow_hides_its_libtiff(tmp_path, monkeypatch, rows, reader):
    monkeypatch.setattr(bitonal, "_libtiff", lambda: None)
    BITONAL.save(tmp_path / "a.tif", **G4, tiffinfo={278: rows})
    decoder = decoder_of(tmp_path / "a.tif")
    assert type(decoder) is reader
    check(decoder, BITONAL, tolerance=0)


def test_only_the_wanted_rows_of_an_uncompressed_strip_are_read(tmp_path):
    COLOUR.save(tmp_path / "a.tif")
    decoded, area = MemoryCache(2**30), Rect(0, 1800, 512, 2000)
    tracemalloc.start()
    part = open_decoder(tmp_path / "a.tif", decoded).read(area, 0)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert difference(part, COLOUR.crop(area)) == 0
    assert peak < (tmp_path / "a.tif").stat().st_size / 2


@pytest.mark.parametrize("rows", [37, 9999])
def test_a_bitonal_file_that_is_cut_short_is_an_error(tmp_path, rows):
    BITONAL.save(tmp_path / "a.tif", tiffinfo={278: rows})
    (tmp_path / "a.tif").write_bytes((tmp_path / "a.tif").read_bytes()[:-5000])
    with pytest.raises(OSError, match="cut short"):
        decoder_of(tmp_path / "a.tif").read_whole(2)


@pytest.mark.parametrize(
    "options", ["tile,pyramid,compression=jpeg,Q=89", "tile,bigtiff,compression=deflate"]
)
def test_tiled_tiff(tmp_path, options):
    COLOUR.save(tmp_path / "plain.tif")
    pyvips.Image.new_from_file(tmp_path / "plain.tif").write_to_file(f"{tmp_path}/a.tif[{options}]")
    decoder = decoder_of(tmp_path / "a.tif")
    assert isinstance(decoder, TiffBands)
    check(decoder, COLOUR)


@pytest.mark.parametrize("bottom", [100, 407, 1152])
def test_the_top_of_a_deflated_strip_of_16_bit_colour_is_whole(tmp_path, bottom):
    deep = np.asarray(COLOUR).astype(np.uint16) << 8
    data = imagecodecs.tiff_encode(deep, compression="deflate", rowsperstrip=SIZE.height)
    (tmp_path / "a.tif").write_bytes(data)
    decoder, area = decoder_of(tmp_path / "a.tif"), Rect(0, 0, SIZE.width, bottom)
    assert type(decoder) is TiffStrip
    assert decoder.read(area, 0).tobytes() == COLOUR.crop(area).tobytes()


@pytest.fixture(params=["OpenJPEG", "Pillow"])
def jpeg2000_reader(request, monkeypatch):
    if request.param == "Pillow":
        monkeypatch.setattr(glymur.version, "openjpeg_version_tuple", (0, 0, 0))
        return jpeg2000.Jpeg2000Levels
    if not jpeg2000.has_openjpeg():
        pytest.skip("the system has no OpenJPEG library (libopenjp2)")
    return jpeg2000.Jpeg2000Regions


@pytest.mark.parametrize(
    ("name", "image", "options", "looks"),
    [
        ("grey.jp2", GREY, {"tile_size": (512, 512)}, GREY),
        ("colour.jp2", COLOUR, {"mct": 1}, COLOUR),
        ("16 bit.jp2", DEEP, {}, GREY),
        ("two levels.jp2", GREY, {"num_resolutions": 2}, GREY),
        ("codestream.j2k", GREY, {}, GREY),
    ],
)
def test_jpeg2000(tmp_path, jpeg2000_reader, name, image, options, looks):
    image.save(tmp_path / name, irreversible=True, quality_layers=[40], **options)
    decoder = decoder_of(tmp_path / name)
    assert type(decoder) is jpeg2000_reader
    # A wavelet's reduced level lies half a pixel from an average's.
    check(decoder, looks, tolerance=6)


def test_a_real_page_that_pillow_calls_broken_when_reduced(shared, jpeg2000_reader):
    decoder = decoder_of(shared / "corpus/ndnp-articles/0001.jp2")
    small = decoder.read_whole(2)
    assert small.size == (963, 1436)
    assert np.asarray(small).std() > 30


def test_recent_values_are_bounded_but_the_newest_stays():
    recent = MemoryCache(10, len)
    for key in "abc":
        recent.put(key, "four")
        recent.get("a")
    assert [recent.get(key) for key in "abc"] == ["four", None, "four"]
    recent.put("d", "far over the limit")
    assert [key for key in "abcd" if recent.get(key)] == ["d"]


def test_threads_that_want_one_value_make_it_once():
    cache, calls = MemoryCache(1), []

    def make():
        calls.append(1)
        time.sleep(0.1)
        return "made"

    with ThreadPoolExecutor(4) as threads:
        values = list(threads.map(lambda _: cache.get_or_make("key", make), range(4)))
    assert (values, len(calls)) == (["made"] * 4, 1)
