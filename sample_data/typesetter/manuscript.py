"""Parses the copy for one page: its text, in a small markup.

A line is a paragraph, unless it begins with one of these:

    @news, @lists, @family, @ad    a new piece, with any of the options
        boxed                          framed
        head=2-3, foot=1-2             across those columns, at the head or foot of the page
        top                            begins a column
        story=wreck part=2             a part of a story that runs over several pages
    @more                          another piece of the same article, with the same options
    @picture scene=bridge          likewise, but an engraving; its paragraph is the caption
    .title WORDS                   a paragraph in one of `composing.STYLES`

`{Treasury|Pieasury}` prints the first and has the OCR read the second; `well-/known` ends a line.
"""

from dataclasses import dataclass, field

from sample_data.typesetter.plan import COPY

NEWS = "News"
CATEGORIES = {
    "news": NEWS,
    "lists": "Detailed Lists, Results, Guides",
    "family": "Family Notices",
    "ad": "Advertising",
}
ONE_TO_A_PAGE = (CATEGORIES["family"], CATEGORIES["ad"])
"""The NLA zones all of a page's notices as one article, and all its advertisements as another."""


@dataclass(frozen=True, eq=False)
class Paragraph:
    style: str
    text: str


@dataclass(frozen=True, eq=False)
class Piece:
    """Matter that stays together: a story, a picture or one advertisement."""

    article: str
    category: str
    options: dict[str, str]
    paragraphs: list[Paragraph] = field(default_factory=list)

    @property
    def columns(self) -> range | None:
        """The columns that the piece spans, counted from 0; None if it runs on with the rest."""
        if span := self.options.get("head") or self.options.get("foot"):
            first, last = span.split("-")
            return range(int(first) - 1, int(last))
        return None


def read_copy(name: str) -> list[Piece]:
    """Parse `copy/NAME.txt` into its pieces."""
    pieces: list[Piece] = []
    for line in (COPY / f"{name}.txt").read_text(encoding="utf-8").splitlines():
        command, _, rest = line.partition(" ")
        if line.startswith("@"):
            options = dict(option.partition("=")[::2] for option in rest.split())
            if command in ("@more", "@picture"):
                article, category = pieces[-1].article, pieces[-1].category
            else:
                category = CATEGORIES[command[1:]]
                key = category if category in ONE_TO_A_PAGE else len(pieces)
                article = options.get("story", f"{name} {key}")
            pieces.append(Piece(article, category, options))
        elif line.startswith("."):
            pieces[-1].paragraphs.append(Paragraph(command[1:], rest))
        elif line:
            pieces[-1].paragraphs.append(Paragraph("text", line))
    return pieces
