"""How much a string looks like a word of a language, going by runs of four letters."""

import numpy as np
from numpy.typing import NDArray

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.alphabet import Symbols
from indexer.search.tolerance.keys import Floats

_ORDER = 4
_BITS = 5
_SLOTS = 2**_BITS
_DISCOUNT = 0.9
_STEPS = 8  # to a nat, in the stored table

# Scripts share slots, as a language has one script. Slot 0 is a word's edge; the last is a digit.
_SLOT = np.where(alphabet.IS_DIGIT, _SLOTS - 1, (np.arange(256) - 1) % (_SLOTS - 2) + 1)
_SLOT[0] = 0


def _runs(rows: Symbols) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """The run that ends at each letter and at the word's end, and which places hold one."""
    width = rows.shape[1] + 1
    slots = np.zeros((len(rows), width + _ORDER - 1), np.int32)
    slots[:, _ORDER - 1 : -1] = _SLOT.take(rows)
    runs = slots[:, :width].copy()
    for step in range(1, _ORDER):
        runs <<= _BITS
        runs |= slots[:, step : step + width]
    held = np.ones(runs.shape, np.bool_)
    held[:, 1:] = rows != 0
    return runs, held


def train(rows: Symbols) -> Symbols:
    """The surprise of each run's last letter, smoothed by absolute discounting."""
    runs, held = _runs(rows)
    longest = np.bincount(runs[held], minlength=_SLOTS**_ORDER)
    chances = np.full((1, _SLOTS), 1 / _SLOTS)
    for order in range(_ORDER):
        counts = longest.reshape(-1, _SLOTS**order, _SLOTS).sum(axis=0)
        shorter = np.tile(chances, (len(counts) // len(chances), 1))
        kept = np.maximum(counts - _DISCOUNT, 0)
        spare = (counts - kept).sum(axis=1, keepdims=True) + 1
        chances = (kept + spare * shorter) / (counts.sum(axis=1, keepdims=True) + 1)
    surprises: Symbols = np.minimum(-np.log(chances.ravel()) * _STEPS, 100).round().astype(np.uint8)
    return surprises


def log_chance(surprises: Symbols, rows: Symbols) -> Floats:
    """The log of the chance that a new word is spelt so."""
    runs, held = _runs(rows)
    total: Floats = (surprises.take(runs) * held).sum(axis=1) / -_STEPS
    return total
