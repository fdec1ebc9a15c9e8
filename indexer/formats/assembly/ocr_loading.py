"""Finds and reads the OCR of an issue's pages."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.formats import limits, xml
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.ocr import may_be_ocr, read_ocr
from indexer.formats.ocr.page import OcrPage
from indexer.formats.packages.description import PageFile, PhysicalPage
from indexer.model import PageStatus


class LoadedOcr(NamedTuple):
    file: PageFile
    path: Path
    page: OcrPage


class OcrLoader:
    def __init__(self, finder: FileFinder, log: LoadLog, *, check_sums: bool) -> None:
        self._finder = finder
        self._log = log
        self._check_sums = check_sums
        self._untaken: dict[Path, list[LoadedOcr]] = {}  # each file's pages that no page has yet
        self.discarded: list[LoadedOcr] = []
        self._sizes: dict[Path, int] = {}  # in pages
        self._words = self._blocks = self._characters = 0

    def take(self, physical: PhysicalPage) -> LoadedOcr | None:
        listed = [
            file for file in physical.ocr_files if file.href or physical.status != PageStatus.BLANK
        ]
        found = [(file, path) for file in listed if (path := self._find(file))]
        if len(listed) > 1:  # a page may have other XML besides, such as the OCR engine's own
            found = [(file, path) for file, path in found if may_be_ocr(path)]
        if not found:
            if listed:
                href, name = listed[0].href, listed[0].name
                self._log.absent(href, name, physical.number, self._finder, is_image=False)
            elif physical.status == PageStatus.PRESENT:
                self._log.tally("no-text", "pages that list no ALTO", str(physical.number))
            return None
        # More OCR of the same use is more text, where that of another use is another version.
        texts, *_ = [self._read(file, path) for file, path in found if file.use == found[0][0].use]
        return _pop(texts, physical) if texts else None

    def left_over(self) -> Iterator[LoadedOcr]:
        """Pages of OCR for which the package has no page."""
        for texts in self._untaken.values():
            while texts:
                self._log.tally("extra-page", "ALTO with no page of its own", texts[0].path.name)
                yield texts.pop(0)

    def discard(self, physical: PhysicalPage, others: Sequence[PhysicalPage]) -> int:
        """Drop a suppressed page's OCR, in its turn, and give the number of its words.

        Its file may also hold those of the `others`, which are the pages that are shown.
        """
        words = 0
        for file in physical.ocr_files:
            if not (path := self._find(file)):
                continue
            texts = self._read(file, path)
            sharing = sum(any(f.href == file.href for f in page.ocr_files) for page in others)
            if not sharing:
                dropped, texts[:] = texts[:], []
            else:  # a duplicate may name the very page that is shown
                dropped = [_pop(texts, physical)] if texts and self._sizes[path] > sharing else []
            words += sum(len(text.page.words.text) for text in dropped)
            self.discarded += dropped
            if dropped:
                self._log.tell("suppressed-text", "its page's label keeps it from readers", path)
        return words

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
            stored = xml.read_bytes(path)
            pages, mended = read_ocr(path, stored)
            self._untaken[path] = [LoadedOcr(file, path, page) for page in pages]
            self._sizes[path] = len(pages)
            self._log.files.append(path)
            self._count(pages)
            if mended:
                self._log.tell("mended", mended, path)
            if any(page.was_in_visual_order for page in pages):
                message = "right-to-left words are listed from the left, and were turned round"
                self._log.tally("visual-order", message, path.name)
            checksum = file.checksum if self._check_sums else None
            if checksum and not any(map(checksum.matches, _as_summed(path, stored))):
                self._log.mismatch(checksum, path)
        return self._untaken[path]


def _pop(texts: list[LoadedOcr], physical: PhysicalPage) -> LoadedOcr:
    named = (n for n, text in enumerate(texts) if text.page.blocks[0].id == physical.ocr_page)
    return texts.pop(next(named, 0) if physical.ocr_page else 0)


def _as_summed(path: Path, stored: bytes) -> Iterator[bytes]:
    """A file may have been gzipped before its checksum was taken, or after."""
    yield stored
    if (unpacked := xml.unpack(path, stored)) is not stored:
        yield unpacked
