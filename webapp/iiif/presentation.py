"""IIIF Presentation 3. The library, its papers and their years are Collections; an issue is a
Manifest, whose pages are Canvases and whose articles are Ranges.
"""

import re
from collections.abc import Container, Mapping, Sequence
from html import escape
from typing import Any, Final

from flask import Blueprint, Response, request, url_for

from indexer.archive import Highlight, IssueEntry, NotFoundError, day_span
from indexer.model import Box, Issue, IssueStatus, Outline, Page, Publication, is_right_to_left
from webapp import formatting, titles
from webapp.context import current_archive
from webapp.imaging.geometry import page_size
from webapp.responses import conditional, json_response

blueprint = Blueprint("iiif", __name__, url_prefix="/iiif")


Resource = dict[str, Any]

PRESENTATION_3: Final = "http://iiif.io/api/presentation/3/context.json"
SEARCH_1: Final = "http://iiif.io/api/search/1/context.json"
_THUMBNAIL_WIDTH: Final = 240


def respond(resource: Resource, context: str | list[str] = PRESENTATION_3) -> Response:
    """JSON-LD for a client that asks for it by name, and otherwise JSON, which browsers show."""
    content_type = "application/json"
    if "application/ld+json" in request.headers.get("Accept", ""):
        profile = context if isinstance(context, str) else context[-1]
        content_type = f'application/ld+json;profile="{profile}"'
    response = json_response({"@context": context, **resource}, content_type)
    response.vary.add("Accept")
    return conditional(response)


def address(endpoint: str, **values: Any) -> str:
    return url_for(endpoint, _external=True, **values)


def region_of(canvas: str, box: Box | Highlight) -> str:
    return f"{canvas}#xywh={box.x},{box.y},{box.w},{box.h}"


def text(value: str, language: str = "") -> dict[str, list[str]]:
    return {language or "none": [value]}


def _pair(label: str, *values: str) -> Resource:
    return {"label": text(label, "en"), "value": {"none": [_escaped(value) for value in values]}}


def _metadata(*rows: tuple[str, ...]) -> Resource:
    """From rows of a label and its values. Empty values, and then empty rows, are left out."""
    pairs = [_pair(label, *filter(None, values)) for label, *values in rows if any(values)]
    return {"metadata": pairs} if pairs else {}


def _summary(value: str, language: str) -> Resource:
    return {"summary": text(_escaped(value), language)} if value else {}


def _escaped(value: str) -> str:
    """Viewers read summaries and metadata as HTML, so text that could pass for it is escaped."""
    return f"<span>{escape(value)}</span>" if "<" in value else value


def _nav_date(date: str) -> str:
    """IIIF wants an instant, so a date known only to the month or year gives its first day."""
    return f"{day_span(date)[0]}T00:00:00Z"


def _link(url: str, kind: str, label: str, media_type: str) -> Resource:
    return {"id": url, "type": kind, "label": text(label, "en"), "format": media_type}


def _homepage(endpoint: str, **values: Any) -> list[Resource]:
    return [_link(address(endpoint, **values), "Text", "Read on the library's site", "text/html")]


def _thumbnail(page_id: str) -> list[Resource]:
    url = address("pictures.thumbnail", page_id=page_id, width=_THUMBNAIL_WIDTH)
    return [{"id": url, "type": "Image", "format": "image/jpeg"}]


def _provider() -> list[Resource]:
    name = current_archive().settings.site.name
    return [{"id": address("site.home"), "type": "Agent", "label": text(name)}]


def _paper_reference(publication: Publication) -> Resource:
    return {
        "id": address("iiif.collection", publication_id=publication.id),
        "type": "Collection",
        "label": text(publication.name),
    }


def _issue_references(entries: Sequence[IssueEntry]) -> list[Resource]:
    shared = formatting.shared_dates(entries)
    return [_issue_reference(entry, shared) for entry in entries]


def _issue_reference(issue: Issue | IssueEntry, shared: Container[str] = ()) -> Resource:
    label = f"{issue.publication.name}, {formatting.issue_name(issue, shared)}"
    if issue.status != IssueStatus.PRESENT:
        label += f" ({issue.status})"
    return {
        "id": address("iiif.manifest", issue_id=issue.id),
        "type": "Manifest",
        "label": text(label),
        "navDate": _nav_date(issue.date),
    }


_RIGHTS_URI = re.compile(
    r"https?://(?:www\.)?((?:creativecommons|rightsstatements)\.org/\w+/[\w-]+/\d\.\d(?:/[a-z]{2,3}(?=/))?)"
)
# A daily has 30,000 issues in a century, which no viewer can list.
MOST_ISSUES_LISTED: Final = 1000


@blueprint.get("/collection")
def papers() -> Response:
    archive = current_archive()
    return respond(
        {
            "id": address("iiif.papers"),
            "type": "Collection",
            "label": text(archive.settings.site.name),
            "homepage": _homepage("site.papers"),
            "provider": _provider(),
            "items": [_paper_reference(paper.publication) for paper in archive.publications()],
        }
    )


@blueprint.get("/papers/<publication_id>/collection")
def collection(publication_id: str) -> Response:
    archive = current_archive()
    held = archive.publication(publication_id)
    paper, record = held.publication, archive.title_record(publication_id)
    if held.issues + held.missing_issues > MOST_ISSUES_LISTED:
        items = [_year_reference(paper, year) for year in archive.years(paper.id)]
    else:
        items = _issue_references(archive.issues(paper.id))
    return respond(
        {
            **_paper_reference(paper),
            **_metadata(
                ("ISSN", paper.issn),
                ("Place", paper.place),
                ("Region", paper.region),
                ("Subtitle", record.subtitle),
                ("Editor", *record.editors),
                ("Subject", *record.subjects),
                ("History", *record.history),
                ("Years held", formatting.years(held.first_date, held.last_date)),
            ),
            **({"summary": text(paper.description)} if paper.description else {}),
            **_terms(paper),
            "homepage": _homepage("site.paper", publication_id=paper.id),
            "provider": _provider(),
            "partOf": [{"id": address("iiif.papers"), "type": "Collection"}],
            "items": items,
        }
    )


@blueprint.get("/papers/<publication_id>/<int(fixed_digits=4):year>/collection")
def year_collection(publication_id: str, year: int) -> Response:
    archive = current_archive()
    paper = archive.publication(publication_id).publication
    entries = archive.issues(paper.id, year) if year else []
    if not entries:
        raise NotFoundError(f"No issue of {paper.name} from {year} is held.")
    return respond(
        {
            **_year_reference(paper, year),
            "homepage": _homepage("site.paper", publication_id=paper.id, year=year),
            "provider": _provider(),
            "partOf": [_paper_reference(paper)],
            "items": _issue_references(entries),
        }
    )


def _year_reference(paper: Publication, year: int) -> Resource:
    return {
        "id": address("iiif.year_collection", publication_id=paper.id, year=year),
        "type": "Collection",
        "label": text(f"{paper.name}, {year}"),
        "navDate": _nav_date(f"{year:04}"),
    }


_ALTO_PROFILE: Final = "http://www.loc.gov/standards/alto/"


@blueprint.get("/issues/<issue_id>/manifest")
def manifest(issue_id: str) -> Response:
    archive = current_archive()
    issue = archive.issue(issue_id)
    canvases = _canvas_ids(issue)
    document = {
        **_issue_reference(issue),
        **_description(issue),
        "thumbnail": _thumbnail(issue.pages[0].id),
        "homepage": _homepage("site.issue", issue_id=issue.id),
        "provider": _provider(),
        "partOf": [_paper_reference(issue.publication)],
        "service": _search_services(issue.id),
        "items": [_canvas(archive.page(page.id).page) for page in issue.pages],
    }
    if _reads_from_the_right(issue):
        document["viewingDirection"] = "right-to-left"
    if issue.status == IssueStatus.PRESENT:
        pdf = address("pictures.issue_pdf", issue_id=issue.id)
        document["rendering"] = [_link(pdf, "Text", "The issue as PDF", "application/pdf")]
    if entries := titles.entries(archive, titles.contents_of(archive, issue), issue):
        document["structures"] = [_range(article, title, canvases) for article, title in entries]
    return respond(document)


@blueprint.get("/pages/<page_id>/canvas")
def canvas(page_id: str) -> Response:
    view = current_archive().page(page_id)
    return respond({**_canvas(view.page), "partOf": [_issue_reference(view.issue)]})


@blueprint.get("/articles/<article_id>/range")
def article_range(article_id: str) -> Response:
    view = current_archive().article(article_id)
    title = titles.title_of(view.article, view.issue)
    document = _range(view.article, title, _canvas_ids(view.issue))
    return respond({**document, "partOf": [_issue_reference(view.issue)]})


def _reads_from_the_right(issue: Issue) -> bool:
    """By its languages if they agree, and else by the letters on its first page of text."""
    directions = {formatting.is_right_to_left_language(tag) for tag in issue.languages}
    if directions == {True}:
        return True
    # A language that is written in several scripts, such as Turkish, settles nothing.
    pages = (current_archive().page_words(page.id) for page in issue.pages)
    texts = ("".join(word for words in found for word in words.text[:200]) for found in pages)
    return is_right_to_left(next(filter(None, texts), ""))


def _canvas_ids(issue: Issue) -> dict[str, str]:
    return {page.id: address("iiif.canvas", page_id=page.id) for page in issue.pages}


def _description(issue: Issue) -> Resource:
    description = _metadata(
        ("Paper", issue.publication.name),
        ("Date", issue.date),
        ("Date as printed", issue.printed_date),
        ("Edition", issue.edition),
        ("Volume", issue.volume),
        ("Number", issue.number),
        ("ISSN", issue.publication.issn),
        ("Place", issue.publication.place),
        ("Region", issue.publication.region),
        ("Language", *map(formatting.language, issue.languages)),
        ("Contributor", issue.contributor),
        ("Identifier", *issue.own_identifiers),
    )
    return {**description, **_terms(issue.publication, issue.contributor, issue.access_condition)}


def _terms(paper: Publication, *credits: str) -> Resource:
    terms: Resource = {}
    if lines := [line for line in (*credits, paper.rights) if line]:
        terms["requiredStatement"] = _pair("Attribution", *lines)
    # IIIF allows only these two registries here, and only by their http addresses.
    if found := _RIGHTS_URI.search(paper.rights):
        path = found[1].replace("rightsstatements.org/page/", "rightsstatements.org/vocab/")
        terms["rights"] = f"http://{path}/"
    return terms


def _canvas(page: Page) -> Resource:
    canvas_id = address("iiif.canvas", page_id=page.id)
    label = ", ".join(filter(None, (formatting.part(page), formatting.page(page))))
    if absence := formatting.absence(page):
        label += f" ({absence.lower()})"
    painting = {
        "id": f"{canvas_id}#image",
        "type": "Annotation",
        "motivation": "painting",
        "body": _image(page),
        "target": canvas_id,
    }
    document = {
        "id": canvas_id,
        "type": "Canvas",
        "label": text(formatting.sentence(label)),
        "width": page.width,
        "height": page.height,
        "thumbnail": _thumbnail(page.id),
        "homepage": _homepage("site.page", page_id=page.id),
        "items": [{"id": f"{canvas_id}#paintings", "type": "AnnotationPage", "items": [painting]}],
    }
    if page.supplement and page.supplement.date:
        document["navDate"] = _nav_date(page.supplement.date)
    if page.alto:
        url = address("site.alto", page_id=page.id)
        alto = _link(url, "Dataset", "The page's text as ALTO", "application/xml")
        # Text overlays look in seeAlso, and download menus in rendering.
        document["seeAlso"] = document["rendering"] = [{**alto, "profile": _ALTO_PROFILE}]
    return document


def _image(page: Page) -> Resource:
    whole = {"region": "full", "size": "max", "rotation": "0", "quality": "default"}
    service = address("image.base", page_id=page.id)
    return {
        "id": address("image.image", page_id=page.id, format="jpg", **whole),
        "type": "Image",
        "format": "image/jpeg",
        **page_size(page).bounded()._asdict(),
        "service": [{"id": service, "type": "ImageService3", "profile": "level2"}],
    }


def _range(article: Outline, title: titles.Title, canvases: Mapping[str, str]) -> Resource:
    placed = [zone for zone in article.zones if zone.box.w and zone.box.h]
    parts = [region_of(canvases[zone.page], zone.box) for zone in placed]
    plain = address("site.article_text", article_id=article.id)
    return {
        "id": address("iiif.article_range", article_id=article.id),
        "type": "Range",
        "label": text(title.text, title.language),
        **_summary(article.abstract, article.language),
        **_metadata(
            ("Category", article.category),
            ("Class", article.main_class),
            ("Author", *article.authors),
            ("Reported from", article.dateline_place),
            ("Dated", article.dateline_date),
        ),
        "homepage": _homepage("site.article", article_id=article.id),
        "rendering": [_link(plain, "Text", "The article as text", "text/plain")],
        "items": [
            {"id": part, "type": "Canvas"}
            for part in parts or [canvases[page_id] for page_id in article.pages]
        ],
    }


def _search_services(issue_id: str) -> list[Resource]:
    return [
        {
            "@context": SEARCH_1,
            "@id": address("iiif.search_1", issue_id=issue_id),
            "@type": "SearchService1",
            "profile": "http://iiif.io/api/search/1/search",
        },
        {"id": address("iiif.search_2", issue_id=issue_id), "type": "SearchService2"},
    ]
