"""Opens each page's files: its OCR is read, and its image found and probed."""

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path
from typing import Final

from indexer.errors import DeliveryError
from indexer.formats.assembly.coordinates import COMMON_DPI, PageScale, PixelSize, Scale, scale_for
from indexer.formats.assembly.ids import IdMaker
from indexer.formats.assembly.ocr_loading import LoadedOcr, OcrLoader
from indexer.formats.assembly.page_layout import PageLayout
from indexer.formats.assembly.suppressed_scans import find_image, find_pdf
from indexer.formats.discovery.finder import FileFinder, file_identities
from indexer.formats.discovery.hrefs import fold
from indexer.formats.discovery.image_headers import ImageHeader, read_header, read_headers
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.limits import LimitError
from indexer.formats.ocr.page import OcrPage, PagePicture, empty_page
from indexer.formats.ocr.pdf.reader import is_pdf, read_pdf
from indexer.formats.ocr.tesseract import read_result
from indexer.formats.packages.description import IssueDescription, Item, PageFile, PhysicalPage
from indexer.formats.reading import ReadOptions, TextlessScan
from indexer.model import Crop, Page, PageStatus, Scan

_BROADSHEET: Final = (4800, 6600)  # for a page when nothing in its issue has a size
_SCANNER_DPI: Final = range(100, 1000)  # less is a screen's, and more is a wrong unit


@dataclass(eq=False)
class _LoadedPage:
    physical: PhysicalPage
    ocr_path: Path | None = None
    ocr: OcrPage | None = None
    scan: Scan | None = None
    image: ImageHeader | None = None
    image_file: PageFile | None = None
    scaling: PageScale | None = None
    dpi: int | None = None
    scales: dict[str, list[Scale]] = field(default_factory=dict)


class PageLoader:
    def __init__(
        self, description: IssueDescription, finder: FileFinder, options: ReadOptions, log: LoadLog
    ):
        self._description = description
        self._finder = finder
        self._options = options
        self._log = log
        self._ocr = OcrLoader(description.pages, finder, log, check_sums=options.check_sums)
        self._suppressed: set[Hashable] = set()
        self._frames: dict[Path, list[ImageHeader]] = {}  # of each multi-page TIFF
        self._frames_passed: Counter[Path] = Counter()
        self.suppressed_words = 0
        self.textless: list[TextlessScan] = []

    def load(self, ids: IdMaker) -> list[PageLayout]:
        physical_pages = self._description.pages
        self._suppressed = {
            identity
            for physical in physical_pages
            if not physical.is_shown
            for file in physical.files
            if file.kind in ("image", "thumbnail") and (path := find_image(file, self._finder))
            for identity in file_identities(path)
        }
        loaded: list[_LoadedPage] = []
        last_added = None
        for physical in physical_pages:
            if not physical.is_shown:
                self.suppressed_words += self._ocr.discard(physical)
            if not physical.status:
                continue
            if last_added and last_added.parts == physical.parts:
                physical.number = max(physical.number, loaded[-1].physical.number + 1)
            text = self._ocr.take(physical) if physical.is_shown else None
            loaded.append(self._load(physical, text))
            for more in self._ocr.following(text) if text else ():
                number = loaded[-1].physical.number + 1
                last_added = PhysicalPage(number, PageStatus.PRESENT, parts=physical.parts)
                loaded.append(self._add(last_added, more, loaded))
        for text in self._ocr.left_over():
            physical = PhysicalPage(loaded[-1].physical.number + 1, PageStatus.PRESENT)
            loaded.append(self._add(physical, text, loaded))
        for path, frames in self._frames.items():
            if left := len(frames) - self._frames_passed[path]:
                message = f"it has more frames than pages that name it: {left} not shown"
                self._log.tell("extra-frames", message, path)
        sizes = _with_neighbours([page.scaling.size if page.scaling else None for page in loaded])
        return [_layout(page, size, ids) for page, size in zip(loaded, sizes, strict=True)]

    def is_suppressed(self, item: Item, layouts: Sequence[PageLayout]) -> bool:
        """Whether all its areas are on suppressed pages of an OCR file that other pages share."""
        names = [area.begin for part in item.parts for area in part.areas if area.begin]
        return bool(names and self._ocr.discarded) and all(
            any(text.page.find(name) for text in self._ocr.discarded)
            and not any(layout.ocr.find(name) for layout in layouts)
            for name in names
        )

    def _load(self, physical: PhysicalPage, text: LoadedOcr | None) -> _LoadedPage:
        page = _LoadedPage(physical, text.path, text.page) if text else _LoadedPage(physical)
        if physical.is_shown:
            self._read_image(page)
            self._settle_text(page)
            self._measure(page)
        return page

    def _add(
        self, physical: PhysicalPage, text: LoadedOcr, loaded: list[_LoadedPage]
    ) -> _LoadedPage:
        """A page that only its OCR file tells of."""
        physical.files = [text.file]
        page = _LoadedPage(physical, text.path, text.page)
        before = next((each for each in reversed(loaded) if each.ocr_path == text.path), None)
        named = text.page.image_name
        has_own_image = before and before.ocr and before.ocr.image_name != named
        if before and before.scan and before.scan.path in self._frames:
            self._accept(page, before.scan.path, before.image_file)
        elif text.page.picture:
            self._accept(page, text.path, None)
        elif has_own_image and (path := self._finder.image(named)):
            self._accept(page, path, None)
        self._settle_text(page)
        return self._measure(page)

    def _settle_text(self, page: _LoadedPage) -> None:
        """A page that came with no text takes what Tesseract has read of it, if anything."""
        picture, scan = page.ocr.picture if page.ocr else None, page.scan
        if page.ocr and not (picture and picture.needs_ocr):
            return
        is_read = False
        if scan and page.image and page.physical.status is PageStatus.PRESENT:
            self.textless.append(TextlessScan(scan, (page.image.width, page.image.height)))
            if hocr := self._options.recognised.get((scan.path, scan.frame)):
                page.ocr, page.ocr_path, is_read = read_result(scan.path, hocr), scan.path, True
        if not (page.ocr and page.ocr.words.text):
            page.ocr_path = None
            is_absent = not page.ocr and any(not f.is_optional for f in page.physical.ocr_files)
            if page.physical.status is PageStatus.PRESENT and not (is_read or is_absent):
                self._log.tally("no-text", "pages that have no text", str(page.physical.number))

    def _read_image(self, page: _LoadedPage) -> None:
        listed = [file for file in page.physical.images if file.href]
        found = False
        for file in page.physical.images:
            if path := find_image(file, self._finder):
                found = True
                if self._accept(page, path, file):
                    return
        if not found and listed:
            href, name = listed[0].href, listed[0].name
            self._log.absent(href, name, page.physical.number, self._finder, is_image=True)
        elif not found and (path := self._unlisted_image(page)) and self._accept(page, path, None):
            return
        for file in page.physical.files:
            if (path := find_pdf(file, self._finder)) and self._accept(page, path, file):
                return
        if not (found or listed):
            self._log.tally("no-image", "pages that list no image", str(page.physical.number))

    def _unlisted_image(self, page: _LoadedPage) -> Path | None:
        if not (page.ocr and page.ocr_path) or page.ocr.picture:
            return None
        named = page.ocr.image_name
        return self._finder.image_beside(page.ocr_path) or self._finder.image(named)

    def _accept(self, page: _LoadedPage, path: Path, file: PageFile | None) -> bool:
        if self._is_suppressed(page, path):
            message = f"it is not shown as page {page.physical.number}: another label suppresses it"
            self._log.tell("suppressed-image", message, path)
            return False
        self._log.files.append(path)
        try:
            page.image = image = _as_the_ocr_saw_it(self._frame_for(page, path, file), page.ocr)
        except LimitError:
            raise
        except DeliveryError as error:
            self._log.complete = False
            self._log.tell("damaged-image", f"{error.cause} (page {page.physical.number})", path)
            return False
        is_checked = self._options.check_sums and path != page.ocr_path
        checksum = file.checksum if file and is_checked else None
        # A copy in another format is not the file that the checksum describes.
        if file and checksum and fold(path.name) == fold(file.name) and not checksum.fits(path):
            self._log.mismatch(checksum, path)
        crop = self._options.crop
        angle = file.angle if crop and file else 0.0
        if crop and file and (written := file.unreadable_angle) is not None:
            self._log.tally("bad-skew", "deskewing angles that cannot be read", repr(written))
        page.scan = Scan(
            path, angle, crop or Crop.CENTRE, image.dpi, image.stamp, image.frame, image.orientation
        )
        page.image_file = file
        return True

    def _frame_for(self, page: _LoadedPage, path: Path, file: PageFile | None) -> ImageHeader:
        """The pages that name one multi-page TIFF or PDF take its frames in turn."""
        if page.ocr and page.ocr.picture and path == page.ocr_path:
            return _as_header(page.ocr.picture)
        if path not in self._frames:
            headers = _pdf_headers(path) if is_pdf(path) else read_headers(path)
            if len(headers) == 1:
                return headers[0]
            self._frames[path] = headers
        # A page that was shown from another copy has a frame here too.
        earlier = takewhile(lambda each: each is not page.physical, self._description.pages)
        hrefs = [{image.href for image in each.files} for each in earlier]
        listed = sum(file.href in each for each in hrefs) if file and file.href else 0
        number = max(listed, self._frames_passed[path])
        if number >= len(self._frames[path]):
            raise DeliveryError(path, "the image has no frame left for this page")
        self._frames_passed[path] = number + 1
        return self._frames[path][number]

    def _is_suppressed(self, page: _LoadedPage, path: Path) -> bool:
        if self._suppressed and self._suppressed & file_identities(path):
            return True
        # A target is never given OCR.
        has_ocr = page.ocr and not (page.ocr.picture and page.ocr.picture.needs_ocr)
        return not has_ocr and self._description.is_suppressed_elsewhere(path)

    def _size_of(self, file: PageFile, page: _LoadedPage) -> PixelSize | None:
        """Areas may be drawn on a master that is larger than the copy shown, of no stated size."""
        is_other_copy = page.image is not None and file is not page.image_file
        if (
            is_other_copy
            and not file.size
            and file.has_areas
            and (path := find_image(file, self._finder))
        ):
            self._log.files.append(path)
            with suppress(DeliveryError):
                master = read_header(path)
                return master.width, master.height
        return file.size

    def _measure(self, page: _LoadedPage) -> _LoadedPage:
        images = page.physical.images
        sizes = {file.id: found for file in images if (found := self._size_of(file, page))}
        size = next(iter(sizes.values()), None)
        dpi = next((file.dpi for file in images if file.dpi), None)
        own_dpi = page.image_file.dpi if page.image_file else None
        if page.image:
            size, dpi = (page.image.width, page.image.height), page.image.dpi or own_dpi
        elif size and max(size) > 4 * max(_BROADSHEET):
            size = None
        if page.ocr and (size or page.ocr.blocks[0].stop or page.ocr.size[0] > 0):
            page.scaling = scale_for(page.ocr, size, dpi, self._description.usual_dpi)
            if page.image and page.scaling.assumed_dpi:
                message = (
                    f"no page size or resolution is given: {page.scaling.assumed_dpi} dpi assumed"
                )
                self._log.tell("assumed-resolution", message, page.ocr_path)
        elif size:
            page.scaling = PageScale(size, (1.0, 1.0))
        if page.scaling:
            page.scales = _coordinate_scales(page, page.scaling, sizes)
        believed = (each for each in (dpi, own_dpi) if each and each >= _SCANNER_DPI.start)
        page.dpi = next(believed, None) or _implied_dpi(page)
        if page.scan:
            page.scan = replace(page.scan, dpi=page.dpi or dpi)
        return page


def _pdf_headers(path: Path) -> list[ImageHeader]:
    return [_as_header(page.picture) for page in read_pdf(path).pages if page.picture]


def _as_header(picture: PagePicture) -> ImageHeader:
    return ImageHeader(picture.width, picture.height, picture.dpi, picture.stamp, picture.frame)


def _as_the_ocr_saw_it(image: ImageHeader, ocr: OcrPage | None) -> ImageHeader:
    """Some OCR engines ignore EXIF. The shape of their page tells, where the turn is a quarter."""
    stored = image.as_stored()
    if ocr and stored.width != image.width:
        return stored if (ocr.size[0] - ocr.size[1]) * (stored.width - stored.height) > 0 else image
    return image


def _implied_dpi(page: _LoadedPage) -> int | None:
    """With no image, a resolution that was assumed is the one that the page was sized by."""
    ocr, scaling = page.ocr, page.scaling
    if not ocr or not scaling or (page.image and scaling.assumed_dpi):
        return None
    # At one pixel to a unit, the OCR is in pixels whatever it says.
    per_inch = (ocr.units_per_inch if scaling.scale[0] != 1 else None) or ocr.dpi or 0
    dpi = round(scaling.scale[0] * per_inch)
    return dpi if dpi in _SCANNER_DPI else None


def _coordinate_scales(
    page: _LoadedPage, scaling: PageScale, sizes: dict[str, PixelSize]
) -> dict[str, list[Scale]]:
    """Areas should be in their file's own unit, but may be in those of the page's other file."""
    pixels: list[Scale] = [(1.0, 1.0)]
    if scaling.assumed_dpi and not page.image:
        pixels += [(scaling.assumed_dpi / dpi,) * 2 for dpi in COMMON_DPI]
    if page.ocr and not page.ocr.units_per_inch:
        pixels.insert(0, scaling.scale)
    sized = {name: (scaling.size[0] / w, scaling.size[1] / h) for name, (w, h) in sizes.items()}
    scales = {}
    for file in page.physical.files:
        own = (
            [scaling.scale] if file.kind == "ocr" else [sized[file.id]] if file.id in sized else []
        )
        choices = (*own, *pixels, *sized.values(), scaling.scale)
        distinct = {round(scale[0], 2): scale for scale in reversed(choices)}
        scales[file.id] = [scale for scale in dict.fromkeys(choices) if scale in distinct.values()]
    return scales


def _with_neighbours(sizes: list[PixelSize | None]) -> list[PixelSize]:
    last = next(filter(None, sizes), _BROADSHEET)
    return [last := size or last for size in sizes]


def _layout(loaded: _LoadedPage, size: PixelSize, ids: IdMaker) -> PageLayout:
    physical = loaded.physical
    kinds = ("edition", "supplement", "section")
    edition, supplement, section = map((physical.implied_parts | physical.parts).get, kinds)
    lacks_image = physical.is_shown and not loaded.scan
    page = Page(
        id=ids.page(physical.number, *map(physical.parts.get, kinds)),
        number=physical.number,
        label=physical.label,
        edition=edition,
        supplement=supplement,
        section=section,
        width=size[0],
        height=size[1],
        status=PageStatus.UNAVAILABLE if lacks_image or not physical.status else physical.status,
        scan=loaded.scan,
        alto=loaded.ocr_path,
        dpi=None if loaded.scan else loaded.dpi,
    )
    scaling = loaded.scaling or PageScale(size, (1.0, 1.0))
    return PageLayout(page, physical, loaded.ocr or empty_page(), scaling, loaded.scales)
