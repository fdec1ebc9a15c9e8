"""Giving back the pages of index files that a merge has read.

Tantivy maps the segments that it merges, reads each once, and keeps all of it resident until the
merge ends. Merges grow with the collection, so a writer's memory would too. Its Python binding has
no setting for that, so on Linux the kernel is asked to reclaim those pages as the merge goes.
"""

import ctypes
import mmap
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Final

_SLACK_BYTES: Final = 8_000_000
_LOOK_SECONDS: Final = 0.02
# Unlike MADV_DONTNEED it never changes what memory holds, so it does no harm if tantivy has
# unmapped a range meanwhile. It passes over pages that another process, such as a server, has too.
_MADV_PAGEOUT: Final = 21


@contextmanager
def shedding(folder: Path) -> Iterator[None]:
    """While the block runs, keep little of the folder's files in this process's memory."""
    if sys.platform != "linux":
        yield
        return
    done = threading.Event()
    watcher = threading.Thread(target=_watch, args=(folder, done), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


def _watch(folder: Path, done: threading.Event) -> None:
    madvise = ctypes.CDLL(None).madvise
    madvise.argtypes = (ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int)
    with suppress(OSError), Path("/proc/self/statm").open("rb", buffering=0) as statm:
        least = _file_bytes(statm.fileno())
        while not done.wait(_LOOK_SECONDS):
            least = min(least, resident := _file_bytes(statm.fileno()))
            if resident > least + _SLACK_BYTES:
                for start, stop in _mapped(folder):
                    madvise(start, stop - start, _MADV_PAGEOUT)
                least = _file_bytes(statm.fileno())


def _file_bytes(statm: int) -> int:
    """How much of all its mapped files this process has resident."""
    return int(os.pread(statm, 200, 0).split()[2]) * mmap.PAGESIZE


def _mapped(folder: Path) -> Iterator[tuple[int, int]]:
    # By the folder's own name, which is random, since the kernel escapes odd letters in a path.
    within = os.fsencode(f"/{folder.name}/")
    for line in Path("/proc/self/maps").read_bytes().splitlines():
        if within in line:
            start, stop = line.split()[0].split(b"-")
            yield int(start, 16), int(stop, 16)
