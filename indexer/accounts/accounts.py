"""Readers' accounts, the tokens that stand for them, and the log of what staff do."""

import hashlib
import secrets
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, fields
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Any, Final

from sqlalchemy import ColumnElement, Connection, Row, Select, delete, func, insert, select, update

from indexer.accounts import credentials
from indexer.accounts.rate_counts import RateCounts
from indexer.accounts.tables import MOST_NUMBER, accounts, next_number, now, staff_log, tokens
from indexer.catalogue.database import Database
from indexer.errors import AccountError, Message, NotFoundError
from indexer.settings import is_email

MAX_API_TOKENS: Final = 20
MAX_REASON: Final = 500
_ID_LENGTH: Final = 12


class Purpose(StrEnum):
    """What a token is for. It serves for nothing else."""

    API = "api"
    SESSION = "session"
    PASSWORD = "password"  # in a link that sets one


@dataclass(frozen=True)
class Account:
    number: int
    name: str
    is_staff: bool
    is_blocked: bool
    email: str
    joined: str


@dataclass(frozen=True)
class ApiToken:
    id: str  # the start of its digest, which gives nothing away
    label: str
    made: str


@dataclass(frozen=True)
class StaffAction:
    number: int
    time: str
    staff: str  # a name; empty for the `user` command
    action: str
    subject: str
    reason: str


_ACCOUNT: Final = select(*(accounts.c[field.name] for field in fields(Account)))


class Accounts:
    """The readers' database is made by the first change, and never by a lookup."""

    def __init__(
        self,
        database: Database,
        made: Callable[[], Database],
        on_delete: Callable[[Connection, Account], None],
    ) -> None:
        self._database, self._made, self._on_delete = database, made, on_delete
        self.rate_counts = RateCounts(made)

    # Looking up

    def find(self, name: str) -> Account | None:
        return self._one(accounts.c.name_key == credentials.name_key(name))

    def named(self, name: str) -> Account:
        if not (account := self.find(name)):
            raise NotFoundError(Message("No reader has the name %(name)s.", name=name))
        return account

    def numbered(self, number: int) -> Account | None:
        return self._one(accounts.c.number == number) if 0 < number <= MOST_NUMBER else None

    def with_email(self, email: str) -> list[Account]:
        """Addresses are not verified, so that one must not keep its real owner from using it."""
        return self._all(accounts.c.email == email.lower()) if is_email(email) else []

    def everyone(self) -> list[Account]:
        return self._all()

    def with_password(self, name: str, password: str) -> Account | None:
        is_named = accounts.c.name_key == credentials.name_key(name)
        found = self._rows(_ACCOUNT.add_columns(accounts.c.password_hash).where(is_named))
        is_right = credentials.is_password(password, found[0].password_hash if found else "")
        return Account(*found[0][:-1]) if is_right else None

    def with_token(self, token: str, purpose: Purpose = Purpose.API) -> Account | None:
        return self._one(accounts.c.number.in_(_holder(token, purpose)))

    # Changing

    def add(
        self, name: str, password: str | None = None, email: str = "", *, is_staff: bool = False
    ) -> Account:
        """With no password, nobody can sign in until one is set by a link."""
        name, email = credentials.checked_name(name), credentials.checked_email(email)
        key, hashed = credentials.name_key(name), "" if password is None else _hash(password, name)
        with self._writing() as db:
            if db.scalar(select(accounts.c.name).where(accounts.c.name_key == key)):
                raise AccountError(Message("That name, or one very like it, is taken."), "name")
            account = Account(next_number(db, accounts), name, is_staff, False, email, now())
            db.execute(insert(accounts).values(**vars(account), name_key=key, password_hash=hashed))
        return account

    def set_email(self, account: Account, email: str) -> None:
        email = credentials.checked_email(email)
        with self._writing() as db:
            _update(db, account, email=email)
            _drop_tokens(db, account, Purpose.PASSWORD)  # sent to the old address

    def set_password(self, account: Account, password: str) -> None:
        """It ends every session."""
        hashed = _hash(password, account.name)
        with self._writing() as db:
            _update(db, account, password_hash=hashed)
            _drop_tokens(db, account, Purpose.PASSWORD, Purpose.SESSION)

    def reset_password(self, token: str, password: str) -> Account:
        """By a link, once. Whoever knew the old password loses the tokens made with it."""
        spent = AccountError(Message("This link has been used, or is too old."), "password")
        if not (account := self.with_token(token, Purpose.PASSWORD)):
            raise spent
        hashed = _hash(password, account.name)
        with self._writing() as db:
            if db.scalar(_holder(token, Purpose.PASSWORD)) is None:
                raise spent
            old = select(accounts.c.password_hash).where(accounts.c.number == account.number)
            _drop_tokens(db, account, *(Purpose if db.scalar(old) else [Purpose.PASSWORD]))
            _update(db, account, password_hash=hashed)
        return account

    def block(self, account: Account, staff: Account | None = None, reason: str = "") -> None:
        """It can then read, but change nothing. This and the next two are logged."""
        self._logged(account, staff, "block", reason, is_blocked=True)

    def unblock(self, account: Account, staff: Account | None = None, reason: str = "") -> None:
        self._logged(account, staff, "unblock", reason, is_blocked=False)

    def set_staff(self, account: Account, is_staff: bool, reason: str = "") -> None:
        self._logged(account, None, "promote" if is_staff else "demote", reason, is_staff=is_staff)

    def delete(self, account: Account) -> None:
        """Its corrections and tags stay, with no name. Foreign keys see to that, and to lists."""
        with self._writing() as db:
            _update(db, account, email="")  # raises if it has gone already
            self._on_delete(db, account)
            db.execute(delete(accounts).where(accounts.c.number == account.number))

    # Tokens. Only a digest is stored: they are random, so it need not be slow to compute.

    def new_token(
        self,
        account: Account,
        purpose: Purpose = Purpose.API,
        label: str = "",
        lifetime: timedelta | None = None,
    ) -> str:
        label = _checked_line(label, credentials.MAX_LABEL, "label")
        token = f"bn_{secrets.token_urlsafe(32)}"
        expires = (datetime.now(UTC) + lifetime).isoformat(timespec="seconds") if lifetime else ""
        with self._writing() as db:
            db.execute(delete(tokens).where(tokens.c.expires != "", tokens.c.expires <= now()))
            held = select(func.count()).where(*_tokens_of(account, purpose))
            if purpose == Purpose.API and db.execute(held).scalar_one() >= MAX_API_TOKENS:
                raise AccountError(
                    Message(
                        "An account may have %(most)s tokens. Revoke one first.",
                        most=MAX_API_TOKENS,
                    ),
                    "label",
                )
            row = {"purpose": purpose.value, "label": label, "made": now(), "expires": expires}
            db.execute(insert(tokens).values(digest=_digest(token), account=account.number, **row))
        return token

    def api_tokens(self, account: Account) -> list[ApiToken]:
        held = select(tokens).where(*_tokens_of(account, Purpose.API))
        rows = self._rows(held.order_by(tokens.c.made, tokens.c.digest))
        return [ApiToken(row.digest[:_ID_LENGTH], row.label, row.made) for row in rows]

    def token_details(self, account: Account) -> list[dict[str, str]]:
        """Of every purpose, without their digests."""
        names = ("purpose", "label", "made", "expires")
        held = select(*tokens.c[names]).where(tokens.c.account == account.number).order_by("made")
        return [dict(zip(names, row, strict=True)) for row in self._rows(held)]

    def revoke(self, account: Account, token_id: str | None = None) -> int:
        """One of its API tokens, or all of them. Gives how many."""
        chosen = [held.id for held in self.api_tokens(account) if token_id in (None, held.id)]
        if token_id is not None and not chosen:
            raise NotFoundError(Message("This account has no such token."))
        is_chosen = func.substr(tokens.c.digest, 1, _ID_LENGTH).in_(chosen)
        with self._writing() as db:
            db.execute(delete(tokens).where(*_tokens_of(account, Purpose.API), is_chosen))
        return len(chosen)

    def end_session(self, token: str) -> None:
        with self._writing() as db:
            db.execute(delete(tokens).where(tokens.c.digest == _digest(token)))

    # The staff's log

    def log(self, staff: Account | None, action: str, subject: str, reason: str = "") -> None:
        with self._writing() as db:
            write_log(db, staff, action, subject, reason)

    def read_log(self, before: int | None = None, limit: int = 50) -> list[StaffAction]:
        """Newest first. For the next page, `before` is the number of the last one seen."""
        page = select(staff_log).order_by(staff_log.c.number.desc()).limit(limit)
        if before is not None:
            page = page.where(staff_log.c.number < max(0, min(before, MOST_NUMBER)))
        return [StaffAction(*row) for row in self._rows(page)]

    def _logged(
        self, account: Account, staff: Account | None, action: str, reason: str, **values: bool
    ) -> None:
        with self._writing() as db:
            _update(db, account, **values)
            write_log(db, staff, action, account.name, reason)

    def _writing(self) -> AbstractContextManager[Connection]:
        return self._made().writing()

    def _rows(self, query: Select[*tuple[Any, ...]]) -> Sequence[Row[*tuple[Any, ...]]]:
        if not self._database.exists():
            return []
        with self._database.reading() as db:
            return db.execute(query).all()

    def _all(self, *conditions: ColumnElement[bool]) -> list[Account]:
        rows = self._rows(_ACCOUNT.where(*conditions).order_by(accounts.c.number))
        return [Account(*row) for row in rows]

    def _one(self, condition: ColumnElement[bool]) -> Account | None:
        return next(iter(self._all(condition)), None)


def write_log(
    db: Connection, staff: Account | None, action: str, subject: str, reason: str = ""
) -> None:
    """`Accounts.log`, within the transaction that makes the change."""
    entry = StaffAction(
        number=next_number(db, staff_log),
        time=now(),
        staff=staff.name if staff else "",
        action=action,
        subject=subject,
        reason=_checked_line(reason, MAX_REASON, "reason"),
    )
    db.execute(insert(staff_log).values(vars(entry)))


def _checked_line(text: str, most: int, field: str) -> str:
    line = "".join(filter(str.isprintable, " ".join(text.split())))
    if len(line) > most:
        raise AccountError(Message("Write at most %(most)s characters.", most=most), field)
    return line


def _hash(password: str, name: str) -> str:
    credentials.check_password(password, name)
    return credentials.hash_password(password)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def _holder(token: str, purpose: Purpose) -> Select[int]:
    return select(tokens.c.account).where(
        tokens.c.digest == _digest(token),
        tokens.c.purpose == purpose.value,
        (tokens.c.expires == "") | (tokens.c.expires > now()),
    )


def _tokens_of(account: Account, *purposes: Purpose) -> list[ColumnElement[bool]]:
    return [tokens.c.account == account.number, tokens.c.purpose.in_([p.value for p in purposes])]


def _drop_tokens(db: Connection, account: Account, *purposes: Purpose) -> None:
    db.execute(delete(tokens).where(*_tokens_of(account, *purposes)))


def _update(db: Connection, account: Account, **values: object) -> None:
    """By name too, since the number of a deleted account may be given out again."""
    same = (accounts.c.number == account.number) & (accounts.c.name == account.name)
    if not db.execute(update(accounts).where(same).values(values)).rowcount:
        raise NotFoundError(Message("No reader has the name %(name)s.", name=account.name))
