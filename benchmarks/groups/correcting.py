"""A save and a search with very many corrections held, and real corrections replayed."""

import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median
from typing import Final
from xml.sax.saxutils import quoteattr

from benchmarks.loading import load
from benchmarks.measurements import Measurements, Row, at_least, at_most, median_row, ms
from benchmarks.ocr_truth import Sample, read_overproof
from benchmarks.queries import queries
from benchmarks.serving import Client, serving
from benchmarks.workspace import Workspace, log
from indexer.archive import Archive, LineEdit, SearchRequest
from indexer.search.analysis.tokenizer import tokens
from indexer.settings import FILE_NAME

_LINES_OF_AN_ARTICLE: Final = 25
_SETTINGS: Final = '\n[readers]\naccounts = "invited"\nwrites_per_minute = 1000000\n'


def run(workspace: Workspace) -> Measurements:
    pages, held, count = (8, 100, 4) if workspace.tiny else (600, 100_000, 200)
    with workspace.scratch() as scratch:
        plain, corrected = scratch / "plain", scratch / "corrected"
        load(plain, [workspace.delivery(pages)], workers=workspace.workers)
        token = open_to_corrections(plain)
        with Archive.open(plain) as archive:
            ids = [view.article.id for view in archive.articles()]
        Random(workspace.seed).shuffle(ids)
        shutil.copytree(plain, corrected)
        log(f"Making {held:,} corrections")
        _correct_many(corrected, ids, held, Random(workspace.seed))
        ids.reverse()  # so that each save is its article's first, on both sides
        searches, saves = _time_both([corrected, plain], token, ids, count, workspace)
        samples = read_overproof()[: 3 if workspace.tiny else None]
        replayed = _replay(scratch, samples)
    work = f"with {held:,} corrections held"
    return Measurements(
        [
            median_row(f"a save {work}", "with none", at_most(2), saves, ms),
            median_row(f"a search {work}", "with none", at_most(1), searches, ms),
            replayed,
        ]
    )


def open_to_corrections(directory: Path) -> str:
    """Gives a reader's token."""
    with (directory / FILE_NAME).open("a") as settings:
        settings.write(_SETTINGS)
    with Archive.open(directory) as archive:
        return archive.accounts.new_token(archive.accounts.add("Reader"))


def _correct_many(directory: Path, ids: Sequence[str], count: int, rng: Random) -> None:
    """In each line, the first word becomes another of the article's."""
    with Archive.open(directory) as archive:
        reader = archive.accounts.add("Earlier reader").number
        for article_id in ids:
            lines = archive.editing.lines(article_id).lines
            words = [word for line in lines for word in line.text.split()]
            typed = ((n, " ".join([rng.choice(words), *n.text.split()[1:]])) for n in lines)
            changed = (LineEdit(line.id, text) for line, text in typed if text != line.text)
            edits = list(islice(changed, min(count, _LINES_OF_AN_ARTICLE)))
            archive.editing.correct(reader, article_id, 0, edits)
            if not (count := count - len(edits)):
                return _wait_for_index(archive)
    raise RuntimeError(f"There were no lines for the last {count} corrections.")


_Pairs = list[tuple[float, float]]


def _time_both(
    directories: Sequence[Path], token: str, ids: Sequence[str], count: int, workspace: Workspace
) -> tuple[_Pairs, _Pairs]:
    """By round, each side's median search and save. The sides take turns, request by request."""
    asked = (each.parameters for each in queries(workspace.seed) if not each.skip)
    with ExitStack() as running:
        servers = [running.enter_context(serving(each, 1)) for each in directories]
        ours, theirs = (running.enter_context(closing(Client(each))) for each in servers)
        searches, saves = [], []
        for _ in range(1 + workspace.rounds):
            times = [(ours.search(p)[0], theirs.search(p)[0]) for p in islice(asked, count)]
            searches.append(_medians(times))
        for number in range(1 + workspace.rounds):
            own = ids[number * count // 4 : (number + 1) * count // 4]
            times = [(_save(ours, token, each), _save(theirs, token, each)) for each in own]
            saves.append(_medians(times))
    return searches[1:], saves[1:]  # the first was to warm up


def _medians(pairs: _Pairs) -> tuple[float, float]:
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)


def _save(client: Client, token: str, article_id: str) -> float:
    """It ends with a pause, in which the server indexes the change, as between a reader's lines."""
    path = f"/api/v1/articles/{article_id}"
    held = client.get_json(f"{path}/lines")
    edit = {"id": held["lines"][0]["id"], "text": "as a reader typed it"}
    began = time.perf_counter()
    client.post(f"{path}/corrections", {"version": held["version"], "lines": [edit]}, token)
    seconds = time.perf_counter() - began
    time.sleep(0.5)
    return seconds


def _replay(scratch: Path, samples: Sequence[Sample]) -> Row:
    """Each word that a corrector typed, and the OCR's line lacks, is sought without tolerance."""
    log("Replaying overProof's true lines")
    folder = scratch / "overproof"
    folder.mkdir()
    for number, sample in enumerate(samples, 1):
        (folder / f"page-{number:04}.xml").write_text("".join(_alto(sample.lines)), "utf-8")
    with Archive.create(scratch / "replayed") as archive:
        archive.ingest([folder], publication="overProof", date="1900-01-01", allow_missing=True)
        reader, sought, lines = archive.accounts.add("Reader").number, [], 0
        for view, sample in zip(list(archive.articles()), samples, strict=True):
            article_id = view.article.id
            pairs = [p for p in zip(sample.lines, sample.true_lines, strict=True) if p[0].strip()]
            held = archive.editing.lines(article_id).lines
            edits = [LineEdit(line.id, true) for line, (_, true) in zip(held, pairs, strict=True)]
            saved = archive.editing.correct(reader, article_id, 0, edits)
            lines += sum(line.is_changed for line in saved.lines)
            new = set(tokens(sample.truth)) - set(tokens(" ".join(sample.lines)))
            sought += [(view.article.pages, word) for word in new]
        _wait_for_index(archive)
        found = sum(_is_highlighted(archive, *each) for each in sought)
    figures = f"{found:,} of {len(sought):,}, from {lines:,} lines"
    return Row("corrected words that are found", "all", found / len(sought), at_least(1), figures)


def _is_highlighted(archive: Archive, pages: tuple[str, ...], word: str) -> bool:
    request = SearchRequest(query=f'"{word}"', tolerant=False, filters={"page": pages}, facets=())
    return any(result.highlights for result in archive.search(request).results)


def _alto(lines: Sequence[str]) -> Iterator[str]:
    yield '<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description>'
    yield "<MeasurementUnit>pixel</MeasurementUnit></Description><Layout>"
    yield f'<Page ID="p" WIDTH="3000" HEIGHT="{40 * len(lines) + 200}"><PrintSpace><TextBlock>'
    for row, line in enumerate(lines):
        left = 50
        yield "<TextLine>"
        for word in line.split():
            box = f'HPOS="{left}" VPOS="{100 + 40 * row}" WIDTH="{15 * len(word)}" HEIGHT="30"'
            yield f"<String CONTENT={quoteattr(word)} {box}/><SP/>"
            left += 15 * len(word) + 15
        yield "</TextLine>"
    yield "</TextBlock></PrintSpace></Page></Layout></alto>"


def _wait_for_index(archive: Archive) -> None:
    while archive.status(check_sources=False).unindexed_changes:
        time.sleep(0.2)
