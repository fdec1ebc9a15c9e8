"""Reads the batch manifest, whose contents are specified but whose XML structure is not."""

import re
import unicodedata
from pathlib import Path
from typing import Final

from indexer.formats.batch.pagelist import IMAGE_NAME
from indexer.formats.xml import parse

_DATE_OR_ISSN: Final = re.compile(r"(?<!\d)(?:\d{4}[-/]?\d\d[-/]?\d\d|\d{4}-?\d{3}[\dx])(?!\d)")


class Manifest:
    """Every text and attribute value in a manifest, searchable wherever it occurs."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.images: dict[str, int | None] = {}  # each file name, and its first line
        values: set[str] = set()
        for element in parse(path).iter("{*}*"):
            for value in (element.text or "", element.tail or "", *element.values()):
                values.add(_normalise(value))
                for name in IMAGE_NAME.findall(value):
                    self.images.setdefault(name, element.sourceline)
        self._text = "\n".join(values)
        self._words = set(re.findall(r"[\w.-]+", self._text))
        self._words |= {re.sub(r"[-/]", "", token) for token in _DATE_OR_ISSN.findall(self._text)}

    def has_words(self, words: str) -> bool:
        """Return whether a phrase occurs in any value, ignoring case and spacing."""
        return _normalise(words) in self._text

    def has_token(self, token: str) -> bool:
        """Return whether a file name, ISSN or date occurs as a whole word, hyphenated or not."""
        return _normalise(token) in self._words


def _normalise(value: str) -> str:
    return " ".join(unicodedata.normalize("NFC", value).casefold().split())
