"""Finds the words and phrases ("cues") that suggest an article's category.

The cues are in named lists in mappings/layout/cues.toml. Long cues are matched "blurred": letters
that OCR confuses, such as c, o and e, count as the same letter.
"""

import re
import tomllib
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Final, NamedTuple

from indexer.resources import mappings_dir

_SHORTEST_BLURRED: Final = 7  # letters: shorter words would be taken for one another
_SHORTEST_BLURRED_HEADING: Final = 5
_BLUR: Final = bytes.maketrans(b"coaltfjubv", b"eeeiisinhy")
_NOT_A_WORD: Final = re.compile(rb"[^a-z ]+")
_ACCENTS: Final = re.compile("[\u0300-\u036f]")

Phrase = tuple[bytes, ...]


class _Cue(NamedTuple):
    list_name: str
    words: Phrase
    blurred: Phrase  # empty if the cue is so short that it must match exactly


def plain_words(text: str) -> list[bytes]:
    """Split text into lower-case ASCII words, dropping accents, figures and punctuation."""
    letters = _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))
    return _NOT_A_WORD.sub(b" ", letters.encode("ascii", "replace")).split()


def count_cues(words: list[bytes]) -> dict[str, Counter[Phrase]]:
    """Return how often each cue occurs in `words`, grouped by the name of the cue's list."""
    counts: dict[str, Counter[Phrase]] = defaultdict(Counter)
    for _, list_name, cue in _find_cues(words, in_heading=False):
        counts[list_name][cue] += 1
    return counts


def heading_cues(words: list[bytes]) -> dict[str, int]:
    """Return, for each list of heading cues that matches, the word position of its first match."""
    positions: dict[str, int] = {}
    for position, list_name, _ in _find_cues(words, in_heading=True):
        positions.setdefault(list_name, position)
    return positions


def _find_cues(words: list[bytes], *, in_heading: bool) -> Iterator[tuple[int, str, Phrase]]:
    """Yield the word position, the list's name and the phrase for each cue in `words`."""
    cues = _cue_index(in_heading=in_heading)
    blurred = b" ".join(words).translate(_BLUR).split()
    for start in [start for start, word in enumerate(blurred) if word in cues]:
        for list_name, cue, blurred_cue in cues[blurred[start]]:
            stop = start + len(cue)
            if tuple(blurred[start:stop]) == blurred_cue or tuple(words[start:stop]) == cue:
                yield start, list_name, cue


@cache
def _cue_index(*, in_heading: bool) -> dict[bytes, set[_Cue]]:
    """Load the heading cues or the text cues of every language, keyed by blurred first word."""
    languages = tomllib.loads((mappings_dir() / "layout" / "cues.toml").read_text("utf-8"))
    shortest = _SHORTEST_BLURRED_HEADING if in_heading else _SHORTEST_BLURRED
    index = defaultdict(set)
    for cue_lists in languages.values():
        for list_name, phrases in cue_lists.items():
            if list_name.endswith("_headings") != in_heading:
                continue
            for phrase in phrases.split(","):
                if words := tuple(plain_words(phrase)):
                    blurred = tuple(word.translate(_BLUR) for word in words)
                    may_blur = len(b"".join(words)) >= shortest
                    index[blurred[0]].add(_Cue(list_name, words, blurred if may_blur else ()))
    return dict(index)
