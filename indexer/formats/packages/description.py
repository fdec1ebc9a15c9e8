"""An issue as its package describes it, whatever kind of package that is.

It names files and areas, and holds no OCR: `assembly` opens the files and puts the two together.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from typing import Literal, NamedTuple

from indexer.formats.categories import CategoryTable, Classified
from indexer.formats.checksums import Checksum
from indexer.model import NEWS, PageStatus, Part, Role, TitleRecord


@dataclass(frozen=True, kw_only=True)
class IssueMetadata:
    """What a package states of its issue, as written. Each list has the likeliest first."""

    names: Sequence[str] = ()  # of the publication
    # Titles that have a leading article, as that and the rest: ("Der ", "arme Teufel").
    leading_articles: Sequence[tuple[str, str]] = ()
    dates: Sequence[str] = ()
    printed_date: str = ""
    spans: Sequence[str] = ()  # periods, which may be the paper's whole run
    labels: Sequence[str] = ()  # free text that may hold the name or the date
    labels_give_place: bool = False  # as in "Daily Democrat (Marysville, Calif.)"
    publication_id: str = ""  # the producer's own lasting name for it
    issn: str = ""
    place: str = ""
    sequence: int = 1
    edition: str = ""  # where it is named apart from the title
    volume: str = ""
    number: str = ""
    languages: tuple[str, ...] = ()  # BCP 47
    script: str = ""
    contributor: str = ""
    access_condition: str = ""
    restriction: str = ""  # an access condition that asks for less than everything to be shown
    title_record: TitleRecord = field(default_factory=TitleRecord)
    identifiers: Sequence[str] = ()  # the producer's own, of the issue
    publication_identifiers: Sequence[str] = ()
    is_missing: bool = False
    # For loose files: the path that names the issue, and the dates that it may mean.
    named_by: Path | None = None
    path_dates: tuple[str, ...] = ()
    # True where the producer promises that no other issue has this publication, date and sequence.
    identity_is_certain: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class PageFile:
    id: str  # by which an Area names it
    href: str
    name: str
    kind: Literal["image", "ocr", "thumbnail", "other"]
    rank: int = 0  # of a page's files of one kind, the lowest is preferred
    use: str = ""  # OCR files of one use add to a page's text; another use is another version
    checksum: Checksum | None = None
    is_optional: bool = False  # a PDF or web page beside the scans, which may have their text
    # The rest is for images.
    other_names: Sequence[str] = ()  # to look for where there is no href
    size: tuple[int, int] | None = None
    dpi: int | None = None
    has_areas: bool = False  # whether areas are drawn on it
    angle: float = 0.0  # by which it was deskewed before the OCR, in degrees anticlockwise
    unreadable_angle: str | None = None


@dataclass(eq=False)
class PhysicalPage:
    number: int
    status: PageStatus | None  # None for a scan that is no page of the paper, such as a target
    label: str = ""
    parts: dict[str, Part] = field(default_factory=dict)  # "edition", "supplement", "section"
    files: list[PageFile] = field(default_factory=list)
    is_duplicate: bool = False
    is_doubtful: bool = False  # it has no status only because nothing says what it is
    ocr_page: str = ""  # its id, in an OCR file that holds several
    identifiers: Sequence[str] = ()
    # Parts that only the arrangement of its articles shows. They are not in the page's id.
    implied_parts: dict[str, Part] = field(default_factory=dict)

    @property
    def is_shown(self) -> bool:
        return self.status in (PageStatus.PRESENT, PageStatus.BLANK)

    @property
    def images(self) -> list[PageFile]:
        return self._ranked("image")

    @property
    def ocr_files(self) -> list[PageFile]:
        return self._ranked("ocr")

    def _ranked(self, kind: str) -> list[PageFile]:
        return sorted((file for file in self.files if file.kind == kind), key=attrgetter("rank"))


class Area(NamedTuple):
    """A PageFile, or a part of one: from one id in its OCR to another, or within a shape."""

    file: str
    begin: str = ""
    end: str = ""
    coords: str = ""
    shape: str = ""


@dataclass(eq=False)
class Picture:
    """An illustration that the package marks. Its image and caption are parts that name it."""

    type: str
    title: str = ""
    credit: str = ""  # who made it, where that is not the article's author


class PartContext(NamedTuple):
    """What a part of an item is, given the parts around it."""

    role: Role = Role.BODY
    element: int = 0  # the same for all the parts of one heading, byline or caption
    picture: Picture | None = None
    in_table: bool = False
    dateline: str = ""  # "place" or "date", where it says where or when the story is from


class ItemPart(NamedTuple):
    areas: list[Area]
    context: PartContext = PartContext()
    # The outline of finer parts, such as an ANDP article-part. It takes only what they leave.
    is_envelope: bool = False


@dataclass(eq=False, kw_only=True)
class Item:
    """An article, an advertisement or the like; or a section that holds them."""

    name: str  # unique in its issue, and lasting: it goes into the article's id
    parts: list[ItemPart] = field(default_factory=list)
    furniture: list[ItemPart] = field(default_factory=list)  # its continuation notes and the like
    section: "Item | None" = None
    is_section: bool = False
    classified: Classified = field(default=Classified(NEWS, is_stated=False))
    # As keyed. What is left empty is taken from the printed words.
    heading: str = ""
    subtitles: Sequence[str] = ()
    authors: Sequence[str] = ()
    inverted_authors: Sequence[str] = ()  # as in the model
    abstracts: Sequence[str] = ()
    places: Sequence[str] = ()
    dates: Sequence[str] = ()
    supplement: str = ""
    identifiers: Sequence[str] = ()
    languages: Sequence[str] = ()  # as written
    page_numbers: Sequence[int] = ()  # for an item that has no areas

    @cached_property
    def is_article(self) -> bool:
        """A section is one only if it has text of its own, beyond its heading."""
        if self.is_section:
            return any(
                part.context.role == Role.BODY and not part.is_envelope for part in self.parts
            )
        return bool(self.parts or not self.furniture)


@dataclass(frozen=True, kw_only=True)
class IssueDescription:
    profile: str
    metadata: IssueMetadata
    pages: Sequence[PhysicalPage]  # in reading order, the suppressed among them
    categories: CategoryTable  # also says which of the OCR's blocks are pictures
    items: Sequence[Item] = ()  # in reading order
    furniture: Sequence[ItemPart] = ()  # that belongs to no item
    usual_dpi: int = 300  # where neither an image nor the package gives one
    # Whether some other issue keeps this scan from readers.
    is_suppressed_elsewhere: Callable[[Path], bool] = lambda _: False
