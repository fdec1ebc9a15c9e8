"""Draws a page, and makes it look like a slightly crooked bitonal scan."""

import itertools
import zlib

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from sample_data.typesetter.fonts import Face, font, font_to_fit
from sample_data.typesetter.makeup import (
    COLUMNS,
    GUTTER,
    HEIGHT,
    MARGIN,
    WIDTH,
    Box,
    Forme,
    PlacedRow,
    column_left,
    make_up,
)
from sample_data.typesetter.manuscript import read_copy
from sample_data.typesetter.pictures.engraving import smooth_noise
from sample_data.typesetter.pictures.scenes import engrave
from sample_data.typesetter.plan import Frame, Issue

INK, PAPER = 0, 255
LEFT, CENTRE, RIGHT = MARGIN, WIDTH // 2, WIDTH - MARGIN
EAR_WIDTH = 380
RULE_OVERHANG = 20  # how far above the columns their rules begin
DISCLAIMER = "AN INVENTED NEWSPAPER: EVERY PERSON, PLACE AND EVENT IN IT IS FICTION."


def print_frame(issue: Issue, frame: Frame, library: str) -> tuple[Image.Image, Forme | None]:
    """Return a frame's scan, and its layout if it has any copy."""
    sheet = Sheet()
    forme = None
    if frame.card:
        sheet.target(library, frame.card.splitlines())
    elif frame.copy is None:
        sheet.running_head(issue, frame)
    else:
        if frame.label == "front cover":
            top = MARGIN
        elif frame.number == 1:
            top = sheet.masthead(issue, frame)
        else:
            top = sheet.running_head(issue, frame)
        forme = make_up(read_copy(frame.copy), top)
        sheet.draw_forme(forme)
        sheet.text(DISCLAIMER, Face.ROMAN, 34, CENTRE, HEIGHT - MARGIN + 70)
    if frame.label == "duplicate page":
        sheet.spoil()
    return _scan(sheet.image, frame), forme


def _scan(page: Image.Image, frame: Frame) -> Image.Image:
    """Skew a page clockwise by what deskewing will undo, and threshold it as if unevenly inked."""
    page = page.rotate(-frame.skew / 100, Image.Resampling.BILINEAR, fillcolor=PAPER)
    rng = np.random.default_rng(zlib.crc32(str(frame.image).encode()))
    inking = 132 + 36 * smooth_noise(rng, page.size, 300) + 44 * smooth_noise(rng, page.size, 5)
    return Image.fromarray(np.asarray(page.filter(ImageFilter.BoxBlur(1))) > inking)


class Sheet:
    """A page's picture while it is being drawn."""

    def __init__(self) -> None:
        self.image = Image.new("L", (WIDTH, HEIGHT), PAPER)
        self.draw = ImageDraw.Draw(self.image)

    def text(
        self, text: str, face: Face, size: int, x: int, y: int, align: str = "m", width: int = WIDTH
    ) -> None:
        """Draw a line on the baseline `y`, shrunk to fit `width`. `align` is "l", "m" or "r"."""
        self.draw.text((x, y), text, INK, font_to_fit(face, size, text, width), anchor=f"{align}s")

    def rule(self, y: int, weight: int, left: int = LEFT, right: int = RIGHT) -> None:
        self.draw.rectangle((left, y, right, y + weight - 1), INK)

    def frame(self, box: Box, weight: int = 9) -> None:
        """Draw a double border inside a box."""
        self.draw.rectangle(box, outline=INK, width=weight)
        self.draw.rectangle(box.grown(-weight - 7), outline=INK, width=3)

    def masthead(self, issue: Issue, frame: Frame) -> int:
        """Draw the head of a front page, and return the y at which the columns may begin."""
        paper, division = issue.paper, frame.division
        room = RIGHT - LEFT - 2 * EAR_WIDTH - 90
        self.text(f"{paper.name}.", Face.BLACKLETTER, 330, CENTRE, 400, width=room)
        if division and division.name:
            self.text(f"{division.name.upper()}.", Face.CLARENDON, 64, CENTRE, 520, width=room)
        else:
            self.text(paper.motto, Face.BOLD, 46, CENTRE, 515, width=room)
        for left, ear in zip((LEFT, RIGHT - EAR_WIDTH), paper.ears, strict=True):
            self.frame(Box(left, 190, left + EAR_WIDTH, 520), 5)
            for line, words in enumerate(ear.splitlines()):
                face, size = (Face.GOTHIC, 74) if words.isupper() else (Face.ROMAN, 40)
                x, y = left + EAR_WIDTH // 2, 282 + 62 * line
                self.text(words, face, size, x, y, width=EAR_WIDTH - 56)
        self.rule(560, 10)
        self.rule(578, 3)
        self.text(f"VOL. {issue.volume}.—No. {issue.number}.", Face.BOLD, 50, LEFT, 644, "l")
        self.text(_dateline(issue, frame), Face.BOLD, 54, CENTRE, 644)
        self.text(paper.price, Face.BOLD, 50, RIGHT, 644, "r")
        self.rule(670, 3)
        self.rule(681, 10)
        return 725

    def running_head(self, issue: Issue, frame: Frame) -> int:
        """Draw the head of an inner page, and return the y at which the columns may begin."""
        head = f"{issue.paper.name.upper()}, {_dateline(issue, frame)}"
        self.text(head, Face.BOLD, 54, CENTRE, 200)
        x, align = (RIGHT, "r") if frame.number % 2 else (LEFT, "l")
        self.text(str(frame.number), Face.BOLD, 60, x, 200, align)
        self.rule(228, 8)
        self.rule(244, 3)
        return 280

    def draw_forme(self, forme: Forme) -> None:
        """Draw a laid-out page: its column rules, boxes, type and pictures."""
        if not all(placed.row.piece.columns for placed in forme.rows):
            for column in range(1, COLUMNS):
                x = column_left(column) - GUTTER // 2
                self.draw.line((x, forme.top - RULE_OVERHANG, x, HEIGHT - MARGIN), INK, 3)
        for piece, group in itertools.groupby(forme.rows, lambda placed: placed.row.piece):
            rows = list(group)
            if piece.columns:  # Erase the column rules that would run through the piece.
                left, top, right, bottom = Box.around(placed.box for placed in rows)
                if top == forme.top:
                    top -= RULE_OVERHANG
                self.draw.rectangle((left, top, right, bottom), PAPER)
            if "boxed" in piece.options:
                self._draw_box_around(rows)
            for placed in rows:
                self._draw_row(placed)

    def _draw_box_around(self, rows: list[PlacedRow]) -> None:
        """Draw the border of a boxed piece, leaving out the row that parts it from the columns."""
        options = rows[0].row.piece.options
        if "head" in options:
            rows = rows[:-1]
        elif "foot" in options:
            rows = rows[1:]
        self.frame(Box.around(placed.box for placed in rows if placed.row.kind != "rule"))

    def _draw_row(self, placed: PlacedRow) -> None:
        row, (left, top, right, bottom) = placed.row, placed.box
        middle, centre = (top + bottom) // 2 - 4, (left + right) // 2
        if row.kind == "rule" and "boxed" not in row.piece.options:
            self.rule(middle, 4, left, right)
        elif row.kind == "dash":
            self.rule(middle, 3, centre - 110, centre + 110)
            self.draw.regular_polygon((centre, middle + 1, 11), 4, 45, INK)
        elif row.kind == "picture":
            self.image.paste(engrave(row.piece.options["scene"], right - left), (left, top))
        for run in (*(run for word in row.words for run in word.runs), *row.leaders):
            self.draw.text((left + run.x, top + run.baseline), run.text, INK, run.font, anchor="ls")

    def target(self, library: str, lines: list[str]) -> None:
        """Draw a filming card, white on black so as not to look like a page or a substitute."""
        self.draw.rectangle((0, 0, WIDTH, HEIGHT), INK)
        self.draw.text((CENTRE, 600), library.upper(), PAPER, font(Face.GOTHIC, 200), anchor="ms")
        for number, line in enumerate(lines):
            face = font_to_fit(Face.GOTHIC, 460, line, RIGHT - LEFT)
            self.draw.text((CENTRE, 1500 + 520 * number), line, PAPER, face, anchor="ms")
        x = LEFT
        for pitch in (80, 56, 40, 28, 20, 14, 10):  # Resolution bars.
            for _ in range(6):
                self.draw.rectangle((x, 3700, x + pitch, 4300), PAPER)
                x += 2 * pitch
            x += 24

    def spoil(self) -> None:
        """Draw the camera operator's slate across the page, which is why it was filmed twice."""
        self.draw.polygon(((0, 1700), (WIDTH, 1300), (WIDTH, 3000), (0, 3400)), INK)
        self.draw.text((CENTRE, 2600), "SPOILT FRAME", PAPER, font(Face.GOTHIC, 700), anchor="ms")


def _dateline(issue: Issue, frame: Frame) -> str:
    """Return the date as a page's head prints it. A supplement may have a date of its own."""
    date = (frame.division and frame.division.date) or issue.date
    return f"{date:%A, %B} {date.day}, {date.year}.".upper()
