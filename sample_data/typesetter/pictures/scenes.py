"""Draws the sample's four illustrations, which copy names with `@picture scene=NAME`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from PIL import Image

from sample_data.typesetter.fonts import Face
from sample_data.typesetter.pictures.engraving import Hatching, Plate, Point
from sample_data.typesetter.pictures.scenery import (
    below,
    birds,
    curve,
    figure,
    gum_tree,
    hill,
    sky,
    tussocks,
    water,
)


def woolshed(plate: Plate) -> None:
    """Draw a woolshed with a windmill and a flock of sheep."""
    sky(plate, 0.42)
    birds(plate, 430, 100)
    hill(
        plate,
        [(0, 270), (160, 190), (330, 260), (620, 200), (820, 270), (1000, 230)],
        0.3,
        Hatching.RISING,
    )
    hill(plate, [(0, 350), (400, 335), (1000, 345)], 0.13, Hatching.RIPPLE)
    for x in (30, 215, 260, 905, 965):
        gum_tree(plate, (x, 350), plate.between(70, 105))
    plate.shape([(300, 400), (300, 320), (375, 245), (450, 320), (450, 405)], 0.16, Hatching.LEVEL)
    plate.shape([(450, 405), (450, 320), (730, 325), (730, 392)], 0.68, Hatching.LEVEL)
    plate.shape([(375, 243), (675, 258), (745, 328), (452, 324)], 0.24, Hatching.UPRIGHT, edge=2.6)
    plate.block(352, 335, 46, 66, 1)
    plate.oval((375, 292), (10, 10), 0.9)
    for x in range(475, 710, 42):
        plate.block(x, 350, 20, 42, 1)
    for x, y in ((405, 388), (429, 388), (453, 388), (417, 368), (441, 368)):
        plate.block(x, y + 8, 24, 20, 0)
    _windmill(plate, 820, 410)
    for y in (408, 420):
        plate.line([(470, y), (1000, y + 26)], 2.4)
    for x in range(470, 1000, 33):
        plate.line([(x, 398 + (x - 470) / 20), (x, 432 + (x - 470) / 20)], 4)
    for y in range(440, 545, 3):
        _sheep(plate, plate.between(330, 920) - (y - 440) / 2, y, 10 + (y - 440) / 9)
    figure(plate, 235, 510, 84)
    tussocks(plate, 0, 1000, 555, 50)
    tussocks(plate, 0, 220, 420, 26)
    gum_tree(plate, (110, 545), 490, 0.05)


def _windmill(plate: Plate, x: float, y: float) -> None:
    for stage in range(6):
        low, high = 26 - stage * 4, 22 - stage * 4
        for side in (-1, 1):
            foot, top = y - stage * 36, y - stage * 36 - 36
            plate.line([(x + side * low, foot), (x + side * high, top)], 2.6)
            plate.line([(x + side * low, foot), (x - side * high, top)], 1.3)
    y -= 225
    plate.shape([(x, y), (x + 85, y - 16), (x + 85, y + 14)], 0.5)
    for blade in range(16):
        turns = (blade * math.tau / 16, (blade + 0.55) * math.tau / 16)
        plate.shape(
            [(x, y), *((x + 36 * math.cos(t), y + 46 * math.sin(t)) for t in turns)], 0.9, edge=1
        )


def _sheep(plate: Plate, x: float, y: float, size: float) -> None:
    plate.oval((x + size / 4, y + size * 1.1), (size * 1.2, size / 6), 0.65, edge=0)
    for leg in (-0.65, -0.4, 0.4, 0.7):
        plate.line([(x + leg * size, y), (x + leg * size, y + size * 1.1)], size / 7)
    plate.oval((x, y), (size, size * 0.62), 0.4, Hatching.STIPPLE)
    plate.oval(
        (x - size / 12, y - size / 7), (size * 0.8, size * 0.38), 0.08, Hatching.STIPPLE, edge=0
    )
    plate.oval((x + size * 1.05, y - size * plate.between(-0.3, 0.4)), (size / 3, size / 4), 0.85)


def bridge(plate: Plate) -> None:
    """Draw a train crossing a trestle bridge over a river."""
    sky(plate, 0.45)
    birds(plate, 250, 80)
    hill(plate, [(0, 250), (200, 200), (420, 300), (700, 230), (1000, 290)], 0.2, Hatching.RISING)
    hill(plate, [(0, 400), (300, 370), (600, 410), (1000, 360)], 0.26, Hatching.FALLING)
    for x in range(130, 960, 70):
        gum_tree(plate, (x + plate.between(-20, 20), 445), plate.between(45, 75))
    for x in range(90, 1000, 118):
        _trestle(plate, x)
    plate.block(0, 282, 1000, 15, 0.75)
    _train(plate, 300, 281)
    water(plate, 462)
    hill(plate, [(0, 420), (120, 450), (240, 540), (420, 600)], 0.55, Hatching.FALLING)
    hill(plate, [(640, 600), (800, 530), (1000, 500)], 0.4, Hatching.RISING)
    tussocks(plate, 0, 200, 520, 24)
    tussocks(plate, 800, 1000, 545, 20)
    figure(plate, 830, 555, 70)
    figure(plate, 862, 552, 46)
    gum_tree(plate, (50, 540), 500, 0.04)


def _trestle(plate: Plate, x: float) -> None:
    for side in (-1, 1):
        plate.line([(x + side * 12, 295), (x + side * 28, 464)], 7)
        plate.line([(x + side * 16, 345), (x + side * 59, 296)], 4)
        for y in (345, 402):
            plate.line(
                [(x + side * (y - 170) / 10.5, y), (x - side * (y - 113) / 10.5, y + 57)], 2.6
            )
    for y in (345, 402):
        plate.line([(x - 30, y), (x + 30, y)], 4.5)


def _train(plate: Plate, x: float, rail: float) -> None:
    for puff in range(60, 0, -1):
        size = 6 + puff * 0.5
        across = x + 24 + puff**1.4 * 1.5 + plate.between(-0.4, 0.4) * size
        up = rail - 100 - 14 * puff**0.5 + plate.between(-0.7, 0.7) * size
        plate.oval((across, up), (size * 1.2, size), 0.8 - puff / 130, Hatching.FALLING, edge=0)
        plate.oval(
            (across - 3, up - size / 4), (size, size * 0.75), 0.4 - puff / 150, Hatching.RISING, 0
        )
    plate.oval((x + 66, rail - 62), (9, 14), 0.3, Hatching.UPRIGHT)
    plate.block(x + 10, rail - 61, 100, 32, 0.9)
    plate.line([(x + 14, rail - 53), (x + 106, rail - 53)], 3, shade=0)
    plate.shape(
        [(x + 19, rail - 60), (x + 14, rail - 94), (x + 34, rail - 94), (x + 29, rail - 60)], 1
    )
    plate.shape(
        [(x + 12, rail - 28), (x - 16, rail - 2), (x + 12, rail - 2)], 0.6, Hatching.UPRIGHT
    )
    plate.block(x + 106, rail - 80, 40, 58, 0.85)
    plate.block(x + 114, rail - 72, 22, 20, 0)
    plate.block(x + 152, rail - 52, 58, 36, 0.85)
    plate.line([(x, rail - 22), (x + 650, rail - 18)], 5)
    wheels = [(x + 24, 9), (x + 45, 9), (x + 76, 17), (x + 114, 17), (x + 166, 9), (x + 196, 9)]
    for left in (x + 220, x + 366, x + 512):
        plate.block(left, rail - 68, 138, 50, 0.7)
        plate.line(
            curve([(left - 3, rail - 68), (left + 69, rail - 78), (left + 141, rail - 68)]), 6
        )
        for window in range(6):
            plate.block(left + 8 + window * 21.5, rail - 61, 14, 19, 0)
        wheels += [(left + axle, 9) for axle in (18, 39, 99, 120)]
    for axle, radius in wheels:
        plate.oval((axle, rail - radius), (radius, radius), 0.4, Hatching.UPRIGHT, edge=3.5)
    plate.line([(x + 40, rail - 20), (x + 118, rail - 12)], 3)


def lighthouse(plate: Plate) -> None:
    """Draw a sailing ship in a rough sea, below a lighthouse."""
    sky(plate, 0.75)
    for reach, spread in ((0, 55), (1000, 22)):
        plate.shape([(830, 118), (reach, 95 - spread), (reach, 95 + spread)], 0, edge=0)
    birds(plate, 640, 220)
    plate.wash(
        below(plate, [(0, 385), (1000, 385)]), plate.noise(9, 8) * 1.3 - 0.2, Hatching.RIPPLE
    )
    hill(
        plate, [(610, 470), (690, 400), (710, 310), (830, 295), (1000, 280)], 0.68, Hatching.RISING
    )
    plate.block(850, 268, 84, 36, 0.05)
    plate.shape([(846, 268), (864, 248), (922, 248), (940, 268)], 0.8)
    plate.shape([(800, 308), (813, 140), (847, 140), (860, 308)], 0, edge=2.4)
    plate.shape([(842, 308), (836, 140), (847, 140), (860, 308)], 0.5, Hatching.UPRIGHT, edge=0)
    plate.block(804, 132, 52, 8, 1)
    plate.block(816, 104, 28, 28, 0.15, Hatching.UPRIGHT)
    plate.shape([(811, 104), (830, 82), (849, 104)], 1)
    for x, y in ((822, 175), (821, 225), (820, 280), (880, 278), (908, 278)):
        plate.block(x, y, 8, 15, 1)
    _barque(plate, (330, 450), heel=0.1)
    for y in range(455, 600, 27):
        crest = curve([(x, y + plate.between(-19, 19)) for x in range(-40, 1080, 46)])
        plate.wash(below(plate, crest), plate.noise(12, 4) * 1.4 - 0.15, Hatching.RIPPLE)
        plate.line(crest, 4, shade=0)
        for along, top in crest[::2]:
            foam = plate.between(1, 5)
            plate.oval(
                (along, top + plate.between(-3, 5)),
                (foam * 1.6, foam),
                0.1,
                Hatching.STIPPLE,
                edge=0,
            )


def _barque(plate: Plate, at: Point, heel: float) -> None:
    """Draw a three-masted ship at a point, tilted by `heel` radians."""
    cos, sin = math.cos(heel), math.sin(heel)

    def aboard(*points: Point) -> list[Point]:
        """Convert points measured along and up from the ship's centre to the plate's."""
        return [(at[0] + x * cos + up * sin, at[1] + x * sin - up * cos) for x, up in points]

    for x, height in ((-115, 270), (-10, 350), (100, 325)):
        for shroud in range(-34, 0, 8):
            plate.line(aboard((x + shroud, 40), (x, height * 0.62)), 1)
        plate.line(aboard((x - 70, 45), (x, height), (x + 165, 75)), 1.2)
        plate.line(aboard((x, 30), (x, height + 12)), 4)
        plate.shape(aboard((x, height + 12), (x + 34, height + 8), (x, height)), 1)
    plate.shape(aboard((-119, 70), (-205, 78), (-178, 205), (-119, 170)), 0.16, Hatching.UPRIGHT)
    plate.shape(aboard((258, 80), (128, 270), (178, 92)), 0.1, Hatching.FALLING)
    for x, height in ((-10, 350), (100, 325)):
        for low, high, half in (
            (0.22, 0.44, 55),
            (0.46, 0.64, 47),
            (0.66, 0.8, 38),
            (0.82, 0.93, 27),
        ):
            foot, head = low * height, high * height
            belly = (foot + head) / 2
            lee = curve([(x + half - 6, head), (x + half + 18, belly), (x + half, foot)])
            hem = curve([(x + half, foot), (x + 8, foot + 16), (x - half, foot)])
            luff = curve([(x - half, foot), (x - half + 18, belly), (x - half + 6, head)])
            plate.shape(aboard(*lee, *hem, *luff), 0)
            plate.shape(aboard(*luff, (x - 8, head), (x, foot + 9)), 0.3, Hatching.UPRIGHT, edge=0)
            plate.line(aboard((x - half, head), (x + half, head)), 3)
    sheer = curve([(-190, 56), (0, 30), (185, 60)])
    plate.shape(aboard(*sheer, (150, -20), (-165, -20)), 0.93)
    plate.line(aboard(*((x * 0.95, up - 14) for x, up in sheer)), 6, shade=0)
    plate.line(aboard((170, 54), (270, 82)), 4)


def flood_map(plate: Plate) -> None:
    """Draw a map of a town and its flooded creek."""
    river = curve(
        [(0, 130), (190, 90), (300, 300), (520, 420), (720, 300), (850, 470), (1000, 480)]
    )
    shore = [(0, 50), (260, 20), (400, 220), (560, 270), (760, 170), (900, 370), (1000, 390)]
    far_shore = [(1000, 560), (780, 570), (690, 440), (500, 550), (220, 400), (140, 210), (0, 220)]
    for x in range(420, 700, 56):
        for y in range(70, 330, 52):
            plate.block(x, y, 44, 40, 0)
            for _ in range(3):
                plate.block(x + plate.between(2, 30), y + plate.between(2, 28), 9, 7, 1)
    plate.shape([*curve(shore), *curve(far_shore)], 0.24, Hatching.LEVEL)
    for x, y in (
        (440, 275),
        (478, 300),
        (525, 296),
        (570, 305),
        (612, 280),
        (450, 330),
        (330, 410),
    ):
        plate.block(x, y, 15, 11, 1)
    plate.line(river, 17)
    plate.line(river, 11, shade=0)
    road = curve([(560, 320), (545, 400), (520, 480), (560, 600)])
    plate.line(road, 9)
    plate.line(road, 4, shade=0)
    for x, y, radius in ((850, 130, 62), (110, 450, 66)):
        for step in range(70):
            across, down = math.cos(step * math.tau / 70), math.sin(step * math.tau / 70) * 0.75
            reaches = (radius * 0.55, radius * plate.between(0.95, 1.25))
            plate.line([(x + across * reach, y + down * reach) for reach in reaches], 1.3)
    plate.letter("WATTLE CREEK", (555, 38), 30, Face.BOLD)
    for name, at in {
        "Church Hill": (850, 215),
        "Yarran Downs": (115, 540),
        "Quill’s Mill": (335, 445),
        "Old Bridge": (625, 425),
        "Royal Hotel": (520, 335),
        "Ah Lum’s Garden": (850, 520),
        "The Creek": (90, 170),
    }.items():
        plate.letter(name, at, 23)
    plate.shape([(955, 45), (966, 125), (955, 110), (944, 125)], 1)
    plate.letter("N", (955, 26), 24, Face.BOLD)


@dataclass(frozen=True)
class Scene:
    """An illustration: the function that draws it, its ALTO type and its shape."""

    draw: Callable[[Plate], None]
    kind: str = "illustration"
    shape: float = 0.58
    """Height over width."""


SCENES = {
    "woolshed": Scene(woolshed),
    "bridge": Scene(bridge),
    "lighthouse": Scene(lighthouse),
    "flood": Scene(flood_map, "map"),
}


def engrave(name: str, width: int) -> Image.Image:
    """Return the named scene as a black and white picture `width` pixels wide."""
    scene = SCENES[name]
    plate = Plate(width, scene.shape, seed=len(name))
    scene.draw(plate)
    return plate.proof()
