"""Measure how memory, disk and the vocabulary grow with the collection."""

from pathlib import Path
from random import Random
from typing import Final

from benchmarks.collection.text import bare_word, text_generator
from benchmarks.measurements import Measurements, Row, Table, at_most, mb, ms
from benchmarks.workspace import LoadedArchive, Workspace, size
from indexer.stores import INDEX_FOLDER

_MOST_BYTES_A_PROCESS: Final = 1.5e9


def run(workspace: Workspace) -> Measurements:
    small, large = workspace.archive(workspace.fewer_pages), workspace.archive(workspace.pages)
    catalogue, index = _disk(large)
    return Measurements(
        rows=[
            Row(
                f"ingest's peak memory without mapped files, {large.pages:,} pages",
                f"{small.pages:,} pages",
                _peak_memory(large) / _peak_memory(small),
                at_most(1.3),
                f"{mb(_peak_memory(large))} and {mb(_peak_memory(small))}",
            ),
            Row(
                f"ingest's largest process, {large.pages:,} pages",
                "1.5 GB",
                _peak_memory(large) / _MOST_BYTES_A_PROCESS,
                at_most(1),
                mb(_peak_memory(large)),
            ),
            Row(
                f"catalogue plus index, {large.pages:,} pages",
                "the ALTO's bytes",
                (catalogue + index) / large.alto_bytes,
                at_most(0.12),
                f"{mb(catalogue)} plus {mb(index)}, and {mb(large.alto_bytes)}",
            ),
        ],
        details=[_archives(small, large), _vocabulary(workspace)],
        costs={
            "pages": large.pages / large.articles,
            "alto_bytes": large.alto_bytes / large.articles,
            "catalogue_bytes": catalogue / large.articles,
            "ingest_cpu_seconds": _cpu_seconds(large) / large.articles,
        },
    )


def _archives(*archives: LoadedArchive) -> Table:
    heads = (
        "pages", "articles", "words", "workers", "CPU a page", "pages a second",
        "peak memory without mapped files", "catalogue", "index",
    )  # fmt: skip
    rows = [
        (
            f"{archive.pages:,}",
            f"{archive.articles:,}",
            f"{sum(load.words for load in archive.loads):,}",
            str(archive.workers),
            ms(_cpu_seconds(archive) / archive.pages),
            f"{archive.pages / sum(load.seconds for load in archive.loads):.1f}",
            mb(_peak_memory(archive)),
            *map(mb, _disk(archive)),
        )
        for archive in archives
    ]
    return Table("The archives", heads, rows)


def _vocabulary(workspace: Workspace) -> Table:
    """Return a table that compares the generated English's vocabulary with Heaps' law."""
    english, rng = text_generator("en"), Random(workspace.seed)
    real_words, real_vocabulary = len(english.words), len(english.counts)
    seen: set[str] = set()
    rows = []
    for times in range(1, 2 if workspace.tiny else 101):
        seen |= {bare_word(word.text) for word in english.write(real_words, rng)}
        if times in (1, 10, 100):
            expected = real_vocabulary * times**english.heaps_exponent
            rows.append((f"{real_words * times:,}", f"{len(seen):,}", f"{expected:,.0f}"))
    law = f"the real text, extended by Heaps' law (exponent {english.heaps_exponent:.2f})"
    return Table("Distinct words", ("words of English", "generated text", law), rows)


def _peak_memory(loaded: LoadedArchive) -> int:
    return max(load.peak_anonymous_bytes for load in loaded.loads)


def _cpu_seconds(loaded: LoadedArchive) -> float:
    return sum(load.cpu_seconds for load in loaded.loads)


def _disk(loaded: LoadedArchive) -> tuple[int, int]:
    """Return the bytes of the catalogue, with its write-ahead log, and of the index."""
    directory = Path(loaded.directory)
    return size(directory.iterdir()), size((directory / INDEX_FOLDER).rglob("*"))
