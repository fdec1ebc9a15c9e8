"""Sitemaps, robots.txt and the OpenSearch description."""

from collections.abc import Iterator
from math import ceil

from flask import Response, render_template, request, url_for

from indexer.archive import Holdings, Message, NotFoundError
from indexer.model import IssueStatus, PageStatus
from webapp.context import current_archive
from webapp.site.urls import blueprint

# The protocol allows 50,000. Issues are dealt out whole, so a part may run over its share.
_URLS_PER_SITEMAP = 25_000
_SITEMAPS_PER_INDEX = 50_000

# Searches have no end, and pictures and PDFs are made on demand.
_CLOSED_TO_ROBOTS = (
    "/*?",
    "/advanced",
    "/narrow/",
    "/api/",
    "/iiif/",
    "/results.csv",
    "/*.pdf$",
    "/*.jpg$",
)


@blueprint.get("/robots.txt")
def robots() -> Response:
    languages = current_archive().settings.site.languages
    indexes = [None, *range(2, len(_papers_by_index()) + 1)]
    lines = [
        "User-agent: *",
        # The longer rule wins, so each page can be read in each language.
        *(f"Allow: {request.script_root}/*?lang={tag}$" for tag in languages if languages[1:]),
        *(f"Disallow: {request.script_root}{path}" for path in _CLOSED_TO_ROBOTS),
        *(f"Sitemap: {url_for('site.sitemap_index', number=n, _external=True)}" for n in indexes),
    ]
    return Response("\n".join(lines) + "\n", mimetype="text/plain")


@blueprint.get("/opensearch.xml")
def opensearch() -> Response:
    description = render_template("opensearch.xml")
    return Response(description, mimetype="application/opensearchdescription+xml")


@blueprint.get("/sitemap.xml")
@blueprint.get("/sitemaps-<int:number>.xml")
def sitemap_index(number: int = 1) -> Response:
    archive, shares = current_archive(), _papers_by_index()
    if not 1 <= number <= len(shares):
        raise NotFoundError(Message("There is no such sitemap."))
    urls = [] if number > 1 else [url_for("site.papers_sitemap", _external=True)]
    urls += [
        url_for("site.sitemap", publication_id=paper_id, year=year, part=n, _external=True)
        for paper_id in shares[number - 1]
        for year, holdings in archive.years(paper_id).items()
        for n in range(1, _parts(holdings) + 1)
    ]
    return _sitemap("sitemapindex", "sitemap", urls)


def _papers_by_index() -> list[list[str]]:
    """The papers whose sitemaps each index lists. There is always a first."""
    shares: list[list[str]] = [[]]
    listed = 1
    for held in current_archive().publications():
        # Each year of its run has at most one part that is not full.
        most = int(held.last_date[:4]) - int(held.first_date[:4]) + 1 + _parts(held)
        if listed + most > _SITEMAPS_PER_INDEX:
            shares.append([])
            listed = 0
        shares[-1].append(held.publication.id)
        listed += most
    return shares


@blueprint.get("/sitemap-papers.xml")
def papers_sitemap() -> Response:
    urls = [url_for(f"site.{name}", _external=True) for name in ("home", "papers", "search_help")]
    urls += [
        url_for("site.paper", publication_id=paper.publication.id, _external=True)
        for paper in current_archive().publications()
    ]
    return _sitemap("urlset", "url", urls)


# Not in a folder of their own: a sitemap may list only what lies under its folder.
@blueprint.get("/sitemap-<int:year>-<int:part>-<publication_id>.xml")
def sitemap(publication_id: str, year: int, part: int) -> Response:
    archive = current_archive()
    holdings = archive.years(publication_id).get(year)
    if holdings is None or not 1 <= part <= _parts(holdings):
        raise NotFoundError(Message("There is no such sitemap."))
    share = archive.issues(publication_id, year)[part - 1 :: _parts(holdings)]
    urls = [url_for("site.paper", publication_id=publication_id, year=year, _external=True)]
    for entry in share:
        if entry.status == IssueStatus.PRESENT:
            urls += _issue_urls(entry.id)
    return _sitemap("urlset", "url", urls)


def _parts(holdings: Holdings) -> int:
    return ceil((holdings.issues + holdings.pages + holdings.articles + 1) / _URLS_PER_SITEMAP)


def _issue_urls(issue_id: str) -> Iterator[str]:
    archive = current_archive()
    yield url_for("site.issue", issue_id=issue_id, _external=True)
    for page in archive.issue(issue_id).pages:
        if page.status in (PageStatus.PRESENT, PageStatus.UNAVAILABLE):
            yield url_for("site.page", page_id=page.id, _external=True)
    for outline in archive.contents(issue_id):
        yield url_for("site.article", article_id=outline.id, _external=True)


def _sitemap(root: str, item: str, urls: list[str]) -> Response:
    xml = render_template("sitemap.xml", root=root, item=item, urls=urls)
    return Response(xml, mimetype="application/xml")
