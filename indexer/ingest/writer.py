"""Putting a prepared issue in the catalogue, unless a better copy is there."""

from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import Connection

from indexer.catalogue import deliveries, lookups, storing
from indexer.catalogue.records import unpack_articles
from indexer.catalogue.storing import HeldIssue, Origin
from indexer.errors import DeliveryError
from indexer.formats.reading import Notice
from indexer.ingest.duplicates import DuplicateVerdict, IssueCopy, judge
from indexer.ingest.indexing import IndexUpdater
from indexer.ingest.ingest_report import IngestReport
from indexer.ingest.preparing import Prepared, prepare
from indexer.model import IssueText
from indexer.stores import Stores


class IssueWriter:
    def __init__(
        self, stores: Stores, updater: IndexUpdater, run: set[Path], report: IngestReport
    ) -> None:
        self._database = stores.database
        self._updater = updater
        self._run = run
        self._report = report

    def take(self, outcome: Prepared | DeliveryError) -> None:
        if isinstance(outcome, DeliveryError):
            self._report.refused.append(outcome)
            return
        job = outcome.job
        claimed_id = outcome.claimed_id
        with self._database.writing() as db:
            claims = storing.held_under(db, claimed_id)
            verdict = self._judge(db, outcome, claims)
            if verdict.id_suffix != job.options.id_suffix:
                outcome = prepare(job.with_suffix(verdict.id_suffix))
                if isinstance(outcome, DeliveryError):
                    self._report.refused.append(outcome)
                    return
            source, record = job.source, outcome.record
            earlier = deliveries.known_sources(db, [source.path]).get(source.path)
            before = None
            if not verdict.passed_over:
                origin = Origin(claimed_id, verdict.id_suffix, source.path, source.delivery)
                folders = (source.delivery, source.root, *job.options.image_roots)
                before = storing.store(db, record, origin, folders)
            deliveries.remember_source(
                db, source.path, record.issue.id, outcome.files, outcome.fingerprint
            )

        if verdict.passed_over:
            self._report.superseded += 1
            self._notice("superseded", source.path, f"passed over, as {verdict.passed_over}")
            return
        if verdict.notice:
            self._notice("same-date", source.path, verdict.notice)
        if earlier and earlier.issue_id != record.issue.id and earlier.held_source == source.path:
            self._notice(
                "new-identity",
                source.path,
                f"it is now {record.issue.id}, but was loaded before as {earlier.issue_id}, "
                "which is kept. If that was a mistake, remove it",
            )
        self._count(outcome, before)
        if before != record.version and outcome.documents is not None:
            self._updater.add(record.issue.id, record.version, outcome.documents)

    def _judge(
        self, db: Connection, prepared: Prepared, claims: Sequence[HeldIssue]
    ) -> DuplicateVerdict:
        source, record = prepared.job.source, prepared.record
        if not claims:
            return DuplicateVerdict("")
        for claim in claims:
            if claim.origin.source == source.path:
                return DuplicateVerdict(claim.origin.id_suffix)
        held = {
            claim: IssueCopy(found[0], claim.origin.source, claim.origin.delivery)
            for claim in claims
            if (found := lookups.find_content(db, claim.issue_id))
        }
        new = IssueCopy(
            IssueText(record.issue, unpack_articles(record)), source.path, source.delivery
        )
        return judge(new, held, is_certain=prepared.identity_is_certain, run=self._run)

    def _count(self, prepared: Prepared, before: str | None) -> None:
        report = self._report
        report.notices.extend(prepared.notices)
        if before == prepared.record.version:
            report.unchanged += 1
            return
        if before is None:
            report.loaded += 1
        else:
            report.replaced += 1
        report.pages += len(prepared.record.issue.pages)
        report.categories.update(prepared.categories)
        report.words.update(prepared.words._asdict())

    def _notice(self, code: str, path: Path, message: str) -> None:
        self._report.notices.append(Notice(code, path, message))
