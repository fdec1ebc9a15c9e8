"""Time a search and a tile during an ingest, with many withdrawals and embargoes, and without."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from typing import Final

from elasticsearch import Elasticsearch

from benchmarks.groups.cluster import drop_indexes, index_alias, running_node
from benchmarks.loading import CHECKOUT, load
from benchmarks.measurements import Measurements, at_most, median_row, ms
from benchmarks.queries import queries
from benchmarks.serving import Client, serving
from benchmarks.workspace import Workspace, log
from indexer.archive import Archive, NotFoundError
from indexer.catalogue import origins
from indexer.catalogue.records import make_record
from indexer.ingest import cataloguing
from indexer.model import NEWS, Article, Issue, IssueText, Page, Publication
from indexer.restrictions import withdrawals
from indexer.restrictions.visibility import WithdrawalKind
from indexer.stores import Stores

_WITHDRAWN_IN_A_PAPER: Final = 50
_STILL_IN_INDEX: Final = 30  # just below the number that triggers their deletion from the index
_TILE: Final = "/iiif/3/{}/0,0,512,512/512,512/0/default.jpg"


def run(workspace: Workspace) -> Measurements:
    papers, pages, step = (3, 8, 4) if workspace.tiny else (2000, 200, 60)
    work = f"{papers * _WITHDRAWN_IN_A_PAPER:,} withdrawals and {papers:,} embargoes"
    measurements = Measurements()
    with workspace.scratch() as scratch, running_node(workspace.elasticsearch) as url:
        plain, restricted = scratch / "plain", scratch / "restricted"
        load(plain, [workspace.delivery(pages)], workers=workspace.workers)
        shutil.copytree(plain, restricted)
        log(f"Making {work}")
        _add_hidden_papers(restricted, papers)
        starts = range(pages, pages + step * workspace.rounds, step)
        deliveries = [
            workspace.generate(scratch / str(start), start, start + step) for start in starts
        ]
        for name, engine in {"embedded": "embedded", "Elasticsearch": url}.items():
            with ExitStack() as cleanup:
                sides = [
                    cleanup.enter_context(_copy_on(engine, folder))
                    for folder in (restricted, plain)
                ]
                rounds = []
                for seed, delivery in enumerate(deliveries, workspace.seed):
                    _hide_the_last_paper(sides[0], papers - 1)
                    rounds.append([_during_an_ingest(side, delivery, seed) for side in sides])
            for column, request in enumerate(("a search", "a tile")):
                pairs = [(with_hidden[column], without[column]) for with_hidden, without in rounds]
                measurements.rows.append(
                    median_row(
                        f"{request} with {work}, {name}", "with none", at_most(1.3), pairs, ms
                    )
                )
    return measurements


def _add_hidden_papers(directory: Path, papers: int) -> None:
    """Add papers that readers cannot see, so that both archives show the same articles.

    Each has one issue whose articles are withdrawn, and one under embargo. The last paper is left
    for `_hide_the_last_paper` to finish.
    """
    with closing(Stores(directory)) as stores, stores.database.writing() as db:
        for number in range(papers):
            for year, count in ((1900, _WITHDRAWN_IN_A_PAPER), (1999, 1)):
                content = _invented_issue(number, year, count)
                origin = origins.Origin(content.issue.id, "", directory, directory)
                cataloguing.store_issue(db, make_record(content), origin, [])
                if count > 1:
                    ids = [article.id for article in content.articles]
                    to_withdraw = ids[_STILL_IN_INDEX:] if number == papers - 1 else ids
                    orders = [
                        withdrawals.Withdrawal(article_id, WithdrawalKind.ARTICLE, "test")
                        for article_id in to_withdraw
                    ]
                    withdrawals.withdraw_from_issue(db, content.issue.id, orders)
            if number < papers - 1:
                withdrawals.embargo(db, f"paper{number}", _embargo_day(number), "test")


def _hide_the_last_paper(directory: Path, number: int) -> None:
    """Restore the last paper and hide it again, which leaves its articles in the index.

    Searches in each round then have as much to leave out as they ever do.
    """
    paper, articles = f"paper{number}", _invented_issue(number, 1900, _STILL_IN_INDEX).articles
    with Archive.open(directory) as archive:
        for item_id in (paper, *(article.id for article in articles)):
            with suppress(NotFoundError):
                archive.restore(item_id)
        archive.embargo(paper, _embargo_day(number), "test")
        for article in articles:
            archive.withdraw(article.id, "test")


def _embargo_day(number: int) -> str:
    return f"{1910 + number % 80}-01-{1 + number // 80 % 28:02}"


def _invented_issue(number: int, year: int, articles: int) -> IssueText:
    paper, date = Publication(f"paper{number}", f"Paper {number}"), f"{year}-01-01"
    issue_id = f"{paper.id}_{date}"
    page = Page(id=f"{issue_id}_p1", number=1, width=1000, height=1400)
    return IssueText(
        Issue(id=issue_id, publication=paper, date=date, pages=(page,)),
        tuple(
            Article(
                id=f"{issue_id}_a{n}", issue=issue_id, date=date, category=NEWS,
                heading=f"Notice {number} {n}", language="en", pages=(page.id,),
            )
            for n in range(articles)
        ),
    )  # fmt: skip


@contextmanager
def _copy_on(engine: str, directory: Path) -> Iterator[Path]:
    """Yield a copy of an archive, indexed on this engine."""
    copy = directory.with_suffix(".embedded" if engine == "embedded" else ".cluster")
    with Archive.recover(directory, copy, engine=engine) as archive:
        archive.reindex()
    try:
        yield copy
    finally:
        if engine != "embedded":
            with Elasticsearch(engine) as client:
                drop_indexes(client, index_alias(copy))


def _during_an_ingest(directory: Path, delivery: Path, seed: int) -> tuple[float, float]:
    """Return the median seconds of a search and of a cached tile, while a delivery loads."""
    requests = [query.parameters for query in islice(queries(seed), 200) if not query.skip]
    with Archive.open(directory) as archive:
        tile = _TILE.format(archive.front_pages(1)[0].front_page)
    command = [sys.executable, "-m", "backnumber", "ingest", str(delivery), "--workers", "1"]
    searches, tiles = [], []
    with serving(directory, 1) as server, closing(Client(server)) as client:
        client.get(tile)
        for parameters in requests[:40]:
            client.search(parameters)
        with subprocess.Popen(
            [*command, "--archive", directory], cwd=CHECKOUT, stdout=subprocess.DEVNULL
        ) as ingest:
            for parameters in cycle(requests):
                searches.append(client.search(parameters)[0])
                tiles.append(client.seconds(tile))
                if ingest.poll() is not None:
                    break
    if ingest.returncode:
        raise RuntimeError(f"The ingest into {directory} failed.")
    return median(searches), median(tiles)
