"""The tables in `mappings/names`, of all languages together, as tokens."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from nicknames import NickNamer

from indexer.resources import mappings_dir
from indexer.search.analysis.tokenizer import tokens
from indexer.search.tolerance import misreadings

Forms = Mapping[str, set[str]]

_LISTS = (
    "titles", "honours", "particles", "prepositions", "notice_openings", "dedications",
    "descriptions", "places", "months", "conjunctions", "before_maiden_name", "other_words",
    "surnames",
)  # fmt: skip
_MOST_COST = 6.5  # of misreading an abbreviation


@dataclass(frozen=True)
class NameTables:
    titles: frozenset[str]
    honours: frozenset[str]
    particles: frozenset[str]
    prepositions: frozenset[str]
    notice_openings: frozenset[str]
    dedications: frozenset[str]
    descriptions: frozenset[str]
    places: frozenset[str]
    months: frozenset[str]
    conjunctions: frozenset[str]
    before_maiden_name: frozenset[str]
    other_words: frozenset[str]
    surnames: frozenset[str]
    full_names: frozenset[str]  # the given names of our own tables
    given: frozenset[str]  # those, rarer ones, others that have pet forms, and all pet forms
    abbreviations: Forms  # by full name
    pet_forms: Forms
    abbreviated: Forms  # the full names, by abbreviation
    shortened: Forms  # and by pet form


@cache
def name_tables() -> NameTables:
    paths = sorted((mappings_dir() / "names").glob("*.toml"))
    files = [tomllib.loads(path.read_text("utf-8")) for path in paths]

    def listed(key: str) -> frozenset[str]:
        return frozenset(tokens(" ".join(file.get(key, "") for file in files)))

    def pairs(key: str) -> list[tuple[str, str]]:
        rows = (row for file in files for row in file.get(key, {}).items())
        return [(tokens(name)[0], form) for name, forms in rows for form in tokens(forms)]

    full = listed("given").union(*(tokens(" ".join(file["abbreviations"])) for file in files))
    abbreviations = pairs("abbreviations")
    pets = pairs("pet_forms") + [
        (name, form)
        for name, forms in NickNamer().nickname_lookup.items()
        for form in forms
        if form not in full and (name + form).isalpha()
    ]
    return NameTables(
        **{key: listed(key) for key in _LISTS},
        full_names=full,
        given=full.union(listed("rarer_given"), *pets),
        abbreviations=_grouped(abbreviations),
        pet_forms=_grouped(pets),
        abbreviated=_grouped((form, name) for name, form in abbreviations),
        shortened=_grouped((form, name) for name, form in pets if form not in full),
    )


@cache
def misread_abbreviations() -> dict[str, str]:
    """By what OCR may read, the likeliest abbreviation: `Win.` and `Wrn.` are `Wm.`"""
    tables = name_tables()
    found = [
        (cost, string.lower(), form)
        for form in tables.abbreviated
        for string, cost in misreadings(form.title(), _MOST_COST)
        if len(string) > 2 and string[0].isupper()
    ]
    return {string: form for _, string, form in sorted(found, reverse=True)}


def _grouped(pairs: Iterable[tuple[str, str]]) -> Forms:
    groups = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return dict(groups)
