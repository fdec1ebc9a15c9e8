"""The mistakes that OCR makes in worn type."""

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
    printed: str
    read: str


def printed(text: str) -> str:
    """The text as a person would key it from the page."""
    return PLANTED.sub(r"\1", text).replace("-/", "-")


def tokens(text: str, *, worn: bool) -> list[Token]:
    """Each word as printed and as read. The text is its own seed, so an edit spoils no other."""
    rng = random.Random(text)
    found = []
    for word in text.split():
        read = PLANTED.sub(r"\2", word)
        if worn and word.isalpha() and len(word) > 2 and rng.random() < ERROR_RATE:
            likely = [pair for pair in CONFUSIONS if pair[0] in word]
            if likely:
                read = word.replace(*rng.choice(likely), 1)
        found.append(Token(PLANTED.sub(r"\1", word), read))
    return found
