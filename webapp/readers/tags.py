"""The routes for readers' public tags on an article."""

from flask import request, url_for
from flask.typing import ResponseReturnValue

from webapp.context import current_archive
from webapp.readers.access import blueprint, go_back, limit_writes, required_reader, signed_in


@blueprint.app_template_global()
def tag_url(tag: str) -> str:
    """Return the address of the search for a tag."""
    return url_for("site.home", q=current_archive().tag_query(tag))


@blueprint.post("/articles/<article_id>/tags")
@signed_in
@limit_writes
def add_tag(article_id: str) -> ResponseReturnValue:
    current_archive().editing.tag(required_reader().number, article_id, request.form.get("tag", ""))
    return go_back(url_for("site.article", article_id=article_id), "tags")


@blueprint.post("/articles/<article_id>/tags/<int:number>/remove")
@signed_in
@limit_writes
def remove_tag(article_id: str, number: int) -> ResponseReturnValue:
    current_archive().editing.untag(required_reader().number, article_id, number)
    return go_back(url_for("site.article", article_id=article_id), "tags")
