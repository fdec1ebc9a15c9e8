"""What a path says of an issue that nothing describes: its paper, its date and its edition."""

import re
from pathlib import Path
from typing import Final, NamedTuple

from indexer.formats.dates import before_date, dates_in_path, find_dates, read_date
from indexer.formats.editions import edition_sequence, names_an_edition
from indexer.formats.values import key

PLACEHOLDER = re.compile(r"|\d{5,}|.*placeholder.*|untitled|notitle|unknown|(document)?title")
# What labels and folders are called, other than after their publication.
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
_STEPS = 3  # that one date may be spread over


class PathEdition(NamedTuple):
    sequence: int = 1
    name: str = ""


def issue_dates(path: Path, order: str = "") -> tuple[str, ...]:
    """As `dates_in_path`, but also `1901/March/02`, and the month of a monthly."""
    if found := dates_in_path(Path(_parted(str(path))), order):
        return found
    if any(day.groupdict().get("d") != "00" for day in find_dates(path.name)):
        return ()  # a day that does not exist is a mistake, and not a monthly's date
    steps = [step.replace("_", " ") for step in path.parts[-_STEPS:]]
    texts = steps[::-1]
    if spread := _YEAR_ABOVE.search("/".join(steps)):
        rest = re.sub(r"(?<=/)\d\d[- ](?=[^\W\d]{3}[^/\d]*/)", "", spread[2])  # "03 March/"
        words = " ".join(re.findall(r"[^\W_]+", rest))
        texts += [f"{spread[1]} {words}", f"{words} {spread[1]}"] * (not words.isdigit())
    readings = [(text, read_date(text, order)) for text in texts]
    if days := [dates for _, dates in readings if dates and len(dates[0]) == 10]:
        return days[0]
    if numbered := _YEAR_AND_MONTH.findall("/".join(steps)):
        return ("-".join(numbered[-1]),)
    spelt = (dates for text, dates in readings if re.search(r"[^\W\d]{3}[\s.,]+\d{4}", text))
    return next((dates for dates in spelt if dates and len(dates[0]) == 7), ())


def edition_in(name: str, *, is_folder: bool, is_issue: bool = True) -> PathEdition | None:
    """That of one step of a path. Only in a whole issue's name is a bare number not a page's."""
    dates = find_dates(name)
    after = name[dates[0].end() :] if dates else name
    bare = [_DAY_AND_EDITION] * is_issue + [_FOLDER_EDITION] * is_folder
    matches = (_NUMBERED_EDITION.search(after), *(pattern.search(name) for pattern in bare))
    if numbered := next(filter(None, matches), None):
        return PathEdition(int(numbered[numbered.lastindex or 1]))
    words = " ".join(w for w in re.findall(r"[^\W\d_]+", after) if not _GENERIC.fullmatch(w))
    if (names_an_edition(words) or _TIME_OF_DAY.search(words)) and not SUPPLEMENT.search(words):
        return PathEdition(edition_sequence(words), words[0].upper() + words[1:])
    return None


def edition_of_folder(folder: Path) -> PathEdition | None:
    """From the folder that has the date, or one below it. Above that, `Evening` names a paper."""
    for step in (folder, *folder.parents[:_STEPS]):
        is_below = issue_dates(step) == issue_dates(step.parent) != ()
        if (is_below or find_dates(step.name)) and (found := edition_in(step.name, is_folder=True)):
            return found
        if not is_below:
            break
    return None


def is_name(text: str) -> bool:
    return not _NO_NAME.fullmatch(key(text))


def name_before_date(name: str) -> str:
    """The `Gazette` of `Gazette_1901-03-02`, but not the `page 1` of `page 1 1901-03-02`."""
    bare = _without_year(before_date(_parted(name)))
    bare = _NUMBERING.split(_PREFIX.sub("", bare))[0].strip(SEPARATORS)
    pieces = re.split(r"([\s_-]+)", bare)  # words, and what is between them
    while pieces and (_GENERIC.fullmatch(pieces[-1]) or pieces[-1].isdigit()):
        del pieces[-2:]
    # Where there are only hyphens, they stand for spaces.
    bare = re.sub(r"[\s_]+" if re.search(r"[\s_]", name) else "-+", " ", "".join(pieces))
    return bare.strip(SEPARATORS) if is_name(bare) and key(bare) != "final" else ""


def paper_in_path(path: Path, order: str, *, is_package: bool) -> str:
    if is_package:
        return _beside_date(path, order) or _above_issue(path)
    return _above_issue(path) or name_before_date(path.name)


def _parted(text: str) -> str:
    """With separators in `19010302001`, a day and its page, and in `03021901`."""
    return _YEAR_LAST.sub(r"\1-\2-\3", _DAY_AND_PAGE.sub(r"\1_", text))


def _beside_date(path: Path, order: str) -> str:
    """What stands before the date in a dated path: `gazette_19010302`, or `Gazette/1901/0302`."""
    dated = False
    for depth, step in enumerate(reversed(path.parts[1:])):
        name = _PREFIX.sub("", before_date(step)).strip(SEPARATORS)
        has_date = before_date(step) != step
        if (has_date or dated) and is_name(name):
            return name.replace("_", " ") if name_before_date(name) else ""
        in_date = not is_name(step) and any(letter.isdigit() for letter in step)
        dated = dated or (depth > 0 and (has_date or in_date) and bool(dates_in_path(path, order)))
    return ""


def _above_issue(path: Path) -> str:
    """The first name at or above the step that dates or numbers the issue: `La-Fronde/6703187`."""
    passed = False
    for step in (path, *path.parents)[: 2 * _STEPS]:
        is_dated = bool(issue_dates(Path(step.name)))
        is_part_of_date = not is_dated and issue_dates(step) != issue_dates(step.parent)
        is_month = len(next(iter(read_date(f"{step.name} 1900")), "")) == 7 and " " not in step.name
        may_name = (passed or is_dated) and not (is_part_of_date or is_month)
        if may_name and (name := name_before_date(step.name)):
            return name
        passed = passed or is_dated or is_part_of_date or bool(re.search(r"\d{4}", step.name))
    return ""


def _without_year(name: str) -> str:
    """`Gazette` of `Gazette 1901-1910` and of `Gazette July 1915`."""
    if not (year := re.search(rf"(?:([^\W\d_]+)[\s_.,-]+)?(?<![^\W_]){_YEAR}(?!\d)", name)):
        return name
    is_month = year[1] and len(next(iter(read_date(f"{year[1]} {year[2]}")), "")) == 7
    return name[: year.start(1 if is_month else 2)]
