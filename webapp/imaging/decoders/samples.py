"""Whatever a file's pixels are, as 8-bit grey or RGB."""

import re
import sys
from collections.abc import Callable, Iterable
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile
from PIL.TiffImagePlugin import BITSPERSAMPLE, COLORMAP, PHOTOMETRIC_INTERPRETATION, SAMPLEFORMAT

WHITE_IS_ZERO: Final = 0
_SHALLOWER_DEPTHS: Final = (8, 10, 12, 14)
_OVERSHOOT: Final = 1.1
_PAPER_QUANTILE: Final = 0.999  # what is brighter may be a sensor's stuck pixels
_SIGNED: Final = 2
_FLOAT_OVERSHOOT: Final = 2
_DEEP_COLOUR: Final = re.compile(r"(RGB[AX]?;16)([BLN])")
_OTHER_ORDER: Final = {"B": "L", "L": "B", "N": "B" if sys.byteorder == "little" else "L"}


def displayable(image: Image.Image) -> Image.Image:
    """The image, decoded. What is transparent becomes white paper."""
    image.load()
    tags = getattr(image, "tag_v2", {})
    if tags.get(SAMPLEFORMAT) == (_SIGNED,) and (depth := tags[BITSPERSAMPLE][0]) <= 16:
        unsigned = (np.asarray(image).astype(np.int32) + 2 ** (depth - 1)) % 2**depth
        return from_samples(unsigned, depth, white_is_zero(image))
    if image.mode.startswith("I") or image.mode == "F":
        return _from_deep_grey(image)
    if image.mode == "P" and max(colours := tags.get(COLORMAP, (256,))) < 256:
        # Old programs write a palette in 8 bits, which as 16 would be all black.
        image.putpalette(np.array(colours, np.uint8).reshape(3, -1).T.tobytes())
    mode = "L" if _is_grey(image) else "RGB"
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    return image if image.mode == mode else image.convert(mode)


def to_eight_bits(samples: NDArray[np.integer], depth: int) -> NDArray[np.uint8]:
    if depth >= 8 and samples.itemsize > 1:
        samples = np.minimum(samples >> (depth - 8), 255)
    elif depth < 8:
        samples = samples.astype(np.uint16) * 255 // (2**depth - 1)
    return samples.astype(np.uint8, copy=False)


def is_sixteen_bit(image: ImageFile.ImageFile) -> bool:
    """Of grey or RGB that is not yet decoded."""
    if image.mode.startswith("I;16"):
        return bool(getattr(image, "tag_v2", {}).get(BITSPERSAMPLE, (16,))[0] == 16)
    return bool(image.tile and _DEEP_COLOUR.fullmatch(str(_arguments(image.tile[0])[0])))


def sixteen_bit_samples(opened: Callable[[], ImageFile.ImageFile]) -> NDArray[np.uint16]:
    """Pillow keeps only colour's high bytes. Told the wrong byte order, it gives the low ones."""
    image = opened()
    samples = np.asarray(image).astype(np.uint16)
    if image.mode in ("RGB", "RGBA"):
        samples <<= 8
        if depth_in_use([samples]) < 16:
            image = opened()
            for number, tile in enumerate(image.tile):
                layout, *rest = _arguments(tile)
                swapped = f"{layout[:-1]}{_OTHER_ORDER[layout[-1]]}"
                image.tile[number] = tile._replace(args=(swapped, *rest))
            samples |= np.asarray(image)
    return samples


def depth_in_use(parts: Iterable[NDArray[np.uint16]]) -> int:
    """Scanners put 10, 12 or 14 bits in 16 and do not say so. Paper is never that dark."""
    used = 0
    for samples in parts:
        has_alpha = samples.ndim == 3 and samples.shape[2] in (2, 4)
        paper = np.quantile((samples[..., :-1] if has_alpha else samples)[::4], _PAPER_QUANTILE)
        # Lossy coding may overshoot white a little.
        used = max(used, int(paper / _OVERSHOOT).bit_length())
        if used > _SHALLOWER_DEPTHS[-1]:
            return 16
    return next(depth for depth in _SHALLOWER_DEPTHS if depth >= used)


def from_samples(samples: NDArray[np.integer], depth: int, is_inverted: bool) -> Image.Image:
    shallow = to_eight_bits(samples, depth)
    return Image.fromarray(~shallow if is_inverted else shallow)


def white_is_zero(image: Image.Image) -> bool:
    return bool(getattr(image, "tag_v2", {}).get(PHOTOMETRIC_INTERPRETATION) == WHITE_IS_ZERO)


def _arguments(tile: Any) -> tuple[Any, ...]:
    return tile.args if isinstance(tile.args, tuple) else (tile.args,)


def _is_grey(image: Image.Image) -> bool:
    if image.mode in ("P", "PA"):
        palette = image.getpalette() or []
        return palette[0::3] == palette[1::3] == palette[2::3]
    return image.mode in ("1", "L", "LA")


def _from_deep_grey(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips these at 255, which leaves a white page."""
    samples, depth = np.asarray(image), getattr(image, "tag_v2", {}).get(BITSPERSAMPLE, (16,))[0]
    # Nothing says what white is in 32 bits: it is 1, or that of the depth they were widened from.
    if image.mode == "F":
        white = next((top for top in (1, 255) if samples.max() <= top * _FLOAT_OVERSHOOT), 65535)
        samples, depth = (samples.clip(0, white) * (255 / white)).astype(np.uint8), 8
    elif depth == 32:
        samples = samples.view(np.uint32)
        depth = next(bits for bits in (8, 16, 32) if int(samples.max()) < 2**bits)
    return from_samples(samples, depth, white_is_zero(image))
