"""What the catalogue remembers of each delivery, and of each METS that it has read."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from sqlalchemy import Connection, bindparam, exists, insert, select, update

from indexer.catalogue.tables import (
    deliveries,
    found_pages,
    issues,
    logos,
    path_text,
    sources,
    text_path,
)

_AT_ONCE: Final = 500
_FORGET_SOURCE: Final = sources.delete().where(sources.c.path == bindparam("source"))


@dataclass(frozen=True)
class Delivery:
    path: Path
    contributor: str = ""
    logo: str = ""  # a key
    image_roots: tuple[Path, ...] = ()
    deskew: str = "centre"


@dataclass(frozen=True)
class KnownSource:
    issue_id: str
    files: list[str]
    fingerprint: str
    # What the issue is now held from: this source, or one that superseded it.
    held_source: Path
    held_version: str
    id_suffix: str


def known_deliveries(db: Connection) -> dict[Path, Delivery]:
    return {
        row.path: Delivery(
            row.path, row.contributor, row.logo, tuple(map(text_path, row.image_roots)), row.deskew
        )
        for row in db.execute(select(deliveries))
    }


def remember_delivery(db: Connection, delivery: Delivery) -> None:
    db.execute(deliveries.delete().where(deliveries.c.path == delivery.path))
    image_roots = [path_text(root) for root in delivery.image_roots]
    db.execute(insert(deliveries), vars(delivery) | {"image_roots": image_roots})


def logo_key(image: bytes) -> str:
    return hashlib.sha256(image).hexdigest()[:16]


def keep_logo(db: Connection, image: bytes) -> None:
    key = logo_key(image)
    if not db.scalar(select(exists().where(logos.c.key == key))):
        db.execute(insert(logos), {"key": key, "image": image})


def known_sources(db: Connection, paths: Sequence[Path]) -> dict[Path, KnownSource]:
    rows = db.execute(
        select(sources, issues.c.source, issues.c.version, issues.c.id_suffix)
        .join_from(sources, issues)
        .where(sources.c.path.in_(paths))
    ).all()
    supplying = set(db.scalars(select(found_pages.c.source).where(found_pages.c.source.in_(paths))))
    return {
        row.path: KnownSource(
            row.issue_id,
            row.files,
            row.fingerprint,
            row.path if row.path in supplying else row.source,
            row.version,
            row.id_suffix,
        )
        for row in rows
    }


def files_used(db: Connection, paths: Sequence[Path]) -> set[str]:
    """Every file that these sources were last read from."""
    return {
        os.path.normpath(row.path.parent / name)
        for start in range(0, len(paths), _AT_ONCE)
        for row in db.execute(
            select(sources).where(sources.c.path.in_(paths[start : start + _AT_ONCE]))
        )
        for name in row.files
    }


def sources_of(db: Connection, issue_id: str) -> list[Path]:
    return list(db.scalars(select(sources.c.path).where(sources.c.issue_id == issue_id)))


def reassign_sources(db: Connection, old_issue: str, new_issue: str) -> None:
    db.execute(update(sources).where(sources.c.issue_id == old_issue).values(issue_id=new_issue))


def forget_source(db: Connection, path: Path) -> None:
    db.execute(_FORGET_SOURCE, {"source": path})


def remember_source(
    db: Connection, path: Path, issue_id: str, files: Iterable[str], fingerprint: str
) -> None:
    forget_source(db, path)
    db.execute(
        insert(sources),
        {"path": path, "issue_id": issue_id, "files": list(files), "fingerprint": fingerprint},
    )
