"""An ANDP batch as a whole: its name, its page list, its manifest and what is in it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Final

from indexer.acceptance.andp.checkfile_check import CheckFileCheck
from indexer.acceptance.andp.delivered import (
    DeliveredIssue,
    DeliveredPage,
    IssueParts,
    image_key,
    is_of_2008,
)
from indexer.acceptance.checks.fixity import Digests
from indexer.acceptance.checks.inventory import FolderListing, is_desktop_file
from indexer.acceptance.inspection import FindingLog
from indexer.errors import DeliveryError
from indexer.formats.batch.manifest import Manifest
from indexer.formats.batch.pagelist import ListedPage, PageList, read_pagelist
from indexer.formats.xml import root_name
from indexer.model import Part

BATCH_CHECKS: Final = ("inventory", "metadata", "check-file", "manifest")

_BATCH_NAME: Final = re.compile(r"3079-\d{4}R[1-9]\d*")
_LIKE_A_BATCH_NAME: Final = re.compile(r"\d+[-_]\d+R\d+", re.IGNORECASE)
_PAGELIST: Final = "pagelist.csv"


def is_batch(folder: Path, names: Iterable[str]) -> bool:
    """Any one sign will do, so that a batch is still checked when the others are at fault."""
    return bool(_LIKE_A_BATCH_NAME.fullmatch(folder.name)) or any(
        name.lower() == _PAGELIST or _LIKE_A_BATCH_NAME.fullmatch(name.removesuffix(".chk"))
        for name in names
        if name.lower().endswith((".csv", ".chk"))
    )


class BatchCheck:
    """Made before its issues are checked, to say what it will want hashed; checked after them."""

    def __init__(
        self, path: Path, pagelist: Path | None, digests: Digests, log: FindingLog
    ) -> None:
        self.path = path
        self.issues: list[DeliveredIssue] = []
        self.unread: list[Path] = []  # METS files that could not be read
        self._folder = FolderListing(path)
        self._log = log
        self._files = [file for file in self._folder.files.values() if not is_desktop_file(file)]
        self._top = [file for file in self._files if file.parent == path]
        returned = next((file for file in self._top if file.name.lower() == _PAGELIST), None)
        self._pagelist = self._read_pagelist(pagelist or returned)
        self.flagged = [row for row in self._pagelist.pages if row.target] if self._pagelist else []
        if pagelist and returned:
            self._compare_pagelists(returned)
        self._manifest = self._own_file(".xml", "manifest-absent")
        checkfile = self._own_file(".chk", "checkfile-absent")
        self._checkfile = checkfile and CheckFileCheck(checkfile, self._folder, digests, log)
        self._own = {pagelist, returned, self._manifest, checkfile}

    def is_own_file(self, path: Path) -> bool:
        return path in self._own

    def check(self) -> None:
        self._log.ran("names", "check-file", "manifest")
        if not _BATCH_NAME.fullmatch(self.path.name):
            self._log.add("batch-name", self.path, None, f"the batch is named {self.path.name}")
        if pagelist := self._pagelist:
            reconcile(pagelist, self.issues, self.unread, self._log)
        if self._manifest:
            self._check_manifest(self._manifest, pagelist)
        if self._checkfile:
            self._checkfile.check(self.issues, self.unread, self.flagged, exempt=self._own)
        self._check_repeats()
        self._check_image_types()
        self._check_unlisted_files()

    def _own_file(self, suffix: str, code_if_absent: str) -> Path | None:
        """The file that is named for the batch, or else the one that was meant to be."""
        expected = self.path / f"{self.path.name}{suffix}"
        if expected in self._top:
            return expected
        for file in self._top:
            meant = suffix == ".chk" or re.search(r"(?i)\dR\d|manifest", file.stem)
            if file.suffix.lower() == suffix and meant:
                self._log.add("batch-name", file, None, f"it is not named {expected.name}")
                return file
        self._log.add(code_if_absent, expected, None, "it is not in the batch")
        return None

    def _read_pagelist(self, path: Path | None) -> PageList | None:
        if path is None:
            message = "it is not in the batch, so the pages cannot be reconciled"
            self._log.add("pagelist-absent", self.path / _PAGELIST, None, message)
            self._log.omit("There is no page list.", "inventory", "metadata")
            return None
        try:
            pagelist = read_pagelist(path)
        except DeliveryError as error:
            self._log.add_error("pagelist-unreadable", error)
            self._log.omit("The page list cannot be read.", "metadata")
            return None
        if pagelist.encoding_guessed:
            message = "it is not ASCII or Unicode, and was read as Windows-1252"
            self._log.add("pagelist-encoding", pagelist.path, None, message)
        return pagelist

    def _compare_pagelists(self, returned: Path) -> None:
        """The copy in the batch against the library's own, which is the one that counts."""
        if self._pagelist is None:
            return
        sent = {row._replace(line=0) for row in self._pagelist.pages}
        with suppress(DeliveryError):
            if sent == {row._replace(line=0) for row in read_pagelist(returned).pages}:
                return
        message = f"it does not list what {self._pagelist.path.name} does"
        self._log.add("pagelist-altered", returned, None, message)

    def _check_image_types(self) -> None:
        examples = {
            kind: issue.path.name for issue in self.issues for kind in issue.production.image_types
        }
        if len(examples) > 1:
            kinds = " and ".join(f"{kind} (as in {examples[kind]})" for kind in sorted(examples))
            self._log.add("image-types-mixed", self.path, None, f"its images are {kinds}")

    def _check_manifest(self, path: Path, pagelist: PageList | None) -> None:
        try:
            manifest = Manifest(path)
        except DeliveryError as error:
            self._log.add_error("manifest-unreadable", error)
            return
        if pagelist:
            pages = [(row.image, row.title, row.issn, row.date) for row in pagelist.pages]
        else:
            pages = [
                (page.image, issue.title.value, issue.issn.value, issue.listed_date(page))
                for issue in self.issues
                for page in issue.pages
                if page.image
            ]
        named = {image_key(name) for name in manifest.images}
        lacking: dict[str, None] = {}
        for image, title, issn, date in pages:
            if image_key(image) not in named and not manifest.has_token(image_key(image)):
                lacking[f"the image {image}"] = None
            if not manifest.has_words(title):
                lacking[f"the title “{title}”"] = None
            for kind, token in (("ISSN", issn), ("date", date)):
                if token and not manifest.has_token(token):
                    lacking[f"the {kind} {token}"] = None
        for what in lacking:
            self._log.add("manifest-differs", path, None, f"it does not give {what}")
        known = {image_key(image) for image, *_ in pages}
        for name, line in manifest.images.items():
            if image_key(name) not in known and (pagelist or not self.unread):
                self._log.add("manifest-differs", path, line, f"{name} is no page of this batch")

    def _check_repeats(self) -> None:
        first_use: dict[str, Path] = {}
        targets = {
            image_key(page.image): issue.path
            for issue in self.issues
            for page in issue.pages
            if page.label.endswith(" target")
        }
        for issue in self.issues:
            for page in issue.pages:
                if not page.image or page.label.endswith(" target"):
                    continue  # one target may stand for several missing issues or pages
                if owner := targets.get(image_key(page.image)):
                    message = f"{page.image} is a target in {owner.name}"
                    self._log.add("page-repeated", issue.path, page.line, message)
                elif earlier := first_use.get(image_key(page.image)):
                    message = f"{page.image} is already a page in {earlier.name}"
                    self._log.add("page-repeated", issue.path, page.line, message)
                first_use.setdefault(image_key(page.image), issue.path)

    def _check_unlisted_files(self) -> None:
        images = {image_key(page.image) for issue in self.issues for page in issue.pages}
        images |= {image_key(row.image) for row in self.flagged}
        for file in self._files:
            if file in self._log.owners or file in self._own:
                continue
            if any(file.is_relative_to(mets.parent) for mets in self.unread):
                continue
            if (kind := _xml_kind(file)) == "mets":
                self._log.add("issue-repeated", file, None, "it is a second METS for its issue")
            elif kind == "alto":
                self._log.add("alto-unclaimed", file, None, "no METS file lists this ALTO file")
            elif image_key(file.name) not in images:
                self._log.add("file-stray", file, None, "no METS file lists this file")


def _xml_kind(file: Path) -> str:
    try:
        return root_name(file) if file.suffix.lower() == ".xml" else ""
    except DeliveryError:
        return ""


def reconcile(
    pagelist: PageList, issues: Sequence[DeliveredIssue], unread: Sequence[Path], log: FindingLog
) -> None:
    """The pages that came back are those that went out, described as the library described them.

    `unread` are METS files that could not be read: what they hold is unknown, not lacking.
    """
    log.ran("inventory", "metadata")
    rows: defaultdict[str, list[ListedPage]] = defaultdict(list)
    for row in pagelist.pages:
        rows[image_key(row.image)].append(row)
    delivered_rows: set[ListedPage] = set()
    for issue in issues:
        for page in issue.pages:
            if page.image and (own := _row_for(issue, page, rows[image_key(page.image)], log)):
                delivered_rows.add(own)

    owners = {(issue.issn.value, issue.date.value): issue.path for issue in issues}
    for row in pagelist.pages:
        if row in delivered_rows:
            continue
        owner = owners.get((row.issn, row.date))
        # In 2008 a flagged page was "ignored and not processed"; since then METS lists them all.
        if row.target and owners and all(map(is_of_2008, [owner] if owner else owners.values())):
            continue
        if any(row.issn in (text := str(path).upper()) and row.date in text for path in unread):
            log.omit("Pages of a METS file that cannot be read.", "inventory", "metadata")
            continue
        duplicate = next(
            (other for other in rows[image_key(row.image)] if other in delivered_rows), None
        )
        fault = f"is listed already on line {duplicate.line}" if duplicate else "is in no METS file"
        message = f"{row.image} ({row.title}, {row.date}, page {row.number}) {fault}"
        log.add("page-not-delivered", pagelist.path, row.line, message, source=owner)


def _row_for(
    issue: DeliveredIssue, page: DeliveredPage, rows: list[ListedPage], log: FindingLog
) -> ListedPage | None:
    if not rows:
        log.add("page-not-listed", issue.path, page.line, f"{page.image} is not in the page list")
        return None
    row = max(rows, key=lambda r: (r.date == issue.date.value, r.number == page.number))
    _compare_issue(issue, page, row, log)
    if page.is_numbered and not page.flagged:
        _compare_page(issue, page, row, log)
    if row.target and page.has_alto:
        message = f"{page.image} has ALTO, but the page list flags it as a target"
        log.add("target-differs", issue.path, page.line, message)
    return row


def _compare_issue(
    issue: DeliveredIssue, page: DeliveredPage, row: ListedPage, log: FindingLog
) -> None:
    for name, stated, listed in (
        ("title", issue.title, row.title),
        ("ISSN", issue.issn, row.issn),
        ("date", issue.date._replace(value=issue.listed_date(page)), row.date),
    ):
        if stated.value and not _same(stated.value, listed):
            message = f"the {name} is “{stated.value}”, but the page list has “{listed}”"
            log.add(f"{name.lower()}-differs", issue.path, stated.line, message)


def _compare_page(
    issue: DeliveredIssue, page: DeliveredPage, row: ListedPage, log: FindingLog
) -> None:
    def differs(code: str, stated: str, listed: str) -> None:
        message = f"{page.image} has {stated}, but line {row.line} of the page list has {listed}"
        log.add(code, issue.path, page.line, message)

    if page.number not in (None, row.number):
        differs("page-number-differs", f"page number {page.number}", str(row.number))
    listing = IssueParts(row.edition, row.supplement, row.section)
    for kind, stated, listed in zip(IssueParts._fields, page.issue_parts, listing, strict=True):
        if not _same_part(stated, listed, issue.date.value, row.date):
            differs(f"{kind}-differs", _describe(kind, stated), _describe(kind, listed))


def _same_part(stated: Part | None, listed: Part | None, stated_on: str, listed_on: str) -> bool:
    """A supplement that has no date of its own has its issue's."""
    if stated is None or listed is None:
        return stated == listed
    same_date = not listed.date or (stated.date or stated_on) == listed.date
    undated = not stated.date and listed.date == listed_on
    return (
        stated.number == listed.number
        and _same(stated.name, listed.name)
        and (same_date or undated)
    )


def _same(one: str, other: str) -> bool:
    return unicodedata.normalize("NFC", one) == unicodedata.normalize("NFC", other)


def _describe(kind: str, part: Part | None) -> str:
    if part is None:
        return f"no {kind}"
    name, date = part.name and f" “{part.name}”", part.date and f" of {part.date}"
    return f"{kind} {part.number}{name}{date}"
