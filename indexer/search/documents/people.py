"""The people that an article names, as they are indexed and stored."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.search.documents.labels import label_spans
from indexer.search.documents.streams import PrintedText, Readings
from indexer.search.names.mentions import Mention, MentionFinder
from indexer.search.names.name_tables import misread_abbreviations
from indexer.search.names.shapes import MISREAD_INITIALS, by_token, word_shape
from indexer.search.names.terms import (
    GARBLED,
    GUESSED,
    garbled_term,
    indexed_terms,
    likeness,
    surname_key,
)

_MISREAD, _NUMBER, _POSSESSIVE = b"bj'"
_MOST_CHOICES = 4  # of one mention, by guesses
_STORED_GARBLED = re.compile(rf"\n({GARBLED}.*)".encode())
_label_shape = lru_cache(1 << 12)(word_shape)


class NamedPerson(NamedTuple):
    """One reading of one mention."""

    surname: str
    given: str
    middle: str
    guessed: str  # GUESSED, or nothing
    positions: tuple[int, ...]  # among the stored tokens: the given names, then the surname

    def terms(self) -> list[str]:
        return [self.guessed + term for term in indexed_terms(*self[:3])]

    def stored(self) -> str:
        return f"\n{'/'.join(self[:4])}/{' '.join(map(str, self.positions))}"


class GarbledPerson(NamedTuple):
    """A mention whose surname is no word, and no guess explains."""

    term: str
    positions: tuple[int, ...]

    def terms(self) -> list[str]:
        return [self.term]

    def stored(self) -> str:
        return f"\n{self.term} {' '.join(map(str, self.positions))}"


def garbled_people(people: bytes) -> Iterator[GarbledPerson]:
    for line in _STORED_GARBLED.findall(people):
        term, *positions = line.decode().split()
        yield GarbledPerson(term, tuple(map(int, positions)))


def stored_people(people: bytes, surname: str) -> Iterator[NamedPerson]:
    for rest in people.split(f"\n{surname}/".encode())[1:]:
        given, middle, guessed, positions = rest.partition(b"\n")[0].decode().split("/")
        yield NamedPerson(surname, given, middle, guessed, tuple(map(int, positions.split())))


def people_in_labels(values: Sequence[str], first: int) -> Iterator[NamedPerson]:
    """`first` is the position of the first value's first token."""
    for value in filter(None, values):
        shape = by_token("".join(map(_label_shape, value.split())))
        tokens = [span.token for span in label_spans(value)]
        for mention in MentionFinder(shape.tobytes().decode(), tokens.__getitem__, lambda _: False):
            named = _named(mention, tokens, shape)
            yield named._replace(positions=tuple(first + at for at in named.positions))
        first += len(tokens)


def people_in_text(
    text: PrintedText, readings: Readings, line_ends: NDArray[np.bool_], first: int
) -> Iterator[NamedPerson | GarbledPerson]:
    """As printed, and then as guessed. `first` is the position of the readings' first token."""
    tokens, spans, length = readings.tokens, readings.spans, len(text.text.places)
    shape = np.concatenate((by_token(text.shape()), by_token(readings.shape)))
    # What follows a reading is what follows the words that it stands for.
    lasts, kept = length + spans.counts.cumsum() - 1, spans.counts > 0
    shape[lasts[kept], 1] = shape[spans.stops[kept] - 1, 1]
    ends = line_ends[np.concatenate((text.text.places[:, 1], readings.stream.places[:, 1]))]

    printed = MentionFinder(shape[:length].tobytes().decode(), tokens.__getitem__, ends.item)
    mentions = dict.fromkeys((tuple(given), tuple(surname)) for given, surname in printed)
    yield from (_named(Mention(*each), tokens, shape) for each in mentions)
    if not len(spans.counts) and not readings.garbled:
        return

    def stored_at(positions: Sequence[int]) -> tuple[int, ...]:
        return tuple([at if at < length else at - length + first for at in positions])

    weaker = defaultdict(list)
    single = np.flatnonzero((spans.counts == 1) & (spans.stops - spans.starts == 1))
    single = single[single >= spans.best]
    for start, at in zip(spans.starts[single].tolist(), lasts[single].tolist(), strict=True):
        weaker[start].append(at)
    for start, at in zip(spans.starts[: spans.best].tolist(), lasts.tolist(), strict=False):
        if start in weaker:
            weaker[at] = weaker[start]

    order = readings.text
    guessed = MentionFinder(
        shape[order].tobytes().decode(), lambda at: tokens[order.item(at)], ends[order].item
    )
    for mention in guessed if spans.best else ():
        mentions[tuple(map(order.item, mention.given)), tuple(map(order.item, mention.surname))] = (
            None
        )
    for given, surname in mentions:
        choices = [(given, surname)] * (max(*given, *surname) >= length)
        choices += [((at, *given[1:]), surname) for at in weaker.get(given[0], ())]
        choices += [(given, (*surname[:-1], at)) for at in weaker.get(surname[-1], ())]
        for choice in choices[:_MOST_CHOICES]:
            named = _named(Mention(*choice), tokens, shape)
            yield named._replace(guessed=GUESSED, positions=stored_at(named.positions))
        for stop in readings.garbled.get(surname[-1], ()):
            whole = Mention(given, (*surname[:-1], *range(surname[-1], stop)))
            named = _named(whole, tokens, shape)
            if shapes := likeness(named.surname)[1:]:
                adjacent = len(given) == 1 and _is_before(given[0], surname[0], readings)
                term = garbled_term(shapes, named.given, named.middle, adjacent=adjacent)
                yield GarbledPerson(term, stored_at(named.positions))


def _is_before(at: int, following: int, readings: Readings) -> bool:
    """Whether one token comes just before another, in the print or in the guessed text."""
    if at + 1 == following:
        return True
    text = readings.text
    return bool(((text[:-1] == at) & (text[1:] == following)).any())


def _named(mention: Mention, tokens: Sequence[str], shape: NDArray[np.uint8]) -> NamedPerson:
    given, surname = mention
    name, guessed = tokens[given[0]], ""
    if shape.item(given[0], 0) == _MISREAD:
        name, guessed = misread_abbreviations()[name], GUESSED
    elif shape.item(given[0], 0) == _NUMBER:
        name, guessed = MISREAD_INITIALS.get(name.upper(), name), GUESSED
    parts = [tokens[at] for at in surname]
    if shape.item(surname[-1], 1) == _POSSESSIVE:
        parts[-1] = parts[-1].removesuffix("s") or parts[-1]
    middle = tokens[given[1]] if len(given) > 1 else ""
    middle = MISREAD_INITIALS.get(middle.upper(), middle[:1])
    return NamedPerson(surname_key(parts), name, middle, guessed, (*given, *surname))
