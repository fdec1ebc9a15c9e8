"""An article's text as it was probably printed, which tolerant phrases are matched against.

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
    """Each reading has `counts` tokens, for those of the text from `starts` to `stops`."""

    best: int  # so many come first, in order and without overlap; the rest are the weaker
    starts: Positions
    stops: Positions
    counts: Positions

    def packed(self) -> bytes:
        columns = (np.diff(self.starts, prepend=0), self.stops - self.starts, self.counts)
        rows = np.concatenate(([self.best], *columns)).astype("<i4")
        return rows.view(np.uint8).reshape(-1, 4).tobytes("F")

    @classmethod
    def unpacked(cls, planes: bytes) -> "ReadingSpans":
        numbers = np.frombuffer(np.frombuffer(planes, np.uint8).reshape(4, -1).tobytes("F"), "<i4")
        steps, lengths, counts = numbers[1:].astype(np.intp).reshape(3, -1)
        starts = steps.cumsum()
        return cls(numbers.item(0), starts, starts + lengths, counts)

    def guessed_text(self, length: int, first: int) -> Positions:
        """The text has `length` tokens from position 0, and the readings' start at `first`."""
        counts = self.counts[: self.best]
        starts, sizes = np.zeros((2, 2 * self.best + 1), np.intp)
        starts[2::2] = self.stops[: self.best]
        starts[1::2] = first + counts.cumsum() - counts
        sizes[:-1:2], sizes[-1] = self.starts[: self.best], length
        sizes[::2] -= starts[::2]
        sizes[1::2] = counts
        return _runs(starts, sizes)

    def guessed_phrases(self, text: Positions, first: int) -> Positions:
        """With NO_TOKEN between one and the next."""
        best, weaker = slice(self.best), slice(self.best, None)
        growth = np.zeros(self.best + 1, np.intp)
        (self.counts - self.stops + self.starts)[best].cumsum(out=growth[1:])
        before, after = (
            ends + growth[self.stops[best].searchsorted(ends, "right")]
            for ends in (self.starts[weaker], self.stops[weaker])
        )
        gap = [NO_TOKEN] * REACH
        own = np.arange(first, first + self.counts.sum())
        tokens = np.concatenate((gap, text, gap, own))
        starts, sizes = np.zeros((2, len(before), 4), np.intp)
        starts[:, 0], starts[:, 2] = before, after + REACH
        starts[:, 1] = (self.counts.cumsum() - self.counts)[weaker] + len(tokens) - len(own)
        sizes[:] = REACH, 0, REACH, 1
        sizes[:, 1] = self.counts[weaker]
        return tokens[_runs(starts.ravel(), sizes.ravel())]


def _runs(starts: Positions, sizes: Positions) -> Positions:
    ends = sizes.cumsum()
    positions: Positions = (starts - ends + sizes).repeat(sizes) + np.arange(sizes.sum())
    return positions
