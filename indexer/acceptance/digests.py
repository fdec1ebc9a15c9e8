"""Checksums of delivered files. METS, a check file and a bag may all ask; a file is read once."""

import hashlib
from collections import defaultdict
from pathlib import Path
from typing import Final

from indexer.acceptance.log import Log
from indexer.formats.batch.checkfile import ListedFile

_CHUNK: Final = 2**20


class Digests:
    def __init__(self, log: Log) -> None:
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
