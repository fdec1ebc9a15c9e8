"""Draws what the pictures have in common: sky, hills, trees, water, people and birds."""

import math
from collections.abc import Sequence

import numpy as np

from sample_data.typesetter.pictures.engraving import UNITS, Hatching, Plate, Point


def curve(points: Sequence[Point]) -> list[Point]:
    """Return a path rounded off by cutting its corners again and again."""
    path = np.array(points, float)
    for _ in range(4):
        cuts = np.stack([0.75 * path[:-1] + 0.25 * path[1:], 0.25 * path[:-1] + 0.75 * path[1:]], 1)
        path = np.vstack([path[:1], cuts.reshape(-1, 2), path[-1:]])
    return [(x, y) for x, y in path.tolist()]


def below(plate: Plate, skyline: Sequence[Point]) -> list[Point]:
    """Return the polygon between a skyline and the foot of the plate."""
    return [*skyline, (skyline[-1][0], plate.height), (skyline[0][0], plate.height)]


def sky(plate: Plate, gloom: float) -> None:
    """Fill the plate with clouds, which are darker with more `gloom` and fade towards the foot."""
    fading = np.linspace(1, 0.1, plate.size[1], dtype=np.float32)[:, None]
    clouds = ((plate.noise(70, 3) - 0.36) * 4).clip(0, 1)
    plate.wash(below(plate, [(0, 0), (UNITS, 0)]), clouds * fading * gloom, Hatching.LEVEL)


def hill(plate: Plate, ridge: Sequence[Point], shade: float, cut: Hatching) -> None:
    """Draw mottled ground from a ridge down to the foot of the plate."""
    skyline = [(x, y + plate.between(-0.8, 0.8)) for x, y in curve(ridge)]
    plate.wash(below(plate, skyline), (plate.noise(34, 2) * 2.2 - 0.1) * shade, cut)
    plate.line(skyline, 1 + 2 * shade)


def water(plate: Plate, level: float) -> None:
    """Draw water below `level`, reflecting what has been drawn above it."""
    shades = 0.6 * plate.mirrored(level) + 0.7 * plate.noise(7, 14) - 0.24
    plate.wash(below(plate, [(0, level), (UNITS, level)]), shades, Hatching.LEVEL)


def gum_tree(plate: Plate, foot: Point, height: float, lean: float = 0) -> None:
    """Draw a tree of random shape, leaning `lean` radians to the right."""
    tips: list[Point] = []

    def grow(start: Point, length: float, angle: float, girth: float, forks: int) -> None:
        """Draw a limb, and the limbs that branch from it through `forks` more forks."""
        end = (start[0] + length * math.sin(angle), start[1] - length * math.cos(angle))
        bend = length * plate.between(-0.14, 0.14)
        limb = curve([start, ((start[0] + end[0]) / 2 + bend, (start[1] + end[1]) / 2), end])
        plate.line(limb, girth)
        if girth > 5:  # The sunlit side of the bark.
            plate.line([(x - girth / 7, y) for x, y in limb], girth / 2.4, shade=0)
        if forks < 2:
            tips.append(end)
        for side in (-1, 1) if forks else ():
            turn = angle * 0.7 + side * plate.between(0.25, 0.65)
            grow(end, length * plate.between(0.55, 0.8), turn, girth * 0.62, forks - 1)

    grow(foot, height * 0.38, lean, height / 22, 4)
    for x, y in tips:
        for _ in range(16):
            across, down = plate.between(-1, 1), plate.between(-1, 1)
            centre = (x + across * height / 15, y + down * height / 28)
            plate.oval(
                centre, (height / 55, height / 70), 0.6 + 0.28 * down, Hatching.STIPPLE, edge=0
            )


def tussocks(plate: Plate, left: float, right: float, top: float, count: int) -> None:
    """Scatter tufts of grass between `left` and `right`, from `top` down."""
    for _ in range(count):
        x, y = plate.between(left, right), plate.between(top, plate.height)
        for blade in range(-3, 4):
            plate.line([(x + blade, y), (x + blade * 3, y - plate.between(6, 16))], 1.2)


def figure(plate: Plate, x: float, y: float, height: float) -> None:
    """Draw a man in a broad hat, standing at (x, y)."""
    unit = height / 10
    for side in (-1, 1):
        plate.line([(x + side * unit, y), (x + side * unit / 2, y - 5 * unit)], unit * 1.1)
    plate.oval((x, y - 6 * unit), (1.5 * unit, 2.3 * unit), 0.8, Hatching.UPRIGHT)
    plate.oval((x, y - 9 * unit), (0.7 * unit, 0.9 * unit), 1)
    plate.line([(x - 1.7 * unit, y - 9.2 * unit), (x + 1.7 * unit, y - 9.2 * unit)], unit / 2)


def birds(plate: Plate, x: float, y: float) -> None:
    """Draw a small flock around (x, y)."""
    for _ in range(7):
        bird_x, bird_y, span = (
            x + plate.between(-80, 80),
            y + plate.between(-35, 35),
            plate.between(6, 11),
        )
        for side in (-span, span):
            plate.line(
                curve(
                    [(bird_x, bird_y), (bird_x + side / 2, bird_y - 7), (bird_x + side, bird_y - 3)]
                ),
                1.8,
            )
