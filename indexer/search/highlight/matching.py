"""Run a query's tree over one stored document, as the engines run it over all of them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from msgspec import Struct

from indexer.model import day_span
from indexer.search.documents.fields import LABELS, Field
from indexer.search.documents.guessed_text import Positions, ReadingSpans
from indexer.search.documents.packing import StoredDocument
from indexer.search.documents.people import garbled_people, stored_people
from indexer.search.highlight.positions import (
    exact_positions,
    fuzzy_positions,
    stem_positions,
    wildcard_positions,
    wildcard_stem_positions,
)
from indexer.search.names.terms import (
    Person,
    has_wildcards,
    sought_patterns,
    sought_terms,
    surname_key,
)
from indexer.search.query import tree
from indexer.search.query.proximity import any_order_matches, near_matches
from indexer.search.query.syntax import MAX_WORDS
from indexer.search.query.tree import Phrase


class Hit(Struct, gc=False):
    """One match of a leaf of the query: the Field that it is in, and its tokens' positions."""

    leaf: tree.TextNode
    field: int
    positions: Sequence[int]


def find_hits(node: tree.Node, stored: StoredDocument) -> list[Hit] | None:
    """Return a query's hits in an article, or None if the article does not match.

    Only the parts of the query that match give hits. A match by date, tag or NOT has none.
    """
    match node:
        case tree.Word(stemmed=False):
            return _one_form_hits(node, stored) or None
        case tree.Word():
            return _hits_in_fields(node, stored, stem_positions(stored, node.token)) or None
        case tree.And(parts):
            hits: list[Hit] = []
            for part in parts:
                if (part_hits := find_hits(part, stored)) is None:
                    return None
                hits += part_hits
            return hits
        case tree.Or(parts):
            matched = [
                part_hits for part in parts if (part_hits := find_hits(part, stored)) is not None
            ]
            return [hit for part_hits in matched for hit in part_hits] if matched else None
        case tree.Not(leaf):
            return [] if find_hits(leaf, stored) is None else None
        case tree.Dates(first, last):
            start, end = day_span(stored.header.date)
            return [] if end >= first and (not last or start <= last) else None
        case tree.Tagged(key):
            return [] if key in stored.header.tags else None
        case Phrase():
            return _phrase_hits(node, stored) or None
        case tree.Name():
            return list(_name_hits(node, stored)) or None
        case tree.GarbledName(pattern):
            return [
                Hit(node, Field.TEXT, person.positions)
                for person in garbled_people(stored.people)
                if re.fullmatch(pattern, person.term)
            ] or None
        case tree.WildcardWord():
            return _wildcard_hits(node, stored) or None
        case tree.FuzzyWord():
            return _hits_in_fields(node, stored, fuzzy_positions(stored, node)) or None


def _hits_in_fields(
    leaf: tree.Word | Phrase | tree.WildcardWord | tree.FuzzyWord,
    stored: StoredDocument,
    positions: Iterable[int],
    length: int = 1,
) -> list[Hit]:
    """Return a hit of `length` tokens at each position that lies within one of a leaf's fields."""
    starts = stored.header.field_starts
    return [
        Hit(leaf, field, range(position, position + length))
        for position in positions
        if (field := bisect_right(starts, position) - 1) in leaf.fields
        and position + length <= starts[field + 1]
    ]


def _one_form_hits(word: tree.Word, stored: StoredDocument) -> list[Hit]:
    """Return an unstemmed word's hits. As in the engines, a guess needs a reading to confirm it."""
    positions = exact_positions(stored, (word.token,))
    hits = _hits_in_fields(word, stored, positions)
    if any(hit.field != Field.GUESS for hit in hits):
        return hits
    readings = [at for at in positions if at in range(*stored.header.field_starts[Field.READING :])]
    stem_hits = _hits_in_fields(word, stored, stem_positions(stored, word.token))
    if readings and any(hit.field == Field.GUESS for hit in stem_hits):
        return hits or [Hit(word, Field.READING, range(at, at + 1)) for at in readings]
    return []


def _wildcard_hits(wildcard: tree.WildcardWord, stored: StoredDocument) -> list[Hit]:
    """Return a wildcard word's hits in the print, the best readings and the guesses' stems."""
    starts = stored.header.field_starts
    guesses, best_stop = range(*starts[Field.GUESS : Field.GUESS + 2]), starts[Field.READING]
    by_token = wildcard_positions(stored, wildcard)
    if Field.READING in wildcard.fields and stored.readings and max([0, *by_token]) >= best_stop:
        spans = ReadingSpans.unpacked(stored.readings)
        best_stop += int(spans.counts[: spans.best_count].sum())
    positions = [at for at in by_token if at < best_stop and at not in guesses]
    if Field.GUESS in wildcard.fields and guesses:
        positions += wildcard_stem_positions(stored, wildcard, guesses)
    return _hits_in_fields(wildcard, stored, positions)


def _phrase_hits(phrase: Phrase, stored: StoredDocument) -> list[Hit]:
    """Return a phrase's hits: by stems, or else exact, within its slop and in the guessed text."""
    length = len(phrase.tokens)
    if phrase.stemmed:
        first, *rest = (stem_positions(stored, token) for token in phrase.tokens)
        starts = set(first)
        for offset, positions in enumerate(rest, 1):
            starts.intersection_update([position - offset for position in positions])
        return _hits_in_fields(phrase, stored, sorted(starts), length)
    hits = _hits_in_fields(phrase, stored, exact_positions(stored, phrase.tokens), length)
    # Readings are stored one after another, and are neighbours only in the guessed text.
    hits = [hit for hit in hits if hit.field != Field.READING]
    if phrase.is_sloppy:
        # Other readings are fragments: nearness from one to the next would mean nothing.
        hits = [*(hit for hit in hits if hit.field == Field.OTHER), *near_hits(phrase, stored)]
    if Field.READING in phrase.fields and stored.readings:
        hits += _guessed_hits(phrase, stored, hits)
    return hits


def near_hits(phrase: Phrase, stored: StoredDocument) -> Iterator[Hit]:
    """Yield a sloppy phrase's hits lazily, so that a caller can stop at the first."""
    occurrences = {token: exact_positions(stored, (token,)) for token in set(phrase.tokens)}
    starts, seen = stored.header.field_starts, set()
    for field in phrase.fields:
        start, stop = starts[field : field + 2]
        if field is Field.READING:
            spans = ReadingSpans.unpacked(stored.readings) if stored.readings else None
            if spans and spans.best_count and all(occurrences.values()):
                guessed_text = spans.guessed_text(starts[Field.TEXT + 1], start)
                for match in _near_matches_in(guessed_text, phrase, occurrences, starts[-1]):
                    if match not in seen:
                        yield Hit(phrase, field, match)
        elif field is not Field.OTHER and start < stop:
            in_field = {
                token: positions[bisect_left(positions, start) : bisect_left(positions, stop)]
                for token, positions in occurrences.items()
            }
            for match in _sloppy_matches(phrase, in_field):
                seen.add(match)
                yield Hit(phrase, field, match)


def _guessed_hits(phrase: Phrase, stored: StoredDocument, known: list[Hit]) -> list[Hit]:
    """Return a phrase's exact hits in the guessed text and phrases, other than the `known` ones.

    The search starts from the "anchors": the positions of the phrase's longest word, which is
    usually its rarest.
    """
    header, tokens = stored.header, stored.tokens
    needles = [f" {token} ".encode() for token in phrase.tokens]
    anchor_offset = max(range(len(needles)), key=lambda index: len(phrase.tokens[index]))
    text_length, readings_start = (
        header.field_starts[Field.TEXT + 1],
        header.field_starts[Field.READING],
    )
    seen = {tuple(hit.positions) for hit in known}
    anchors = {
        index
        for index in exact_positions(stored, (phrase.tokens[anchor_offset],))
        if not text_length <= index < readings_start
    }
    # Usually the anchor word is nowhere but in the known hits, or another word is nowhere at all.
    if not phrase.is_sloppy:
        anchors -= {hit.positions[anchor_offset] for hit in known}
    if not anchors or not all(needle in tokens for needle in needles):
        return []

    spans = ReadingSpans.unpacked(stored.readings)
    text = spans.guessed_text(text_length, readings_start)
    run = np.concatenate(
        (spans.guessed_phrases(text, readings_start), text if spans.best_count else text[:0])
    )
    is_anchor = np.zeros(header.field_starts[-1] + 1, np.bool_)  # the last is for NO_TOKEN
    is_anchor[list(anchors)] = True
    # NO_TOKEN leads to the last space, at which no token starts.
    spaces = stored.token_spaces
    hits = []
    for start in (is_anchor.take(run).nonzero()[0] - anchor_offset).tolist():
        positions = tuple(run[max(start, 0) : start + len(needles)].tolist())
        is_new = len(positions) == len(needles) and positions not in seen
        if is_new and all(map(tokens.startswith, needles, map(spaces.__getitem__, positions))):
            seen.add(positions)
            hits.append(Hit(phrase, Field.READING, positions))
    return hits


def _near_matches_in(
    run: Positions, phrase: Phrase, occurrences: dict[str, list[int]], token_count: int
) -> Iterator[tuple[int, ...]]:
    """Return a sloppy phrase's matches in a run of stored tokens, as stored positions.

    `occurrences` has the stored positions of each of the phrase's tokens.
    """
    # Number the phrase's tokens from 1, and spell the run in those numbers.
    numbers = np.zeros(token_count, np.uint8)
    for number, positions in enumerate(occurrences.values(), 1):
        numbers[positions] = number
    numbers = numbers.take(run)
    in_run = {
        token: (numbers == number).nonzero()[0].tolist()
        for number, token in enumerate(occurrences, 1)
    }
    matches = _sloppy_matches(phrase, in_run)
    return (tuple(map(run.item, match)) for match in matches)


def _sloppy_matches(phrase: Phrase, positions: dict[str, list[int]]) -> Iterator[tuple[int, ...]]:
    matches = any_order_matches if phrase.any_order else near_matches
    return matches(phrase.tokens, positions, phrase.slop)


def _name_hits(name: tree.Name, stored: StoredDocument) -> Iterator[Hit]:
    """Yield a hit for each stored mention that is a form of the sought name."""
    surname, starts = surname_key(name.person.surname), stored.header.field_starts
    is_sought = _term_test(name.person)
    for person in stored_people(stored.people, "" if has_wildcards(surname) else surname):
        if person.guessed and not name.tolerant:
            continue
        if any(map(is_sought, person._replace(guessed="").terms())):
            field = bisect_right(starts, person.positions[0]) - 1
            yield Hit(name, field if field in LABELS else Field.TEXT, person.positions)


@lru_cache(MAX_WORDS)  # enough for one query, since each test holds hundreds of terms
def _term_test(person: Person) -> Callable[[str], object]:
    """Return a function that tells whether a term is one of those that find a person."""
    if person.has_wildcards:
        return re.compile("|".join(sought_patterns(person).values())).fullmatch
    return {term for terms in sought_terms(person).values() for term in terms}.__contains__
