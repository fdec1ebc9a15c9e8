"""Two caches of bounded size: one in a process's memory, and one on disk."""

import fcntl
import logging
import os
import struct
import threading
import time
import zlib
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Final, Generic, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")


class LruCache(Generic[T]):
    """The values last used, up to a total size. The newest stays, however large it is."""

    def __init__(self, limit: int, size_of: Callable[[T], int]) -> None:
        self._limit = limit
        self._size_of = size_of
        self._size = 0
        self._values: OrderedDict[Hashable, T] = OrderedDict()
        self._lock = threading.Lock()
        self._key_locks: WeakValueDictionary[Hashable, threading.Lock] = WeakValueDictionary()

    def get(self, key: Hashable) -> T | None:
        # No lock: this is on the path of every tile, and each step is atomic by itself.
        try:
            self._values.move_to_end(key)
            return self._values[key]
        except KeyError:
            return None

    def put(self, key: Hashable, value: T) -> None:
        with self._lock:
            if key in self._values:
                return
            self._size += self._size_of(value)
            while self._size > self._limit and self._values:
                self._size -= self._size_of(self._values.popitem(last=False)[1])
            self._values[key] = value

    def get_or_make(self, key: Hashable, make: Callable[[], T]) -> T:
        """Of several threads that want one value, the first makes it and the rest wait."""
        with self._lock:
            key_lock = self._key_locks.setdefault(key, threading.Lock())
        with key_lock:
            value = self.get(key)
            if value is None:
                value = make()
                self.put(key, value)
            return value


# Entries are spread over shards so that making room never has to list the whole cache.
_SHARDS: Final = 64
_SHARD_SIZES: Final = struct.Struct(f"<{_SHARDS}Q")  # the bytes in each shard
_BLOCK: Final = 4096
_CHECKSUM_BYTES: Final = 4
_KEPT_AFTER_EVICTION: Final = 0.8
_TOUCH_AFTER_SECONDS: Final = 600
_SECONDS_BETWEEN_WARNINGS: Final = 60

log = logging.getLogger(__name__)


class DiskCache:
    """Bytes by hexadecimal digest, for all of an archive's processes. The least recent go first.

    Nothing here is trusted or needed. Every file carries a checksum, so one that is damaged or
    half written is a miss, and a cache that cannot be written to only makes pictures slower.
    """

    def __init__(self, directory: Path, limit: int) -> None:
        self._directory = directory
        self._limit = limit
        self._quiet_until = 0.0

    def get(self, key: str) -> bytes | None:
        try:
            file = os.open(self._path(key), os.O_RDONLY)
        except OSError:
            return None
        try:
            status = os.fstat(file)
            data = _verified(key, os.read(file, min(status.st_size, self._limit)))
            if time.time() - status.st_mtime > _TOUCH_AFTER_SECONDS:
                with suppress(OSError):
                    os.utime(file)
        except OSError:
            return None
        finally:
            os.close(file)
        return data

    def put(self, key: str, data: bytes) -> None:
        size = _on_disk(_CHECKSUM_BYTES + len(data))
        if size > self._limit // 4:
            return
        try:
            # Written under the lock on the sizes, so that an eviction counts every file.
            with self._shard_sizes() as shards:
                while sum(shards) + size > self._limit:
                    fullest = shards.index(max(shards))
                    shards[fullest] = self._evict(fullest, shards[fullest] * _KEPT_AFTER_EVICTION)
                shards[_shard(key)] += size
                with open(_create(self._path(key), os.O_TRUNC), "wb") as file:
                    file.write(_checksum(key, data))
                    file.write(data)
        except OSError as error:
            self._warn(error)

    @contextmanager
    def lock_entry(self, key: str, *, kind: str) -> Iterator[bytes | None]:
        """Wait for any thread or process that is making an entry, and give it if it is there.

        Each `kind` has its own locks, so the making of one may ask for an entry of another.
        """
        with ExitStack() as held:
            try:
                held.enter_context(_locked(f"{self._directory}/locks/{kind}-{_shard(key)}"))
            except OSError as error:
                self._warn(error)
            yield self.get(key)

    def _path(self, key: str) -> str:
        return f"{self._directory}/{_shard(key)}/{key}"

    @contextmanager
    def _shard_sizes(self) -> Iterator[list[int]]:
        with _locked(f"{self._directory}/ledger") as file:
            record = _verified("ledger", os.read(file, _CHECKSUM_BYTES + _SHARD_SIZES.size))
            if record is None:
                shards = [self._evict(shard, self._limit) for shard in range(_SHARDS)]
            else:
                shards = list(_SHARD_SIZES.unpack(record))
            try:
                yield shards
            finally:
                record = _SHARD_SIZES.pack(*shards)
                os.pwrite(file, _checksum("ledger", record) + record, 0)

    def _evict(self, shard: int, keep: float) -> int:
        """Delete a shard's oldest files until it holds at most `keep` bytes; say what it holds."""
        files = []
        with suppress(FileNotFoundError), os.scandir(self._directory / str(shard)) as entries:
            for entry in entries:
                if entry.is_file(follow_symlinks=False):
                    status = entry.stat()
                    files.append((status.st_mtime_ns, _on_disk(status.st_size), entry.path))
        held = sum(size for _, size, _ in files)
        for _, size, path in sorted(files):
            if held <= keep:
                break
            Path(path).unlink(missing_ok=True)
            held -= size
        return held

    def _warn(self, error: OSError) -> None:
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_WARNINGS
            log.warning("Pictures cannot be kept in %s: %s", self._directory, error)


@contextmanager
def _locked(path: str) -> Iterator[int]:
    """The system wakes a waiter at once, and frees the lock of a process that is killed."""
    file = _create(path)
    try:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield file
    finally:
        os.close(file)


def _create(path: str, flags: int = 0) -> int:
    flags |= os.O_RDWR
    with suppress(FileNotFoundError):
        return os.open(path, flags)
    file = Path(path)
    with _folder(file.parent) as folder:
        try:
            made = os.open(file.name, flags | os.O_CREAT | os.O_EXCL, 0o666, dir_fd=folder)
        except FileExistsError:
            return os.open(path, flags)
        _give_to_owner(folder, made)
        return made


@contextmanager
def _folder(path: Path) -> Iterator[int]:
    """Open a folder, making it and those above it if need be."""
    with ExitStack() as opened:
        if path.exists():
            folder = os.open(path, os.O_DIRECTORY)
            opened.callback(os.close, folder)
        else:
            parent = opened.enter_context(_folder(path.parent))
            with suppress(FileExistsError):
                os.mkdir(path.name, dir_fd=parent)
            folder = os.open(path.name, os.O_DIRECTORY | os.O_NOFOLLOW, dir_fd=parent)
            opened.callback(os.close, folder)
            _give_to_owner(parent, folder)
        yield folder


def _give_to_owner(folder: int, made: int) -> None:
    """What root makes in another user's folder, as under `sudo`, must stay that user's to use."""
    if os.geteuid() == 0:
        owner = os.fstat(folder)
        with suppress(OSError):  # some file systems have no owners
            os.fchown(made, owner.st_uid, owner.st_gid)


def _shard(key: str) -> int:
    return int(key[:2], 16) % _SHARDS


def _on_disk(size: int) -> int:
    return -(-size // _BLOCK) * _BLOCK


def _checksum(key: str, data: bytes) -> bytes:
    return zlib.crc32(data, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_BYTES)


def _verified(key: str, stored: bytes) -> bytes | None:
    data = stored[_CHECKSUM_BYTES:]
    return data if stored[:_CHECKSUM_BYTES] == _checksum(key, data) else None
