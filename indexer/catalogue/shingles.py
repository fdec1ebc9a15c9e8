"""Recognising a text when it is delivered again, perhaps renumbered or read afresh."""

from collections.abc import Iterable, Set
from itertools import pairwise
from zlib import crc32

from indexer.model import Article


def shingles(articles: Iterable[Article]) -> set[int]:
    """Hashes of each pair of neighbouring words. Single words are common to any two texts."""
    pairs: set[int] = set()
    for article in articles:
        words = [word.lower() for word in article.words.text or article.heading.split()]
        padded = words if len(words) > 1 else [*words, ""]
        pairs.update(crc32(" ".join(pair).encode()) for pair in pairwise(padded))
    return pairs


def share_found(sought: Set[int], among: Set[int]) -> float:
    return len(sought & among) / len(sought) if sought else 0.0
