"""Converts a file's samples, of whatever depth and kind, to 8-bit grey or RGB."""

from collections.abc import Iterable, Mapping
from typing import Any, BinaryIO, Final

import imagecodecs
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL import TiffImagePlugin as tiff

# Values of TIFF's tags.
WHITE_IS_ZERO: Final = 0  # PhotometricInterpretation
_SIGNED: Final = (2,)  # SampleFormat
_PREMULTIPLIED_ALPHA: Final = (1,)  # ExtraSamples
SEPARATE_PLANES: Final = 2  # PlanarConfiguration

_PNG_DEPTH_OFFSET: Final = 24  # of the bit depth in a PNG file; the colour type follows it
_PNG_16_BIT_COLOUR: Final = (bytes([16, 2]), bytes([16, 6]))  # RGB and RGBA

_SHALLOWER_DEPTHS: Final = (8, 10, 12, 14)
_PAPER_QUANTILE: Final = 0.999  # what is brighter may be a sensor's stuck pixels
# How far past white a sample may go, as after lossy coding.
_OVERSHOOT: Final = 1.1
_FLOAT_OVERSHOOT: Final = 2


def to_grey_or_rgb(image: Image.Image) -> Image.Image:
    """Decode an image and return it as 8-bit grey or RGB. Transparency becomes white paper."""
    image.load()
    tags = _tiff_tags(image)
    if tags.get(tiff.SAMPLEFORMAT) == _SIGNED and (depth := tags[tiff.BITSPERSAMPLE][0]) <= 16:
        unsigned = (np.asarray(image).astype(np.int32) + 2 ** (depth - 1)) % 2**depth
        return to_image(unsigned, depth, white_is_zero(image))
    if image.mode.startswith("I") or image.mode == "F":
        return _scale_deep_grey(image)
    if image.mode == "P" and tiff.COLORMAP in tags and max(tags[tiff.COLORMAP]) < 256:
        # Old programs write a palette in 8 bits, which read as 16 would be all black.
        image.putpalette(np.array(tags[tiff.COLORMAP], np.uint8).reshape(3, -1).T.tobytes())
    mode = "L" if _is_grey(image) else "RGB"
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    return image if image.mode == mode else image.convert(mode)


def is_sixteen_bit(image: Image.Image, file: BinaryIO) -> bool:
    """Return whether an image that was opened from `file` is 16-bit grey, RGB or RGBA."""
    if image.format == "PNG" and image.mode in ("RGB", "RGBA"):
        file.seek(_PNG_DEPTH_OFFSET)
        return file.read(2) in _PNG_16_BIT_COLOUR
    if image.format == "TIFF":
        return is_sixteen_bit_tiff(image)
    return image.mode.startswith("I;16")


def is_sixteen_bit_tiff(image: Image.Image) -> bool:
    """Return whether a TIFF is 16-bit grey, or 16-bit RGB or RGBA with its colours interleaved."""
    tags = _tiff_tags(image)
    if tags.get(tiff.BITSPERSAMPLE, (1,))[0] != 16:
        return False
    return image.mode.startswith("I;16") or (
        image.mode in ("RGB", "RGBA")
        and tags.get(tiff.PLANAR_CONFIGURATION) != SEPARATE_PLANES
        and tags.get(tiff.EXTRASAMPLES) != _PREMULTIPLIED_ALPHA
    )


def read_sixteen_bit(image: Image.Image, file: BinaryIO) -> NDArray[np.uint16]:
    """Decode a 16-bit image that was opened from `file`, and return its samples in full.

    Pillow keeps only the high byte of a colour sample, so imagecodecs decodes colour.
    """
    if image.mode not in ("RGB", "RGBA"):
        return np.asarray(image).astype(np.uint16)
    file.seek(0)
    if image.format == "PNG":
        samples = imagecodecs.png_decode(file.read())
    else:
        # Zeros, since a decoder may leave part of a damaged strip unwritten.
        channels = _tiff_tags(image)[tiff.SAMPLESPERPIXEL]
        samples = np.zeros((image.height, image.width, channels), np.uint16)
        imagecodecs.tiff_decode(file.read(), index=image.tell(), out=samples)
    return samples[..., : len(image.getbands())]


def depth_in_use(parts: Iterable[NDArray[np.uint16]]) -> int:
    """Return how many of its 16 bits a scan uses, judged by the brightest samples in its parts.

    Scanners put 10, 12 or 14 bits in 16 and do not say so. Real paper is never that dark.
    """
    bits_used = 0
    for samples in parts:
        has_alpha = samples.ndim == 3 and samples.shape[2] in (2, 4)
        colours = samples[..., :-1] if has_alpha else samples
        paper = np.quantile(colours[::4], _PAPER_QUANTILE)
        bits_used = max(bits_used, int(paper / _OVERSHOOT).bit_length())
        if bits_used > _SHALLOWER_DEPTHS[-1]:
            return 16
    return next(depth for depth in _SHALLOWER_DEPTHS if depth >= bits_used)


def to_image(samples: NDArray[np.integer], depth: int, is_inverted: bool) -> Image.Image:
    """Return samples of `depth` bits as an 8-bit image. `is_inverted` says that 0 is white."""
    if depth >= 8 and samples.itemsize > 1:
        samples = np.minimum(samples >> (depth - 8), 255)
    elif depth < 8:
        samples = samples.astype(np.uint16) * 255 // (2**depth - 1)
    pixels = samples.astype(np.uint8, copy=False)
    return Image.fromarray(~pixels if is_inverted else pixels)


def white_is_zero(image: Image.Image) -> bool:
    """Return whether an image is a TIFF which says that a sample of 0 is white."""
    return _tiff_tags(image).get(tiff.PHOTOMETRIC_INTERPRETATION) == WHITE_IS_ZERO


def _tiff_tags(image: Image.Image) -> Mapping[int, Any]:
    """Return a TIFF's tags by number, or no tags for an image of another format."""
    return getattr(image, "tag_v2", {})


def _is_grey(image: Image.Image) -> bool:
    if image.mode in ("P", "PA"):
        palette = image.getpalette() or []
        return palette[0::3] == palette[1::3] == palette[2::3]
    return image.mode in ("1", "L", "LA")


def _scale_deep_grey(image: Image.Image) -> Image.Image:
    """Scale grey of more than 8 bits, integer or floating-point, down to 8.

    Pillow's own conversion clips the samples at 255, which leaves a white page.
    """
    samples = np.asarray(image)
    depth = _tiff_tags(image).get(tiff.BITSPERSAMPLE, (16,))[0]
    # Nothing says what white is in 32 bits: it is 1, or that of the depth they were widened from.
    if image.mode == "F":
        white = next((top for top in (1, 255) if samples.max() <= top * _FLOAT_OVERSHOOT), 65535)
        samples = (samples.clip(0, white) * (255 / white)).astype(np.uint8)
        depth = 8
    elif depth == 32:
        samples = samples.view(np.uint32)
        depth = next(bits for bits in (8, 16, 32) if int(samples.max()) < 2**bits)
    return to_image(samples, depth, white_is_zero(image))
