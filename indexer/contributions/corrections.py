"""An article as its readers have left it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.anchoring.printed_lines import PrintedLine, direction_of, printed_lines
from indexer.contributions.retyping import NEW, TypedWord, retyped
from indexer.model import (
    LINE_END,
    NO_BOX,
    PARAGRAPH_END,
    Article,
    Box,
    Role,
    Uncorrected,
    Words,
    Zone,
    enclosing,
    joined,
)

_PITCH: Final = 1.15  # from one line to the next, in heights of a line
_LINES_OF_A_HEAD: Final = 8


class LineChange(NamedTuple):
    text: str
    beside: str = ""  # for an added line, a line that the OCR has
    rank: float = 0.0  # and its order there: below 0 is before that line


@dataclass
class Changes:
    """What stands, of all that readers have done to one article."""

    lines: dict[str, LineChange] = field(default_factory=dict)  # by id
    heading: str | None = None
    category: str | None = None
    tags: list[str] = field(default_factory=list)
    changed: dict[str, int] = field(default_factory=dict)  # when, by line; "" is the heading
    version: int = 0  # when anything last did


class CurrentLine(NamedTuple):
    id: str
    page: str
    box: Box
    text: str
    original: str  # the OCR's reading; empty for an added line
    printed: PrintedLine  # itself, or the one that it was added beside
    zone: Zone

    @property
    def is_added(self) -> bool:
        return self.id != self.printed.id

    @property
    def is_changed(self) -> bool:
        return self.text != self.original


def current_lines(article: Article, changes: Changes) -> list[CurrentLine]:
    added = defaultdict(list)
    for key, change in sorted(changes.lines.items(), key=lambda each: each[1].rank):
        if change.beside:
            added[change.beside, change.rank > 0].append((key, change))
    lines, current = printed_lines(article), []

    def added_beside(at: int, *, after: bool) -> Iterator[CurrentLine]:
        line = lines[at]
        own = added.get((line.id, after), ())
        boxes = _boxes_beside(article, lines, at, len(own), after=after) if own else ()
        for (key, change), box in zip(own, boxes, strict=True):
            yield CurrentLine(key, line.page, box, change.text, "", line, article.zones[line.zone])

    for at, line in enumerate(lines):
        text = changes.lines[line.id].text if line.id in changes.lines else line.text
        own = CurrentLine(
            line.id, line.page, line.box, text, line.text, line, article.zones[line.zone]
        )
        if added:
            current += [*added_beside(at, after=False), own, *added_beside(at, after=True)]
        else:
            current.append(own)
    return current


def _boxes_beside(
    article: Article, lines: Sequence[PrintedLine], at: int, count: int, *, after: bool
) -> list[Box]:
    """Where so many missed lines would be printed, in reading order."""
    line, step = lines[at], 1 if after else -1
    if line.box == NO_BOX:
        return [NO_BOX] * count
    direction = direction_of(article, line)
    own = wide = direction.upright(line.box)
    pitch = own.h * _PITCH
    for other in lines[max(at + step, 0) : at + step + 1]:
        box = direction.upright(other.box)
        room = (box.y - own.y) * step
        if other.page == line.page and room > 0 and own.x < box.x + box.w and box.x < own.x + own.w:
            wide = enclosing([own, box]) or own
            pitch = room / (count + 1) if room < (count + 2) * pitch else pitch
    tops = sorted(round(own.y + step * n * pitch) for n in range(1, count + 1))
    return [direction.on_page((wide.x, top, wide.w, own.h)) for top in tops]


def corrected(article: Article, changes: Changes) -> Article:
    if not changes.version:
        return article
    lines = current_lines(article, changes) if changes.lines else []
    now, successors = article, np.arange(len(article.words))
    if any(line.is_changed for line in lines):
        now, successors = _with_words(article, lines)
    is_set = changes.category is not None
    return replace(
        now,
        heading=current_heading(article, changes, lines),
        subtitles=tuple(filter(None, (_following(s, article, lines) for s in article.subtitles))),
        illustrations=tuple(
            each._replace(caption=_following(each.caption, article, lines))
            for each in article.illustrations
        ),
        category=changes.category or now.category,
        derived=tuple(each for each in now.derived if not (is_set and each == "category")),
        tags=tuple(changes.tags),
        uncorrected=Uncorrected(article, successors, changes.version),
    )


def _with_words(article: Article, lines: Sequence[CurrentLine]) -> tuple[Article, NDArray[np.intp]]:
    """Also gives the string that takes the place of each."""
    words, parts, count = article.words, [], 0
    successors = np.full(len(words), NEW, np.intp)
    spans: dict[str, range] = {}
    stops = [0] * len(article.zones)
    boxes = [[zone.box] for zone in article.zones]
    for line in lines:
        printed = line.printed
        strings = range(0) if line.is_added else range(printed.start, printed.stop)
        if strings and line.text == line.original:
            part = words.between(printed.start, printed.stop)
            successors[printed.start : printed.stop] = range(count, count + len(part))
        else:
            typed = retyped(words, strings, line.text, line.box, direction_of(article, printed))
            part = _as_words(typed, words)
            for at, word in enumerate(typed, count):
                if word.origin != NEW:
                    successors[word.origin] = at
            boxes[printed.zone] += [word.box for word in typed if word.origin == NEW]
        parts.append(part)
        spans[line.id] = range(count, count := count + len(part))
        stops[printed.zone] = count

    now = joined(parts)
    _end_lines(now, words, lines, spans)
    zones, start = [], 0
    for zone, stop, own in zip(article.zones, stops, boxes, strict=True):
        box = enclosing(own) or zone.box
        zones.append(zone._replace(box=box, start=start, stop=(start := max(start, stop))))
    return replace(article, words=now, zones=tuple(zones)), successors


def _as_words(typed: Sequence[TypedWord], ocr: Words) -> Words:
    return Words(
        [word.text for word in typed],
        np.array([word.box for word in typed], np.int32).reshape(-1, 4),
        np.array([word.confidence for word in typed], np.uint8),
        np.array([word.flags for word in typed], np.uint8),
        {
            at: ocr.alternatives[word.origin]
            for at, word in enumerate(typed)
            if word.is_kept and word.origin in ocr.alternatives
        },
    )


def _end_lines(
    now: Words, ocr: Words, lines: Sequence[CurrentLine], spans: Mapping[str, range]
) -> None:
    """A paragraph's end passes to a line that is added after it, or back from an emptied one."""
    paragraph_ends = {}
    for line in lines:
        span, ending = spans[line.id], ocr.flags[line.printed.stop - 1]
        if span:
            now.flags[span[-1]] &= 0xFF ^ PARAGRAPH_END
            now.flags[span[-1]] |= LINE_END if line.is_added else ending & LINE_END
        if ending & PARAGRAPH_END and span.stop:
            paragraph_ends[line.printed.id] = span.stop - 1
    now.flags[list(paragraph_ends.values())] |= LINE_END | PARAGRAPH_END


def current_heading(article: Article, changes: Changes, lines: Sequence[CurrentLine]) -> str:
    is_set = changes.heading is not None
    return changes.heading or "" if is_set else _following(article.heading, article, lines)


def _following(label: str, article: Article, lines: Sequence[CurrentLine]) -> str:
    """A heading, subtitle or caption that only repeats some lines follows their corrections."""
    own = lines_printing(label, article, [line.printed for line in lines if not line.is_added])
    if not own:
        return label
    ids = [line.id for line in lines]
    run = lines[ids.index(own[0].id) : ids.index(own[-1].id) + 1]
    if all(line.text == line.original for line in run):
        return label
    return re.sub(r"(?<=\w)-\n", "", "\n".join(filter(None, (n.text for n in run)))).replace(
        "\n", " "
    )


def lines_printing(
    label: str, article: Article, lines: Sequence[PrintedLine]
) -> Sequence[PrintedLine]:
    """The run of lines that has just a label's letters, if there is one."""
    wanted = _letters(label)
    for first, line in enumerate(lines if wanted else ()):
        if first < _LINES_OF_A_HEAD or article.zones[line.zone].role is not Role.BODY:
            found, stop = _letters(line.text), first + 1
            while found and found != wanted and wanted.startswith(found) and stop < len(lines):
                found, stop = found + _letters(lines[stop].text), stop + 1
            if found == wanted:
                return lines[first:stop]
    return ()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()
