"""Time saves and searches beside many corrections, and check that corrected words are found."""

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
    pages, corrections, requests = (8, 100, 4) if workspace.tiny else (600, 100_000, 200)
    with workspace.scratch() as scratch:
        plain, corrected = scratch / "plain", scratch / "corrected"
        load(plain, [workspace.delivery(pages)], workers=workspace.workers)
        token = open_to_corrections(plain)
        with Archive.open(plain) as archive:
            ids = [view.article.id for view in archive.articles()]
        Random(workspace.seed).shuffle(ids)
        shutil.copytree(plain, corrected)
        log(f"Making {corrections:,} corrections")
        _correct_many(corrected, ids, corrections, Random(workspace.seed))
        ids.reverse()  # so that each save is its article's first, on both sides
        searches, saves = _time_both([corrected, plain], token, ids, requests, workspace)
        samples = read_overproof()[: 3 if workspace.tiny else None]
        replayed = _replay(scratch, samples)
    work = f"with {corrections:,} corrections held"
    return Measurements(
        [
            median_row(f"a save {work}", "with none", at_most(2), saves, ms),
            median_row(f"a search {work}", "with none", at_most(1), searches, ms),
            replayed,
        ]
    )


def open_to_corrections(directory: Path) -> str:
    """Turn accounts on in an archive, and return a new reader's API token."""
    with (directory / FILE_NAME).open("a") as settings:
        settings.write(_SETTINGS)
    with Archive.open(directory) as archive:
        return archive.accounts.new_token(archive.accounts.add("Reader"))


def _correct_many(directory: Path, ids: Sequence[str], count: int, rng: Random) -> None:
    """Correct `count` lines, replacing the first word of each with another from its article."""
    with Archive.open(directory) as archive:
        reader = archive.accounts.add("Earlier reader").number
        for article_id in ids:
            lines = archive.editing.lines(article_id).lines
            words = [word for line in lines for word in line.text.split()]
            typed = (
                (line, " ".join([rng.choice(words), *line.text.split()[1:]])) for line in lines
            )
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
    """Return each round's median search times and save times, for the two archives.

    The archives take turns, request by request.
    """
    parameters = (query.parameters for query in queries(workspace.seed) if not query.skip)
    with ExitStack() as running:
        servers = [running.enter_context(serving(folder, 1)) for folder in directories]
        corrected, plain = (running.enter_context(closing(Client(server))) for server in servers)
        searches, saves = [], []
        for _ in range(1 + workspace.rounds):
            times = [
                (corrected.search(query)[0], plain.search(query)[0])
                for query in islice(parameters, count)
            ]
            searches.append(_medians(times))
        for number in range(1 + workspace.rounds):
            round_ids = ids[number * count // 4 : (number + 1) * count // 4]
            times = [
                (_save(corrected, token, article_id), _save(plain, token, article_id))
                for article_id in round_ids
            ]
            saves.append(_medians(times))
    return searches[1:], saves[1:]  # the first round only warms up


def _medians(pairs: _Pairs) -> tuple[float, float]:
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)


def _save(client: Client, token: str, article_id: str) -> float:
    """Return how long it takes to save one line.

    A pause follows, in which the server indexes the change, as it would between a reader's lines.
    """
    path = f"/api/v1/articles/{article_id}"
    current = client.get_json(f"{path}/lines")
    edit = {"id": current["lines"][0]["id"], "text": "as a reader typed it"}
    began = time.perf_counter()
    client.post(f"{path}/corrections", {"version": current["version"], "lines": [edit]}, token)
    seconds = time.perf_counter() - began
    time.sleep(0.5)
    return seconds


def _replay(scratch: Path, samples: Sequence[Sample]) -> Row:
    """Save the true lines as corrections, and return the share of new words that are found.

    Each word that the true text has and the OCR lacks is searched for without tolerance.
    """
    log("Replaying overProof's true lines")
    folder = scratch / "overproof"
    folder.mkdir()
    for number, sample in enumerate(samples, 1):
        (folder / f"page-{number:04}.xml").write_text("".join(_alto(sample.lines)), "utf-8")
    with Archive.create(scratch / "replayed") as archive:
        archive.ingest([folder], publication="overProof", date="1900-01-01", allow_missing=True)
        reader, sought, changed_lines = archive.accounts.add("Reader").number, [], 0
        for view, sample in zip(list(archive.articles()), samples, strict=True):
            article_id = view.article.id
            pairs = [
                pair
                for pair in zip(sample.lines, sample.true_lines, strict=True)
                if pair[0].strip()
            ]
            ocr_lines = archive.editing.lines(article_id).lines
            edits = [
                LineEdit(line.id, true_line)
                for line, (_, true_line) in zip(ocr_lines, pairs, strict=True)
            ]
            saved = archive.editing.correct(reader, article_id, 0, edits)
            changed_lines += sum(line.is_changed for line in saved.lines)
            new_words = set(tokens(sample.truth)) - set(tokens(" ".join(sample.lines)))
            sought += [(view.article.pages, word) for word in new_words]
        _wait_for_index(archive)
        found_count = sum(_is_highlighted(archive, pages, word) for pages, word in sought)
    figures = f"{found_count:,} of {len(sought):,}, from {changed_lines:,} lines"
    return Row(
        "corrected words that are found", "all", found_count / len(sought), at_least(1), figures
    )


def _is_highlighted(archive: Archive, pages: tuple[str, ...], word: str) -> bool:
    request = SearchRequest(query=f'"{word}"', tolerant=False, filters={"page": pages}, facets=())
    return any(result.highlights for result in archive.search(request).results)


def _alto(lines: Sequence[str]) -> Iterator[str]:
    """Yield the pieces of an ALTO page that has these lines, with invented boxes."""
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
