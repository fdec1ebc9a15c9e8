"""A list of words that can be looked up by key or by likeness."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from indexer.search.tolerance.alphabet import Symbols
from indexer.search.tolerance.keys import Floats, Indices, Keys, KeyTable, row_keys
from indexer.search.tolerance.neighbours import Outline, outline_keys, signatures

NAMESAKES = 3  # words kept under one outline: the commonest


@dataclass(frozen=True)
class Vocabulary:
    """Words that a garbled string may be taken for, commonest first."""

    rows: Symbols
    keys: Keys
    chances: NDArray[np.float32]
    signatures: Keys
    outlines: KeyTable

    @classmethod
    def build(cls, rows: Symbols, chances: Floats, reach: dict[tuple[Outline, ...], int]) -> Self:
        """`reach` says how many of the first words are filed under each set of outlines."""
        filed = [outline_keys(rows[:count], outlines) for outlines, count in reach.items()]
        words, keys = (np.concatenate(column) for column in zip(*filed, strict=True))
        order = np.argsort(words, kind="stable")
        table = KeyTable.build(keys[order], words[order], most=NAMESAKES)
        return cls(rows, row_keys(rows), chances.astype(np.float32), signatures(rows), table)

    def neighbours(self, owners: Indices, keys: Keys) -> tuple[Indices, Indices]:
        """Each distinct pair of a key's owner and a word filed under that key."""
        asked, words = self.outlines.matches(keys)
        pairs = np.sort(owners[asked] << 32 | words)
        pairs = pairs[np.diff(pairs, prepend=-1) != 0]
        return pairs >> 32, pairs & 0xFFFFFFFF
