import mmap
import os
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from indexer.search.engines.embedded.shedding import shedding
from tests.support.serving import wait_until

SIZE = 60_000_000


def read_mapped(path, content):
    with path.open("w+b") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        mapped = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
    assert zlib.crc32(mapped) == zlib.crc32(content)
    return mapped


def resident(path):
    return sum(each.rss for each in psutil.Process().memory_maps() if each.path == str(path))


def test_pages_of_the_index_are_given_back_and_no_others():
    content = os.urandom(SIZE)
    # Not in /tmp, which may be memory with no disk to give pages back to.
    with TemporaryDirectory(dir="/var/tmp") as scratch:
        index, other = Path(scratch, "generation-1"), Path(scratch, "other").resolve()
        index.mkdir()
        segment = index.resolve() / "segment"
        with read_mapped(other, content), shedding(index), read_mapped(segment, content) as mapped:
            wait_until(lambda: resident(segment) < SIZE / 2)
            assert resident(other) >= SIZE
            assert mapped[:] == content
