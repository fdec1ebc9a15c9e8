"""Unpacks zip and tar files, once each, so that they can be read as any folder is."""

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
_RECORD_FILE: Final = "unpacked.json"
_ENCRYPTED_FLAG: Final = 0x1
_DAMAGE_ERRORS: Final = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError)


class Unpacked(NamedTuple):
    """A zip or tar file, and the folder that it was unpacked in."""

    packed: Path
    folder: Path
    # Files that only an earlier version had. They are kept, as a loaded page may need them.
    left_over: frozenset[Path] = frozenset()
    is_new: bool = False  # unpacked just now, and not by an earlier run

    @property
    def top(self) -> Path:
        """The single folder that the file holds, as most do; otherwise `folder` itself."""
        contents = [
            path for path in self.folder.iterdir() if not path.name.startswith((".", "__MACOSX"))
        ]
        return contents[0] if len(contents) == 1 and contents[0].is_dir() else self.folder


class _Entry(NamedTuple):
    name: str
    size: int
    open: Callable[[], IO[bytes] | None] | None  # None for a folder


def is_packed(name: str) -> bool:
    return bool(_SUFFIX.search(name))


def unpacked_folders(store: Path) -> dict[Path, Path]:
    """Map each zip or tar file that has been unpacked in `store` to its folder there."""
    folders = {}
    for record in store.glob(f"*/{_RECORD_FILE}"):
        with suppress(OSError, ValueError, KeyError):
            packed = Path(json.loads(record.read_bytes())["file"])
            folders[packed.resolve()] = record.parent.resolve()
    return folders


class Unpacker:
    """Unpacks zip and tar files into `store`, reusing what an earlier run unpacked.

    With no store, or if `read_only`, it unpacks into a temporary folder that is deleted with it.
    """

    def __init__(self, store: Path | None = None, *, read_only: bool = False) -> None:
        self._store = store
        self._read_only = read_only
        self._scratch: Path | None = None
        self.unpacked: dict[Path, Unpacked] = {}
        self._packed_by_folder: dict[Path, Path] = {}

    def unpack(self, packed: Path) -> Unpacked:
        """Unpack a file unless that is done. Raises DeliveryError if it is damaged or unsafe."""
        if packed not in self.unpacked:
            try:
                self.unpacked[packed] = self._unpack(packed)
                self._packed_by_folder[self.unpacked[packed].folder] = packed
            except NotImplementedError as error:  # as Windows' Deflate64, for large files
                cause = f"it is packed in a way that is not read ({error}); unpack it first"
                raise DeliveryError(packed, cause) from None
            except (*_DAMAGE_ERRORS, ValueError) as error:
                cause = str(error).partition("\n")[0].rstrip(":")
                cause = f"it is damaged, or is not a zip or tar file: {cause}"
                raise DeliveryError(packed, cause) from None
            except OSError as error:
                cause = f"it cannot be unpacked: {error.strerror or error}"
                raise DeliveryError(packed, cause) from None
        return self.unpacked[packed]

    def as_delivered(self, path: Path) -> Path:
        """Rewrite an unpacked file's path as one within its zip or tar file. Others stay as is."""
        if self._packed_by_folder:
            for folder in (path, *path.parents):
                if packed := self._packed_by_folder.get(folder):
                    return packed / path.relative_to(folder)
        return path

    def _unpack(self, packed: Path) -> Unpacked:
        """Reuse the stored copy if the file is unchanged; otherwise extract and record it."""
        status = packed.stat()
        state = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        digest = hashlib.sha256(os.fsencode(packed)).hexdigest()[:16]
        subfolder = Path(*packed.parts[1:-1][-_FOLDERS_KEPT:], _SUFFIX.sub("", packed.name))
        if self._store:
            with suppress(OSError, ValueError, KeyError):
                record = json.loads((self._store / digest / _RECORD_FILE).read_bytes())
                if (
                    record["state"] == state
                    and (folder := self._store / digest / subfolder).is_dir()
                ):
                    left_over = frozenset(folder / name for name in record["left_over"])
                    return Unpacked(packed, folder, left_over)
        store = self._store if self._store and not self._read_only else self._scratch_folder()
        folder = store / digest / subfolder
        store.mkdir(parents=True, exist_ok=True)
        # Nothing is moved into place until the whole file has proved sound.
        with tempfile.TemporaryDirectory(dir=store, prefix=".") as staging:
            names = _extract(packed, Path(staging))
            folder.mkdir(parents=True, exist_ok=True)
            earlier = {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}
            for name in names:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                Path(staging, name).replace(folder / name)
        left_over_names = sorted(map(str, earlier - names))
        record = {"file": str(packed), "state": state, "left_over": left_over_names}
        (store / digest / _RECORD_FILE).write_text(json.dumps(record), "ascii")
        return Unpacked(
            packed, folder, frozenset(folder / name for name in left_over_names), is_new=True
        )

    def _scratch_folder(self) -> Path:
        """Return a temporary folder that is deleted when this Unpacker is."""
        if not self._scratch:
            self._scratch = Path(tempfile.mkdtemp(prefix="backnumber-")).resolve()
            weakref.finalize(self, shutil.rmtree, self._scratch, ignore_errors=True)
        return self._scratch


def _extract(packed: Path, folder: Path) -> set[Path]:
    """Extract a zip or tar file into a folder, and return its files' relative paths."""
    if packed.name.lower().endswith(".zip"):
        with zipfile.ZipFile(packed) as zipped:
            # A zip has a table of contents, so it is checked before anything is written.
            entries = list(_check_entries(packed, _zip_entries(packed, zipped), folder))
            return _write_entries(iter(entries), folder)
    with tarfile.open(packed) as tar:
        return _write_entries(_check_entries(packed, _tar_entries(packed, tar), folder), folder)


def _zip_entries(packed: Path, zipped: zipfile.ZipFile) -> Iterator[_Entry]:
    """Yield a zip file's entries, refusing links and encryption."""
    for info in zipped.infolist():
        if stat.S_ISLNK(info.external_attr >> 16):
            raise _link_error(packed, info.filename)
        if info.flag_bits & _ENCRYPTED_FLAG:
            raise DeliveryError(packed, "it is encrypted; unpack it with its password first")
        is_folder = info.filename.endswith(("/", "\\"))
        yield _Entry(
            info.filename, info.file_size, None if is_folder else partial(zipped.open, info)
        )


def _tar_entries(packed: Path, tar: tarfile.TarFile) -> Iterator[_Entry]:
    """Yield a tar file's entries, refusing links and devices."""
    for info in tar:
        if not (info.isfile() or info.isdir()):
            raise _link_error(packed, info.name)
        yield _Entry(info.name, info.size, None if info.isdir() else partial(tar.extractfile, info))


def _link_error(packed: Path, name: str) -> DeliveryError:
    return DeliveryError(packed, f"its entry {name!r} is a link or a device; pack files only")


def _check_entries(packed: Path, entries: Iterator[_Entry], folder: Path) -> Iterator[_Entry]:
    """Yield the entries, raising if one leads out of the folder or they exceed a limit.

    Stated sizes can be trusted, since neither zipfile nor tarfile reads past them.
    """
    size_limit = max(limits.PACKED_RATIO * packed.stat().st_size, limits.PACKED_ALLOWANCE)
    size, free = 0, shutil.disk_usage(folder).free
    for count, entry in enumerate(entries, 1):
        name = entry.name.replace("\\", "/")
        if re.match(r"/|[A-Za-z]:/", name) or ".." in name.split("/"):
            raise DeliveryError(packed, f"its entry {entry.name!r} leads out of its folder")
        limits.check(packed, count, limits.PACKED_ENTRIES, "entries")
        if (size := size + entry.size) > size_limit:
            limit = f"the limit of {limits.PACKED_RATIO} times its own size"
            raise LimitError(packed, f"it unpacks to over {limit}; if it is sound, unpack it first")
        if size > free:
            raise DeliveryError(packed, f"there is no room to unpack it in {folder.parent}")
        yield entry._replace(name=name)


def _write_entries(entries: Iterator[_Entry], folder: Path) -> set[Path]:
    """Write the entries that are files into a folder, and return their relative paths."""
    names = set()
    for entry in entries:
        if entry.open and (content := entry.open()):
            path = folder / entry.name
            path.parent.mkdir(parents=True, exist_ok=True)
            with content, path.open("wb") as file:
                shutil.copyfileobj(content, file)
            names.add(Path(entry.name))
    return names
