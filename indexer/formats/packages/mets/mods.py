"""Descriptive records: MODS, and the few Dublin Core elements that stand in for it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Self

from indexer.formats.xml import Element, attribute, local_name, text_of
from indexer.model import TitleRecord

_NOT_AUTHORS = re.compile(r"(?i)^(pbl|prt|own|fnd|dpt|rps|dte|publisher|printer|owner|funder)$")
_SHELF_SCHEMES = ("ddc", "udc", "lcc", "zvdd", "rvk", "bk", "sdnb", "gdz")
_EDITORS = re.compile(r"(?i)edt|edc|pbd|cre|aut|creator|author|.*(editor|director|herausgeber).*")
# Identifiers that number a reel or a page, or point elsewhere, and name nothing of their own.
_NO_IDENTIFIER = re.compile(r"reel|page|sequence")
_HISTORY_NOTES = re.compile(r"|.*(histor|biograph|bibliograph|publication|numbering|date).*")
_ONE_SURNAME = r"(?:(?i:van|von|de[nrl]?|d[aiu]|l[ae]|te[nr]|st\.) )*[^\s,(]+"
_RUN_OF_YEARS = re.compile(r"\W*\d{4}\W*?[-–/]\W*(\d{4}\W*)?")  # "1893-1945", "1893-"


class ModsRecord:
    """One record's own elements: those of a related item within it are not its own."""

    def __init__(self, element: Element, identifier: str = "") -> None:
        self.element = element
        self.id = identifier
        self._children: dict[str, list[Element]] = defaultdict(list)
        for child in element.iterchildren("*"):
            self._children[local_name(child)].append(child)

    @classmethod
    def within(cls, section: Element, identifier: str) -> Self | None:
        """The record that a dmdSec wraps."""
        element = next(section.iter("{*}mods"), None)
        if element is None:
            # Dublin Core, or MODS elements with no root of their own.
            first = next(section.iter("{*}titleInfo", "{*}title", "{*}date", "{*}genre"), None)
            element = None if first is None else first.getparent()
        return None if element is None else cls(element, identifier)

    def constituents(self) -> Iterator["ModsRecord"]:
        if self._children["relatedItem"]:
            for item in self.element.iter("{*}relatedItem"):
                if identifier := item.get("ID", "").strip():
                    yield ModsRecord(item, identifier)

    def parts(self) -> list["ModsRecord"]:
        """The constituents directly within it, whether or not they have IDs."""
        items = self._children["relatedItem"]
        own = (item for item in items if attribute(item, "type").lower() == "constituent")
        return [ModsRecord(item, item.get("ID", "").strip()) for item in own]

    def hosts(self) -> list["HostRecord"]:
        """What it is part of. A paper comes before, say, the collection that holds it."""
        items = self._children["relatedItem"]
        hosts = [HostRecord(item) for item in items if attribute(item, "type").lower() == "host"]
        papers = (host for host in hosts if not host.is_a("project", "collection"))
        return sorted(papers, key=lambda host: not host.is_serial)

    def elements(self, path: str) -> list[Element]:
        first, _, rest = path.partition("/")
        if not rest:
            return self._children[first]
        wild = "/".join(f"{{*}}{step}" for step in rest.split("/"))
        return [found for child in self._children[first] for found in child.iterfind(wild)]

    def texts(self, path: str, kind: str | None = None) -> list[str]:
        """The text of each element at a path like `titleInfo/subTitle`, of one type or any."""
        return [
            text
            for element in self.elements(path)
            if kind in (None, attribute(element, "type").lower()) and (text := text_of(element))
        ]

    def text(self, path: str, kind: str | None = None) -> str:
        return next(iter(self.texts(path, kind)), "")

    def titles(self) -> list[str]:
        """The titles proper, each with its leading article. docWorks gives one a line."""
        infos = self._children["titleInfo"]
        proper = [info for info in infos if not info.get("type")] or infos[:1]
        titles = [title for info in proper if (title := _title(info))]
        return titles or self.texts("title") or self.goobi("TitleDocMain")

    def goobi(self, *names: str) -> list[str]:
        """Goobi's own metadata, which is kept in an extension until a record is exported."""
        stated = self.elements("extension/goobi/metadata")
        found = (text_of(each) for name in names for each in stated if each.get("name") == name)
        return list(filter(None, found))

    def leading_articles(self) -> list[tuple[str, str]]:
        """Each title that has a nonSort, as that and the rest."""
        return [parts for info in self._children["titleInfo"] if (parts := _title_parts(info))[0]]

    def part_name(self) -> str:
        """The name of the edition, supplement or section that this describes."""
        name = self.text("titleInfo/partName") or self.detail("section label")
        return name or " ".join(self.titles())

    def authors(self) -> dict[str, str]:
        """Each name as it is shown; and family name first, where its parts are known."""
        names = {
            _name(name): _inverted(name)
            for name in self._children["name"]
            if not any(_NOT_AUTHORS.match(text_of(role)) for role in name.iter("{*}roleTerm"))
        }
        names.pop("", None)
        return names or dict.fromkeys(self.texts("creator"), "")

    def identifiers(self) -> list[tuple[str, str]]:
        """Each with its type, in lower case."""
        elements = (*self._children["identifier"], *self.elements("recordInfo/recordIdentifier"))
        return [
            (kind, text)
            for element in elements
            if not _NO_IDENTIFIER.search(kind := attribute(element, "type").lower())
            and attribute(element, "invalid") != "yes"
            and (text := text_of(element))
        ]

    def as_title_record(self) -> TitleRecord:
        """For the record of a paper. A person who is named there with no role is its editor."""
        editors = [
            _name(name)
            for name in self._children["name"]
            for roles in [[text_of(role) for role in name.iter("{*}roleTerm")]]
            if any(map(_EDITORS.fullmatch, roles))
            or not (roles or attribute(name, "type") == "corporate")
        ]
        notes = [
            text_of(note)
            for note in self._children["note"]
            if _HISTORY_NOTES.fullmatch(attribute(note, "type").lower())
        ]
        lists = (editors, map(_subject, self._children["subject"]), self.texts("abstract") + notes)
        return TitleRecord(
            self.text("titleInfo/subTitle"),
            *(tuple(dict.fromkeys(filter(None, values))) for values in lists),
        )

    def classes(self) -> list[str]:
        """What kind of item it says it is, other than by the ANDP's own category."""
        return [
            text
            for element in (*self._children["genre"], *self._children["classification"])
            if attribute(element, "type").lower() != "articlecategory"
            and attribute(element, "authority").lower() not in _SHELF_SCHEMES
            and re.search(r"[^\W\d]{2}", text := text_of(element))
        ]

    def languages(self) -> list[str]:
        terms = self.texts("language/languageTerm")
        return terms or [text_of(e) for e in self._children["language"] if not len(e)]

    def title_languages(self) -> list[str]:
        return [tag for info in self._children["titleInfo"] if (tag := attribute(info, "lang"))]

    def dates(self) -> list[str]:
        """When it was published, the most trustworthy statement first."""
        others = [*self.texts("part/date"), *self.texts("date"), *self.texts("issued")]
        others += self.goobi(
            "DateIssued", "PublicationDate", "DateOfPublication", "PublicationYear"
        )
        return [date for date in self._issued("") + others if not _RUN_OF_YEARS.fullmatch(date)]

    def printed_date(self) -> str:
        """The date of issue in words, as against one that is written for machines."""
        return next((d for d in self._issued("") if re.search(r"[^\W\d_xXu]{2}|[年月]", d)), "")

    def spans(self) -> list[str]:
        """Periods that it covers: those of a double number, but also of a paper's whole run."""
        return self._issued("start") + list(filter(_RUN_OF_YEARS.fullmatch, self._issued("")))

    def _issued(self, point: str) -> list[str]:
        stated = [
            date
            for origin in self._children["originInfo"]
            if not _is_digitisation(origin)
            for date in origin.iterchildren("{*}dateIssued")
            if attribute(date, "point") == point
        ]
        stated.sort(key=lambda d: (attribute(d, "keydate") != "yes", not d.get("encoding")))
        return [text for date in stated if (text := text_of(date))]

    def detail(self, *kinds: str, parts: tuple[str, ...] = ("number", "caption")) -> str:
        """A numbered part of one of these types, such as the volume."""
        for detail in self.elements("part/detail"):
            if attribute(detail, "type").lower() in kinds:
                for part in parts:
                    if text := text_of(detail.find(f"{{*}}{part}")):
                        return text
        return ""

    def page_numbers(self) -> list[int]:
        """The pages that its extent lists: `3`, `3` to `4`, or `1-2; 5`."""
        start, end = self.text("part/extent/start"), self.text("part/extent/end")
        listed = self.text("part/extent/list") or f"{start}-{end}"
        return [
            page
            for first, last in re.findall(r"(\d{1,4})(?:\s*-\s*(\d{1,3}))?", listed)[:100]
            for page in range(int(first), max(int(first), int(last or 0)) + 1)
        ]


class HostRecord(ModsRecord):
    """The record of what an issue is part of."""

    def is_a(self, *genres: str) -> bool:
        return any(genre.lower() in genres for genre in self.texts("genre"))

    @property
    def is_serial(self) -> bool:
        numbered = any(self.text("identifier", kind) for kind in ("issn", "lccn", "zdb"))
        return numbered or self.is_a("newspaper", "periodical", "magazine", "journal")

    def spans(self) -> list[str]:
        return []  # when a paper began says nothing of one issue


def _title(info: Element) -> str:
    return "".join(_title_parts(info)).strip()


def _title_parts(info: Element) -> tuple[str, str]:
    parts = {local_name(part): part for part in info.iterchildren("*", reversed=True)}
    article, title = text_of(parts.get("nonSort")), text_of(parts.get("title"))
    return article if not article or article.endswith(("'", "’", "-")) else f"{article} ", title


def _subject(subject: Element) -> str:
    """A heading with its subdivisions: `Dadaism — France — Periodicals`."""
    terms = [
        _name(term) if local_name(term) == "name" else text_of(term)
        for term in subject.iterchildren("*")
        if local_name(term) not in ("geographicCode", "cartographics")
    ]
    return " — ".join(filter(None, terms)) if len(subject) else text_of(subject)


def _inverted(name: Element) -> str:
    parts = [(attribute(part, "type").lower(), text_of(part)) for part in name.iter("{*}namePart")]
    family, given, whole = (
        " ".join(text for kind, text in parts if kind == wanted)
        for wanted in ("family", "given", "")
    )
    if family:
        return ", ".join(filter(None, (family, given or whole)))
    # Catalogues write a person's whole name that way already, but a byline may have a comma too.
    surname = r"[^,]+" if name.get("authority") or name.get("valueURI") else _ONE_SURNAME
    whole = whole or text_of(name.find("{*}displayForm"))
    inverted = re.fullmatch(rf"({surname}, [^,\d]+)(?:,|, \d{{4}}\W[\d\W]*)?", whole)
    return inverted[1] if inverted and attribute(name, "type") == "personal" else ""


def _name(name: Element) -> str:
    if shown := text_of(name.find("{*}displayForm")):
        return shown
    rank = {"termsofaddress": 0, "given": 1, "": 2, "family": 3}
    parts = [(attribute(part, "type").lower(), text_of(part)) for part in name.iter("{*}namePart")]
    ordered = sorted((part for part in parts if part[0] in rank), key=lambda part: rank[part[0]])
    return " ".join(text for _, text in ordered if text)


def _is_digitisation(origin: Element) -> bool:
    edition = text_of(origin.find("{*}edition")).lower()
    return attribute(origin, "eventtype").lower().startswith("digiti") or "electronic" in edition
