"""Endless text: real passages reshuffled, with a vocabulary that never stops growing.

Reshuffling alone would repeat one small vocabulary, which flatters every cache and index. So each
word that the real text has only once gives its place to a draw from an endless Zipf tail of rare
words, names and misreadings. The tail's slope is the real text's own: by Heaps' law, the share of
a vocabulary that was seen once is the exponent by which it grows.
"""

import re
import zlib
from collections import Counter
from functools import cache
from random import Random
from typing import Final

from wordfreq import top_n_list

from benchmarks.collection.corpus import Word, real_words

_CORE: Final = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)
_PASSAGE_WORDS: Final = (8, 60)
_EVERYDAY_WORDS: Final = 5_000
_DICTIONARY_WORDS: Final = 200_000
_LOOKALIKES: Final = {
    "a": "s o n u e", "b": "h li o", "c": "e o r t", "d": "il cl J a", "e": "c o a s r",
    "f": "t l i r", "g": "e s z q", "h": "b li n ii", "i": "l t j 1 r", "l": "i I 1 t !",
    "m": "rn in ni n", "n": "u a ii o r", "o": "e c a n u", "p": "o n j", "r": "i t n c f",
    "s": "a e 8 f n", "t": "l i f r c", "u": "n a ii o", "v": "y r", "w": "vv v tv", "y": "v j r",
}  # fmt: skip
_NOISE: Final = ("", "", "", "'", ".", "-", "^", "i", "e", "t", "u", "M")
_MISREADINGS: Final = {
    letter: (*reads.split() * 4, *_NOISE) for letter, reads in _LOOKALIKES.items()
}


def bare_word(text: str) -> str:
    """A word without its case, and without the punctuation around it."""
    return _parts(text)[1].lower()


class TextGenerator:
    def __init__(self, language: str) -> None:
        self.words = real_words(language)
        parts = [_parts(word.text) for word in self.words]
        self.counts = Counter(middle.lower() for _, middle, _ in parts)
        self.names = sorted({m for _, m, _ in parts if m.istitle() and m.isalpha() and len(m) > 4})
        # Where a word was seen once, the punctuation around it.
        self._rare_slots = [
            (before, after) if self.counts[middle.lower()] == 1 else None
            for before, middle, after in parts
        ]
        self.heaps_exponent = sum(map(bool, self._rare_slots)) / len(self.counts)
        self._misreadable = [m for _, m, _ in parts if len(m) > 4]
        self._dictionary = top_n_list(language, _DICTIONARY_WORDS)[_EVERYDAY_WORDS:]

    def write(self, count: int, rng: Random) -> list[Word]:
        written: list[Word] = []
        while len(written) < count:
            length = min(rng.randint(*_PASSAGE_WORDS), count - len(written))
            start = rng.randrange(len(self.words) - length)
            passage = self.words[start : start + length]
            for at, slot in enumerate(self._rare_slots[start : start + length]):
                if slot:
                    passage[at] = Word(self.rare_word(rng).join(slot), passage[at].confidence)
            written += passage
        return written

    def rare_word(self, rng: Random) -> str:
        """A rank is always the same word, so rare words recur as Zipf's law has them do."""
        slope = 1 / self.heaps_exponent - 1
        rank = int(len(self.counts) * (rng.paretovariate(slope) - 1))
        nth, kind = divmod(rank, 4)
        if kind == 0 and nth < len(self._dictionary):
            return self._dictionary[nth]
        bits = zlib.crc32(b"%d" % rank) * 0x9E3779B97F4A7C15F39CC0605CEDC835 >> 24
        return (
            self._name(bits) if kind == 1 else self._misreading(bits, 1 + rank.bit_length() // 18)
        )

    def _name(self, bits: int) -> str:
        bits, first = divmod(bits, len(self.names))
        bits, last = divmod(bits, len(self.names))
        return self.names[first][: 3 + bits % 2] + self.names[last][-3 - bits // 2 % 2 :]

    def _misreading(self, bits: int, errors: int) -> str:
        bits, which = divmod(bits, len(self._misreadable))
        word = self._misreadable[which]
        for _ in range(min(errors, 3)):
            bits, at = divmod(bits, len(word))
            reads = _MISREADINGS.get(word[at], _NOISE)
            bits, read = divmod(bits, len(reads))
            word = word[:at] + reads[read] + word[at + 1 :]
        return word


@cache
def text_generator(language: str) -> TextGenerator:
    return TextGenerator(language)


def _parts(text: str) -> tuple[str, ...]:
    if text.isalnum():
        return "", text, ""
    found = _CORE.fullmatch(text)
    assert found, "every part of the pattern may be empty"
    return found.groups()
