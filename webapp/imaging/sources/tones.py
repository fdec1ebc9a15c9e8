"""Brings any depth and colour model to 8-bit grey or RGB."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.TiffImagePlugin import BITSPERSAMPLE, PHOTOMETRIC_INTERPRETATION

WHITE_IS_ZERO = 0


def displayable(image: Image.Image) -> Image.Image:
    """The image, decoded. What is transparent becomes white paper."""
    image.load()
    if image.mode.startswith("I") or image.mode == "F":
        return _from_deep_grey(image)
    mode = "L" if _is_grey(image) else "RGB"
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    return image if image.mode == mode else image.convert(mode)


def to_eight_bits(samples: NDArray[np.integer], depth: int) -> NDArray[np.uint8]:
    if depth > 8:
        samples = samples >> (depth - 8)
    elif depth < 8:
        samples = samples.astype(np.uint16) * 255 // (2**depth - 1)
    return samples.astype(np.uint8, copy=False)


def _is_grey(image: Image.Image) -> bool:
    if image.mode in ("P", "PA"):
        palette = image.getpalette() or []
        return palette[0::3] == palette[1::3] == palette[2::3]
    return image.mode in ("1", "L", "LA")


def _from_deep_grey(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips these at 255, which leaves a white page."""
    tags = getattr(image, "tag_v2", {})
    samples = np.asarray(image)
    if image.mode == "F":
        grey = (samples.clip(0, 1) * 255).astype(np.uint8)
    else:
        grey = to_eight_bits(samples, tags.get(BITSPERSAMPLE, (16,))[0])
    return Image.fromarray(~grey if tags.get(PHOTOMETRIC_INTERPRETATION) == WHITE_IS_ZERO else grey)
