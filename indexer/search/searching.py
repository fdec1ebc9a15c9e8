"""Run a search request on an engine, and highlight a query's matches in an article."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from msgspec import structs

from indexer import stamps
from indexer.errors import ArchiveError, Message, QueryError, UnavailableError
from indexer.model import Article, Issue, IssueText, Publication, Role
from indexer.restrictions.visibility import Exclusion
from indexer.search.analysis.tokenizer import tokens
from indexer.search.documents import facet_columns
from indexer.search.documents.builder import build_document, document_version
from indexer.search.documents.fields import FORMAT, ReindexNeededError
from indexer.search.documents.ocr_analysis import analyse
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
from indexer.search.highlight.matching import find_hits
from indexer.search.highlight.snippets import SNIPPET_WORDS
from indexer.search.highlight.word_forms import word_forms
from indexer.search.mending.placing import article_mends
from indexer.search.paper_facets import PaperFacets
from indexer.search.query import cursors
from indexer.search.query.clauses import Bool, Clause, TermSet
from indexer.search.query.cursors import Cursor
from indexer.search.query.parser import parse
from indexer.search.query.planner import added_clauses, clause_for, date_clauses, exclusion_clauses
from indexer.search.query.proximity import time_budget
from indexer.search.query.ranking import CATEGORY_WEIGHTS, LEAST_WEIGHT
from indexer.search.query.syntax import MAX_FILTER_VALUES
from indexer.search.query.tree import And, Node, Not, sought, tolerance
from indexer.search.request import FACETS, MAX_LIMIT, SCOPES, SearchRequest, Sort
from indexer.search.results import Highlights, Mend, Result, SearchResults

_ByTyped = dict[str, tuple[str, ...]]

_HITS_AT_ONCE = 10


def search(
    engine: Engine,
    request: SearchRequest,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
    papers: Mapping[str, Publication] | None = None,
) -> SearchResults:
    """Return one page of results, with their highlights and facet counts.

    `exclusions` are what readers may not see, and `weights` are the library's own, by category.
    `papers` has each paper as readers see it, by the id under which it is indexed.
    """
    _validate(request)
    paper_facets = PaperFacets(request, papers or {})
    return paper_facets.for_readers(_search(engine, paper_facets.for_engine(), exclusions, weights))


def _search(
    engine: Engine,
    request: SearchRequest,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
) -> SearchResults:
    """Run a request that names only facets which the index has."""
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
        return _build_plan(request, tree, sort, cursor, exclusions, weights, stemmers, index_format)

    answer = engine.search(plan)

    rows, start, more = _page_position(answer, cursor, request.limit)
    results, spellings, names, forms = _highlight_hits(rows, tree, request)
    if sort is Sort.LATEST_ADDED:
        times = (stamps.time_of(int(row.sort_key.value)) for row in rows)
        results = tuple(structs.replace(result, added=next(times)) for result in results)
    next_cursor = previous_cursor = None
    if rows and more:
        next_cursor = cursors.encode(Cursor(rows[-1].sort_key, start + len(rows)), sort)
    if start:
        previous_cursor = ""  # the first page needs no cursor
        if rows and start > request.limit:
            previous_cursor = cursors.encode(Cursor(rows[0].sort_key, start, backwards=True), sort)
    facet_counts: dict[str, facet_columns.Counted] = dict.fromkeys(request.facets, ())
    approximate = []
    for group, columns in zip(_facet_groups(request), answer.counts, strict=False):
        facet_counts |= facet_columns.count_facets(columns, group)
        approximate += facet_columns.approximate_facets(columns, group)
    return SearchResults(
        total=answer.total,
        results=results,
        facets=facet_counts,
        start=start,
        next=next_cursor,
        previous=previous_cursor,
        spellings=spellings,
        approximate_facets=tuple(approximate),
        names=names,
        forms=forms,
        tolerance=tolerance(tree) if request.offers else {},
    )


def highlight(
    engine: Engine, issue: Issue, article: Article, version: str, query: str, tolerant: bool
) -> Highlights:
    """Return what a search for `query` highlights in this version of an article.

    The indexed document is used if it is up to date. Otherwise, or if the engine is down, the
    article is analysed afresh.
    """
    tree = parse(query, tolerant=tolerant)
    if any(sought(tree)):
        with suppress(UnavailableError, ArchiveError, ReindexNeededError):
            packed = engine.fetch(article.id)
            current_version = document_version(version, article)
            if packed and (stored := StoredDocument(packed)).header.version == current_version:
                if stored.is_format_1:
                    tree = parse(query, tolerant=tolerant, index_format=1)
                return Highlighter(stored, tree).highlights()
    else:
        article, tolerant = _first_lines(replace(article, uncorrected=None)), False
    (analysis,) = analyse(IssueText(issue, (article,)), tolerant=tolerant)
    document = build_document(issue, version, 0, article, analysis)
    return Highlighter(StoredDocument(document.packed), tree).highlights()


def mends(engine: Engine | None, issue: Issue, article: Article, version: str) -> list[Mend]:
    """Return the mends of this version of an article.

    They are the indexed document's, if that is up to date and of a format that has them. Otherwise,
    or with no engine, they are guessed afresh, from the article's own words alone.
    """
    with suppress(UnavailableError, ArchiveError):
        if engine and (packed := engine.fetch(article.id)):
            stored = StoredDocument(packed)
            if stored.has_mends and stored.header.version == document_version(version, article):
                return stored.mends()
    (analysis,) = analyse(IssueText(issue, (article,)))
    return article_mends(article, analysis.printed, analysis.guesses)


def _first_lines(article: Article) -> Article:
    """Return an article cut to the words that its snippet can need when nothing is highlighted."""
    heading_stops = [zone.stop for zone in article.zones if zone.role is Role.HEADING]
    stop = max([len(article.heading), *heading_stops]) + 2 * SNIPPET_WORDS
    if stop >= len(article.words):
        return article
    zones = [
        zone._replace(stop=min(zone.stop, stop)) for zone in article.zones if zone.start < stop
    ]
    return replace(article, words=article.words.between(0, stop), zones=tuple(zones))


def _validate(request: SearchRequest) -> None:
    """Raise QueryError if a request's limit, facets, filters or dates are not allowed."""
    if not 0 <= request.limit <= MAX_LIMIT:
        raise QueryError(
            Message("limit must be a whole number from 0 to %(most)s.", most=MAX_LIMIT)
        )
    unknown_facets = set(request.facets) - set(FACETS)
    unknown_filters = set(request.filters) - {*FACETS, *SCOPES}
    if unknown := unknown_facets or unknown_filters:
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
    request.day_range()
    request.added_range()


def _facet_groups(request: SearchRequest) -> list[list[str]]:
    """Return the facets to count, grouped by the query that counts them.

    The first group has the facets with no value chosen, which are counted over the results. Each
    other facet is a group by itself, because it is counted without its own filter.
    """
    filtered = [facet for facet in request.facets if request.filters.get(facet)]
    unfiltered = [facet for facet in request.facets if facet not in filtered]
    return [unfiltered, *([facet] for facet in filtered)]


def _build_plan(
    request: SearchRequest,
    tree: Node,
    sort: Sort,
    cursor: Cursor | None,
    exclusions: Sequence[Exclusion],
    weights: Mapping[str, float],
    stemmers: Collection[str],
    index_format: int,
) -> SearchPlan:
    """Return the plan for a request, for an index with these stemmers and this format."""
    filters = {
        name: TermSet(name, list(map(facet_columns.as_value, values)))
        for name, values in request.filters.items()
        if values
    }
    if request.ids:
        filters["id"] = TermSet("id", request.ids)
    days, excluded = date_clauses(*request.day_range()), list(exclusion_clauses(exclusions))
    days += added_clauses(*request.added_range())

    matching = clause_for(tree, stemmers)

    def narrowed(without_filter: str = "") -> Clause:
        applied = [*days, *(clause for name, clause in filters.items() if name != without_filter)]
        return Bool([matching], applied, excluded) if applied or excluded else matching

    unfiltered, *filtered_groups = _facet_groups(request)
    plan = SearchPlan(
        clause=narrowed(),
        weights={
            facet_columns.as_value(category): max(weight, LEAST_WEIGHT)
            for category, weight in {**CATEGORY_WEIGHTS, **weights}.items()
        },
        sort=sort,
        cursor=cursor,
        limit=request.limit,
        columns=facet_columns.columns_for(unfiltered),
        facet_queries=[
            FacetQuery(narrowed(without_filter=group[0]), facet_columns.columns_for(group))
            for group in filtered_groups
        ],
    )
    return plan_for(index_format, plan)


def _page_position(
    answer: EngineResults, cursor: Cursor | None, limit: int
) -> tuple[Sequence[EngineHit], int, bool]:
    """Return the hits in display order, how many come before them, and whether any follow."""
    if cursor is None or not cursor.backwards:
        return answer.rows, cursor.start if cursor else 0, answer.more
    start = max(cursor.start - limit, 1) if answer.more else 0
    return answer.rows[::-1], start, True


@time_budget()
def _highlight_hits(
    rows: Sequence[EngineHit], tree: Node, request: SearchRequest
) -> tuple[tuple[Result, ...], _ByTyped, _ByTyped, _ByTyped]:
    """Return the results, and the OCR spellings, forms of names and forms of words that matched.

    Of a name's forms, the one that was typed comes first.
    """
    if request.forms_only:
        return (), {}, {}, _forms_in(rows, tree)
    results: list[Result] = []
    spellings: list[tuple[str, str]] = []
    names: list[tuple[str, str]] = []
    forms: list[tuple[str, str]] = []
    for highlighters in _highlighters_in_batches(rows, tree):
        results += (
            highlighter.result(
                plain=request.plain,
                mended=request.mended,
                with_boxes=not request.snippets_only,
                notice_kinds=request.filters.get("notice", ()),
            )
            for highlighter in highlighters
        )
        if not request.snippets_only:
            spellings += (pair for highlighter in highlighters for pair in highlighter.spellings())
            names += (pair for highlighter in highlighters for pair in highlighter.name_forms())
        if request.offers:
            forms += (pair for highlighter in highlighters for pair in highlighter.word_forms())
    return (
        tuple(results),
        _forms_by_typed(spellings),
        _forms_by_typed(sorted(names, key=lambda pair: tokens(pair[0]) != tokens(pair[1]))),
        _forms_by_typed(forms),
    )


def _highlighters_in_batches(rows: Sequence[EngineHit], tree: Node) -> Iterator[list[Highlighter]]:
    """Yield a highlighter for each hit, a few at a time.

    Doing a step for several hits keeps its code in the processor's cache, but a long article takes
    hundreds of kilobytes once it is unpacked.
    """
    for start in range(0, len(rows), _HITS_AT_ONCE):
        documents = [StoredDocument(row.packed) for row in rows[start : start + _HITS_AT_ONCE]]
        yield [Highlighter(stored, tree) for stored in documents]


def _forms_in(rows: Sequence[EngineHit], tree: Node) -> _ByTyped:
    """Return the forms of words that matched, without the work of highlighting them."""
    if isinstance(tree, And):  # the engine has seen to what is excluded
        tree = And(tuple(part for part in tree.parts if not isinstance(part, Not)))
    forms: list[tuple[str, str]] = []
    for row in rows:
        stored = StoredDocument(row.packed)
        forms += word_forms(stored, find_hits(tree, stored) or ())
    return _forms_by_typed(forms)


def _forms_by_typed(pairs: Sequence[tuple[str, str]]) -> _ByTyped:
    """Group (typed, printed) pairs by what was typed, dropping forms that differ only in case."""
    forms: dict[str, dict[str, str]] = {}
    for typed, printed in pairs:
        forms.setdefault(typed, {}).setdefault(printed.casefold(), printed)
    return {typed: tuple(printed.values()) for typed, printed in forms.items()}
