"""Cut a string that lost its spaces, like `withltheanchor`, into its likeliest words."""

from typing import NamedTuple

import numpy as np

from indexer.search.tolerance.issue import Issue
from indexer.search.tolerance.keys import BATCH, Floats, Indices, Keys, Marks, spread

_SPACE_LOST = 2.5  # nats
_STRAY_LETTER = 6.5
# A list from the web has nearly every short string, so short parts must be common words.
_RAREST_BY_LENGTH = np.array([1, 1e-2, 5e-4, 3e-5, 3e-6, 5e-7, 1e-7])


class Parts(NamedTuple):
    """The words and stray letters that strings are cut into."""

    string: Indices
    key: Keys
    length: Indices
    log_chance: Floats
    stray: Marks
    inner_capital: Marks  # a capital in mid-string, as in `SirWalter`


def cut(issue: Issue, pieces: Indices) -> Parts:
    """The best cutting of each piece into two parts or more, by Viterbi's algorithm."""
    batches = [_cut(issue, pieces[at : at + BATCH], at) for at in range(0, len(pieces) or 1, BATCH)]
    return Parts(*map(np.concatenate, zip(*batches, strict=True)))


def _cut(issue: Issue, pieces: Indices, numbered_from: int) -> Parts:
    text = issue.text
    lengths, offsets = text.lengths[pieces], text.offsets[pieces]
    longest = lengths.max(initial=0)

    owner, start = spread(lengths)
    stretch, extra = spread(lengths[owner] - start - (start == 0))
    owner, start = owner[stretch], start[stretch]
    stop = start + extra + 1
    frequency = issue.lexicon.frequency(
        text.letter_keys(offsets[owner] + start, offsets[owner] + stop)
    )
    words = np.flatnonzero(frequency > _RAREST_BY_LENGTH.take(extra + 1, mode="clip"))
    words = words[np.argsort(stop[words].astype(np.uint8), kind="stable")]
    owner, start, stop = owner[words], start[words], stop[words]
    gain = np.log(frequency[words]) - _SPACE_LOST

    best = np.zeros((longest + 1, len(pieces)))
    last_word = np.full(best.shape, -1)  # on the best way to each place; -1 for a stray letter
    bounds = np.searchsorted(stop, np.arange(longest + 2))
    for place in range(1, longest + 1):
        ending = np.arange(bounds[place], bounds[place + 1])
        scores = best[start[ending], owner[ending]] + gain[ending]
        best[place] = best[place - 1] - _STRAY_LETTER
        np.maximum.at(best[place], owner[ending], scores)
        winners = ending[scores == best[place, owner[ending]]]
        last_word[place, owner[winners]] = winners

    sizes, gain = np.append(stop - start, 1), np.append(gain, -_STRAY_LETTER)
    strings, places = np.arange(len(pieces)), lengths
    steps = [(strings[:0], places[:0], places[:0])]
    while len(strings):
        word = last_word[places, strings]
        places = places - sizes[word]
        steps.append((strings, places, word))
        strings, places = strings[places > 0], places[places > 0]
    strings, places, word = (np.concatenate(column) for column in zip(*steps, strict=True))

    at = offsets[strings] + places
    return Parts(
        string=strings + numbered_from,
        key=text.letter_keys(at, at + sizes[word]),
        length=sizes[word],
        log_chance=gain[word],
        stray=word < 0,
        inner_capital=(word >= 0) & (places > 0) & text.is_capital[at] & ~text.is_capital[at - 1],
    )
