"""Identifies the reader behind a request, and guards the routes that need one. For example:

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
from werkzeug.urls import iri_to_uri

from indexer.archive import Account, Message
from webapp.context import current_archive
from webapp.readers import rates
from webapp.readers.sessions import session_account
from webapp.responses import is_for_programs

# This is registered only if accounts are on.
blueprint = Blueprint("readers", __name__)

_P = ParamSpec("_P")
View = Callable[_P, ResponseReturnValue]

_SAFE_METHODS: Final = ("GET", "HEAD", "OPTIONS")
_SIGN_IN_ENDPOINTS: Final = tuple(
    f"readers.{view}" for view in ("sign_in", "sign_up", "forgotten_password", "set_password")
)
# The starts of the endpoints that never read the session, not even for an error page.
_ANONYMOUS_ENDPOINTS: Final = ("pictures.", "site.asset", "site.theme", "site.logo")


def current_reader() -> Account | None:
    """Return the account that is signed in to the site, even if it is blocked, or None."""
    is_anonymous = (request.endpoint or "").startswith(_ANONYMOUS_ENDPOINTS)
    if blueprint.name not in current_app.blueprints or is_anonymous:
        return None
    return None if is_for_programs(request.path) else session_account()


def required_reader() -> Account:
    """Return the account that is signed in, or refuse the request with 401."""
    if not (account := current_reader()):
        raise Unauthorized(Message("You are not signed in. Sign in, and try again."))
    return account


def token_reader() -> Account:
    """Return the account whose Bearer token an API request has, or refuse the request.

    A session's cookie is ignored here.
    """
    if "token_reader" not in g:
        g.is_personal = True
        authorization = request.authorization
        token = authorization.token if authorization and authorization.type == "bearer" else None
        if not token:
            raise Unauthorized(
                "Send a token, as `Authorization: Bearer TOKEN`. Your account's page makes them.",
                www_authenticate=WWWAuthenticate("Bearer"),
            )
        if not (owner := current_archive().accounts.with_token(token)):
            raise Unauthorized(
                "This token is not known. It may have been revoked.",
                www_authenticate=WWWAuthenticate("Bearer", {"error": "invalid_token"}),
            )
        _refuse_blocked(owner)
        g.token_reader = owner
    account: Account = g.token_reader
    return account


def signed_in(view: View[_P]) -> View[_P]:
    """Guard a route of the site: send anyone who is not signed in to the sign-in page.

    A request that writes must also pass the CSRF check, and come from an account that is not
    blocked.
    """

    @wraps(view)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        g.is_personal = True
        if not (current_reader() or request.is_json):
            return redirect(sign_in_url(), HTTPStatus.SEE_OTHER)
        account = required_reader()
        if request.method not in _SAFE_METHODS:
            check_csrf()
            _refuse_blocked(account)
        return view(*args, **kwargs)

    return guarded


def staff_only(view: View[_P]) -> View[_P]:
    """Guard a route as `signed_in` does, and refuse anyone who is not staff or is blocked."""

    @wraps(view)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        if not (account := required_reader()).is_staff:
            raise Forbidden(Message("This is for the library's staff."))
        _refuse_blocked(account)
        return view(*args, **kwargs)

    return signed_in(guarded)


def limit_writes(view: View[_P]) -> View[_P]:
    """Count a route's writes against the account's rate limit. Staff are exempt.

    Put it below `signed_in`, or on a route of the API. All routes share one allowance.
    """

    @wraps(view)
    def limited(*args: _P.args, **kwargs: _P.kwargs) -> ResponseReturnValue:
        if request.method not in _SAFE_METHODS:
            account = token_reader() if is_for_programs(request.path) else required_reader()
            if not account.is_staff:
                rate = RateLimitItemPerMinute(current_archive().settings.readers.writes_per_minute)
                rates.enforce(rate, "writes", account.name)
        return view(*args, **kwargs)

    return limited


def check_csrf() -> None:
    """Refuse the request with 403 if it is from another site, or lacks the session's token."""
    if request.is_secure and _is_from_another_site():
        raise Forbidden(Message("This form was sent from another site, so it was refused."))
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
    """Return the address of the sign-in page, set to lead back to this page afterwards."""
    if request.endpoint in _SIGN_IN_ENDPOINTS:
        return url_for("readers.sign_in", next=request.args.get("next"))
    return url_for("readers.sign_in", next=this_page() or None)


@blueprint.app_template_global()
def this_page() -> str:
    """Return this page's path and query, for `next`. For a POST, those of the form's page."""
    if request.method in _SAFE_METHODS:
        path, query = iri_to_uri(request.script_root) + quote(request.path), request.query_string
    else:
        came_from = request.referrer or ""
        root = _origin() + iri_to_uri(request.script_root)
        parts = urlsplit(came_from if came_from.startswith(f"{root}/") else "")
        path, query = parts.path, parts.query.encode()
    return f"{path}?{quote(query, safe='%&=+')}" if query else path


def go_back(otherwise: str, anchor: str = "") -> ResponseReturnValue:
    """Redirect to the `next` parameter if that is a path on this host, or else to `otherwise`."""
    next_path = request.args.get("next", "")
    # A browser reads a backslash as a slash, and drops tabs and line ends.
    url = next_path if re.fullmatch(r"/(?!/)[!-\[\]-~]*", next_path) else otherwise
    return redirect(f"{url}#{anchor}" if anchor else url, HTTPStatus.SEE_OTHER)


def _is_from_another_site() -> bool:
    """Tell whether the browser says that another origin made this request.

    The token alone would not stop a neighbouring host that can plant a cookie. A browser that says
    nothing is judged by its token.
    """
    if fetch_site := request.headers.get("Sec-Fetch-Site"):
        return fetch_site not in ("same-origin", "none")
    # A browser that withholds the Referer sends "null" as the Origin.
    source = request.origin if request.origin not in (None, "null") else request.referrer
    return bool(source) and not f"{source}/".startswith(f"{_origin()}/")


def _origin() -> str:
    """Return the site's origin in ASCII, as browsers send it. `request.host_url` has accents."""
    return f"{request.scheme}://{request.host.lower()}"


def _refuse_blocked(account: Account) -> None:
    if account.is_blocked:
        raise Forbidden(Message("The library has blocked this account from making changes."))
