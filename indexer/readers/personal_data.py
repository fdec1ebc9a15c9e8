"""All that is held about one reader, for them to download."""

from typing import Any

from sqlalchemy import Connection, Select, select

from indexer.readers.reader_tables import accounts, tokens


def personal_data(db: Connection, account: int) -> dict[str, object]:
    """By section. Whatever else is stored under an account needs a section here."""
    details = accounts.c["name", "email", "joined", "is_staff", "is_blocked"]
    token_details = select(*tokens.c["purpose", "label", "made", "expires"]).order_by("made")
    return {
        "account": _records(db, select(*details).where(accounts.c.number == account))[0],
        "tokens": _records(db, token_details.where(tokens.c.account == account)),
    }


def _records(db: Connection, query: Select[*tuple[Any, ...]]) -> list[dict[str, object]]:
    return [{str(name): value for name, value in row._mapping.items()} for row in db.execute(query)]
