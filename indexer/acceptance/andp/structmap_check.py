"""The two structural maps: every page has ALTO or a reason, and every article has its areas."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Final

from indexer.acceptance.andp import delivered
from indexer.acceptance.andp.delivered import (
    MISSING_ISSUE_LABELS,
    DeliveredPage,
    IssueParts,
    image_key,
)
from indexer.acceptance.andp.mods_check import ModsCheck
from indexer.acceptance.inspection import Inspection
from indexer.formats.batch.pagelist import ListedPage
from indexer.formats.packages.mets.document import Div, FileKind, MetsFile
from indexer.formats.values import key
from indexer.model import ADVERTISING, FAMILY_NOTICES

_LABELS: Final = {key(label): label for label in delivered.LABELS_WITHOUT_ALTO}
_LABELS_WITHOUT_IMAGE: Final = ("missing page", "missing issue")
_LABELS_OF_ORDER_0: Final = ("technical target", "other")


class StructMapCheck:
    def __init__(self, inspection: Inspection, records: ModsCheck) -> None:
        self._mets = inspection.mets
        self._fault = inspection.fault
        self._records = records
        self._parts_by_file: dict[str, IssueParts] = {}  # by the ID of each page's files
        self.pages: dict[Div, DeliveredPage] = {}
        self.images: dict[MetsFile, MetsFile] = {}  # each ALTO file's
        # By the ALTO file's ID, and then the block's.
        self.block_categories: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self._flagged: set[str] = set()
        self._merged: dict[tuple[str, str], Div] = {}  # by category and page's file

    def check(self, flagged: Sequence[ListedPage]) -> None:
        """`flagged` are this issue's pages that need no ALTO, no LABEL and no place in the map."""
        self._flagged = {image_key(row.image) for row in flagged}
        if physical := self._issue_div("physical", self._mets.physical):
            self._check_pages(physical)
            self._check_numbering({row.number for row in flagged})
            self._check_all_files_used(physical)
        # An issue that is missing, or has only blank pages, has no articles to map.
        if self.images and (logical := self._issue_div("logical", self._mets.logical)):
            articles = list(self._divs_with_parts(logical, "article", IssueParts()))
            if not articles:
                self._fault("element-missing", logical.element, "the issue has no article div")
            for div, issue_parts in articles:
                self._check_article(div, issue_parts)
            self._check_all_articles_mapped([div for div, _ in articles])

    def _issue_div(self, kind: str, top: Div | None) -> Div | None:
        root = self._mets.root
        maps = [
            found for found in root.iterfind("{*}structMap") if key(found.get("TYPE", "")) == kind
        ]
        found = self._records.only(root, f"structMap of TYPE {kind}", maps)
        if found is None or self._records.only(found, "issue div", found.findall("{*}div")) is None:
            return top if kind == "physical" else None
        if top:
            self._check_type(top, "issue")
        if top and not top.records:
            self._fault("element-missing", top.element, "the issue div has no DMDID")
        return top

    def _divs_with_parts(
        self, parent: Div, wanted: str, issue_parts: IssueParts
    ) -> Iterator[tuple[Div, IssueParts]]:
        """The pages or the articles, each with its edition, supplement and section."""
        for div in parent.children:
            if div.type in IssueParts._fields:
                part = self._records.part(div)
                if parent.type in IssueParts._fields[IssueParts._fields.index(div.type) :]:
                    message = f"the {div.type} div is within the {parent.type} div"
                    self._fault("structure-differs", div.element, message)
                # Number 0 is how the programme says that there is no such part.
                inner = issue_parts._replace(**{div.type: part if part and part.number else None})
                yield from self._divs_with_parts(div, wanted, inner)
                continue
            self._check_type(div, wanted)
            if not div.id:
                self._fault("element-missing", div.element, f"the {wanted} div has no ID")
            yield div, issue_parts

    def _check_pages(self, physical: Div) -> None:
        if _LABELS.get(key(physical.label)) in MISSING_ISSUE_LABELS:
            self._check_page(physical, IssueParts())
            if physical.children:
                self._fault("label-conflict", physical.element, "a missing issue has pages")
            if records := self._mets.root.findall("{*}dmdSec")[1:]:
                self._fault("structure-differs", records[0], "a missing issue has a second dmdSec")
        elif not physical.children:
            message = "the issue has no page div, and is not labelled as missing"
            self._fault("element-missing", physical.element, message)
        for div, issue_parts in self._divs_with_parts(physical, "page", IssueParts()):
            self._check_order(div, "page")
            self._check_page(div, issue_parts)
            self._check_page_order(div, self.pages[div])

    def _check_page_order(self, div: Div, page: DeliveredPage) -> None:
        if page.label in _LABELS_OF_ORDER_0 and page.number:
            message = f"“{page.label}” has ORDER {page.number}, not 0"
            self._fault("order-conflict", div.element, message)
        elif page.is_numbered and page.number == 0 and not page.flagged:
            message = f"{page.image or 'the page'} has ORDER 0, but no LABEL that suppresses it"
            self._fault("order-conflict", div.element, message)

    def _check_page(self, div: Div, issue_parts: IssueParts) -> None:
        image, alto = self._file_of(div, "image"), self._file_of(div, "alto")
        label = _LABELS.get(key(div.label), "")
        name = image.name if image and (image.href or label not in _LABELS_WITHOUT_IMAGE) else ""
        flagged = not (alto or label) and image_key(name) in self._flagged
        self.pages[div] = DeliveredPage(
            div.element.sourceline, name, div.order, label, bool(alto), issue_parts, flagged
        )
        self._parts_by_file |= {area.file: issue_parts for area in div.areas}
        if image and alto:
            self.images[alto] = image
        if any(area.file not in self._mets.files for area in div.areas):
            return  # reported as dangling
        if not (alto or label or flagged):
            unknown = f"“{div.label}” is not a LABEL that says why" if div.label else "no LABEL"
            message = f"{name or 'the page'} has no ALTO, and {unknown}"
            self._fault("page-unexplained", div.element, message)
        if not image and label not in _LABELS_WITHOUT_IMAGE:
            self._fault("element-missing", div.element, "there is no fptr to the page's image")
        elif image and not image.href and label not in _LABELS_WITHOUT_IMAGE:
            message = f"{name} has no href; an image that is not returned has “#”"
            self._fault("element-missing", image.element, message)
        if label and alto:
            self._fault("label-conflict", div.element, f"“{label}” should have no ALTO")
        if name and label in _LABELS_WITHOUT_IMAGE:
            message = f"“{label}” has an image, so should be “{label} target”"
            self._fault("label-conflict", div.element, message)

    def _check_type(self, div: Div, wanted: str) -> None:
        if div.type != key(wanted):
            message = f"a div's TYPE is “{div.written_type}”, not “{wanted}”"
            self._fault("value-invalid", div.element, message)

    def _check_order(self, div: Div, what: str) -> None:
        if (written := div.element.get("ORDER")) is None:
            self._fault("element-missing", div.element, f"the {what} div has no ORDER")
        elif div.order is None:
            self._fault("value-invalid", div.element, f"ORDER “{written}” is not a number")

    def _check_numbering(self, flagged: set[int]) -> None:
        runs: defaultdict[IssueParts, dict[int, Div]] = defaultdict(dict)
        for div, page in self.pages.items():
            if not page.is_numbered or page.flagged or page.number is None:
                continue
            if (first := runs[page.issue_parts].setdefault(page.number, div)) is not div:
                message = f"page {page.number} is already on line {first.element.sourceline}"
                self._fault("page-number-repeated", div.element, message)
        # A part may start again at 1, or carry on the numbering around it.
        taken = flagged | {number for run in runs.values() for number in run}
        for run in runs.values():
            for number, div in run.items():
                if number > 1 and number - 1 not in taken:
                    message = f"there is a page {number}, but no page {number - 1}"
                    self._fault("page-number-gap", div.element, message)

    def _check_all_files_used(self, physical: Div) -> None:
        used = {area.file for div in physical.walk() for area in div.areas}
        for file in self._mets.files.values():
            if file.kind != "other" and file.href and file.id not in used:
                self._fault("file-unused", file.element, f"{file.name} belongs to no page")

    def _check_all_articles_mapped(self, articles: list[Div]) -> None:
        if not articles or not all(map(self._mets.records, articles)):
            return  # the record that is left over belongs to a div that has been reported
        mapped = {name for div in articles for name in div.records}
        for name, record in self._mets.described.items():
            if name not in mapped and record.texts("genre", "articlecategory"):
                self._fault("article-unmapped", record.element, f"no article div refers to {name}")

    def _check_article(self, article: Div, issue_parts: IssueParts) -> None:
        category = self._records.check_article(article)
        parts = self._children(article, "article-part")
        for part in parts:
            self._check_order(part, "article-part")
            for div in (part, *self._children(part, "article-zone")):
                self._check_areas(div)
                for area in (area for area in div.areas if area.begin):
                    self.block_categories[area.file][area.begin] = category
        if article.areas:
            self._fault("structure-differs", article.element, f"{article.id} has its own fptr")
        orders = [part.order for part in parts if part.order is not None]
        if len(set(orders)) < len(orders):
            message = f"two parts of {article.id} have one ORDER"
            self._fault("structure-differs", article.element, message)
        first = min(parts, key=lambda part: part.order or 0, default=None)
        start = first and first.areas and self._parts_by_file.get(first.areas[0].file)
        if start and start != issue_parts:
            message = f"{article.id} is not in the same part of the issue as its first page"
            self._fault("article-misplaced", article.element, message)
        if first and first.areas and category in (ADVERTISING, FAMILY_NOTICES):
            other = self._merged.setdefault((category, first.areas[0].file), article)
            if other is not article:
                message = f"{article.id} and {other.id} are both {category}, on one page"
                self._fault("articles-not-merged", article.element, message)

    def _children(self, parent: Div, kind: str) -> list[Div]:
        children = [div for div in parent.children if div.type == key(kind)]
        if not children:
            self._fault("element-missing", parent.element, f"{parent.id} has no {kind} div")
        for div in parent.children:
            self._check_type(div, kind)
        return children

    def _check_areas(self, div: Div) -> None:
        if not all(area.file for area in div.areas):
            self._fault("element-missing", div.element, f"{div.id} has an area with no FILEID")
        if not any(area.coords for area in div.areas):
            self._fault("element-missing", div.element, f"{div.id} has no area with COORDS")
        # The 2010 profile's own example shows a zone with its image's area alone.
        if div.type == "articlepart" and not any(area.begin for area in div.areas):
            self._fault("element-missing", div.element, f"{div.id} has no area with BEGIN")

    def _file_of(self, div: Div, kind: FileKind) -> MetsFile | None:
        files = (self._mets.files.get(area.file) for area in div.areas)
        return next((file for file in files if file and file.kind == kind), None)
