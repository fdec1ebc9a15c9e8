"""What a profile's types and classes mean, from the tables in mappings/categories."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cache, lru_cache
from typing import Any, NamedTuple, Self

from indexer.formats.values import key
from indexer.model import ADVERTISING, CATEGORIES, FAMILY_NOTICES, LISTS, NEWS, Role
from indexer.resources import mappings_dir

_LEVELS = re.compile(r"\s*(?:[/>:;|]|\s-+\s)\s*")
_REVIEW = re.compile(r"(?i)[\s_-]reviews?$")  # ENMAP lists three kinds, and allows any other
_NUMBERING = re.compile(r"^\d+(\.\d+)*\.?\s+")


class Classified(NamedTuple):
    category: str
    genre: str = ""
    known: bool = True  # False if the category is a value that no table has, kept as written
    main_class: str = ""
    is_stated: bool = True  # False if the producer said no more than "article"


class CategoryTable:
    def __init__(self, tables: Iterable[Mapping[str, Any]]) -> None:
        self._kinds: dict[str, str] = {}
        self._roles: dict[str, Role] = {}
        self._pictures: dict[str, str] = {}
        self._categories: dict[str, str] = {}
        self._own: dict[str, str] = {}
        self._marked: dict[str, str] = {}
        self._main_classes: dict[str, str] = {}
        self._datelines: dict[str, str] = {}
        for table in tables:
            self._kinds |= {key(name): kind for name, kind in _pairs(table, "types")}
            self._roles |= {key(name): Role(role) for name, role in _pairs(table, "roles")}
            self._pictures |= {_singular(n): kind for n, kind in _pairs(table, "illustrations")}
            self._categories |= {_singular(n): ours for n, ours in _pairs(table, "categories")}
            self._main_classes |= {_singular(n): main for n, main in _pairs(table, "main_classes")}
            self._datelines |= {key(name): part for name, part in _pairs(table, "datelines")}
            for mark in ("generic", "plain", "broad", "unsearched"):
                self._marked |= dict.fromkeys(map(_singular, table.get(mark, ())), mark)

    def extended(self, categories: Mapping[str, str]) -> Self:
        """With a library's own values, which outrank the tables."""
        ours = {_singular(category): category for category in CATEGORIES}
        extended = copy(self)
        extended._own = {
            _singular(value): ours.get(_singular(category), category)
            for value, category in categories.items()
        }
        return extended

    def kind(self, div_type: str) -> str:
        """container, section, item, table, picture, furniture or part; "" if it is unknown."""
        kind = self._kinds.get(div_type, "")
        if self.illustration_type(div_type):
            return "picture"
        if kind not in ("container", "section", "table") and _singular(div_type) in self._own:
            return "item"
        if kind or div_type in self._roles:
            return kind or "part"
        return "item" if self.category(div_type) else ""

    def role(self, div_type: str) -> Role | None:
        return self._roles.get(div_type)

    def dateline(self, div_type: str) -> str:
        """place or date, for a part of an item that says where or when it is from."""
        return self._datelines.get(div_type, "")

    def illustration_type(self, value: str) -> str | None:
        return self._pictures.get(_singular(value))

    def category(self, value: str) -> str | None:
        """Ours for one of the profile's, or None if no table knows it."""
        name = _singular(value)
        if found := self._own.get(name) or self._categories.get(name):
            return found
        return NEWS if name in self._pictures or self._marked.get(name) == "generic" else None

    def is_unsearched(self, classes: Iterable[str]) -> bool:
        names = [_singular(level) for value in classes for level in self._levels(value)]
        return any(self._marked.get(n) == "unsearched" and n not in self._own for n in names)

    def classify(self, div_type: str, classes: Sequence[str], *, every_genre: bool) -> Classified:
        """An item's category and genre, from its type and its classes."""
        values = [
            level
            for value in (div_type.replace("_", " ").capitalize(), *classes)
            for level in self._levels(value)
            if level and (self._mark(level) != "generic" or _singular(level) in self._own)
        ]
        known = [value for value in values if self.category(value)]
        if values and not known:
            unknown = values[-1] if len(values) > 1 or classes else div_type
            return Classified(unknown, known=False, main_class=self._main_class(values))
        own = [value for value in known if _singular(value) in self._own]
        named = [category for value in own or known if (category := self.category(value))]
        category = min(named, key=_particularity, default=NEWS)
        values.sort(key=lambda value: not self._mark(value))
        keep_plain = every_genre and bool(classes)
        fine = [
            value
            for value in values
            if self.category(value) in (category, None)
            and (keep_plain or self._mark(value) != "plain")
        ]
        main_class = self._main_class([*values, category])
        genre = fine[-1] if fine else ""
        return Classified(category, genre, main_class=main_class, is_stated=bool(values))

    def _main_class(self, values: Sequence[str]) -> str:
        """One that is named outright; else that of the last value that says more than News."""
        found = [main for value in values if (main := self._main_classes.get(_singular(value)))]
        named = [main for main in found if _singular(main) in map(_singular, values)]
        finer = [main for main in found if main != self._main_classes.get(_singular(NEWS))]
        return next(iter(named + finer[::-1] + found), "")

    def _mark(self, value: str) -> str:
        return self._marked.get(_singular(value), "")

    def _levels(self, value: str) -> list[str]:
        """`Advertisement/4.2.2. Death notices` names two classes, one within the other."""
        levels = [_NUMBERING.sub("", level) for level in _LEVELS.split(value)]
        if _REVIEW.search(value):
            levels.insert(0, "Review")
        whole = self.category(value) or not any(map(self.category, levels))
        return [value] if whole else levels


@cache
def category_table(profile: str) -> CategoryTable:
    folder = mappings_dir() / "categories"
    names = dict.fromkeys(("general", profile))
    return CategoryTable(tomllib.loads((folder / f"{n}.toml").read_text("utf-8")) for n in names)


def _particularity(category: str) -> int:
    """Of several, the least: a death notice is an advertisement too, and anything is News."""
    order = (FAMILY_NOTICES, ADVERTISING, LISTS, NEWS)
    return order.index(category) if category in order else -1


def _pairs(table: Mapping[str, Any], section: str) -> list[tuple[str, str]]:
    return [(name, meaning) for meaning, names in table.get(section, {}).items() for name in names]


@lru_cache(maxsize=4096)
def _singular(value: str) -> str:
    return re.sub("s$", "", re.sub("ies$", "y", key(value)))
