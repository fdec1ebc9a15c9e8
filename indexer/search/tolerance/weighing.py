"""Weigh the rival readings of each suspect string against one another."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from indexer.resources import mappings_dir
from indexer.search.tolerance.keys import Floats, Indices, Keys

Evidence = dict[str, ArrayLike]  # by name: a value for each reading, or one for them all
Weights = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True)
class Readings:
    """Readings of one kind. Each is of one suspect, and a suspect may have any number."""

    kind: str  # its table in weights.toml
    suspect: Indices
    evidence: Evidence
    # The words that the readings hold, if they are worth indexing, and the reading that holds each.
    words: Keys = field(default_factory=lambda: np.empty(0, np.uint64))
    holder: Indices = field(default_factory=lambda: np.empty(0, np.intp))

    def scores(self, weights: Weights) -> Floats:
        total = np.zeros(len(self.suspect))
        for name, values in self.evidence.items():
            total += np.multiply(weights[self.kind][name], values)
        return total


@dataclass(frozen=True)
class Contest:
    """Suspect stretches of text, as a first piece and the piece after, with all their readings."""

    first: Indices
    after: Indices
    rivals: Sequence[Readings]

    def chances(self, weights: Weights) -> dict[str, Floats]:
        """By kind, each reading's probability. Those of one suspect add up to 1."""
        scores = [readings.scores(weights) for readings in self.rivals]
        total = np.full(len(self.first), -np.inf)
        for readings, score in zip(self.rivals, scores, strict=True):
            np.logaddexp.at(total, readings.suspect, score)
        return {
            readings.kind: np.exp(score - total[readings.suspect])
            for readings, score in zip(self.rivals, scores, strict=True)
        }


@cache
def shipped_weights() -> Weights:
    return tomllib.loads((mappings_dir() / "ocr" / "weights.toml").read_text("utf-8"))
