"""Dates, counts, pages and languages in the reader's language. Templates know this as `fmt`."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import date as Day
from functools import lru_cache

from babel.dates import format_date, format_skeleton
from babel.lists import format_list
from langcodes import Language
from markupsafe import Markup, escape

from indexer import model
from indexer.archive import IssueEntry, Marked, Message
from indexer.model import Issue, Page, PageStatus
from webapp.translations import (
    ENGLISH,
    SiteLanguage,
    _,
    current_language,
    ngettext,
    pgettext,
    translated,
)
from webapp.translations import number as number

_RIGHT_TO_LEFT_SCRIPTS = ("Arab", "Hebr", "Syrc", "Thaa", "Nkoo")

_ABSENCES = {
    PageStatus.BLANK: Message("Blank"),
    PageStatus.MISSING: Message("Missing"),
    PageStatus.UNAVAILABLE: Message("No image"),
    PageStatus.WITHDRAWN: Message("Withdrawn"),
}
_CATEGORIES = {
    model.NEWS: Message("News"),
    model.FAMILY_NOTICES: Message("Family Notices"),
    model.ADVERTISING: Message("Advertising"),
    model.LISTS: Message("Detailed Lists, Results, Guides"),
    model.UNSEGMENTED: Message("Unsegmented"),
}
_PICTURES = {
    "photo": Message("Photo"),
    "cartoon": Message("Cartoon"),
    "map": Message("Map"),
    "graph": Message("Graph"),
    "illustration": Message("Illustration"),
}


def date(iso: str) -> str:
    """`12 May 1916`, `May 1916` or `1916`."""
    return _written_date(iso, "long", current_language())


def full_date(iso: str) -> str:
    """With the day of the week, if the day is known."""
    return _written_date(iso, "full", current_language())


@lru_cache(maxsize=4096)
def _written_date(iso: str, style: str, language: SiteLanguage) -> str:
    match [int(part) for part in iso.split("-")]:
        case [year, month, day]:
            pattern = language.locale.date_formats[style].pattern
            if language.tag == ENGLISH:
                pattern = pattern.replace(",", "")
            if day == 1:
                # Translators: the day in a date such as 1 May 1916.
                first = pgettext("the first of a month", "1")
                pattern = re.sub(r"(?<![\w'])d(?![\w'])", f"'{first}'", pattern)
            return format_date(Day(year, month, day), pattern, language.locale)
        case [year, month]:
            return format_skeleton("yMMMM", Day(year, month, 1), locale=language.locale)
    return iso


def month_name(month: int) -> str:
    return sentence(current_language().locale.months["stand-alone"]["wide"][month])


def first_weekday() -> int:
    return current_language().locale.first_week_day


def weekdays() -> list[tuple[str, str]]:
    """Each day's name and its short form, from the first of the week."""
    names = current_language().locale.days["stand-alone"]
    days = ((first_weekday() + step) % 7 for step in range(7))
    return [(names["wide"][day], names["short"][day]) for day in days]


def years(first: str, last: str) -> str:
    return first[:4] if first[:4] == last[:4] else f"{first[:4]}–{last[:4]}"


def decade(first_year: str) -> str:
    return _("%(year)ss", year=first_year)


def count(value: int, noun: str) -> str:
    """Of the things that the site counts in many places."""
    match noun:
        case "newspaper":
            return ngettext("%(num)s newspaper", "%(num)s newspapers", value)
        case "issue":
            return ngettext("%(num)s issue", "%(num)s issues", value)
        case "page":
            return ngettext("%(num)s page", "%(num)s pages", value)
        case "article":
            return ngettext("%(num)s article", "%(num)s articles", value)
        case "word":
            return ngettext("%(num)s word", "%(num)s words", value)
        case "result":
            return ngettext("%(num)s result", "%(num)s results", value)
        case "match":
            return ngettext("%(num)s match", "%(num)s matches", value)
    raise ValueError(f"There is no count of {noun!r}: use ngettext.")


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else format_list(items, locale=current_language().locale)


def labelled(label: str, value: str) -> str:
    return _("%(label)s: %(value)s", label=label, value=value)


def category(value: str) -> str:
    return translated(_CATEGORIES.get(value, value))


def picture(kind: str) -> str:
    return translated(_PICTURES.get(kind) or sentence(kind))


def marked(runs: Marked) -> Markup:
    """Text with its highlighted words in `mark`."""
    parts = [f"<mark>{escape(text)}</mark>" if is_hit else escape(text) for text, is_hit in runs]
    return Markup("".join(parts))


def sentence(text: str) -> str:
    """With a capital first letter, and the rest left alone: `Page S1`."""
    return text[:1].upper() + text[1:]


def page_label(page: Page) -> str:
    return page.label or str(page.number)


def pages(labels: Sequence[str]) -> str:
    """`page 3`, `pages 7 and 6`; a label that is a name, such as `front cover`, stands alone."""
    if any(map(_is_name, labels)):
        return listed([label if _is_name(label) else pages([label]) for label in labels])
    if len(labels) == 1:
        return _("page %(label)s", label=labels[0])
    return _("pages %(labels)s", labels=listed(labels))


def _is_name(label: str) -> bool:
    numbered = any(map(str.isdigit, label)) or not label.lower().strip("ivx")
    return len(label) > 2 and not numbered


def page(page: Page) -> str:
    return pages([page_label(page)])


def part(page: Page) -> str:
    """The edition, supplement and section that a page is in; empty for most."""
    names = []
    if edition := page.edition:
        names.append(edition.name or _("Edition %(number)s", number=str(edition.number)))
    if supplement := page.supplement:
        names.append(supplement.name or _("Supplement %(number)s", number=str(supplement.number)))
    if section := page.section:
        names.append(section.name or _("Section %(number)s", number=str(section.number)))
    return ", ".join(names)


def absence(page: Page) -> str:
    """Why there is nothing to see on a page; empty if there is."""
    return translated(_ABSENCES.get(page.status, ""))


def issue_name(issue: Issue | IssueEntry, shared: Container[str] = ()) -> str:
    """Its date, and whatever tells it from others. `shared` has the dates that several have."""
    is_vague = len(issue.date) < len("1901-03-02")
    edition = issue.edition or (
        _("issue %(place)s", place=issue.sequence) if issue.sequence > 1 else ""
    )
    numbered = numbering(issue) if is_vague or issue.date in shared else ""
    dated = issue.printed_date if is_vague and issue.printed_date else date(issue.date)
    return ", ".join(filter(None, (dated, numbered, edition)))


def shared_dates(issues: Iterable[IssueEntry]) -> set[str]:
    return {day for day, count in Counter(issue.date for issue in issues).items() if count > 1}


def numbering(issue: Issue | IssueEntry) -> str:
    """`Vol. 12, no. 3`. Figures that were printed with their own words keep those."""
    volume = _("vol. %(volume)s", volume=issue.volume) if _is_figure(issue.volume) else issue.volume
    number = _("no. %(number)s", number=issue.number) if _is_figure(issue.number) else issue.number
    return ", ".join(filter(None, (volume, number)))


def _is_figure(printed: str) -> bool:
    return bool(printed) and not printed.upper().strip("0123456789IVXLCDM,.-/ ")


def language(tag: str) -> str:
    names = current_language().locale.languages
    name = names.get(tag.replace("-", "_")) or names.get(tag.partition("-")[0])
    return sentence(name) if name else tag


def is_right_to_left_language(tag: str) -> bool:
    """In the script that it is usually written in."""
    return Language.get(tag).maximize().script in _RIGHT_TO_LEFT_SCRIPTS


def languages(tags: Iterable[str]) -> str:
    return listed([language(tag) for tag in tags])


def script(code: str) -> str:
    return sentence(current_language().locale.scripts.get(code.title(), code))


def first_few(
    by_word: Mapping[str, Sequence[str]], shown: int
) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Words with their forms, as pairs: some to show, shared among the words, and the rest."""
    pairs = [(word, form) for word, forms in by_word.items() for form in forms]
    first = sorted(pairs, key=lambda pair: by_word[pair[0]].index(pair[1]))[:shown]
    return [pair for pair in pairs if pair in first], [pair for pair in pairs if pair not in first]
