"""Records the scans and suppressions of issues that an earlier release loaded."""

from pathlib import Path
from typing import Final

from sqlalchemy import Connection, select

from indexer.catalogue import deliveries, lookups
from indexer.catalogue.deliveries import Delivery
from indexer.catalogue.tables import unrecorded
from indexer.formats import read_suppressions
from indexer.formats.reading import ReadOptions, Source
from indexer.ingest import cataloguing
from indexer.ingest.reporter import Reporter
from indexer.restrictions import suppressions

_AT_ONCE: Final = 25


def record_some(db: Connection, known: dict[Path, Delivery], reporter: Reporter) -> int:
    """Few enough for one transaction. Each METS is read again, but no OCR. Gives how many."""
    ids = db.scalars(select(unrecorded.c.issue_id).limit(_AT_ONCE)).all()
    for issue_id, stored in lookups.find_issues(db, ids).items():
        cataloguing.record_older(db, stored)
        reporter.hide_suppressed(db, [issue_id], stored.source)
        shown = [page.scan.stamp for page in stored.issue.pages if page.scan]
        for path in deliveries.sources_of(db, issue_id):
            if not path.exists():
                reporter.note_unread(path)
            delivery = next((known[p] for p in path.parents if p in known), Delivery(path.parent))
            source = Source(path, delivery.path, delivery.path)
            _, scans = read_suppressions(source, ReadOptions(image_roots=delivery.image_roots))
            # What that release showed of its own source's targets is hidden too.
            stamps = [stamp for scan in scans for stamp in scan.stamps]
            names = {scan.name for scan in scans}
            targets = {
                p.scan.stamp for p in stored.issue.pages if p.scan and p.scan.path.name in names
            }
            others = set(shown) - targets.intersection(stamps) if path == stored.source else set()
            reporter.hide_suppressed(
                db, suppressions.record(db, path, issue_id, scans, others), path
            )
    return len(ids)
