"""Finds and reads the OCR of an issue's pages."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.formats import limits, xml
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.ocr import ALTO, OCR_FORMATS, PAGE_XML, PDF, format_to_read, may_be_ocr
from indexer.formats.ocr.page import OcrPage
from indexer.formats.packages.description import PageFile, PhysicalPage
from indexer.model import PageStatus


class LoadedOcr(NamedTuple):
    file: PageFile
    path: Path
    page: OcrPage


class OcrLoader:
    def __init__(
        self, pages: Sequence[PhysicalPage], finder: FileFinder, log: LoadLog, *, check_sums: bool
    ) -> None:
        self._finder = finder
        self._log = log
        self._check_sums = check_sums
        # How many pages name each file; and how many of those that are shown.
        self._listed = Counter(href for page in pages for href in _hrefs(page))
        self._shown = Counter(href for page in pages if page.is_shown for href in _hrefs(page))
        self._untaken: dict[Path, list[LoadedOcr]] = {}  # each file's pages that no page has yet
        self.discarded: list[LoadedOcr] = []
        self._sizes: dict[Path, int] = {}  # in pages
        self._words = self._blocks = self._characters = 0

    def take(self, physical: PhysicalPage) -> LoadedOcr | None:
        listed = [
            file for file in physical.ocr_files if file.href or physical.status != PageStatus.BLANK
        ]
        found = self._best(listed)
        if not found:
            if needed := [file for file in listed if not file.is_optional]:
                href, name = needed[0].href, needed[0].name
                self._log.absent(href, name, physical.number, self._finder, is_image=False)
            return None
        texts, *_ = [self._read(file, path) for file, path in found]
        return _pop(texts, physical) if texts else None

    def following(self, text: LoadedOcr) -> list[LoadedOcr]:
        """The other pages of a file that only one page names. ALTO's are `left_over` instead."""
        texts = self._untaken[text.path]
        if not texts or self._listed[text.file.href] > 1 or format_to_read(text.path) is ALTO:
            return []
        following, texts[:] = texts[:], []
        return following

    def left_over(self) -> Iterator[LoadedOcr]:
        """Pages of OCR for which the package has no page."""
        for texts in self._untaken.values():
            while texts:
                self._log.tally("extra-page", "OCR with no page of its own", texts[0].path.name)
                yield texts.pop(0)

    def discard(self, physical: PhysicalPage) -> int:
        """Drop a suppressed page's OCR, in its turn, and give the number of its words.

        Its file may also hold those of pages that are shown.
        """
        words = 0
        for file, path in self._best(physical.ocr_files, of_any_use=True):
            texts = self._read(file, path)
            if not (sharing := self._shown[file.href]):
                dropped, texts[:] = texts[:], []
            else:  # a duplicate may name the very page that is shown
                dropped = [_pop(texts, physical)] if texts and self._sizes[path] > sharing else []
            words += sum(len(text.page.words.text) for text in dropped)
            self.discarded += dropped
            if dropped:
                self._log.tell("suppressed-text", "its page's label keeps it from readers", path)
        return words

    def _best(
        self, listed: Sequence[PageFile], *, of_any_use: bool = False
    ) -> list[tuple[PageFile, Path]]:
        """Those of a page's files that are there, and are in the best format that it has."""
        found = [(file, path) for file in listed if (path := self._find(file))]
        # A page may have other files besides, such as the OCR engine's own XML.
        found = [
            (file, path)
            for file, path in found
            if (len(listed) == 1 and not file.is_optional) or may_be_ocr(path)
        ]
        if len(found) < 2:
            return found
        formats = [format_to_read(path) for _, path in found]
        best = min(formats, key=OCR_FORMATS.index)
        found = [each for each, its in zip(found, formats, strict=True) if its is best]
        # More OCR of the same use is more text, where that of another use is another version.
        # OCR-D lists the PAGE file of each of its steps, and the last has the text.
        use = found[-1 if best is PAGE_XML else 0][0].use
        return [(file, path) for file, path in found if of_any_use or file.use == use]

    def _count(self, pages: list[OcrPage]) -> None:
        self._words += sum(len(page.words.text) for page in pages)
        self._blocks += sum(len(page.blocks) for page in pages)
        self._characters += sum(page.markup_size + sum(map(len, page.words.text)) for page in pages)
        source = self._log.path
        limits.check(source, self._words, limits.ISSUE_WORDS, "words")
        limits.check(source, self._blocks, limits.ISSUE_PARTS, "ALTO blocks")
        limits.check(source, self._characters, limits.ISSUE_CHARACTERS, "characters of ALTO")

    def _find(self, file: PageFile) -> Path | None:
        return self._finder.delivered(file.href if href_steps(file.href) else file.name)

    def _read(self, file: PageFile, path: Path) -> list[LoadedOcr]:
        if path not in self._untaken:
            its_format = format_to_read(path)
            stored = b"" if its_format is PDF else xml.read_bytes(path)
            pages, mended = its_format.read(path, stored)
            self._log.files.append(path)
            named = self._listed[file.href], self._shown[file.href]
            if file.is_optional and len(pages) not in named:
                message = f"it has {len(pages)} pages for {named[1]} scans, so its text is not used"
                self._log.tell("unmatched-text", message, path)
                pages = []
            self._untaken[path] = [LoadedOcr(file, path, page) for page in pages]
            self._sizes[path] = len(pages)
            self._count(pages)
            if mended:
                self._log.tell("mended", mended, path)
            if any(page.was_in_visual_order for page in pages):
                message = "right-to-left words are listed from the left, and were turned round"
                self._log.tally("visual-order", message, path.name)
            if self._check_sums and (checksum := file.checksum):
                fits = its_format is PDF and checksum.fits(path)
                if not (fits or any(map(checksum.matches, _as_summed(path, stored)))):
                    self._log.mismatch(checksum, path)
        return self._untaken[path]


def _hrefs(page: PhysicalPage) -> set[str]:
    return {file.href for file in page.ocr_files}


def _pop(texts: list[LoadedOcr], physical: PhysicalPage) -> LoadedOcr:
    named = (n for n, text in enumerate(texts) if text.page.blocks[0].id == physical.ocr_page)
    return texts.pop(next(named, 0) if physical.ocr_page else 0)


def _as_summed(path: Path, stored: bytes) -> Iterator[bytes]:
    """A file may have been gzipped before its checksum was taken, or after."""
    yield stored
    if (unpacked := xml.unpack(path, stored)) is not stored:
        yield unpacked
