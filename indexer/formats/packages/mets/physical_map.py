"""The physical map: which pages an issue has, in what order, and which files are theirs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Final

from indexer.formats.dates import read_date
from indexer.formats.discovery.hrefs import stem
from indexer.formats.packages.mets.document import Div, Mets, MetsFile
from indexer.formats.packages.mets.profiles import Profile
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
# Which of a page's images to show, by words in its USE or href. Any other ranks as 1.
_IMAGE_RANKS: Final = (
    (re.compile(r"thumb|preview|teaser|discarded"), 9),
    (re.compile(r"blackwhite|\bmin\b"), 3),
    (re.compile(r"delivery|service|viewing|access|user|\bmax\b"), 0),
    (re.compile(r"master|preservation|generative|archiv"), 2),
)


@dataclass(eq=False)
class Leaf:
    """A page as the METS lists it."""

    number: int
    status: PageStatus | None  # None if it is suppressed altogether
    label: str = ""
    parts: dict[str, Part] = field(default_factory=dict)
    files: list[MetsFile] = field(default_factory=list)
    alto_page: str = ""  # the ID of its Page, for ALTO that holds several
    div: Div | None = None

    @property
    def is_shown(self) -> bool:
        return self.status in (PageStatus.PRESENT, PageStatus.BLANK)

    @property
    def images(self) -> list[MetsFile]:
        """The best to show first."""
        ranked = sorted((file for file in self.files if file.kind == "image"), key=_image_rank)
        return [file for file in ranked if _image_rank(file) < 9]

    @property
    def texts(self) -> list[MetsFile]:
        """The likeliest to be ALTO first."""
        found = [file for file in self.files if file.kind == "alto"]
        return sorted(found, key=lambda f: "alto" not in f"{f.use} {f.id} {f.href}".lower())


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


def list_leaves(profile: Profile, date_order: str) -> list[Leaf]:
    """Every page in reading order, the suppressed among them."""
    mets = profile.mets
    if is_missing_issue(profile):
        return [Leaf(1, PageStatus.MISSING)]
    leaves = list(_Walk(profile, date_order).leaves(mets.physical, {})) if mets.physical else []
    if _counts_from_zero(leaves):
        for number, leaf in enumerate(leaves, 1):
            leaf.number = number
    _add_unmapped(leaves, list(mets.files.values()))
    _number(leaves)
    return leaves


class _Walk:
    def __init__(self, profile: Profile, date_order: str) -> None:
        self._profile = profile
        self._mets = profile.mets
        self._date_order = date_order

    def leaves(self, div: Div, parts: dict[str, Part]) -> Iterator[Leaf]:
        if self._is_page(div):
            yield self._leaf(div, parts)
            return
        counts: dict[str, int] = defaultdict(int)
        for child in _in_order(div.children):
            counts[child.type] += 1
            if child.type in _PART_TYPES:
                part = self._part(child, counts[child.type])
                yield from self.leaves(child, parts | {child.type: part})
            else:
                yield from self.leaves(child, parts)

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

    def _leaf(self, div: Div, parts: dict[str, Part]) -> Leaf:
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
        return Leaf(number, status, label, parts, list(dict.fromkeys(files)), begin, div)

    def _part(self, div: Div, position: int) -> Part:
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


def _add_unmapped(leaves: list[Leaf], files: list[MetsFile]) -> None:
    """Give a file that no division points at to the page of its GROUPID or name, or a new one."""
    mapped = {file for leaf in leaves for file in leaf.files}
    owners: dict[tuple[str, str], list[Leaf]] = defaultdict(list)
    had_pages = bool(leaves)

    def register(leaf: Leaf, own: Iterable[MetsFile]) -> None:
        for mark in {mark for file in own for mark in _marks(file)}:
            if leaf not in owners[mark][-1:]:
                owners[mark].append(leaf)

    for leaf in leaves:
        register(leaf, leaf.files)
    page_uses = {file.use for file in mapped if file.kind == "alto"}
    for file in sorted(files, key=lambda file: file.kind != "alto"):
        if file in mapped or file.kind == "other" or not file.href:
            continue
        sole = [owners[mark][0] for mark in _marks(file) if len(owners[mark]) == 1]
        # An image that the map leaves out may be a target, but text is never dropped.
        if not sole and (file.use in page_uses if had_pages else _image_rank(file) < 9):
            sole = [Leaf(0, PageStatus.PRESENT)]
            leaves += sole
        if sole:
            sole[0].files.append(file)
            register(sole[0], [file])


def _marks(file: MetsFile) -> list[tuple[str, str]]:
    return [("group", file.group)] * bool(file.group) + [("name", stem(file.name))]


def _counts_from_zero(leaves: list[Leaf]) -> bool:
    """Whether ORDER 0 is page 1, and not a cover or a target that comes before it."""
    divs = [leaf.div for leaf in leaves if leaf.div and leaf.status]
    return (
        bool(leaves)
        and [div.order for div in divs] == list(range(len(leaves)))
        and not _says_more(leaves[0].label, 1)
        and not any(div.order_label == str(div.order) != "0" for div in divs)
    )


def _number(leaves: list[Leaf]) -> None:
    """A page with no number follows the last in its edition, supplement and section."""
    last: dict[tuple[tuple[str, Part], ...], int] = defaultdict(int)
    for leaf in leaves:
        if leaf.status:
            within = tuple(leaf.parts.items())
            leaf.number = last[within] = leaf.number or last[within] + 1
            if not _says_more(leaf.label, leaf.number):
                leaf.label = ""
