"""Archives of many invented papers, each a monthly of one page of short articles.

The issues are made in memory, and go straight to the catalogue and the index.
"""

from contextlib import closing
from functools import partial
from pathlib import Path
from random import Random
from typing import Final, NamedTuple

import numpy as np
from PIL import Image

from benchmarks.collection import YEARS
from benchmarks.collection.text import text_generator
from benchmarks.workspace import Workspace, log
from indexer.catalogue import origins
from indexer.catalogue.records import IssueRecord, make_record
from indexer.ingest import Observer, cataloguing, pool
from indexer.ingest.indexing import IndexUpdater
from indexer.model import (
    ADVERTISING,
    NEWS,
    Article,
    Box,
    Issue,
    IssueText,
    Page,
    Publication,
    Scan,
    Words,
    Zone,
)
from indexer.papers.details import PaperDetails, keep_details
from indexer.search.documents.builder import Document, build_documents
from indexer.stores import Stores

_WORDS: Final = 30  # of an article, in lines of six
_SIZE: Final = (1000, 1400)  # room for 50 articles
_PAPERS_PER_PLACE: Final = 4
_REGIONS: Final = 8
_TITLES: Final = ("Gazette", "Advertiser", "Courier", "Herald", "Mercury", "Chronicle", "Argus")


class Shape(NamedTuple):
    papers: int
    issues: int  # of each paper
    articles: int  # of each issue
    tolerant: bool = True


def paper(number: int) -> Publication:
    names = text_generator("en").names
    place = names[number // _PAPERS_PER_PLACE * 101 % len(names)]
    return Publication(f"paper{number}", f"{place} {_TITLES[number % len(_TITLES)]}", place=place)


def fill(directory: Path, shape: Shape, workspace: Workspace) -> None:
    """`directory` is an empty archive."""
    log(f"Loading {shape.papers:,} papers, {shape.papers * shape.issues:,} issues")
    Image.new("L", _SIZE, 230).save(scan := directory / "page.png")
    making = partial(_run_of_issues, shape, scan, workspace.seed)
    runs = pool.outcomes(making, range(shape.papers), workspace.workers, on_crash=making)
    with closing(Stores(directory)) as stores, IndexUpdater(stores, Observer()) as updater:
        for number, run in enumerate(runs):
            region = f"Region {number // _PAPERS_PER_PLACE % _REGIONS + 1}"
            with stores.database.writing() as db:
                keep_details(db, {run[0][0].issue.publication.id: PaperDetails(region=region)})
                stored = [
                    (cataloguing.store_issue(db, record, origin, [directory]), documents)
                    for record, documents in run
                    for origin in [origins.Origin(record.issue.id, "", scan, directory)]
                ]
            for each in stored:
                updater.add(each)
    if updater.fault:
        raise updater.fault


def _run_of_issues(
    shape: Shape, scan: Path, seed: int, number: int
) -> list[tuple[IssueRecord, list[Document]]]:
    rng, run = Random(f"{seed} {number}"), []
    first_year = rng.choice(YEARS[: -shape.issues // 12])
    for n in range(shape.issues):
        date = f"{first_year + n // 12}-{n % 12 + 1:02}-15"
        record = make_record(content := _issue(paper(number), date, shape.articles, scan, rng))
        run.append((record, build_documents(content, record.version, tolerant=shape.tolerant)))
    return run


def _issue(publication: Publication, date: str, count: int, scan: Path, rng: Random) -> IssueText:
    issue_id, (width, height) = f"{publication.id}_{date}", _SIZE
    page = Page(
        id=f"{issue_id}_p1", number=1, width=width, height=height, scan=Scan(scan, stamp=issue_id)
    )
    articles = []
    for n in range(count):
        text = [word.text for word in text_generator("en").write(_WORDS, rng)]
        zone = Box(n % 5 * 200, n // 5 * 140, 198, 135)
        boxes = [(zone.x + at % 6 * 33, zone.y + at // 6 * 27, 30, 20) for at in range(_WORDS)]
        confidence, flags = np.full(_WORDS, 90, np.uint8), np.zeros(_WORDS, np.uint8)
        article = Article(
            id=f"{issue_id}_a{n}",
            issue=issue_id,
            date=date,
            category=ADVERTISING if n % 5 == 4 else NEWS,
            heading=" ".join(text[:3]),
            language="en",
            pages=(page.id,),
            zones=(Zone(page.id, zone, 0, _WORDS),),
            words=Words(text, np.array(boxes, np.int32), confidence, flags),
        )
        articles.append(article)
    issue = Issue(id=issue_id, publication=publication, date=date, pages=(page,))
    return IssueText(issue, tuple(articles))
