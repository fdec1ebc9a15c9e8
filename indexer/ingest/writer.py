"""Putting a prepared issue in the catalogue, unless that would lose or reveal something."""

from collections.abc import Iterator, Set
from functools import partial
from pathlib import Path

from sqlalchemy import Connection

from indexer.anchoring.pages import is_same_issue
from indexer.catalogue import (
    deliveries,
    holdings,
    index_queue,
    log,
    lookups,
    origins,
    redirects,
)
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.origins import Origin
from indexer.catalogue.records import make_record
from indexer.catalogue.rounds import round_of, rounds_apart
from indexer.errors import DeliveryError
from indexer.ingest import cataloguing, retirement
from indexer.ingest.duplicates import DuplicateVerdict, as_another_issue, judge
from indexer.ingest.found_pages import (
    HeldCopies,
    IssueCopy,
    found_sources,
    held_copies,
    note_sources,
    take_out_of,
)
from indexer.ingest.options import IngestOptions
from indexer.ingest.preparing import Prepared, Refusal, prepare
from indexer.ingest.report import IngestReport
from indexer.ingest.reporter import Reporter, listed
from indexer.ingest.succession import Succession, plan_succession
from indexer.papers.details import move_details
from indexer.restrictions import suppressions, withdrawals
from indexer.search.documents.builder import Document

ToIndex = tuple[StoredIssue, list[Document]]


class IssueWriter:
    def __init__(self, options: IngestOptions, run: Set[Path], report: IngestReport) -> None:
        self._options = options
        self._run = run
        self._report = report
        self.reporter = Reporter(report, is_dry_run=options.dry_run)
        self._other_rounds = retirement.OtherRounds()
        self._read: list[Path] = []
        self._put_off: list[Prepared] = []
        self._waited_longest: Prepared | None = None

    def take(self, db: Connection, outcome: Prepared | Refusal) -> ToIndex | None:
        """Gives what the index should now have, if that is ready."""
        verdict, retired = DuplicateVerdict(), None
        if isinstance(outcome, Prepared):
            verdict = self._judge(db, outcome)
            retired = None if verdict.passed_over else self._under_another_id(db, outcome, verdict)
            if retired and _would_overwrite_another(outcome.copy, verdict):
                if outcome is not self._waited_longest:
                    self._put_off.append(outcome)
                    return None
                held = [
                    held_copies(db, each) for each in origins.held_under(db, outcome.claimed_id)
                ]
                verdict = as_another_issue(outcome.copy, held, partial(_is_held, db))
            if verdict.id_suffix != outcome.job.options.id_suffix:
                outcome = prepare(outcome.job.with_suffix(verdict.id_suffix))
        if isinstance(outcome, Refusal):
            self._refuse(db, outcome)
            return None
        source, issue = outcome.job.source.key, outcome.record.issue
        self._read.append(source)
        shown = [page.scan.stamp for page in issue.pages if page.scan]
        affected = suppressions.record(db, source, issue.id, outcome.suppressed, shown)
        to_index = self._settle(db, outcome, verdict, retired)
        self.reporter.hide_suppressed(db, affected, source)
        return to_index

    def put_off(self) -> Iterator[Prepared]:
        """To be taken last: issues moved to a date whose own issue may yet be moved from it."""
        while waiting := self._put_off[::-1]:
            self._put_off = []
            yield from waiting
            if len(self._put_off) == len(waiting):
                self._waited_longest = self._put_off.pop()
                yield self._waited_longest

    def finish(self, db: Connection) -> None:
        if skipped := self._report.skipped:
            # Reading an issue finds files that a quick look at it does not show.
            used = deliveries.files_used(db, list(self._run))
            unused = {each.path: each for each in skipped if str(each.path) not in used}
            self._report.skipped = [unused[path] for path in sorted(unused)]
        for delivery, ids in retirement.left_behind(db, self._read).items():
            message = f"a later round of its batch lacks {listed(ids)}. What it lacks is kept"
            self.reporter.tell(
                "earlier-round", delivery, f"{message}: remove any that was sent in error"
            )

    def _judge(self, db: Connection, prepared: Prepared) -> DuplicateVerdict:
        held = origins.held_under(db, prepared.claimed_id)
        for each in held:
            if (each.origin.source, each.version) == (
                prepared.job.source.key,
                prepared.record.version,
            ):
                return DuplicateVerdict(each.origin.id_suffix)
        if verdict := retirement.as_found_page(db, prepared, is_held=bool(held)):
            return verdict
        if not held:
            return DuplicateVerdict()
        copies = [held_copies(db, each) for each in held]
        return judge(
            prepared.copy,
            copies,
            is_certain=prepared.identity_is_certain,
            run=self._run,
            is_held=partial(_is_held, db),
        )

    def _refuse(self, db: Connection, refusal: Refusal) -> None:
        source, error = refusal.job.source.key, refusal.error
        if refusal.suppressed:
            affected = suppressions.record(db, source, refusal.issue_id, refusal.suppressed, None)
            self.reporter.hide_suppressed(db, affected, source)
        held = lookups.find_issue(db, refusal.issue_id) if refusal.issue_id else None
        if held and held.source != source:
            shown = sum(bool(p.scan or p.alto) for p in held.hidden.as_shown(held.issue).pages)
            state = f"is still shown, with {shown:,} of its pages" if shown else "is now hidden"
            message = (
                f"it is refused. The copy held as {held.issue.id}, from {held.source}, {state}"
            )
            self.reporter.tell("earlier-copy", source, message)
        self._report.refused.append(error)

    def _settle(
        self,
        db: Connection,
        prepared: Prepared,
        verdict: DuplicateVerdict,
        retired: HeldCopies | None,
    ) -> ToIndex | None:
        source, issue_id = prepared.job.source.key, prepared.record.issue.id
        if verdict.passed_over:
            self._pass_over(db, prepared, issue_id, verdict.passed_over)
            return None
        if retired and rounds_apart(source, retired.main.source) < 0:
            reason = f"a later round of this issue is loaded as {retired.held.issue_id}"
            self._pass_over(db, prepared, retired.held.issue_id, reason)
            redirects.redirect(db, {issue_id: retired.held.issue_id})
            return None
        for later in self._other_rounds_of_found_page(db, prepared):
            self._pass_over(db, prepared, later, f"a later round has these pages, in {later}")
            return None
        plan = None
        if earlier := verdict.held or retired:
            plan = plan_succession(prepared.copy, prepared.suppressed, verdict, retired)
            dropped = listed([each.description for each in plan.dropped])
            if plan.needs_consent and not self._options.replace:
                cause = (
                    f"it would drop {dropped} from {earlier.held.issue_id}, which is kept as it was"
                )
                cause += "; to read its new scans, give --ocr" * bool(prepared.unread_pages)
                self._report.refused.append(
                    DeliveryError(source, f"{cause}; to load it even so, give --replace")
                )
                return None
            if dropped:
                self.reporter.tell(
                    "dropped", source, f"it drops {dropped} from {earlier.held.issue_id}"
                )
                self.reporter.changed("drop", [each.id for each in plan.dropped], source)
        if verdict.notice:
            self.reporter.tell("same-date", source, verdict.notice)
        return self._store(db, prepared, plan, retired)

    def _under_another_id(
        self, db: Connection, prepared: Prepared, verdict: DuplicateVerdict
    ) -> HeldCopies | None:
        source, issue, old = prepared.job.source.key, prepared.record.issue, verdict.replaces
        own_id = verdict.held.held.issue_id if verdict.held else issue.id
        candidates = retirement.candidates(db, source, own_id)
        if (
            candidates
            and old
            and is_same_issue(old.fingerprint, prepared.copy.shingled, same_date=True)
        ):
            by_scan = retirement.with_its_scans(db, issue)
            candidates = [held for held in candidates if held.issue_id in by_scan]
        if not candidates:
            return None
        suppressed = sum(not scan.stands_in for scan in prepared.suppressed)
        found = self._other_rounds.copy_of(db, prepared.copy, candidates, suppressed)
        if not found and candidates[0].origin.source == source:
            message = f"it is now {issue.id}, but was loaded before as {candidates[0].issue_id}"
            self.reporter.tell(
                "new-identity",
                source,
                f"{message}, which is kept. If that was a mistake, remove it",
            )
        return found

    def _other_rounds_of_found_page(self, db: Connection, prepared: Prepared) -> Iterator[str]:
        """Take these pages out of any issue that an earlier round put them in. Gives those that a
        later round did."""
        source = prepared.job.source.key
        for issue_id, other in found_sources(db) if round_of(source) else ():
            if issue_id != prepared.record.issue.id and (later := rounds_apart(source, other)):
                copies = held_copies(db, origins.held_as(db, issue_id)[0])
                part = next(each for each in copies.found if each.source == other)
                if not part.shares_a_page_with(prepared.copy):
                    continue
                if later < 0:
                    yield issue_id
                else:
                    take_out_of(db, copies, [part])
                    self.reporter.tell(
                        "dropped", source, f"it moves a found page out of {issue_id}"
                    )

    def _check_for_copies(
        self, db: Connection, prepared: Prepared, stored: StoredIssue
    ) -> StoredIssue:
        """For an issue that is new here, but that another batch may have under another date."""
        issue, source = stored.issue, prepared.job.source.key
        ids = retirement.with_its_scans(db, issue)
        for copies in retirement.copies_in_other_batches(db, prepared.copy, ids) if ids else ():
            other = copies.held.issue_id
            self.reporter.tell(
                "same-scans", source, f"it has the scans and words of {other}. Both are kept"
            )
            if copies.stored.hidden.is_unlisted and not stored.hidden.hides_issue(issue.id):
                withdrawals.withdraw(
                    db, issue.id, f"a copy of {other}, which is hidden with its paper"
                )
                return lookups.find_issue(db, issue.id) or stored
        return stored

    def _store(
        self,
        db: Connection,
        prepared: Prepared,
        plan: Succession | None,
        retired: HeldCopies | None,
    ) -> ToIndex | None:
        job, record = prepared.job, prepared.record
        source, suffix = job.source, job.options.id_suffix
        before = lookups.find_issue(db, (plan.content if plan else record).issue.id)
        origin = Origin(prepared.claimed_id, suffix, source.key, source.delivery)
        folders = [source.delivery, source.root, *job.options.image_roots]
        if plan and plan.found:
            is_main = plan.main.source == source.key
            record = make_record(plan.content, before.logo if before and not is_main else job.logo)
            if not is_main:
                origin = origins.held_as(db, record.issue.id)[0].origin
            folders += [copy.delivery for copy in (plan.main, *plan.found.values())]
        stored = cataloguing.store_issue(
            db, record, origin, folders, [retired.held.issue_id] if retired else []
        )
        note_sources(db, record.issue.id, plan.found if plan else {})
        deliveries.remember_source(
            db, source.key, record.issue.id, prepared.files, prepared.fingerprint
        )
        if plan and before and any(each.is_suppressed for each in plan.dropped):
            index_queue.mark_pending(db, record.issue.id, is_excluded=True)
        if plan and retired:
            stored = self._retire(db, retired, stored, plan, source.key)
        elif not before:
            stored = self._check_for_copies(db, prepared, stored)

        self.reporter.count(prepared, before, stored)
        if before and before.version == stored.version:
            return None
        self.reporter.hidden(db, stored, source.key)
        is_as_prepared = record is prepared.record and prepared.documents is not None
        return (stored, prepared.documents or []) if is_as_prepared else None

    def _retire(
        self,
        db: Connection,
        retired: HeldCopies,
        stored: StoredIssue,
        plan: Succession,
        source: Path,
    ) -> StoredIssue:
        old, new = retired.stored.issue, stored.issue
        # A new date or title can take it out from under an embargo, which only a person may lift.
        if retired.stored.hidden.is_unlisted and not stored.hidden.is_unlisted:
            withdrawals.withdraw(db, new.id, f"hidden with its paper when it was {old.id}")
        for page_id in retired.stored.hidden.ids.intersection(page.id for page in old.pages):
            if page_id in plan.moves and plan.moves[page_id] not in stored.hidden.ids:
                withdrawals.withdraw(db, plan.moves[page_id], f"hidden when it was {page_id}")
        deliveries.reassign_sources(db, old.id, new.id)
        cataloguing.remove_issues(db, [old.id])
        redirects.redirect(db, {old.id: new.id, **plan.moves})
        if not holdings.has_paper(db, old.publication.id):
            redirects.redirect(db, {old.publication.id: new.publication.id})
            move_details(db, old.publication.id, new.publication.id)
        log.add_entry(db, "retire", old.id, f"redelivered as {new.id}")
        self.reporter.tell(
            "retired",
            source,
            f"it is {old.id} again, as {new.id}. The old addresses now lead there",
        )
        self.reporter.changed("retire", [old.id], source)
        return lookups.find_issue(db, new.id) or stored

    def _pass_over(self, db: Connection, prepared: Prepared, issue_id: str, reason: str) -> None:
        source = prepared.job.source.key
        deliveries.remember_source(db, source, issue_id, prepared.files, prepared.fingerprint)
        self._report.superseded += 1
        self.reporter.tell("superseded", source, f"passed over, as {reason}")


def _would_overwrite_another(new: IssueCopy, verdict: DuplicateVerdict) -> bool:
    old = verdict.replaces
    is_held = old and old.source != new.source and old.pages
    return bool(
        old and is_held and not is_same_issue(old.fingerprint, new.shingled, same_date=True)
    )


def _is_held(db: Connection, issue_id: str) -> bool:
    return bool(origins.held_as(db, issue_id))
