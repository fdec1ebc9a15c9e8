"""Generate any amount of text from real passages, with a vocabulary that never stops growing.

Reshuffling alone would repeat one small vocabulary, which flatters every cache and index. So each
word that the real text has only once is replaced by a draw from an endless Zipf tail of rare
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

_PUNCTUATED_WORD: Final = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)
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
    """Return a word in lower case, without the punctuation around it."""
    return _split_punctuation(text)[1].lower()


class TextGenerator:
    def __init__(self, language: str) -> None:
        self.words = real_words(language)
        parts = [_split_punctuation(word.text) for word in self.words]
        self.counts = Counter(middle.lower() for _, middle, _ in parts)
        self.names = sorted(
            {word for _, word, _ in parts if word.istitle() and word.isalpha() and len(word) > 4}
        )
        # For each word that occurs only once, the punctuation to put around its replacement.
        self._rare_slots = [
            (before, after) if self.counts[middle.lower()] == 1 else None
            for before, middle, after in parts
        ]
        self.heaps_exponent = sum(map(bool, self._rare_slots)) / len(self.counts)
        self._misreadable = [word for _, word, _ in parts if len(word) > 4]
        self._dictionary = top_n_list(language, _DICTIONARY_WORDS)[_EVERYDAY_WORDS:]

    def write(self, count: int, rng: Random) -> list[Word]:
        """Return `count` words of random real passages, with their rare words replaced."""
        written: list[Word] = []
        while len(written) < count:
            length = min(rng.randint(*_PASSAGE_WORDS), count - len(written))
            start = rng.randrange(len(self.words) - length)
            passage = self.words[start : start + length]
            for position, slot in enumerate(self._rare_slots[start : start + length]):
                if slot:
                    passage[position] = Word(
                        self.rare_word(rng).join(slot), passage[position].confidence
                    )
            written += passage
        return written

    def rare_word(self, rng: Random) -> str:
        """Draw a dictionary word, a name or a misreading from the Zipf tail.

        A rank always gives the same word, so rare words recur as Zipf's law predicts.
        """
        slope = 1 / self.heaps_exponent - 1
        rank = int(len(self.counts) * (rng.paretovariate(slope) - 1))
        nth, kind = divmod(rank, 4)
        if kind == 0 and nth < len(self._dictionary):
            return self._dictionary[nth]
        # Spread the rank over enough bits for all the choices that make a word.
        bits = zlib.crc32(b"%d" % rank) * 0x9E3779B97F4A7C15F39CC0605CEDC835 >> 24
        return (
            self._name(bits) if kind == 1 else self._misreading(bits, 1 + rank.bit_length() // 18)
        )

    def _name(self, bits: int) -> str:
        """Join the start of one real name to the end of another, as `bits` chooses."""
        bits, first = divmod(bits, len(self.names))
        bits, last = divmod(bits, len(self.names))
        return self.names[first][: 3 + bits % 2] + self.names[last][-3 - bits // 2 % 2 :]

    def _misreading(self, bits: int, errors: int) -> str:
        """Return a real word with up to three OCR errors, as `bits` chooses."""
        bits, word_number = divmod(bits, len(self._misreadable))
        word = self._misreadable[word_number]
        for _ in range(min(errors, 3)):
            bits, position = divmod(bits, len(word))
            misreadings = _MISREADINGS.get(word[position], _NOISE)
            bits, choice = divmod(bits, len(misreadings))
            word = word[:position] + misreadings[choice] + word[position + 1 :]
        return word


@cache
def text_generator(language: str) -> TextGenerator:
    return TextGenerator(language)


def _split_punctuation(text: str) -> tuple[str, ...]:
    """Return the punctuation before a word, the word, and the punctuation after it."""
    if text.isalnum():
        return "", text, ""
    match = _PUNCTUATED_WORD.fullmatch(text)
    assert match, "every part of the pattern may be empty"
    return match.groups()
