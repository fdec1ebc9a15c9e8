"""Producers' own identifiers, such as URNs, and what each names here."""

import re
from typing import Final, NamedTuple

from sqlalchemy import Connection, insert, select

from indexer.catalogue.tables import articles, identifiers, issues, pages
from indexer.errors import Message, NotFoundError
from indexer.model import Issue

# What is written before an identifier to make a link of it, or to say what kind it is.
_RESOLVER: Final = re.compile(
    r"^(https?:/+)?([^/]+/(?=urn:|ark:)|(dx\.)?doi\.org/|hdl\.handle\.net/|doi:|hdl:|(urn:)?uuid:)?"
)
_ISSN: Final = re.compile(r"(?:urn:)?(?:issn[: ]*)?(\d{4})-(\d{3}[\dx])|issn[: ]+(\d{7}[\dx])")
_COLUMNS: Final = {
    "publication": issues.c.publication_id,
    "issue": issues.c.id,
    "page": pages.c.id,
    "article": articles.c.id,
}


class Named(NamedTuple):
    kind: str  # "publication", "issue", "page" or "article"
    id: str


def record(db: Connection, issue: Issue) -> None:
    db.execute(identifiers.delete().where(identifiers.c.issue_id == issue.id))
    targets = {_key(value): target for value, target in reversed(issue.identifiers)}
    if rows := [{"key": k, "issue_id": issue.id, "target": t} for k, t in targets.items() if k]:
        db.execute(insert(identifiers), rows)


def resolve(db: Connection, value: str) -> Named:
    """One of our own ids names itself. One that a paper's issues share names the paper."""
    if value.isprintable():
        key = _key(value)
        named = _held(db, value) or _by_key(db, key) or _held(db, key)
        if named:
            return named
    raise NotFoundError(
        Message(
            "No one paper, issue, page or article here has the identifier %(id)s.", id=repr(value)
        )
    )


def _by_key(db: Connection, key: str) -> Named | None:
    listed = select(identifiers.c.target).join(issues).distinct().limit(2)
    listed = listed.where(identifiers.c.key == key, ~issues.c.is_unlisted)
    targets = db.scalars(listed).all()
    if len(targets) == 1:
        return _held(db, targets[0])
    whole = listed.where(identifiers.c.target.in_((issues.c.id, issues.c.publication_id)))
    if len(db.scalars(whole.with_only_columns(issues.c.claimed_id)).all()) == 1:  # a day's editions
        first = whole.add_columns(issues.c.sequence).order_by(
            issues.c.sequence, identifiers.c.target
        )
        return _held(db, db.scalars(first).all()[0])
    papers = db.scalars(whole.with_only_columns(issues.c.publication_id)).all()
    return Named("publication", papers[0]) if len(papers) == 1 else None


def _held(db: Connection, item_id: str) -> Named | None:
    for kind, column in _COLUMNS.items():
        if db.scalar(select(column).where(column == item_id).limit(1)):
            return Named(kind, item_id)
    return None


def _key(value: str) -> str:
    key = _RESOLVER.sub("", " ".join(value.casefold().split())).rstrip("/")
    issn = _ISSN.fullmatch(key)
    return "issn" + "".join(filter(None, issn.groups())) if issn else key
