"""Lists the files that were delivered, and checks that each file in a METS is among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Final
from urllib.parse import unquote

from indexer.acceptance.checks.fixity import Digests, FixityCheck
from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.errors import DeliveryError
from indexer.formats.batch.checksum_lists import ListedFile, listed_name
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.folders import walk
from indexer.formats.discovery.hrefs import fold, href_steps
from indexer.formats.discovery.image_headers import read_header
from indexer.formats.discovery.unread import UNLISTED
from indexer.formats.ocr import ALTO, ocr_format
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.reading import Skipped


def check_files(
    inspection: Inspection, image_roots: Sequence[Path], digests: Digests
) -> dict[MetsFile, Path]:
    """Find each file that the METS lists, and check its fixity and, if an image, that it opens.

    Return the path of each file that was found.
    """
    log = inspection.log
    log.ran("files")
    finder = FileFinder(inspection.source, image_roots)
    fixity = FixityCheck(inspection, digests)
    file_paths = {}
    for file in inspection.mets.files.values():
        if not href_steps(file.href):
            path = _find_undelivered(inspection, file, finder, has_image_roots=bool(image_roots))
        elif path := _find_delivered(inspection, file, finder, image_roots):
            log.owners.setdefault(path, inspection.mets.path)
            if _has_listed_suffix(file, path):
                fixity.check(file, path)
            else:
                reason = "Files that were compressed or converted after delivery were not verified."
                log.omit(reason, "fixity")
        if path:
            file_paths[file] = path
            if file.kind == "image":
                _check_image(inspection, path)
    return file_paths


def _find_undelivered(
    inspection: Inspection, file: MetsFile, finder: FileFinder, *, has_image_roots: bool
) -> Path | None:
    """Look among the library's own images for a file whose href gives no path.

    An href of `#` marks an image that the library already holds. Any other file without a path is
    reported.
    """
    if file.kind != "image" or not file.href:
        # In the ANDP profile, a missing issue's image has an empty href.
        if not (inspection.is_andp and file.kind == "image"):
            code = "file-absent" if file.kind == "alto" else "file-unlocated"
            inspection.fault(
                code, file.element, f"the file {file.id} has no href that gives its location"
            )
        return None
    # The stated checksum is that of the contractor's deskewed copy, which nobody else has.
    inspection.log.omit("Images that were not returned (href “#”) were not verified.", "fixity")
    path = finder.image(file.href, file.id)
    if path:
        inspection.log.owners.setdefault(path, inspection.mets.path)
    elif has_image_roots:
        message = f"{file.name} is not in the folders given with --images"
        inspection.fault("image-not-found", file.element, message)
    else:
        reason = "Images that were not returned were not opened. Name their folder with --images."
        inspection.log.omit(reason, "images")
    return path


def _find_delivered(
    inspection: Inspection, file: MetsFile, finder: FileFinder, image_roots: Sequence[Path]
) -> Path | None:
    """Return the path that a file's href leads to, or report the file as absent and return None."""
    path = finder.image(file.href) if file.kind == "image" else finder.delivered(file.href)
    if path and file.kind == "image" and not _has_listed_suffix(file, path):
        # The library's own copy may be in any format, but a delivery must hold what it lists.
        is_library_copy = any(path.resolve().is_relative_to(root.resolve()) for root in image_roots)
        path = path if is_library_copy else None
    if path:
        return path
    if re.match(r"(?i)https?:", file.href):
        inspection.log.omit("Files whose href is a web address were not looked for.", "files")
        return None
    inspection.log.owners.setdefault(
        finder.folder.joinpath(*href_steps(file.href)), inspection.mets.path
    )
    fault = (
        "leads outside the delivery"
        if file.href in finder.escaped
        else "is listed but was not delivered"
    )
    inspection.fault("file-absent", file.element, f"{file.href} {fault}")
    return None


def _has_listed_suffix(file: MetsFile, path: Path) -> bool:
    """Return whether the file found has the listed extension, and so is not a converted copy."""
    return fold(path.suffix) == fold(Path(unquote(file.name)).suffix)


def _check_image(inspection: Inspection, path: Path) -> None:
    inspection.log.ran("images")
    try:
        read_header(path)
    except DeliveryError as error:
        inspection.log.add_error("image-damaged", error, inspection.mets.path)


def report_skipped(skipped: Iterable[Skipped], log: FindingLog) -> None:
    """Warn of files that a load would skip. A batch's files have their own check instead."""
    for path, reason in skipped:
        is_alto = reason == UNLISTED and ocr_format(path) is ALTO
        message = "no METS that was checked lists this file" if reason == UNLISTED else str(reason)
        log.add("alto-unclaimed" if is_alto else "file-stray", path, None, message, as_warning=True)


_DESKTOP_FILE: Final = re.compile(r"(?i)\._.*|\.ds_store|thumbs\.db|desktop\.ini")


class FolderListing:
    """The files that are really in a batch or bag, by their relative names.

    Names from a manifest are looked up here and never opened, so that none can lead outside.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files = {listed_name(file.relative_to(path).as_posix()): file for file in _walk(path)}
        self._by_folded_name = {name.casefold(): name for name in self.files}

    def report_absent(self, code: str, listing: Path, entry: ListedFile, log: FindingLog) -> None:
        """Report that a listed file is not here, naming any that differs only in letter case."""
        message = f"{entry.name} is listed but was not delivered"
        if similar := self._by_folded_name.get(entry.name.casefold()):
            message += f"; {similar} was, but its letter case differs"
        log.add(code, listing, entry.line, message, source=log.owners.get(self.path / entry.name))


def is_desktop_file(path: Path) -> bool:
    """Return whether macOS or Windows made the file when someone opened or zipped its folder."""
    return bool(_DESKTOP_FILE.fullmatch(path.name))


def _walk(top: Path) -> Iterator[Path]:
    """Yield the files under `top` in order of name, except links that lead outside it."""
    real_top = top.resolve()
    for folder, subfolders, names in walk(top):
        subfolders.sort()
        for name in sorted(names):
            file = Path(folder, name)
            if file.is_file() and file.resolve().is_relative_to(real_top):
                yield file
