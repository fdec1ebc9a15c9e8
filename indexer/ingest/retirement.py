"""Finds the same issue under another date or title, in another round of its batch."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import Connection

from indexer.catalogue import deliveries, lookups, storing
from indexer.catalogue.fingerprints import IssueFingerprint, Shingled, fingerprint, share_of_pages
from indexer.catalogue.restrictions import suppressions
from indexer.catalogue.rounds import round_of
from indexer.catalogue.storing import HeldIssue
from indexer.ingest.found_pages import HeldCopies, IssueCopy, held_copies


def candidates(db: Connection, source: Path, issue_id: str) -> list[HeldIssue]:
    """First what the very same file gave before, then the issues of its batch's other rounds."""
    found: list[HeldIssue] = []
    if earlier := deliveries.known_sources(db, [source]).get(source):
        found += (h for h in storing.held_as(db, earlier.issue_id) if h.origin.source == source)
    if own := round_of(source):
        found += storing.held_from_other_rounds(db, own)
    return [held for held in found if held.issue_id != issue_id]


def left_behind(db: Connection, sources: Sequence[Path]) -> dict[Path, list[str]]:
    """By delivery, the issues still held from a round before the latest of these batches."""
    found = defaultdict(list)
    for batch in sorted({own.batch for source in sources if (own := round_of(source))}):
        for held in storing.held_from_earlier_rounds(db, batch):
            found[held.origin.delivery].append(held.issue_id)
    return found


class OtherRounds:
    """For one load. It keeps the fingerprints of the batch in hand, so as to read each once."""

    def __init__(self) -> None:
        self._fingerprints: dict[tuple[str, str], IssueFingerprint] = {}

    def copy_of(
        self, db: Connection, new: IssueCopy, candidates: Sequence[HeldIssue]
    ) -> HeldCopies | None:
        keys = [(held.issue_id, held.version) for held in candidates]
        self._fingerprints = {key: kept for key in keys if (kept := self._fingerprints.get(key))}
        by_scan = set(suppressions.issues_with(db, list(new.shingled.stamps.values())))
        for held in sorted(candidates, key=lambda held: held.issue_id not in by_scan):
            key = held.issue_id, held.version
            if key not in self._fingerprints:
                self._fingerprints[key] = held_copies(db, held).main.fingerprint
            if held.issue_id in by_scan or share_of_pages(self._fingerprints[key], new.shingled):
                copies = held_copies(db, held)
                if _is_same_beyond_doubt(db, copies.main, new):
                    return copies
        return None


def _is_same_beyond_doubt(db: Connection, old: IssueCopy, new: IssueCopy) -> bool:
    """To retire an issue drops it, so what it shares with the paper's other issues is no proof."""
    beside = lookups.next_to(db, old.content.issue)
    known = fingerprint(old.shingled, list(map(Shingled, beside)))
    scans = {page.rare_stamp for page in known.pages} - {""}
    has_its_scans = 2 * len(scans & set(new.shingled.stamps.values())) > len(scans)
    return share_of_pages(known, new.shingled) >= 0.5 or (
        has_its_scans and old.source != new.source
    )
