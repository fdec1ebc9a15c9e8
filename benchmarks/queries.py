"""A seeded mix of searches. No query is repeated, so a cache of answers cannot help."""

from collections.abc import Callable, Iterator
from itertools import cycle
from random import Random
from typing import Final, NamedTuple

from benchmarks.collection import YEARS
from benchmarks.collection.text import bare_word, text_generator
from indexer.model import ADVERTISING, NEWS

_COMMON_WORDS: Final = 1000
_DEEPEST_PAGE: Final = 50


class Query(NamedTuple):
    kind: str
    parameters: dict[str, str]
    skip: int = 0  # how many results come before the page that is wanted


def queries(seed: int) -> Iterator[Query]:
    """Yield a query of each kind in turn, until the words run out after a few thousand."""
    generator, seen = _QueryGenerator(Random(seed)), set()
    for kind, draw in cycle(generator.kinds().items()):
        for _ in range(_COMMON_WORDS):
            if (parameters := draw())["q"] not in seen:
                break
        else:
            return
        seen.add(parameters["q"])
        yield Query(kind, parameters, generator.depth() if kind == "deep page" else 0)


class _QueryGenerator:
    def __init__(self, rng: Random) -> None:
        self._rng = rng
        self._text = text_generator("en")
        ranked = [
            (word, occurrences)
            for word, occurrences in self._text.counts.most_common()
            if word.isalpha() and len(word) > 3
        ]
        self._common = [word for word, _ in ranked[:_COMMON_WORDS]]
        self._long = [word for word, count in ranked if count > 2 and len(word) > 6]
        self._names = [name for name in self._text.names if self._text.counts[name.lower()] > 1]

    def kinds(self) -> dict[str, Callable[[], dict[str, str]]]:
        """Return, by kind of query, a function that draws the parameters of one."""
        pick = self._rng.choice
        return {
            "common word": lambda: {"q": pick(self._common)},
            "rare word": lambda: {"q": self._rare_word()},
            "two words": lambda: {"q": f"{pick(self._common)} {pick(self._long)}"},
            "name": lambda: {"q": pick(self._names)},
            "phrase": lambda: {"q": self._phrase()},
            "wildcard": lambda: {"q": self._wildcard()},
            "filtered": lambda: {"q": pick(self._common), **self._filters()},
            "deep page": lambda: {"q": pick(self._common), "sort": pick(["relevance", "date"])},
        }

    def depth(self) -> int:
        """Draw how many results to skip for a deep page."""
        return 100 * self._rng.randint(1, _DEEPEST_PAGE // 5)

    def _rare_word(self) -> str:
        while not (word := self._text.rare_word(self._rng)).isalpha():
            pass
        return word.lower()

    def _phrase(self) -> str:
        """Draw two or three consecutive words of the real text, in quotes."""
        while True:
            start = self._rng.randrange(len(self._text.words) - 3)
            passage = self._text.words[start : start + self._rng.randint(2, 3)]
            words = [bare_word(word.text) for word in passage]
            if all(word.isalpha() and self._text.counts[word] > 1 for word in words):
                return '"{}"'.format(" ".join(words))

    def _wildcard(self) -> str:
        word = self._rng.choice(self._long)
        return self._rng.choice([f"{word[:5]}*", f"{word[:4]}*", f"{word[:3]}?{word[4:]}"])

    def _filters(self) -> dict[str, str]:
        first = self._rng.choice(YEARS[:-30])
        years = {"from": str(first), "to": str(first + 30)}
        category = {"category": self._rng.choice([NEWS, ADVERTISING])}
        return self._rng.choice([years, category, years | category])
