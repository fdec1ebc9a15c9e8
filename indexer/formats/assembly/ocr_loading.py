"""Finds and reads the ALTO of an issue's pages."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from indexer.formats import limits, xml
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.load_log import LoadLog
from indexer.formats.ocr.alto.reader import AltoPage, read_alto
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.packages.mets.physical_map import Leaf
from indexer.model import PageStatus


class Text(NamedTuple):
    file: MetsFile
    path: Path
    page: AltoPage


class Texts:
    def __init__(self, finder: FileFinder, notes: LoadLog, *, check_sums: bool) -> None:
        self._finder = finder
        self._notes = notes
        self._check_sums = check_sums
        self._untaken: dict[Path, list[Text]] = {}  # each file's pages that no leaf has yet
        self._words = self._blocks = self._characters = 0

    def take(self, leaf: Leaf) -> Text | None:
        listed = [file for file in leaf.texts if file.href or leaf.status != PageStatus.BLANK]
        found = [(file, path) for file in listed if (path := self._find(file))]
        if len(listed) > 1:  # a page may have other XML besides, such as the OCR engine's own
            found = [(file, path) for file, path in found if xml.root_name(path) in ("alto", "")]
        if not found:
            if listed:
                self._notes.absent(listed[0], leaf.number, self._finder)
            elif leaf.status == PageStatus.PRESENT:
                self._notes.tally("no-text", "pages that list no ALTO", str(leaf.number))
            return None
        # More ALTO in the same file group is more text, where another group's is another version.
        texts, *_ = [self._read(file, path) for file, path in found if file.use == found[0][0].use]
        named = (n for n, text in enumerate(texts) if text.page.blocks[0].id == leaf.alto_page)
        return texts.pop(next(named, 0) if leaf.alto_page else 0) if texts else None

    def left_over(self) -> Iterator[Text]:
        """Pages of ALTO for which the METS has no page."""
        for texts in self._untaken.values():
            while texts:
                self._notes.tally("extra-page", "ALTO with no page of its own", texts[0].path.name)
                yield texts.pop(0)

    def discard(self, leaf: Leaf) -> int:
        """The number of words on a page that its label suppresses."""
        words = 0
        for file in leaf.texts:
            if (path := self._find(file)) and path not in self._untaken:
                words += sum(len(text.page.strings.text) for text in self._read(file, path))
                self._untaken[path].clear()
                self._notes.tell("suppressed-text", "its page's label keeps it from readers", path)
        return words

    def _count(self, pages: list[AltoPage]) -> None:
        self._words += sum(len(page.strings.text) for page in pages)
        self._blocks += sum(len(page.blocks) for page in pages)
        self._characters += sum(page.characters for page in pages)
        mets = self._notes.path
        limits.check(mets, self._words, limits.ISSUE_WORDS, "words")
        limits.check(mets, self._blocks, limits.ISSUE_PARTS, "ALTO blocks")
        limits.check(mets, self._characters, limits.ISSUE_CHARACTERS, "characters of ALTO")

    def _find(self, file: MetsFile) -> Path | None:
        return self._finder.delivered(file.href if href_steps(file.href) else file.name)

    def _read(self, file: MetsFile, path: Path) -> list[Text]:
        if path not in self._untaken:
            stored = xml.read_bytes(path)
            pages, mended = read_alto(path, stored)
            self._untaken[path] = [Text(file, path, page) for page in pages]
            self._notes.files.append(path)
            self._count(pages)
            if mended:
                self._notes.tell("mended", mended, path)
            checksum = file.checksum if self._check_sums else None
            if checksum and not any(map(checksum.matches, _as_summed(path, stored))):
                self._notes.mismatch(checksum, path)
        return self._untaken[path]


def _as_summed(path: Path, stored: bytes) -> Iterator[bytes]:
    """A file may have been gzipped before its checksum was taken, or after."""
    yield stored
    if (unpacked := xml.unpack(path, stored)) is not stored:
        yield unpacked
