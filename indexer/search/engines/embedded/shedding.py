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
    with suppress(OSError):
        memory = _Memory()
        least = memory.file_bytes()
        while not done.wait(_LOOK_SECONDS):
            least = min(least, resident := memory.file_bytes())
            if resident > least + _SLACK_BYTES:
                memory.page_out(folder)
                least = memory.file_bytes()


class _Memory:
    """This process's memory, by calls that keep the GIL.

    Beside a busy thread, each call that let it go would wait 5 ms to have it back. A merge reads
    megabytes in that time.
    """

    def __init__(self) -> None:
        self._libc = ctypes.PyDLL(None)
        self._libc.madvise.argtypes = (ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int)
        self._buffer = ctypes.create_string_buffer(mmap.PAGESIZE)

    def file_bytes(self) -> int:
        """How much of all its mapped files is resident."""
        return int(self._read(b"/proc/self/statm").split()[2]) * mmap.PAGESIZE

    def page_out(self, folder: Path) -> None:
        # By the folder's own name, which is random, since the kernel escapes odd letters in a path.
        within = os.fsencode(f"/{folder.name}/")
        for line in self._read(b"/proc/self/maps").splitlines():
            if within in line:
                start, stop = (int(address, 16) for address in line.split()[0].split(b"-"))
                self._libc.madvise(start, stop - start, _MADV_PAGEOUT)

    def _read(self, path: bytes) -> bytes:
        file = self._libc.open(path, os.O_RDONLY | os.O_CLOEXEC)
        if file < 0:
            raise OSError(f"{path!r} cannot be opened")
        content = b""
        while (size := self._libc.read(file, self._buffer, ctypes.c_size_t(mmap.PAGESIZE))) > 0:
            content += self._buffer.raw[:size]
        self._libc.close(file)
        return content
