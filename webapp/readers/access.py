"""Who is asking, and what they may do.

    @blueprint.post("/articles/<article_id>/tags")
    @signed_in
    @limit_writes
    def add_tag(article_id: str) -> Response:
        account = required_reader()

A form sends `csrf_token()` as the field `csrf_token`, and a script as the header `X-CSRFToken`.
Calling it sets a cookie, so a page that anyone may read calls it only `if reader`.
"""

import re
from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Final, ParamSpec
from urllib.parse import quote, urlsplit

from flask import Blueprint, current_app, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from limits import RateLimitItemPerMinute
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from indexer.archive import Account, Message
from webapp.context import current_archive
from webapp.readers import rates
from webapp.readers.sessions import session_account
from webapp.responses import is_for_programs

# It is registered only where accounts are on.
blueprint = Blueprint("readers", __name__)

_P = ParamSpec("_P")
View = Callable[_P, ResponseReturnValue]

_READING: Final = ("GET", "HEAD", "OPTIONS")
_WAYS_IN: Final = tuple(
    f"readers.{view}" for view in ("sign_in", "sign_up", "forgotten_password", "set_password")
)
# By how their endpoints begin. Not even their error pages look at the session.
_SAME_FOR_ALL: Final = ("pictures.", "site.asset", "site.theme", "site.logo")


def current_reader() -> Account | None:
    """Whoever is signed in to the site, even if they are blocked."""
    is_same_for_all = (request.endpoint or "").startswith(_SAME_FOR_ALL)
    if blueprint.name not in current_app.blueprints or is_same_for_all:
        return None
    return None if is_for_programs(request.path) else session_account()


def required_reader() -> Account:
    """`current_reader`, for a view that is `signed_in`."""
    if not (account := current_reader()):
        raise Unauthorized(Message("You are not signed in. Sign in, and try again."))
    return account


def token_reader() -> Account:
    """Whose Bearer token a request to the API has. A cookie counts for nothing here."""
    if "token_reader" not in g:
        g.is_personal = True
        sent = request.authorization
        token = sent.token if sent and sent.type == "bearer" else None
        if not token:
            raise Unauthorized(
                "Send a token, as `Authorization: Bearer TOKEN`. Your account's page makes them.",
                www_authenticate=WWWAuthenticate("Bearer"),
            )
        if not (found := current_archive().accounts.with_token(token)):
            raise Unauthorized(
                "This token is not known. It may have been revoked.",
                www_authenticate=WWWAuthenticate("Bearer", {"error": "invalid_token"}),
            )
        _refuse_blocked(found)
        g.token_reader = found
    account: Account = g.token_reader
    return account


def signed_in(view: View[_P]) -> View[_P]:
    """For a site's route. To write, the reader must not be blocked, nor the form forged."""

    @wraps(view)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        g.is_personal = True
        if not (current_reader() or request.is_json):
            return redirect(sign_in_url(), HTTPStatus.SEE_OTHER)
        account = required_reader()
        if request.method not in _READING:
            check_csrf()
            _refuse_blocked(account)
        return view(*args, **kwargs)

    return guarded


def staff_only(view: View[_P]) -> View[_P]:
    """`signed_in`, and as staff."""

    @wraps(view)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        if not (account := required_reader()).is_staff:
            raise Forbidden(Message("This is for the library's staff."))
        _refuse_blocked(account)
        return view(*args, **kwargs)

    return signed_in(guarded)


def limit_writes(view: View[_P]) -> View[_P]:
    """Goes below `signed_in`, or on a route of the API. An account has one allowance for all."""

    @wraps(view)
    def limited(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        if request.method not in _READING:
            account = token_reader() if is_for_programs(request.path) else required_reader()
            if not account.is_staff:
                rate = RateLimitItemPerMinute(current_archive().settings.readers.writes_per_minute)
                rates.enforce(rate, "writes", account.name)
        return view(*args, **kwargs)

    return limited


def check_csrf() -> None:
    try:
        current_app.extensions["csrf"].protect()
    except CSRFError as error:
        raise Forbidden(
            Message(
                "This form is out of date, or your browser refuses this site's cookie. "
                "Go back, reload the page and try again."
            )
        ) from error


def sign_in_url() -> str:
    """After signing in, it leads back to this page, or to the form that was sent."""
    if request.endpoint in _WAYS_IN:
        return url_for("readers.sign_in", next=request.args.get("next"))
    return url_for("readers.sign_in", next=this_page() or None)


@blueprint.app_template_global()
def this_page() -> str:
    """Its path and query, for `next`. After a form is sent, those of the form's page."""
    if request.method in _READING:
        path, query = quote(request.script_root + request.path), request.query_string
    else:
        came_from = request.referrer or ""
        parts = urlsplit(came_from if came_from.startswith(request.root_url) else "")
        path, query = parts.path, parts.query.encode()
    return f"{path}?{quote(query, safe='%&=+')}" if query else path


def go_back(otherwise: str, anchor: str = "") -> ResponseReturnValue:
    """To where the reader came from, if `next` gives that as a path on this host."""
    wanted = request.args.get("next", "")
    # A browser reads a backslash as a slash, and drops tabs and line ends.
    url = wanted if re.fullmatch(r"/(?!/)[!-\[\]-~]*", wanted) else otherwise
    return redirect(f"{url}#{anchor}" if anchor else url, HTTPStatus.SEE_OTHER)


def _refuse_blocked(account: Account) -> None:
    if account.is_blocked:
        raise Forbidden(Message("The library has blocked this account from making changes."))
