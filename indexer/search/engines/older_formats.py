"""Documents and plans, cut down to what an index of an older format has. See fields.py."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from indexer.search.documents.builder import Document
from indexer.search.documents.fields import FORMAT, ReindexNeededError, has_field
from indexer.search.documents.packing import as_format_1
from indexer.search.engines.interface import FacetQuery, SearchPlan
from indexer.search.query.clauses import Bool, Clause, ConstantScore, Should


def document_for(index_format: int, document: Document) -> Document:
    if index_format == FORMAT:
        return document
    return replace(
        document,
        tokens=fields_for(index_format, document.tokens),
        values=fields_for(index_format, document.values),
        columns=fields_for(index_format, document.columns),
        days=fields_for(index_format, document.days),
        packed=as_format_1(document.packed),
    )


def fields_for(index_format: int, fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if has_field(index_format, name)}


def plan_for(index_format: int, plan: SearchPlan) -> SearchPlan:
    """Raises ReindexNeededError if what the plan requires is not there."""
    if index_format == FORMAT:
        return plan
    done: dict[int, Clause] = {}  # so that what the plan's queries share is still compiled once

    def required(clause: Clause) -> Clause:
        if id(clause) not in done:
            done[id(clause)] = cut_down(clause)
        return done[id(clause)]

    def optional(choices: Iterable[Clause]) -> list[Clause]:
        kept = []
        for choice in choices:
            with suppress(ReindexNeededError):
                kept.append(required(choice))
        return kept

    def cut_down(clause: Clause) -> Clause:
        match clause:
            case Bool(scored, filters, excluded, bonuses):
                parts = [list(map(required, part)) for part in (scored, filters, excluded)]
                return Bool(parts[0], parts[1], parts[2], optional(bonuses))
            case Should(choices):
                return Should(optional(choices) or list(map(required, choices)))
            case ConstantScore(inner, score):
                return ConstantScore(required(inner), score)
        if not has_field(index_format, clause.field):
            raise ReindexNeededError(f"Searching by {clause.field.removesuffix('_stems')}")
        return clause

    def counted(clause: Clause, columns: tuple[str, ...]) -> FacetQuery:
        return FacetQuery(required(clause), tuple(c for c in columns if has_field(index_format, c)))

    clause, columns = counted(plan.clause, plan.columns)
    facet_queries = [counted(*each) for each in plan.facet_queries]
    return plan._replace(clause=clause, columns=columns, facet_queries=facet_queries)
