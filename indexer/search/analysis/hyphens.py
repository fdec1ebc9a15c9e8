"""Words broken at a line end: plain breaks (rail-/way) and true compounds (well-/known)."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from indexer.model import BROKEN, NO_SPACE, PARAGRAPH_END, Article, Words
from indexer.resources import mappings_dir
from indexer.search.analysis.stemming import primary_tag
from indexer.search.analysis.tokenizer import tokens
from indexer.search.tolerance import is_word

_BREAKS = tomllib.loads((mappings_dir() / "hyphens.toml").read_text("utf-8"))
_SYLLABLES = frozenset(_BREAKS["syllables"].split())
_FIRST_HALVES = frozenset(_BREAKS["first_halves"].split())
_SHORT_WORDS = frozenset(_BREAKS["short_words"].split())
_CLOSED_COMPOUNDS = frozenset(_BREAKS["closed_compounds"].split())
_CONJUNCTIONS = {tag: words.split() for tag, words in _BREAKS["conjunctions"].items()}
_JOINTS = frozenset({"in", "of"})
_LINKS = frozenset({"'", "’", ","})  # which some OCR sets apart, even within O'Brien or 1,000

SEPARATORS = ("", " ", "-", "\n\n", "- ")


def _separator(flags: int) -> str:
    if flags & PARAGRAPH_END and not flags & BROKEN:
        return "\n\n"
    return "" if flags & (BROKEN | NO_SPACE) else " "


_ENDING_BY_FLAGS = np.array([SEPARATORS.index(_separator(each)) for each in range(256)], np.uint8)


class _Break(Enum):
    PLAIN = auto()
    COMPOUND = auto()
    EITHER = auto()  # read as one word, and also found as two
    SUSPENDED = auto()  # two words, as in wheat-/and wool-growers


_KEPT_HYPHENS = {_Break.COMPOUND: SEPARATORS.index("-"), _Break.SUSPENDED: SEPARATORS.index("- ")}


@dataclass(frozen=True)
class PrintedWords:
    """An article's words as they are read: each is its strings from `first` to `last`."""

    words: list[str]
    first: NDArray[np.intp]
    last: NDArray[np.intp]
    compounds: list[int]  # the words that are joined to the next by a line-end hyphen of their own
    alternatives: list[tuple[int, str]]  # a word's index, and another spelling of it
    endings: NDArray[np.uint8]  # for each of the strings


def printed_words(words: Words, language: str) -> PrintedWords:
    text = list(words.text)
    breaks = _breaks(words, language)
    hyphenated = [at for at, kind in breaks.items() if kind is _Break.COMPOUND]
    runs_on = words.flags & BROKEN != 0
    runs_on[[at for at, kind in breaks.items() if kind in _KEPT_HYPHENS]] = False
    runs_on[-1:] = False
    for at in _links(words):
        runs_on[at - 1 : at + 1] = True
    for at in runs_on.nonzero()[0][::-1].tolist():
        text[at] += text[at + 1]
    starts = np.ones(len(text), np.bool_)
    starts[1:] = ~runs_on[:-1]
    last = (~runs_on).nonzero()[0]
    return PrintedWords(
        words=list(compress(text, starts.tolist())),
        first=starts.nonzero()[0],
        last=last,
        compounds=last.searchsorted(hyphenated).tolist(),
        alternatives=[
            (int(last.searchsorted(at)), spelling)
            for at, spelling in _alternatives(words, breaks, primary_tag(language))
        ],
        endings=_endings(words, breaks),
    )


def _endings(words: Words, breaks: dict[int, _Break]) -> NDArray[np.uint8]:
    """What follows each string in running text, as an index of SEPARATORS."""
    found = _ENDING_BY_FLAGS[words.flags]
    for at, kind in breaks.items():
        if kind in _KEPT_HYPHENS:
            found[at] = _KEPT_HYPHENS[kind]
    found[-1:] = SEPARATORS.index("")
    return found


def _breaks(words: Words, language: str) -> dict[int, _Break]:
    text, tag = words.text, primary_tag(language)
    broken = words.flags[:-1] & BROKEN != 0
    # The pieces of a word that is broken twice are not words.
    twice = np.flatnonzero(broken[:-1] & broken[1:])
    broken[twice] = broken[twice + 1] = False
    return {at: _judge(text[at], text[at + 1], tag) for at in broken.nonzero()[0].tolist()}


def _alternatives(
    words: Words, breaks: dict[int, _Break], language: str
) -> Iterator[tuple[int, str]]:
    for at, kind in breaks.items():
        if kind is _Break.EITHER:
            yield at, "-".join(words.text[at : at + 2])
    for at, spellings in words.alternatives.items():
        halves = words.text[at : at + 2]
        for spelling in spellings:
            # Some OCR keeps the hyphen in SUBS_CONTENT at random: boat-house, but also sol-diers.
            if spelling != "-".join(halves) or all(
                _stands_alone(half, language) for half in tokens(spelling)
            ):
                yield at, spelling


@lru_cache(1 << 14)
def _judge(first: str, second: str, language: str) -> _Break:
    before, after = tokens(first), tokens(second)
    if not before or not after:
        return _Break.PLAIN
    left, right = before[-1], after[0]
    if left.isdigit() or right.isdigit():
        is_own = first[-1].isalnum() and len(left) > 1 and len(right) > 1  # 1914-/15
    elif first[-1].islower() and second[:2].istitle() and second[1:2].islower():
        is_own = left not in ("mc", "mac", "fitz")  # New-/York, though "newyork" is a word too
    elif is_word(left + right, language):
        if _stands_alone(left, language) and _stands_alone(right, language):
            return _Break.EITHER  # sea-/side
        is_own = False
    elif _is_suspended(left, second, language):
        return _Break.SUSPENDED
    elif (len(before) > 1 and left in _JOINTS) or (len(after) > 1 and right in _JOINTS):
        is_own = True  # son-in-/law, man-/of-war
    else:
        is_own = _stands_alone(left, language) and _stands_alone(right, language)
        if is_own and language in _CLOSED_COMPOUNDS and second[:1].islower():
            return _Break.EITHER  # ackerbau-/treibend
        if is_own and not first.islower() and left not in _FIRST_HALVES:
            return _Break.EITHER  # Wool-/dealers, but Hard-/castle
    return _Break.COMPOUND if is_own else _Break.PLAIN


def _is_suspended(left: str, following: str, language: str) -> bool:
    conjunction = following.lower().rstrip(".")
    if conjunction not in _CONJUNCTIONS.get(language or "en", ()):
        # A paper's stated language hides its foreign items, and no word ends as these do.
        return conjunction in _CONJUNCTIONS["any"]
    # `or` and `en` also end rare words and names, so what comes before must be a word.
    return len(conjunction) > 2 or is_word(left, language)


def _stands_alone(half: str, language: str) -> bool:
    if len(half) < 4:
        return half in _SHORT_WORDS
    return half not in _SYLLABLES and is_word(half, language)


def _links(words: Words) -> list[int]:
    text = words.text
    close = words.flags[:-1] & NO_SPACE != 0
    between = np.flatnonzero(close[:-1] & close[1:]) + 1
    return [
        at
        for at in between.tolist()
        if text[at] in _LINKS and len(tokens("".join(text[at - 1 : at + 2]))) == 1
    ]


def with_own_hyphens(article: Article, language: str) -> Article:
    """Its labels were read with every break joined. This restores `Gold- und`.

    Compounds are left, since `sandspit` may be how a person keyed it.
    """
    text, breaks = article.words.text, _breaks(article.words, language)
    halves = (text[at : at + 2] for at, kind in breaks.items() if kind is _Break.SUSPENDED)
    printed = {"".join(pair): "- ".join(pair) for pair in halves}
    captions = [each.caption for each in article.illustrations]
    labels = (article.heading, article.abstract, article.dateline_place, *article.subtitles)
    in_labels = " ".join((*labels, *article.authors, *captions))
    if not any(word in in_labels for word in printed):
        return article
    joined = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, printed))})(?!\w)")

    def restored(label: str) -> str:
        return joined.sub(lambda found: printed[found[0]], label)

    return replace(
        article,
        heading=restored(article.heading),
        subtitles=tuple(map(restored, article.subtitles)),
        authors=tuple(map(restored, article.authors)),
        abstract=restored(article.abstract),
        dateline_place=restored(article.dateline_place),
        illustrations=tuple(
            each._replace(caption=restored(each.caption)) for each in article.illustrations
        ),
    )


def plain_text(words: Words, language: str = "") -> str:
    """Paragraphs, set apart by a blank line, with broken words joined."""
    return "".join(map(str.__add__, words.text, separators(words, language)))


def separators(words: Words, language: str = "") -> list[str]:
    """What follows each word in running text. A broken compound keeps its hyphen."""
    return [SEPARATORS[each] for each in _endings(words, _breaks(words, language)).tolist()]
