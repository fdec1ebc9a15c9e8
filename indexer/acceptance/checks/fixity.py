"""Checks that files have the sizes and checksums that are stated for them."""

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

_CHUNK_BYTES: Final = 2**20


class Digests:
    """A cache of files' checksums.

    METS, a check file and a bag may each give a checksum for one file, which is read only once.
    """

    def __init__(self, log: FindingLog) -> None:
        self._log = log
        self._expected: defaultdict[Path, set[str]] = defaultdict(set)
        self._computed: defaultdict[Path, dict[str, str]] = defaultdict(dict)

    def expect(self, file: Path, algorithm: str) -> None:
        """Ask for this checksum to be computed too, whenever the file is first read."""
        self._expected[file].add(algorithm)

    def verify(self, code: str, file: Path, listing: Path, entry: ListedFile) -> None:
        """Record a finding of `code` unless the file has the checksum that `listing` gives."""
        checksums = self._computed[file]
        if entry.algorithm not in checksums:
            try:
                checksums |= _hash(file, {entry.algorithm, *self._expected.pop(file, ())})
            except OSError as error:
                message = f"the file cannot be read: {error.strerror}"
                self._log.add("file-unreadable", file, None, message)
                return
        if (actual := checksums[entry.algorithm]) != entry.checksum:
            message = (
                f"the {entry.algorithm.upper()} of {entry.name} is {actual}, not {entry.checksum}"
            )
            owner = self._log.owners.get(listing) or self._log.owners.get(file)
            self._log.add(code, listing, entry.line, message, source=owner)


def _hash(path: Path, algorithms: set[str]) -> dict[str, str]:
    """Read a file once, and return its hexadecimal checksum by each algorithm."""
    hashers = {name: hashlib.new(name, usedforsecurity=False) for name in algorithms}
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            for hasher in hashers.values():
                hasher.update(chunk)
    return {name: hasher.hexdigest() for name, hasher in hashers.items()}


# METS allows these too, but Python cannot compute them all, and no profile asks for them.
_UNSUPPORTED_ALGORITHMS: Final = re.compile(r"adler|crc|haval|mnp|tiger|whirlpool", re.IGNORECASE)


class FixityCheck:
    """Checks files against the sizes and checksums in one METS file."""

    def __init__(self, inspection: Inspection, digests: Digests) -> None:
        self._inspection = inspection
        self._digests = digests
        sections = inspection.mets.root.iter("{*}amdSec", "{*}techMD")
        self._sections = {section.get("ID", "").strip(): section for section in sections}

    def check(self, file: MetsFile, path: Path) -> None:
        """Compare the file at `path` with the size and checksum that the METS gives for it."""
        log, fault = self._inspection.log, self._inspection.fault
        stated_size, algorithm, stated_checksum = self._stated_fixity(file)
        if stated_size or stated_checksum:
            log.ran("fixity")
        if self._inspection.is_andp and not (stated_size and stated_checksum):
            message = f"{file.name} has no {'CHECKSUM' if stated_size else 'SIZE'}"
            fault("fixity-absent", file.element, message)
        # The sizes are compared as text, since the stated one may not be a number.
        if stated_size and stated_size.lstrip("+0") != str(size := path.stat().st_size).lstrip("0"):
            fault("size-differs", file.element, f"{file.name} is {size} bytes, not {stated_size}")
        if checksum := read_checksum(algorithm, stated_checksum):
            entry = ListedFile(file.element.sourceline or 0, file.name, *checksum)
            self._digests.verify("checksum-differs", path, self._inspection.mets.path, entry)
        elif not stated_checksum:
            log.omit("Files that have no checksum in the METS were not verified.", "fixity")
        elif _UNSUPPORTED_ALGORITHMS.match(algorithm):
            log.omit(f"Checksums of type {algorithm} cannot be verified.", "fixity")
        else:
            expected = f"a valid {algorithm} checksum" if algorithm else "of any known type"
            message = f"the checksum of {file.name}, “{stated_checksum}”, is not {expected}"
            fault("checksum-unreadable", file.element, message)

    def _stated_fixity(self, file: MetsFile) -> list[str]:
        """Return a file's stated size, algorithm and checksum. Any of them may be empty.

        They come from the file element's attributes or, as in NDNP, from its PREMIS object.
        """
        names = ("SIZE", "CHECKSUMTYPE", "CHECKSUM")
        attributes = [file.element.get(name, "").strip() for name in names]
        if any(attributes):
            return attributes
        for section_id in file.element.get("ADMID", "").split():
            section = self._sections.get(section_id)
            premis = None if section is None else section.find(".//{*}objectCharacteristics")
            if premis is not None:
                paths = ("{*}size", "{*}fixity/{*}messageDigestAlgorithm", "*/{*}messageDigest")
                return [text_of(premis.find(path)) for path in paths]
        return attributes
