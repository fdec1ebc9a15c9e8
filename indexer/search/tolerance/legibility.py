"""How well the OCR was reading at each piece of an issue."""

import numpy as np
from numpy.typing import NDArray

from indexer.search.tolerance.keys import Floats, Indices, Marks

_SURROUNDINGS = 40  # pieces on each side
_USUAL_NOISE = 0.1
_PRIOR = 20  # imagined pieces, at the wider rate, which steady a rate taken from few
_BAND = 10  # points of confidence
_BANDS = 255 // _BAND + 1


def noise(unknown: Marks, judged: Marks) -> Floats:
    """The log of how much more often than usual the judged pieces about each are unknown."""
    overall = (unknown.sum() + _PRIOR * _USUAL_NOISE) / (judged.sum() + _PRIOR)
    nearby = (_around(unknown) + _PRIOR * overall) / (_around(judged) + _PRIOR)
    logs: Floats = np.log(nearby / _USUAL_NOISE)
    return np.maximum(logs, -2.0)


def low_confidence(confidence: NDArray[np.uint8], *, words: Marks, others: Marks) -> Floats:
    """The log of how much likelier each piece's confidence is among non-words than among words.

    Producers' scales differ, and some write a constant, so each issue calibrates its own.
    """
    bands = confidence // _BAND
    sound = np.bincount(bands[words], minlength=_BANDS)
    unsound = np.bincount(bands[others], minlength=_BANDS)
    odds = (unsound.sum() + 1) / (sound.sum() + 1)
    prior = _PRIOR / (1 + odds)
    logs: Floats = np.log((unsound + prior * odds) / (sound + prior) / odds)
    # Engines also doubt what their dictionaries lack, so low confidence proves only so much.
    return np.minimum(logs, 1.0)[bands]


def _around(marks: Marks) -> Indices:
    """How many of the pieces about each piece are marked."""
    sums = np.cumsum(np.pad(marks, (_SURROUNDINGS + 1, _SURROUNDINGS)))
    return sums[2 * _SURROUNDINGS + 1 :] - sums[: len(marks)] - marks
