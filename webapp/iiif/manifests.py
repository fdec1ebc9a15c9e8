"""An issue as a IIIF Manifest: its pages are Canvases, and its articles Ranges."""

from collections.abc import Mapping
from typing import Final

from flask import Response

from indexer.model import Issue, IssueStatus, Outline, Page
from webapp import formatting, titles
from webapp.context import current_archive
from webapp.iiif.content_search import search_services
from webapp.iiif.properties import (
    Resource,
    address,
    blueprint,
    homepage,
    issue_reference,
    link,
    metadata,
    nav_date,
    pair,
    paper_reference,
    provider,
    region_of,
    respond,
    summary,
    text,
    thumbnail,
)
from webapp.imaging.geometry import page_size

_ALTO_PROFILE: Final = "http://www.loc.gov/standards/alto/"


@blueprint.get("/issues/<issue_id>/manifest")
def manifest(issue_id: str) -> Response:
    archive = current_archive()
    issue = archive.issue(issue_id)
    canvases = _canvas_ids(issue)
    document = {
        **issue_reference(issue),
        **_description(issue),
        "thumbnail": thumbnail(issue.pages[0].id),
        "homepage": homepage("site.issue", issue_id=issue.id),
        "provider": provider(),
        "partOf": [paper_reference(issue.publication)],
        "service": search_services(issue.id),
        "items": [_canvas(archive.page(page.id).page) for page in issue.pages],
    }
    if issue.status == IssueStatus.PRESENT:
        pdf = address("pictures.issue_pdf", issue_id=issue.id)
        document["rendering"] = [link(pdf, "Text", "The issue as PDF", "application/pdf")]
    if entries := titles.entries(archive, titles.contents_of(archive, issue), issue):
        document["structures"] = [_range(article, title, canvases) for article, title in entries]
    return respond(document)


@blueprint.get("/pages/<page_id>/canvas")
def canvas(page_id: str) -> Response:
    view = current_archive().page(page_id)
    return respond({**_canvas(view.page), "partOf": [issue_reference(view.issue)]})


@blueprint.get("/articles/<article_id>/range")
def article_range(article_id: str) -> Response:
    view = current_archive().article(article_id)
    title = titles.title_of(view.article, view.issue)
    document = _range(view.article, title, _canvas_ids(view.issue))
    return respond({**document, "partOf": [issue_reference(view.issue)]})


def _canvas_ids(issue: Issue) -> dict[str, str]:
    return {page.id: address("iiif.canvas", page_id=page.id) for page in issue.pages}


def _description(issue: Issue) -> Resource:
    description = metadata(
        ("Paper", issue.publication.name),
        ("Date", issue.date),
        ("Volume", issue.volume),
        ("Number", issue.number),
        ("ISSN", issue.publication.issn),
        ("Place", issue.publication.place),
        ("Language", *map(formatting.language, issue.languages)),
        ("Contributor", issue.contributor),
    )
    credits = [line for line in (issue.contributor, issue.access_condition) if line]
    if credits:
        description["requiredStatement"] = pair("Attribution", *credits)
    return description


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
        "thumbnail": thumbnail(page.id),
        "homepage": homepage("site.page", page_id=page.id),
        "items": [{"id": f"{canvas_id}#paintings", "type": "AnnotationPage", "items": [painting]}],
    }
    if page.supplement and page.supplement.date:
        document["navDate"] = nav_date(page.supplement.date)
    if page.alto:
        url = address("site.alto", page_id=page.id)
        alto = link(url, "Dataset", "The page's text as ALTO", "application/xml")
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
        **summary(article.abstract, article.language),
        **metadata(("Category", article.category), ("Author", *article.authors)),
        "homepage": homepage("site.article", article_id=article.id),
        "rendering": [link(plain, "Text", "The article as text", "text/plain")],
        "items": [
            {"id": part, "type": "Canvas"}
            for part in parts or [canvases[page_id] for page_id in article.pages]
        ],
    }
