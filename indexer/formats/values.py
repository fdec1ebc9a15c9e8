"""Normalises attribute values, however a producer spells them."""

import re
import unicodedata
from functools import lru_cache
from math import nan

_LARGEST_NUMBER = 1e9


@lru_cache(maxsize=4096)
def key(value: str) -> str:
    """Return a type or label without case, accents, spacing or prefix, for use in lookups.

    For example, `np:Title_Page` becomes `titlepage`.
    """
    letters = unicodedata.normalize("NFKD", re.sub(r"^\w{1,4}:(?=\w)", "", value.strip()))
    return "".join(letter for letter in letters.casefold() if letter.isalnum())


def number(value: str) -> float:
    """Parse a number with a decimal point or comma. Return NaN if it is invalid or huge."""
    try:
        result = float(value.replace(",", "."))
    except ValueError:
        return nan
    return result if abs(result) < _LARGEST_NUMBER else nan
