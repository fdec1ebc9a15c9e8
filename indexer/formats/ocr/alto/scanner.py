"""ALTO's String elements, scanned in bulk into columns of their attributes, and so to words.

Most of the cost of reading an issue is here. Building a tree and asking it for each attribute
takes several times as long as having libxml2 check the XML and then scanning it, as this does.

A producer writes nearly every String of a page with the same attributes in the same order. A
pattern made for that shape is quicker than the one for any order, which reads the rest.
"""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import compress
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np
from msgspec import json
from numpy.typing import NDArray

from indexer.formats.ocr.page import OcrWords
from indexer.formats.ocr.word_breaks import SOFT_HYPHEN
from indexer.formats.values import number
from indexer.formats.xml import unescape
from indexer.model import BROKEN, LINE_END, PARAGRAPH_END, UNKNOWN_CONFIDENCE

ATTRIBUTES: Final = r"""[^>"']*+(?:(?:"[^"]*+"|'[^']*+')[^>"']*+)*+"""

# In the order of `Columns`.
_WANTED: Final = (
    b"HPOS", b"VPOS", b"WIDTH", b"HEIGHT", b"WC", b"CONTENT", b"ID", b"SUBS_CONTENT", b"SUBS_TYPE",
    b"LANG",
)  # fmt: skip
_ONE_WANTED = b"|".join(rb"""%b[\s=]++["']((?<=")[^"]*+|[^']*+)["']""" % name for name in _WANTED)
_ANY_ORDER = re.compile(rb"""<(?:\s++(?:%b|[^\s=]++[\s=]++(?:"[^"]*+"|'[^']*+')))*""" % _ONE_WANTED)
_ANY_SHAPE = rb"""(?=[\s/>])((?:[^"'/>]++|"[^"]*+"|'[^']*+')*+)"""
_TAG = re.compile(b"<String" + _ANY_SHAPE)
_ATTRIBUTE = re.compile(rb"""(\s++([^\s=]++)[\s=]++)(?:(")[^"]*+"|(')[^']*+')""")
# Its end and its children; then what follows it, a letter each: a space, a hyphen, the line's end.
_ENDING = rf"""(?: /> | > ((?:[^<]++|<(?!/?String[\s/>]))*+) (?:</String\s*>)? ) [^<]*+
    (?: <(S)P \b [^>]*+ > [^<]*+ (?: (?=</?SP\b) (?:</?SP\b[^>]*+>[^<]*+)++ | ) | )
    (?: <(H)YP \b {ATTRIBUTES} > [^<]*+ (?:</HYP>[^<]*+|</?SP\b[^>]*+>[^<]*+)*+ | )
    (?= </(T)extLine | )""".encode()
_ALTERNATIVE = re.compile(rf"<ALTERNATIVE\b{ATTRIBUTES}>([^<]*)</".encode())
_BREAKS = re.compile("[\t\n\r\x85\u2028\u2029]")
_SAMPLES: Final = 9
_MOST_ATTRIBUTES: Final = 30  # ALTO has under twenty; a longer shape is not worth its pattern

Column = Sequence[Any]  # one entry for each String: bytes, which are empty or None if it has none
# For each attribute: all that comes before its opening quote, its name, and that quote.
_Shape: TypeAlias = tuple[tuple[bytes, bytes, bytes], ...]


class Columns(NamedTuple):
    x: Column
    y: Column
    width: Column
    height: Column
    confidence: Column
    content: Column
    id: Column
    whole: Column
    substitution: Column
    language: Column
    inside: Column
    space: Column
    hyphen: Column
    line_end: Column


def scan(markup: bytes) -> tuple[Columns, str]:
    """The Strings, and the rest of the markup with a NUL where each of them stood."""
    shape = _usual_shape(markup)
    pattern = _pattern(shape)
    parts = pattern.split(markup)
    step = pattern.groups + 1
    *usual, odd, inside, space, hyphen, line_end = (parts[n::step] for n in range(1, step))
    named = dict(zip((name for _, name, _ in shape if name in _WANTED), usual, strict=True))
    attributes = [named.get(name) or [None] * len(odd) for name in _WANTED]
    if indexes := list(compress(range(len(odd)), odd)):
        # No attribute can hold a "<", so one parts the Strings.
        rows = _ANY_ORDER.findall(b"<" + b"<".join(filter(None, odd)))
        for column, values in zip(attributes, zip(*rows, strict=True), strict=True):
            for index, value in zip(indexes, values, strict=True):
                column[index] = value
    columns = Columns._make((*attributes, inside, space, hyphen, line_end))
    return columns, b"\0".join(parts[::step]).decode()


def _usual_shape(markup: bytes) -> _Shape:
    tags = (_TAG.search(markup, len(markup) * n // _SAMPLES) for n in range(_SAMPLES))
    shapes = Counter(_shape(tag[1]) for tag in tags if tag)
    return next((shape for shape, _ in shapes.most_common() if len(shape) <= _MOST_ATTRIBUTES), ())


def _shape(attributes: bytes) -> _Shape:
    found = _ATTRIBUTE.findall(attributes)
    return tuple((lead, name, double + single) for lead, name, double, single in found)


@lru_cache(32)
def _pattern(shape: _Shape) -> re.Pattern[bytes]:
    usual = b"".join(
        re.escape(lead) + (b"%b([^%b]*+)%b" if name in _WANTED else b"%b[^%b]*+%b") % ((quote,) * 3)
        for lead, name, quote in shape
    )
    return re.compile(b"<String(?:%b\\s*+|%b)%b" % (usual, _ANY_SHAPE, _ENDING), re.VERBOSE)


def read_strings(columns: Columns, block_ends: Sequence[int]) -> OcrWords:
    """`block_ends` has the index of each block's last string."""
    text = texts(columns.content)
    flags = marked(columns.line_end) * np.uint8(LINE_END)
    flags[block_ends] |= LINE_END | PARAGRAPH_END
    boxes = np.array([_numbers(c) for c in (columns.x, columns.y, columns.width, columns.height)])
    strings = OcrWords(text, boxes.T, percentages(columns.confidence), flags, {}, {})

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
    flags[list(broken)] |= BROKEN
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
    has_spaces = " " in text or "\N{IDEOGRAPHIC SPACE}" in text
    return [" ".join(value.split()) for value in values] if has_spaces else values


def _numbers(column: Column) -> NDArray[np.float64]:
    # A JSON parser is the quickest way from many short numerals to numbers.
    with suppress(ValueError, TypeError, OverflowError):
        values = np.array(json.decode(b"[%b]" % b",".join(column)), np.float64)
        if values.shape == (len(column),) and np.abs(values).max() < 1e9:
            return values
    known = {value: number(value.decode()) if value else np.nan for value in set(column)}
    return np.array([known[value] for value in column], np.float64)


def percentages(column: Column) -> NDArray[np.uint8]:
    values = _numbers(column)
    if 2 * np.count_nonzero(values > 1) <= np.count_nonzero(values > 0):  # else percentages
        values *= 100
    known = np.rint(values.clip(0, 100))
    return np.where(values >= 0, known, UNKNOWN_CONFIDENCE).astype(np.uint8)


def marked(column: Column) -> NDArray[np.uint8]:
    return np.frombuffer(bytearray(map(bool, column)), np.uint8)
