"""Walks folders to a bounded depth, locks them, and makes ones that outlast no process."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from indexer.formats import limits


def walk(top: Path) -> Iterator[tuple[Path, list[str], list[str]]]:
    """Yield what `os.walk` does, but no deeper than the limit, since `os.walk` recurses."""
    for name, subfolders, files in os.walk(top):
        folder = Path(name)
        if len(folder.parts) - len(top.parts) >= limits.FOLDER_DEPTH:
            subfolders.clear()
        yield folder, subfolders, files


@contextmanager
def locked(folder: Path, *, shared: bool) -> Iterator[None]:
    """Lock a folder until the block or the process ends.

    A shared lock is waited for. An exclusive one raises BlockingIOError if it is not free.
    """
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH if shared else fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(descriptor)


@contextmanager
def work_folder(parent: Path, prefix: str) -> Iterator[Path]:
    """Make a temporary folder, first deleting any with this prefix that a killed process left."""
    delete_abandoned(parent, prefix)
    while True:
        folder = Path(tempfile.mkdtemp(dir=parent, prefix=prefix)).resolve()
        # Until it is locked, another process may take it for abandoned.
        if (lock := _lock_if_there(folder)) is not None:
            break
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        os.close(lock)


def delete_abandoned(parent: Path, prefix: str) -> None:
    """Delete the work folders with this prefix that no living process holds."""
    for folder in parent.glob(f"{prefix}*"):
        with suppress(OSError, RecursionError), locked(folder, shared=False):
            shutil.rmtree(folder)


def _lock_if_there(folder: Path) -> int | None:
    """Return a descriptor that holds a lock on a folder, or None if the folder is deleted."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except FileNotFoundError:
        return None
    fcntl.flock(descriptor, fcntl.LOCK_SH)
    if folder.exists():
        return descriptor
    os.close(descriptor)
    return None
