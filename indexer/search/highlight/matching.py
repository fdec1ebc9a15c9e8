"""Run a query's tree over one stored document, as the engines run it over all of them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA

from indexer.model import day_span
from indexer.search.analysis.stemming import stem_function
from indexer.search.documents.fields import LABELS, Field
from indexer.search.documents.guessed_text import Positions, ReadingSpans
from indexer.search.documents.packing import StoredDocument, stored_token
from indexer.search.documents.people import garbled_people, stored_people
from indexer.search.names.terms import sought_terms, surname_key
from indexer.search.query import tree
from indexer.search.query.proximity import near_matches
from indexer.search.query.tree import Phrase

_EXACT_TOKEN = re.compile(r" =?([^ =]+)")


class Hit(Struct, gc=False):
    leaf: tree.TextNode
    field: int
    positions: Sequence[int]


def find_hits(node: tree.Node, stored: StoredDocument) -> list[Hit] | None:
    """None if the article does not match. Only the parts of the query that hold give hits."""
    match node:
        case tree.Word():
            return _in_fields(node, stored, _by_stem(stored, node.token)) or None
        case tree.And(parts):
            hits: list[Hit] = []
            for part in parts:
                if (found := find_hits(part, stored)) is None:
                    return None
                hits += found
            return hits
        case tree.Or(parts):
            held = [found for part in parts if (found := find_hits(part, stored)) is not None]
            return [hit for found in held for hit in found] if held else None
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
                Hit(node, Field.TEXT, named.positions)
                for named in garbled_people(stored.people)
                if re.fullmatch(pattern, named.term)
            ] or None
        case tree.WildcardWord():
            return _in_fields(node, stored, _by_wildcard(stored, node)) or None
        case tree.FuzzyWord():
            return _in_fields(node, stored, _by_likeness(stored, node)) or None


def _in_fields(
    leaf: tree.Word | Phrase | tree.WildcardWord | tree.FuzzyWord,
    stored: StoredDocument,
    positions: Iterable[int],
    length: int = 1,
) -> list[Hit]:
    starts = stored.header.field_starts
    return [
        Hit(leaf, field, range(at, at + length))
        for at in positions
        if (field := bisect_right(starts, at) - 1) in leaf.fields
        and at + length <= starts[field + 1]
    ]


def _phrase_hits(phrase: Phrase, stored: StoredDocument) -> list[Hit]:
    length = len(phrase.tokens)
    if phrase.stemmed:
        first, *rest = (_by_stem(stored, token) for token in phrase.tokens)
        starts = set(first)
        for offset, positions in enumerate(rest, 1):
            starts.intersection_update([at - offset for at in positions])
        return _in_fields(phrase, stored, sorted(starts), length)
    hits = _in_fields(phrase, stored, _by_tokens(stored, phrase.tokens), length)
    # Readings are stored one after another, and are neighbours only in the guessed text.
    hits = [hit for hit in hits if hit.field != Field.READING]
    if phrase.slop:
        # Other readings are fragments: nearness from one to the next would mean nothing.
        hits = [*(hit for hit in hits if hit.field == Field.OTHER), *near_hits(phrase, stored)]
    if Field.READING in phrase.fields and stored.readings:
        hits += _guessed_hits(phrase, stored, hits)
    return hits


def near_hits(phrase: Phrase, stored: StoredDocument) -> Iterator[Hit]:
    """A sloppy phrase's hits, found only as they are asked for."""
    everywhere = {token: _by_tokens(stored, (token,)) for token in set(phrase.tokens)}
    starts, seen = stored.header.field_starts, set()
    for field in phrase.fields:
        start, stop = starts[field : field + 2]
        if field is Field.READING:
            spans = ReadingSpans.unpacked(stored.readings) if stored.readings else None
            if spans and spans.best and all(everywhere.values()):
                text = spans.guessed_text(starts[1], start)
                for found in _near_in(text, phrase, everywhere, starts[-1]):
                    if found not in seen:
                        yield Hit(phrase, field, found)
        elif field is not Field.OTHER and start < stop:
            within = {
                token: own[bisect_left(own, start) : bisect_left(own, stop)]
                for token, own in everywhere.items()
            }
            for positions in near_matches(phrase.tokens, within, phrase.slop):
                seen.add(positions)
                yield Hit(phrase, field, positions)


def _guessed_hits(phrase: Phrase, stored: StoredDocument, known: list[Hit]) -> list[Hit]:
    """Where the very phrase is in the guessed text or the guessed phrases, and not yet known."""
    header, tokens = stored.header, stored.tokens
    needles = [_exact_needle(header.stemmer, (token,)) for token in phrase.tokens]
    place = max(range(len(needles)), key=lambda at: len(phrase.tokens[at]))  # the rarest, mostly
    length, first = header.field_starts[1], header.field_starts[Field.READING]
    seen = {tuple(hit.positions) for hit in known}
    anchors = {at for at in _positions(tokens, needles[place]) if not length <= at < first}
    # Usually that word is nowhere but in the known hits, or another word is nowhere at all.
    if not phrase.slop:
        anchors -= {hit.positions[place] for hit in known}
    if not anchors or not all(needle in tokens for needle in needles):
        return []

    spans = ReadingSpans.unpacked(stored.readings)
    text = spans.guessed_text(length, first)
    run = np.concatenate((spans.guessed_phrases(text, first), text if spans.best else text[:0]))
    is_anchor = np.zeros(header.field_starts[-1] + 1, np.bool_)  # the last is for NO_TOKEN
    is_anchor[list(anchors)] = True
    # NO_TOKEN leads to the last space, at which no token starts.
    spaces = (np.frombuffer(tokens, np.uint8) == ord(" ")).nonzero()[0]
    hits = []
    for start in (is_anchor.take(run).nonzero()[0] - place).tolist():
        found = tuple(run[max(start, 0) : start + len(needles)].tolist())
        is_new = len(found) == len(needles) and found not in seen
        if is_new and all(map(tokens.startswith, needles, map(spaces.item, found))):
            seen.add(found)
            hits.append(Hit(phrase, Field.READING, found))
    return hits


def _near_in(
    run: Positions, phrase: Phrase, stored_at: dict[str, list[int]], count: int
) -> Iterator[tuple[int, ...]]:
    """A sloppy phrase's matches in a run of some of `count` stored tokens, as stored positions."""
    numbers = np.zeros(count, np.uint8)
    for number, own in enumerate(stored_at.values(), 1):
        numbers[own] = number
    numbers = numbers.take(run)
    within = {token: (numbers == n).nonzero()[0].tolist() for n, token in enumerate(stored_at, 1)}
    return (tuple(map(run.item, each)) for each in near_matches(phrase.tokens, within, phrase.slop))


def _name_hits(name: tree.Name, stored: StoredDocument) -> Iterator[Hit]:
    wanted, starts = sought_terms(name.person).values(), stored.header.field_starts
    for named in stored_people(stored.people, surname_key(name.person.surname)):
        terms = named._replace(guessed="").terms()
        if (name.tolerant or not named.guessed) and any(t in own for own in wanted for t in terms):
            field = bisect_right(starts, named.positions[0]) - 1
            yield Hit(name, field if field in LABELS else Field.TEXT, named.positions)


def _by_stem(stored: StoredDocument, token: str) -> list[int]:
    return _positions(stored.tokens, _stem_needle(stored.header.stemmer, token))


def _by_tokens(stored: StoredDocument, tokens: tuple[str, ...]) -> list[int]:
    return _positions(stored.tokens, _exact_needle(stored.header.stemmer, tokens))


def _by_wildcard(stored: StoredDocument, wildcard: tree.WildcardWord) -> list[int]:
    text, pattern = stored.tokens.decode(), _wildcard_pattern(wildcard)
    positions, position, passed = [], -1, 0
    for match in pattern.finditer(text):
        position += text.count(" ", passed, match.start())
        passed = match.start()
        positions.append(position)
    return positions


def _by_likeness(stored: StoredDocument, fuzzy: tree.FuzzyWord) -> list[int]:
    tokens = _EXACT_TOKEN.findall(stored.tokens.decode())
    alike = process.extract(
        fuzzy.token, tokens, scorer=OSA.distance, score_cutoff=fuzzy.edits, limit=None
    )
    return sorted(position for _, _, position in alike)


def _positions(tokens: bytes, needle: bytes) -> list[int]:
    """Every token has one space before it, so counting spaces gives its position."""
    positions, position, passed = [], -1, 0
    while (at := tokens.find(needle, passed)) >= 0:
        position += tokens.count(b" ", passed, at + 1)
        passed = at + 1
        positions.append(position)
    return positions


@lru_cache(1024)
def _stem_needle(stemmer: str, token: str) -> bytes:
    return f"={stem_function(stemmer)(token)} ".encode()


@lru_cache(1024)
def _exact_needle(stemmer: str, tokens: tuple[str, ...]) -> bytes:
    stems = map(stem_function(stemmer), tokens)
    return f" {''.join(map(stored_token, tokens, stems))}".encode()


@lru_cache(256)
def _wildcard_pattern(wildcard: tree.WildcardWord) -> re.Pattern[str]:
    # A pattern that opens with plain letters is sought ten times faster, so look back afterwards.
    start, rest = wildcard.start, wildcard.rest_as_regex("[^ =]")
    return re.compile(f"{start}(?:(?<= {start})|(?<= ={start})){rest}(?=[ =])")
