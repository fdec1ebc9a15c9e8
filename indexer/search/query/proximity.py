"""Lucene's meaning of `"john smith"~3`.

Take from each word's position its place in the phrase. The phrase matches where these differ
by no more than the slop, and no printed word serves twice. So a word between costs one, and two
words changing places cost two.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import product
from math import inf
from time import thread_time
from typing import Final

from indexer.errors import QueryError

BUDGET_SECONDS: Final = 3

_deadline = ContextVar("deadline", default=inf)


class TooWideError(QueryError):
    """A proximity phrase is past a limit, which the argument names."""

    def __str__(self) -> str:
        return (
            f"Finding these words near each other is past the limit of {self.args[0]}. Narrow the"
            " search to a paper or some dates, or use fewer or rarer words, or a shorter distance."
        )


def out_of_time() -> TooWideError:
    return TooWideError(f"{BUDGET_SECONDS} seconds")


@contextmanager
def time_budget(share: float = 1) -> Iterator[None]:
    """Within it, `near_matches` gives up in time. A busy machine does not shorten the time."""
    before = _deadline.set(thread_time() + BUDGET_SECONDS * share)
    try:
        yield
    finally:
        _deadline.reset(before)


def near_matches(
    phrase: Sequence[str], positions: Mapping[str, Sequence[int]], slop: int
) -> Iterator[tuple[int, ...]]:
    """The positions of the phrase's words in each match, given every word's sorted positions."""
    start, tries = -len(phrase) - slop, 0
    while True:
        if tries % 64 == 0 and thread_time() > _deadline.get():
            raise out_of_time()
        tries += 1
        match: list[int] = []
        taken: dict[str, int] = {}
        for offset, token in enumerate(phrase):
            # The earliest copy that will do leaves the most for a repeat of the word.
            own = positions[token]
            index = max(bisect_left(own, start + offset), taken.get(token, -1) + 1)
            if index == len(own):
                return
            if own[index] > start + offset + slop:
                # A later start never takes an earlier copy, so none before this can match.
                start = own[index] - offset - slop
                break
            taken[token] = index
            match.append(own[index])
        else:
            yield tuple(match)
            start = min(at - offset for offset, at in enumerate(match)) + 1


def count_arrangements(length: int, slop: int) -> int:
    return int((slop + 1) ** length - slop**length)


def arrangements(length: int, slop: int) -> Iterator[list[int]]:
    """Every way in which a phrase's words may lie, as their distances from the leftmost."""
    for moves in product(range(slop + 1), repeat=length):
        positions = [offset + move for offset, move in enumerate(moves)]
        if min(moves) == 0 and len(set(positions)) == length:
            yield [at - min(positions) for at in positions]
