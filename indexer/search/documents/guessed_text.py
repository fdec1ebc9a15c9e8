"""Lay out an article's text as it was probably printed, for tolerant phrases to match.

Neither engine can hold two tokens at one position, so there are two runs of tokens. The guessed
text has the best reading of everything. The guessed phrases have each weaker reading between its
neighbours from that text. Both are given as positions among the tokens that are stored.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.intp]

REACH = 2  # tokens on each side of a weaker reading
NO_TOKEN = -1


class ReadingSpans(NamedTuple):
    """Which tokens of the text each reading stands for.

    Reading `i` has `counts[i]` tokens, and stands for the text's from `starts[i]` to `stops[i]`.
    """

    best: (
        int  # how many best readings come first, in order and without overlap; the rest are weaker
    )
    starts: Positions
    stops: Positions
    counts: Positions

    def packed(self) -> bytes:
        """Return the spans as bytes, a byte plane at a time, so that they compress well."""
        columns = (np.diff(self.starts, prepend=0), self.stops - self.starts, self.counts)
        rows = np.concatenate(([self.best], *columns)).astype("<i4")
        return rows.view(np.uint8).reshape(-1, 4).tobytes("F")

    @classmethod
    def unpacked(cls, planes: bytes) -> "ReadingSpans":
        """Return the spans that `packed` gave these bytes for."""
        numbers = np.frombuffer(np.frombuffer(planes, np.uint8).reshape(4, -1).tobytes("F"), "<i4")
        steps, lengths, counts = numbers[1:].astype(np.intp).reshape(3, -1)
        starts = steps.cumsum()
        return cls(numbers.item(0), starts, starts + lengths, counts)

    def guessed_text(self, length: int, first: int) -> Positions:
        """Return the positions of the text's tokens, with the best readings in place.

        The text has `length` tokens from position 0, and the readings' tokens start at `first`.
        """
        counts = self.counts[: self.best]
        # Ranges alternate: the even ones are unchanged text, and the odd ones are readings.
        starts, sizes = np.zeros((2, 2 * self.best + 1), np.intp)
        starts[2::2] = self.stops[: self.best]
        starts[1::2] = first + counts.cumsum() - counts
        sizes[:-1:2], sizes[-1] = self.starts[: self.best], length
        sizes[::2] -= starts[::2]
        sizes[1::2] = counts
        return _concatenated_ranges(starts, sizes)

    def guessed_phrases(self, text: Positions, first: int) -> Positions:
        """Return each weaker reading between its neighbours, with NO_TOKEN after each phrase.

        `text` is the guessed text, and the readings' tokens start at position `first`.
        """
        best, weaker = slice(self.best), slice(self.best, None)
        # How far the best readings so far have shifted the guessed text from the printed one.
        growth = np.zeros(self.best + 1, np.intp)
        (self.counts - self.stops + self.starts)[best].cumsum(out=growth[1:])
        before, after = (
            ends + growth[self.stops[best].searchsorted(ends, "right")]
            for ends in (self.starts[weaker], self.stops[weaker])
        )
        gap = [NO_TOKEN] * REACH
        reading_tokens = np.arange(first, first + self.counts.sum())
        tokens = np.concatenate((gap, text, gap, reading_tokens))
        # Four ranges of `tokens` for each: the words before, the reading, those after, and a gap.
        starts, sizes = np.zeros((2, len(before), 4), np.intp)
        starts[:, 0], starts[:, 2] = before, after + REACH
        starts[:, 1] = (
            (self.counts.cumsum() - self.counts)[weaker] + len(tokens) - len(reading_tokens)
        )
        sizes[:] = REACH, 0, REACH, 1
        sizes[:, 1] = self.counts[weaker]
        return tokens[_concatenated_ranges(starts.ravel(), sizes.ravel())]


def _concatenated_ranges(starts: Positions, sizes: Positions) -> Positions:
    """Return the integers of several ranges in one array, given each range's start and size."""
    ends = sizes.cumsum()
    positions: Positions = (starts - ends + sizes).repeat(sizes) + np.arange(sizes.sum())
    return positions
