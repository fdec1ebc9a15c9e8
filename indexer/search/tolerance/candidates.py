"""The few words that each garbled string most likely was."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from indexer.search.tolerance.alphabet import Symbols
from indexer.search.tolerance.confusions import Confusions, in_case_of
from indexer.search.tolerance.issue import Issue
from indexer.search.tolerance.keys import BATCH, Floats, Indices, Keys, Marks, row_keys, spread
from indexer.search.tolerance.neighbours import NEAR, Outline, outline_keys, signatures

LONGLIST = 12  # candidates of a string that get an edit distance
SHORTLIST = 4  # and that are then weighed in full

# In nats.
_BIT_COST = 1.7  # of each bit by which signatures differ
_ROUGHLY_HOPELESS = 12.0  # behind the best candidate, for the longlist
_HOPELESS = 6.0  # and for the shortlist
_FAR_FETCHED = -45.0


@dataclass(frozen=True)
class Candidates:
    """Pairs of a string, by its number, and a word; in order of string."""

    string: Indices
    key: Keys
    word: Symbols  # in the string's case
    frequency: Floats
    cost: Floats
    score: Floats  # a first estimate of the log of the pair's chance

    def __getitem__(self, chosen: Indices | Marks) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def for_each(self, strings: Indices) -> tuple[Indices, Self]:
        """The candidates of each of these strings, and the position of the one that each is for."""
        first = np.searchsorted(self.string, strings)
        positions, place = spread(np.searchsorted(self.string, strings, "right") - first)
        return positions, self[first[positions] + place]


def shortlist(
    issue: Issue,
    confusions: Confusions,
    printed: Symbols,
    letters: Symbols,
    outlines: tuple[Outline, ...],
) -> Candidates:
    """For strings given both as printed and as bare lower-case letters."""
    batches = [
        _shortlist(issue, confusions, printed, letters, outlines, start)
        for start in range(0, len(printed) or 1, BATCH)
    ]
    return Candidates(
        *(
            np.concatenate([getattr(batch, field.name) for batch in batches])
            for field in fields(Candidates)
        )
    )


def _shortlist(
    issue: Issue,
    confusions: Confusions,
    printed: Symbols,
    letters: Symbols,
    outlines: tuple[Outline, ...],
    start: int,
) -> Candidates:
    printed, letters = printed[start : start + BATCH], letters[start : start + BATCH]
    strings, keys, rows = _longlist(issue, letters, outlines)
    frequency = issue.lexicon.frequency(keys)
    cased = in_case_of(printed, strings, rows)
    cost = confusions.cost(cased, printed.take(strings, axis=0))
    score = np.log(frequency + issue.share(keys)) - cost
    best = _best(strings, score, SHORTLIST, _HOPELESS)
    found = Candidates(strings + start, keys, cased, frequency, cost, score)
    return found[best[score[best] > _FAR_FETCHED]]


def _longlist(
    issue: Issue, letters: Symbols, outlines: tuple[Outline, ...]
) -> tuple[Indices, Keys, Symbols]:
    """The neighbours that are worth an edit distance: their strings, keys and rows."""
    itself, signature = row_keys(letters), signatures(letters)
    found = []
    for vocabulary, reach in (issue.lexicon.vocabulary, outlines), (issue.own_words, NEAR):
        strings, words = vocabulary.neighbours(*outline_keys(letters, reach))
        distance = np.bitwise_count(signature[strings] ^ vocabulary.signatures[words])
        rough = np.log(vocabulary.chances[words]) - _BIT_COST * distance
        best = _best(strings, rough, LONGLIST, _ROUGHLY_HOPELESS)
        best = best[vocabulary.keys[words[best]] != itself[strings[best]]]
        strings, words = strings[best], words[best]
        found.append((strings, vocabulary.keys[words], vocabulary.rows.take(words, axis=0)))
    strings, keys, rows = (np.concatenate(column) for column in zip(*found, strict=True))
    return strings, keys, rows


def _best(groups: Indices, scores: Floats, most: int, margin: float) -> Indices:
    """The positions of each group's best few, by group and then by score."""
    # Sorting packed integers is many times quicker than sorting by two keys.
    badness = np.clip(scores * -64, 0, 2**16 - 1).astype(np.intp)
    order = np.sort(groups << 48 | badness << 32 | np.arange(len(groups))) & 0xFFFFFFFF
    _, rank = spread(np.bincount(groups))
    leaders = order[np.arange(len(order)) - rank]
    best: Indices = order[(rank < most) & (scores[order] > scores[leaders] - margin)]
    return best


def learn_habits(
    issue: Issue, confusions: Confusions, found: Candidates, printed: Symbols, as_printed: Floats
) -> Confusions:
    """The confusions, adapted to the letter-for-letter swaps in the plainest cases."""
    leaders = found[np.flatnonzero(np.diff(found.string, prepend=-1))]
    strings = printed[leaders.string]
    swapped = leaders.word != strings
    plain = (
        (leaders.score > as_printed[leaders.string])
        & (swapped.sum(axis=1) <= 2)
        & ((leaders.word == 0) == (strings == 0)).all(axis=1)
    )
    swapped &= plain[:, None]
    return confusions.adapted(leaders.word[swapped], strings[swapped], issue.symbol_counts())
