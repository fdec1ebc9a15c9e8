"""A run's options, and the cache of deliveries and archives that later runs reuse."""

import hashlib
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

import msgspec

from benchmarks.collection import PAGES_PER_ISSUE, write_issues
from benchmarks.loading import CHECKOUT, Load, load
from benchmarks.page_scans import write_scans

CACHE: Final = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "backnumber-bench"
# About 8 GB of ALTO. A larger collection comes in deliveries of this size, deleted once loaded.
_DELIVERY_PAGES: Final = 10_000


@dataclass(frozen=True)
class LoadedArchive:
    """An embedded archive, and what it cost to load."""

    directory: str
    loads: list[Load]
    alto_bytes: int
    workers: int
    code: str  # a digest of the code that loaded it

    @property
    def pages(self) -> int:
        return sum(ingest.pages for ingest in self.loads)

    @property
    def articles(self) -> int:
        return sum(ingest.articles for ingest in self.loads)


@dataclass(frozen=True, kw_only=True)
class Workspace:
    """The command's options. Its methods build or reuse the collections that groups measure."""

    folder: Path
    pages: int
    seed: int = 1
    rounds: int = 3
    workers: int = 1
    tiny: bool = False
    stale: bool = False
    elasticsearch: str | None = None
    soak_seconds: float = 3600

    @property
    def fewer_pages(self) -> int:
        """The size of the smaller collection that the whole one is compared with."""
        return self.pages // (2 if self.tiny else 10)

    def cached(self, name: str) -> Path:
        """Return a path in the cache for this seed and this version of the generator."""
        return self._cache / name

    def delivery(self, pages: int) -> Path:
        """Return a delivery of the collection's first `pages` pages, generating it if needed."""
        folder = self.cached(f"delivery-{pages}")
        if not folder.exists():
            with self.scratch() as scratch:
                self.generate(scratch / "delivery", 0, pages).rename(folder)
        return folder

    def generate(self, folder: Path, start: int, stop: int) -> Path:
        """Write the collection's pages from `start` up to `stop` into `folder`, and return it."""
        log(f"Generating pages {start + 1:,} to {stop:,}")
        issues = range(start // PAGES_PER_ISSUE, stop // PAGES_PER_ISSUE)
        write_issues(folder, issues, self._scan(), self.seed, self.workers)
        return folder

    def archive(self, pages: int) -> LoadedArchive:
        """Return an archive of `pages` pages, from the cache unless the code has changed."""
        folder = self.cached(f"archive-{pages}")
        record = folder / "loaded.json"
        code = _digest("backnumber", "indexer", "mappings")
        if record.exists():
            cached = msgspec.json.decode(record.read_bytes(), type=LoadedArchive)
            if self.stale or (cached.code, cached.workers) == (code, self.workers):
                return cached
        shutil.rmtree(folder, ignore_errors=True)
        self.warm_up()
        loads, alto_bytes = [], 0
        if pages > self._delivery_pages:
            first = self.archive(self._delivery_pages)
            shutil.copytree(first.directory, folder / "embedded")
            loads, alto_bytes = list(first.loads), first.alto_bytes
        for delivery in self._deliveries(pages):
            log(f"Loading an archive of {pages:,} pages")
            alto_bytes += size(alto_files(delivery))
            loads.append(load(folder / "embedded", [delivery], workers=self.workers))
            log(f"Loaded {loads[-1].pages:,} pages in {loads[-1].seconds:,.0f} s")
        loaded = LoadedArchive(str(folder / "embedded"), loads, alto_bytes, self.workers, code)
        if loaded.pages != pages:
            raise RuntimeError(f"{loaded.pages} of {pages} pages were loaded.")
        record.write_bytes(msgspec.json.encode(loaded))
        return loaded

    def warm_up(self) -> None:
        """Run a small ingest, so that no figure includes building the word tables on disk."""
        if not self.tiny:
            with self.scratch() as scratch:
                # The fourth issue is the first in French.
                load(scratch / "archive", [self.delivery(4 * PAGES_PER_ISSUE)])

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        self._cache.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix="scratch-", dir=self._cache) as folder:
            yield Path(folder)

    @property
    def _cache(self) -> Path:
        return self.folder / f"seed-{self.seed}-{_digest('benchmarks/collection')}"

    @property
    def _delivery_pages(self) -> int:
        return self.fewer_pages if self.tiny else _DELIVERY_PAGES

    def _deliveries(self, pages: int) -> Iterator[Path]:
        """Yield the deliveries that `archive` must load.

        A collection of several deliveries starts from a copy of the first one's archive, so the
        first is then left out.
        """
        step = self._delivery_pages
        if pages <= step:
            yield self.delivery(pages)
        for start in range(step, pages, step):
            with self.scratch() as scratch:
                stop = min(start + step, pages)
                yield self.generate(scratch / f"delivery-{start}", start, stop)

    def _scan(self) -> Path:
        """Return the cached scan that every generated page links to."""
        scan = self.folder / "scan.tif"
        if not scan.exists():
            with self.scratch() as scratch:
                write_scans(scratch, tiny=False)["G4"].rename(scan)
        return scan


def alto_files(delivery: Path) -> list[Path]:
    return sorted(delivery.glob("*/*/pages/*.xml"))


def size(paths: Iterable[Path]) -> int:
    """Return the total bytes of those paths that are files."""
    return sum(path.stat().st_size for path in paths if path.is_file())


def log(progress: str) -> None:
    print(time.strftime("%X"), progress, file=sys.stderr, flush=True)


@cache
def _digest(*folders: str) -> str:
    """Return a short hash of all the files in these folders of the checkout."""
    files = sorted(file for folder in folders for file in (CHECKOUT / folder).rglob("*"))
    sources = [file for file in files if file.is_file() and "__pycache__" not in file.parts]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:8]
