"""The blueprint of the IIIF documents, and the properties that they have in common."""

from html import escape
from typing import Any, Final

from flask import Blueprint, Response, request, url_for

from indexer.archive import IssueEntry, day_span
from indexer.model import Box, Issue, IssueStatus, Publication
from webapp import formatting
from webapp.context import current_archive
from webapp.responses import json_response

blueprint = Blueprint("iiif", __name__, url_prefix="/iiif")


Resource = dict[str, Any]

PRESENTATION_3: Final = "http://iiif.io/api/presentation/3/context.json"
_THUMBNAIL_WIDTH: Final = 240


def respond(resource: Resource, context: str | list[str] = PRESENTATION_3) -> Response:
    """JSON-LD for a client that asks for it by name, and otherwise JSON, which browsers show."""
    content_type = "application/json"
    if "application/ld+json" in request.headers.get("Accept", ""):
        profile = context if isinstance(context, str) else context[-1]
        content_type = f'application/ld+json;profile="{profile}"'
    response = json_response({"@context": context, **resource}, content_type)
    response.vary.add("Accept")
    response.add_etag()
    response.make_conditional(request)
    return response


def address(endpoint: str, **values: Any) -> str:
    return url_for(endpoint, _external=True, **values)


def region_of(canvas: str, box: Box) -> str:
    return f"{canvas}#xywh={box.x},{box.y},{box.w},{box.h}"


def text(value: str, language: str = "") -> dict[str, list[str]]:
    return {language or "none": [value]}


def pair(label: str, *values: str) -> Resource:
    return {"label": text(label, "en"), "value": {"none": [_escaped(value) for value in values]}}


def metadata(*rows: tuple[str, ...]) -> Resource:
    """From rows of a label and its values. Empty values, and then empty rows, are left out."""
    pairs = [pair(label, *filter(None, values)) for label, *values in rows if any(values)]
    return {"metadata": pairs} if pairs else {}


def summary(value: str, language: str) -> Resource:
    return {"summary": text(_escaped(value), language)} if value else {}


def _escaped(value: str) -> str:
    """Viewers read summaries and metadata as HTML, so text that could pass for it is escaped."""
    return f"<span>{escape(value)}</span>" if "<" in value else value


def nav_date(date: str) -> str:
    """IIIF wants an instant, so a date known only to the month or year gives its first day."""
    return f"{day_span(date)[0]}T00:00:00Z"


def link(url: str, kind: str, label: str, media_type: str) -> Resource:
    return {"id": url, "type": kind, "label": text(label, "en"), "format": media_type}


def homepage(endpoint: str, **values: Any) -> list[Resource]:
    return [link(address(endpoint, **values), "Text", "Read on the library's site", "text/html")]


def thumbnail(page_id: str) -> list[Resource]:
    url = address("pictures.thumbnail", page_id=page_id, width=_THUMBNAIL_WIDTH)
    return [{"id": url, "type": "Image", "format": "image/jpeg"}]


def provider() -> list[Resource]:
    name = current_archive().settings.site.name
    return [{"id": address("site.home"), "type": "Agent", "label": text(name)}]


def paper_reference(publication: Publication) -> Resource:
    return {
        "id": address("iiif.collection", publication_id=publication.id),
        "type": "Collection",
        "label": text(publication.name),
    }


def issue_reference(issue: Issue | IssueEntry) -> Resource:
    label = f"{issue.publication.name}, {formatting.date(issue.date)}"
    if issue.sequence > 1:
        label += f", issue {issue.sequence}"
    if issue.status != IssueStatus.PRESENT:
        label += f" ({issue.status})"
    return {
        "id": address("iiif.manifest", issue_id=issue.id),
        "type": "Manifest",
        "label": text(label),
        "navDate": nav_date(issue.date),
    }
