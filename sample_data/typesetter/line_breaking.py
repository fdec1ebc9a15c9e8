"""Breaks a paragraph into the lines that need the least stretching, hyphenating where it helps."""

import itertools
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import pyphen

from sample_data.typesetter.fonts import Font
from sample_data.typesetter.ocr_errors import Token

NARROWEST_SPACE = 0.2  # ems
USUAL_SPACE = 0.3
HYPHEN_COST = 0.06
SYLLABLES = pyphen.Pyphen(lang="en_US", left=2, right=3)


class Break(Enum):
    """What follows a fragment of a word."""

    SPACE = auto()
    SYLLABLE = auto()
    COMPOUND = auto()
    LINE_END = auto()


@dataclass(frozen=True)
class Fragment:
    """A part of a word that cannot be divided between lines."""

    text: str
    token: Token
    joint: Break


@dataclass(frozen=True)
class Segment:
    """As much of a word as stands on one line: as printed, and as the OCR reads it."""

    printed: str
    read: str
    half: int = 0
    """1 or 2 for the halves of a word that is hyphenated at a line's end, and else 0."""
    whole: str = ""
    """The undivided word, if this is a half."""


@cache
def text_width(text: str, font: Font) -> float:
    return font.getlength(text)


def break_lines(
    tokens: list[Token], font: Font, width_of: Callable[[int], float], *, justify: bool
) -> list[list[Segment]]:
    """Break words into lines, of which the nth has room for `width_of(n)` pixels."""
    fragments = [part for token in tokens for part in _fragments(token, divide=justify)]
    # By the number of fragments set so far: the least cost of setting them, and the breaks.
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for start in range(len(fragments)):
        if start not in best:
            continue
        cost, breaks = best[start]
        room = width_of(len(breaks) - 1)
        for end, slack, spaces in _line_ends(fragments, start, font, room):
            if not justify:
                badness = 100 + slack**2
            elif end == len(fragments):  # the last line costs only if it is very short
                badness = 0 if slack < room / font.size - 2.5 else 0.3
            else:
                badness = (slack / max(spaces, 0.5)) ** 2
                if fragments[end - 1].joint is Break.SYLLABLE:
                    badness += HYPHEN_COST
            if cost + badness < best.get(end, (math.inf,))[0]:
                best[end] = (cost + badness, [*breaks, end])
    breaks = best[len(fragments)][1]
    return [list(_segments(fragments, start, end)) for start, end in itertools.pairwise(breaks)]


def _line_ends(
    fragments: list[Fragment], start: int, font: Font, room: float
) -> Iterator[tuple[int, float, int]]:
    """Yield each index at which a line could end, with its spare ems and its count of spaces."""
    used, spaces = 0.0, 0
    for end, fragment in enumerate(fragments[start:], start + 1):
        used += text_width(fragment.text, font)
        hyphen = text_width("-", font) if fragment.joint is Break.SYLLABLE else 0
        free = (room - used - hyphen) / font.size
        if free < spaces * NARROWEST_SPACE:
            return
        yield end, free - spaces * USUAL_SPACE, spaces
        if fragment.joint is Break.LINE_END:
            return
        if fragment.joint is Break.SPACE:
            spaces += 1


def _fragments(token: Token, *, divide: bool) -> list[Fragment]:
    """Split a word wherever a line may break: with `divide`, also at syllables and hyphens."""
    word = token.printed
    if "-/" in word:
        parts, joint = word.split("/"), Break.LINE_END
    elif not divide or token.read != word:
        parts, joint = [word], Break.SPACE
    elif letters := re.fullmatch(r"(\W*)([A-Za-z][a-z]{4,})(\W*|’s)", word):
        cuts = [0, *(letters.start(2) + cut for cut in SYLLABLES.positions(letters[2])), len(word)]
        parts, joint = [word[a:b] for a, b in itertools.pairwise(cuts)], Break.SYLLABLE
    else:
        parts, joint = re.split(r"(?<=[-—])(?=\w)", word), Break.COMPOUND
    joints = [joint] * (len(parts) - 1) + [Break.SPACE]
    return [Fragment(part, token, joint) for part, joint in zip(parts, joints, strict=True)]


def _segments(fragments: list[Fragment], start: int, end: int) -> Iterator[Segment]:
    """Join the fragments of one line back into words, adding a hyphen to a divided one."""
    divided = start > 0 and fragments[start - 1].joint is Break.SYLLABLE
    text = ""
    for index, fragment in enumerate(fragments[start:end], start + 1):
        text += fragment.text
        if fragment.joint is not Break.SPACE and index < end:
            continue
        token = fragment.token
        if fragment.joint is Break.SYLLABLE:
            yield Segment(text + "-", text, 1, token.printed)
        elif divided:
            yield Segment(text, text, 2, token.printed)
        else:
            yield Segment(text, token.read if text == token.printed else text)
        text, divided = "", False
