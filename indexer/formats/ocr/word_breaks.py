"""Line-end hyphens and unspaced punctuation, flagged alike for every OCR format."""

import numpy as np
from numpy.typing import NDArray

from indexer.formats.ocr.page import OcrWords
from indexer.model import BROKEN, LINE_END, NO_SPACE

SOFT_HYPHEN = "\xad"
_HYPHENS = f"-{SOFT_HYPHEN}¬⸗‐‑="  # OCR of Fraktur often writes ⸗ as =
_CLOSING = frozenset((*".,;:!?)]”", "...", "…"))
_OPENING = frozenset("([„¿¡")


def mark_broken(words: OcrWords, broken: set[int]) -> None:
    """Take each line-end hyphen off the text, however it was marked, and flag its word.

    `broken` has the words that the file itself marks as broken.
    """
    text, flags = words.text, words.flags
    for index in np.flatnonzero(flags & LINE_END).tolist():
        word = text[index]
        if word[-1:] in _HYPHENS and word and _ends_in_half(text, flags, index):
            broken.add(index)
    for index in sorted(broken):
        word = text[index]
        if word and word[-1] in _HYPHENS:
            text[index] = word[:-1]
        # A hyphen set as a word of its own breaks the word before it.
        if not text[index] and index and not flags[index - 1] & LINE_END:
            broken.add(index - 1)
    flags[list(broken)] |= BROKEN
    if SOFT_HYPHEN in "".join(text):
        text[:] = [word.replace(SOFT_HYPHEN, "") for word in text]


def _ends_in_half(text: list[str], flags: NDArray[np.uint8], index: int) -> bool:
    word = text[index]
    if len(word) > 1:
        return word[-2].isalpha() or "\u0300" <= word[-2] <= "\u036f"
    # Alone, these are as likely signs; one breaks a word only if a lower-case rest follows.
    follows = word not in "-=" or (index + 1 < len(text) and text[index + 1][:1].islower())
    return follows and index > 0 and not flags[index - 1] and text[index - 1][-1:].isalpha()


def mark_close(words: OcrWords, spaced: NDArray[np.uint8]) -> None:
    """Flag words that have no space after them, though the line goes on."""
    text, flags = words.text, words.flags
    unspaced = np.flatnonzero((spaced | flags)[:-1] == 0).tolist()
    if np.count_nonzero(spaced) > len(unspaced):
        # Two whole words are never run together on the strength of one absent space.
        close = [i for i in unspaced if not (text[i][-1:].isalnum() and text[i + 1][:1].isalnum())]
    else:  # this producer marks no spaces, so go by the punctuation
        close = [i for i in unspaced if text[i + 1] in _CLOSING or text[i] in _OPENING]
    flags[close] |= NO_SPACE
