"""Maps a profile's div types and classes to categories, by the tables in mappings/categories."""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cache, lru_cache
from typing import Any, NamedTuple, Self

from indexer.formats.values import key
from indexer.model import ADVERTISING, CATEGORIES, FAMILY_NOTICES, LISTS, NEWS, Role
from indexer.resources import mappings_dir

_LEVEL_SEPARATOR = re.compile(r"\s*(?:[/>:;|]|\s-+\s)\s*")
_REVIEW = re.compile(r"(?i)[\s_-]reviews?$")  # ENMAP lists three kinds, and allows any other
_NUMBERING = re.compile(r"^\d+(\.\d+)*\.?\s+")


class Classified(NamedTuple):
    """An item's category, with the finer and broader classes that its producer gave it."""

    category: str
    genre: str = ""
    known: bool = True  # False if the category is a value that no table has, kept as written
    main_class: str = ""
    is_stated: bool = True  # False if the producer said no more than "article"


class CategoryTable:
    """What div types and classes mean. A later table overrides an earlier one."""

    def __init__(self, tables: Iterable[Mapping[str, Any]]) -> None:
        self._kinds: dict[str, str] = {}
        self._roles: dict[str, Role] = {}
        self._pictures: dict[str, str] = {}
        self._categories: dict[str, str] = {}
        self._library_categories: dict[str, str] = {}
        self._marks: dict[str, str] = {}  # general.toml explains the four marks
        self._main_classes: dict[str, str] = {}
        self._datelines: dict[str, str] = {}
        for table in tables:
            self._kinds |= _meanings(table, "types", key)
            for name, role in _meanings(table, "roles", key).items():
                self._roles[name] = Role(role)
            self._pictures |= _meanings(table, "illustrations", _singular)
            self._categories |= _meanings(table, "categories", _singular)
            self._main_classes |= _meanings(table, "main_classes", _singular)
            self._datelines |= _meanings(table, "datelines", key)
            for mark in ("generic", "plain", "broad", "unsearched"):
                self._marks |= dict.fromkeys(map(_singular, table.get(mark, ())), mark)

    def extended(self, categories: Mapping[str, str]) -> Self:
        """Return a copy with a library's own mappings added, which outrank the tables."""
        standard = {_singular(category): category for category in CATEGORIES}
        extended = copy(self)
        extended._library_categories = {
            _singular(value): standard.get(_singular(category), category)
            for value, category in categories.items()
        }
        return extended

    def kind(self, div_type: str) -> str:
        """Return what a div of this type is, or "" if the type is unknown.

        The kinds are container, section, item, table, picture, furniture and part.
        """
        kind = self._kinds.get(div_type, "")
        if self.illustration_type(div_type):
            return "picture"
        if (
            kind not in ("container", "section", "table")
            and _singular(div_type) in self._library_categories
        ):
            return "item"
        if kind or div_type in self._roles:
            return kind or "part"
        return "item" if self.category(div_type) else ""

    def role(self, div_type: str) -> Role | None:
        return self._roles.get(div_type)

    def dateline(self, div_type: str) -> str:
        """Return "place" or "date" if this type of div says where or when an item is from."""
        return self._datelines.get(div_type, "")

    def illustration_type(self, value: str) -> str | None:
        return self._pictures.get(_singular(value))

    def category(self, value: str) -> str | None:
        """Return our category for a producer's type or class, or None if no table has it."""
        name = _singular(value)
        if category := self._library_categories.get(name) or self._categories.get(name):
            return category
        return NEWS if name in self._pictures or self._marks.get(name) == "generic" else None

    def is_unsearched(self, classes: Iterable[str]) -> bool:
        """Return whether any of these classes marks an item as furniture, kept out of search."""
        levels = [level for value in classes for level in self._levels(value)]
        return any(
            self._mark(level) == "unsearched" and not self._is_mapped_by_library(level)
            for level in levels
        )

    def classify(self, div_type: str, classes: Sequence[str], *, every_genre: bool) -> Classified:
        """Decide an item's category and genre from its div type and its classes.

        With `every_genre`, even a class that only repeats the category may be the genre.
        """
        values = [
            level
            for value in (div_type.replace("_", " ").capitalize(), *classes)
            for level in self._levels(value)
            if level and (self._mark(level) != "generic" or self._is_mapped_by_library(level))
        ]
        known = [value for value in values if self.category(value)]
        if values and not known:
            unknown = values[-1] if len(values) > 1 or classes else div_type
            return Classified(unknown, known=False, main_class=self._main_class(values))
        deciding = [value for value in known if self._is_mapped_by_library(value)] or known
        categories = [category for value in deciding if (category := self.category(value))]
        category = min(categories, key=_generality, default=NEWS)
        values.sort(key=lambda value: not self._mark(value))  # the finest classes go last
        keep_plain = every_genre and bool(classes)
        genres = [
            value
            for value in values
            if self.category(value) in (category, None)
            and (keep_plain or self._mark(value) != "plain")
        ]
        main_class = self._main_class([*values, category])
        genre = genres[-1] if genres else ""
        return Classified(category, genre, main_class=main_class, is_stated=bool(values))

    def _is_mapped_by_library(self, value: str) -> bool:
        return _singular(value) in self._library_categories

    def _main_class(self, values: Sequence[str]) -> str:
        """Return the main class that these values belong to, or "".

        A main class that is named outright wins; then that of the last value that says more
        than News.
        """
        implied = [main for value in values if (main := self._main_classes.get(_singular(value)))]
        named = [main for main in implied if _singular(main) in map(_singular, values)]
        finer = [main for main in implied if main != self._main_classes.get(_singular(NEWS))]
        return next(iter(named + finer[::-1] + implied), "")

    def _mark(self, value: str) -> str:
        """Return "generic", "plain", "broad" or "unsearched" if the tables mark a class so."""
        return self._marks.get(_singular(value), "")

    def _levels(self, value: str) -> list[str]:
        """Split a value such as `Advertisement/4.2.2. Death notices` into its nested classes."""
        levels = [_NUMBERING.sub("", level) for level in _LEVEL_SEPARATOR.split(value)]
        if _REVIEW.search(value):
            levels.insert(0, "Review")
        is_one_class = self.category(value) or not any(map(self.category, levels))
        return [value] if is_one_class else levels


@cache
def category_table(profile: str) -> CategoryTable:
    """Load the general table, overlaid with the profile's own."""
    folder = mappings_dir() / "categories"
    names = dict.fromkeys(("general", profile))
    return CategoryTable(
        tomllib.loads((folder / f"{name}.toml").read_text("utf-8")) for name in names
    )


def _generality(category: str) -> int:
    """Rank a category, the most specific lowest: a death notice is an advertisement too."""
    order = (FAMILY_NOTICES, ADVERTISING, LISTS, NEWS)
    return order.index(category) if category in order else -1


def _meanings(
    table: Mapping[str, Any], section: str, normalise: Callable[[str], str]
) -> dict[str, str]:
    """Invert a section that lists the names for each meaning: map each name to its meaning."""
    listed = table.get(section, {})
    return {normalise(name): meaning for meaning, names in listed.items() for name in names}


@lru_cache(maxsize=4096)
def _singular(value: str) -> str:
    """Return the form in which a class is looked up: its `key`, without a plural ending."""
    return re.sub("s$", "", re.sub("ies$", "y", key(value)))
