"""An article's citation, for people and for reference managers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import starmap, zip_longest

from flask import url_for

from indexer.model import Article, Issue
from webapp import formatting
from webapp.titles import language_of, pages_of, title_of
from webapp.translations import ENGLISH, current_language, pgettext

RIS_TYPE = "application/x-research-info-systems; charset=utf-8"

_TEX = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_"},
        # Not \{ and \}: BibTeX counts those as braces, and OCR seldom pairs them.
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
    }
)
# BibTeX knows these in English only, whatever the locale.
_BIBTEX_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905


@dataclass(frozen=True)
class Citation:
    """An article's citation in Chicago style, BibTeX, RIS and HTML meta tags."""

    article: Article
    issue: Issue

    @property
    def url(self) -> str:
        """The article's permanent address, which names no language."""
        return url_for("site.article", article_id=self.article.id, lang=None, _external=True)

    @property
    def title(self) -> str:
        return title_of(self.article, self.issue).text

    @property
    def language(self) -> str:
        return language_of(self.article, self.issue)

    @property
    def pages(self) -> str:
        return ", ".join(map(formatting.page_label, pages_of(self.article, self.issue)))

    @property
    def names(self) -> list[str]:
        """The authors, family name first wherever that is known."""
        pairs = zip_longest(self.article.inverted_authors, self.article.authors)
        return [inverted or shown for inverted, shown in pairs]

    def chicago_parts(self) -> tuple[str, str, str]:
        """Return the text before the paper's name, the name, and the text after it.

        They are apart so that the name can be set in italics.
        """
        authors = _chicago_authors(self.names[:1], self.article.authors).rstrip(".")
        title = self.title if self.title.endswith(tuple(".?!…")) else f"{self.title}."
        paper = self.issue.publication
        place = f" ({paper.place})" if paper.place else ""
        parts = self.issue.edition, formatting.part(pages_of(self.article, self.issue)[0])
        where = ", ".join(filter(None, (_chicago_date(self.article.date), *parts, self.pages)))
        quoted = pgettext("citation", "“%(title)s”", title=title)
        before = f"{authors}. {quoted} " if authors else f"{quoted} "
        return before, paper.name.removesuffix("."), f"{place}, {where}. {self.url}."

    def chicago(self) -> str:
        return "".join(self.chicago_parts())

    def bibtex(self) -> str:
        year, month, _ = _date_parts(self.article.date)
        authors = zip_longest(self.article.inverted_authors, self.article.authors)
        fields = {
            "author": " and ".join(starmap(_bibtex_name, authors)),
            # Inner braces keep capitals as printed.
            "title": f"{{{_tex(self.title)}}}",
            "journal": _tex(self.issue.publication.name),
            "entrysubtype": "newspaper",
            "date": self.article.date,
            "year": year,
            "volume": _tex(self.issue.volume),
            "number": _tex(self.issue.number),
            "edition": _tex(self.issue.part_names(self.article)[0]),
            "pages": _tex(self.pages),
            "issn": _tex(self.issue.publication.issn),
            "url": self.url,
        }
        lines = [f"  {name} = {{{value}}},\n" for name, value in fields.items() if value]
        if month:
            lines.append(f"  month = {_BIBTEX_MONTHS[int(month) - 1]},\n")
        return f"@article{{{self.article.id},\n{''.join(lines)}}}\n"

    def ris(self, note: str = "") -> str:
        """Return one RIS record, with a reader's note if one is given."""
        year, month, day = _date_parts(self.article.date)
        fields = [
            ("TY", "NEWS"),
            ("TI", self.title),
            *(("AU", name) for name in self.names),
            ("T2", self.issue.publication.name),
            ("CY", self.issue.publication.place),
            ("PY", year),
            ("DA", f"{year}/{month}/{day}/"),
            ("VL", self.issue.volume),
            ("IS", self.issue.number),
            ("ET", self.issue.part_names(self.article)[0]),
            ("SP", self.pages),
            ("SN", self.issue.publication.issn),
            ("LA", self.language),
            ("AB", self.article.abstract),
            ("N1", note),
            ("UR", self.url),
        ]
        lines = [f"{tag}  - {_one_line(value)}\r\n" for tag, value in fields if value]
        return "".join(lines) + "ER  - \r\n"

    def meta_tags(self) -> list[tuple[str, str]]:
        """Return the names and values of the meta tags that Zotero reads.

        `citation_journal_title` is left out, as Zotero would then take this for a journal article.
        """
        tags = [
            ("z.itemType", "newspaperArticle"),
            ("dc.type", "newspaperArticle"),
            ("dc.title", self.title),
            ("dc.date", self.article.date),
            ("dc.rights", self.issue.publication.rights or self.issue.access_condition),
            ("prism.publicationName", self.issue.publication.name),
            ("citation_title", self.title),
            *(("citation_author", name) for name in self.names),
            ("citation_date", self.article.date),
            ("citation_firstpage", self.pages),
            ("citation_issn", self.issue.publication.issn),
            ("citation_language", self.language),
            ("citation_public_url", self.url),
        ]
        return [(name, value) for name, value in tags if value]


def _chicago_authors(first: Sequence[str], shown: Sequence[str]) -> str:
    """List authors with only the first inverted: `Lane, Mary, and John Hill`.

    `first` has that inverted name, or is empty. `shown` has all the names as printed.
    """
    if len(shown) == 2 and first[0] != shown[0]:
        return pgettext("citation", "%(first)s, and %(second)s", first=first[0], second=shown[1])
    return formatting.listed([*first, *shown[1:]])


def _bibtex_name(inverted: str | None, shown: str) -> str:
    """Return an author for BibTeX, in braces unless BibTeX would parse it rightly as a person."""
    if inverted and " and " not in inverted.lower():
        is_one_word = "," not in inverted and " " not in inverted
        if is_one_word or inverted.count(",") == 1:
            return _tex(inverted)
    return f"{{{_tex(inverted or shown)}}}"


def _date_parts(date: str) -> tuple[str, str, str]:
    """Return an ISO date's year, month and day. Those that are not known are empty."""
    return date[:4], date[5:7], date[8:10]


def _chicago_date(date: str) -> str:
    """Format a date for a citation. In English that is the American way: `March 2, 1901`."""
    year, month, day = _date_parts(date)
    if day and current_language().tag == ENGLISH:
        return f"{formatting.month_name(int(month))} {int(day)}, {year}"
    return formatting.date(date)


def _one_line(text: str) -> str:
    return re.sub(r"\s+", " ", text).strip()


def _tex(text: str) -> str:
    """Escape text for TeX, on one line."""
    return _one_line(text).translate(_TEX)
