"""Finds the same issue under another date or title, in another round of its batch."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sqlalchemy import Connection

from indexer.anchoring.fingerprints import SOME, IssueFingerprint, Shingled, fingerprint, share
from indexer.anchoring.pages import match_pages, share_of_pages
from indexer.catalogue import deliveries, lookups, origins, redirects
from indexer.catalogue.origins import HeldIssue
from indexer.catalogue.rounds import round_of, rounds_apart
from indexer.ingest.duplicates import DuplicateVerdict
from indexer.ingest.found_pages import (
    HeldCopies,
    IssueCopy,
    combine,
    fills_gaps,
    found_sources,
    held_copies,
)
from indexer.ingest.preparing import Prepared
from indexer.model import Issue
from indexer.restrictions import suppressions

_MOST_COMPARED = 3


def candidates(db: Connection, source: Path, issue_id: str) -> list[HeldIssue]:
    """First what the very same file gave before, then the issues of its batch's other rounds."""
    found: list[HeldIssue] = []
    if earlier := deliveries.known_sources(db, [source]).get(source):
        found += (h for h in origins.held_as(db, earlier.issue_id) if h.origin.source == source)
    if own := round_of(source):
        found += origins.held_from_other_rounds(db, own)
    return [held for held in found if held.issue_id != issue_id]


def left_behind(db: Connection, sources: Sequence[Path]) -> dict[Path, list[str]]:
    """By delivery, the issues still held from a round before the latest of these batches."""
    found = defaultdict(list)
    for batch in sorted({own.batch for source in sources if (own := round_of(source))}):
        for held in origins.held_from_earlier_rounds(db, batch):
            found[held.origin.delivery].append(held.issue_id)
    return found


def as_found_page(db: Connection, prepared: Prepared, *, is_held: bool) -> DuplicateVerdict | None:
    """It may have been sent for an issue whose date or title has since been mended.

    `is_held` if some issue has the id that it gives.
    """
    source = prepared.job.source.key
    supplied = next((issue_id for issue_id, _ in found_sources(db, source)), "")
    if not (supplied and redirects.was_renamed(db, supplied)):
        supplied = "" if is_held else redirects.redirect_of(db, prepared.claimed_id) or ""
    for held in origins.held_as(db, supplied) if supplied else ():
        copies = held_copies(db, held)
        own = next((each for each in copies.found if each.source == source), None)
        whole = replace(copies.main, content=combine(copies.main, copies.found)[0])
        if own or fills_gaps(prepared.copy, whole, unmarked_too=False):
            return DuplicateVerdict("", copies, own)
    return None


def with_its_scans(db: Connection, issue: Issue) -> list[str]:
    """The other issues that have any of an issue's scans."""
    stamps = [page.scan.stamp for page in issue.pages if page.scan]
    return (
        [each for each in suppressions.issues_with(db, stamps) if each != issue.id]
        if stamps
        else []
    )


def copies_in_other_batches(db: Connection, new: IssueCopy, ids: Sequence[str]) -> list[HeldCopies]:
    """Of those that have its scans, the ones that are the same issue by their words too."""
    held = (
        held_copies(db, each)
        for issue_id in ids[:_MOST_COMPARED]
        for each in origins.held_as(db, issue_id)
    )
    return [
        copies
        for copies in held
        if share(copies.main.shingled.whole, new.shingled.whole) >= SOME
        and _is_same_beyond_doubt(db, copies.main, new, 0)
    ]


class OtherRounds:
    """For one load. It keeps the fingerprints of the batch in hand, so as to read each once."""

    def __init__(self) -> None:
        self._fingerprints: dict[tuple[str, str], IssueFingerprint] = {}

    def copy_of(
        self, db: Connection, new: IssueCopy, candidates: Sequence[HeldIssue], suppressed: int
    ) -> HeldCopies | None:
        """`suppressed` is how many of its scans the new copy keeps from readers."""
        keys = [(held.issue_id, held.version) for held in candidates]
        self._fingerprints = {key: kept for key in keys if (kept := self._fingerprints.get(key))}
        by_scan = set(with_its_scans(db, new.content.issue))
        for held in sorted(candidates, key=lambda held: held.issue_id not in by_scan):
            key = held.issue_id, held.version
            if key not in self._fingerprints:
                self._fingerprints[key] = held_copies(db, held).main.fingerprint
            if held.issue_id in by_scan or share_of_pages(self._fingerprints[key], new.shingled):
                copies = held_copies(db, held)
                if _is_same_beyond_doubt(db, copies.main, new, suppressed):
                    return copies
        return None


def _is_same_beyond_doubt(db: Connection, old: IssueCopy, new: IssueCopy, suppressed: int) -> bool:
    """To retire an issue drops it. So what it shares with the paper's other issues is no proof, and
    nor is one page of several, which may only have been filed in the wrong issue."""
    beside = [
        each
        for each in lookups.next_to(db, old.content.issue)
        if each.issue.id != new.content.issue.id
    ]
    known = fingerprint(old.shingled, list(map(Shingled, beside)))
    matched = len(match_pages(known, new.shingled, same_issue=False))
    if rounds_apart(new.source, old.source) < 0:
        return share_of_pages(known, new.shingled) >= 0.5 and 2 * matched + 1 >= len(new.pages)
    telling = [page for page in known.pages if page.rare_stamp or page.rare_sample]
    return matched > 0 and 2 * (matched + suppressed) >= len(telling)
