"""The METS header and the MODS records have what the profile makes mandatory."""

import re
from datetime import datetime
from typing import Final

from indexer.acceptance.andp.delivered import StatedValue
from indexer.acceptance.checks.identifiers import check_issn
from indexer.acceptance.inspection import Inspection
from indexer.formats.packages.mets.document import Div
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.values import key
from indexer.formats.xml import Element, attribute, text_of
from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS, Part

# The statement of work spells the last in three ways, and later deliveries call News "Article".
_CATEGORIES: Final = {
    key(spelling): category
    for category, others in {
        NEWS: ["Article"],
        FAMILY_NOTICES: [],
        ADVERTISING: [],
        LISTS: ["Detailed Lists, Results and Guides", "Detailed Lists and Results"],
    }.items()
    for spelling in (category, *others)
}
# What is re-keyed besides the title, and for which categories (statement of work, 3.8).
_REKEYED: Final = {
    "titleInfo/subTitle": ("a subtitle", (NEWS, LISTS)),
    "name/namePart": ("an author", (NEWS,)),
    "abstract": ("an abstract", (NEWS,)),
}
_DATE: Final = r"\d{8}"
_DATE_TIME: Final = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?"
_ISSN: Final = re.compile(r"ISSN:?\s*(\d{4})-?(\d{3}[\dX])", re.IGNORECASE)


class ModsCheck:
    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._mets = inspection.mets
        self._fault = inspection.fault

    def check_header(self) -> None:
        header = self.only(self._mets.root, "metsHdr", self._mets.root.findall("{*}metsHdr"))
        if header is None:
            return
        for name in ("CREATEDATE", "LASTMODDATE"):
            if (written := header.get(name)) is not None:
                check_time(self._inspection, header, name, written.strip())
        for role in ("DISSEMINATOR", "CREATOR"):
            if not any(map(text_of, header.iterfind(f"{{*}}agent[@ROLE='{role}']/{{*}}name"))):
                self._fault("element-missing", header, f"there is no named agent with ROLE {role}")

    def check_issue(self) -> tuple[StatedValue, StatedValue, StatedValue]:
        """Returns the title, the ISSN and the date."""
        unknown = StatedValue("", None)
        sections = self._mets.root.findall("{*}dmdSec")
        for section in sections:
            if not section.get("ID", "").strip():
                self._fault("element-missing", section, "dmdSec has no ID")
        record = ModsRecord.within(sections[0], "") if sections else None
        if record is None:
            self._fault("element-missing", self._mets.root, "the issue has no MODS record")
            return unknown, unknown, unknown
        self._check_genre(record, record.elements("genre"), "newspaper issue")
        self._stated(record, "language/languageTerm")
        issued = self._date(self._stated(record, "originInfo/dateIssued"))
        host = self.only(record.element, "host relatedItem", [h.element for h in record.hosts()])
        if host is None:
            return unknown, unknown, issued
        paper = ModsRecord(host)
        self._check_genre(paper, paper.elements("genre"), "newspaper")
        for kind in ("volume", "issue"):
            if repeats := host.findall(f"{{*}}part/{{*}}detail[@type='{kind}']/{{*}}number")[1:]:
                self._fault("structure-differs", repeats[0], f"there is a second {kind} number")
        return self._stated(paper, "titleInfo/title"), self._issn(paper), issued

    def part(self, div: Div) -> Part | None:
        """An edition, supplement or section; None if its record does not say which."""
        if (record := self._record_of(div)) is None:
            return None
        number, line = self._stated(record, "titleInfo/partNumber")
        if div.type == "edition" and not record.elements("titleInfo/partName"):
            message = "the edition has no partName; that of an unnamed one is empty"
            self._fault("structure-differs", record.element, message)
        dates = record.elements("originInfo/dateIssued")
        issued = (
            self._date(StatedValue(text_of(dates[0]), dates[0].sourceline)).value if dates else ""
        )
        if re.fullmatch(r"\d{1,9}", number):
            return Part(int(number), record.text("titleInfo/partName"), issued)
        if number:
            message = f"partNumber “{number}” is not a number"
            self._inspection.log.add("value-invalid", self._mets.path, line, message)
        return None

    def check_article(self, div: Div) -> str:
        """Returns its category, if that is one of the four."""
        if (record := self._record_of(div)) is None:
            return ""
        self._stated(record, "titleInfo/title")
        genres = record.elements("genre")
        typed = [genre for genre in genres if key(attribute(genre, "type")) == "articlecategory"]
        self._check_genre(record, [genre for genre in genres if genre not in typed], "article")
        genre = self.only(record.element, "genre of type articleCategory", typed)
        category = _CATEGORIES.get(key(text_of(genre)), "")
        if genre is not None and not category:
            self._fault("category-unknown", genre, f"“{text_of(genre)}” is not a category")
        # The element is called mandatory, yet abstracts are "captured only for News articles".
        if category == NEWS or record.elements("abstract"):
            self.only(record.element, "abstract", record.elements("abstract"))
        if category:
            self._check_rekeying(record, category)
        return category

    def only(self, parent: Element, name: str, found: list[Element]) -> Element | None:
        """An element that is mandatory and does not repeat."""
        if not found:
            self._fault("element-missing", parent, f"there is no {name}")
        elif len(found) > 1:
            self._fault("element-repeated", found[1], f"there is more than one {name}")
        return found[0] if found else None

    def _check_rekeying(self, record: ModsRecord, category: str) -> None:
        titles = record.elements("titleInfo/title")
        for title in titles[:1] if category in (ADVERTISING, FAMILY_NOTICES) else ():
            if text_of(title) and key(text_of(title)) != key(category):
                message = f"the title is “{text_of(title)}”, not “{category}”"
                self._fault("rekeying-differs", title, message)
        for path, (field, categories) in _REKEYED.items():
            if category not in categories and record.text(path):
                self._fault("rekeying-differs", record.elements(path)[0], f"{category} has {field}")
        for element in (*titles, *(found for path in _REKEYED for found in record.elements(path))):
            if "ſ" in text_of(element):
                self._fault("rekeying-differs", element, "a long s is not re-keyed as “s”")
        if category == NEWS and record.elements("abstract") and not record.text("abstract"):
            self._fault("abstract-empty", record.elements("abstract")[0], "News has no abstract")

    def _record_of(self, div: Div) -> ModsRecord | None:
        records = self._mets.records(div)
        # A DMDID that leads nowhere is reported as a dangling reference.
        sections = (s.get("ID", "").strip() for s in self._mets.root.iterfind("{*}dmdSec"))
        if not div.records:
            self._fault("element-missing", div.element, f"the {div.type} div has no DMDID")
        elif not records and div.records[0] in sections:
            self._fault("element-missing", div.element, f"{div.records[0]} has no MODS record")
        return records[0] if records else None

    def _stated(self, record: ModsRecord, path: str) -> StatedValue:
        element = self.only(record.element, path, record.elements(path))
        if element is not None and not text_of(element):
            self._fault("element-missing", element, f"{path} is empty")
        return StatedValue(text_of(element), None if element is None else element.sourceline)

    def _check_genre(self, record: ModsRecord, genres: list[Element], expected: str) -> None:
        genre = self.only(record.element, f"genre “{expected}”", genres)
        if genre is not None and text_of(genre).lower() != expected:
            self._fault("value-invalid", genre, f"genre is “{text_of(genre)}”, not “{expected}”")

    def _date(self, stated: StatedValue) -> StatedValue:
        if not stated.value or _is_date(stated.value, _DATE):
            return stated
        message = f"dateIssued “{stated.value}” is not a date written yyyymmdd"
        self._inspection.log.add("value-invalid", self._mets.path, stated.line, message)
        return stated._replace(value="")

    def _issn(self, paper: ModsRecord) -> StatedValue:
        written, line = self._stated(paper, "identifier")
        found = _ISSN.fullmatch(written)
        issn = f"{found[1]}{found[2]}".upper() if found else ""
        if issn:
            check_issn(issn, self._mets.path, line, self._inspection.log)
        elif written:
            message = f"the identifier “{written}” is not “ISSN” and eight characters"
            self._inspection.log.add("issn-invalid", self._mets.path, line, message)
        return StatedValue(issn, line)


def check_time(
    inspection: Inspection, element: Element, name: str, written: str, *, as_warning: bool = False
) -> None:
    if not _is_date(written, _DATE_TIME):
        message = f"{name} “{written}” is not an xsd:dateTime"
        path, line = inspection.mets.path, element.sourceline
        inspection.log.add("value-invalid", path, line, message, as_warning=as_warning)
    elif datetime.fromisoformat(written).tzinfo is None:
        inspection.fault("time-zone-missing", element, f"{name} “{written}” has no time zone")


def _is_date(written: str, form: str) -> bool:
    try:
        return bool(re.fullmatch(form, written) and datetime.fromisoformat(written))
    except ValueError:
        return False
