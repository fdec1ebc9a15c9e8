"""An article's citation, in the forms that people and their reference managers want."""

import calendar
import re
from dataclasses import dataclass

from indexer.model import Article, Issue
from webapp import formatting
from webapp.titles import language_of, pages_of, title_of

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
_BIBTEX_MONTHS = [
    "jan",
    "feb",
    "mar",
    "apr",
    "may",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct",
    "nov",
    "dec",
]


@dataclass(frozen=True)
class Citation:
    article: Article
    issue: Issue
    url: str

    @property
    def title(self) -> str:
        return title_of(self.article, self.issue).text

    @property
    def language(self) -> str:
        return language_of(self.article, self.issue)

    @property
    def pages(self) -> str:
        return ", ".join(map(formatting.page_label, pages_of(self.article, self.issue)))

    def chicago_parts(self) -> tuple[str, str, str]:
        """What comes before the paper's name, the name, which is set in italics, and the rest."""
        authors = formatting.listed(self.article.authors).rstrip(".")
        title = self.title if self.title.endswith(tuple(".?!…")) else f"{self.title}."
        paper = self.issue.publication
        place = f" ({paper.place})" if paper.place else ""
        part = formatting.part(pages_of(self.article, self.issue)[0])
        where = ", ".join(filter(None, (_american_date(self.article.date), part, self.pages)))
        before = f"{authors}. “{title}” " if authors else f"“{title}” "
        return before, paper.name.removesuffix("."), f"{place}, {where}. {self.url}."

    def chicago(self) -> str:
        return "".join(self.chicago_parts())

    def bibtex(self) -> str:
        year, month, _ = _date_parts(self.article.date)
        fields = {
            # Inner braces keep capitals as printed, and a byline from being parsed as a name.
            "author": " and ".join(f"{{{_tex(name)}}}" for name in self.article.authors),
            "title": f"{{{_tex(self.title)}}}",
            "journal": _tex(self.issue.publication.name),
            "entrysubtype": "newspaper",
            "date": self.article.date,
            "year": year,
            "volume": _tex(self.issue.volume),
            "number": _tex(self.issue.number),
            "pages": _tex(self.pages),
            "issn": _tex(self.issue.publication.issn),
            "url": self.url,
        }
        lines = [f"  {name} = {{{value}}},\n" for name, value in fields.items() if value]
        if month:
            lines.append(f"  month = {_BIBTEX_MONTHS[int(month) - 1]},\n")
        return f"@article{{{self.article.id},\n{''.join(lines)}}}\n"

    def ris(self) -> str:
        year, month, day = _date_parts(self.article.date)
        fields = [
            ("TY", "NEWS"),
            ("TI", self.title),
            *(("AU", name) for name in self.article.authors),
            ("T2", self.issue.publication.name),
            ("CY", self.issue.publication.place),
            ("PY", year),
            ("DA", f"{year}/{month}/{day}/"),
            ("VL", self.issue.volume),
            ("IS", self.issue.number),
            ("SP", self.pages),
            ("SN", self.issue.publication.issn),
            ("LA", self.language),
            ("AB", self.article.abstract),
            ("UR", self.url),
        ]
        lines = [f"{tag}  - {_one_line(value)}\r\n" for tag, value in fields if value]
        return "".join(lines) + "ER  - \r\n"

    def meta_tags(self) -> list[tuple[str, str]]:
        """For Zotero. With `citation_journal_title` it would make a journal article of this."""
        tags = [
            ("z.itemType", "newspaperArticle"),
            ("dc.type", "newspaperArticle"),
            ("dc.title", self.title),
            ("dc.date", self.article.date),
            ("dc.rights", self.issue.access_condition),
            ("prism.publicationName", self.issue.publication.name),
            ("citation_title", self.title),
            *(("citation_author", name) for name in self.article.authors),
            ("citation_date", self.article.date),
            ("citation_firstpage", self.pages),
            ("citation_issn", self.issue.publication.issn),
            ("citation_language", self.language),
            ("citation_public_url", self.url),
        ]
        return [(name, value) for name, value in tags if value]


def _date_parts(date: str) -> tuple[str, str, str]:
    return date[:4], date[5:7], date[8:10]


def _american_date(date: str) -> str:
    year, month, day = _date_parts(date)
    return f"{calendar.month_name[int(month)]} {int(day)}, {year}" if day else formatting.date(date)


def _one_line(text: str) -> str:
    return re.sub(r"\s+", " ", text).strip()


def _tex(text: str) -> str:
    return _one_line(text).translate(_TEX)
