"""Lay out an article's text as it was probably printed, for tolerant phrases to match.

A *reading* is a guess at what some garbled tokens said. Neither engine can hold two tokens at one
position, so two more runs of tokens are indexed. The *guessed text* has the best reading of each
garbled stretch: `bread aud butter` becomes `bread and butter`. The *guessed phrases* have each less
likely reading between its neighbours: `bread end butter`. Both are returned as positions among the
stored tokens, which are the OCR's and then the readings'.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.intp]

REACH = 2  # tokens on each side of a weaker reading
NO_TOKEN = -1


class ReadingSpans(NamedTuple):
    """Which tokens of the text each reading stands for.

    Reading `i` has `counts[i]` tokens, and replaces the text's tokens `starts[i]:stops[i]`.
    """

    # The best readings come first, in order and without overlap. The rest are the weaker ones.
    best_count: int
    starts: Positions
    stops: Positions
    counts: Positions

    def packed(self) -> bytes:
        """Return the spans as bytes, a byte plane at a time, so that they compress well."""
        columns = (np.diff(self.starts, prepend=0), self.stops - self.starts, self.counts)
        rows = np.concatenate(([self.best_count], *columns)).astype("<i4")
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
        counts = self.counts[: self.best_count]
        # Ranges alternate: the even ones are unchanged text, and the odd ones are readings.
        starts, sizes = np.zeros((2, 2 * self.best_count + 1), np.intp)
        starts[2::2] = self.stops[: self.best_count]
        starts[1::2] = first + counts.cumsum() - counts
        # Unchanged text stops where the next reading starts, or at the end of the text.
        unchanged_stops = np.append(self.starts[: self.best_count], length)
        sizes[::2] = unchanged_stops - starts[::2]
        sizes[1::2] = counts
        return _concatenated_ranges(starts, sizes)

    def guessed_phrases(self, text: Positions, first: int) -> Positions:
        """Return each weaker reading between its neighbours, with NO_TOKEN after each phrase.

        `text` is the guessed text, and the readings' tokens start at position `first`.
        """
        best, weaker = slice(self.best_count), slice(self.best_count, None)
        # How far the best readings so far have shifted the guessed text from the printed one.
        growth = np.zeros(self.best_count + 1, np.intp)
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
        sizes[:, 0] = sizes[:, 2] = REACH
        sizes[:, 1] = self.counts[weaker]
        sizes[:, 3] = 1  # from position 0 of `tokens`, which is NO_TOKEN
        return tokens[_concatenated_ranges(starts.ravel(), sizes.ravel())]


def _concatenated_ranges(starts: Positions, sizes: Positions) -> Positions:
    """Return the integers of several ranges in one array, given each range's start and size."""
    ends = sizes.cumsum()
    positions: Positions = (starts - ends + sizes).repeat(sizes) + np.arange(sizes.sum())
    return positions
