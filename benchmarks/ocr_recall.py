"""How much of what was printed does search find in real OCR, and how much else?

    python -m benchmarks.ocr_recall [--tiny] [--json]

The OCR and its true text are each written as ALTO and ingested. The queries are the distinct
true words of five letters or more. An article is relevant if the same query, with tolerance off,
finds its true text. Counts are summed over all queries.
"""

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

import click
from lxml.builder import E
from lxml.etree import tostring
from rich.console import Console
from rich.table import Table

from benchmarks.ocr_truth import READERS, TRUTH, Sample
from indexer.archive import Archive
from indexer.search.request import MAX_LIMIT, SearchRequest

Found = dict[str, set[int]]  # by query, the numbers of the samples

_QUERY = re.compile(r"\b[a-z]{5,}\b")
_TINY = 3  # articles of each file


@dataclass(frozen=True)
class Figures:
    file: str
    part: str
    method: str
    articles: int
    queries: int
    recall: float
    precision: float
    recovered: float  # the share of exact search's misses that this method finds


def run(*, tiny: bool = False, folder: Path = TRUTH) -> list[Figures]:
    figures: list[Figures] = []
    for name, read in READERS.items():
        samples = read(folder)
        if tiny:
            samples = [sample for sample in samples if sample.held_out][:_TINY]
        figures += _measure(name, samples)
    return figures


def _measure(name: str, samples: Sequence[Sample]) -> Iterator[Figures]:
    queries = _queries(samples)
    with _ingested(samples, [sample.truth.splitlines() for sample in samples]) as truth:
        relevant = truth.search(queries, tolerant=False)
    with _ingested(samples, [sample.lines for sample in samples]) as ocr:
        methods = {
            "exact": ocr.search(queries, tolerant=False),
            "tolerant": ocr.search(queries, tolerant=True),
        }
    if all(sample.corrected for sample in samples):
        with _ingested(samples, [sample.corrected for sample in samples]) as corrected:
            methods["overProof's text"] = corrected.search(queries, tolerant=False)

    everything = set(range(len(samples)))
    held_out = {number for number in everything if samples[number].held_out}
    parts = {"held out": held_out, "whole": everything, "tuning": everything - held_out}
    for part, members in parts.items():
        if not members:
            continue
        asked = _queries(samples[number] for number in members)
        wanted, exact = (_pairs(each, asked, members) for each in (relevant, methods["exact"]))
        for method, results in methods.items():
            found = _pairs(results, asked, members)
            yield Figures(
                file=name,
                part=part,
                method=method,
                articles=len(members),
                queries=len(asked),
                recall=len(found & wanted) / len(wanted),
                precision=len(found & wanted) / len(found),
                recovered=(len(found & wanted) - len(exact & wanted)) / len(wanted - exact),
            )


def _queries(samples: Iterable[Sample]) -> list[str]:
    return sorted({word for sample in samples for word in _QUERY.findall(sample.truth.lower())})


def _pairs(found: Found, queries: Sequence[str], members: set[int]) -> set[tuple[str, int]]:
    return {(query, number) for query in queries for number in found[query] & members}


@dataclass(frozen=True)
class _Collection:
    archive: Archive
    numbers: dict[tuple[str, str, str], int]  # by paper, date and page

    def search(self, queries: Sequence[str], *, tolerant: bool) -> Found:
        return {query: set(self._walk(query, tolerant)) for query in queries}

    def _walk(self, query: str, tolerant: bool) -> Iterator[int]:
        cursor: str | None = ""
        while cursor is not None:
            page = self.archive.search(
                SearchRequest(
                    query=query, tolerant=tolerant, limit=MAX_LIMIT, cursor=cursor, facets=()
                )
            )
            for result in page.results:
                yield self.numbers[result.publication_name, result.date, result.page_labels[0]]
            cursor = page.next


@contextmanager
def _ingested(samples: Sequence[Sample], texts: Sequence[list[str]]) -> Iterator[_Collection]:
    """An archive with an issue for each paper and date, and a page for each article."""
    issues = defaultdict(list)
    for number, sample in enumerate(samples):
        issues[sample.paper, sample.date].append(number)
    numbers = {}
    with tempfile.TemporaryDirectory() as scratch, Archive.create(Path(scratch, "a")) as archive:
        for (paper, date), members in issues.items():
            folder = Path(scratch, paper, date)
            folder.mkdir(parents=True)
            for page, number in enumerate(members, 1):
                (folder / f"{page:04}.xml").write_bytes(_alto(texts[number]))
                numbers[paper, date, str(page)] = number
        for paper in {sample.paper for sample in samples}:
            report = archive.ingest([Path(scratch, paper)], publication=paper, allow_missing=True)
            if not report.succeeded:
                raise RuntimeError(f"{paper} was not loaded: {report}")
        yield _Collection(archive, numbers)


def _alto(lines: Sequence[str]) -> bytes:
    """The truth files have no boxes and no confidences, so neither has this."""
    block = E.TextBlock(
        *(E.TextLine(*(E.String(CONTENT=word) for word in line.split())) for line in lines)
    )
    page = E.Page(E.PrintSpace(block), WIDTH="1000", HEIGHT="1000")
    return tostring(E.alto(E.Description(E.MeasurementUnit("pixel")), E.Layout(page)))


@click.command(help=__doc__)
@click.option("--tiny", is_flag=True, help="A few articles, to show that the benchmark works.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def main(tiny: bool, as_json: bool) -> None:
    if not TRUTH.is_dir():
        raise click.ClickException(f"The OCR and its true text are not at {TRUTH}.")
    rows = [asdict(figures) for figures in run(tiny=tiny)]
    if as_json:
        click.echo(json.dumps(rows))
        return
    table = Table(*rows[0], box=None)
    for row in rows:
        table.add_row(*(f"{v:.3f}" if isinstance(v, float) else str(v) for v in row.values()))
    Console(width=100).print(table)


if __name__ == "__main__":
    main()
