"""Run a query's tree over one stored document, as the engines run it over all of them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA

from indexer.model import day_span
from indexer.search.analysis.stemming import stem_function
from indexer.search.documents.fields import Field
from indexer.search.documents.stored import StoredDocument, stored_token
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
        case Phrase():
            return _phrase_hits(node, stored) or None
        case tree.WildcardWord():
            return _in_fields(node, stored, _by_wildcard(stored, node)) or None
        case tree.FuzzyWord():
            return _in_fields(node, stored, _by_likeness(stored, node)) or None


def _in_fields(
    leaf: tree.TextNode, stored: StoredDocument, positions: Iterable[int], length: int = 1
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
    if not phrase.slop:
        return hits
    # Other readings are fragments: nearness from one to the next would mean nothing.
    return [*(hit for hit in hits if hit.field == Field.OTHER), *near_hits(phrase, stored)]


def near_hits(phrase: Phrase, stored: StoredDocument) -> Iterator[Hit]:
    """A sloppy phrase's hits, found only as they are asked for."""
    everywhere = {token: _by_tokens(stored, (token,)) for token in set(phrase.tokens)}
    for field in phrase.fields:
        start, stop = stored.header.field_starts[field : field + 2]
        if field is not Field.OTHER and start < stop:
            within = {
                token: own[bisect_left(own, start) : bisect_left(own, stop)]
                for token, own in everywhere.items()
            }
            for positions in near_matches(phrase.tokens, within, phrase.slop):
                yield Hit(phrase, field, positions)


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
