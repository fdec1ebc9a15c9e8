"""Read the real text that the collection is generated from.

This uses lxml and not Backnumber's reader, so that no change to the reader alters the collection.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

from lxml import etree

CORPUS: Final = Path(__file__).resolve().parents[3] / "shared/corpus"
_DELIVERIES: Final = {
    "en": ("british-library", "ndnp-articles", "ndnp-pages"),
    "fr": ("enmap-articles", "enmap-simple"),
}


class Word(NamedTuple):
    text: str
    confidence: float


def real_words(language: str) -> list[Word]:
    """Return a language's words in file order, joining those broken at a line end."""
    files = [
        file for name in _DELIVERIES[language] for file in sorted((CORPUS / name).rglob("*.xml"))
    ]
    if not files:
        raise FileNotFoundError(f"The real deliveries are not at {CORPUS}.")
    return [word for file in files for word in _words(file)]


def _words(file: Path) -> Iterator[Word]:
    for string in etree.parse(file).iter("{*}String"):
        text = (string.get("SUBS_CONTENT") or string.get("CONTENT", "")).strip()
        if text and string.get("SUBS_TYPE") != "HypPart2":
            yield Word(text, min(float(string.get("WC", "0.9")), 1.0))
