"""What readers have changed: an article's history, and a reader's own page."""

from difflib import SequenceMatcher
from typing import Final

from flask import render_template, request

from webapp.context import current_archive, number_parameter
from webapp.paging import MAX_START
from webapp.readers.access import blueprint, required_reader, signed_in
from webapp.titles import language_of, title_of

CHANGES_AT_A_TIME: Final = 50
_ARTICLES_AT_A_TIME: Final = 30

blueprint.add_app_template_global(title_of)
blueprint.add_app_template_global(language_of)


@blueprint.app_template_global()
def word_changes(before: str, after: str) -> list[tuple[str, str]]:
    """Runs of words, each as `kept`, `removed` or `added`."""
    old, new = before.split(), after.split()
    runs = []
    for kind, start, stop, new_start, new_stop in SequenceMatcher(None, old, new).get_opcodes():
        runs.append(("kept" if kind == "equal" else "removed", " ".join(old[start:stop])))
        if kind != "equal":
            runs.append(("added", " ".join(new[new_start:new_stop])))
    return [run for run in runs if run[1]]


def before_parameter() -> int:
    highest = current_archive().limits.max_row_number
    return number_parameter("before", 1, highest) or highest


@blueprint.get("/articles/<article_id>/history")
def history(article_id: str) -> str:
    archive, before, line = current_archive(), before_parameter(), request.args.get("line")
    view = archive.article(article_id)
    changes = [
        each
        for each in archive.history(article_id)
        if each.number < before and (not line or each.line == line)
    ]
    return render_template(
        "readers/history.html",
        shown=view,
        line=line,
        changes=changes[:CHANGES_AT_A_TIME],
        has_more=len(changes) > CHANGES_AT_A_TIME,
    )


@blueprint.get("/me")
@signed_in
def own_page() -> str:
    archive, reader = current_archive(), required_reader()
    net = archive.moderation.net_changes(reader)
    start = (number_parameter("start", 1, MAX_START) or 1) - 1
    latest = net[start : start + _ARTICLES_AT_A_TIME]
    shown = archive.moderation.shown([each.article_id for each in latest])
    return render_template(
        "readers/own_page.html",
        lists=archive.lists.of(reader),
        line_count=sum(each.lines for each in net),
        article_count=len(net),
        corrected=[(shown.get(each.article_id), each.lines) for each in latest],
        next_start=start + len(latest) + 1 if start + len(latest) < len(net) else None,
    )
