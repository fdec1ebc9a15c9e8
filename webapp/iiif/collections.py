"""The library, its papers and their years, as IIIF Collections."""

from typing import Final

from flask import Response

from indexer.archive import NotFoundError
from indexer.model import Publication
from webapp import formatting
from webapp.context import current_archive
from webapp.iiif.properties import (
    Resource,
    address,
    blueprint,
    homepage,
    issue_reference,
    metadata,
    nav_date,
    paper_reference,
    provider,
    respond,
    text,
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
            "homepage": homepage("site.papers"),
            "provider": provider(),
            "items": [paper_reference(paper.publication) for paper in archive.publications()],
        }
    )


@blueprint.get("/papers/<publication_id>/collection")
def collection(publication_id: str) -> Response:
    archive = current_archive()
    held = archive.publication(publication_id)
    paper = held.publication
    if held.issues + held.missing_issues > MOST_ISSUES_LISTED:
        items = [_year_reference(paper, year) for year in archive.years(paper.id)]
    else:
        items = [issue_reference(entry) for entry in archive.issues(paper.id)]
    return respond(
        {
            **paper_reference(paper),
            **metadata(
                ("ISSN", paper.issn),
                ("Place", paper.place),
                ("Years held", formatting.years(held.first_date, held.last_date)),
            ),
            "homepage": homepage("site.paper", publication_id=paper.id),
            "provider": provider(),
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
            "homepage": homepage("site.paper", publication_id=paper.id, year=year),
            "provider": provider(),
            "partOf": [paper_reference(paper)],
            "items": [issue_reference(entry) for entry in entries],
        }
    )


def _year_reference(paper: Publication, year: int) -> Resource:
    return {
        "id": address("iiif.year_collection", publication_id=paper.id, year=year),
        "type": "Collection",
        "label": text(f"{paper.name}, {year}"),
        "navDate": nav_date(f"{year:04}"),
    }
