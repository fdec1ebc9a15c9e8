"""Reads a tar file to its very end, and raises for damage that `tarfile` passes over.

`tarfile` takes a header that is cut or wrong for the end of the file, stops before the
compression's checksum, and reads an extended header of any size into memory.
"""

import bz2
import gzip
import io
import lzma
import re
import tarfile
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from tarfile import BLOCKSIZE, RECORDSIZE, ReadError
from typing import IO, Final, cast

from indexer.errors import DeliveryError
from indexer.formats import limits

_DECOMPRESSORS: Final[dict[bytes, Callable[[Path], io.BufferedIOBase]]] = {
    rb"\x1f\x8b": gzip.GzipFile,
    rb"BZh[1-9]1AY&SY": bz2.BZ2File,
    rb"\xfd7zXZ\0|\]\0\0": lzma.LZMAFile,
}
_XZ_END: Final = b"YZ"
_END_BLOCK: Final = bytes(BLOCKSIZE)
_PAX_TYPES: Final = (tarfile.XHDTYPE, tarfile.XGLTYPE, tarfile.SOLARIS_XHDTYPE)
_PAX_RECORD: Final = re.compile(rb"(\d{1,7}) [^=]+=")
# Before Python 3.11.10, the time to parse a pax header is quadratic in its longest number.
_LONG_NUMBER: Final = re.compile(rb"(?<!\d)\d{256}")


def tar_members(
    packed: Path, most_padding: int
) -> Iterator[tuple[tarfile.TarInfo, Callable[[], IO[bytes] | None]]]:
    """Yield each member with a function that opens it. The file is sound only if this ends."""
    with closing(_decompressed(packed)) as file:
        stream = _TarStream(packed, file)
        with tarfile.TarFile(fileobj=cast(IO[bytes], stream)) as tar:
            while member := tar.next():
                if member.size < 0:
                    raise ReadError("an entry has a negative size")
                tar.members.clear()  # type: ignore[attr-defined]  # each keeps its pax header
                stream.header_bytes = None
                yield member, partial(tar.extractfile, member)
                # Global headers add up, and are copied for every member.
                stream.header_bytes = sum(len(k) + len(v) for k, v in tar.pax_headers.items())
        if stream.last_read != _END_BLOCK:
            raise ReadError("it is cut short, or an entry's header is wrong")
        _read_to_end(packed, file, most_padding)


class _TarStream:
    """A tar file's bytes, which checks the headers as `tarfile` reads them."""

    def __init__(self, packed: Path, file: io.BufferedIOBase) -> None:
        self._packed, self._file = packed, file
        self.tell, self.seek, self.seekable = file.tell, file.seek, file.seekable
        self.header_bytes: int | None = 0  # read for this member; None while its content is read
        self.last_read = b""

    def read(self, size: int) -> bytes:
        if self.header_bytes is None:
            return self._file.read(size)
        if size < 0:
            raise ReadError("a header has a negative size")
        self.header_bytes += size
        unit = "bytes in one entry's header"
        limits.check(self._packed, self.header_bytes, limits.TAR_HEADER_BYTES, unit)
        data = self._file.read(size)
        with suppress(tarfile.HeaderError):
            header = tarfile.TarInfo.frombuf(self.last_read, "latin-1", "strict")
            if header.type in _PAX_TYPES:
                _check_pax_records(data, header.size)
        self.last_read = data
        return data


def _check_pax_records(data: bytes, size: int) -> None:
    """Raise ReadError unless the first `size` bytes are lines of the form `LENGTH KEY=VALUE`."""
    start = 0
    while record := _PAX_RECORD.match(data, start):
        end = start + int(record[1])
        if end <= record.end() or data[end - 1 : end] != b"\n":
            raise ReadError("an entry's extended header is wrong")
        start = end
    if data[start:size].strip(b"\0") or _LONG_NUMBER.search(data):
        raise ReadError("an entry's extended header is wrong")


def _decompressed(packed: Path) -> io.BufferedIOBase:
    """Open a tar file by what its first bytes say, since its name may not."""
    with packed.open("rb") as file:
        start = file.read(BLOCKSIZE)
    for signature, decompressor in _DECOMPRESSORS.items():
        if re.match(signature, start):
            return decompressor(packed)
    return packed.open("rb")


def _read_to_end(packed: Path, file: io.BufferedIOBase, most_padding: int) -> None:
    """Read what follows the end-of-file block, which checks the compression's checksum."""
    try:
        has_more = bool(file.read(BLOCKSIZE).strip(b"\0"))
        file.read(-file.tell() % RECORDSIZE)  # POSIX leaves the rest of the last record undefined
        start = file.tell()
        while not has_more and (padding := file.read(limits.MIB)):
            limits.check(packed, file.tell() - start, most_padding, "bytes of padding")
            has_more = bool(padding.strip(b"\0"))
    except EOFError:
        # `lzma` takes a few bytes of padding, which xz allows, for the start of another stream.
        with packed.open("rb") as raw:
            raw.seek(max(packed.stat().st_size - BLOCKSIZE, 0))
            if isinstance(file, lzma.LZMAFile) and re.search(_XZ_END + rb"\0+\Z", raw.read()):
                return
        raise
    if has_more:
        cause = "it is damaged, or is several tar files joined: there is more after its end"
        raise DeliveryError(packed, cause)
