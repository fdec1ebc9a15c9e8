"""Gathers an issue's zones into articles, and re-keys their headings as an operator would."""

import itertools
from dataclasses import dataclass, field

from sample_data.typesetter.composing import HEADINGS, SUBTITLES, TITLES
from sample_data.typesetter.makeup import Box, Forme, Zone
from sample_data.typesetter.manuscript import NEWS, ONE_TO_A_PAGE
from sample_data.typesetter.ocr_errors import printed
from sample_data.typesetter.plan import Frame

ABSTRACT_LINES = 4


@dataclass(frozen=True)
class Part:
    """The zones that an article has on one page."""

    frame: Frame
    id: str
    zones: dict[str, Zone]
    """By the number that METS and ALTO both give them, such as `3-2`."""

    @property
    def box(self) -> Box:
        return Box.around(zone.box for zone in self.zones.values())


@dataclass(frozen=True)
class Article:
    number: int
    category: str
    parts: list[Part] = field(default_factory=list)

    @property
    def title(self) -> str:
        if self.category in ONE_TO_A_PAGE:
            return self.category
        return " ".join(self.texts_in_styles(*TITLES)) or "No title"

    @property
    def subtitles(self) -> list[str]:
        return [] if self.category in ONE_TO_A_PAGE else self.texts_in_styles(*SUBTITLES)

    @property
    def abstract(self) -> str:
        """The first lines of a news story, stopping short of a word that the last one breaks."""
        if self.category != NEWS:
            return ""
        zones = self.parts[0].zones.values()
        story = [zone for zone in zones if "scene" not in zone.piece.options] or zones
        rows = (placed.row for zone in story for placed in zone.rows)
        lines = [row for row in rows if row.paragraph and row.paragraph.style not in HEADINGS]
        segments = (word.segment for row in lines[:ABSTRACT_LINES] for word in row.words)
        text = " ".join(
            segment.whole or segment.printed for segment in segments if segment.half != 1
        )
        return text.replace("- ", "-")

    def texts_in_styles(self, *styles: str) -> list[str]:
        """Return the correct text of the first part's paragraphs that have these styles."""
        pieces = dict.fromkeys(zone.piece for zone in self.parts[0].zones.values())
        paragraphs = (paragraph for piece in pieces for paragraph in piece.paragraphs)
        return [printed(paragraph.text) for paragraph in paragraphs if paragraph.style in styles]


def gather(formes: dict[Frame, Forme]) -> list[Article]:
    """Group the zones of an issue's pages into numbered articles."""
    stories: dict[str, dict[Frame, list[Zone]]] = {}
    for frame, forme in formes.items():
        for zone in forme.zones():
            stories.setdefault(zone.piece.article, {}).setdefault(frame, []).append(zone)
    articles = []
    for number, pages in enumerate(stories.values(), 1):
        first_pieces = {frame: zones[0].piece for frame, zones in pages.items()}
        frames = sorted(pages, key=lambda frame: first_pieces[frame].options.get("part", "1"))
        article = Article(number, first_pieces[frames[0]].category)
        serial = itertools.count(1)
        for frame in frames:
            numbered = {f"{number}-{next(serial)}": zone for zone in pages[frame]}
            article.parts.append(Part(frame, f"ART{number}", numbered))
        articles.append(article)
    return articles
