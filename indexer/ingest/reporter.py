"""Fills in an ingest's report as its issues are stored."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Final

from sqlalchemy import Connection

from indexer.catalogue.lookups import StoredIssue
from indexer.formats.reading import Notice
from indexer.ingest.preparing import Prepared
from indexer.ingest.report import Change, IngestReport
from indexer.restrictions import hiding, suppressions, tracking

_NAMED: Final = 6


class Reporter:
    def __init__(self, report: IngestReport, *, is_dry_run: bool) -> None:
        self._report = report
        self._is_dry_run = is_dry_run

    def hide_suppressed(self, db: Connection, issue_ids: Collection[str], source: Path) -> None:
        for issue_id in issue_ids:
            self._note_suppressed(hiding.refresh(db, issue_id), source, source)

    def note_unread(self, source: Path) -> None:
        message = "it cannot be read, so the scans that it suppresses are not known"
        self.tell("unrecorded", source, f"{message}. Load its delivery again when it is back")

    def name_unanchored(self, db: Connection) -> None:
        if ids := tracking.unanchored(db):
            message = f"{listed(ids)} had been removed, and will be known again only by id"
            self.tell("unrecorded", Path(), f"the withdrawn {message}")

    def count(self, prepared: Prepared, before: StoredIssue | None, stored: StoredIssue) -> None:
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
            self.changed("replace" if before else "add", [stored.issue.id], prepared.job.source.key)
        report.pages += len(prepared.record.issue.pages)
        report.textless += prepared.unread_pages
        report.categories.update(prepared.categories)
        report.words.update(prepared.words._asdict())
        if not prepared.job.finding.articles:
            report.unsorted_words += prepared.words.unsegmented
        report.uncategorised += prepared.uncategorised

    def hidden(self, db: Connection, stored: StoredIssue, source: Path) -> None:
        if stored.hidden.is_unlisted and self._is_dry_run:
            self.changed("hide", [stored.issue.id], source)
        if not stored.hidden.ids:
            return
        suppressed = {
            p.id: p.source for p in suppressions.suppressed_pages(db, stored.issue, stored.source)
        }
        for page_id, suppressor in suppressed.items():
            self._note_suppressed([page_id], suppressor, source)
        if withdrawn := sorted(stored.hidden.ids - suppressed.keys()):
            message = f"it has what was withdrawn, which stays hidden as {listed(withdrawn)}"
            self.tell("withdrawn", source, message)
            self.changed("hide", withdrawn, source)

    def _note_suppressed(self, page_ids: Sequence[str], suppressor: Path, source: Path) -> None:
        who = "it" if suppressor == source else suppressor
        for page_id in page_ids:
            message = f"{page_id} is hidden, as {who} suppresses that scan"
            self.tell("suppressed-image", source, f"{message}. If that is wrong, restore the page")
        self.changed("hide", page_ids, source)

    def changed(self, action: str, ids: Sequence[str], source: Path) -> None:
        self._report.changes += [Change(action, each, source) for each in ids]

    def tell(self, code: str, path: Path, message: str) -> None:
        self._report.notices.append(Notice(code, path, message))


def listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMED
    return ", ".join(names[:_NAMED]) + (f" and {more:,} more" if more > 0 else "")
