"""Readers' lists of articles. An item is anchored to its page as a correction is."""

import re
import secrets
from typing import Final, NamedTuple

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from indexer.accounts.accounts import Account
from indexer.accounts.tables import MOST_NUMBER, accounts, now
from indexer.contributions.editing import Editing
from indexer.contributions.model import ContributionKind
from indexer.contributions.moderation import Moderation, ShownArticle
from indexer.contributions.recording import one_line
from indexer.contributions.tables import contributions, list_items, placed, reading_lists
from indexer.errors import Message, NotFoundError, QueryError
from indexer.stores import Stores

MOST_LISTS: Final = 200  # to an account
MOST_ITEMS: Final = 500  # in a list
LONGEST_TITLE: Final = 120
LONGEST_NOTE: Final = 2000

_LISTS: Final = reading_lists.c
_SIZE: Final = select(func.count()).where(list_items.c.list == _LISTS.key).scalar_subquery()


class ReadingList(NamedTuple):
    key: str
    account: int
    title: str
    notes: str
    made: str
    is_shared: bool
    owner: str
    size: int


class ListItem(NamedTuple):
    number: int
    note: str
    shown: ShownArticle | None  # None if it is withdrawn, or no longer held


class ReadingLists:
    """To anyone but its owner, a list that is not shared is one that is not there."""

    def __init__(self, stores: Stores, editing: Editing, moderation: Moderation) -> None:
        self._readers, self._editing, self._moderation = stores.made_readers, editing, moderation

    def of(self, account: Account) -> list[ReadingList]:
        with self._readers().reading() as db:
            return _lists(db, _LISTS.account == account.number)

    def holding(self, account: Account, article_id: str) -> list[ReadingList]:
        with self._readers().reading() as db:
            keys = select(list_items.c.list).where(_is_item_for(article_id))
            return _lists(db, (_LISTS.account == account.number) & _LISTS.key.in_(keys))

    def find(self, key: str, reader: Account | None) -> ReadingList:
        """Blocking an account also ends its sharing."""
        is_public = _LISTS.is_shared & ~accounts.c.is_blocked
        with self._readers().reading() as db:
            return _one(db, key, is_public | (_LISTS.account == (reader.number if reader else 0)))

    def items(self, held: ReadingList) -> list[ListItem]:
        """In the order in which they were added."""
        own = select(list_items.c.contribution, list_items.c.note).filter_by(list=held.key)
        with self._readers().reading() as db:
            notes = {row.contribution: row.note for row in db.execute(own)}
        found = self._moderation.reviewed(contributions.c.number.in_(notes))
        return [ListItem(c.number, notes[c.number], shown) for c, shown in reversed(found)]

    def create(self, account: Account, title: str) -> str:
        with self._readers().writing() as db:
            return _create(db, account, title)

    def describe(
        self, account: Account, key: str, title: str, notes: str, *, is_shared: bool
    ) -> None:
        values = {"title": _title(title), "notes": _note(notes), "is_shared": is_shared}
        with self._readers().writing() as db:
            _own(db, account, key)
            db.execute(update(reading_lists).where(_LISTS.key == key), values)

    def delete(self, account: Account, key: str) -> None:
        with self._readers().writing() as db:
            _own(db, account, key)
            _remove(db, list_items.c.list == key)
            db.execute(delete(reading_lists).where(_LISTS.key == key))

    def add(self, account: Account, article_id: str, key: str, title: str, note: str) -> None:
        """To the list `key`, or else to a new one of this title. Added again, it takes the note."""
        note = _note(note)
        with self._editing.opened(article_id) as article:
            db = article.db
            held = _own(db, account, key or _create(db, account, title))
            same = (list_items.c.list == held.key) & _is_item_for(article_id)
            if db.scalar(select(list_items.c.contribution).where(same).limit(1)):
                if note:
                    db.execute(update(list_items).where(same).values(note=note))
                return
            if held.size >= MOST_ITEMS:
                raise QueryError(Message("A list may have %(most)s articles.", most=MOST_ITEMS))
            number = self._editing.attach(article, account.number, ContributionKind.BOOKMARK, "")
            db.execute(insert(list_items).values(contribution=number, list=held.key, note=note))

    def set_note(self, account: Account, key: str, number: int, note: str) -> None:
        with self._readers().writing() as db:
            item = _item(db, account, key, number)
            db.execute(update(list_items).where(item).values(note=_note(note)))

    def remove(self, account: Account, key: str, number: int) -> None:
        with self._readers().writing() as db:
            _remove(db, _item(db, account, key, number))


def delete_bookmarks(db: Connection, account: Account) -> None:
    """Delete the anchors of an account's list items, which are private to that account."""
    is_bookmark = contributions.c.kind == ContributionKind.BOOKMARK.value
    db.execute(delete(contributions).where(contributions.c.account == account.number, is_bookmark))


def _lists(db: Connection, wanted: ColumnElement[bool]) -> list[ReadingList]:
    query = select(reading_lists, accounts.c.name, _SIZE).join(accounts).where(wanted)
    return sorted(map(ReadingList._make, db.execute(query)), key=lambda own: own.title.casefold())


def _one(db: Connection, key: str, is_allowed: ColumnElement[bool]) -> ReadingList:
    if key.isascii() and key.isalnum() and (found := _lists(db, is_allowed & (_LISTS.key == key))):
        return found[0]
    raise NotFoundError(Message("There is no such list, or it is not shared."))


def _own(db: Connection, account: Account, key: str) -> ReadingList:
    return _one(db, key, _LISTS.account == account.number)


def _item(db: Connection, account: Account, key: str, number: int) -> ColumnElement[bool]:
    is_in_list = list_items.c.list == _own(db, account, key).key
    wanted = is_in_list & (list_items.c.contribution == min(number, MOST_NUMBER))
    if not db.scalar(select(list_items.c.contribution).where(wanted)):
        raise NotFoundError(Message("That article is no longer in the list."))
    return wanted


def _is_item_for(article_id: str) -> ColumnElement[bool]:
    return list_items.c.contribution.in_(
        select(placed.c.contribution).where(placed.c.article_id == article_id)
    )


def _create(db: Connection, account: Account, title: str) -> str:
    if len(_lists(db, _LISTS.account == account.number)) >= MOST_LISTS:
        raise QueryError(Message("An account may have %(most)s lists.", most=MOST_LISTS))
    key, blank = secrets.token_hex(12), {"notes": "", "made": now(), "is_shared": False}
    row = {"key": key, "account": account.number, "title": _title(title), **blank}
    db.execute(insert(reading_lists), row)
    return key


def _remove(db: Connection, items: ColumnElement[bool]) -> None:
    numbers = db.scalars(select(list_items.c.contribution).where(items)).all()
    db.execute(delete(contributions).where(contributions.c.number.in_(numbers)))


def _title(text: str) -> str:
    if not (title := one_line(text, LONGEST_TITLE)):
        raise QueryError(Message("Give the list a name."))
    return title


def _note(text: str) -> str:
    """It keeps its line breaks."""
    one_line(text, LONGEST_NOTE)  # for its checks
    lines = (" ".join(line.split()) for line in text.strip().splitlines())
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines))
