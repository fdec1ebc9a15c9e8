"""Misreadings of a language's commonest words that are too short, or too like a word, to doubt.

`tbe`, `aud` and `bis` say too little by themselves. Only a phrase is matched through these.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from math import exp, log
from typing import NamedTuple

import numpy as np

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.confusions import general_errors
from indexer.search.tolerance.hashing import Floats, Indices, KeyTable, Mask, row_keys
from indexer.search.tolerance.issue_statistics import IssueStats
from indexer.search.tolerance.misread import SHORTEST
from indexer.search.tolerance.wordlists.lexicon import lexicon_for

_WORDS = 1000
_RUN_TOGETHER = 25  # of the commonest, whose pairs may have lost their space: `ofa`, `tobe`
_SPACE_LOST = 0.02  # allowing that such pairs are far commoner than chance would make them
_RAREST = 3e-7  # of the misreadings that are listed, as a share of running text
_UNLISTED = 1e-6  # the share of a short string that is in no list
# On the tables' rates. Short words are misread more often than those say; and a longer word that
# is common itself is seldom to be taken for another, as `horse` for `house`.
_IF_SHORT, _IF_LONG = 3.0, 0.3
_CAPITALISED = 0.02  # of a common word's uses: `Ann` is seldom `And`
_STRAY = 2e-3  # the share of line edges at which a rule or a speck is read as one character
_ONE_LETTER_WORDS = "aeioyвиксу"  # the lists also have the halves of `l'eau` and `don't`
_IS_BLANK = alphabet.among(" \n")


class _Misreadings(NamedTuple):
    table: KeyTable  # from a string to its entries in the others
    words: list[str]
    shares: Floats


def misreadings(word: str, most_cost: float, start: int = 0) -> Iterator[tuple[str, float]]:
    """The strings that OCR may read for a word, each with its cost."""
    errors = _errors_by_printed()
    for at, size in product(range(start, len(word) + 1), range(3)):
        for cost, read in errors.get(word[at : at + size], ()) if at + size <= len(word) else ():
            if cost > most_cost:
                break
            string = word[:at] + read + word[at + size :]
            yield string, cost
            if most_cost > 2 * cost:
                for further, more in misreadings(string, most_cost - cost, at + len(read)):
                    yield further, cost + more


def common_misread(issue: IssueStats, language: str) -> tuple[Indices, list[str], Floats]:
    """Pieces, a common word or two that each may have been, and the probability of that."""
    text, known = issue.text, _misreadings(language)
    unweighed = (text.lengths < SHORTEST) | (~issue.doubtful & ~text.capitalised)
    initial = text.capitalised & (text.lengths == 1)
    pieces = np.flatnonzero(
        unweighed & ~initial & _whole_words(issue) & (text.digits < text.lengths)
    )
    which, entries = known.table.matches(issue.keys[pieces])
    at = pieces[which]
    shares = known.shares[entries] * np.exp(issue.noise[at])
    shares *= np.where(text.lengths[at] < SHORTEST, _IF_SHORT, _IF_LONG)
    shares[text.capitalised[at]] *= _CAPITALISED
    total = np.bincount(which, shares)[which] + issue.frequency[at] + _UNLISTED
    return at, [known.words[entry] for entry in entries.tolist()], shares / total


def stray_marks(issue: IssueStats) -> tuple[Indices, Floats]:
    """Lone characters at the edge of a line, and the probability that nothing was printed."""
    text = issue.text
    before, after = text.symbols[text.starts - 1], text.symbols[text.stops]
    at_edge = (before == alphabet.SYMBOL["\n"]) | (after == alphabet.SYMBOL["\n"])
    lone = (text.lengths == 1) & _IS_BLANK.take(before) & _IS_BLANK.take(after)
    pieces = np.flatnonzero(lone & at_edge & ~text.capitalised & (text.digits == 0))
    shares = _STRAY * np.exp(issue.noise[pieces])
    return pieces, shares / (shares + issue.frequency[pieces])


def _whole_words(issue: IssueStats) -> Mask:
    """Whether each piece may be a word, unlike the `s` of `Smith's` and the `ll` of `we'll`."""
    text = issue.text
    apart = (np.diff(text.word) != 0) | (np.diff(text.passage) != 0)
    apostrophe = text.symbols[text.stops] == alphabet.SYMBOL["'"]
    only = np.append(True, apart) & np.append(apart, True)
    whole: Mask = only | ((text.lengths > 1) & ~apostrophe & ~np.roll(apostrophe, 1))
    return whole


@cache
def _errors_by_printed() -> dict[str, list[tuple[float, str]]]:
    errors = defaultdict(list)
    for (printed, read), cost in general_errors().items():
        if read.isalnum() or not read:
            errors[printed].append((cost, read))
    return {printed: sorted(each) for printed, each in errors.items()}


@lru_cache(maxsize=6)
def _misreadings(language: str) -> _Misreadings:
    lexicon = lexicon_for(language)
    assert lexicon is not None
    words = [
        (lexicon.spelling(number), alphabet.decode(row), lexicon.frequencies.item(number))
        for number, row in enumerate(lexicon.vocabulary.rows[:_WORDS])
        if row[1] or alphabet.decode(row) in _ONE_LETTER_WORDS
    ]
    shares: defaultdict[tuple[str, str], float] = defaultdict(float)
    for spelling, word, frequency in words:
        for string, cost in set(misreadings(word, log(frequency / _RAREST))):
            if string and string.lower() != word:
                shares[string.lower(), spelling] += frequency * exp(-cost)
    for one, other in product(words[:_RUN_TOGETHER], repeat=2):
        shares[one[1] + other[1], f"{one[0]} {other[0]}"] += one[2] * other[2] * _SPACE_LOST
    padded = (string[: alphabet.LONGEST].ljust(alphabet.LONGEST, "\0") for string, _ in shares)
    keys = row_keys(alphabet.encode("".join(padded)).reshape(-1, alphabet.LONGEST))
    table = KeyTable.build(keys, np.arange(len(keys)), most=len(words))
    return _Misreadings(table, [word for _, word in shares], np.array(list(shares.values())))
