"""Run one ingest from start to end: plan the jobs, read the issues, store them and index them.

Each issue is stored in its own transaction, so an ingest can be stopped at any point.
"""

import pickle
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from sqlalchemy import Connection

from indexer.catalogue import deliveries, index_queue, issue_rows
from indexer.errors import DeliveryError
from indexer.formats import Discovery, forget_image_roots
from indexer.formats.discovery.packed import Unpacker
from indexer.ingest import backfill, pool, unpacking
from indexer.ingest.indexing import IndexUpdater, drop_excluded
from indexer.ingest.options import IngestOptions
from indexer.ingest.planning import JobPlanner, discover
from indexer.ingest.preparing import Job, Prepared, Refusal, prepare
from indexer.ingest.report import IngestReport, Observer
from indexer.ingest.scan_ocr.recognition import Recogniser
from indexer.ingest.writer import IssueWriter
from indexer.stores import Stores

_Transaction = Callable[[], AbstractContextManager[Connection]]


class _Plan(NamedTuple):
    jobs: list[Job]  # those to read
    refusals: list[Refusal]  # by `--strict`
    writer: IssueWriter
    all_jobs: list[Job]  # one for each source that was found


def ingest(
    stores: Stores, paths: Sequence[Path], options: IngestOptions, observer: Observer
) -> IngestReport:
    """Load the deliveries at `paths` into an archive, and return a report of what happened."""
    forget_image_roots()  # scans may have come since this process last looked
    with unpacking.open_unpacker(stores, is_dry_run=options.dry_run) as unpacker:
        run = _dry_run if options.dry_run else _load
        report = run(stores, paths, options, observer, unpacker)
    if not options.dry_run:
        unpacking.delete_unused(stores)
    unpacking.report_as_delivered(report, unpacker)
    return report


def _load(
    stores: Stores,
    paths: Sequence[Path],
    options: IngestOptions,
    observer: Observer,
    unpacker: Unpacker,
) -> IngestReport:
    """Read, store and index the issues that are new or changed, holding the index's lock."""
    report, database = IngestReport(), stores.database
    recogniser = Recogniser(database, options)
    index_lock = partial(stores.index_lock, alone=False, on_wait=observer.waiting)
    with ExitStack() as lock:
        lock.enter_context(index_lock())
        jobs, refusals, writer, all_jobs = _plan(stores, paths, options, report, observer, unpacker)
        _backfill_older_issues(database.reading, database.writing, writer, observer)
        if options.ocr:
            # OCR takes hours. Release the lock, so that readers' corrections are still indexed.
            lock.close()
            recogniser.read_pages(jobs, report, observer)
            lock.enter_context(index_lock())
        with (
            IndexUpdater(
                stores, observer, tolerant=options.tolerant, workers=options.workers
            ) as updater,
            closing(_prepare_all(jobs, options, observer, recogniser)) as outcomes,
        ):
            for outcome in chain(refusals, outcomes, writer.deferred()):
                with database.writing() as db:
                    to_index = writer.write(db, outcome)
                updater.add(to_index)
        report.index_fault = str(updater.fault or "")
    if not report.index_fault:
        drop_excluded(stores, observer, options.workers)
        report.reindex_due = stores.is_reindex_due()
    with database.reading() as db:
        unpacking.mark_accepted(db, unpacker, all_jobs, report)
        unpacking.drop_used_from_skipped(db, unpacker, all_jobs, report)
        writer.finish(db)
        report.owed = index_queue.count_pending(db)
    return report


def _dry_run(
    stores: Stores,
    paths: Sequence[Path],
    options: IngestOptions,
    observer: Observer,
    unpacker: Unpacker,
) -> IngestReport:
    """Report what a load would do, by storing the issues in a transaction that is rolled back.

    Other writers wait for that transaction, so all the files are read before it begins.
    """
    report, recogniser = IngestReport(), Recogniser(stores.database, options)
    jobs, refusals, writer, all_jobs = _plan(stores, paths, options, report, observer, unpacker)
    with (
        TemporaryFile() as spool,
        closing(_prepare_all(jobs, options, observer, recogniser)) as outcomes,
    ):
        for outcome in outcomes:
            pickle.dump(outcome, spool)
        spool.seek(0)
        with stores.database.writing() as db:
            _backfill_older_issues(
                lambda: nullcontext(db), lambda: nullcontext(db), writer, observer
            )
            for outcome in chain(refusals, (pickle.load(spool) for _ in jobs), writer.deferred()):
                writer.write(db, outcome)
            unpacking.drop_used_from_skipped(db, unpacker, all_jobs, report)
            writer.finish(db)
            db.rollback()
    return report


def _plan(
    stores: Stores,
    paths: Sequence[Path],
    options: IngestOptions,
    report: IngestReport,
    observer: Observer,
    unpacker: Unpacker,
) -> _Plan:
    """Find the issues under `paths`, and decide which to read."""
    planner = JobPlanner(stores, options)
    discovery = Discovery(
        loose=bool(options.publication or options.date),
        image_roots=planner.image_roots(),
        unpacker=unpacker,
        skipped=report.skipped,
    )
    sources = discover(paths, discovery, report, observer)
    jobs = all_jobs = [planner.job(source, is_one_of_many=len(sources) > 1) for source in sources]
    writer = IssueWriter(options, {job.source.key for job in jobs}, report)
    refusals: list[Refusal] = []
    if options.strict or options.schemas:
        from indexer.ingest.strict import check_jobs  # slow to import, and seldom needed

        checked = list(
            check_jobs(jobs, Path(options.schemas) if options.schemas else None, observer)
        )
        jobs = [job for job in checked if isinstance(job, Job)]
        refusals = [refusal for refusal in checked if isinstance(refusal, Refusal)]
    return _Plan(list(planner.jobs_to_read(jobs, report)), refusals, writer, all_jobs)


def _prepare_all(
    jobs: Sequence[Job], options: IngestOptions, observer: Observer, recogniser: Recogniser
) -> Generator[Prepared | Refusal, None, None]:
    """Read the jobs in worker processes, and yield their outcomes in order."""
    observer.starting("Loading", len(jobs))
    workers = pool.workers_for(len(jobs), options.workers)
    jobs_with_text = recogniser.with_cached_text(jobs)
    with closing(
        pool.outcomes(prepare, jobs_with_text, workers, on_crash=_refusal_after_crash)
    ) as outcomes:
        for outcome in outcomes:
            yield recogniser.with_text_if_cached(outcome)
            observer.advanced()


def _backfill_older_issues(
    reading: _Transaction, writing: _Transaction, writer: IssueWriter, observer: Observer
) -> None:
    """Record the scans and suppressions of all issues that an earlier release loaded.

    `reading` and `writing` each open a transaction.
    """
    with reading() as db:
        total, known_deliveries = issue_rows.count_unrecorded(db), deliveries.known_deliveries(db)
    if not total:
        return
    observer.starting("Checking issues from an earlier release", total)
    while True:
        with writing() as db:
            recorded = backfill.record_batch(db, known_deliveries, writer.reporter)
            if not recorded:
                writer.reporter.warn_of_unanchored(db)
        observer.advanced(recorded)
        if not recorded:
            return


def _refusal_after_crash(job: Job) -> Refusal:
    return Refusal(job, DeliveryError(job.source.path, f"reading it {pool.CRASH}"))
