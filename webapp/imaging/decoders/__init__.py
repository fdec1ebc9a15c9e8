"""Decoders of image files. Each reads a part of a scan in the cheapest way its format allows."""

from pathlib import Path

from PIL import ExifTags, Image
from PIL.TiffImagePlugin import IMAGELENGTH, IMAGEWIDTH, TiffImageFile

from indexer.archive import open_image
from webapp.imaging.decoders.base import (
    ORIENTATIONS,
    Decoder,
    JpegDecoder,
    PixelCache,
    TurnedDecoder,
    WholeImageDecoder,
)
from webapp.imaging.decoders.bitonal import BitonalDecoder, can_read_packed
from webapp.imaging.decoders.jpeg2000 import open_jpeg2000
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip, has_bands, is_one_band
from webapp.imaging.geometry import Size

__all__ = ["Decoder", "PixelCache", "open_decoder"]

# Pillow's own limit is less than a broadsheet. A double one at 400 dpi is 223 million pixels.
Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS or 0, 500_000_000)


def open_decoder(path: Path, cache: PixelCache, frame: int = 0, orientation: int = 1) -> Decoder:
    """Read a file's header and return the decoder that suits it.

    The decoder may keep decoded pixels in `cache` for later requests.
    """
    with path.open("rb") as file:
        image = open_image(file, frame)
    size = Size(*image.size)
    decoder: Decoder
    if image.format == "JPEG2000":
        decoder = open_jpeg2000(path, size, cache, image.mode)
    elif isinstance(image, TiffImageFile) and has_bands(image):
        # Pillow turns a whole TIFF upright by itself, but bands come out as they are stored.
        orientation = image.tag_v2.get(ExifTags.Base.Orientation, 1)
        decoder = _open_tiff(path, cache, image)
    elif image.format == "JPEG":
        decoder = JpegDecoder(path, size, cache)
    else:
        decoder = WholeImageDecoder(path, size, cache, frame)
    if orientation in ORIENTATIONS:
        decoder = TurnedDecoder(decoder, cache, orientation)
    decoder.is_bitonal = image.mode == "1"
    return decoder


def _open_tiff(path: Path, cache: PixelCache, image: TiffImageFile) -> Decoder:
    stored_size = Size(image.tag_v2[IMAGEWIDTH], image.tag_v2[IMAGELENGTH])
    if can_read_packed(image):
        return BitonalDecoder(path, stored_size, cache, image)
    if is_one_band(image):
        return TiffStrip(path, stored_size, cache, image)
    return TiffBands(path, stored_size, cache, image)
