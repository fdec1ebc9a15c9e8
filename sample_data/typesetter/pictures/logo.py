"""Draws the logo of the invented library: a sprig of wattle over an open book."""

import math

from PIL import Image, ImageDraw

from sample_data.typesetter.fonts import Face, font
from sample_data.typesetter.pictures.scenery import curve

SIZE = 1600
"""The logo is drawn this large and then reduced, for smooth edges."""
CENTRE = SIZE // 2
GREEN, GOLD, CREAM = "#1f4a38", "#e3ac1c", "#fbf6e7"


def draw_logo(library: str) -> Image.Image:
    logo = Image.new("RGBA", (SIZE, SIZE), f"{GREEN}00")
    draw = ImageDraw.Draw(logo)
    for radius, colour in ((790, GREEN), (765, GOLD), (753, GREEN), (540, GOLD), (526, CREAM)):
        draw.circle((CENTRE, CENTRE), radius, colour)
    words = library.upper().split()
    _letter_rim(logo, " ".join(words[:2]), 1)
    _letter_rim(logo, " ".join(words[2:]), -1)
    for side in (-1, 1):
        draw.circle((CENTRE + side * 645, CENTRE - 40), 24, GOLD)
        edge = curve(
            [(CENTRE + side * 8, 1010), (CENTRE + side * 150, 920), (CENTRE + side * 330, 960)]
        )
        draw.polygon([*edge, *((x, y + 170) for x, y in reversed(edge))], GREEN)
        for drop in (45, 85, 125):
            draw.line([(x, y + drop) for x, y in edge[6:-6]], CREAM, 9)
    for lean, length in ((-0.85, 430), (0.85, 430), (-0.42, 540), (0.42, 540), (0, 600)):
        stem = [
            (CENTRE + t * math.sin(lean * t / length), 970 - t * math.cos(lean * t / length))
            for t in range(0, length, 10)
        ]
        draw.line(stem, GREEN, 12, joint="curve")
        for number, (x, y) in enumerate(stem[:24:-5]):
            # One blossom is at the tip, and the rest are on alternate sides of the stem.
            side = (-1) ** number * 30 if number else 0
            draw.circle((x + side * math.cos(lean), y + side * math.sin(lean)), 33, GOLD, CREAM, 4)
    return logo.resize((SIZE // 4, SIZE // 4), Image.Resampling.LANCZOS)


def _letter_rim(logo: Image.Image, text: str, up: int) -> None:
    """Write text along the top of the rim (`up` is 1) or its bottom (-1), left to right."""
    letters, radius, tracking = font(Face.CLARENDON, 140), 645, 14
    along = -(letters.getlength(text) + tracking * len(text)) / 2
    for letter in text:
        advance = letters.getlength(letter) + tracking
        mask = Image.new("L", logo.size)
        baseline = (CENTRE, CENTRE - up * radius + 50)
        ImageDraw.Draw(mask).text(baseline, letter, 255, letters, anchor="ms")
        turn = -up * math.degrees((along + advance / 2) / radius)
        logo.paste(CREAM, mask=mask.rotate(turn, Image.Resampling.BILINEAR))
        along += advance
