"""The index's guesses at misread words, as readings that the editor can offer."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import Final, NamedTuple

from indexer.anchoring.printed_lines import PrintedLine, text_of, unspaced_runs
from indexer.model import Words
from indexer.search.documents.builder import OcrAnalysis

_LEAST_PROBABILITY: Final = 0.25
_MOST_TO_A_LINE: Final = 9  # one for each key


class SuggestedReading(NamedTuple):
    misread: str  # one or more whole words of the line
    reading: str  # empty for a stray mark


class _StringsReading(NamedTuple):
    """A reading of some strings, which may be only a part of a printed word."""

    start: int
    stop: int
    reading: str


def suggestions_for(
    words: Words, lines: Sequence[PrintedLine], analysis: OcrAnalysis
) -> dict[str, list[SuggestedReading]]:
    """By line, in reading order: the likeliest reading of each stretch."""
    starts, printed = [line.start for line in lines], analysis.printed
    taken: set[int] = set()
    found: dict[PrintedLine, list[_StringsReading]] = defaultdict(list)
    for start, stop, reading, probability in sorted(analysis.guesses.readings, key=lambda r: -r[3]):
        if probability < _LEAST_PROBABILITY or not taken.isdisjoint(range(start, stop)):
            continue
        taken.update(range(start, stop))
        first, after = printed.first.item(start), printed.last.item(stop - 1) + 1
        line = lines[bisect_right(starts, first) - 1]
        if after <= line.stop:
            found[line].append(_StringsReading(first, after, reading))
            continue
        # A broken word is offered on the line whose half is wrong.
        following = lines[bisect_right(starts, after - 1) - 1]
        head = text_of(words, first, line.stop).removesuffix("-")
        tail = text_of(words, following.start, after)
        if reading.endswith(tail) and (half := reading.removesuffix(tail).rstrip(" -")):
            found[line].append(_StringsReading(first, line.stop, f"{half}-"))
        elif reading.startswith(head) and (half := reading.removeprefix(head).strip(" -")):
            found[following].append(_StringsReading(following.start, after, half))
    return {
        line.id: _as_offered(words, line, sorted(own[:_MOST_TO_A_LINE]))
        for line, own in found.items()
    }


def _as_offered(
    words: Words, line: PrintedLine, guesses: list[_StringsReading]
) -> list[SuggestedReading]:
    """The editor replaces the first whole words that read as `misread`, so it must name these."""
    runs = unspaced_runs(words, range(line.start, line.stop))
    offered: list[SuggestedReading] = []
    for start, stop, reading in guesses:
        own = [run for run in runs if run.start < stop and start < run.stop]
        first, after = own[0].start, own[-1].stop
        whole = "".join(words.text[first:start]) + reading + text_of(words, stop, after)
        guess = SuggestedReading(text_of(words, first, after), whole.strip())
        earlier = text_of(words, line.start, first).split()
        # The same word may stand earlier and be right there. Those before this one tell them apart.
        while earlier and _times_before(guess.misread, earlier) > offered.count(guess):
            word = earlier.pop()
            guess = SuggestedReading(f"{word} {guess.misread}", f"{word} {guess.reading}".strip())
        if guess.misread != guess.reading:
            offered.append(guess)
    return offered


def _times_before(misread: str, earlier: list[str]) -> int:
    wanted = misread.split()
    line = earlier + wanted
    return sum(line[at : at + len(wanted)] == wanted for at in range(len(earlier)))
