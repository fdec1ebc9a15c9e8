"""What may be a name, an email address or a password, and how passwords are hashed."""

import threading
import unicodedata
from contextlib import suppress
from typing import Final

import regex

from indexer import settings
from indexer.errors import AccountError, Message

MAX_NAME: Final = 40
MAX_EMAIL: Final = settings.MAX_EMAIL
MAX_LABEL: Final = 60  # of a token
MIN_PASSWORD: Final = 10
MAX_PASSWORD: Final = 256

# Each hash takes 64 MB, and a server has hundreds of threads.
_hashing = threading.BoundedSemaphore(2)


def checked_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFKC", name).split())
    if not 0 < len(name) <= MAX_NAME:
        raise AccountError(
            Message("A name has from 1 to %(most)s characters.", most=MAX_NAME), "name"
        )
    is_plain = regex.fullmatch(r"[\p{L}\p{N}][\p{L}\p{N}\p{M} ._'’-]*", name)
    if not is_plain or regex.search(r"\p{Default_Ignorable_Code_Point}|\p{M}{5}", name):
        raise AccountError(
            Message("Begin the name with a letter or digit. It may also have spaces and . _ ' -"),
            "name",
        )
    if sum(bool(regex.search(rf"\p{{{s}}}", name)) for s in ("Latin", "Greek", "Cyrillic")) > 1:
        raise AccountError(Message("A name may not mix Latin, Greek and Cyrillic letters."), "name")
    return name


def name_key(name: str) -> str:
    """The same for names that differ only in case, accents, spaces or punctuation."""
    folded = unicodedata.normalize("NFKD", unicodedata.normalize("NFKC", name).casefold())
    return regex.sub(r"[^\p{L}\p{N}\p{M}]|[\u0300-\u036f]", "", folded)


def checked_email(email: str) -> str:
    if (email := email.strip()) and not settings.is_email(email):
        raise AccountError(Message("Give an email address such as name@example.org."), "email")
    return email.lower()


def check_password(password: str, name: str) -> None:
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise AccountError(
            Message(
                "A password has from %(least)s to %(most)s characters.",
                least=MIN_PASSWORD,
                most=MAX_PASSWORD,
            ),
            "password",
        )
    if len(set(password)) < 4 or name_key(password) == name_key(name):
        raise AccountError(Message("That password is too easy to guess."), "password")


def hash_password(password: str) -> str:
    from argon2 import PasswordHasher  # most commands have no need of it

    with _hashing:
        return PasswordHasher().hash(_encoded(password))


def is_password(password: str, hashed: str) -> bool:
    """It takes as long when there is no hash, as for a name that nobody has."""
    from argon2 import PasswordHasher, exceptions

    if not hashed:
        hash_password(password)
        return False
    with _hashing, suppress(exceptions.VerifyMismatchError):
        return PasswordHasher().verify(hashed, _encoded(password))
    return False


def _encoded(password: str) -> bytes:
    """Keyboards differ in how they send an accented letter."""
    return unicodedata.normalize("NFKC", password[: MAX_PASSWORD + 1]).encode(errors="replace")


def password_link(archive: settings.Settings, token: str) -> str:
    """Never from a request's Host header, which would let a stranger choose where it leads."""
    return f"{archive.public_url or 'http://127.0.0.1:8000'}/set-password?token={token}"
