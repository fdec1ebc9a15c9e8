"""Image files, each read in the cheapest way that its format allows."""

from pathlib import Path

from PIL import Image
from PIL.TiffImagePlugin import TiffImageFile

from webapp.imaging.decoders.base import Decoder, JpegDecoder, PixelCache, WholeImageDecoder
from webapp.imaging.decoders.bitonal import BitonalDecoder, is_bitonal
from webapp.imaging.decoders.jpeg2000 import open_jpeg2000
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip, is_one_band, runs_downwards
from webapp.imaging.geometry import Size

__all__ = ["Decoder", "PixelCache", "open_decoder"]

# Pillow's own limit is less than a broadsheet. A double one at 400 dpi is 223 million pixels.
Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS or 0, 500_000_000)

_FORMATS = ("TIFF", "JPEG2000", "JPEG", "PNG")


def open_decoder(path: Path, decoded: PixelCache) -> Decoder:
    """Read a file's header. `decoded` is where it may keep pixels for the next request."""
    with Image.open(path, formats=_FORMATS) as image:
        size = Size(*image.size)
        if image.format == "JPEG2000":
            return open_jpeg2000(path, size, decoded, image.mode)
        if isinstance(image, TiffImageFile) and runs_downwards(image):
            if is_bitonal(image):
                return BitonalDecoder(path, size, decoded, image.tag_v2)
            reader = TiffStrip if is_one_band(image.tag_v2, size.height) else TiffBands
            return reader(path, size, decoded, image.tag_v2)
        is_whole = image.format in ("TIFF", "PNG")
        return (WholeImageDecoder if is_whole else JpegDecoder)(path, size, decoded)
