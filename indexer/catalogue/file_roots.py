"""Where an archive's files are: each under a root, which can be moved."""

from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import Column, Connection, func, insert, select, update

from indexer.catalogue.records import PagePaths
from indexer.catalogue.tables import (
    deliveries,
    found_pages,
    issues,
    path_text,
    roots,
    sources,
    suppressions,
    text_path,
)
from indexer.model import Issue

RootedPath = tuple[int, str] | None  # a root's id, and a path below it


def place_files(db: Connection, issue: Issue, folders: Sequence[Path]) -> list[list[RootedPath]]:
    """Each page's scan and ALTO, as a path below the first of `folders` that holds it."""
    root_ids: dict[Path, int] = {}

    def place(path: Path | None) -> RootedPath:
        if path is None:
            return None
        root = next((folder for folder in folders if path.is_relative_to(folder)), path.parent)
        if root not in root_ids:
            root_ids[root] = _root_id(db, root)
        return root_ids[root], path_text(path.relative_to(root))

    return [[place(p.scan.path if p.scan else None), place(p.alto)] for p in issue.pages]


def locate_files(
    db: Connection, placed: Sequence[Sequence[Sequence[RootedPath]]]
) -> list[PagePaths]:
    """For each of several issues, the paths of what `place_files` gave."""
    wanted = {place[0] for places in placed for page in places for place in page if place}
    found: dict[int, Path] = {
        row.id: row.path for row in db.execute(select(roots).where(roots.c.id.in_(wanted)))
    }

    def locate(place: RootedPath) -> Path | None:
        return found[place[0]] / text_path(place[1]) if place else None

    return [[(locate(scan), locate(alto)) for scan, alto in places] for places in placed]


def all_roots(db: Connection) -> list[Path]:
    return sorted(set(db.scalars(select(roots.c.path))))


def move_roots(db: Connection, old: Path, new: Path) -> int:
    """Point every root at or below `old` to the same place below `new`. Gives how many."""

    def moved(path: Path) -> Path:
        return new / path.relative_to(old) if path.is_relative_to(old) else path

    def move(column: Column[Path]) -> int:
        paths = [
            path for path in db.scalars(select(column).distinct()) if path and moved(path) != path
        ]
        for path in paths:
            if column.primary_key:
                db.execute(column.table.delete().where(column == moved(path)))
            db.execute(update(column.table).where(column == path).values({column: moved(path)}))
        return len(paths)

    for row in db.execute(select(deliveries)).all():
        image_roots = [path_text(moved(text_path(root))) for root in row.image_roots]
        db.execute(
            update(deliveries).where(deliveries.c.path == row.path).values(image_roots=image_roots)
        )
    for column in (
        deliveries.c.path,
        sources.c.path,
        issues.c.delivery,
        issues.c.batch,
        found_pages.c.source,
        found_pages.c.delivery,
        suppressions.c.source,
    ):
        move(column)
    # One statement an issue, so by id: `source` has no index.
    for row in db.execute(select(issues.c.id, issues.c.source)).all():
        if moved(row.source) != row.source:
            db.execute(update(issues).where(issues.c.id == row.id).values(source=moved(row.source)))
    return move(roots.c.path)


def _root_id(db: Connection, root: Path) -> int:
    root_id: int | None = db.scalar(select(roots.c.id).where(roots.c.path == root))
    if root_id is None:
        root_id = (db.scalar(select(func.max(roots.c.id))) or 0) + 1
        db.execute(insert(roots), {"id": root_id, "path": root})
    return root_id
