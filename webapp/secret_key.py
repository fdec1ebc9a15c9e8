"""The key that signs cookies and forms."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Final

from indexer.archive import ArchiveError

FILE_NAME: Final = "secret-key"
_SHORTEST: Final = 32


def secret_key(directory: Path) -> bytes:
    """From the environment, or else from a file in the archive, which is made if need be."""
    if key := os.fsencode(os.environ.get("BACKNUMBER_SECRET_KEY", "")):
        source = "BACKNUMBER_SECRET_KEY"
    else:
        source = str(path := directory / FILE_NAME)
        try:
            key = _read(path)
        except OSError as error:
            raise ArchiveError(
                f"{path} cannot be used: {error.strerror}. Mend that, or set BACKNUMBER_SECRET_KEY."
            ) from error
    if len(key) < _SHORTEST:
        raise ArchiveError(
            f"{source} must have at least {_SHORTEST} characters. "
            "Make a key with `openssl rand -hex 32`."
        )
    return key


def _read(path: Path) -> bytes:
    if not path.exists():
        _make(path)
    with path.open("rb") as file:
        if os.fstat(file.fileno()).st_mode & 0o077:
            raise ArchiveError(
                f"{path} is open to users other than its owner. Run `chmod 600 {path}`, "
                "or delete it if they may have read it. That signs every reader out."
            )
        return file.read().strip()


def _make(path: Path) -> None:
    """A link appears whole and never replaces a file, so processes that race agree on one key."""
    with NamedTemporaryFile("w", dir=path.parent, prefix=f".{FILE_NAME}-") as draft:
        print(secrets.token_hex(32), file=draft, flush=True)
        os.fsync(draft.fileno())
        if os.geteuid() == 0:  # as under sudo, after which the archive's owner must still read it
            os.fchown(draft.fileno(), path.parent.stat().st_uid, -1)
        with suppress(FileExistsError):
            os.link(draft.name, path)
