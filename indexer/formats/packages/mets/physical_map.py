"""The physical map: which pages an issue has, in what order, and which files are theirs."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import partial
from typing import Final

from indexer.formats.dates import read_date
from indexer.formats.discovery.hrefs import href_steps, stem
from indexer.formats.packages.description import PageFile, PhysicalPage
from indexer.formats.packages.mets.document import Div, Mets, MetsFile
from indexer.formats.packages.mets.profiles.general import Profile
from indexer.formats.packages.mets.technical import TechnicalMetadata, degrees
from indexer.formats.values import key
from indexer.model import PageStatus, Part

_MISSING_ISSUE: Final = ("missingissue", "missingissuetarget")
# None is for scans that are no page of the paper.
_BY_LABEL: Final[dict[str, PageStatus | None]] = {
    **dict.fromkeys((*_MISSING_ISSUE, "missingpage", "missingpagetarget"), PageStatus.MISSING),
    **dict.fromkeys(("technicaltarget", "duplicatepage", "other")),
    "blankpage": PageStatus.BLANK,
}
_TARGET_TYPES: Final = ("target", "techtarget", "technicaltarget")
_PART_TYPES: Final = ("edition", "supplement", "section")
_NO_LABEL = re.compile(r"(?:page|seite|pagina|side|sivu)?0*(\d*)|uncounted")
_WHOLE: Final = (".pdf", ".hocr", ".html")
_THUMBNAIL: Final = 9
# Which of a page's images to show, by words in its USE or href. Any other ranks as 1.
_IMAGE_RANKS: Final = (
    (re.compile(r"thumb|preview|teaser|discarded"), _THUMBNAIL),
    (re.compile(r"blackwhite|\bmin\b"), 3),
    (re.compile(r"delivery|service|viewing|access|user|\bmax\b"), 0),
    (re.compile(r"master|preservation|generative|archiv"), 2),
)


def is_missing_issue(profile: Profile) -> bool:
    physical = profile.mets.physical
    within = physical.children if physical else []
    only_targets = within and all(key(div.label) in _MISSING_ISSUE for div in within)
    return bool(only_targets) or any(
        key(div.label) in _MISSING_ISSUE or profile.is_missing(div) for div in profile.issue_divs
    )


def suppressed_images(mets: Mets) -> list[MetsFile]:
    """The scans that a label keeps from readers, a missing issue's target among them."""
    divs = mets.physical.walk() if mets.physical else ()
    hiding = _BY_LABEL.keys() - {"blankpage"}
    named = (area.file for div in divs if key(div.label) in hiding for area in div.areas)
    return [file for name in named if (file := mets.files.get(name)) and file.kind == "image"]


class PhysicalMap:
    """`pages` are in reading order, the suppressed among them."""

    def __init__(self, profile: Profile, date_order: str, flagged: Container[str]) -> None:
        """`flagged` has the stem of each image that the batch's page list calls a target."""
        self._profile = profile
        self._mets = mets = profile.mets
        self._date_order = date_order
        self._technical = TechnicalMetadata(mets)
        self.withheld: list[str] = []  # images that nothing calls either a page or a target
        self.divs: dict[PhysicalPage, Div] = {}
        self.pages = [PhysicalPage(1, PageStatus.MISSING)]
        if is_missing_issue(profile):
            self.pages[0].files = list(map(self._page_file, suppressed_images(mets)))
        else:
            self.pages = list(self._pages_in(mets.physical, {})) if mets.physical else []
            if self._counts_from_zero():
                for number, page in enumerate(self.pages, 1):
                    page.number = number
            self._add_unmapped()
            self._share_whole_text()
            if profile.labels_every_target:
                self._withhold_unexplained(flagged)
            _number(self.pages)

    def _pages_in(self, div: Div, parts: dict[str, Part]) -> Iterator[PhysicalPage]:
        if self._is_page(div):
            yield self._page(div, parts)
            return
        counts: dict[str, int] = defaultdict(int)
        for child in _in_order(div.children):
            counts[child.type] += 1
            if child.type in _PART_TYPES:
                part = self.part(child, counts[child.type])
                yield from self._pages_in(child, parts | {child.type: part})
            else:
                yield from self._pages_in(child, parts)

    def _is_page(self, div: Div) -> bool:
        if div.type == "page" or (not div.children and key(div.label) in _BY_LABEL):
            return True
        if any(child.type.endswith("page") for child in div.children):
            return False
        files = self._files(div)
        if len({stem(file.name) for file in files if file.kind == "alto"}) > 1 and (
            div is self._mets.physical
        ):
            return False  # one division for the whole issue: its files are paired by name
        whole = {area.file for area in div.areas if not area.coords and not area.begin}
        has_scan = any(file.kind != "other" and file.id in whole for file in files)
        return div.type.endswith("page") or has_scan

    def _files(self, div: Div) -> list[MetsFile]:
        known = self._mets.files
        return list(dict.fromkeys(known[area.file] for area in div.areas if area.file in known))

    def _page(self, div: Div, parts: dict[str, Part]) -> PhysicalPage:
        records = self._mets.records(div)
        starts = [number for record in records for number in record.page_numbers()[:1]]
        number = div.order or next(iter(starts), 0)
        status = _BY_LABEL.get(key(div.label), PageStatus.PRESENT)
        if div.type in _TARGET_TYPES:
            status = None
        elif self._profile.is_missing(div):
            status = PageStatus.MISSING
        labels = [div.label, div.order_label, *(r.detail("page number") for r in records)]
        label = next((text for text in labels if _says_more(text, number)), "")
        # A page with no pointers of its own is known by those of its areas.
        files = self._files(div) or [file for inner in div.walk() for file in self._files(inner)]
        begin = next((area.begin for area in div.areas if area.begin), "")
        described = list(map(self._page_file, dict.fromkeys(files)))
        page = PhysicalPage(number, status, label, parts, described, ocr_page=begin)
        page.identifiers = self._mets.identifiers(div)
        page.is_duplicate = key(div.label) == "duplicatepage"
        self.divs[page] = div
        return page

    def _page_file(self, file: MetsFile) -> PageFile:
        listed = partial(
            PageFile,
            id=file.id,
            href=file.href,
            name=file.name,
            use=file.use,
            checksum=file.checksum,
        )
        if file.kind == "alto":
            return listed(
                kind="ocr", rank="alto" not in f"{file.use} {file.id} {file.href}".lower()
            )
        if file.kind == "other":
            return (
                listed(kind="ocr", is_optional=True) if file.may_have_text else listed(kind="other")
            )
        skew = self._technical.skew(file) if self._profile.deskews else None
        angle = 0.0 if skew is None else degrees(skew)
        rank, (size, dpi) = _image_rank(file), self._technical.declared(file)
        return listed(
            kind="thumbnail" if rank == _THUMBNAIL else "image",
            rank=rank,
            other_names=() if href_steps(file.href) else self._technical.names(file),
            size=size,
            dpi=dpi,
            has_areas=file.id in self._mets.drawn_on,
            angle=angle or 0.0,
            unreadable_angle=skew if angle is None else None,
        )

    def _withhold_unexplained(self, flagged: Container[str]) -> None:
        """An image with no OCR is a page only if a label that the profile knows says so."""
        for page, div in self.divs.items():
            is_flagged = any(stem(file.name) in flagged for file in page.images)
            has_no_text = bool(page.images) and not page.ocr_files
            is_unexplained = page.status is PageStatus.PRESENT and (is_flagged or has_no_text)
            if is_unexplained or (page.is_shown and has_no_text and div.order == 0):
                page.status, page.is_doubtful = None, not is_flagged and div.order != 0
                self.withheld += [page.images[0].name] * (not is_flagged)

    def _counts_from_zero(self) -> bool:
        """Whether ORDER 0 is page 1, and not a cover or a target that comes before it."""
        divs = [div for page, div in self.divs.items() if page.status]
        return (
            bool(self.pages)
            and [div.order for div in divs] == list(range(len(self.pages)))
            and not _says_more(self.pages[0].label, 1)
            and not any(div.order_label == str(div.order) != "0" for div in divs)
        )

    def _add_unmapped(self) -> None:
        """Give a file in no division to the page of its GROUPID or name, or to a new one."""
        files, had_pages = self._mets.files, bool(self.pages)
        mapped = {files[file.id] for page in self.pages for file in page.files}
        owners: dict[tuple[str, str], list[PhysicalPage]] = defaultdict(list)

        def register(page: PhysicalPage, own: Iterable[MetsFile]) -> None:
            for pairing in {pairing for file in own for pairing in _pairing_keys(file)}:
                if page not in owners[pairing][-1:]:
                    owners[pairing].append(page)

        for page in self.pages:
            register(page, (files[file.id] for file in page.files))
        page_uses = {file.use for file in mapped if file.kind == "alto"}
        for file in sorted(files.values(), key=lambda file: file.kind != "alto"):
            if file in mapped or (file.kind == "other" and not file.may_have_text) or not file.href:
                continue
            sole = [owners[k][0] for k in _pairing_keys(file) if len(owners[k]) == 1]
            # An image that the map leaves out may be a target, but text is never dropped.
            is_page = file.use in page_uses if had_pages else _image_rank(file) < _THUMBNAIL
            if is_page and not (sole or file.may_have_text):
                sole = [PhysicalPage(0, PageStatus.PRESENT)]
                self.pages += sole
            if sole:
                sole[0].files.append(self._page_file(file))
                register(sole[0], [file])

    def _share_whole_text(self) -> None:
        """Pages with no text of their own take, in turn, those of the issue's one PDF or hOCR."""
        whole = [
            file
            for file in self._mets.files.values()
            if file.may_have_text or (file.kind == "alto" and file.name.lower().endswith(_WHOLE))
        ]
        if len(whole) == 1 and not any(page.ocr_files for page in self.pages):
            for page in self.pages:
                if page.status is not PageStatus.MISSING:
                    page.files.append(self._page_file(whole[0]))

    def part(self, div: Div, position: int) -> Part:
        """The edition, supplement or section that a division of either map stands for."""
        for record in self._mets.records(div):
            stated = record.text("titleInfo/partNumber")
            number = int(stated) if re.fullmatch(r"\d{1,6}", stated) else div.order or position
            name = record.part_name() or div.label
            dates = [
                found for text in record.dates() if (found := read_date(text, self._date_order))
            ]
            return Part(number, name, dates[0][0] if dates and len(dates[0]) == 1 else "")
        return Part(div.order or position, div.label)


def _in_order(divs: list[Div]) -> list[Div]:
    """Pages by ORDER among the pages' places, and each kind of part among its own."""
    ordered = list(divs)
    places = defaultdict(list)
    for place, div in enumerate(divs):
        if div.order and _BY_LABEL.get(key(div.label), True):
            places[div.type if div.type in _PART_TYPES else "page"].append(place)
    for taken in places.values():
        by_order = {divs[place].order or 0: divs[place] for place in taken}
        if len(by_order) == len(taken):  # else the numbering starts again, and the list is right
            for place, order in zip(taken, sorted(by_order), strict=True):
                ordered[place] = by_order[order]
    return ordered


def _says_more(label: str, number: int) -> bool:
    if " " in label and not re.search(r"\d|\w{3}", label):
        return False  # docWorks gives whatever its OCR made of the page number
    plain = _NO_LABEL.fullmatch(key(label))
    return key(label) not in _BY_LABEL and not (plain and plain[1] in (None, "", str(number)))


def _image_rank(file: MetsFile) -> int:
    folder = file.href.replace("\\", "/").rpartition("/")[0].rpartition("/")[2]
    words = f"{file.use} {folder}".lower()
    return next((rank for pattern, rank in _IMAGE_RANKS if pattern.search(words)), 1)


def _pairing_keys(file: MetsFile) -> list[tuple[str, str]]:
    return [("group", file.group)] * bool(file.group) + [("name", stem(file.name))]


def _number(pages: list[PhysicalPage]) -> None:
    """A page with no number follows the last in its edition, supplement and section."""
    last: dict[tuple[tuple[str, Part], ...], int] = defaultdict(int)
    for page in pages:
        if page.status:
            within = tuple(page.parts.items())
            page.number = last[within] = page.number or last[within] + 1
            if not _says_more(page.label, page.number):
                page.label = ""
