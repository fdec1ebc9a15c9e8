"""Opens each page's files: its ALTO is read, and its image found and probed."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Final

from indexer.errors import DeliveryError
from indexer.formats.assembly.coordinates import COMMON_DPI, Frame, Scale, Size, frame_for
from indexer.formats.assembly.ids import Ids
from indexer.formats.assembly.ocr_loading import Texts
from indexer.formats.assembly.page_layout import Sheet
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import fold, href_steps, stem
from indexer.formats.discovery.image_headers import ImageHeader, read_header
from indexer.formats.limits import LimitError
from indexer.formats.load_log import LoadLog
from indexer.formats.ocr.alto.reader import AltoPage, empty_page
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.packages.mets.nearby_targets import suppressed_nearby
from indexer.formats.packages.mets.physical_map import Leaf
from indexer.formats.packages.mets.profiles import Profile
from indexer.formats.packages.mets.technical import Declared, TechnicalMetadata, degrees
from indexer.formats.reading import ReadOptions
from indexer.model import Crop, Page, PageStatus, Scan

_BROADSHEET: Final = (4800, 6600)  # for a page when nothing in its issue has a size


@dataclass(eq=False)
class _Opened:
    leaf: Leaf
    alto_path: Path | None = None
    alto: AltoPage | None = None
    scan: Scan | None = None
    image: ImageHeader | None = None
    image_file: MetsFile | None = None
    frame: Frame | None = None
    scales: dict[str, list[Scale]] = field(default_factory=dict)


class PageOpener:
    def __init__(self, profile: Profile, finder: FileFinder, options: ReadOptions, notes: LoadLog):
        self._profile = profile
        self._finder = finder
        self._options = options
        self._notes = notes
        self._technical = TechnicalMetadata(profile.mets)
        self._texts = Texts(finder, notes, check_sums=options.check_sums)
        self._suppressed: set[Hashable] = set()
        self.suppressed_words = 0

    def open(self, leaves: list[Leaf], ids: Ids) -> list[Sheet]:
        self._suppressed = {
            mark
            for leaf in leaves
            if not leaf.is_shown
            for file in leaf.files
            if file.kind == "image" and (path := self._find_image(file))
            for mark in _marks(path)
        }
        opened = [self._open(leaf) for leaf in leaves if leaf.status]
        for text in self._texts.left_over():
            leaf = Leaf(opened[-1].leaf.number + 1, PageStatus.PRESENT, files=[text.file])
            opened.append(self._measure(_Opened(leaf, text.path, text.page)))
        self.suppressed_words = sum(self._texts.discard(x) for x in leaves if not x.is_shown)
        sizes = _with_neighbours([page.frame.size if page.frame else None for page in opened])
        return [_sheet(page, size, ids) for page, size in zip(opened, sizes, strict=True)]

    def _open(self, leaf: Leaf) -> _Opened:
        page = _Opened(leaf)
        if leaf.is_shown:
            if text := self._texts.take(leaf):
                page.alto_path, page.alto = text.path, text.page
            self._read_image(page)
            self._measure(page)
        return page

    def _read_image(self, page: _Opened) -> None:
        listed = [file for file in page.leaf.images if file.href]
        found = False
        for file in page.leaf.images:
            if path := self._find_image(file):
                found = True
                if self._accept(page, path, file):
                    return
        if not found and listed:
            self._notes.absent(listed[0], page.leaf.number, self._finder)
        elif not found:
            path = self._unlisted_image(page)
            if not (path and self._accept(page, path, None)):
                self._notes.tally("no-image", "pages that list no image", str(page.leaf.number))

    def _find_image(self, file: MetsFile) -> Path | None:
        names = [file.id] if href_steps(file.href) else [file.id, *self._technical.names(file)]
        return next(filter(None, (self._finder.image(file.href, name) for name in names)), None)

    def _unlisted_image(self, page: _Opened) -> Path | None:
        if not (page.alto and page.alto_path):
            return None
        named = page.alto.header.image_name
        return self._finder.image_beside(page.alto_path) or self._finder.image(named)

    def _accept(self, page: _Opened, path: Path, file: MetsFile | None) -> bool:
        if self._is_suppressed(page, path):
            message = f"it is not shown as page {page.leaf.number}: another label suppresses it"
            self._notes.tell("suppressed-image", message, path)
            return False
        self._notes.files.append(path)
        try:
            page.image = read_header(path)
        except LimitError:
            raise
        except DeliveryError as error:
            self._notes.complete = False
            self._notes.tell("damaged-image", f"{error.cause} (page {page.leaf.number})", path)
            return False
        checksum = file.checksum if file and self._options.check_sums else None
        # A copy in another format is not the file that the checksum describes.
        if file and checksum and fold(path.name) == fold(file.name) and not checksum.fits(path):
            self._notes.mismatch(checksum, path)
        crop = self._options.crop
        angle = self._angle(file) if crop and file else 0.0
        page.scan = Scan(path, angle, crop or Crop.CENTRE, page.image.dpi, page.image.stamp)
        page.image_file = file
        return True

    def _is_suppressed(self, page: _Opened, path: Path) -> bool:
        if self._suppressed and not self._suppressed.isdisjoint(_marks(path)):
            return True
        if page.alto or not self._profile.shares_targets:  # a target is never given ALTO
            return False
        for neighbour, file in suppressed_nearby(self._finder.source, path):
            target = FileFinder(neighbour, self._options.image_roots).image(file.href, file.id)
            if target and not set(_marks(target)).isdisjoint(_marks(path)):
                self._notes.files.append(neighbour.path)
                return True
        return False

    def _angle(self, file: MetsFile) -> float:
        written = self._technical.skew(file) if self._profile.deskews else None
        angle = None if written is None else degrees(written)
        if written is not None and angle is None:
            self._notes.tally("bad-skew", "deskewing angles that cannot be read", repr(written))
        return angle or 0.0

    def _declared(self, file: MetsFile, page: _Opened) -> Declared:
        """COORDS may be on a master that is larger than the copy shown, and has no MIX record."""
        declared = self._technical.declared(file)
        is_other_copy = page.image is not None and file is not page.image_file
        needs_size = is_other_copy and not declared.size and file.id in self._profile.mets.drawn_on
        if needs_size and (path := self._find_image(file)):
            self._notes.files.append(path)
            with suppress(DeliveryError):
                master = read_header(path)
                return declared._replace(size=(master.width, master.height))
        return declared

    def _measure(self, page: _Opened) -> _Opened:
        declared = {file.id: self._declared(file, page) for file in page.leaf.images}
        own = declared.get(page.image_file.id if page.image_file else "", Declared())
        size = next((found.size for found in declared.values() if found.size), None)
        dpi = next((found.dpi for found in declared.values() if found.dpi), None)
        if page.image:
            size, dpi = (page.image.width, page.image.height), page.image.dpi or own.dpi
        elif size and max(size) > 4 * max(_BROADSHEET):
            size = None
        if page.scan and not page.scan.dpi:
            page.scan = replace(page.scan, dpi=dpi)
        if page.alto and (size or page.alto.blocks[0].stop or page.alto.size[0] > 0):
            page.frame = frame_for(page.alto, size, dpi, self._profile.usual_dpi)
            if page.image and page.frame.assumed_dpi:
                message = (
                    f"no page size or resolution is given: {page.frame.assumed_dpi} dpi assumed"
                )
                self._notes.tell("assumed-resolution", message, page.alto_path)
        elif size:
            page.frame = Frame(size, (1.0, 1.0))
        if page.frame:
            page.scales = _coordinate_scales(page, page.frame, declared)
        return page


def _coordinate_scales(
    page: _Opened, frame: Frame, declared: dict[str, Declared]
) -> dict[str, list[Scale]]:
    """COORDS should be in their file's own unit, but may be in those of the page's other file."""
    pixels: list[Scale] = [(1.0, 1.0)]
    if frame.assumed_dpi and not page.image:
        pixels += [(frame.assumed_dpi / dpi,) * 2 for dpi in COMMON_DPI]
    if page.alto and page.alto.header.unit in ("pixel", ""):
        pixels.insert(0, frame.scale)
    sized = {
        name: (frame.size[0] / found.size[0], frame.size[1] / found.size[1])
        for name, found in declared.items()
        if found.size
    }
    scales = {}
    for file in page.leaf.files:
        own = [frame.scale] if file.kind == "alto" else [sized[file.id]] if file.id in sized else []
        choices = (*own, *pixels, *sized.values(), frame.scale)
        distinct = {round(scale[0], 2): scale for scale in reversed(choices)}
        scales[file.id] = [scale for scale in dict.fromkeys(choices) if scale in distinct.values()]
    return scales


def _marks(path: Path) -> tuple[Hashable, Hashable]:
    """What a scan shares with its copies in other formats, and with links to it."""
    real, status = path.resolve(), path.stat()
    return (real.parent, stem(real.name)), (status.st_dev, status.st_ino or real)


def _with_neighbours(sizes: list[Size | None]) -> list[Size]:
    last = next(filter(None, sizes), _BROADSHEET)
    return [last := size or last for size in sizes]


def _sheet(opened: _Opened, size: Size, ids: Ids) -> Sheet:
    leaf = opened.leaf
    edition, supplement, section = map(leaf.parts.get, ("edition", "supplement", "section"))
    lacks_image = leaf.is_shown and not opened.scan
    page = Page(
        id=ids.page(leaf.number, edition, supplement, section),
        number=leaf.number,
        label=leaf.label,
        edition=edition,
        supplement=supplement,
        section=section,
        width=size[0],
        height=size[1],
        status=PageStatus.UNAVAILABLE if lacks_image or not leaf.status else leaf.status,
        scan=opened.scan,
        alto=opened.alto_path,
    )
    frame = opened.frame or Frame(size, (1.0, 1.0))
    return Sheet(page, leaf, opened.alto or empty_page(), frame, opened.scales)
