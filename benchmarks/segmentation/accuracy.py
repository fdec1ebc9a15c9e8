"""The tables of accuracy, for the papers that were tuned on and those that were held out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from benchmarks.measurements import Measurements, Table
from benchmarks.segmentation.article_scores import PageScore, score_pages
from benchmarks.segmentation.category_scores import score_categories
from benchmarks.segmentation.zoned_papers import HELD_OUT, TUNING, ZonedIssue, read_zoned, shuffled
from benchmarks.workspace import Workspace
from indexer.layout import derive
from indexer.model import IssueText


def run(workspace: Workspace) -> Measurements:
    parts = {"tuning": TUNING[:1]} if workspace.tiny else {"tuning": TUNING, "held out": HELD_OUT}
    articles, categories = list[Sequence[str]](), list[Sequence[str]]()
    for part, folders in parts.items():
        issues = [issue for folder in folders for issue in read_zoned(folder)]
        articles += [(part, *row) for row in _article_rows(issues)]
        for category, found in score_categories(issue.delivered for issue in issues).items():
            categories.append((part, category, *(f"{figure:g}" for figure in found.values())))
    heads = ("papers", "method", "paper", "pages", "precision", "recall", "F1", "headings", "order")
    return Measurements(
        details=[
            Table("Found articles", heads, articles),
            Table(
                "Found categories",
                ("papers", "category", "true", "found", "right", "F1"),
                categories,
            ),
        ]
    )


def _article_rows(issues: Sequence[ZonedIssue]) -> Iterator[Sequence[str]]:
    scores: dict[str, dict[str, list[PageScore]]] = defaultdict(lambda: defaultdict(list))
    for issue in issues:
        for method, found in _methods(issue.bare):
            for score in score_pages(issue.delivered, found):
                scores[method][issue.paper].append(score)
    for method, papers in scores.items():
        means = {paper: _means(pages) for paper, pages in papers.items()}
        sizes = {paper: len(pages) for paper, pages in papers.items()}
        rows = {"mean": _means(list(means.values())), **(means if "found" in method else {})}
        for paper, figures in rows.items():
            shown = ("" if figure is None else f"{figure:.2f}" for figure in figures)
            yield method, paper, str(sizes.get(paper, sum(sizes.values()))), *shown


def _methods(bare: IssueText) -> Iterator[tuple[str, IssueText]]:
    blocks = shuffled(bare, "blocks")
    each_block = tuple(
        replace(page, id=f"{page.id}{zone.start}", zones=(zone,))
        for page in blocks.articles
        for zone in page.zones
    )
    yield "the page as one article", blocks
    yield "each block an article", replace(blocks, articles=each_block)
    yield "found from blocks", derive(blocks, articles=True, categories=True)
    yield "found from lines", derive(shuffled(bare, "lines"), articles=True, categories=True)


def _means(rows: Sequence[Sequence[float | None]]) -> list[float | None]:
    known = ([each for each in column if each is not None] for column in zip(*rows, strict=True))
    return [fmean(column) if column else None for column in known]
