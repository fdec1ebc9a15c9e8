"""Lucene's meaning of `"john smith"~3`.

Take from each word's position its place in the phrase. The phrase matches where these differ
by no more than the slop, and no printed word serves twice. So a word between costs one, and two
words changing places cost two.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import product


def near_matches(
    phrase: Sequence[str], positions: Mapping[str, Sequence[int]], slop: int
) -> Iterator[tuple[int, ...]]:
    """The positions of the phrase's words in each match, given every word's sorted positions."""
    # Every match holds the rarest word, so only the few starts just before it need trying.
    place, rarest = min(enumerate(phrase), key=lambda each: len(positions[each[1]]))
    starts = {at - place - slack for at in positions[rarest] for slack in range(slop + 1)}
    found = None
    for start in sorted(starts):
        match: list[int] = []
        taken: dict[str, int] = {}
        for offset, token in enumerate(phrase):
            # The earliest copy that will do leaves the most for a repeat of the word.
            own = positions[token]
            index = max(bisect_left(own, start + offset), taken.get(token, -1) + 1)
            if index == len(own) or own[index] > start + offset + slop:
                break
            taken[token] = index
            match.append(own[index])
        else:
            if match != found:
                found = match
                yield tuple(match)


def count_arrangements(length: int, slop: int) -> int:
    return int((slop + 1) ** length - slop**length)


def arrangements(length: int, slop: int) -> Iterator[list[int]]:
    """Every way in which a phrase's words may lie, as their distances from the leftmost."""
    for moves in product(range(slop + 1), repeat=length):
        positions = [offset + move for offset, move in enumerate(moves)]
        if min(moves) == 0 and len(set(positions)) == length:
            yield [at - min(positions) for at in positions]
