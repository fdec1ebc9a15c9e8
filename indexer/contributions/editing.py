"""Reading an article line by line, and saving a reader's changes to it."""

import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Final, NamedTuple

from sqlalchemy import ColumnElement, Connection

from indexer.accounts.tables import MOST_NUMBER
from indexer.anchoring.lines import article_anchor, heading_lines, line_anchor
from indexer.anchoring.printed_lines import ID_BYTES, printed_lines
from indexer.catalogue.lookups import StoredIssue
from indexer.contributions import store
from indexer.contributions.background import BackgroundIndexer
from indexer.contributions.corrections import (
    Changes,
    CurrentLine,
    LineChange,
    current_heading,
    current_lines,
)
from indexer.contributions.indexing import ChangedArticles
from indexer.contributions.model import Contribution, ContributionKind, Spot
from indexer.contributions.overlay import placed_versions
from indexer.contributions.recording import NewContribution, one_line, record
from indexer.contributions.suggestions import SuggestedReading, suggestions_for
from indexer.contributions.tables import contributions as table
from indexer.contributions.tables import placed
from indexer.errors import ConflictError, Message, NotFoundError, QueryError
from indexer.model import UNSEGMENTED, Article
from indexer.public_view import PublicView
from indexer.search.documents.fields import tag_key
from indexer.stores import Stores

LONGEST_LINE: Final = 500  # or twice the OCR's, if that is more
MOST_LINES: Final = 5000  # in one save
MOST_ADDED: Final = 200  # beside one line of the OCR's
LONGEST_TAG: Final = 60
MOST_TAGS: Final = 50  # on one article

_LINE_ID: Final = re.compile(f"[0-9a-f]{{{2 * ID_BYTES}}}")


class LineEdit(NamedTuple):
    """New text for the line `id`; or, with a `side`, a line to add before (-1) or after (1) it."""

    id: str
    text: str
    side: int = 0


class ArticleLines(NamedTuple):
    version: int
    lines: list[CurrentLine]
    heading: str
    original_heading: str


@dataclass
class OpenArticle:
    """An article that readers may see, under the lock of the readers' tables."""

    db: Connection
    stored: StoredIssue
    parts: list[Article]  # uncorrected; several only for a page's text
    changes: dict[str, Changes]  # by part


class Editing:
    def __init__(self, stores: Stores, public: PublicView) -> None:
        self._stores, self._public = stores, public
        self._changed = ChangedArticles(stores)
        self.indexer = BackgroundIndexer(self._changed)

    def lines(self, article_id: str) -> ArticleLines:
        parts, stored = self._public.uncorrected(article_id)
        return _lines(parts, self._public.overlay.changes(stored, [each.id for each in parts]))

    def suggestions(self, article_id: str) -> dict[str, list[SuggestedReading]]:
        """By line, for the OCR's reading of it."""
        parts, stored = self._public.uncorrected(article_id)
        analysed = self._changed.analysed(stored)
        found: dict[str, list[SuggestedReading]] = {}
        for part in (each for each in parts if each.id in analysed):
            found |= suggestions_for(part.words, printed_lines(part), analysed[part.id][1])
        return found

    def history(self, article_id: str) -> list[Contribution]:
        """All that is public of what has been done to an article, newest first."""
        parts, stored = self._public.uncorrected(article_id)
        if not (ids := list(self._public.overlay.changes(stored, [each.id for each in parts]))):
            return []
        with self._stores.readers.reading() as db:
            found = store.listed(db, placed.c.article_id.in_(ids), store.IS_PUBLIC)
        return [each for each in found if not (each.undone and each.kind == ContributionKind.TAG)]

    def correct(
        self,
        account: int,
        article_id: str,
        version: int,
        edits: Sequence[LineEdit],
        heading: str | None = None,
    ) -> ArticleLines:
        """All or nothing. ConflictError if one of those lines has changed since `version`."""
        _check(edits)
        with self.opened(article_id) as article:
            parts, changes = article.parts, article.changes
            own = [changes.setdefault(part.id, Changes()) for part in parts]
            _check_unchanged(own, version, [e.id for e in edits if not e.side], heading)
            left = list(edits)
            new = [each for pair in zip(parts, own, strict=True) for each in _edited(*pair, left)]
            if left:
                raise ConflictError(
                    Message("This article no longer has that line. Please open it again.")
                )
            if heading is not None:
                new += _mended_heading(parts, own[0], heading)
            if record(article.db, self._stores.database, article.stored, account, new):
                own[0].version = article.db.execute(store.GENERATION).scalar_one()
        return _lines(parts, changes)

    def tag(self, account: int, article_id: str, typed: str) -> None:
        """A tag that the article has already, from anyone, is not given again."""
        text = one_line(typed, LONGEST_TAG)
        if not tag_key(text):
            raise QueryError(Message("A tag needs a letter or a figure."))
        with self.opened(article_id) as article:
            held = {tag_key(tag) for each in article.changes.values() for tag in each.tags}
            if tag_key(text) in held:
                return
            if len(held) >= MOST_TAGS:
                raise QueryError(Message("An article may have %(most)s tags.", most=MOST_TAGS))
            self.attach(article, account, ContributionKind.TAG, text)

    def tags(self, article_id: str) -> list[Contribution]:
        """Those that stand, oldest first."""
        parts, _ = self._public.uncorrected(article_id)
        with self._stores.made_readers().reading() as db:
            return store.listed(db, _is_tag_of(parts))[::-1]

    def untag(self, account: int, article_id: str, number: int) -> None:
        own = table.c.account == account, table.c.number == min(number, MOST_NUMBER)
        with self.opened(article_id) as article:
            if not store.listed(article.db, _is_tag_of(article.parts), *own):
                raise NotFoundError(Message("You have given this article no such tag."))
            store.undo(article.db, table.c.number == number)

    def attach(self, article: OpenArticle, account: int, kind: ContributionKind, text: str) -> int:
        """Give a whole article a category, a tag or a bookmark. Gives the contribution's number."""
        whole = article.parts[0]
        # A page's text is not searched once articles are found in it, so the longest stands for it.
        part = max(article.parts, key=lambda each: len(each.words))
        page_id, anchor = article_anchor(part)
        spot, before = Spot(part.id, text), ""
        if kind is ContributionKind.BOOKMARK:
            spot, anchor.is_page_text = Spot(whole.id, text), whole.category == UNSEGMENTED
        elif kind is ContributionKind.CATEGORY:
            _check_whole(article.parts)
            spot = spot._replace(is_in_contents=True)
            before = article.changes.get(part.id, Changes()).category or part.category
        new = [NewContribution(kind, page_id, anchor, before, spot)]
        return record(article.db, self._stores.database, article.stored, account, new)[0]

    @contextmanager
    def opened(self, article_id: str) -> Iterator[OpenArticle]:
        """One transaction. What it changes is indexed shortly afterwards."""
        readers = self._stores.made_readers()
        parts, stored = self._public.uncorrected(article_id)
        self._public.overlay.changes(stored, [])  # which follows any redelivery
        with readers.writing() as db:
            if placed_versions(db, stored.issue.id) - {stored.version}:
                raise ConflictError(
                    Message("This issue has just been loaded again. Please try again.")
                )
            changes = store.changes_to(db, [each.id for each in parts])
            yield OpenArticle(db, stored, parts, changes)
        self.indexer.wake()


def _is_tag_of(parts: Sequence[Article]) -> ColumnElement[bool]:
    is_tag = (table.c.kind == ContributionKind.TAG.value) & (table.c.undone == "")
    return is_tag & placed.c.article_id.in_([each.id for each in parts])


def _lines(parts: Sequence[Article], changes: dict[str, Changes]) -> ArticleLines:
    first, own = parts[0], [changes.get(part.id, Changes()) for part in parts]
    lines = [line for pair in zip(parts, own, strict=True) for line in current_lines(*pair)]
    version = max(each.version for each in own)
    return ArticleLines(version, lines, current_heading(first, own[0], lines), first.heading)


def _check(edits: Sequence[LineEdit]) -> None:
    if len(edits) > MOST_LINES:
        raise QueryError(Message("A save is past the limit of %(limit)s lines.", limit=MOST_LINES))
    ids = [edit.id for edit in edits if not edit.side]
    if len(set(ids)) < len(ids) or not all(_LINE_ID.fullmatch(edit.id) for edit in edits):
        raise QueryError(
            Message("Each line must have the id of one of the article's, and come once.")
        )


def _check_unchanged(
    changes: Sequence[Changes], version: int, ids: Sequence[str], heading: str | None
) -> None:
    changed = {key for each in changes for key, when in each.changed.items() if when > version}
    is_unknown = version > max(each.version for each in changes)
    if is_unknown or not changed.isdisjoint([*ids, *[""] * (heading is not None)]):
        raise ConflictError(
            Message("Someone has changed this since you opened it. Nothing was saved.")
        )


def _check_whole(parts: Sequence[Article]) -> None:
    if len(parts) > 1:
        raise QueryError(Message("This is a whole page's text. Choose one of the articles on it."))


def _edited(article: Article, changes: Changes, left: list[LineEdit]) -> Iterator[NewContribution]:
    """Takes this article's edits out of `left`, and makes them in `changes`."""
    printed = printed_lines(article)
    order, in_heading = (
        {line.id: n for n, line in enumerate(printed)},
        heading_lines(article, printed),
    )
    edits, left[:] = left[:], []
    last_added: dict[tuple[str, int], str] = {}
    for edit in edits:
        was = changes.lines.get(edit.id)
        beside, rank = (was.beside, was.rank) if was and was.beside else (edit.id, 0.0)
        if beside not in order:
            left.append(edit)
            continue
        line, key = printed[order[beside]], edit.id
        before = "" if edit.side else was.text if was else line.text
        text = one_line(edit.text, max(LONGEST_LINE, 2 * len(line.text)), line.text + before)
        if text == before:
            continue
        if edit.side:
            # Several that are added at one place stand in the order given.
            earlier = changes.lines.get(last_added.get((edit.id, edit.side), ""))
            rank = _new_rank(
                changes, beside, *((earlier.rank, 1) if earlier else (rank, edit.side))
            )
            key = last_added[edit.id, edit.side] = secrets.token_hex(ID_BYTES)
        added = key if rank else ""
        change = changes.lines[key] = LineChange(text, beside if added else "", rank)
        anchor = line_anchor(printed, order[beside], added, rank)
        spot = Spot(article.id, text, key, change.beside, rank, beside in in_heading)
        yield NewContribution(ContributionKind.LINE, line.page, anchor, before, spot)


def _new_rank(changes: Changes, beside: str, rank: float, side: int) -> float:
    """Between a line and the next on that side. The OCR's own line has the rank 0."""
    taken = [0.0, *(each.rank for each in changes.lines.values() if each.beside == beside)]
    beyond = [each for each in taken if (each - rank) * side > 0]
    new = (rank + min(beyond, key=lambda each: each * side)) / 2 if beyond else rank + side
    if len(taken) > MOST_ADDED or new in taken:
        raise QueryError(Message("No more lines can be added at this place."))
    return new


def _mended_heading(
    parts: Sequence[Article], changes: Changes, typed: str
) -> list[NewContribution]:
    article = parts[0]
    before = current_heading(article, changes, current_lines(article, changes))
    text = one_line(typed, max(LONGEST_LINE, 2 * len(article.heading)), article.heading + before)
    if text == before:
        return []
    _check_whole(parts)
    changes.heading = text
    spot = Spot(article.id, text, is_in_contents=True)
    return [NewContribution(ContributionKind.HEADING, *article_anchor(article), before, spot)]
