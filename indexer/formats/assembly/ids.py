"""Lasting ids, made from content alone. These are addresses: docs/formats.md has the rules."""

import hashlib
import re
import unicodedata

from indexer.model import Part

_LONGEST = 60
# What follows the issue's id in the id of a page, or of a page's unsegmented text.
_OF_A_PAGE = re.compile(r"([esc]\d+)*p\d+(-\d+)?(-text)?")
_LETTERS = str.maketrans({"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "ð": "d", "þ": "th"})


def slug(text: str) -> str:
    """Letters, digits and hyphens, with a digest standing for whatever would be lost."""
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    plain = "-".join(re.findall(r"[A-Za-z0-9]+", re.sub(r"[\u0300-\u036f]", "", letters)))
    lost = any(letter.isalnum() and not letter.isascii() for letter in letters)
    if plain and len(plain) <= _LONGEST and not lost:
        return plain
    digest = hashlib.sha256(letters.encode(errors="replace")).hexdigest()[:8]
    return f"{plain[: _LONGEST - 9].rstrip('-')}-{digest}".lstrip("-")


def issue_id(publication: str, date: str, sequence: int, suffix: str) -> str:
    edition = f"-ed{sequence}" if sequence > 1 else ""
    return f"{publication}_{date}{edition}{id_ending(suffix)}"


def id_ending(suffix: str) -> str:
    """What sets an issue apart from another that has its id: its edition, or else a digest."""
    if suffix_sequence(suffix):
        return f"-{suffix}"
    return f"-x{slug(suffix)[:16]}" if suffix else ""


def suffix_sequence(suffix: str) -> int:
    """The number in a suffix such as `ed2`; 0 for a digest, which is longer."""
    return int(suffix[2:]) if re.fullmatch(r"ed\d\d?", suffix) else 0


class IdMaker:
    """Gives each page and article of one issue an id that no other has."""

    def __init__(self, issue: str) -> None:
        self._issue = issue
        self._taken: dict[str, int] = {}

    def page(
        self, number: int, edition: Part | None, supplement: Part | None, section: Part | None
    ) -> str:
        # The first edition is unmarked, so its pages keep their ids when a second is delivered.
        marked = edition if edition and edition.number > 1 else None
        parts = zip("esc", (marked, supplement, section), strict=True)
        within = "".join(f"{letter}{part.number}" for letter, part in parts if part)
        return self._unique(f"{within}p{number}")

    def article(self, name: str) -> str:
        name = slug(name)
        return self._unique(f"a-{name}" if _OF_A_PAGE.fullmatch(name) else name)

    def _unique(self, name: str) -> str:
        free = name
        while free in self._taken:
            self._taken[name] += 1
            free = f"{name}-{self._taken[name]}"
        self._taken[free] = 1
        return f"{self._issue}_{free}"
