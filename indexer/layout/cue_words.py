"""Counts the words that tell an article's category, through the letters that OCR confuses."""

import re
import tomllib
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Final

from indexer.resources import mappings_dir

_SHORTEST_BLURRED: Final = 7  # letters: shorter words would be taken for one another
_SHORTEST_BLURRED_HEADING: Final = 5
_BLUR: Final = bytes.maketrans(b"coaltfjubv", b"eeeiisinhy")
_NOT_A_WORD: Final = re.compile(rb"[^a-z ]+")
_MARKS: Final = re.compile("[\u0300-\u036f]")

Phrase = tuple[bytes, ...]


def plain_words(text: str) -> list[bytes]:
    """In lower case, with no accents, figures or punctuation."""
    letters = _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold()))
    return _NOT_A_WORD.sub(b" ", letters.encode("ascii", "replace")).split()


def count_cues(words: list[bytes]) -> dict[str, Counter[Phrase]]:
    """By list in cues.toml, how often each of its cues is there."""
    found: dict[str, Counter[Phrase]] = defaultdict(Counter)
    for _, name, cue in _matches(words, in_heading=False):
        found[name][cue] += 1
    return found


def heading_cues(words: list[bytes]) -> dict[str, int]:
    """By list of headings, the place of the first word at which one of them stands."""
    return {name: at for at, name, _ in reversed(list(_matches(words, in_heading=True)))}


def _matches(words: list[bytes], *, in_heading: bool) -> Iterator[tuple[int, str, Phrase]]:
    cues = _cues(in_heading=in_heading)
    blurred = b" ".join(words).translate(_BLUR).split()
    for at in [at for at, word in enumerate(blurred) if word in cues]:
        for name, cue, blurred_cue in cues[blurred[at]]:
            stop = at + len(cue)
            if tuple(blurred[at:stop]) == blurred_cue or tuple(words[at:stop]) == cue:
                yield at, name, cue


@cache
def _cues(*, in_heading: bool) -> dict[bytes, set[tuple[str, Phrase, Phrase]]]:
    """By its blurred first word: each cue's list, its words, and those blurred if they may be."""
    languages = tomllib.loads((mappings_dir() / "layout" / "cues.toml").read_text("utf-8"))
    shortest = _SHORTEST_BLURRED_HEADING if in_heading else _SHORTEST_BLURRED
    cues = defaultdict(set)
    for name, listed in (pair for lists in languages.values() for pair in lists.items()):
        if name.endswith("_headings") == in_heading:
            for cue in filter(None, (tuple(plain_words(each)) for each in listed.split(","))):
                blurred = tuple(word.translate(_BLUR) for word in cue)
                cues[blurred[0]].add((name, cue, blurred if len(b"".join(cue)) >= shortest else ()))
    return dict(cues)
