"""Searching, and highlighting what was found."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from indexer.errors import ArchiveError, Message, QueryError, UnavailableError
from indexer.model import Article, Issue, IssueText, Publication, Role, day_span
from indexer.restrictions.visibility import Exclusion
from indexer.search.documents import facet_columns
from indexer.search.documents.builder import analyse, build_document, document_version
from indexer.search.documents.fields import FORMAT, ReindexNeededError
from indexer.search.documents.packing import StoredDocument
from indexer.search.engines.interface import (
    Engine,
    EngineHit,
    EngineResults,
    FacetQuery,
    SearchPlan,
)
from indexer.search.engines.older_formats import plan_for
from indexer.search.highlight.highlighter import Highlighter
from indexer.search.highlight.snippets import SNIPPET_WORDS
from indexer.search.paper_facets import PaperFacets
from indexer.search.query import cursors
from indexer.search.query.clauses import Bool, Clause, TermSet
from indexer.search.query.cursors import Cursor
from indexer.search.query.parser import parse
from indexer.search.query.planner import clause_for, excluded_by, within
from indexer.search.query.proximity import time_budget
from indexer.search.query.ranking import CATEGORY_WEIGHTS, LEAST_WEIGHT
from indexer.search.query.syntax import MAX_FILTER_VALUES
from indexer.search.query.tree import Node, sought
from indexer.search.request import FACETS, MAX_LIMIT, SCOPES, SearchRequest, Sort
from indexer.search.results import Highlights, Result, SearchResults


def search(
    engine: Engine,
    request: SearchRequest,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
    papers: Mapping[str, Publication] | None = None,
) -> SearchResults:
    """One page of results. `weights` are the library's own, by category."""
    _check(request)
    by_paper = PaperFacets(request, papers or {})
    return by_paper.for_readers(_search(engine, by_paper.for_engine(), exclusions, weights))


def _search(
    engine: Engine,
    request: SearchRequest,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
) -> SearchResults:
    tree, parsed_for = parse(request.query, tolerant=request.tolerant), FORMAT
    sort = request.sort
    if sort is Sort.RELEVANCE and not any(sought(tree)):
        sort = Sort.OLDEST  # without words, nothing is more relevant than anything else
    cursor = cursors.decode(request.cursor, sort) if request.cursor else None

    def plan(stemmers: Collection[str], index_format: int) -> SearchPlan:
        nonlocal tree, parsed_for
        if index_format != parsed_for:
            tree = parse(request.query, tolerant=request.tolerant, index_format=index_format)
            parsed_for = index_format
        return _plan(request, tree, sort, cursor, exclusions, weights, stemmers, index_format)

    answer = engine.search(plan)

    rows, start, more = _page(answer, cursor, request.limit)
    results, spellings, names = _highlight_hits(rows, tree, request.plain)
    following = previous = None
    if rows and more:
        following = cursors.encode(Cursor(rows[-1].sort_key, start + len(rows)), sort)
    if start:
        previous = ""
        if rows and start > request.limit:
            previous = cursors.encode(Cursor(rows[0].sort_key, start, backwards=True), sort)
    counted: dict[str, facet_columns.Counted] = dict.fromkeys(request.facets, ())
    approximate = []
    for group, columns in zip(_facet_groups(request), answer.counts, strict=False):
        counted |= facet_columns.count(columns, group)
        approximate += facet_columns.approximate(columns, group)
    return SearchResults(
        total=answer.total,
        results=results,
        facets=counted,
        start=start,
        next=following,
        previous=previous,
        spellings=spellings,
        approximate_facets=tuple(approximate),
        names=names,
    )


def highlight(
    engine: Engine, issue: Issue, article: Article, version: str, query: str, tolerant: bool
) -> Highlights:
    """What a search for `query` highlights in this version of an article."""
    tree = parse(query, tolerant=tolerant)
    if any(sought(tree)):
        with suppress(UnavailableError, ArchiveError, ReindexNeededError):
            packed = engine.fetch(article.id)
            wanted = document_version(version, article)
            if packed and (stored := StoredDocument(packed)).header.version == wanted:
                if stored.is_format_1:
                    tree = parse(query, tolerant=tolerant, index_format=1)
                return Highlighter(stored, tree).highlights()
    else:
        article, tolerant = _first_lines(replace(article, uncorrected=None)), False
    (analysis,) = analyse(IssueText(issue, (article,)), tolerant=tolerant)
    document = build_document(issue, version, 0, article, analysis)
    return Highlighter(StoredDocument(document.packed), tree).highlights()


def _first_lines(article: Article) -> Article:
    """As much of an article as its snippet can need when there is nothing to highlight."""
    headings = [zone.stop for zone in article.zones if zone.role is Role.HEADING]
    stop = max([len(article.heading), *headings]) + 2 * SNIPPET_WORDS
    if stop >= len(article.words):
        return article
    zones = [z._replace(stop=min(z.stop, stop)) for z in article.zones if z.start < stop]
    return replace(article, words=article.words.between(0, stop), zones=tuple(zones))


def _check(request: SearchRequest) -> None:
    if not 0 <= request.limit <= MAX_LIMIT:
        raise QueryError(
            Message("limit must be a whole number from 0 to %(most)s.", most=MAX_LIMIT)
        )
    if unknown := {*request.facets} - {*FACETS} or {*request.filters} - {*FACETS, *SCOPES}:
        raise QueryError(
            Message(
                "There is no facet %(name)s. There are: %(names)s.",
                name=repr(min(unknown)),
                names=", ".join(FACETS),
            )
        )
    if sum(map(len, request.filters.values())) > MAX_FILTER_VALUES:
        raise QueryError(
            Message(
                "The search is past the limit of %(most)s filter values.", most=MAX_FILTER_VALUES
            )
        )
    _days(request)


def _days(request: SearchRequest) -> tuple[str, str]:
    try:
        first, last = (day_span(d) if d else ("", "") for d in (request.date_from, request.date_to))
    except ValueError:
        raise QueryError(
            Message("from and to must be dates such as 1901, 1901-03 or 1901-03-02.")
        ) from None
    return first[0], last[1]


def _facet_groups(request: SearchRequest) -> list[list[str]]:
    """First the facets with no value chosen. Each of the others needs a count of its own."""
    chosen = [facet for facet in request.facets if request.filters.get(facet)]
    return [[facet for facet in request.facets if facet not in chosen], *([f] for f in chosen)]


def _plan(
    request: SearchRequest,
    tree: Node,
    sort: Sort,
    cursor: Cursor | None,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
    stemmers: Collection[str],
    index_format: int,
) -> SearchPlan:
    filters = {
        name: TermSet(name, list(map(facet_columns.as_value, values)))
        for name, values in request.filters.items()
        if values
    }
    days, excluded = within(*_days(request)), list(excluded_by(exclusions))

    matching = clause_for(tree, stemmers)

    def narrowed(but: str = "") -> Clause:
        kept = [*days, *(each for name, each in filters.items() if name != but)]
        return Bool([matching], kept, excluded) if kept or excluded else matching

    free, *chosen = _facet_groups(request)
    plan = SearchPlan(
        clause=narrowed(),
        weights={
            facet_columns.as_value(category): max(weight, LEAST_WEIGHT)
            for category, weight in {**CATEGORY_WEIGHTS, **weights}.items()
        },
        sort=sort,
        cursor=cursor,
        limit=request.limit,
        columns=facet_columns.columns_for(free),
        facet_queries=[
            FacetQuery(narrowed(but=own[0]), facet_columns.columns_for(own)) for own in chosen
        ],
    )
    return plan_for(index_format, plan)


def _page(
    answer: EngineResults, cursor: Cursor | None, limit: int
) -> tuple[Sequence[EngineHit], int, bool]:
    """The rows in reading order, how many come before them, and whether any follow."""
    if cursor is None or not cursor.backwards:
        return answer.rows, cursor.start if cursor else 0, answer.more
    start = max(cursor.start - limit, 1) if answer.more else 0
    return answer.rows[::-1], start, True


@time_budget()
def _highlight_hits(
    rows: Sequence[EngineHit], tree: Node, plain: bool
) -> tuple[tuple[Result, ...], dict[str, tuple[str, ...]], dict[str, tuple[str, ...]]]:
    """The results, the OCR spellings that found them, and the forms of the names asked for."""
    results = []
    spellings: list[tuple[str, str]] = []
    names: list[tuple[str, str]] = []
    for row in rows:
        highlighter = Highlighter(StoredDocument(row.packed), tree)
        results.append(highlighter.result(plain=plain))
        spellings += highlighter.spellings()
        names += highlighter.name_forms()
    return tuple(results), _distinct(spellings), _distinct(names)


def _distinct(pairs: Sequence[tuple[str, str]]) -> dict[str, tuple[str, ...]]:
    """By what was typed, what was printed for it."""
    found: dict[str, dict[str, str]] = {}
    for typed, printed in pairs:
        found.setdefault(typed, {}).setdefault(printed.casefold(), printed)
    return {typed: tuple(printed.values()) for typed, printed in found.items()}
