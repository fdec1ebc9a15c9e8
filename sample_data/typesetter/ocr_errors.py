"""Imitates the mistakes that OCR makes in worn type."""

import random
import re
from dataclasses import dataclass

ERROR_RATE = 0.035
CONFUSIONS = (
    ("h", "b"), ("h", "li"), ("e", "c"), ("e", "o"), ("n", "u"), ("m", "rn"), ("rn", "m"),
    ("r", "i"), ("l", "I"), ("i", "l"), ("s", "a"), ("ff", "fl"), ("d", "cl"), ("t", "l"),
)  # fmt: skip
PLANTED = re.compile(r"\{(.*?)\|(.*?)\}")


@dataclass(frozen=True)
class Token:
    """A word as it is printed, and as the OCR reads it."""

    printed: str
    read: str


def printed(text: str) -> str:
    """Return copy as it is printed, without the markup for misreadings and line ends."""
    return PLANTED.sub(r"\1", text).replace("-/", "-")


def tokens(text: str, *, worn: bool) -> list[Token]:
    """Split copy into words, with the planted misreadings and, if `worn`, some random ones.

    The text is its own random seed, so editing one paragraph changes the errors in no other.
    """
    rng = random.Random(text)
    words = []
    for word in text.split():
        read = PLANTED.sub(r"\2", word)
        if worn and word.isalpha() and len(word) > 2 and rng.random() < ERROR_RATE:
            possible_errors = [pair for pair in CONFUSIONS if pair[0] in word]
            if possible_errors:
                read = word.replace(*rng.choice(possible_errors), 1)
        words.append(Token(PLANTED.sub(r"\1", word), read))
    return words
