"""`ingest --ocr`: Tesseract reads the pages that came with no text.

Each result is kept as soon as it is made. Any later load of the same picture takes it from there.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from dataclasses import replace
from typing import NamedTuple

from indexer.catalogue import kept_ocr
from indexer.catalogue.database import Database
from indexer.errors import DeliveryError
from indexer.formats import read_issue
from indexer.formats.ocr.tesseract import Tesseract
from indexer.formats.reading import Notice, Source, TextlessScan
from indexer.ingest import pool
from indexer.ingest.options import IngestOptions
from indexer.ingest.preparing import Job, Prepared, Refusal, prepare
from indexer.ingest.report import IngestReport, Observer
from indexer.ingest.scan_ocr.scan_pictures import grey_picture, picture_digest


class _Textless(NamedTuple):
    pages: Sequence[TextlessScan] = ()
    languages: Sequence[str] = ()  # their issue's


class _OcrTask(NamedTuple):
    page: TextlessScan
    digest: str
    models: str


class Recogniser:
    def __init__(self, database: Database, options: IngestOptions) -> None:
        """Raises ArchiveError at once if Tesseract is wanted, and it or the language is absent."""
        self._database = database
        self._workers = options.workers
        self._tesseract = Tesseract() if options.ocr else None
        self._asked = ""
        if self._tesseract and options.language:
            self._asked = self._tesseract.models_for([options.language])
        self._textless: dict[Source, Sequence[TextlessScan]] = {}

    def read_pages(self, jobs: Sequence[Job], report: IngestReport, observer: Observer) -> None:
        if not (tesseract := self._tesseract):
            return
        tasks = list({t.digest: t for t in self._tasks(tesseract, jobs, observer)}.values())
        observer.starting("Reading pages with Tesseract", len(tasks))

        def run(task: _OcrTask) -> bytes:
            scan, size = task.page
            return tesseract.run(scan.path, grey_picture(scan, size), scan.dpi, task.models)

        # Each thread only waits for its Tesseract.
        threads, began = ThreadPoolExecutor(self._workers), time.monotonic()
        try:
            running = {threads.submit(run, task): task for task in tasks}
            for done, future in enumerate(as_completed(running), 1):
                (scan, _), digest, models = running.pop(future)
                try:
                    hocr = future.result()
                except DeliveryError as error:
                    where = f" (its page {scan.frame + 1})" * bool(scan.frame)
                    report.notices.append(Notice("ocr-failed", error.path, error.cause + where))
                else:
                    with self._database.writing() as db:
                        kept_ocr.keep_hocr(db, scan.stamp, digest, models, hocr)
                    report.recognised += 1
                observer.advanced()
                if self._workers <= done < len(tasks):
                    left = len(tasks) - done
                    observer.estimated(left, (time.monotonic() - began) / done * left)
        finally:
            threads.shutdown(cancel_futures=True)

    def with_results(self, jobs: Iterable[Job]) -> Iterator[Job]:
        """One at a time, so that only the issues under way have their results in memory."""
        return (self._given(job, self._textless.pop(job.source, ())) for job in jobs)

    def completed(self, outcome: Prepared | Refusal) -> Prepared | Refusal:
        """Without --ocr, nothing shows that an issue has results until it has been read once."""
        if isinstance(outcome, Prepared) and not outcome.job.options.recognised:
            job = self._given(outcome.job, outcome.textless)
            return prepare(job) if job.options.recognised else outcome
        return outcome

    def _tasks(
        self, tesseract: Tesseract, jobs: Sequence[Job], observer: Observer
    ) -> Iterator[_OcrTask]:
        observer.starting("Looking for pages with no text", len(jobs))
        workers = pool.workers_for(len(jobs), self._workers)
        found = pool.outcomes(_textless, jobs, workers, on_crash=lambda _: _Textless())
        with closing(found):
            for job, (pages, languages) in zip(jobs, found, strict=True):
                self._textless[job.source] = pages
                kept = self._kept(pages)
                for page in pages:
                    with suppress(OSError):  # loading the issue will say what is wrong
                        digest = picture_digest(*page)
                        before = kept.get(page.scan.stamp, {}).get(digest)
                        models = self._asked or before or tesseract.models_for(languages)
                        if models != before:
                            yield _OcrTask(page, digest, models)
                observer.advanced()

    def _kept(self, pages: Sequence[TextlessScan]) -> dict[str, dict[str, str]]:
        if not pages:
            return {}
        with self._database.reading() as db:
            return kept_ocr.kept_models(db, {page.scan.stamp for page in pages})

    def _given(self, job: Job, pages: Sequence[TextlessScan]) -> Job:
        kept, results = self._kept(pages), {}
        for scan, size in pages:
            with suppress(OSError):
                if (
                    scan.stamp in kept
                    and (digest := picture_digest(scan, size)) in kept[scan.stamp]
                ):
                    with self._database.reading() as db:
                        results[scan.path, scan.frame] = kept_ocr.kept_hocr(db, digest)
        return replace(job, options=replace(job.options, recognised=results)) if results else job


def _textless(job: Job) -> _Textless:
    with suppress(Exception):  # loading the issue will say what is wrong
        reading = read_issue(job.source, job.options)
        return _Textless(reading.textless, reading.content.issue.languages)
    return _Textless()
