"""Records contributions to one version of an issue, each with its anchor."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import msgspec
from sqlalchemy import Connection, insert, select

from indexer.accounts.tables import next_number, now
from indexer.anchoring.landmarks import landmarks
from indexer.anchoring.lines import LineAnchor
from indexer.catalogue import lookups
from indexer.catalogue.database import Database
from indexer.catalogue.lookups import StoredIssue
from indexer.contributions.model import ContributionKind, Spot
from indexer.contributions.store import mark_unindexed, place
from indexer.contributions.tables import anchored_pages, contributions, placed
from indexer.errors import Message, QueryError

_NOT_TEXT = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class NewContribution(NamedTuple):
    kind: ContributionKind
    page_id: str
    anchor: LineAnchor
    before: str
    spot: Spot


def one_line(text: str, longest: int, shown: str = "") -> str:
    """A reader's text as it is kept.

    OCR has control characters too. One that was in the text `shown` to the reader may stay,
    since they cannot see it to take it out.
    """
    text = " ".join(text.split())
    if any(each not in shown for each in _NOT_TEXT.findall(text)):
        raise QueryError(Message("The text has a control character, which cannot be kept."))
    if len(text) > longest:
        raise QueryError(
            Message("The text is past the limit of %(limit)s characters.", limit=longest)
        )
    return text


def record(
    db: Connection,
    catalogue: Database,
    stored: StoredIssue,
    account: int,
    new: Sequence[NewContribution],
) -> range:
    """Gives their numbers."""
    first, common = (
        next_number(db, contributions),
        {"account": account, "time": now(), "undone": ""},
    )
    numbers = range(first, first + len(new))
    pages = {key: _anchored(db, catalogue, stored, key) for key in {each.page_id for each in new}}
    rows = [
        {
            "number": number,
            "kind": each.kind.value,
            "text": each.spot.text,
            "before": each.before,
            "page": pages[each.page_id],
            "anchor": msgspec.to_builtins(each.anchor),
            **common,
        }
        for number, each in zip(numbers, new, strict=True)
    ]
    if rows:
        db.execute(insert(contributions), rows)
        place(db, stored.issue.id, zip(numbers, (each.spot for each in new), strict=True))
        mark_unindexed(db, placed.c.contribution.between(first, numbers[-1]))
    return numbers


def _anchored(db: Connection, catalogue: Database, stored: StoredIssue, page_id: str) -> int:
    known = {
        "page_id": page_id,
        "version": stored.version,
        "issue_id": stored.issue.id,
        "placed_version": stored.version,
    }
    if number := db.scalar(select(anchored_pages.c.number).filter_by(**known)):
        return int(number)
    page = next(each for each in stored.issue.pages if each.id == page_id)
    with catalogue.reading() as held:
        outlines = lookups.find_outlines(held, stored.issue.id)
        articles = lookups.with_words(held, [each for each in outlines if page_id in each.pages])
    row = {
        "number": (number := next_number(db, anchored_pages)),
        "stamp": page.scan.stamp if page.scan else "",
        "landmarks": msgspec.to_builtins(landmarks(page, articles)),
        "is_placed": True,
    }
    db.execute(insert(anchored_pages), known | row)
    return number
