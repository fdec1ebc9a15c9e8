"""Add counts, warnings and changes to an ingest's report as its issues are stored."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Final

from sqlalchemy import Connection

from indexer.catalogue.lookups import StoredIssue
from indexer.formats.reading import Notice
from indexer.ingest.preparing import Prepared
from indexer.ingest.report import Change, IngestReport
from indexer.restrictions import hiding, suppressions, tracking

_MAX_LISTED: Final = 6


class Reporter:
    def __init__(self, report: IngestReport, *, is_dry_run: bool) -> None:
        self._report = report
        self._is_dry_run = is_dry_run

    def warn(self, code: str, path: Path, message: str) -> None:
        self._report.notices.append(Notice(code, path, message))

    def add_changes(self, action: str, ids: Sequence[str], source: Path) -> None:
        self._report.changes += [Change(action, item_id, source) for item_id in ids]

    def count_issue(
        self, prepared: Prepared, before: StoredIssue | None, stored: StoredIssue
    ) -> None:
        """Count an issue as loaded, replaced or unchanged. `before` is what it overwrote."""
        report = self._report
        report.notices.extend(prepared.notices)
        if before and before.version == stored.version:
            report.unchanged += 1
            return
        if before:
            report.replaced += 1
        else:
            report.loaded += 1
        if self._is_dry_run:
            action = "replace" if before else "add"
            self.add_changes(action, [stored.issue.id], prepared.job.source.key)
        report.pages += len(prepared.record.issue.pages)
        report.textless += prepared.unread_pages
        report.categories.update(prepared.categories)
        report.words.update(prepared.words._asdict())
        if not prepared.job.derivation.articles:
            report.unsorted_words += prepared.words.unsegmented
        report.uncategorised += prepared.uncategorised

    def hide_suppressed(self, db: Connection, issue_ids: Collection[str], source: Path) -> None:
        """Recompute what is hidden in these issues, and report the pages that `source` hides."""
        for issue_id in issue_ids:
            self._warn_of_suppressed(hiding.hide(db, issue_id), source, source)

    def warn_of_hidden(self, db: Connection, stored: StoredIssue, source: Path) -> None:
        """Report the parts of a newly stored issue that are suppressed or withdrawn."""
        if stored.hidden.is_unlisted and self._is_dry_run:
            self.add_changes("hide", [stored.issue.id], source)
        if not stored.hidden.ids:
            return
        suppressed = suppressions.suppressed_pages(db, stored.issue, stored.source)
        suppressors = {page.id: page.source for page in suppressed}
        for page_id, suppressor in suppressors.items():
            self._warn_of_suppressed([page_id], suppressor, source)
        if withdrawn := sorted(stored.hidden.ids - suppressors.keys()):
            message = f"This issue has withdrawn material, which stays hidden: {listed(withdrawn)}."
            if any(page.id in withdrawn and not page.alto for page in stored.issue.pages):
                message += (
                    " New scans with no text cannot be compared, so whole pages are hidden by"
                    " their position. Check that the other pages do not show that material, or"
                    " load the issue with --ocr."
                )
            self.warn("withdrawn", source, message)
            self.add_changes("hide", withdrawn, source)

    def warn_of_unreadable_source(self, source: Path) -> None:
        """Report that a source loaded by an earlier release cannot be checked for suppressions."""
        message = (
            "This file cannot be read, so Backnumber cannot tell which scans it suppresses. "
            "Load its delivery again when the file is back."
        )
        self.warn("unrecorded", source, message)

    def warn_of_unanchored(self, db: Connection) -> None:
        """Report withdrawals that have no stored content by which to recognise a redelivery."""
        if ids := tracking.unanchored(db):
            message = (
                f"These were withdrawn and then removed under an earlier release: {listed(ids)}. "
                "If one is delivered again under another id, withdraw it again."
            )
            self.warn("unrecorded", Path(), message)

    def _warn_of_suppressed(self, page_ids: Sequence[str], suppressor: Path, source: Path) -> None:
        suppressor_name = "this file" if suppressor == source else suppressor
        for page_id in page_ids:
            message = (
                f"Page {page_id} is hidden, because {suppressor_name} says that its scan must not "
                f"be shown. If that is wrong, run `backnumber restore {page_id}`."
            )
            self.warn("suppressed-image", source, message)
        self.add_changes("hide", page_ids, source)


def listed(names: Sequence[str]) -> str:
    """Join the first few names with commas, and say how many more there are."""
    first_few = ", ".join(names[:_MAX_LISTED])
    more = len(names) - _MAX_LISTED
    return f"{first_few} and {more:,} more" if more > 0 else first_few
