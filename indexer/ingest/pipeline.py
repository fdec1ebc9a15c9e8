"""One ingest from start to end. Each issue is one transaction, so it can stop anywhere."""

import pickle
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from sqlalchemy import Connection

from indexer.catalogue import deliveries, index_queue, issue_rows
from indexer.errors import DeliveryError
from indexer.formats import Discovery, forget_image_roots
from indexer.formats.discovery.packed import Unpacker
from indexer.formats.reading import Notice
from indexer.ingest import older_issues, pool
from indexer.ingest.indexing import IndexUpdater, drop_excluded
from indexer.ingest.options import IngestOptions
from indexer.ingest.planning import JobPlanner, discover
from indexer.ingest.preparing import Job, Prepared, Refusal, prepare
from indexer.ingest.report import IngestReport, Observer
from indexer.ingest.scan_ocr.recognition import Recogniser
from indexer.ingest.writer import IssueWriter
from indexer.stores import UNPACKED_FOLDER, Stores

_Transaction = Callable[[], AbstractContextManager[Connection]]


def ingest(
    stores: Stores, paths: Sequence[Path], options: IngestOptions, observer: Observer
) -> IngestReport:
    forget_image_roots()  # scans may have come since this process last looked
    unpacker = Unpacker(stores.directory / UNPACKED_FOLDER, read_only=options.dry_run)
    if options.dry_run:
        report = _dry_run(stores, paths, options, observer, unpacker)
    else:
        report = _load(stores, paths, options, observer, unpacker)
    # The librarian knows a file by its place in the zip, and not by where that was unpacked.
    named = unpacker.as_delivered
    for error in report.refused:
        error.path = named(error.path)
    report.skipped = [each._replace(path=named(each.path)) for each in report.skipped]
    report.notices = [each._replace(path=named(each.path)) for each in report.notices]
    report.changes = [each._replace(source=named(each.source)) for each in report.changes]
    return report


def _load(
    stores: Stores,
    paths: Sequence[Path],
    options: IngestOptions,
    observer: Observer,
    unpacker: Unpacker,
) -> IngestReport:
    report, database = IngestReport(), stores.database
    recogniser = Recogniser(database, options)
    index_lock = partial(stores.index_lock, alone=False, on_wait=observer.waiting)
    with ExitStack() as held:
        held.enter_context(index_lock())
        jobs, refusals, writer = _plan(stores, paths, options, report, observer, unpacker)
        _record_older_issues(database.reading, database.writing, writer, observer)
        if options.ocr:  # which takes hours, while readers' corrections are to be indexed
            held.close()
            recogniser.read_pages(jobs, report, observer)
            held.enter_context(index_lock())
        with (
            IndexUpdater(
                stores, observer, tolerant=options.tolerant, workers=options.workers
            ) as updater,
            closing(_prepared(jobs, options, observer, recogniser)) as outcomes,
        ):
            for outcome in chain(refusals, outcomes, writer.put_off()):
                with database.writing() as db:
                    to_index = writer.take(db, outcome)
                updater.add(to_index)
        report.index_fault = str(updater.fault or "")
    if not report.index_fault:
        drop_excluded(stores, observer, options.workers)
        report.reindex_due = stores.is_reindex_due()
    with database.reading() as db:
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
    """The same steps in one transaction, which is undone. Other writers wait for that, so all
    the files are read before it begins."""
    report, recogniser = IngestReport(), Recogniser(stores.database, options)
    jobs, refusals, writer = _plan(stores, paths, options, report, observer, unpacker)
    with (
        TemporaryFile() as spool,
        closing(_prepared(jobs, options, observer, recogniser)) as outcomes,
    ):
        for outcome in outcomes:
            pickle.dump(outcome, spool)
        spool.seek(0)
        with stores.database.writing() as db:
            _record_older_issues(lambda: nullcontext(db), lambda: nullcontext(db), writer, observer)
            for outcome in chain(refusals, (pickle.load(spool) for _ in jobs), writer.put_off()):
                writer.take(db, outcome)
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
) -> tuple[list[Job], list[Refusal], IssueWriter]:
    planner = JobPlanner(stores, options)
    how = Discovery(
        loose=bool(options.publication or options.date),
        image_roots=planner.image_roots(),
        unpacker=unpacker,
        skipped=report.skipped,
    )
    sources = discover(paths, how, report, observer)
    jobs = [planner.job(source, is_one_of_many=len(sources) > 1) for source in sources]
    for packed, folder, _, is_new in unpacker.unpacked.values():
        if is_new and not options.dry_run:
            message = f"it is unpacked in {folder}, and its scans are served from there"
            message += ". Keep the file: a backup does not have them"
            report.notices.append(Notice("unpacked", packed, message))
    writer = IssueWriter(options, {job.source.key for job in jobs}, report)
    refusals: list[Refusal] = []
    if options.strict or options.schemas:
        from indexer.ingest.strict import accepted  # slow to import, and seldom needed

        checked = list(accepted(jobs, Path(options.schemas) if options.schemas else None, observer))
        jobs = [each for each in checked if isinstance(each, Job)]
        refusals = [each for each in checked if isinstance(each, Refusal)]
    return list(planner.changed(jobs, report)), refusals, writer


def _prepared(
    jobs: Sequence[Job], options: IngestOptions, observer: Observer, recogniser: Recogniser
) -> Generator[Prepared | Refusal, None, None]:
    observer.starting("Loading", len(jobs))
    workers = pool.workers_for(len(jobs), options.workers)
    given = recogniser.with_results(jobs)
    with closing(pool.outcomes(prepare, given, workers, on_crash=_crashed)) as outcomes:
        for outcome in outcomes:
            yield recogniser.completed(outcome)
            observer.advanced()


def _record_older_issues(
    reading: _Transaction, writing: _Transaction, writer: IssueWriter, observer: Observer
) -> None:
    with reading() as db:
        left, known = issue_rows.count_unrecorded(db), deliveries.known_deliveries(db)
    if left:
        observer.starting("Recording the scans that are held", left)
    while left:
        with writing() as db:
            left = older_issues.record_some(db, known, writer.reporter)
            if not left:
                writer.reporter.name_unanchored(db)
        observer.advanced(left)


def _crashed(job: Job) -> Refusal:
    return Refusal(job, DeliveryError(job.source.path, f"reading it {pool.CRASH}"))
