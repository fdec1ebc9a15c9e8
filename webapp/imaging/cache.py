"""Two caches of bounded size: one in a process's memory, and one on disk."""

import fcntl
import logging
import os
import struct
import threading
import time
import zlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Final, Generic, TypeVar

from cachetools import LRUCache, cached

T = TypeVar("T")


class MemoryCache(Generic[T]):
    """A thread-safe cache of the most recently used values, up to a total size.

    The newest value is always cached, however large. Without `size_of`, `limit` counts values.
    """

    def __init__(self, limit: int, size_of: Callable[[T], int] = lambda _: 1) -> None:
        # cachetools refuses a value over the limit, so a larger one counts as just filling it.
        self._values: LRUCache[Hashable, T] = LRUCache(
            limit, getsizeof=lambda value: min(size_of(value), limit)
        )
        self._lock = threading.Lock()

        @cached(self._values, key=lambda key, _: key, condition=threading.Condition(self._lock))
        def make_once(key: Hashable, make: Callable[[], T]) -> T:
            return make()

        self._make_once = make_once

    def get(self, key: Hashable) -> T | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: T) -> None:
        with self._lock:
            self._values[key] = value

    def discard(self, key: Hashable) -> None:
        with self._lock:
            self._values.pop(key, None)

    def get_or_make(self, key: Hashable, make: Callable[[], T]) -> T:
        """Return the cached value for `key`, calling `make` and caching its result if need be.

        Of several threads that want one key, the first makes the value and the rest wait for it.
        """
        return self._make_once(key, make)


# Entries are spread over shards so that making room never has to list the whole cache.
_SHARDS: Final = 64
_SHARD_SIZES: Final = struct.Struct(f"<{_SHARDS}Q")  # the bytes in each shard
_DISK_BLOCK_BYTES: Final = 4096
_CHECKSUM_BYTES: Final = 4
_SHARE_LEFT_AFTER_EVICTION: Final = 0.8
_TOUCH_AFTER_SECONDS: Final = 600
_SECONDS_BETWEEN_WARNINGS: Final = 60

log = logging.getLogger(__name__)


class DiskCache:
    """A cache of bytes, keyed by hexadecimal digest, that an archive's processes share.

    The least recently used entries are evicted first. Nothing here is trusted or needed: every file
    carries a checksum, so a damaged or half-written file is a miss, and a cache that cannot be
    written to only makes pictures slower.
    """

    def __init__(self, directory: Path, limit: int) -> None:
        self._directory = directory
        self._limit = limit
        self._quiet_until = 0.0

    def get(self, key: str) -> bytes | None:
        """Return the data cached under `key`, or None if it is absent or damaged."""
        try:
            file = os.open(self._path(key), os.O_RDONLY)
        except OSError:
            return None
        try:
            status = os.fstat(file)
            data = _verified_data(key, os.read(file, min(status.st_size, self._limit)))
            if time.time() - status.st_mtime > _TOUCH_AFTER_SECONDS:
                with suppress(OSError):
                    os.utime(file)
        except OSError:
            return None
        finally:
            os.close(file)
        return data

    def put(self, key: str, data: bytes) -> None:
        """Cache `data`, evicting old entries to make room.

        Data larger than a quarter of the limit is not cached. A failure is logged, not raised.
        """
        size = _size_on_disk(_CHECKSUM_BYTES + len(data))
        if size > self._limit // 4:
            return
        try:
            # Written under the lock on the sizes, so that an eviction counts every file.
            with self._shard_sizes() as shard_sizes:
                while sum(shard_sizes) + size > self._limit:
                    fullest = shard_sizes.index(max(shard_sizes))
                    shard_sizes[fullest] = self._evict(
                        fullest, shard_sizes[fullest] * _SHARE_LEFT_AFTER_EVICTION
                    )
                shard_sizes[_shard(key)] += size
                with open(_open_or_create(self._path(key), os.O_TRUNC), "wb") as file:
                    file.write(_checksum(key, data))
                    file.write(data)
        except OSError as error:
            self._warn(error)

    @contextmanager
    def lock_entry(self, key: str, *, kind: str) -> Iterator[bytes | None]:
        """Lock an entry against other threads and processes, and yield its data if cached.

        A caller that gets None makes the entry while it holds the lock. Each `kind` has its own
        locks, so the making of one entry may ask for an entry of another kind.
        """
        with ExitStack() as stack:
            try:
                stack.enter_context(_lock_file(f"{self._directory}/locks/{kind}-{_shard(key)}"))
            except OSError as error:
                self._warn(error)
            yield self.get(key)

    def _path(self, key: str) -> str:
        return f"{self._directory}/{_shard(key)}/{key}"

    @contextmanager
    def _shard_sizes(self) -> Iterator[list[int]]:
        """Lock the ledger and yield the bytes in each shard. Changes to the list are saved.

        A missing or damaged ledger is rebuilt by measuring the shards.
        """
        with _lock_file(f"{self._directory}/ledger") as file:
            record = _verified_data("ledger", os.read(file, _CHECKSUM_BYTES + _SHARD_SIZES.size))
            if record is None:
                sizes = [self._evict(shard, self._limit) for shard in range(_SHARDS)]
            else:
                sizes = list(_SHARD_SIZES.unpack(record))
            try:
                yield sizes
            finally:
                record = _SHARD_SIZES.pack(*sizes)
                os.pwrite(file, _checksum("ledger", record) + record, 0)

    def _evict(self, shard: int, limit: float) -> int:
        """Delete a shard's oldest files until it holds at most `limit` bytes; return its size."""
        files = []
        with suppress(FileNotFoundError), os.scandir(self._directory / str(shard)) as entries:
            for entry in entries:
                if entry.is_file(follow_symlinks=False):
                    status = entry.stat()
                    files.append((status.st_mtime_ns, _size_on_disk(status.st_size), entry.path))
        total = sum(size for _, size, _ in files)
        for _, size, path in sorted(files):
            if total <= limit:
                break
            Path(path).unlink(missing_ok=True)
            total -= size
        return total

    def _warn(self, error: OSError) -> None:
        """Log that the cache cannot be written to, at most once a minute."""
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_WARNINGS
            log.warning(
                "Pictures cannot be cached in %s, so they are drawn afresh for every request. "
                "Check the folder's permissions and free space: %s",
                self._directory,
                error,
            )


@contextmanager
def _lock_file(path: str) -> Iterator[int]:
    """Hold an exclusive lock on a file, which is created if need be, and yield its descriptor.

    With `flock`, the system wakes a waiter at once and frees the lock of a killed process.
    """
    file = _open_or_create(path)
    try:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield file
    finally:
        os.close(file)


def _open_or_create(path: str, flags: int = 0) -> int:
    """Return a read-write descriptor for a file, creating the file and its folders if need be."""
    flags |= os.O_RDWR
    with suppress(FileNotFoundError):
        return os.open(path, flags)
    file = Path(path)
    with _open_folder(file.parent) as folder:
        try:
            descriptor = os.open(file.name, flags | os.O_CREAT | os.O_EXCL, 0o666, dir_fd=folder)
        except FileExistsError:
            return os.open(path, flags)
        _give_to_owner(folder, descriptor)
        return descriptor


@contextmanager
def _open_folder(path: Path) -> Iterator[int]:
    """Yield a descriptor for a folder, creating the folder and its parents if need be."""
    with ExitStack() as stack:
        if path.exists():
            folder = os.open(path, os.O_DIRECTORY)
            stack.callback(os.close, folder)
        else:
            parent = stack.enter_context(_open_folder(path.parent))
            with suppress(FileExistsError):
                os.mkdir(path.name, dir_fd=parent)
            folder = os.open(path.name, os.O_DIRECTORY | os.O_NOFOLLOW, dir_fd=parent)
            stack.callback(os.close, folder)
            _give_to_owner(parent, folder)
        yield folder


def _give_to_owner(folder: int, new_entry: int) -> None:
    """When running as root, give a new file or folder to the owner of its parent `folder`.

    Otherwise one command run under `sudo` would leave entries that the server cannot use.
    """
    if os.geteuid() == 0:
        owner = os.fstat(folder)
        with suppress(OSError):  # some file systems have no owners
            os.fchown(new_entry, owner.st_uid, owner.st_gid)


def _shard(key: str) -> int:
    return int(key[:2], 16) % _SHARDS


def _size_on_disk(size: int) -> int:
    """Round a file's size up to whole disk blocks."""
    return -(-size // _DISK_BLOCK_BYTES) * _DISK_BLOCK_BYTES


def _checksum(key: str, data: bytes) -> bytes:
    """Return a checksum that also covers the key, so that a misplaced file is a miss."""
    return zlib.crc32(data, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_BYTES)


def _verified_data(key: str, stored: bytes) -> bytes | None:
    """Return a cache file's contents without their checksum, or None if the checksum is wrong."""
    data = stored[_CHECKSUM_BYTES:]
    return data if stored[:_CHECKSUM_BYTES] == _checksum(key, data) else None
