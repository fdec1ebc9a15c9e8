"""Imitates wood engraving: shapes are painted in greys, and the greys are turned into lines."""

import math
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from sample_data.typesetter.fonts import Face, font

Point = tuple[float, float]
Field = NDArray[np.floating]

UNITS = 1000
"""A plate is this many units wide, whatever size it is printed at."""
PITCH = 10
"""Pixels from one engraved line to the next."""


class Hatching(IntEnum):
    """The pattern of lines that shades a shape."""

    LEVEL = 0
    UPRIGHT = 1
    RISING = 2
    FALLING = 3
    RIPPLE = 4
    STIPPLE = 5


def smooth_noise(
    rng: np.random.Generator, size: tuple[int, int], grain: int, flat: int = 1
) -> Field:
    """Return smooth noise from 0 to 1, in blots `grain` pixels high and `flat` times as wide."""
    shape = (size[1] // grain + 2, size[0] // (grain * flat) + 2)
    coarse = Image.fromarray(rng.integers(0, 256, shape, dtype=np.uint8))
    return np.asarray(coarse.resize(size, Image.Resampling.BICUBIC), np.float32) / np.float32(255)


class Plate:
    """A canvas for one picture, UNITS wide and `shape` times as high.

    Shades run from 0, bare paper, to 1, solid ink. A `cut` is the hatching that renders a shade.
    """

    def __init__(self, width: int, shape: float, seed: int) -> None:
        self.size = (width, round(width * shape))
        self.scale = width / UNITS
        self.height = UNITS * shape
        self.rng = np.random.default_rng(seed)
        self._shades = Image.new("F", self.size, 0)
        self._cuts = Image.new("L", self.size, Hatching.LEVEL)
        self._shade, self._cut = ImageDraw.Draw(self._shades), ImageDraw.Draw(self._cuts)

    def between(self, low: float, high: float) -> float:
        """Return a random number from `low` to `high`."""
        return float(self.rng.uniform(low, high))

    def shape(
        self,
        points: Sequence[Point],
        shade: float,
        cut: Hatching = Hatching.LEVEL,
        edge: float = 1.6,
    ) -> None:
        """Fill a polygon, and outline it with a line of the weight `edge` unless that is 0."""
        self._shade.polygon(self._pixels(points), shade)
        self._cut.polygon(self._pixels(points), cut)
        if edge:
            self.line([*points, points[0]], edge)

    def block(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        shade: float,
        cut: Hatching = Hatching.LEVEL,
    ) -> None:
        """Fill and outline a rectangle."""
        self.shape([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], shade, cut)

    def oval(
        self,
        centre: Point,
        radii: Point,
        shade: float,
        cut: Hatching = Hatching.LEVEL,
        edge: float = 1.6,
    ) -> None:
        turns = (step * math.tau / 28 for step in range(28))
        (x, y), (across, down) = centre, radii
        rim = [(x + across * math.cos(turn), y + down * math.sin(turn)) for turn in turns]
        self.shape(rim, shade, cut, edge)

    def line(self, points: Sequence[Point], weight: float = 1.6, shade: float = 1) -> None:
        width = max(2, round(weight * self.scale))
        self._shade.line(self._pixels(points), shade, width, joint="curve")

    def letter(self, text: str, at: Point, size: int, face: Face = Face.ITALIC) -> None:
        """Write a label centred on a point, on a patch of bare paper."""
        (centre,) = self._pixels([at])
        letters = font(face, round(size * self.scale))
        left, top, right, bottom = self._shade.textbbox(centre, text, letters, anchor="mm")
        self._shade.rectangle((left - 6, top - 6, right + 6, bottom + 6), 0)
        self._shade.text(centre, text, 1, letters, anchor="mm")

    def noise(self, grain: int, flat: int = 1) -> Field:
        """Return mottling with finer mottling in it, as in cloud or rough ground."""
        pixels = round(grain * self.scale)
        layers = [smooth_noise(self.rng, self.size, max(pixels >> n, 2), flat) for n in range(3)]
        return np.asarray(np.average(layers, axis=0, weights=(4, 2, 1)), np.float32)

    def wash(self, points: Sequence[Point], shades: Field, cut: Hatching) -> None:
        """Fill a shape with shading that varies from place to place."""
        mask = Image.new("1", self.size)
        ImageDraw.Draw(mask).polygon(self._pixels(points), 1)
        self._shades.paste(Image.fromarray(shades.astype(np.float32)), mask=mask)
        self._cuts.paste(cut, mask=mask)

    def mirrored(self, waterline: float) -> Field:
        """Return the shades above the waterline reflected below it, and shaken by ripples."""
        rows, columns = np.indices(self.size[::-1])
        shake = ((self.noise(5, 12) - 0.5) * 40 * self.scale).astype(int)
        above = np.abs(2 * round(waterline * self.scale) - rows).clip(0, self.size[1] - 1)
        shades: Field = np.asarray(self._shades)[above, (columns + shake) % self.size[0]]
        return shades

    def proof(self) -> Image.Image:
        """Return the finished picture, with its shades turned into black lines, in a border."""
        y, x = np.indices(self.size[::-1], np.float32)
        swell = self.noise(70, 2)
        strokes = (
            y + 4 * swell,
            x,
            0.9 * y + 0.45 * x + 60 * swell,
            0.9 * y - 0.45 * x + 60 * swell,
            y + 22 * self.noise(22, 4),
        )
        screens = [np.abs(stroke / PITCH % 1 * 2 - 1) for stroke in strokes]
        screen = np.choose(np.asarray(self._cuts), [*screens, smooth_noise(self.rng, self.size, 5)])
        proof = Image.fromarray(np.asarray(self._shades) < screen.clip(0.03, 0.97)).convert("L")
        ImageDraw.Draw(proof).rectangle((0, 0, proof.width - 1, proof.height - 1), None, 0, 6)
        return proof

    def _pixels(self, points: Sequence[Point]) -> list[Point]:
        return [(x * self.scale, y * self.scale) for x, y in points]
