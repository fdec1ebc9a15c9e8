"""Checks that a batch's check file (.chk) lists what was delivered, with the right checksums."""

from collections.abc import Collection, Sequence
from pathlib import Path, PurePosixPath

from indexer.acceptance.andp.delivered import DeliveredIssue, image_key
from indexer.acceptance.checks.fixity import Digests
from indexer.acceptance.checks.inventory import FolderListing, is_desktop_file
from indexer.acceptance.inspection import FindingLog
from indexer.errors import DeliveryError
from indexer.formats.batch.checksum_lists import CheckFile, HeaderLine, ListedFile, read_checkfile
from indexer.formats.batch.pagelist import ListedPage
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES


class CheckFileCheck:
    """Checks one check file. Creating it reads the file, and tells `digests` what to expect."""

    def __init__(
        self, path: Path, folder: FolderListing, digests: Digests, log: FindingLog
    ) -> None:
        self._path = path
        self._folder = folder
        self._digests = digests
        self._log = log
        self._content: CheckFile | None = None
        try:
            self._content = read_checkfile(path)
        except DeliveryError as error:
            log.add_error("checkfile-unreadable", error)
            return
        for entry in self._content.files:
            if file := self._delivered_file(entry):
                digests.expect(file, entry.algorithm)

    def check(
        self,
        issues: Sequence[DeliveredIssue],
        unread: Sequence[Path],
        flagged: Sequence[ListedPage],
        exempt: Collection[Path | None],
    ) -> None:
        """Check the header and every entry, and report delivered files that are not listed.

        `unread` are METS files that could not be read, and `flagged` the page list's targets. The
        `exempt` files are the batch's own, which may be listed but need not be.
        """
        if self._content is None:
            return
        self._check_header(self._content.header, issues, all_read=not unread)
        images = {image_key(page.image) for issue in issues for page in issue.pages}
        images |= {image_key(row.image) for row in flagged}
        listed = set(exempt)
        for entry in self._content.files:
            if file := self._delivered_file(entry):
                listed.add(file)
                if file != self._path:  # no file can hold its own checksum
                    self._check_entry(entry, file)
            elif _is_image(entry.name) and (unread or image_key(entry.name) in images):
                # The specification's example lists images, which it says need not be returned.
                reason = "Images that are listed but were not returned were not verified."
                self._log.omit(reason, "check-file")
            else:
                self._folder.report_absent("checkfile-file-absent", self._path, entry, self._log)
        for file in self._folder.files.values():
            if file not in listed and not is_desktop_file(file):
                message = f"the file is not listed in {self._path.name}"
                self._log.add("checkfile-unlisted", file, None, message)

    def _delivered_file(self, entry: ListedFile) -> Path | None:
        """Return the file that an entry names, or None if it was not delivered.

        The entry's "full path" may start at the batch, or at any folder above.
        """
        in_batch = f"/{entry.name}".rpartition(f"/{self._path.stem}/")[2]
        return self._folder.files.get(entry.name) or self._folder.files.get(in_batch)

    def _check_entry(self, entry: ListedFile, file: Path) -> None:
        self._digests.verify("checkfile-checksum", file, self._path, entry)
        size = file.stat().st_size
        if entry.kilobytes is not None and not _size_matches(entry.kilobytes, size):
            message = f"{entry.name} is {size / 1024:.1f} kilobytes, not {entry.kilobytes:g}"
            owner = self._log.owners.get(file)
            self._log.add("checkfile-size", self._path, entry.line, message, source=owner)

    def _check_header(
        self, header: list[HeaderLine], issues: Sequence[DeliveredIssue], *, all_read: bool
    ) -> None:
        """Check the header's batch, ISSNs and dates against the issues that were delivered."""

        def fault(line: int, message: str) -> None:
            self._log.add("checkfile-header", self._path, line, message)

        if not header:
            fault(1, "the check file has no header")
            return
        # An issue is matched by its file's name as well as by its MODS, so that a mistake in the
        # MODS is not reported against the header too.
        issue_texts = [
            f"{issue.issn.value} {issue.date.value} {issue.path.name.upper()}" for issue in issues
        ]
        # A batch's directory or its check file may be misnamed, which is reported separately.
        batch_names = [self._folder.path.name, self._path.stem]
        for line, batch, issn, date in header:
            if batch and not any(batch in (name, name.partition("-")[2]) for name in batch_names):
                fault(line, f"the header names the batch {batch}, but this is {batch_names[0]}")
            if all_read and not any(issn in text and date in text for text in issue_texts):
                fault(line, f"the header lists ISSN {issn} of {date}, which was not delivered")
        listed_issns = {entry.issn for entry in header if entry.issn}
        for issue, issue_text in zip(issues, issue_texts, strict=True):
            if issue.issn.value and not any(issn in issue_text for issn in listed_issns):
                fault(header[0].line, f"the header does not list ISSN {issue.issn.value}")


def _is_image(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in IMAGE_SUFFIXES


def _size_matches(stated: float, size: int) -> bool:
    """Return whether the check file's "byte count (in kilobytes)" fits a size in bytes.

    A kilobyte may be 1,000 or 1,024 bytes, rounded either way, or the count may be of bytes.
    """
    return stated == size or any(abs(stated - size / unit) < 1 for unit in (1000, 1024))
