"""Hashes of spellings, and a table to look up thousands of them at once.

The hash is a polynomial, so that of a span of text, or of a word less some of its letters,
follows from running sums without the string ever being made.
"""

import operator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from indexer.search.tolerance.alphabet import LONGEST, Symbols

Keys = NDArray[np.uint64]
Indices = NDArray[np.intp]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

BATCH = 2000  # strings worked on at a time, which bounds the memory used

_BASE = 0x9E3779B97F4A7C15  # odd, so it has an inverse modulo 2**64
_INVERSE = np.uint64(pow(_BASE, -1, 2**64))


def _powers(base: int | np.uint64, count: int) -> Keys:
    return np.cumprod(np.full(count, base, np.uint64), dtype=np.uint64)


POWERS = _powers(_BASE, LONGEST)
_POWERS_AS_INTS: list[int] = POWERS.tolist()


def row_keys(rows: Symbols) -> Keys:
    """The key of each zero-padded row."""
    return rows.astype(np.uint64) @ POWERS[: rows.shape[1]]


class SubstringKeys:
    """The key of any span of one text, equal to its key as a row."""

    def __init__(self, symbols: Symbols) -> None:
        self._sums = np.zeros(len(symbols) + 1, np.uint64)
        np.cumsum(symbols * _powers(_BASE, len(symbols)), out=self._sums[1:])
        self._shifts = _powers(_INVERSE, len(symbols) + 1) * np.uint64(_BASE)

    def __call__(self, starts: Indices, stops: Indices) -> Keys:
        return (self._sums[stops] - self._sums[starts]) * self._shifts[starts]


def ungroup(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of these sizes laid end to end: each member's group, and its place in it."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - (np.cumsum(counts) - counts).take(groups)


def _filter_bits(keys: Keys) -> NDArray[np.uint16]:
    return np.uint16(1) << (keys.astype(np.uint16) >> np.uint16(12))


@dataclass(frozen=True)
class KeyTable:
    """A hash table from keys to word numbers, in flat arrays."""

    starts: NDArray[np.uint32]  # where each bucket begins; a key's top bits name its bucket
    filters: NDArray[np.uint16]  # a bit for each of a bucket's keys, to reject most misses early
    checks: NDArray[np.uint32]  # the key's low bits
    words: NDArray[np.uint32]

    @classmethod
    def build(cls, keys: Keys, words: Indices, *, most: int = 1) -> Self:
        """Keep, of the words that share a key, the `most` that are given first."""
        order = np.argsort(keys, kind="stable")
        keys, words = keys[order], words[order]
        distinct = np.ones(len(keys), np.bool_)
        distinct[1:] = (keys[1:] != keys[:-1]) | (words[1:] != words[:-1])
        keys, words = keys[distinct], words[distinct]
        kept = np.ones(len(keys), np.bool_)
        kept[most:] = keys[most:] != keys[:-most]
        keys = keys[kept]
        bits = max(1, len(keys).bit_length() - 1)
        buckets = (keys >> np.uint64(64 - bits)).astype(np.intp)
        starts = np.append(0, np.cumsum(np.bincount(buckets, minlength=2**bits)))
        filters = np.zeros(2**bits, np.uint16)
        np.bitwise_or.at(filters, buckets, _filter_bits(keys))
        checks = keys.astype(np.uint32)
        return cls(starts.astype(np.uint32), filters, checks, words[kept].astype(np.uint32))

    def matches(self, keys: Keys) -> tuple[Indices, Indices]:
        """Every match, as the key's position and the word."""
        buckets = (keys >> np.uint64(self._shift)).view(np.intp)
        possible = np.flatnonzero(self.filters.take(buckets) & _filter_bits(keys) != 0)
        buckets, checks = buckets.take(possible), keys.take(possible).astype(np.uint32)
        first = self.starts.take(buckets).astype(np.intp)
        queries, place = ungroup(self.starts.take(buckets + 1) - first)
        place += first.take(queries)
        found = np.flatnonzero(self.checks.take(place) == checks.take(queries))
        return possible.take(queries.take(found)), self.words.take(place.take(found)).astype(
            np.intp
        )

    def find(self, keys: Keys) -> Indices:
        """The word for each key, or -1."""
        queries, words = self.matches(keys)
        found = np.full(len(keys), -1)
        found[queries] = words
        return found

    def find_one(self, symbols: bytes) -> int:
        """The word spelt with these symbols, or -1; quicker than `find` for a single word."""
        key = sum(map(operator.mul, symbols, _POWERS_AS_INTS)) % 2**64
        bucket = key >> self._shift
        for place in range(self.starts.item(bucket), self.starts.item(bucket + 1)):
            if self.checks.item(place) == key % 2**32:
                return self.words.item(place)
        return -1

    @property
    def _shift(self) -> int:
        return 65 - (len(self.starts) - 1).bit_length()
