"""From the columns of a page's String elements to its words, their boxes and their breaks."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

import numpy as np
from msgspec import json
from numpy.typing import NDArray

from indexer.formats.ocr.alto.scanner import ATTRIBUTES, Column, Columns
from indexer.formats.values import number
from indexer.formats.xml import unescape
from indexer.model import BROKEN, LINE_END, NO_SPACE, PARAGRAPH_END, UNKNOWN_CONFIDENCE

_ALTERNATIVE = re.compile(rf"<ALTERNATIVE\b{ATTRIBUTES}>([^<]*)</".encode())
_SOFT_HYPHEN = "\xad"
_HYPHENS = f"-{_SOFT_HYPHEN}¬⸗‐‑="  # OCR of Fraktur often writes ⸗ as =
_CLOSING = frozenset((*".,;:!?)]”", "...", "…"))
_OPENING = frozenset("([„¿¡")
_BREAKS = re.compile("[\t\n\r\x85\u2028\u2029]")


class Strings(NamedTuple):
    text: list[str]
    boxes: NDArray[np.float64]  # in the file's own unit; NaN where it gives none
    confidence: NDArray[np.uint8]
    flags: NDArray[np.uint8]
    alternatives: dict[int, tuple[str, ...]]
    wholes: dict[int, str]  # for each half of a broken word, the word, where the ALTO gives it


def read_strings(columns: Columns, block_ends: Sequence[int]) -> Strings:
    """`block_ends` has the index of each block's last string."""
    text = texts(columns.content)
    flags = _marked(columns.line_end) * np.uint8(LINE_END)
    flags[block_ends] |= LINE_END | PARAGRAPH_END
    boxes = np.array([_numbers(c) for c in (columns.x, columns.y, columns.width, columns.height)])
    strings = Strings(text, boxes.T, _percent(columns.confidence), flags, {}, {})

    indexes, kinds = range(len(text)), columns.substitution
    for index in compress(indexes, columns.inside):
        if others := tuple(filter(None, texts(_ALTERNATIVE.findall(columns.inside[index])))):
            strings.alternatives[index] = others
    broken = set(compress(indexes, columns.hyphen))
    broken.update(index for index in compress(indexes, kinds) if kinds[index].endswith(b"1"))
    wholes = texts(list(filter(None, columns.whole)))
    for index, whole in zip(compress(indexes, columns.whole), wholes, strict=True):
        if index in broken or index - 1 in broken or (kinds[index] or b"").endswith(b"2"):
            strings.wholes[index] = whole.replace(_SOFT_HYPHEN, "")
        elif whole != text[index]:  # an abbreviation, spelt out
            strings.alternatives[index] = (*strings.alternatives.get(index, ()), whole)
    _mark_broken(strings, broken)
    _mark_close(strings, _marked(columns.space))
    return strings


def joined(column: Column) -> bytes:
    """NUL cannot occur in XML, so a whole column can be treated as one text."""
    return b"\0".join(column if all(column) else [value or b"" for value in column])


def texts(column: Column) -> list[str]:
    """Each entry as text, on one line and trimmed."""
    return parted(joined(column)) if column else []


def parted(column: bytes) -> list[str]:
    """The `texts` of a column that has been `joined`."""
    text = _BREAKS.sub(" ", unescape(column.decode()))
    values = text.split("\0")
    return [" ".join(value.split()) for value in values] if " " in text else values


def _numbers(column: Column) -> NDArray[np.float64]:
    # A JSON parser is the quickest way from many short numerals to numbers.
    with suppress(ValueError, TypeError):
        values = np.array(json.decode(b"[%b]" % b",".join(column)), np.float64)
        if values.shape == (len(column),) and np.abs(values).max() < 1e9:
            return values
    known = {value: number(value.decode()) if value else np.nan for value in set(column)}
    return np.array([known[value] for value in column], np.float64)


def _percent(column: Column) -> NDArray[np.uint8]:
    values = _numbers(column)
    if 2 * np.count_nonzero(values > 1) <= np.count_nonzero(values > 0):  # else percentages
        values *= 100
    known = np.rint(values.clip(0, 100))
    return np.where(values >= 0, known, UNKNOWN_CONFIDENCE).astype(np.uint8)


def _marked(column: Column) -> NDArray[np.uint8]:
    return np.frombuffer(bytearray(map(bool, column)), np.uint8)


def _mark_broken(strings: Strings, broken: set[int]) -> None:
    """Take each line-end hyphen off the text, however it was marked, and flag its word."""
    text, flags = strings.text, strings.flags
    for index in np.flatnonzero(flags & LINE_END).tolist():
        word = text[index]
        if word[-1:] in _HYPHENS and word and _ends_in_half(text, flags, index):
            broken.add(index)
    for index in sorted(broken):
        word = text[index]
        if word and word[-1] in _HYPHENS:
            text[index] = word[:-1]
        # A hyphen set as a String of its own breaks the word before it.
        if not text[index] and index and not flags[index - 1] & LINE_END:
            broken.add(index - 1)
    flags[list(broken)] |= BROKEN
    if _SOFT_HYPHEN in "".join(text):
        text[:] = [word.replace(_SOFT_HYPHEN, "") for word in text]


def _ends_in_half(text: list[str], flags: NDArray[np.uint8], index: int) -> bool:
    word = text[index]
    if len(word) > 1:
        return word[-2].isalpha() or "\u0300" <= word[-2] <= "\u036f"
    # Alone, these are as likely signs; one breaks a word only if a lower-case rest follows.
    follows = word not in "-=" or (index + 1 < len(text) and text[index + 1][:1].islower())
    return follows and index > 0 and not flags[index - 1] and text[index - 1][-1:].isalpha()


def _mark_close(strings: Strings, spaced: NDArray[np.uint8]) -> None:
    """Flag strings that have no space after them, though the line goes on."""
    text, flags = strings.text, strings.flags
    unspaced = np.flatnonzero((spaced | flags)[:-1] == 0).tolist()
    if np.count_nonzero(spaced) > len(unspaced):
        # Two whole words are never run together on the strength of one absent SP.
        close = [i for i in unspaced if not (text[i][-1:].isalnum() and text[i + 1][:1].isalnum())]
    else:  # this producer writes no SP, so go by the punctuation
        close = [i for i in unspaced if text[i + 1] in _CLOSING or text[i] in _OPENING]
    flags[close] |= NO_SPACE
