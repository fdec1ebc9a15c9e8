"""The key that signs cookies and forms."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Final

from indexer.archive import ArchiveError

FILE_NAME: Final = "secret-key"
_MIN_LENGTH: Final = 32
_GROUP_AND_OTHERS: Final = 0o077  # permission bits


def secret_key(directory: Path) -> bytes:
    """Return the key from the environment, or else from the archive's file, creating that."""
    if key := os.fsencode(os.environ.get("BACKNUMBER_SECRET_KEY", "")):
        source = "BACKNUMBER_SECRET_KEY"
    else:
        source = str(path := directory / FILE_NAME)
        try:
            key = _read_key_file(path)
        except OSError as error:
            raise ArchiveError(
                f"{path} cannot be used: {error.strerror}. "
                "Check its permissions and its folder's, or set BACKNUMBER_SECRET_KEY."
            ) from error
    if len(key) < _MIN_LENGTH:
        raise ArchiveError(
            f"{source} must have at least {_MIN_LENGTH} characters. "
            "Make a key with `openssl rand -hex 32`."
        )
    return key


def _read_key_file(path: Path) -> bytes:
    """Read the key, creating its file if need be. Refuse a file that other users can read."""
    if not path.exists():
        _create_key_file(path)
    with path.open("rb") as file:
        if os.fstat(file.fileno()).st_mode & _GROUP_AND_OTHERS:
            raise ArchiveError(
                f"{path} is open to users other than its owner. Run `chmod 600 {path}`, "
                "or delete it if they may have read it. That signs every reader out."
            )
        return file.read().strip()


def _create_key_file(path: Path) -> None:
    """Write a random key to `path`, unless another process does so first.

    A hard link appears whole and never replaces a file, so processes that race agree on one key.
    """
    with NamedTemporaryFile("w", dir=path.parent, prefix=f".{FILE_NAME}-") as draft:
        print(secrets.token_hex(32), file=draft, flush=True)
        os.fsync(draft.fileno())
        if os.geteuid() == 0:  # as under sudo, after which the archive's owner must still read it
            os.fchown(draft.fileno(), path.parent.stat().st_uid, -1)
        with suppress(FileExistsError):
            os.link(draft.name, path)
