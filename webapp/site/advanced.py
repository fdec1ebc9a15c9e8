"""The advanced form, which writes an ordinary query: the reader sees it, and can go on from it."""

import re
from collections.abc import Mapping
from dataclasses import replace

from flask import redirect, render_template, request
from werkzeug import Response

from indexer.archive import SearchRequest
from webapp.context import current_archive
from webapp.parameters import search_request
from webapp.site import wording
from webapp.site.addresses import search_url
from webapp.site.narrowing import FACET_NAMES
from webapp.site.routing import blueprint

_NEAR = 5

# The form takes words, so what would be syntax parts them. Wildcards are let through.
_SYNTAX = re.compile(r'["“”„()\[\]:~]')
_OPERATORS = ("AND", "OR", "NOT")


@blueprint.get("/advanced")
def advanced() -> str:
    archive = current_archive()
    counts = archive.search(SearchRequest(limit=0, facets=("category", "language"))).facets
    options = {
        "category": [(value, value) for value, _ in counts.get("category", ())],
        "publication": [(p.publication.id, p.publication.name) for p in archive.publications()],
        "language": [(tag, wording.language(tag)) for tag, _ in counts.get("language", ())],
    }
    choices = {name: (FACET_NAMES[name], each) for name, each in options.items()}
    return render_template("advanced.html", choices=choices)


@blueprint.get("/advanced/search")
def advanced_search() -> Response:
    return redirect(search_url(replace(search_request(), query=query_from(request.args))))


def query_from(form: Mapping[str, str]) -> str:
    def words(field: str) -> list[str]:
        typed = (word.lstrip("-+") for word in _SYNTAX.sub(" ", form.get(field, "")).split())
        return [word.lower() if word in _OPERATORS else word for word in typed if word]

    clauses = words("all")
    if phrase := words("phrase"):
        clauses.append(f'"{" ".join(phrase)}"')
    if near := words("near"):
        clauses.append(f'"{" ".join(near)}"~{_NEAR}')
    if any_of := words("any"):
        clauses.append(f"({' OR '.join(any_of)})" if len(any_of) > 1 else any_of[0])
    clauses += [f"{field}:{word}" for field in ("title", "author") for word in words(field)]
    clauses += [f"-{word}" for word in words("none")]
    return " ".join(clauses)
