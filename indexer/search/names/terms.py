"""The terms under which a mention of a person is indexed, and those that a query asks for.

macdonald/wm      Wm. Macdonald, Wm. M'Donald, MACDONALD, Wm.
macdonald/wm+     with a middle name or initial, and then also
macdonald/wm+h    with its first letter
macdonald/w:m     an initial that is known to be a man's: Mr. W. Macdonald
macdonald/,henry  a given name other than the first: William Henry Macdonald
/wm               each of those again, for a search with no surname
~macdonald/wm     by a guess at what the OCR misread
%wm/maedenaid     with a garbled surname, in its letters' shapes: a pattern finds this
%wm+h/maedenaid   the same with a middle initial; with + alone, surname first

An index of format 2 has no terms with `:` or `,`, nor any without a surname. A query asks for
those only beside the others, so it needs no other form there.
"""

import re
from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from indexer.search.analysis.wildcards import wildcard_regex
from indexer.search.names.name_tables import MAN, WOMAN, name_tables, sex_of_name

GUESSED, GARBLED, LATER = "~", "%", ","
ALIKE = "\ua7fd"  # a letter that is never typed

# M'Donald is the one token `mdonald`. M'Carthy has one c, and McCarthy two.
_MAC = re.compile("^(?:mac|mc|m(?=[bdfgklmnpqrstvw]))c?")
_LETTER_SHAPES = str.maketrans("oc0ltf1ubys", "eeeiiiinhva")
_SHORTEST_ALIKE = 5
_GARBLED_LENGTHS = range(6, 19)  # fewer letters say too little, and engines bound a pattern's size
_APART = {"m": "mac", "0": "o"}  # where an apostrophe, or the OCR, has parted them from the rest
_ANY_LETTER = "[^/+:,~%]"  # of a name within a term


class GivenForm(IntEnum):
    """How a given name is printed, from the surest form to the least sure."""

    FULL = 0
    ABBREVIATION = 1
    PET = 2
    INITIAL = 3
    LATER = 4  # in full or abbreviated, after another given name


class Person(NamedTuple):
    """A person who is searched for. Either name may have wildcards."""

    given: str  # a token; empty if only the surname is known
    middle: str  # the first letter of the next given name
    surname: tuple[str, ...]  # empty if only the given name is known

    @property
    def has_wildcards(self) -> bool:
        return has_wildcards("".join((self.given, *self.surname)))


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text


def surname_key(parts: Sequence[str]) -> str:
    """Return a surname's tokens as one, which is the same for each way to print its prefix."""
    if not parts:
        return ""
    key = parts[0]
    if len(parts) > 1:
        key = "".join((_APART.get(key, key), *parts[1:]))
    if key[0] == "m":
        return _MAC.sub("mac", key)
    return f"o{key[1:]}" if key[0] == "0" else key


def likeness(surname: str) -> str:
    """Return one token for all that look like this surname in print: Siewert, Siowert, Slewcrt.

    It is empty for a short one, which too many would look like.
    """
    if len(surname) < _SHORTEST_ALIKE or not surname.isascii() or surname.isdigit():
        return ""
    return ALIKE + surname_key([surname]).replace("rn", "m").translate(_LETTER_SHAPES)


def indexed_terms(surname: str, given: str, middle: str) -> list[str]:
    """Return a mention's terms: with its surname's key, and without."""
    if middle:
        return [
            f"{surname}/{given}+",
            f"{surname}/{given}+{middle}",
            f"/{given}+",
            f"/{given}+{middle}",
        ]
    return [f"{surname}/{given}", f"/{given}"]


def garbled_term(surname: str, given: str, middle: str, *, adjacent: bool) -> str:
    """Return the term of a mention whose surname is garbled, and is given by its `likeness`."""
    return f"{GARBLED}{given}{'' if adjacent else '+'}{middle}/{surname}"


@lru_cache(256)
def garbled_pattern(person: Person, *, as_phrase: bool) -> str:
    """Return a pattern for the garbled terms with one letter lost, changed or read as two.

    It is in the syntax that Lucene, Rust and Python share, and empty if there can be no match.
    """
    shapes = likeness("".join(person.surname))[1:]
    if len(shapes) not in _GARBLED_LENGTHS or not (shapes + person.given + person.middle).isalnum():
        return ""
    names, ending = {person.given}, ""
    if not as_phrase:
        ending = f"(\\+{person.middle or '[^/]'}?)?"
        if len(person.given) > 1:
            names = names.union(*given_forms(person.given).values())
    given = "|".join(_with_sexes(names, sex_of_name(person.given)))
    surnames = (f"{shapes[:i]}[0-z]{{0,2}}{shapes[i + 1 :]}" for i in range(len(shapes)))
    return f"{GARBLED}({given}){ending}/({'|'.join(surnames)})"


def surname_spellings(parts: Sequence[str]) -> list[tuple[str, ...]]:
    """Return the tokens of each way to print a surname."""
    key = surname_key(parts)
    spellings = [tuple(parts), ("".join(parts),)]
    if key.startswith("mac") and len(key) > 5:
        stem = key.removeprefix("mac")
        # The key has lost the c of McCarthy.
        for rest in (stem, f"c{stem}") if stem[0] in "aeioulr" else (stem,):
            spellings += [(prefix + rest,) for prefix in ("mac", "mc")]
            spellings += [(prefix, rest) for prefix in ("mac", "mc", "m")]
            if rest[0] not in "aeiouhy":
                spellings.append((f"m{rest}",))
    elif key[0] == "o":
        spellings.append(("o", key[1:]))
    return list(dict.fromkeys(spellings))


@lru_cache(32)  # each answer has hundreds of terms
def sought_terms(person: Person) -> dict[GivenForm, list[str]]:
    """Return the terms that find a person with no wildcards, by the form of the given name.

    A mention may lack a middle name that was asked for, but not have another.
    """
    surname, endings = surname_key(person.surname), ("", f"+{person.middle}")
    return {
        form: [f"{surname}/{name}{ending}" for name in names for ending in endings]
        for form, names in _indexed_forms(person.given, person.middle).items()
    }


@lru_cache(256)
def sought_patterns(person: Person) -> dict[GivenForm, str]:
    """Return what `sought_terms` would for a person with wildcards, as regular expressions."""
    key = surname_key(person.surname)
    surname = wildcard_regex(key, _ANY_LETTER)
    if key.startswith("m?"):  # M?Donald
        surname = f"({surname}|macc?{wildcard_regex(key[2:], _ANY_LETTER)})"
    ending = f"(\\+{person.middle})?"
    if has_wildcards(person.given) or len(person.given) == 1:
        forms = _wildcard_forms(person.given, person.middle)
    else:
        forms = _indexed_forms(person.given, person.middle)
    return {form: f"{surname}/({'|'.join(names)}){ending}" for form, names in forms.items()}


def given_forms(given: str) -> dict[GivenForm, set[str]]:
    """Return the ways in which a given name may be printed, or the names that an initial has."""
    tables = name_tables()
    if len(given) == 1:
        others = {name for name in (*tables.given, *tables.abbreviated) if name[0] == given}
        return {GivenForm.FULL: {given}, GivenForm.INITIAL: others - {given}}
    full = {given} if given in tables.full_names else {given, *tables.abbreviated.get(given, ())}
    longer = tables.shortened.get(given, set()) if full == {given} else set()
    longer = longer & tables.full_names or longer
    abbreviations = {form for name in full for form in tables.abbreviations.get(name, ())} - full
    pets = {form for name in full for form in tables.pet_forms.get(name, ())} | longer
    pets |= {form for name in longer for form in tables.abbreviations.get(name, ())}
    return {
        GivenForm.FULL: full,
        GivenForm.ABBREVIATION: abbreviations,
        GivenForm.PET: pets - full - abbreviations,
        GivenForm.INITIAL: {name[0] for name in full},
    }


def _indexed_forms(given: str, middle: str) -> dict[GivenForm, list[str]]:
    """Return a given name's forms as they are written in terms."""
    forms = given_forms(given)
    if len(given) > 1 and not middle:
        in_full = forms[GivenForm.FULL] | forms[GivenForm.ABBREVIATION]
        forms[GivenForm.LATER] = {LATER + name for name in in_full}
    return {form: _with_sexes(names, sex_of_name(given)) for form, names in forms.items() if names}


def _wildcard_forms(given: str, middle: str) -> dict[GivenForm, list[str]]:
    """Return the forms of an initial, or of a given name with wildcards, as regular expressions.

    `Eli?abeth` has the abbreviations and the initial of the listed name that it matches.
    """
    if len(given) == 1 and not has_wildcards(given):
        return {
            GivenForm.FULL: _with_sexes([given], ""),
            GivenForm.INITIAL: [f"{given}{_ANY_LETTER}+"],
        }
    tables, regex = name_tables(), wildcard_regex(given, _ANY_LETTER)
    names = [name for name in tables.sexes if re.fullmatch(regex, name)]
    sexes = {tables.sexes[name] for name in names}
    forms = {GivenForm.FULL: [regex + (f"({MAN}|{WOMAN})?" if given in ("*", "?") else "")]}
    if not has_wildcards(given[0]):
        abbreviations = {form for name in names for form in tables.abbreviations.get(name, ())}
        forms[GivenForm.ABBREVIATION] = sorted(abbreviations)
        forms[GivenForm.INITIAL] = _with_sexes(given[0], sexes.pop() if len(sexes) == 1 else "")
    if not middle:
        forms[GivenForm.LATER] = [LATER + regex]
    return {form: regexes for form, regexes in forms.items() if regexes}


def _with_sexes(names: Collection[str], sex: str) -> list[str]:
    """Return some given names in order, and each initial among them as one of this sex has it."""
    sexes = (sex,) if sex else (MAN, WOMAN)
    return sorted([*names, *(name + sex for name in names if len(name) == 1 for sex in sexes)])
