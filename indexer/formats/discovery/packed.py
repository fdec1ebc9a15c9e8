"""Zip and tar files. Each is unpacked once, and then read as any folder is."""

import hashlib
import json
import lzma
import os
import re
import shutil
import stat
import tarfile
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.limits import LimitError

_SUFFIX = re.compile(r"(?i)\.(zip|tar|tgz|tar\.(gz|bz2|xz))$")
_FOLDERS_KEPT: Final = 4  # of the packed file's own path, which may give the paper and the date
_RECORD: Final = "unpacked.json"
_ENCRYPTED: Final = 0x1
_DAMAGE: Final = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError)


class Unpacked(NamedTuple):
    packed: Path
    folder: Path
    # Files of an earlier version. They are kept, as a page that is held may need them.
    left_over: frozenset[Path] = frozenset()
    is_new: bool = False

    @property
    def top(self) -> Path:
        """The one folder that it holds, as most do; or else its own."""
        held = [p for p in self.folder.iterdir() if not p.name.startswith((".", "__MACOSX"))]
        return held[0] if len(held) == 1 and held[0].is_dir() else self.folder


class _Entry(NamedTuple):
    name: str
    size: int
    open: Callable[[], IO[bytes] | None] | None  # None for a folder


def is_packed(name: str) -> bool:
    return bool(_SUFFIX.search(name))


def unpacked_folders(store: Path) -> dict[Path, Path]:
    """Where in `store` each zip or tar file has been unpacked."""
    folders = {}
    for record in store.glob(f"*/{_RECORD}"):
        with suppress(OSError, ValueError, KeyError):
            packed = Path(json.loads(record.read_bytes())["file"])
            folders[packed.resolve()] = record.parent.resolve()
    return folders


class Unpacker:
    """Unpacks below `store`. With none, or `read_only`, what it unpacks lasts as long as it."""

    def __init__(self, store: Path | None = None, *, read_only: bool = False) -> None:
        self._store = store
        self._read_only = read_only
        self._scratch: Path | None = None
        self.unpacked: dict[Path, Unpacked] = {}
        self._packed: dict[Path, Path] = {}  # by the folder that each was unpacked in

    def unpack(self, packed: Path) -> Unpacked:
        if packed not in self.unpacked:
            try:
                self.unpacked[packed] = self._unpack(packed)
                self._packed[self.unpacked[packed].folder] = packed
            except NotImplementedError as error:  # as Windows' Deflate64, for large files
                cause = f"it is packed in a way that is not read ({error}); unpack it first"
                raise DeliveryError(packed, cause) from None
            except (*_DAMAGE, ValueError) as error:
                cause = str(error).partition("\n")[0].rstrip(":")
                raise DeliveryError(packed, f"it is damaged, or no zip or tar: {cause}") from None
            except OSError as error:
                cause = f"it cannot be unpacked: {error.strerror or error}"
                raise DeliveryError(packed, cause) from None
        return self.unpacked[packed]

    def as_delivered(self, path: Path) -> Path:
        """An unpacked file's path, written as a place within its zip or tar file."""
        folders = (path, *path.parents) if self._packed else ()
        folder = next((each for each in folders if each in self._packed), None)
        return self._packed[folder] / path.relative_to(folder) if folder else path

    def _unpack(self, packed: Path) -> Unpacked:
        status = packed.stat()
        state = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        digest = hashlib.sha256(os.fsencode(packed)).hexdigest()[:16]
        inner = Path(*packed.parts[1:-1][-_FOLDERS_KEPT:], _SUFFIX.sub("", packed.name))
        if self._store:
            with suppress(OSError, ValueError, KeyError):
                record = json.loads((self._store / digest / _RECORD).read_bytes())
                if record["state"] == state and (folder := self._store / digest / inner).is_dir():
                    left_over = frozenset(folder / name for name in record["left_over"])
                    return Unpacked(packed, folder, left_over)
        store = self._store if self._store and not self._read_only else self._scratch_folder()
        folder = store / digest / inner
        store.mkdir(parents=True, exist_ok=True)
        # Nothing takes its place until the whole file has proved sound.
        with tempfile.TemporaryDirectory(dir=store, prefix=".") as staging:
            names = _extract(packed, Path(staging))
            folder.mkdir(parents=True, exist_ok=True)
            earlier = {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}
            for name in names:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                Path(staging, name).replace(folder / name)
        left = sorted(map(str, earlier - names))
        record = {"file": str(packed), "state": state, "left_over": left}
        (store / digest / _RECORD).write_text(json.dumps(record), "ascii")
        return Unpacked(packed, folder, frozenset(folder / name for name in left), is_new=True)

    def _scratch_folder(self) -> Path:
        if not self._scratch:
            self._scratch = Path(tempfile.mkdtemp(prefix="backnumber-")).resolve()
            weakref.finalize(self, shutil.rmtree, self._scratch, ignore_errors=True)
        return self._scratch


def _extract(packed: Path, folder: Path) -> set[Path]:
    if packed.name.lower().endswith(".zip"):
        with zipfile.ZipFile(packed) as zipped:
            # A zip has a table of contents, so it is checked before anything is written.
            entries = list(_checked(packed, _zip_entries(packed, zipped), folder))
            return _write(iter(entries), folder)
    with tarfile.open(packed) as tar:
        return _write(_checked(packed, _tar_entries(packed, tar), folder), folder)


def _zip_entries(packed: Path, zipped: zipfile.ZipFile) -> Iterator[_Entry]:
    for info in zipped.infolist():
        if stat.S_ISLNK(info.external_attr >> 16):
            raise _link_error(packed, info.filename)
        if info.flag_bits & _ENCRYPTED:
            raise DeliveryError(packed, "it is encrypted; unpack it with its password first")
        is_folder = info.filename.endswith(("/", "\\"))
        yield _Entry(
            info.filename, info.file_size, None if is_folder else partial(zipped.open, info)
        )


def _tar_entries(packed: Path, tar: tarfile.TarFile) -> Iterator[_Entry]:
    for info in tar:
        if not (info.isfile() or info.isdir()):
            raise _link_error(packed, info.name)
        yield _Entry(info.name, info.size, None if info.isdir() else partial(tar.extractfile, info))


def _link_error(packed: Path, name: str) -> DeliveryError:
    return DeliveryError(packed, f"its entry {name!r} is a link or a device; pack files only")


def _checked(packed: Path, entries: Iterator[_Entry], folder: Path) -> Iterator[_Entry]:
    """Neither library gives more of an entry than its stated size."""
    most = max(limits.PACKED_RATIO * packed.stat().st_size, limits.PACKED_ALLOWANCE)
    size, free = 0, shutil.disk_usage(folder).free
    for count, entry in enumerate(entries, 1):
        name = entry.name.replace("\\", "/")
        if re.match(r"/|[A-Za-z]:/", name) or ".." in name.split("/"):
            raise DeliveryError(packed, f"its entry {entry.name!r} leads out of its folder")
        limits.check(packed, count, limits.PACKED_ENTRIES, "entries")
        if (size := size + entry.size) > most:
            limit = f"the limit of {limits.PACKED_RATIO} times its own size"
            raise LimitError(packed, f"it unpacks to over {limit}; if it is sound, unpack it first")
        if size > free:
            raise DeliveryError(packed, f"there is no room to unpack it in {folder.parent}")
        yield entry._replace(name=name)


def _write(entries: Iterator[_Entry], folder: Path) -> set[Path]:
    names = set()
    for entry in entries:
        if entry.open and (content := entry.open()):
            path = folder / entry.name
            path.parent.mkdir(parents=True, exist_ok=True)
            with content, path.open("wb") as file:
                shutil.copyfileobj(content, file)
            names.add(Path(entry.name))
    return names
