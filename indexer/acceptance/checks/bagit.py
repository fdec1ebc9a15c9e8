"""Checks that a BagIt bag is complete, and that its checksums are right."""

from pathlib import Path

from indexer.acceptance.checks.fixity import Digests
from indexer.acceptance.checks.inventory import FolderListing, is_desktop_file
from indexer.acceptance.inspection import FindingLog
from indexer.errors import DeliveryError
from indexer.formats.batch import checksum_lists
from indexer.formats.batch.checksum_lists import ListedFile


class BagCheck:
    """Checks one bag.

    Create it before the bag's issues are checked, so that `digests` knows which checksums to take
    as each file is read. Call `check` after them.
    """

    def __init__(self, path: Path, digests: Digests, log: FindingLog) -> None:
        self.path = path
        self._folder = FolderListing(path)
        self._digests = digests
        self._log = log
        self._encoding = "utf-8"
        self._manifests: dict[Path, list[ListedFile]] = {}
        try:
            self._encoding = checksum_lists.read_bag_encoding(path)
        except DeliveryError as error:
            log.add_error("bag-unreadable", error)
        for name, file in self._folder.files.items():
            if checksum_lists.MANIFEST_NAME.fullmatch(name):
                self._read_manifest(file)

    def check(self) -> None:
        """Compare the bag's files with each manifest, and the payload with its Payload-Oxum."""
        self._log.ran("bag")
        files = self._folder.files
        payload = {name: file for name, file in files.items() if name.startswith("data/")}
        if not any(name.startswith("manifest-") for name in files):
            message = "the bag has no payload manifest, such as manifest-sha256.txt"
            self._log.add(
                "bag-unreadable", self._folder.path / checksum_lists.DECLARATION, None, message
            )
        for manifest, entries in self._manifests.items():
            for entry in entries:
                if file := files.get(entry.name):
                    self._digests.verify("bag-checksum", file, manifest, entry)
                else:
                    self._folder.report_absent("bag-file-absent", manifest, entry, self._log)
            if not manifest.name.startswith("tag"):
                for name in sorted(payload.keys() - {entry.name for entry in entries}):
                    file, message = payload[name], f"the file is not listed in {manifest.name}"
                    self._log.add(
                        "bag-unlisted", file, None, message, as_warning=is_desktop_file(file)
                    )
        self._check_oxum(list(payload.values()))

    def _read_manifest(self, manifest: Path) -> None:
        """Read a manifest, and register the checksums that it will need."""
        try:
            self._manifests[manifest] = checksum_lists.read_bag_manifest(manifest, self._encoding)
        except DeliveryError as error:
            self._log.add_error("bag-unreadable", error)
        for entry in self._manifests.get(manifest, ()):
            if file := self._folder.files.get(entry.name):
                self._digests.expect(file, entry.algorithm)

    def _check_oxum(self, payload: list[Path]) -> None:
        """Compare the Payload-Oxum in bag-info.txt, if there is one, with the payload."""
        info = self._folder.files.get("bag-info.txt")
        try:
            oxum = info and checksum_lists.read_tags(info, self._encoding).get("payload-oxum")
        except DeliveryError as error:
            self._log.add_error("bag-unreadable", error)
            return
        if not info or not oxum:
            return
        actual = _oxum(payload)
        without_desktop_files = _oxum([file for file in payload if not is_desktop_file(file)])
        if oxum.value not in (actual, without_desktop_files):
            message = (
                f"Payload-Oxum gives the bytes and the number of files in data/ as {oxum.value}, "
                f"but they are {actual}"
            )
            self._log.add("bag-oxum", info, oxum.line, message)


def _oxum(files: list[Path]) -> str:
    """Return the files' total size and their number, in BagIt's form "bytes.count"."""
    return f"{sum(file.stat().st_size for file in files)}.{len(files)}"
