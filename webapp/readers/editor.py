"""The editor: an article's lines as one form, which its script saves a line at a time."""

import re
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from typing import Annotated, Final, NamedTuple

import msgspec
from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.archive import (
    ArticleLines,
    ConflictError,
    CurrentLine,
    LineEdit,
    QueryError,
    SuggestedReading,
)
from webapp.context import current_archive, number_parameter, posted_json
from webapp.readers.access import blueprint, limit_writes, required_reader, signed_in
from webapp.readers.line_pictures import line_pictures
from webapp.responses import json_response
from webapp.titles import language_of, pages_of, title_of
from webapp.translations import _, message_of, translated

HEADING: Final = "heading"  # in place of a line's id
LINES_AT_A_TIME: Final = 100
_SIDES: Final = {"text": 0, "after": 1, "before": -1}  # by how a field's name begins


class TypedLine(msgspec.Struct):
    """What a reader typed, over what they saw. With a `side`, it is a line to add beside `id`."""

    id: str
    text: str
    was: str = ""
    side: Annotated[int, msgspec.Meta(ge=-1, le=1)] = 0


class SavedLines(NamedTuple):
    lines: ArticleLines
    conflicts: list[TypedLine]  # not saved, as another reader has changed those lines


@blueprint.route("/articles/<article_id>/correct", methods=["GET", "POST"])
@signed_in
@limit_writes
def correct(article_id: str) -> ResponseReturnValue:
    if request.method != "POST":
        return _page(article_id)
    return _save_for_script(article_id) if request.is_json else _save_form(article_id)


def _save(article_id: str, typed: Sequence[TypedLine]) -> SavedLines:
    """A line is saved only if it still reads as its reader saw it."""
    editing = current_archive().editing
    held = editing.lines(article_id)
    now = _texts(held)
    conflicts = [
        each
        for each in typed
        if not each.side and now.get(each.id, each.was) not in (each.was, _spaced(each.text))
    ]
    taken = [each for each in typed if each not in conflicts]
    edits = [LineEdit(each.id, each.text, each.side) for each in taken if each.id != HEADING]
    heading = next((each.text for each in taken if each.id == HEADING), None)
    if taken:
        held = editing.correct(required_reader().number, article_id, held.version, edits, heading)
    return SavedLines(held, conflicts)


def _save_for_script(article_id: str) -> ResponseReturnValue:
    typed = posted_json(TypedLine)
    held, conflicts = _save(article_id, [typed])
    now, key = _texts(held), typed.id
    if typed.side and typed.text.strip():
        ids = [line.id for line in held.lines]
        key = ids[ids.index(key) + typed.side]
    answer = {"id": key, "text": now[key], "heading": held.heading}
    return json_response(answer), HTTPStatus.CONFLICT if conflicts else HTTPStatus.OK


def _save_form(article_id: str) -> ResponseReturnValue:
    typed = list(_typed_in_form())
    try:
        held, conflicts = _save(article_id, typed)
    except (QueryError, ConflictError) as error:
        status = HTTPStatus.CONFLICT if isinstance(error, ConflictError) else HTTPStatus.BAD_REQUEST
        return _page(article_id, typed, translated(message_of(error))), status
    if conflicts:
        fault = _("Another reader has changed the lines that are marked. The rest is saved.")
        return _page(article_id, conflicts, fault), HTTPStatus.CONFLICT
    if typed:
        flash(_("Your corrections are saved."))
    return redirect(_onward(article_id, held, typed), HTTPStatus.SEE_OTHER)


def _typed_in_form() -> Iterator[TypedLine]:
    """A guess's button gives its line, the misread words and the reading, with tabs between."""
    guess = request.form.get("guess", "").split("\t")
    for name, text in request.form.items():
        kind, _dash, key = name.partition("-")
        if kind not in _SIDES:
            continue
        if kind == "text" and len(guess) == 3 and guess[0] == key:
            text = _with_reading(text, SuggestedReading(*guess[1:]))
        was = request.form.get(f"was-{key}", "") if kind == "text" else ""
        if _spaced(text) != _spaced(was):
            yield TypedLine(key, text, was, _SIDES[kind])


def _with_reading(text: str, guess: SuggestedReading) -> str:
    return re.sub(_as_whole_words(guess.misread), lambda _found: guess.reading, text, count=1)


def _onward(article_id: str, held: ArticleLines, typed: Sequence[TypedLine]) -> str:
    """With no script, the cursor goes to the line after the last that was changed."""
    form, start = request.form, _start()
    if "done" in form:
        return url_for("site.article", article_id=article_id)
    if "start" in form:
        return url_for("readers.correct", article_id=article_id, start=form["start"])
    ids = [HEADING, *(line.id for line in held.lines)]
    at = form.get("guess", "").partition("\t")[0] or form.get("add", "").partition("-")[2]
    if not at and typed and typed[-1].id in ids:
        last = typed[-1]
        place = min(ids.index(last.id) + max(1 + last.side, 0), len(ids) - 1)
        at, start = ids[place], place if place >= start + LINES_AT_A_TIME else start
    return url_for(
        "readers.correct", article_id=article_id, start=start, at=at or None, add=form.get("add")
    )


def _page(article_id: str, unsaved: Sequence[TypedLine] = (), fault: str = "") -> str:
    archive = current_archive()
    view, held = archive.article(article_id), archive.editing.lines(article_id)
    article, issue = view.article, view.issue
    pages = {page.id: page for page in pages_of(article, issue)}
    start = min(_start(), max(len(held.lines), 1))
    lines = held.lines[start - 1 : start - 1 + LINES_AT_A_TIME]
    fields = {side: kind for kind, side in _SIDES.items()}
    shown = {HEADING, *(line.id for line in lines)}
    guesses = archive.editing.suggestions(article_id)
    return render_template(
        "readers/editor.html",
        article=article,
        issue=issue,
        title=title_of(article, issue),
        language=language_of(article, issue),
        pages=pages,
        held=held,
        lines=lines,
        start=start,
        lines_at_a_time=LINES_AT_A_TIME,
        pictures=line_pictures(lines, pages),
        guesses={line.id: _not_taken(guesses.get(line.id, []), line) for line in lines},
        unsaved={f"{fields[each.side]}-{each.id}": each for each in unsaved},
        elsewhere=[each.text for each in unsaved if each.id not in shown],
        fault=fault,
    )


def _not_taken(guesses: list[SuggestedReading], line: CurrentLine) -> list[SuggestedReading]:
    """The same words may stand later in the line too, and be right there."""

    def times(words: str, text: str) -> int:
        return len(re.findall(_as_whole_words(words), text))

    return [
        each
        for each in guesses
        if times(each.misread, line.text)
        > max(times(each.misread, line.original) - guesses.count(each), 0)
    ]


def _as_whole_words(words: str) -> str:
    return rf"(?<!\S){re.escape(words)}(?!\S)"


def _start() -> int:
    return number_parameter("start", 1, 9_999_999) or 1


def _texts(held: ArticleLines) -> dict[str, str]:
    return {HEADING: held.heading} | {line.id: line.text for line in held.lines}


def _spaced(text: str) -> str:
    return " ".join(text.split())
