"""Looking over what readers have done, counting it, and taking it back."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Final, NamedTuple

from sqlalchemy import ColumnElement, case, func, select

from indexer.accounts.accounts import Account, write_log
from indexer.accounts.tables import MOST_NUMBER
from indexer.contributions.editing import Editing
from indexer.contributions.model import Contribution, ContributionKind
from indexer.contributions.store import IS_PUBLIC, listed, undo
from indexer.contributions.tables import contributions, placed
from indexer.errors import Message, NotFoundError, QueryError
from indexer.model import CATEGORIES, UNSEGMENTED, Article, Issue
from indexer.public_view import PublicView
from indexer.stores import Stores

SETTABLE_CATEGORIES: Final = tuple(each for each in CATEGORIES if each != UNSEGMENTED)

_OWN: Final = contributions.c
_STANDS: Final = _OWN.undone == ""
_CORRECTS: Final = _OWN.kind.in_([ContributionKind.LINE.value, ContributionKind.HEADING.value])


class ShownArticle(NamedTuple):
    article: Article
    issue: Issue


class ReviewedChange(NamedTuple):
    """Its text is left out if its article is withdrawn."""

    change: Contribution
    shown: ShownArticle | None


class NetChanges(NamedTuple):
    article_id: str
    lines: int


class Moderation:
    def __init__(self, stores: Stores, public: PublicView, editing: Editing) -> None:
        self._stores, self._public, self._editing = stores, public, editing

    def shown(self, article_ids: Sequence[str | None]) -> dict[str | None, ShownArticle]:
        """Those that readers may see."""
        found: dict[str | None, ShownArticle] = {}
        for article_id in filter(None, dict.fromkeys(article_ids)):
            with suppress(NotFoundError):
                article, stored = self._public.article(article_id)
                found[article_id] = ShownArticle(article, stored.issue)
        return found

    def reviewed(
        self, *wanted: ColumnElement[bool], limit: int | None = None
    ) -> list[ReviewedChange]:
        """Newest first. One that is unplaced keeps its text, which is for staff alone."""
        readers = self._stores.made_readers()
        with readers.reading() as db:
            issue_ids = {each.issue_id for each in listed(db, *wanted, limit=limit)}
        for issue_id in filter(None, issue_ids):  # an article's id may by now be another's
            self._public.overlay.follow_redelivery(issue_id)
        with readers.reading() as db:
            changes = listed(db, *wanted, limit=limit)
        shown = self.shown([each.article_id for each in changes])
        return [
            ReviewedChange(each, shown.get(each.article_id))
            if each.article_id is None or each.article_id in shown
            else ReviewedChange(each._replace(text="", before=""), None)
            for each in changes
        ]

    def recent(
        self, limit: int, before: int | None, account: Account | None, *, unplaced: bool = False
    ) -> list[ReviewedChange]:
        wanted = [IS_PUBLIC, _OWN.number < (before or MOST_NUMBER)]
        if account:
            wanted.append(_OWN.account == account.number)
        if unplaced:
            wanted += [placed.c.contribution.is_(None), _STANDS]
        return self.reviewed(*wanted, limit=limit)

    def net_changes(self, account: Account) -> list[NetChanges]:
        """By article, latest first: lines that no longer read as this reader first found them."""
        is_own, standing = _OWN.account == account.number, (_STANDS, _CORRECTS)
        theirs = select(placed.c.article_id).join(contributions).where(is_own, *standing)
        lines = (
            select(placed.c.article_id, placed.c.line)
            .add_columns(func.min(case((is_own, _OWN.number))).label("first"))
            .add_columns(func.max(_OWN.number).label("last"))
            .join(contributions)
            .where(placed.c.article_id.in_(theirs), *standing)
            .group_by(placed.c.article_id, placed.c.line)
            .subquery()
        )
        is_last = (placed.c.contribution == lines.c.last) & (placed.c.line == lines.c.line)
        counted = (
            select(lines.c.article_id, func.count())
            .join(contributions, _OWN.number == lines.c.first)
            .join(placed, is_last)
            .where(placed.c.text != _OWN.before)
            .group_by(lines.c.article_id)
            .order_by(func.max(lines.c.first).desc())
        )
        with self._stores.made_readers().reading() as db:
            return list(map(NetChanges._make, db.execute(counted)))

    def roll_back(self, staff: Account, number: int, reason: str = "") -> int:
        """Gives how many changes were rolled back, as does the next."""
        wanted = _OWN.number == min(number, MOST_NUMBER)
        return self._undo(staff, wanted, "roll back", str(number), reason)

    def roll_back_account(self, staff: Account, account: Account, reason: str = "") -> int:
        wanted = _OWN.account == account.number
        return self._undo(staff, wanted, "roll back all", account.name, reason)

    def set_category(self, staff: Account, article_id: str, category: str) -> None:
        if category not in SETTABLE_CATEGORIES:
            raise QueryError(Message("Choose one of the four categories."))
        with self._editing.opened(article_id) as article:
            self._editing.attach(article, staff.number, ContributionKind.CATEGORY, category)
            write_log(article.db, staff, "set category", article_id, category)

    def _undo(
        self, staff: Account, wanted: ColumnElement[bool], action: str, subject: str, reason: str
    ) -> int:
        with self._stores.made_readers().writing() as db:
            if count := undo(db, wanted):
                write_log(db, staff, action, subject, reason)
        self._editing.indexer.wake()
        return count
