"""Which source and delivery each issue came from, and which issue id it claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Final

from sqlalchemy import Connection, Row, bindparam, func, select

from indexer.catalogue.rounds import Round
from indexer.catalogue.tables import (
    deliveries,
    issues,
)
from indexer.errors import ArchiveError

_HELD_UNDER: Final = (
    select(issues).where(issues.c.claimed_id == bindparam("claimed")).order_by("id")
)


@dataclass(frozen=True)
class Origin:
    """Where an issue came from, and the id that it claims."""

    claimed_id: str
    id_suffix: str
    source: Path
    delivery: Path


@dataclass(frozen=True)
class HeldIssue:
    """An issue that is held, and claims some id."""

    issue_id: str
    version: str
    origin: Origin


def held_under(db: Connection, claimed_id: str) -> list[HeldIssue]:
    held = list(map(_held, db.execute(_HELD_UNDER, {"claimed": claimed_id})))
    # An edition that was only named may have been given the id that a numbered one now claims.
    if any(each.issue_id == claimed_id for each in held):
        return held
    return held + [
        replace(each, origin=replace(each.origin, claimed_id=claimed_id, id_suffix=""))
        for each in held_as(db, claimed_id)
    ]


def held_as(db: Connection, issue_id: str) -> list[HeldIssue]:
    return list(map(_held, db.execute(select(issues).where(issues.c.id == issue_id))))


def held_from_other_rounds(db: Connection, own: Round) -> list[HeldIssue]:
    others = select(issues).where(issues.c.batch == own.batch, issues.c.round != own.number)
    return list(map(_held, db.execute(others.order_by("id"))))


def held_from_earlier_rounds(db: Connection, batch: Path) -> list[HeldIssue]:
    latest = select(func.max(issues.c.round)).where(issues.c.batch == batch).scalar_subquery()
    earlier = select(issues).where(issues.c.batch == batch, issues.c.round < latest)
    return list(map(_held, db.execute(earlier.order_by("id"))))


def deliveries_named(db: Connection, name: str, unpacked: Mapping[Path, Path]) -> list[Path]:
    """The one with this path or folder name, if any; or all that such a zip or tar file held.

    `unpacked` has the folder of each of those files.
    """
    known = db.scalars(select(deliveries.c.path)).all()
    paths = [*known, *unpacked]
    named = [path for path in paths if path == Path(name).resolve()] or [
        path for path in paths if path.name == name
    ]
    if len(named) > 1:
        raise ArchiveError(f"{name} could be {' or '.join(map(str, named))}. Give the whole path.")
    if named and (folder := unpacked.get(named[0])):
        return [path for path in known if path.is_relative_to(folder)]
    return named


def issues_from(db: Connection, delivered: Sequence[Path]) -> list[str]:
    return list(db.scalars(select(issues.c.id).where(issues.c.delivery.in_(delivered))))


def _held(row: Row[*tuple[Any, ...]]) -> HeldIssue:
    origin = Origin(row.claimed_id, row.id_suffix, row.source, row.delivery)
    return HeldIssue(row.id, row.version, origin)
