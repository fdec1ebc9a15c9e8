"""Image files, each read in the cheapest way that its format allows."""

from pathlib import Path

from PIL import ExifTags, Image
from PIL.TiffImagePlugin import IMAGELENGTH, IMAGEWIDTH, TiffImageFile

from indexer.archive import open_image
from webapp.imaging.decoders.base import (
    TURNS,
    Decoder,
    JpegDecoder,
    PixelCache,
    TurnedDecoder,
    WholeImageDecoder,
)
from webapp.imaging.decoders.bitonal import BitonalDecoder, is_bitonal
from webapp.imaging.decoders.jpeg2000 import open_jpeg2000
from webapp.imaging.decoders.tiff import TiffBands, TiffStrip, has_bands, has_raw_rows, is_one_band
from webapp.imaging.geometry import Size

__all__ = ["Decoder", "PixelCache", "open_decoder"]

# Pillow's own limit is less than a broadsheet. A double one at 400 dpi is 223 million pixels.
Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS or 0, 500_000_000)


def open_decoder(path: Path, decoded: PixelCache, frame: int = 0, orientation: int = 1) -> Decoder:
    """Read a file's header. `decoded` is where it may keep pixels for the next request."""
    with path.open("rb") as file:
        image = open_image(file, frame)
    size = Size(*image.size)
    decoder: Decoder
    if image.format == "JPEG2000":
        decoder = open_jpeg2000(path, size, decoded, image.mode)
    elif isinstance(image, TiffImageFile) and has_bands(image):
        orientation = image.tag_v2.get(ExifTags.Base.Orientation, 1)
        size = Size(image.tag_v2[IMAGEWIDTH], image.tag_v2[IMAGELENGTH])
        reader = TiffStrip if is_one_band(image) and not has_raw_rows(image) else TiffBands
        decoder = (BitonalDecoder if is_bitonal(image) else reader)(path, size, decoded, image)
    elif image.format == "JPEG":
        decoder = JpegDecoder(path, size, decoded)
    else:
        decoder = WholeImageDecoder(path, size, decoded, frame)
    if orientation in TURNS:
        decoder = TurnedDecoder(decoder, decoded, orientation)
    decoder.is_bitonal = image.mode == "1"
    return decoder
