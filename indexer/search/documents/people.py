"""Find the people that an article names, and give their index terms and their stored form."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.search.documents.guessed_text import Positions, ReadingSpans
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

# A token's shape is its kind and the mark that follows it: see names/shapes.py.
_KIND, _MARK = 0, 1
_MISREAD_KIND, _NUMBER_KIND, _POSSESSIVE_MARK = b"bj'"
_MOST_CHOICES = 4  # guessed readings of one mention
_STORED_GARBLED = re.compile(rf"\n({GARBLED}.*)".encode())
_label_shape = lru_cache(1 << 12)(word_shape)


class NamedPerson(NamedTuple):
    """One reading of one mention of a person."""

    surname: str
    given: str
    middle: str
    guessed: str  # GUESSED, or nothing
    positions: tuple[int, ...]  # among the stored tokens: the given names, then the surname

    def terms(self) -> list[str]:
        """Return the terms under which the mention is indexed."""
        return [
            self.guessed + term for term in indexed_terms(self.surname, self.given, self.middle)
        ]

    def stored(self) -> str:
        """Return the mention's line in the stored document."""
        positions = " ".join(map(str, self.positions))
        return f"\n{self.surname}/{self.given}/{self.middle}/{self.guessed}/{positions}"


class GarbledPerson(NamedTuple):
    """A mention whose surname is in no word list, and is explained by no guess."""

    term: str
    positions: tuple[int, ...]

    def terms(self) -> list[str]:
        return [self.term]

    def stored(self) -> str:
        return f"\n{self.term} {' '.join(map(str, self.positions))}"


def garbled_people(people: bytes) -> Iterator[GarbledPerson]:
    """Yield the mentions with a garbled surname, from a stored document's `people`."""
    for line in _STORED_GARBLED.findall(people):
        term, *positions = line.decode().split()
        yield GarbledPerson(term, tuple(map(int, positions)))


def stored_people(people: bytes, surname: str) -> Iterator[NamedPerson]:
    """Yield the mentions with this surname key, from a stored document's `people`."""
    for rest in people.split(f"\n{surname}/".encode())[1:]:
        given, middle, guessed, positions = rest.partition(b"\n")[0].decode().split("/")
        yield NamedPerson(surname, given, middle, guessed, tuple(map(int, positions.split())))


def people_in_labels(values: Sequence[str], first: int) -> Iterator[NamedPerson]:
    """Yield the people named in a label's values, whose tokens are stored from position `first`."""
    for value in filter(None, values):
        shape = by_token("".join(map(_label_shape, value.split())))
        tokens = [span.token for span in label_spans(value)]
        for mention in MentionFinder(shape.tobytes().decode(), tokens.__getitem__, lambda _: False):
            person = _person_for(mention, tokens, shape)
            yield person._replace(
                positions=tuple(first + position for position in person.positions)
            )
        first += len(tokens)


def people_in_text(
    text: PrintedText, readings: Readings, line_ends: NDArray[np.bool_], first: int
) -> Iterator[NamedPerson | GarbledPerson]:
    """Yield the people named in the text: first as printed, and then as guessed.

    `first` is the position in the stored document of the readings' first token.
    """
    tokens, spans, length = readings.tokens, readings.spans, len(text.stream.places)
    shape = np.concatenate((by_token(text.shape()), by_token(readings.shape)))
    # The mark after a reading is the mark after the words that it stands for.
    last_tokens, has_tokens = length + spans.counts.cumsum() - 1, spans.counts > 0
    shape[last_tokens[has_tokens], _MARK] = shape[spans.stops[has_tokens] - 1, _MARK]
    at_line_end = line_ends[
        np.concatenate((text.stream.places[:, 1], readings.stream.places[:, 1]))
    ]

    printed_mentions = MentionFinder(
        shape[:length].tobytes().decode(), tokens.__getitem__, at_line_end.item
    )
    mentions = dict.fromkeys((tuple(given), tuple(surname)) for given, surname in printed_mentions)
    yield from (_person_for(Mention(*mention), tokens, shape) for mention in mentions)
    if not len(spans.counts) and not readings.garbled:
        return

    def stored_positions(positions: Sequence[int]) -> tuple[int, ...]:
        """Convert indexes of `tokens` to positions in the stored document."""
        return tuple([i if i < length else i - length + first for i in positions])

    weaker_at = _weaker_tokens(spans, last_tokens)
    guessed_text = readings.text
    guessed_mentions = MentionFinder(
        shape[guessed_text].tobytes().decode(),
        lambda position: tokens[guessed_text.item(position)],
        at_line_end[guessed_text].item,
    )
    if spans.best_count:
        for mention in guessed_mentions:
            given = tuple(map(guessed_text.item, mention.given))
            surname = tuple(map(guessed_text.item, mention.surname))
            mentions.setdefault((given, surname))
    for given, surname in mentions:
        uses_a_reading = max(*given, *surname) >= length  # or else it was yielded as printed
        choices = [(given, surname)] if uses_a_reading else []
        choices += [((position, *given[1:]), surname) for position in weaker_at.get(given[0], ())]
        choices += [
            (given, (*surname[:-1], position)) for position in weaker_at.get(surname[-1], ())
        ]
        for choice in choices[:_MOST_CHOICES]:
            person = _person_for(Mention(*choice), tokens, shape)
            yield person._replace(guessed=GUESSED, positions=stored_positions(person.positions))
        for stop in readings.garbled.get(surname[-1], ()):
            whole = Mention(given, (*surname[:-1], *range(surname[-1], stop)))
            person = _person_for(whole, tokens, shape)
            if shapes := likeness(person.surname)[1:]:
                adjacent = len(given) == 1 and _is_before(given[0], surname[0], readings)
                term = garbled_term(shapes, person.given, person.middle, adjacent=adjacent)
                yield GarbledPerson(term, stored_positions(person.positions))


def _weaker_tokens(spans: ReadingSpans, last_tokens: Positions) -> dict[int, list[int]]:
    """Return the one-token weaker readings that may replace each token of the guessed text.

    `last_tokens` has the index of each reading's last token.
    """
    weaker = defaultdict(list)
    single = np.flatnonzero((spans.counts == 1) & (spans.stops - spans.starts == 1))
    single = single[single >= spans.best_count]
    for start, token in zip(
        spans.starts[single].tolist(), last_tokens[single].tolist(), strict=True
    ):
        weaker[start].append(token)
    best_starts = spans.starts[: spans.best_count].tolist()
    for start, best_token in zip(best_starts, last_tokens.tolist(), strict=False):
        if start in weaker:
            weaker[best_token] = weaker[start]
    return weaker


def _is_before(position: int, following: int, readings: Readings) -> bool:
    """Return whether one token comes just before another, in the print or in the guessed text."""
    if position + 1 == following:
        return True
    text = readings.text
    return bool(((text[:-1] == position) & (text[1:] == following)).any())


def _person_for(mention: Mention, tokens: Sequence[str], shape: NDArray[np.uint8]) -> NamedPerson:
    """Return the person that a mention names, mending a misread abbreviation or initial."""
    given, surname = mention
    name, guessed = tokens[given[0]], ""
    if shape.item(given[0], _KIND) == _MISREAD_KIND:
        name, guessed = misread_abbreviations()[name], GUESSED
    elif shape.item(given[0], _KIND) == _NUMBER_KIND:
        name, guessed = MISREAD_INITIALS.get(name.upper(), name), GUESSED
    parts = [tokens[position] for position in surname]
    if shape.item(surname[-1], _MARK) == _POSSESSIVE_MARK:
        parts[-1] = parts[-1].removesuffix("s") or parts[-1]
    middle = tokens[given[1]] if len(given) > 1 else ""
    middle = MISREAD_INITIALS.get(middle.upper(), middle[:1])
    return NamedPerson(surname_key(parts), name, middle, guessed, (*given, *surname))
