"""Sets a piece of copy in rows of type, one under another, ready to be put into columns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from sample_data.typesetter.fonts import Face, Font, font, font_to_fit
from sample_data.typesetter.line_breaking import USUAL_SPACE, Segment, break_lines, text_width
from sample_data.typesetter.manuscript import Paragraph, Piece
from sample_data.typesetter.ocr_errors import printed, tokens
from sample_data.typesetter.pictures.scenes import SCENES

DISPLAY_BODY = 48
"""The type size that display lines are scaled from, whatever size the page's text has."""
LEADING = 1.13
FRAME_INSET = 44

Setting = Literal["justified", "initial", "centred", "display", "left", "right", "table"]


@dataclass(frozen=True)
class Style:
    """How a kind of paragraph is set. `scale` multiplies the body's type size."""

    face: Face
    scale: float
    setting: Setting
    space: int = 0
    """Pixels of white above the paragraph, and its share of the column's spare white."""


STYLES = {
    "text": Style(Face.ROMAN, 1, "justified", 2),
    "notice": Style(Face.ROMAN, 0.96, "initial", 12),
    "small": Style(Face.ROMAN, 0.88, "justified", 3),
    "verse": Style(Face.ROMAN, 0.8, "left"),
    "stanza": Style(Face.ROMAN, 0.8, "left", 22),
    "row": Style(Face.ROMAN, 0.94, "table", 1),
    "signed": Style(Face.ROMAN, 0.92, "right", 4),
    "banner": Style(Face.FAT, 2.7, "display", 10),
    "title": Style(Face.BOLD, 1.24, "centred", 10),
    "department": Style(Face.BLACKLETTER, 1.9, "display", 6),
    "deck": Style(Face.GOTHIC, 1.9, "display", 14),
    "subtitle": Style(Face.ROMAN, 0.94, "centred", 14),
    "byline": Style(Face.ITALIC, 0.92, "centred", 12),
    "crosshead": Style(Face.BOLD, 0.9, "centred", 20),
    "caption": Style(Face.ROMAN, 0.88, "centred", 22),
    "centre": Style(Face.ROMAN, 0.98, "centred", 12),
    "italic": Style(Face.ITALIC, 1.06, "centred", 12),
    "bold": Style(Face.BOLD, 1.15, "centred", 12),
    "fat": Style(Face.FAT, 3.4, "display", 12),
    "slab": Style(Face.CLARENDON, 1.7, "display", 14),
    "gothic": Style(Face.GOTHIC, 3.4, "display", 12),
    "black": Style(Face.BLACKLETTER, 2.5, "display", 12),
    "poster": Style(Face.FAT, 7.5, "display", 50),
    "poster-black": Style(Face.BLACKLETTER, 8, "display", 50),
    "poster-slab": Style(Face.CLARENDON, 2.8, "display", 50),
}
TITLES = ("poster", "banner", "title", "department")
SUBTITLES = ("poster-slab", "deck", "subtitle")
HEADINGS = (*TITLES, *SUBTITLES, "byline")


@dataclass(frozen=True)
class Run:
    """Letters in one font; `baseline` is measured down from the top of their row."""

    text: str
    font: Font
    x: int
    baseline: int


@dataclass(frozen=True)
class Word:
    """A word, or the part of one that is on a line, placed in its row."""

    segment: Segment
    runs: tuple[Run, ...]


@dataclass(frozen=True)
class Row:
    """One line of type, or a dash, rule, picture or white space, of a column's width."""

    piece: Piece
    height: int
    kind: Literal["type", "dash", "rule", "picture", "white"] = "type"
    paragraph: Paragraph | None = None
    words: tuple[Word, ...] = ()
    leaders: tuple[Run, ...] = ()
    """The dots that lead to the figures in a row of a table."""
    space: int = 0
    """Pixels of white above the row."""
    keep_with_next: bool = False
    """Whether a column may not end on this row."""


def compose(piece: Piece, width: int, body: int) -> list[Row]:
    """Return a piece as rows `width` pixels wide, with its text at the type size `body`."""
    inset = FRAME_INSET if "boxed" in piece.options else 0
    rows = []
    if scene := piece.options.get("scene"):
        rows.append(Row(piece, round(width * SCENES[scene].shape), "picture", keep_with_next=True))
    for paragraph in piece.paragraphs:
        if paragraph.style == "dash":
            rows.append(Row(piece, 22, "dash", space=12, keep_with_next=True))
        else:
            rows += _set_paragraph(piece, paragraph, inset, width - 2 * inset, body)
    if inset:
        rows = [Row(piece, inset - 8, "white"), *rows, Row(piece, inset - 16, "white", space=12)]
    if inset or (piece.category == "Advertising" and piece.paragraphs[-1].style != "notice"):
        rows = [replace(row, keep_with_next=True) for row in rows]
    return [*rows[:-1], replace(rows[-1], keep_with_next=False)]


def _set_paragraph(
    piece: Piece, paragraph: Paragraph, left: int, width: int, body: int
) -> Iterator[Row]:
    """Yield the rows of one paragraph, set in its style."""
    style = STYLES[paragraph.style]
    if style.setting == "display":
        size = round(DISPLAY_BODY * style.scale)
        type_font = font_to_fit(style.face, size, printed(paragraph.text), width)
        _, top, _, bottom = type_font.getbbox(printed(paragraph.text), anchor="ls")
        height, baseline = round(bottom - top) + 14, 6 - round(top)
    else:
        longest = max(printed(paragraph.text).replace("—", " ").split(), key=len)
        type_font = font_to_fit(style.face, round(body * style.scale), longest, width)
        height, baseline = round(type_font.size * LEADING), round(type_font.size * 0.84)
    empty_row = Row(piece, height, paragraph=paragraph)
    setter = LineSetter(type_font, left, width, baseline)
    if style.setting == "table":
        words, leaders = setter.table_row(paragraph.text)
        yield replace(
            empty_row, words=words, leaders=leaders, space=style.space, keep_with_next=True
        )
        return
    if style.setting in ("justified", "initial"):
        lines = setter.justified(paragraph.text, initial=style.setting == "initial")
    else:
        lines = setter.ragged(paragraph.text, style.setting)
    is_heading = paragraph.style in (*HEADINGS, "crosshead")
    for number, words in enumerate(lines):
        # No column ends on a heading, or leaves a paragraph's first or last line alone.
        keep_with_next = is_heading or (len(lines) > 1 and number in (0, len(lines) - 2))
        yield replace(
            empty_row,
            words=words,
            space=0 if number else style.space,
            keep_with_next=keep_with_next,
        )


@dataclass(frozen=True)
class LineSetter:
    """Breaks text into lines of one font and width, and places the words along each line."""

    font: Font
    left: int
    width: int
    baseline: int

    def justified(self, text: str, *, initial: bool) -> list[tuple[Word, ...]]:
        """Return lines that are flush at both sides.

        The first line is indented, or with `initial` begins with a capital two lines tall.
        """
        em = self.font.size
        drop_cap = Run(text[0], font(Face.ROMAN, round(em * 2.5)), self.left, round(em * 1.92))
        drop_cap_width = text_width(drop_cap.text, drop_cap.font) + 4
        indents = (
            [drop_cap_width - text_width(text[0], self.font), drop_cap_width + 8]
            if initial
            else [em]
        )

        def indent(line: int) -> float:
            """Return the indent of a line, counted from 0."""
            return indents[line] if line < len(indents) else 0

        lines = break_lines(
            tokens(text, worn=True), self.font, lambda n: self.width - indent(n), justify=True
        )
        rows = []
        for number, line in enumerate(lines):
            space = (self.width - indent(number) - self._width_without_spaces(line)) / max(
                len(line) - 1, 1
            )
            if line is lines[-1]:
                space = min(space, em * USUAL_SPACE)
            rows.append(self._place_words(line, indent(number), space))
        if initial:
            first, *others = rows[0]
            rest = replace(
                first.runs[0], text=first.runs[0].text[1:], x=round(self.left + drop_cap_width)
            )
            rows[0] = (Word(first.segment, (rest, drop_cap)), *others)
        return rows

    def ragged(self, text: str, setting: Setting) -> list[tuple[Word, ...]]:
        """Return lines with even spaces, ranged left or right or centred as `setting` says."""
        words = tokens(text, worn=False)
        if setting == "display":
            lines = [[Segment(word.printed, word.read) for word in words]]
        else:
            lines = break_lines(words, self.font, lambda _: self.width, justify=False)
        share_on_left = {"left": 0, "right": 0.94}.get(setting, 0.5)
        rows = []
        for line in lines:
            free = self.width - self._width_without_spaces(line)
            space = min(text_width(" ", self.font), free / max(len(line) - 1, 1))
            rows.append(
                self._place_words(line, (free - space * (len(line) - 1)) * share_on_left, space)
            )
        return rows

    def table_row(self, text: str) -> tuple[tuple[Word, ...], tuple[Run, ...]]:
        """Set `label | figure | figure` with the figures ranged right; return words and dots."""
        label, *cells = (
            [Segment(word, word) for word in cell.split()] for cell in text.split(" | ")
        )
        em = self.font.size
        space = em * USUAL_SPACE
        words = self._place_words(label, 0, space)
        cell_lefts = []
        for column, cell in enumerate(cells, 1):
            right = self.width - (len(cells) - column) * self.width * 0.22
            cell_lefts.append(right - self._width_without_spaces(cell) - space * (len(cell) - 1))
            words += self._place_words(cell, cell_lefts[-1], space)
        label_end = self._width_without_spaces(label) + space * len(label)
        dots = (x for x in range(0, round(cell_lefts[0] - em), round(em * 1.3)) if x > label_end)
        return words, tuple(Run("..", self.font, self.left + x, self.baseline) for x in dots)

    def _width_without_spaces(self, line: list[Segment]) -> float:
        return sum(text_width(segment.printed, self.font) for segment in line)

    def _place_words(self, line: list[Segment], x: float, space: float) -> tuple[Word, ...]:
        """Place a line's words from `x` onwards, with `space` pixels between them."""
        words = []
        for segment in line:
            run = Run(segment.printed, self.font, round(self.left + x), self.baseline)
            words.append(Word(segment, (run,)))
            x += text_width(segment.printed, self.font) + space
        return tuple(words)
