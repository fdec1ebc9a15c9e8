"""Files have the sizes and checksums that are stated for them."""

import hashlib
import re
from collections import defaultdict
from pathlib import Path
from typing import Final

from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.formats.batch.checksum_lists import ListedFile
from indexer.formats.checksums import read_checksum
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.xml import text_of

_CHUNK: Final = 2**20


class Digests:
    """Checksums of files. METS, a check file and a bag may all ask; a file is read once."""

    def __init__(self, log: FindingLog) -> None:
        self._log = log
        self._wanted: defaultdict[Path, set[str]] = defaultdict(set)
        self._known: defaultdict[Path, dict[str, str]] = defaultdict(dict)

    def expect(self, file: Path, algorithm: str) -> None:
        """Have this checksum taken too, whenever the file is first read."""
        self._wanted[file].add(algorithm)

    def verify(self, code: str, file: Path, listing: Path, entry: ListedFile) -> None:
        """Log `code` unless the file has the checksum that `listing` gives for it."""
        known = self._known[file]
        if entry.algorithm not in known:
            try:
                known |= _hash(file, {entry.algorithm, *self._wanted.pop(file, ())})
            except OSError as error:
                self._log.add("file-unreadable", file, None, f"it cannot be read: {error.strerror}")
                return
        if (actual := known[entry.algorithm]) != entry.checksum:
            message = (
                f"the {entry.algorithm.upper()} of {entry.name} is {actual}, not {entry.checksum}"
            )
            owner = self._log.owners.get(listing) or self._log.owners.get(file)
            self._log.add(code, listing, entry.line, message, source=owner)


def _hash(path: Path, algorithms: set[str]) -> dict[str, str]:
    hashes = {name: hashlib.new(name, usedforsecurity=False) for name in algorithms}
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            for running in hashes.values():
                running.update(chunk)
    return {name: running.hexdigest() for name, running in hashes.items()}


# METS allows these too, but Python cannot compute them all, and no profile asks for them.
_OTHER_KINDS: Final = re.compile(r"adler|crc|haval|mnp|tiger|whirlpool", re.IGNORECASE)


class FixityCheck:
    def __init__(self, inspection: Inspection, digests: Digests) -> None:
        self._inspection = inspection
        self._digests = digests
        sections = inspection.mets.root.iter("{*}amdSec", "{*}techMD")
        self._sections = {section.get("ID", "").strip(): section for section in sections}

    def check(self, file: MetsFile, path: Path) -> None:
        log, fault = self._inspection.log, self._inspection.fault
        size, kind, written = self._stated(file)
        if size or written:
            log.ran("fixity")
        if self._inspection.is_andp and not (size and written):
            message = f"{file.name} has no {'CHECKSUM' if size else 'SIZE'}"
            fault("fixity-absent", file.element, message)
        if size and size.lstrip("+0") != str(actual := path.stat().st_size).lstrip("0"):
            fault("size-differs", file.element, f"{file.name} is {actual} bytes, not {size}")
        if checksum := read_checksum(kind, written):
            entry = ListedFile(file.element.sourceline or 0, file.name, *checksum)
            self._digests.verify("checksum-differs", path, self._inspection.mets.path, entry)
        elif not written:
            log.omit("Files that METS gives no checksum for.", "fixity")
        elif _OTHER_KINDS.match(kind):
            log.omit(f"Checksums of type {kind}.", "fixity")
        else:
            message = f"{file.name} has “{written}”, which is no {kind or 'known'} checksum"
            fault("checksum-unreadable", file.element, message)

    def _stated(self, file: MetsFile) -> list[str]:
        """Size, algorithm and checksum: its own attributes or, as in NDNP, its PREMIS object."""
        own = [file.element.get(name, "").strip() for name in ("SIZE", "CHECKSUMTYPE", "CHECKSUM")]
        for name in file.element.get("ADMID", "").split() if not any(own) else ():
            section = self._sections.get(name)
            for found in () if section is None else section.iter("{*}objectCharacteristics"):
                paths = ("{*}size", "{*}fixity/{*}messageDigestAlgorithm", "*/{*}messageDigest")
                return [text_of(found.find(path)) for path in paths]
        return own
