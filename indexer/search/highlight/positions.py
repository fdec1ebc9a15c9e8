"""Find where a stored document has a token: as it is, by its stem, by a pattern, or nearly."""

import re
from collections.abc import Iterable
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from indexer.search.analysis.stemming import stem_function
from indexer.search.documents.packing import StoredDocument
from indexer.search.documents.stems import stem_start
from indexer.search.query.tree import FuzzyWord, WildcardWord


def exact_positions(stored: StoredDocument, tokens: tuple[str, ...]) -> list[int]:
    """Return each position at which these exact tokens start, one after another."""
    return _needle_positions(stored.tokens, f" {' '.join(tokens)} ".encode())


def stem_positions(stored: StoredDocument, token: str) -> list[int]:
    """Return the positions of the tokens that have this token's stem."""
    tokens, stemmer = stored.tokens, stored.header.stemmer
    stem, start, listed_ending = _stem_needles(stemmer, token)
    positions, position, counted_to = [], -1, 0
    offset = tokens.find(start)
    while offset >= 0:
        stop = tokens.find(b" ", offset + 1)
        if _stem(stemmer, tokens[offset + 1 : stop]) == stem:
            position += tokens.count(b" ", counted_to, stop)
            counted_to = stop
            positions.append(position)
        offset = tokens.find(start, stop)
    *before_endings, _ = stored.irregular_stems.split(listed_ending)
    if not before_endings:
        return positions
    needles = {b" %b " % before.rpartition(b" ")[2] for before in before_endings}
    for needle in needles:
        if not needle.startswith(start):
            positions += _needle_positions(tokens, needle)
    return sorted(positions)


def wildcard_positions(stored: StoredDocument, wildcard: WildcardWord) -> list[int]:
    """Return the positions of the tokens that a wildcard word matches."""
    text = stored.tokens.decode()
    positions, position, counted_to = [], -1, 0
    for match in _wildcard_pattern(wildcard).finditer(text):
        position += text.count(" ", counted_to, match.start())
        counted_to = match.start()
        positions.append(position)
    return positions


def wildcard_stem_positions(
    stored: StoredDocument, wildcard: WildcardWord, among: range
) -> list[int]:
    """Return those of some positions at which a wildcard word matches the token's stem."""
    candidates: Iterable[int] = among
    if f"={wildcard.start}".encode() not in stored.irregular_stems:
        start = f" {stem_start(wildcard.start).rstrip()}".encode()
        candidates = filter(among.__contains__, _needle_positions(stored.tokens, start))
    stem, pattern = stem_function(stored.header.stemmer), _wildcard_pattern(wildcard)
    return [at for at in candidates if pattern.search(f" {stem(stored.token(at))} ")]


def fuzzy_positions(stored: StoredDocument, fuzzy: FuzzyWord) -> list[int]:
    """Return the positions of the tokens that are within a fuzzy word's number of edits."""
    tokens = stored.first_tokens(stored.header.field_starts[max(fuzzy.fields) + 1])
    similar = process.extract(
        fuzzy.token, tokens, scorer=OSA.distance, score_cutoff=fuzzy.edits, limit=None
    )
    return sorted(position for _, _, position in similar)


def _needle_positions(tokens: bytes, needle: bytes) -> list[int]:
    """Return the position of the token at each occurrence of `needle`, which opens with a space.

    Every token has one space before it, so counting spaces gives its position.
    """
    positions, position, counted_to = [], -1, 0
    while (offset := tokens.find(needle, counted_to)) >= 0:
        position += tokens.count(b" ", counted_to, offset + 1)
        counted_to = offset + 1
        positions.append(position)
    return positions


@lru_cache(4096)
def _stem(stemmer: str, token: bytes) -> str:
    return stem_function(stemmer)(token.decode())


@lru_cache(1024)
def _stem_needles(stemmer: str, token: str) -> tuple[str, bytes, bytes]:
    """Return a token's stem, how its regular forms start, and how its irregular ones are listed."""
    stem = stem_function(stemmer)(token)
    return stem, f" {stem_start(stem)}".encode(), f"={stem} ".encode()


@lru_cache(256)
def _wildcard_pattern(wildcard: WildcardWord) -> re.Pattern[str]:
    """Return the regular expression that finds a wildcard word among tokens with spaces around."""
    # A pattern that opens with plain letters is ten times faster, so it looks behind afterwards.
    start, rest = wildcard.start, wildcard.rest_as_regex("[^ ]")
    return re.compile(f"{start}(?<= {start}){rest}(?= )")
