"""Anchors withdrawals to what they hide, and places them again in each issue that is stored."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache, partial
from typing import Final

import msgspec
import zstandard
from sqlalchemy import Connection, exists, insert, select

from indexer.anchoring.fingerprints import IssueFingerprint, Shingled, fingerprint
from indexer.anchoring.regions import Anchor, AnchorFinder, Placement, anchor_for
from indexer.catalogue import lookups
from indexer.catalogue.tables import (
    anchors,
    fingerprint_keys,
    fingerprints,
    placements,
    withdrawals,
)
from indexer.model import Issue

_ANY_ANCHOR: Final = select(anchors.c.withdrawal).limit(1)
_NO_FINGERPRINT: Final = ""  # the key of the issues whose withdrawals are from catalogue 0001
_KEYS_AT_ONCE: Final = 5000
_MOST_CANDIDATES: Final = 50


def place(db: Connection, issue_id: str, items: Mapping[int, str]) -> None:
    """For new withdrawals, each by its number, of items in an issue that is held."""
    if held := lookups.find_content(db, issue_id):
        shingled = Shingled(held[0])
        for withdrawal, item_id in items.items():
            _save(db, withdrawal, issue_id, Placement([item_id], {}))
            _anchor(db, withdrawal, item_id, shingled, held[1].version)


def complete_anchors(db: Connection, issue_id: str) -> None:
    """Anchor the withdrawals of an older catalogue, while their issue is still as they found it."""
    bare = select(anchors.c.withdrawal).where(anchors.c.fingerprint == issue_id)
    own = (placements.c.issue_id == issue_id) & placements.c.withdrawal.in_(bare)
    rows = db.execute(select(placements).where(own)).all()
    if rows and (held := lookups.find_content(db, issue_id)):
        shingled = Shingled(held[0])
        for row in rows:
            if len(row.ids) == 1 and _anchor(
                db, row.withdrawal, row.ids[0], shingled, held[1].version
            ):
                done = (anchors.c.withdrawal == row.withdrawal) & (
                    anchors.c.fingerprint == issue_id
                )
                db.execute(anchors.delete().where(done))
        if not db.scalar(bare.limit(1)):
            db.execute(
                fingerprint_keys.delete().where(
                    fingerprint_keys.c.key == _NO_FINGERPRINT,
                    fingerprint_keys.c.fingerprint == issue_id,
                )
            )


def unanchored(db: Connection) -> list[str]:
    """The ids of withdrawn pages and issues that are known by nothing else."""
    bare = select(fingerprint_keys.c.fingerprint).where(fingerprint_keys.c.key == _NO_FINGERPRINT)
    named = select(withdrawals.c.id).join(anchors).where(anchors.c.fingerprint.in_(bare))
    return sorted(db.scalars(named.where(withdrawals.c.kind != "article")))


def has_anchors(db: Connection) -> bool:
    return db.scalar(_ANY_ANCHOR) is not None


def place_again(db: Connection, new: Shingled, version: str, predecessors: Collection[str]) -> None:
    """Find in an issue, which has just been stored, whatever was withdrawn from any copy of it.

    `predecessors` are the ids of the issues whose place it takes.
    """
    issue, lineage = new.issue, {new.issue.id, *predecessors}
    placed_here = placements.c.issue_id.in_(lineage)
    followed = set(db.scalars(select(placements.c.withdrawal).where(placed_here)))
    found: dict[int, list[Placement]] = defaultdict(list)
    unchanged = set()
    for name, old_id, old in _candidates(db, new, followed):
        rows = db.execute(
            select(anchors, withdrawals.c.exempt)
            .join(withdrawals)
            .where(anchors.c.fingerprint == name)
        ).all()
        if not rows:
            continue
        same_date = old_id.startswith(_date_prefix(issue))
        finder = cache(partial(AnchorFinder, old, old_id, new, same_date=same_date))
        for row in rows:
            anchor = msgspec.convert(row.anchor, Anchor)
            if not lineage.isdisjoint(row.exempt) or row.withdrawal in unchanged:
                continue
            if name == _name(issue.id, version):
                unchanged.add(row.withdrawal)
                found[row.withdrawal] = [Placement([anchor.id], {})]
            else:
                found[row.withdrawal].append(
                    finder(is_successor=row.withdrawal in followed).find(anchor)
                )

    db.execute(placements.delete().where(placed_here))
    for withdrawal, each in found.items():
        ids = list(dict.fromkeys(item for placement in each for item in placement.ids))
        places = {page: boxes for placement in each for page, boxes in placement.places.items()}
        if ids or places or withdrawal in followed:
            _save(db, withdrawal, issue.id, Placement(ids, places))
        # Anchored here too, it survives any number of small changes that add up to a large one.
        if len(ids) == 1 and withdrawal not in unchanged:
            _anchor(db, withdrawal, ids[0], new, version, if_alike=True)


def _save(db: Connection, withdrawal: int, issue_id: str, placement: Placement) -> None:
    row = {"withdrawal": withdrawal, "issue_id": issue_id, **placement._asdict()}
    db.execute(insert(placements), row)


def _candidates(
    db: Connection, new: Shingled, followed: Collection[int]
) -> Iterator[tuple[str, str, IssueFingerprint]]:
    """The name, issue and fingerprint of each old version that this may be a copy of."""
    keys, votes = sorted(new.keys()), Counter[str]()
    for start in range(0, len(keys), _KEYS_AT_ONCE):
        some = fingerprint_keys.c.key.in_(keys[start : start + _KEYS_AT_ONCE])
        votes.update(db.scalars(select(fingerprint_keys.c.fingerprint).where(some)))
    names = {name for name, _ in votes.most_common(_MOST_CANDIDATES)}
    bare = select(fingerprint_keys.c.fingerprint).where(fingerprint_keys.c.key == _NO_FINGERPRINT)
    names.update(db.scalars(bare))
    prefix, name = _date_prefix(new.issue), anchors.c.fingerprint
    related = ((name >= prefix) & (name < f"{prefix}~")) | anchors.c.withdrawal.in_(followed)
    names.update(db.scalars(select(name).where(related)))
    rows = db.execute(select(fingerprints).where(fingerprints.c.name.in_(names))).all()
    for row in rows:
        old = msgspec.json.decode(zstandard.decompress(row.packed), type=IssueFingerprint)
        yield row.name, row.issue_id, old
    for issue_id in sorted(names - {row.name for row in rows}):
        yield issue_id, issue_id, IssueFingerprint()


def _anchor(
    db: Connection,
    withdrawal: int,
    item_id: str,
    issue: Shingled,
    version: str,
    *,
    if_alike: bool = False,
) -> bool:
    anchor = anchor_for(item_id, issue)
    if anchor is None or (if_alike and not _is_like_the_others(db, withdrawal, anchor)):
        return False
    name = _name(issue.issue.id, version)
    if not db.scalar(select(exists().where(fingerprints.c.name == name))):
        made = fingerprint(issue, list(map(Shingled, lookups.next_to(db, issue.issue))))
        packed = zstandard.compress(msgspec.json.encode(made))
        db.execute(
            insert(fingerprints), {"name": name, "issue_id": issue.issue.id, "packed": packed}
        )
        if keys := made.keys():
            db.execute(
                insert(fingerprint_keys), [{"key": key, "fingerprint": name} for key in keys]
            )
    row = {"withdrawal": withdrawal, "fingerprint": name, "anchor": msgspec.to_builtins(anchor)}
    db.execute(insert(anchors), row)
    return True


def _is_like_the_others(db: Connection, withdrawal: int, anchor: Anchor) -> bool:
    """An article that is now part of a page's whole text must not come to stand for all of it."""
    stored = db.scalars(select(anchors.c.anchor).where(anchors.c.withdrawal == withdrawal))
    others = [msgspec.convert(each, Anchor) for each in stored]
    return all(
        other.kind is anchor.kind
        and anchor.word_count <= 1.25 * (other.word_count or len(other.sample)) + 2
        for other in others
    )


def _name(issue_id: str, version: str) -> str:
    return f"{issue_id} {version}"


def _date_prefix(issue: Issue) -> str:
    """How the id of every edition of its paper and date begins."""
    return f"{issue.publication.id}_{issue.date}"
