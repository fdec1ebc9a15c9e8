"""A file has the size and the checksum that its METS gives."""

import re
from pathlib import Path
from typing import Final, NamedTuple

from indexer.acceptance.digests import Digests
from indexer.acceptance.inspection import Inspection
from indexer.formats.batch.checkfile import ListedFile
from indexer.formats.checksums import read_checksum
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.xml import text_of

# METS allows these too, but Python cannot compute them all, and no profile asks for them.
_OTHER_KINDS: Final = re.compile(r"adler|crc|haval|mnp|tiger|whirlpool", re.IGNORECASE)


class _Stated(NamedTuple):
    size: str
    kind: str
    checksum: str


class Fixity:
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

    def _stated(self, file: MetsFile) -> _Stated:
        """In the file's own attributes or else, as NDNP has it, in its PREMIS object."""
        own = (file.element.get(name, "").strip() for name in ("SIZE", "CHECKSUMTYPE", "CHECKSUM"))
        stated = _Stated(*own)
        for name in file.element.get("ADMID", "").split() if not any(stated) else ():
            section = self._sections.get(name)
            for found in () if section is None else section.iter("{*}objectCharacteristics"):
                paths = ("{*}size", "{*}fixity/{*}messageDigestAlgorithm", "*/{*}messageDigest")
                return _Stated(*(text_of(found.find(path)) for path in paths))
        return stated
