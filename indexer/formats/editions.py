"""Editions that are named in a title: `Alpenzeitung. Abendausgabe`."""

import re

_EDITION = re.compile(
    r"(?i)(ausgabe|beilage|editie|upplagan?|udgave|utgave|painos)\b"
    r"|\b(morgen|früh|mittags?|abend|nacht|extra|ochtend|avond)-?bla(tt|d)\b"
    r"|\b([eé]dition|edizione|edici[oó]n|edição|wydanie|vydání|suppl[eé]ment[o]?|выпуск)\b"
    # As catalogues abbreviate it. Before a name, "ed." is an editor, or marks a title of its own.
    r"|ausg\.|\bwyd\.|\b[eé]d\.(?=\W*$| du (soir|matin))"
)
# With nothing to set it off, the word may be part of the name: "Berliner Nachtausgabe".
_UNSEPARATED = re.compile(
    r"(?i)(?:(?<=zeitung)|(?<=blatt)|(?<=post)|(?<=bote)|(?<=anzeiger)|(?<=nachrichten)"
    r"|(?<=presse)|(?<=courant))[ –—](?=\w+-?(?:ausgabe|editie)\W*$)"
    r"|(?<!\bthe) (?=(?:(?:morning|evening|late|early|final|first|second|third) )+edition\W*$"
    r"|[eé]dition (?:du|de) )"
)
_ONLY_AN_ISSUE = re.compile(
    r"(?i)\W*(ausg(abe)?|[eé]d(ition|itie)?)( (vom|of|du|van|nr|no))?[\W\d]*"
)
_SEPARATOR = re.compile(r"[.,:;]\s+|\s+[-–—/:]\s+|\s*[(\[]")
_ABBREVIATED = re.compile(r"\b(\w{1,2}|Ste|Kgl)\.$")  # "St. Pauli", "2. Ausgabe"
# A name that is none of these is taken to follow the main edition.
_BY_SEQUENCE = {
    1: r"morning|morgen|früh|matin|mattin|mañana|ochtend|morgon|aamu|porann|ranní|утренн"
    r"|\b(first|main|early|erste|haupt|premi[eè]re|1(?!\d))",
    3: r"\b(third|dritte|troisième|3(?!\d))",
    4: r"\b(fourth|vierte|quatrième|4(?!\d))",
}


def names_an_edition(text: str) -> bool:
    return bool(_EDITION.search(text)) and not _ONLY_AN_ISSUE.fullmatch(text)


def split_edition(title: str) -> tuple[str, str]:
    """The paper's name, and that of the edition or supplement which is set off after it."""
    words = list(_EDITION.finditer(title))
    before = list(_SEPARATOR.finditer(title, 1, words[0].start())) if words else []
    stops = [each for each in before if not _ABBREVIATED.search(title[: each.start() + 1])]
    stops = stops or list(_UNSEPARATED.finditer(title, 4))[:1]
    if not stops or not names_an_edition(title[stops[-1].end() :]):
        return title, ""
    name, edition = title[: stops[-1].start()], title[stops[-1].end() :]
    closing = ")]" if stops[-1][0].endswith(("(", "[")) else ""
    trimmed = edition.rstrip(f" .{closing}")
    # An abbreviation keeps its stop.
    return name.rstrip(" .,:;"), trimmed if names_an_edition(trimmed) else f"{trimmed}."


def edition_sequence(name: str) -> int:
    """An edition's likely place among a day's issues."""
    found = (place for place, words in _BY_SEQUENCE.items() if re.search(words, name, re.I))
    return next(found, 2) if name else 1
