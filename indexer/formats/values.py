"""Attribute values, however a producer spells them."""

import re
import unicodedata
from functools import lru_cache
from math import nan


@lru_cache(maxsize=4096)
def key(value: str) -> str:
    """A type or label without its case, accents, spacing or prefix: `np:Title_Page`."""
    letters = unicodedata.normalize("NFKD", re.sub(r"^\w{1,4}:(?=\w)", "", value.strip()))
    return "".join(letter for letter in letters.casefold() if letter.isalnum())


def number(value: str) -> float:
    """NaN for whatever is not a finite number."""
    try:
        result = float(value.replace(",", "."))
    except ValueError:
        return nan
    return result if abs(result) < 1e9 else nan
