"""From the columns of a page's String elements to its words, their boxes and their breaks."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import compress

import numpy as np
from msgspec import json
from numpy.typing import NDArray

from indexer.formats.ocr.alto.scanner import ATTRIBUTES, Column, Columns
from indexer.formats.ocr.page import OcrWords
from indexer.formats.ocr.word_breaks import SOFT_HYPHEN, mark_broken, mark_close
from indexer.formats.values import number
from indexer.formats.xml import unescape
from indexer.model import LINE_END, PARAGRAPH_END, UNKNOWN_CONFIDENCE

_ALTERNATIVE = re.compile(rf"<ALTERNATIVE\b{ATTRIBUTES}>([^<]*)</".encode())
_BREAKS = re.compile("[\t\n\r\x85\u2028\u2029]")


def read_strings(columns: Columns, block_ends: Sequence[int]) -> OcrWords:
    """`block_ends` has the index of each block's last string."""
    text = texts(columns.content)
    flags = _marked(columns.line_end) * np.uint8(LINE_END)
    flags[block_ends] |= LINE_END | PARAGRAPH_END
    boxes = np.array([_numbers(c) for c in (columns.x, columns.y, columns.width, columns.height)])
    strings = OcrWords(text, boxes.T, _percent(columns.confidence), flags, {}, {})

    indexes, kinds = range(len(text)), columns.substitution
    for index in compress(indexes, columns.inside):
        if others := tuple(filter(None, texts(_ALTERNATIVE.findall(columns.inside[index])))):
            strings.alternatives[index] = others
    broken = set(compress(indexes, columns.hyphen))
    broken.update(index for index in compress(indexes, kinds) if kinds[index].endswith(b"1"))
    wholes = texts(list(filter(None, columns.whole)))
    for index, whole in zip(compress(indexes, columns.whole), wholes, strict=True):
        if index in broken or index - 1 in broken or (kinds[index] or b"").endswith(b"2"):
            strings.wholes[index] = whole.replace(SOFT_HYPHEN, "")
        elif whole != text[index]:  # an abbreviation, spelt out
            strings.alternatives[index] = (*strings.alternatives.get(index, ()), whole)
    mark_broken(strings, broken)
    mark_close(strings, _marked(columns.space))
    return strings


def joined(column: Column) -> bytes:
    """NUL cannot occur in XML, so a whole column can be treated as one text."""
    return b"\0".join(column if all(column) else [value or b"" for value in column])


def texts(column: Column) -> list[str]:
    """Each entry as text, on one line and trimmed."""
    return split_texts(joined(column)) if column else []


def split_texts(column: bytes) -> list[str]:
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
