"""What can go wrong. Each message says what is wrong and, where it can, how to mend it."""

from pathlib import Path
from typing import Self


class Message(str):
    """English text that keeps its template and values, so that the site can translate it.

    Placeholders are named, as in `%(limit)s`. A whole number is given separators.
    """

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        shown = {name: f"{v:,}" if type(v) is int else v for name, v in values.items()}
        message = super().__new__(cls, template % shown)
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        return (self.template,), self.values


class BacknumberError(Exception):
    """A fault that is the user's to mend, and so needs no traceback."""


class DeliveryError(BacknumberError):
    """A delivered file cannot be used."""

    def __init__(self, path: Path, cause: str, line: int | None = None) -> None:
        # All three go to the base class so that the error survives pickling from a worker.
        super().__init__(path, cause, line)
        self.path = path
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        where = f"{self.path}, line {self.line}" if self.line else str(self.path)
        return f"{where}: {self.cause}"


class ArchiveError(BacknumberError):
    """The archive cannot be opened or changed as asked."""


class QueryError(BacknumberError):
    """A search is past a stated limit, or one of its parameters is wrong."""


class AccountError(BacknumberError):
    """A name, a password or the like cannot be taken. `field` says which, as a form names it."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.message, self.field = message, field


class NotFoundError(BacknumberError):
    """Nothing has this id."""


class WithdrawnError(NotFoundError):
    """The item exists, but the library has withdrawn it."""


class ConflictError(BacknumberError):
    """What a reader is changing has changed since they read it."""


class UnavailableError(BacknumberError):
    """The search engine or the database does not answer. It may later."""
