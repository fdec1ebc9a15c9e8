"""One ingest from start to end. Each issue is one transaction, so it can stop anywhere."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from indexer.catalogue import storing
from indexer.errors import DeliveryError
from indexer.formats import forget_image_roots
from indexer.ingest import pool
from indexer.ingest.indexing import IndexUpdater
from indexer.ingest.ingest_report import IngestReport, Observer
from indexer.ingest.options import IngestOptions
from indexer.ingest.planning import JobPlanner, discover
from indexer.ingest.preparing import Job, prepare
from indexer.ingest.writer import IssueWriter
from indexer.stores import Stores


def ingest(
    stores: Stores, paths: Sequence[Path], options: IngestOptions, observer: Observer
) -> IngestReport:
    report = IngestReport()
    forget_image_roots()  # scans may have come since this process last looked
    with stores.index_lock(alone=False, on_wait=observer.waiting):
        planner = JobPlanner(stores, options)
        jobs = [planner.job(source) for source in discover(paths, options, report, observer)]
        run = {job.source.path for job in jobs}
        if options.strict:
            from indexer.ingest.strict import accepted  # slow to import, and seldom needed

            schemas = Path(options.schemas) if options.schemas else None
            jobs = list(accepted(jobs, schemas, report, observer))
        jobs = list(planner.changed(jobs, report))

        with IndexUpdater(
            stores, observer, tolerant=options.tolerant, workers=options.workers
        ) as updater:
            writer = IssueWriter(stores, updater, run, report)
            observer.starting("Loading", len(jobs))
            workers = pool.workers_for(len(jobs), options.workers)
            with closing(pool.outcomes(prepare, jobs, workers, on_crash=_refusal)) as outcomes:
                for outcome in outcomes:
                    writer.take(outcome)
                    observer.advanced()
        report.index_fault = str(updater.fault or "")
        with stores.database.reading() as db:
            report.owed = storing.count_pending(db)
    return report


def _refusal(job: Job) -> DeliveryError:
    return DeliveryError(job.source.path, f"reading it {pool.CRASH}")
