"""Reads an issue's paper, date and edition from its path, for when no metadata gives them."""

import re
from pathlib import Path
from typing import Final, NamedTuple

from indexer.formats.dates import (
    before_date,
    dates_in_path,
    find_dates,
    is_day,
    is_month,
    read_date,
)
from indexer.formats.editions import edition_sequence, names_an_edition
from indexer.formats.values import key

PLACEHOLDER = re.compile(r"|\d{5,}|.*placeholder.*|untitled|notitle|unknown|(document)?title")
# Labels and folder names that are not a paper's name.
_NO_NAME = re.compile(
    rf"{PLACEHOLDER.pattern}|\d+|(physical|logical)structure|newspaper(issue)?|magazine|contents?"
    r"|missingissue(target)?|(issue|volume|page)s?\d*|mets|articles?|data|alto|ocr|text|xml"
)
_FILE_KIND = (
    r"(pages?|alto|h?ocr|(full)?text|txt|images?|img|scans?|masters?|delivery|tiff?s?|jp2s?|jpe?gs?"
    r"|png|pdfs?|xml|mods|access|service|user|copy|originals?)"
)
# A folder for one kind of file, such as `alto` or `masterCopy`; and one for a single page.
KIND_FOLDER = re.compile(rf"(?i)({_FILE_KIND}[-_ ]?){{1,3}}\d?")
PAGE_FOLDER = re.compile(r"(?i)(seq|page|seite|p)[-_ ]?\d{1,4}")
_GENERIC = re.compile(
    rf"(?i)\d*({_FILE_KIND}|p|seq|dsc|no|nr|vol|ed|edition|manifest|scanned|newspapers|unpacked"
    r"|digiti[sz]ed|microfilms?|reels|batches|downloads)\d*"
)
# What follows a paper's name, or stands between its folder and its issues: `Vol. 3`, `Reel 12`.
_NUMBERING = re.compile(
    r"(?i)(?<![^\W_])(v|vol|volume|jg|jahrgang|band|year|n|no|nr|number|issue"
    r"|reel|roll|film|box|folder|batch|dis[ck]|part)([-_. #]*\d|[-_. ]+(?-i:[IVXL]+)(?![^\W_]))"
)
_PREFIX = re.compile(r"(?i)^(issue|mets|articles)[-_]")
SEPARATORS = " ,;:-–—_.("
_YEAR = r"(?<!\d)(1[5-9]\d\d|20\d\d)"
_YEAR_ABOVE = re.compile(rf"{_YEAR}((?:[-_. ]\d\d)?/.+)")
_YEAR_AND_MONTH = re.compile(rf"{_YEAR}[-_./ ](0[1-9]|1[0-2])(?!\d)")
_WORD_AND_YEAR = re.compile(r"[^\W\d]{3}[\s.,]+\d{4}")
_DAY_AND_PAGE = re.compile(rf"({_YEAR}[01]\d[0-3]\d)(?=\d{{3,5}}(?!\d))")
_YEAR_LAST = re.compile(r"(?<!\d)([0-3]\d)([0-3]\d)(1[5-9]\d\d|20\d\d)(?!\d)")
_NUMBERED_EDITION = re.compile(
    r"(?i)(?<![a-z])(?:ed|edn|edition|ausgabe)[-_. ]?0*([1-9]\d?)(?!\d)"
    r"|(?<!\d)([1-9])(?:st|nd|rd|th|\.)[-_ ]?(?:ed\b|edition|ausgabe)"
)
_DAY_AND_EDITION = re.compile(r"(?<!\d)\d{8}0([1-9])(?!\d)")  # as NDNP writes it
_FOLDER_EDITION = re.compile(r"\d{4}-?\d\d-?\d\d[-_]0([1-9])$")
_TIME_OF_DAY = re.compile(r"(?i)\b(morning|evening|afternoon|extra|abend|morgen|soir|matin)\b")
SUPPLEMENT: Final = re.compile(r"(?i)suppl|beilage")
_DATE_STEPS = 3  # how many steps of a path one date may be spread over


class PathEdition(NamedTuple):
    sequence: int = 1
    name: str = ""


def issue_dates(path: Path, order: str = "") -> tuple[str, ...]:
    """Return the ISO dates that a path could give its issue.

    Beyond what `dates_in_path` reads, this reads `1901/March/02`, and the month of a monthly.
    """
    if dates := dates_in_path(Path(_separate_digits(str(path))), order):
        return dates
    if any(day.groupdict().get("d") != "00" for day in find_dates(path.name)):
        return ()  # a day that does not exist is a mistake, and not a monthly's date
    steps = [step.replace("_", " ") for step in path.parts[-_DATE_STEPS:]]
    texts = steps[::-1]
    if spread := _YEAR_ABOVE.search("/".join(steps)):
        year, below_year = spread.groups()
        # Drop the number from a month's folder such as "03 March/".
        below_year = re.sub(r"(?<=/)\d\d[- ](?=[^\W\d]{3}[^/\d]*/)", "", below_year)
        words = " ".join(re.findall(r"[^\W_]+", below_year))
        if not words.isdigit():
            texts += [f"{year} {words}", f"{words} {year}"]
    readings = [(text, dates) for text in texts if (dates := read_date(text, order))]
    for _, dates in readings:
        if is_day(dates[0]):
            return dates
    if numbered_months := _YEAR_AND_MONTH.findall("/".join(steps)):
        return ("-".join(numbered_months[-1]),)
    for text, dates in readings:
        if is_month(dates[0]) and _WORD_AND_YEAR.search(text):
            return dates
    return ()


def edition_in(name: str, *, is_folder: bool, is_issue: bool = True) -> PathEdition | None:
    """Return the edition that a file's or folder's name gives, or None.

    A bare number after the date is an edition only if the name is a whole issue's (`is_issue`).
    Otherwise it is a page.
    """
    dates = find_dates(name)
    after_date = name[dates[0].end() :] if dates else name
    numbered = _NUMBERED_EDITION.search(after_date)
    if not numbered and is_issue:
        numbered = _DAY_AND_EDITION.search(name)
    if not numbered and is_folder:
        numbered = _FOLDER_EDITION.search(name)
    if numbered:
        return PathEdition(int(numbered[numbered.lastindex or 1]))
    all_words = re.findall(r"[^\W\d_]+", after_date)
    words = " ".join(word for word in all_words if not _GENERIC.fullmatch(word))
    if (names_an_edition(words) or _TIME_OF_DAY.search(words)) and not SUPPLEMENT.search(words):
        return PathEdition(edition_sequence(words), words[0].upper() + words[1:])
    return None


def edition_of_folder(folder: Path) -> PathEdition | None:
    """Return the edition named by the folder that has the date, or by a folder below that.

    Higher up, a word like `Evening` is part of the paper's name.
    """
    for step in (folder, *folder.parents[:_DATE_STEPS]):
        is_below_date = issue_dates(step) == issue_dates(step.parent) != ()
        if (is_below_date or find_dates(step.name)) and (
            edition := edition_in(step.name, is_folder=True)
        ):
            return edition
        if not is_below_date:
            break
    return None


def is_name(text: str) -> bool:
    """Return whether a label or folder name could be a paper's name, and is not generic."""
    return not _NO_NAME.fullmatch(key(text))


def name_before_date(name: str) -> str:
    """Return the paper's name that precedes the date in a file's or folder's name, or "".

    That is `Gazette` for `Gazette_1901-03-02`, but nothing for `page 1 1901-03-02`.
    """
    bare = _without_year(before_date(_separate_digits(name)))
    bare = _NUMBERING.split(_PREFIX.sub("", bare))[0].strip(SEPARATORS)
    pieces = re.split(r"([\s_-]+)", bare)  # words, and what is between them
    while pieces and (_GENERIC.fullmatch(pieces[-1]) or pieces[-1].isdigit()):
        del pieces[-2:]
    # Where there are only hyphens, they stand for spaces.
    word_separator = r"[\s_]+" if re.search(r"[\s_]", name) else "-+"
    bare = re.sub(word_separator, " ", "".join(pieces))
    return bare.strip(SEPARATORS) if is_name(bare) and key(bare) != "final" else ""


def paper_in_path(path: Path, order: str, *, is_package: bool) -> str:
    """Return the paper's name as an issue's path gives it, or ""."""
    if is_package:
        return _name_beside_date(path, order) or _name_above_issue(path)
    return _name_above_issue(path) or name_before_date(path.name)


def _separate_digits(text: str) -> str:
    """Put separators into `19010302001` (a day and its page) and `03021901` (the year last)."""
    return _YEAR_LAST.sub(r"\1-\2-\3", _DAY_AND_PAGE.sub(r"\1_", text))


def _name_beside_date(path: Path, order: str) -> str:
    """Return the name just before a path's date: `gazette_19010302`, `Gazette/1901/0302`."""
    is_above_date = False
    for depth, step in enumerate(reversed(path.parts[1:])):
        name = _PREFIX.sub("", before_date(step)).strip(SEPARATORS)
        has_date = before_date(step) != step
        if (has_date or is_above_date) and is_name(name):
            return name.replace("_", " ") if name_before_date(name) else ""
        may_be_part_of_date = not is_name(step) and any(letter.isdigit() for letter in step)
        if not is_above_date and depth > 0 and (has_date or may_be_part_of_date):
            is_above_date = bool(dates_in_path(path, order))
    return ""


def _name_above_issue(path: Path) -> str:
    """Return the first name at or above the step that dates or numbers the issue, or "".

    For example, that is `La Fronde` in `La-Fronde/6703187`.
    """
    is_above_issue = False
    for step in (path, *path.parents)[: 2 * _DATE_STEPS]:
        is_dated = bool(issue_dates(Path(step.name)))
        is_part_of_date = not is_dated and issue_dates(step) != issue_dates(step.parent)
        is_month_folder = _reads_as_month(f"{step.name} 1900") and " " not in step.name
        may_name_paper = (is_above_issue or is_dated) and not (is_part_of_date or is_month_folder)
        if may_name_paper and (name := name_before_date(step.name)):
            return name
        if is_dated or is_part_of_date or re.search(r"\d{4}", step.name):
            is_above_issue = True
    return ""


def _without_year(name: str) -> str:
    """Cut a name at its year, or its month and year: `Gazette 1901-1910`, `Gazette July 1915`."""
    if not (match := re.search(rf"(?:([^\W\d_]+)[\s_.,-]+)?(?<![^\W_]){_YEAR}(?!\d)", name)):
        return name
    word, year = match.groups()
    if word and _reads_as_month(f"{word} {year}"):
        return name[: match.start(1)]
    return name[: match.start(2)]


def _reads_as_month(text: str) -> bool:
    dates = read_date(text)
    return bool(dates) and is_month(dates[0])
