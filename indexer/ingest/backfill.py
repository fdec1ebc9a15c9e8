"""Record the scans and suppressions of issues that an earlier release loaded without them."""

from pathlib import Path
from typing import Final

from sqlalchemy import Connection, select

from indexer.catalogue import deliveries, lookups
from indexer.catalogue.deliveries import Delivery
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import unrecorded
from indexer.formats import read_suppressions
from indexer.formats.reading import ReadOptions, Source
from indexer.ingest import cataloguing
from indexer.ingest.reporter import Reporter
from indexer.restrictions import suppressions

_AT_ONCE: Final = 25


def record_batch(db: Connection, known_deliveries: dict[Path, Delivery], reporter: Reporter) -> int:
    """Record as many unrecorded issues as suit one transaction, and return how many."""
    issue_ids = db.scalars(select(unrecorded.c.issue_id).limit(_AT_ONCE)).all()
    for issue_id, stored in lookups.find_issues(db, issue_ids).items():
        cataloguing.record_older(db, stored)
        reporter.hide_suppressed(db, [issue_id], stored.source)
        for path in deliveries.sources_of(db, issue_id):
            if not path.exists():
                reporter.warn_of_unreadable_source(path)
            above = filter(None, map(known_deliveries.get, path.parents))
            delivery = next(above, Delivery(path.parent))
            affected = _record_suppressions(db, stored, path, delivery)
            reporter.hide_suppressed(db, affected, path)
    return len(issue_ids)


def _record_suppressions(
    db: Connection, stored: StoredIssue, path: Path, delivery: Delivery
) -> list[str]:
    """Reread one source's METS and store its suppressions. Return the issues they may affect."""
    source = Source(path, delivery.path, delivery.path)
    _, suppressed = read_suppressions(source, ReadOptions(image_roots=delivery.image_roots))
    shown_stamps: set[str] = set()
    if path == stored.source:
        # The earlier release may have stored the source's own targets as pages. They do not count
        # as shown, so that they are now hidden too.
        stamps = {stamp for scan in suppressed for stamp in scan.stamps}
        names = {scan.name for scan in suppressed}
        scans = [page.scan for page in stored.issue.pages if page.scan]
        targets = {scan.stamp for scan in scans if scan.path.name in names and scan.stamp in stamps}
        shown_stamps = {scan.stamp for scan in scans} - targets
    return suppressions.record(db, path, stored.issue.id, suppressed, shown_stamps)
