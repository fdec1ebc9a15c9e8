"""The index's guesses at misread words, as readings that the editor can offer."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import Final, NamedTuple

from indexer.corrections.printed_lines import PrintedLine, text_of
from indexer.model import Words
from indexer.search.documents.builder import OcrAnalysis

_LEAST_PROBABILITY: Final = 0.25
_MOST_TO_A_LINE: Final = 9  # one for each key


class SuggestedReading(NamedTuple):
    misread: str  # one or more whole words of the line
    reading: str  # empty for a stray mark


def suggestions_for(
    words: Words, lines: Sequence[PrintedLine], analysis: OcrAnalysis
) -> dict[str, list[SuggestedReading]]:
    """By line, in reading order: the likeliest reading of each stretch."""
    starts, printed = [line.start for line in lines], analysis.printed
    taken: set[int] = set()
    found: dict[str, list[tuple[int, SuggestedReading]]] = defaultdict(list)
    for start, stop, reading, probability in sorted(analysis.guesses.readings, key=lambda r: -r[3]):
        if probability < _LEAST_PROBABILITY or not taken.isdisjoint(range(start, stop)):
            continue
        taken.update(range(start, stop))
        first, after = printed.first.item(start), printed.last.item(stop - 1) + 1
        line = lines[bisect_right(starts, first) - 1]
        misread = text_of(words, first, min(after, line.stop))
        if after <= line.stop:
            found[line.id].append((first, SuggestedReading(misread, reading)))
            continue
        # A broken word is offered on the line whose half is wrong.
        following = lines[bisect_right(starts, after - 1) - 1]
        head, tail = misread.removesuffix("-"), text_of(words, following.start, after)
        if reading.endswith(tail) and (half := reading.removesuffix(tail).rstrip(" -")):
            found[line.id].append((first, SuggestedReading(misread, f"{half}-")))
        elif reading.startswith(head) and (half := reading.removeprefix(head).strip(" -")):
            found[following.id].append((following.start, SuggestedReading(tail, half)))
    return {
        key: [each for _, each in sorted(own[:_MOST_TO_A_LINE]) if each.misread != each.reading]
        for key, own in found.items()
    }
