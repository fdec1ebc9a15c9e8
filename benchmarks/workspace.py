"""What a run was asked for, and the deliveries and archives that it keeps for the next."""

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
        return sum(each.pages for each in self.loads)

    @property
    def articles(self) -> int:
        return sum(each.articles for each in self.loads)


@dataclass(frozen=True, kw_only=True)
class Workspace:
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
        """The size that the whole collection is compared with."""
        return self.pages // (2 if self.tiny else 10)

    def kept(self, name: str) -> Path:
        """Where something is kept for the next run with this seed and collection."""
        return self._cache / name

    def delivery(self, pages: int) -> Path:
        """The collection's first pages."""
        kept = self.kept(f"delivery-{pages}")
        if not kept.exists():
            with self.scratch() as scratch:
                self.generate(scratch / "delivery", 0, pages).rename(kept)
        return kept

    def generate(self, folder: Path, start: int, stop: int) -> Path:
        log(f"Generating pages {start + 1:,} to {stop:,}")
        issues = range(start // PAGES_PER_ISSUE, stop // PAGES_PER_ISSUE)
        write_issues(folder, issues, self._scan(), self.seed, self.workers)
        return folder

    def archive(self, pages: int) -> LoadedArchive:
        """Loaded afresh if the code that loads it has changed since the last run."""
        home = self.kept(f"archive-{pages}")
        record = home / "loaded.json"
        code = _digest("backnumber", "indexer", "mappings")
        if record.exists():
            kept = msgspec.json.decode(record.read_bytes(), type=LoadedArchive)
            if self.stale or (kept.code, kept.workers) == (code, self.workers):
                return kept
        shutil.rmtree(home, ignore_errors=True)
        self.warm_up()
        loads, alto_bytes = [], 0
        if pages > self._delivery_pages:
            first = self.archive(self._delivery_pages)
            shutil.copytree(first.directory, home / "embedded")
            loads, alto_bytes = list(first.loads), first.alto_bytes
        for delivery in self._deliveries(pages):
            log(f"Loading an archive of {pages:,} pages")
            alto_bytes += size(alto_files(delivery))
            loads.append(load(home / "embedded", [delivery], workers=self.workers))
            log(f"Loaded {loads[-1].pages:,} pages in {loads[-1].seconds:,.0f} s")
        loaded = LoadedArchive(str(home / "embedded"), loads, alto_bytes, self.workers, code)
        if loaded.pages != pages:
            raise RuntimeError(f"{loaded.pages} of {pages} pages were loaded.")
        record.write_bytes(msgspec.json.encode(loaded))
        return loaded

    def warm_up(self) -> None:
        """A machine's first ingest builds word lists on disk. No figure should include that."""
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
        """A collection of one delivery, or else all of its deliveries but the first."""
        step = self._delivery_pages
        if pages <= step:
            yield self.delivery(pages)
        for start in range(step, pages, step):
            with self.scratch() as scratch:
                stop = min(start + step, pages)
                yield self.generate(scratch / f"delivery-{start}", start, stop)

    def _scan(self) -> Path:
        kept = self.folder / "scan.tif"
        if not kept.exists():
            with self.scratch() as scratch:
                write_scans(scratch, tiny=False)["G4"].rename(kept)
        return kept


def alto_files(delivery: Path) -> list[Path]:
    return sorted(delivery.glob("*/*/pages/*.xml"))


def size(paths: Iterable[Path]) -> int:
    return sum(path.stat().st_size for path in paths if path.is_file())


def log(progress: str) -> None:
    print(time.strftime("%X"), progress, file=sys.stderr, flush=True)


@cache
def _digest(*folders: str) -> str:
    files = sorted(file for folder in folders for file in (CHECKOUT / folder).rglob("*"))
    sources = [file for file in files if file.is_file() and "__pycache__" not in file.parts]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:8]
