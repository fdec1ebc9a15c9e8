"""The home page, results, and help with searching."""

import re
from dataclasses import replace
from typing import NamedTuple

from flask import render_template, request

from indexer.archive import (
    SYNTAX_EXAMPLES,
    SYNTAX_LIMITS,
    Archive,
    QueryError,
    SearchRequest,
)
from webapp.context import current_archive
from webapp.parameters import search_request
from webapp.site.addresses import PARAMETERS, search_url
from webapp.site.listing import listed
from webapp.site.narrowing import Narrowing
from webapp.site.routing import blueprint
from webapp.site.timeline import timeline

_FRONT_PAGES = 6
_PLAIN_WORDS = re.compile(r"[\w\s\"“”'’.,]+")
_QUOTED = re.compile(r'["“][^"“”]*["”]')
_OPERATOR = re.compile(r"\b(AND|OR|NOT)\b")


class Suggestion(NamedTuple):
    label: str
    total: int
    url: str


@blueprint.get("/")
def home() -> str:
    archive = current_archive()
    if not PARAMETERS.isdisjoint(request.args):
        return _results(archive, search_request())
    return render_template(
        "home.html", papers=archive.publications(), front_pages=archive.front_pages(_FRONT_PAGES)
    )


@blueprint.get("/help")
def search_help() -> str:
    topics = {
        topic: [example for example in SYNTAX_EXAMPLES if example.topic == topic]
        for topic in dict.fromkeys(example.topic for example in SYNTAX_EXAMPLES)
    }
    return render_template("help.html", topics=topics, limits=SYNTAX_LIMITS)


def _results(archive: Archive, search: SearchRequest) -> str:
    found = archive.search(search)
    narrowing = Narrowing(archive, search)
    return render_template(
        "results.html",
        search=search,
        found=found,
        results=listed(archive, found.results),
        facets=narrowing.facets(found.facets),
        chips=narrowing.chips(),
        unquoted=any(map(str.isalpha, _QUOTED.sub("", search.query))),
        timeline=timeline(search, found.facets.get("year", ())),
        suggestions=[] if found.total else _suggestions(archive, search),
    )


def _suggestions(archive: Archive, search: SearchRequest) -> list[Suggestion]:
    """Wider searches, each tried first, so that none is another dead end."""
    found = []
    for label, wider in _wider_searches(search).items():
        try:
            total = archive.search(replace(wider, cursor="", limit=0, facets=())).total
        except QueryError:
            continue
        if total:
            found.append(Suggestion(label, total, search_url(wider)))
    return found


def _wider_searches(search: SearchRequest) -> dict[str, SearchRequest]:
    wider = {
        "Search without the filters": replace(search, filters={}, date_from="", date_to=""),
        "Allow for misread words": replace(search, tolerant=True),
    }
    if _PLAIN_WORDS.fullmatch(search.query) and not _OPERATOR.search(search.query):
        words = re.sub(r'["“”]', " ", search.query).split()
        near = [f"{word}~" if word.isalpha() and len(word) > 3 else word for word in words]
        wider |= {
            "Search without the quotation marks": replace(search, query=" ".join(words)),
            "Find any one of the words": replace(search, query=" OR ".join(words)),
            "Find similar spellings": replace(search, query=" ".join(near)),
        }
    distinct: dict[str, SearchRequest] = {}
    for label, candidate in wider.items():
        if candidate != search and candidate not in distinct.values():
            distinct[label] = candidate
    return distinct
