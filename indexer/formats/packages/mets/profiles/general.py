"""The general reading, which every profile refines: where an issue's description is found."""

import re
from functools import cached_property
from pathlib import Path
from typing import ClassVar

from indexer.formats.editions import names_an_edition
from indexer.formats.languages import language_tags
from indexer.formats.packages.description import IssueMetadata
from indexer.formats.packages.mets.document import Div, Mets
from indexer.formats.packages.mets.mods import HostRecord, ModsRecord
from indexer.formats.xml import attribute, text_of
from indexer.model import TitleRecord

ISSUE_TYPES = ("issue", "newspaperissue", "periodicalissue")
_PAPER_TYPES = ("newspaper", "magazine", "periodical", "periodicaltitle")
_OUTER_TYPES = (*_PAPER_TYPES, "volume", "year", "month", "day")
# MODS identifiers that name the paper, even where they are in an issue's record.
_OF_THE_PAPER = ("issn", "lccn", "zdb", "enp", "catalogueidentifier", "ccnb", "oclc")
_RESTRICTED = re.compile(
    r"(?i)snippet|preview|thumbnail|embargo|\brestrict|reading.room|\bon.?site|premises|\bclosed"
    r"|\b(no|limited|paid) (\w+ )?(access|download|display)|access (is )?(denied|limited)"
    r"|\bnot (\w+ ){0,2}(public|shown|displayed)\b(?! domain)|^private$"
    r"|(metadata|text|images?|staff|subscribers?|users|members|library).only|only (with)?in the"
    r"|lesesaal|\b(einge|be)schränkt|gesperrt|restreint|access_right/c_(16ec|f1cf|14cb)"
)
_UNRESTRICTED = re.compile(r"(?i)\b(no|not|without)( \w+){0,2} (restrict|embargo)")
_ISSN = re.compile(r"(?i)(?<![\dx])(\d{4})[- ]?(\d{3}[\dx])(?![\dx])")


class Profile:
    name: ClassVar = "general"  # also names its table in mappings/categories
    usual_dpi: ClassVar = 300  # where neither the image nor the METS gives one
    deskews: ClassVar = False  # whether coordinates belong to the image after PREMIS's rotation
    shares_targets: ClassVar = False  # whether one issue may name a scan that is another's target
    labels_every_target: ClassVar = False  # whether an image must have either OCR or a reason
    constituents_are_items: ClassVar = False  # others list pages or supplements that way
    every_class_is_a_genre: ClassVar = False
    creator_is_contributor: ClassVar = False  # where the METS names no owner
    labels_give_place: ClassVar = False  # as in "Daily Democrat (Marysville, Calif.)"
    # MODS identifier types that name the publication, each with a prefix for its id.
    identifier_types: ClassVar = {"lccn": "", "zdb": "zdb-", "enp": ""}

    def __init__(self, mets: Mets, root: Path) -> None:
        self.mets = mets
        self.root = root  # nothing outside this folder may be read
        self.consulted: list[Path] = []  # other files that it has read

    @classmethod
    def recognises(cls, mets: Mets) -> bool:
        return True

    @cached_property
    def issue_divs(self) -> list[Div]:
        """The divisions that stand for the whole issue, the innermost first."""
        found: list[Div] = []
        for top in filter(None, (self.mets.logical, self.mets.physical)):
            chain = [top]
            while chain[-1].type not in ISSUE_TYPES and (inner := _inner_issue(chain[-1])):
                chain.append(inner)
            # The BnF's pages are in a "group" that has the issue's record, within a "set".
            if top is self.mets.physical and chain == [top] and not self.mets.records(top):
                chain += [div for div in top.children[:1] if _holds_all_pages(div, top)]
            found += reversed(chain)
        return found

    @cached_property
    def records(self) -> list[ModsRecord]:
        """The issue's descriptions, the most particular first, and then its host's."""
        mets = self.mets
        named = [record for div in self.issue_divs for record in mets.records(div)]
        tops = filter(None, (mets.logical, mets.physical))
        used = {name for top in tops for div in top.walk() for name in div.records}
        unused = [record for name, record in mets.described.items() if name not in used]
        # Of the records that nothing points at, only the first can be the issue's.
        first = [record for record in unused[:1] if record is next(iter(mets.described.values()))]
        own = [
            record
            for record in dict.fromkeys(named + first)
            if not record.id.upper().endswith("_ELEC")  # docWorks' record of the digitisation
        ]
        return own + [host for record in own for host in record.hosts()]

    @cached_property
    def paper_records(self) -> list[ModsRecord]:
        """Those that describe the paper, and not this issue of it."""
        papers = [
            record
            for div in self.issue_divs
            if div.type in _PAPER_TYPES
            for record in self.mets.records(div)
            if record in self.records
        ]
        return [record for record in self.records if isinstance(record, HostRecord)] + papers

    @cached_property
    def issue_records(self) -> list[ModsRecord]:
        """Those that describe this issue alone. The first always does, unless it is a host's."""
        outer = [div for div in self.issue_divs if div.type in _OUTER_TYPES]
        wider = {*self.paper_records, *(r for div in outer for r in self.mets.records(div))}
        own = [record for record in self.records if record not in wider]
        # docWorks puts the issue's record on the volume, after the collection's.
        printed = [record for record in self.records if record.id.upper().endswith("_PRINT")]
        return own or printed or self.records[:1]

    def metadata(self) -> IssueMetadata:
        stated = (language_tags(record.languages()) for record in self.publication_records())
        return IssueMetadata(
            names=self.publication_names(),
            leading_articles=[
                parts
                for record in self.publication_records()
                for parts in record.leading_articles()
            ],
            dates=self.dates(),
            printed_date=next(filter(None, (r.printed_date() for r in self.issue_records)), ""),
            spans=[span for record in self.records for span in record.spans()],
            labels=self.labels(),
            labels_give_place=self.labels_give_place,
            publication_id=self.publication_id(),
            issn=self.issn(),
            place=self.first("originInfo/place/placeTerm", "text"),
            sequence=self.sequence(),
            edition=self.edition(),
            volume=self.volume(),
            number=self.number(),
            languages=next(filter(None, stated), ()),
            script=self.first("language/scriptTerm") or self.first("language/fontTerm"),
            contributor=self.contributor(),
            access_condition=self.first("accessCondition"),
            restriction=self.restriction(),
            title_record=self.title_record(),
            identifiers=self.identifiers(),
            publication_identifiers=self.publication_identifiers(),
            identity_is_certain=self.identity_is_certain(),
        )

    def publication_records(self) -> list[ModsRecord]:
        """Where to look for what is true of the whole run, such as its place and language."""
        return self.records

    def publication_names(self) -> list[str]:
        """As the records give them, the likeliest first."""
        # Where the paper has a METS of its own, only the label of the pointer to it names it.
        pointers = [
            div.label for div in self.issue_divs if div.type == "newspaper" and _is_pointer(div)
        ]
        # An issue's own title is often the paper's with a date or number added.
        titles = [title for record in self.paper_records for title in record.titles()]
        return titles + pointers + [title for record in self.records for title in record.titles()]

    def title_record(self) -> TitleRecord:
        records = [record for record in self.paper_records if record not in self.issue_records]
        return next(filter(any, (record.as_title_record() for record in records)), TitleRecord())

    def identifiers(self) -> list[str]:
        """The producer's own names for the issue."""
        root = self.mets.root
        own = [div for div in self.issue_divs if div.type not in _OUTER_TYPES]
        stated = [pair for record in self.issue_records for pair in record.identifiers()]
        shared = {value for kind, value in stated if kind in _OF_THE_PAPER}
        return [
            root.get("OBJID", ""),
            *map(text_of, root.iterfind("{*}metsHdr/{*}metsDocumentID")),
            *(name for div in own for name in div.element.get("CONTENTIDS", "").split()),
            *(value for _, value in stated if value not in shared),
        ]

    def publication_identifiers(self) -> list[str]:
        return [
            value
            for record in self.publication_records()
            for kind, value in record.identifiers()
            if kind in _OF_THE_PAPER
            or (record in self.paper_records and record not in self.issue_records)
        ]

    def edition(self) -> str:
        """The name of the edition or supplement that the whole issue is."""
        for record in self.issue_records:
            stated, subtitle = map(record.text, ("originInfo/edition", "titleInfo/subTitle"))
            names = (
                record.text("titleInfo/partName"),
                record.detail("edition", parts=("caption", "title")),
                stated if names_an_edition(stated) and "electronic" not in stated.lower() else "",
                # A longer one describes the paper: "mit einer illustrierten Beilage".
                subtitle if names_an_edition(subtitle) and len(subtitle.split()) <= 3 else "",
            )
            if name := next((name for name in names if re.search(r"[^\W\d]{3}", name)), ""):
                return name
        return ""

    def restriction(self) -> str:
        stated = (text for r in self.publication_records() for text in r.texts("accessCondition"))
        return next((t for t in stated if _RESTRICTED.search(_UNRESTRICTED.sub("", t))), "")

    def count_issues(self) -> int:
        divs = self.mets.logical.walk() if self.mets.logical else ()
        return sum(div.type in ISSUE_TYPES and not _is_pointer(div) for div in divs)

    def labels(self) -> list[str]:
        """Free text that may hold the paper's name or the date."""
        divs = self.issue_divs
        labels = [self.mets.label, *(d.label for d in divs), *(d.order_label for d in divs)]
        return [label for label in labels if label and "placeholder" not in label.lower()]

    def issn(self) -> str:
        identifiers = (
            f"{attribute(element, 'type')} {text_of(element)}"
            for record in self.publication_records()
            for element in record.elements("identifier")
        )
        found = (read_issn(text) for text in identifiers if "issn" in text.lower())
        return next(filter(None, found), "")

    def publication_id(self) -> str:
        """The producer's own lasting name for the publication, if it has one."""
        if issn := self.issn():
            return f"issn{issn.replace('-', '').lower()}"
        for kind, prefix in self.identifier_types.items():
            for record in reversed(self.records):  # the host's before the issue's
                if value := record.text("identifier", kind):
                    return prefix + value.replace(" ", "")
        return ""

    def identity_is_certain(self) -> bool:
        return False

    def dates(self) -> list[str]:
        return [date for record in self.records for date in record.dates()]

    def sequence(self) -> int:
        """Its place among the publication's issues of one date."""
        for record in self.records:
            for value in (record.detail("edition"), record.text("originInfo/edition")):
                if re.fullmatch(r"0*[1-9]\d?", value):
                    return int(value)
        for text in (*self.labels(), self.mets.root.get("OBJID", ""), self.mets.path.name):
            if match := re.search(r"\d{4}-?\d\d-?\d\d_0([1-9])(?!\d)", text):
                return int(match[1])
        return 1

    def volume(self) -> str:
        return next(filter(None, (record.detail("volume") for record in self.records)), "")

    def number(self) -> str:
        stated = [record.detail("issue", "number") for record in self.records]
        stated += [record.text("titleInfo/partNumber") for record in self.records]
        stated += [text for record in self.issue_records for text in record.goobi("CurrentNo")]
        return next(filter(None, stated), "")

    def contributor(self) -> str:
        owners = self.mets.agents("owner") + self.mets.agents("ipowner")
        # The DFG Viewer's rights section.
        owners += map(text_of, self.mets.root.iterfind("{*}amdSec/{*}rightsMD//{*}owner"))
        owners += self.mets.agents("creator") if self.creator_is_contributor else []
        return next(filter(None, owners), "")

    def is_missing(self, div: Div) -> bool:
        """Whether an issue or page is lost from the original, by other means than its LABEL."""
        return False

    def first(self, path: str, kind: str | None = None) -> str:
        """The first text at this path in any of the issue's records."""
        return next(filter(None, (r.text(path, kind) for r in self.publication_records())), "")


def read_issn(text: str) -> str:
    match = _ISSN.search(text)
    issn = f"{match[1]}-{match[2].upper()}" if match else ""
    return "" if issn == "0000-0000" else issn


def _holds_all_pages(div: Div, top: Div) -> bool:
    is_page = div.type.endswith("page") or bool(div.areas)
    return len(top.children) == 1 and bool(div.children) and not is_page


def _is_pointer(div: Div) -> bool:
    return div.element.find("{*}mptr") is not None


def _inner_issue(div: Div) -> Div | None:
    """The next step down to the issue, whatever the divisions around it are called."""
    known = (child for child in div.children if child.type in ISSUE_TYPES + _OUTER_TYPES)
    holding = (c for c in div.children if any(inner.type in ISSUE_TYPES for inner in c.walk()))
    return next(known, None) or next(holding, None)
