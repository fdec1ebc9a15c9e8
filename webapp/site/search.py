"""The routes for the home page, results, the advanced form, and help with searching."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from flask import abort, redirect, render_template, request
from werkzeug import Response

from indexer.archive import SYNTAX_EXAMPLES, SYNTAX_LIMITS, Archive, Message, SearchRequest
from webapp import formatting
from webapp.context import current_archive, search_request, text_parameter
from webapp.paging import list_page
from webapp.site.facets import APPROXIMATE, FACET_NAMES, MOST_CHOICES, FacetPanel, timeline
from webapp.site.result_lists import list_results
from webapp.site.urls import PARAMETERS, blueprint, search_url
from webapp.translations import current_language, in_language, translated

_FRONT_PAGES = 6
_QUOTES = '"“”„«»'
# A single word in quotation marks, which is always matched exactly.
_QUOTED_WORD = re.compile(rf"(?<![^\s(])(?:[{_QUOTES}]|«\s)[^{_QUOTES}\s]*(?:[{_QUOTES}]|\s»)")
_WIDER_SEARCH_LABELS = {
    "unfiltered": Message("Search without the filters"),
    "tolerant": Message("Allow for misread words"),
    "unquoted": Message("Search without the quotation marks"),
    "any_word": Message("Find any one of the words"),
    "fuzzy": Message("Find similar spellings"),
}


class OfferLink(NamedTuple):
    """A link to another search that the archive offers."""

    kind: str
    label: str
    total: int
    url: str


@blueprint.get("/")
def home() -> str:
    """Show the results if the address has any search parameter, and otherwise the home page."""
    archive = current_archive()
    if not PARAMETERS.isdisjoint(request.args):
        with in_language(current_language()):  # saves a lookup for each word and number
            return _results_page(archive, search_request())
    front_pages = archive.front_pages(_FRONT_PAGES)
    return render_template(
        "home.html", paper_holdings=archive.paper_list(), front_pages=front_pages
    )


@blueprint.get("/narrow/<facet>")
def narrow(facet: str) -> str:
    """List every value of one facet, for a search that has too many to show beside its results."""
    if facet not in FACET_NAMES:
        abort(404)
    archive, search, typed = current_archive(), search_request(), text_parameter("find")
    results = archive.search(replace(search, limit=0, cursor="", facets=(facet,), offers=False))
    search = replace(search, filters=results.filters)
    panel = FacetPanel(archive, search)
    page = list_page(panel.find(facet, results.facets[facet], typed), MOST_CHOICES)
    return render_template(
        "narrow.html",
        search=search,
        facet=facet,
        facet_name=translated(FACET_NAMES[facet]),
        typed=typed,
        page=page,
        choices=panel.choices(facet, page.items),
        hint=translated(APPROXIMATE) if results.approximate_facets else "",
    )


@blueprint.get("/help")
def search_help() -> str:
    """Show the query language by examples, with its limits."""
    topics = {
        topic: [example for example in SYNTAX_EXAMPLES if example.topic == topic]
        for topic in dict.fromkeys(example.topic for example in SYNTAX_EXAMPLES)
    }
    return render_template("help.html", topics=topics, limits=SYNTAX_LIMITS)


def _results_page(archive: Archive, search: SearchRequest) -> str:
    """Run a search, and render its results with their facets and offers."""
    page = archive.search(replace(search, offers=True))
    search = replace(search, filters=page.filters)
    panel = FacetPanel(archive, search)
    offers = [
        OfferLink(kind, text or translated(_WIDER_SEARCH_LABELS[kind]), total, search_url(offered))
        for kind, text, total, offered in page.offers or ()
    ]
    return render_template(
        "results.html",
        search=search,
        page=page,
        results=list_results(archive, search, page.results),
        facets=panel.facets(page.facets, page.approximate_facets),
        chips=panel.chips(),
        may_be_misread=any(map(str.isalpha, _QUOTED_WORD.sub("", search.query))),
        timeline=timeline(search, page.facets.get("year", ())),
        as_name=next((offer for offer in offers if offer.kind == "person"), None),
        other_spellings=[offer for offer in offers if offer.kind == "spelling"],
        suggestions=[offer for offer in offers if offer.kind in _WIDER_SEARCH_LABELS],
    )


_NEAR = 5  # how many words apart "close together" may be

# The form takes plain words, so query syntax in them counts as a space. Wildcards are allowed.
_SYNTAX = re.compile(rf"[{_QUOTES}()\[\]:~]")
_OPERATORS = ("AND", "OR", "NOT")


@blueprint.get("/advanced")
def advanced() -> str:
    """Show the advanced form. It lists the papers only if they are few."""
    archive = current_archive()
    counts = archive.search(SearchRequest(limit=0, facets=("category", "language"))).facets
    options = {
        "category": [
            (count.value, formatting.category(count.value)) for count in counts.get("category", ())
        ],
        "publication": list(archive.paper_list().labels.items()),
        "language": [
            (count.value, formatting.language(count.value)) for count in counts.get("language", ())
        ],
    }
    if len(options["publication"]) > MOST_CHOICES:
        del options["publication"]
    choices = {name: (translated(FACET_NAMES[name]), values) for name, values in options.items()}
    return render_template("advanced.html", choices=choices)


@blueprint.get("/advanced/search")
def advanced_search() -> Response:
    """Redirect the advanced form to the ordinary search that it stands for."""
    return redirect(search_url(replace(search_request(), query=query_from(request.args))))


def query_from(form: Mapping[str, str]) -> str:
    """Write the advanced form's fields as an ordinary query, which the reader can then edit."""

    def words(field: str) -> list[str]:
        """Return a field's words, with nothing in them that the query parser takes as syntax."""
        typed = (word.lstrip("-+") for word in _SYNTAX.sub(" ", form.get(field, "")).split())
        return [word.lower() if word in _OPERATORS else word for word in typed if word]

    given, surname = (" ".join(words(field)).replace(",", " ") for field in ("given", "surname"))
    clauses = words("all")
    if surname:
        clauses.insert(0, 'name:"{}"'.format(f"{given} {surname}".strip()))
    elif given:
        clauses.insert(0, given)
    if phrase := words("phrase"):
        clauses.append(f'"{" ".join(phrase)}"')
    if near := words("near"):
        clauses.append(f'"{" ".join(near)}"~{_NEAR}')
    if any_of := words("any"):
        clauses.append(f"({' OR '.join(any_of)})" if len(any_of) > 1 else any_of[0])
    clauses += [f"{field}:{word}" for field in ("title", "author") for word in words(field)]
    clauses += [f"-{word}" for word in words("none")]
    return " ".join(clauses)
