"""What goes into OCR tolerance, and what comes out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Passage:
    """One article's printed strings in reading order, with marked line-end breaks joined."""

    words: Sequence[str]
    confidence: NDArray[np.uint8]  # 0 to 100, or 255 where the producer gave none
    line_ends: NDArray[np.bool_]
    language: str  # a BCP 47 primary tag, or "" if unknown


class Guess(NamedTuple):
    """`words[start:stop]` probably was, or held, `word`. Several guesses may share a span."""

    start: int
    stop: int
    word: str
