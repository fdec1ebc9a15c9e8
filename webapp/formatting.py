"""Dates, counts, pages and languages as readers see them. Templates know this module as `fmt`."""

import calendar
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import date as Day

from babel import Locale
from langcodes import Language

from indexer.archive import IssueEntry
from indexer.model import Issue, Page, PageStatus

_ENGLISH = Locale("en")

_RIGHT_TO_LEFT_SCRIPTS = ("Arab", "Hebr", "Syrc", "Thaa", "Nkoo")

_ABSENCES = {
    PageStatus.BLANK: "Blank",
    PageStatus.MISSING: "Missing",
    PageStatus.UNAVAILABLE: "No image",
    PageStatus.WITHDRAWN: "Withdrawn",
}


def date(iso: str) -> str:
    """`12 May 1916`, `May 1916` or `1916`."""
    match [int(part) for part in iso.split("-")]:
        case [year, month, day]:
            return f"{day} {calendar.month_name[month]} {year}"
        case [year, month]:
            return f"{calendar.month_name[month]} {year}"
    return iso


def full_date(iso: str) -> str:
    """With the day of the week, if the day is known."""
    if iso.count("-") < 2:
        return date(iso)
    return f"{Day.fromisoformat(iso):%A} {date(iso)}"


def years(first: str, last: str) -> str:
    return first[:4] if first[:4] == last[:4] else f"{first[:4]}–{last[:4]}"


def number(value: int) -> str:
    return f"{value:,}"


def count(value: int, noun: str, plural: str = "") -> str:
    return f"{value:,} {noun if value == 1 else plural or noun + 's'}"


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def sentence(text: str) -> str:
    """With a capital first letter, and the rest left alone: `Page S1`."""
    return text[:1].upper() + text[1:]


def page_label(page: Page) -> str:
    return page.label or str(page.number)


def pages(labels: Sequence[str]) -> str:
    """`page 3`, `pages 7 and 6`; a label that is a name, such as `front cover`, stands alone."""
    if any(map(_is_name, labels)):
        return listed([label if _is_name(label) else f"page {label}" for label in labels])
    return f"{'page' if len(labels) == 1 else 'pages'} {listed(labels)}"


def _is_name(label: str) -> bool:
    numbered = any(map(str.isdigit, label)) or not label.lower().strip("ivx")
    return len(label) > 2 and not numbered


def page(page: Page) -> str:
    return pages([page_label(page)])


def part(page: Page) -> str:
    """The edition, supplement and section that a page is in; empty for most."""
    kinds = (("Edition", page.edition), ("Supplement", page.supplement), ("Section", page.section))
    return ", ".join(part.name or f"{kind} {part.number}" for kind, part in kinds if part)


def absence(page: Page) -> str:
    """Why there is nothing to see on a page; empty if there is."""
    return _ABSENCES.get(page.status, "")


def issue_name(issue: Issue | IssueEntry, shared: Container[str] = ()) -> str:
    """Its date, and whatever tells it from others. `shared` has the dates that several have."""
    is_vague = len(issue.date) < len("1901-03-02")
    edition = issue.edition or (f"issue {issue.sequence}" if issue.sequence > 1 else "")
    numbered = numbering(issue) if is_vague or issue.date in shared else ""
    dated = issue.printed_date if is_vague and issue.printed_date else date(issue.date)
    return ", ".join(filter(None, (dated, numbered, edition)))


def shared_dates(issues: Iterable[IssueEntry]) -> set[str]:
    return {day for day, count in Counter(issue.date for issue in issues).items() if count > 1}


def numbering(issue: Issue | IssueEntry) -> str:
    """`Vol. 12, no. 3`. Figures that were printed with their own words keep those."""
    volume = f"vol. {issue.volume}" if _is_figure(issue.volume) else issue.volume
    number = f"no. {issue.number}" if _is_figure(issue.number) else issue.number
    return ", ".join(filter(None, (volume, number)))


def _is_figure(printed: str) -> bool:
    return bool(printed) and not printed.upper().strip("0123456789IVXLCDM,.-/ ")


def language(tag: str) -> str:
    names = _ENGLISH.languages
    return str(names.get(tag.replace("-", "_")) or names.get(tag.partition("-")[0], tag))


def is_right_to_left_language(tag: str) -> bool:
    """In the script that it is usually written in."""
    return Language.get(tag).maximize().script in _RIGHT_TO_LEFT_SCRIPTS


def languages(tags: Iterable[str]) -> str:
    return listed([language(tag) for tag in tags])


def script(code: str) -> str:
    return str(_ENGLISH.scripts.get(code.title(), code))


def first_few(
    by_word: Mapping[str, Sequence[str]], shown: int
) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Words with their forms, as pairs: some to show, shared among the words, and the rest."""
    pairs = [(word, form) for word, forms in by_word.items() for form in forms]
    first = sorted(pairs, key=lambda pair: by_word[pair[0]].index(pair[1]))[:shown]
    return [pair for pair in pairs if pair in first], [pair for pair in pairs if pair not in first]
