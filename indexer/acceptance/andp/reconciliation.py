"""The pages that came back are the pages that went out, described as the library described them."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from indexer.acceptance.andp.delivered import DeliveredIssue, DeliveredPage, IssueParts, image_key
from indexer.acceptance.inspection import FindingLog
from indexer.formats.batch.pagelist import ListedPage, PageList
from indexer.model import Part


def reconcile(
    pagelist: PageList, issues: Sequence[DeliveredIssue], unread: Sequence[Path], log: FindingLog
) -> None:
    """`unread` are METS files that could not be read: what they hold is unknown, not lacking."""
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
        if any(row.issn in (text := str(path).upper()) and row.date in text for path in unread):
            log.omit("Pages of a METS file that cannot be read.", "inventory", "metadata")
            continue
        duplicate = next(
            (other for other in rows[image_key(row.image)] if other in delivered_rows), None
        )
        fault = f"is listed already on line {duplicate.line}" if duplicate else "is in no METS file"
        message = f"{row.image} ({row.title}, {row.date}, page {row.number}) {fault}"
        owner = owners.get((row.issn, row.date))
        log.add("page-not-delivered", pagelist.path, row.line, message, source=owner)


def _row_for(
    issue: DeliveredIssue, page: DeliveredPage, rows: list[ListedPage], log: FindingLog
) -> ListedPage | None:
    if not rows:
        log.add("page-not-listed", issue.path, page.line, f"{page.image} is not in the page list")
        return None
    row = max(rows, key=lambda r: (r.date == issue.date.value, r.number == page.number))
    _compare_issue(issue, page, row, log)
    if page.is_numbered:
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
