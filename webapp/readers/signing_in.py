"""The routes for signing up, in and out, and for setting a password by a link."""

from datetime import timedelta
from http import HTTPStatus
from typing import Final

from flask import abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from limits import RateLimitItemPerHour, RateLimitItemPerMinute

from indexer.archive import Account, AccountError, Message
from webapp.context import client_network, current_archive
from webapp.readers import rates
from webapp.readers.access import blueprint, check_csrf, current_reader, go_back
from webapp.readers.reset_mail import send_reset_mail
from webapp.readers.sessions import begin_session, end_session
from webapp.site.language_choice import chosen_language
from webapp.translations import _

# A class or a reading room shares one network address.
FORMS_FROM_A_NETWORK: Final = RateLimitItemPerMinute(100, 10)
SIGN_UPS_FROM_A_NETWORK: Final = RateLimitItemPerHour(60)
# Guesses at one account's password. The lower limit counts each network apart, so that one
# stranger cannot lock a reader out.
GUESSES_FROM_A_NETWORK: Final = RateLimitItemPerMinute(10, 10)
GUESSES_FROM_ANYWHERE: Final = RateLimitItemPerHour(100)
MAILS_TO_AN_ADDRESS: Final = RateLimitItemPerHour(3)
MAILED_LINK_LIFETIME: Final = timedelta(hours=1)
_MAX_FIELD_LENGTH: Final = 1000


@blueprint.route("/sign-up", methods=["GET", "POST"])
def sign_up() -> ResponseReturnValue:
    archive = current_archive()
    if archive.settings.readers.accounts != "open":
        abort(HTTPStatus.NOT_FOUND, Message("Accounts are by invitation. Ask the library for one."))
    if not _accept_post():
        return _back_or_home() if current_reader() else form_page("sign_up")
    rates.enforce(SIGN_UPS_FROM_A_NETWORK, "sign up", client_network())
    try:
        account = archive.accounts.add(field("name"), field("password"), field("email"))
    except AccountError as error:
        return form_page("sign_up", error)
    begin_session(account)
    return _back_or_home()


@blueprint.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    if not _accept_post():
        return _back_or_home() if current_reader() else form_page("sign_in")
    if not (account := authenticated(field("name"), field("password"))):
        wrong = Message("The name or the password is wrong.")
        return form_page("sign_in", AccountError(wrong, "password"))
    begin_session(account, is_kept=bool(field("keep")))
    return _back_or_home()


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    """Sign the reader out. It is not guarded or limited, so even a blocked reader can leave."""
    if current_reader():
        check_csrf()
        end_session()
    return redirect(url_for("site.home"), HTTPStatus.SEE_OTHER)


@blueprint.route("/forgotten-password", methods=["GET", "POST"])
def forgotten_password() -> ResponseReturnValue:
    """Mail a password link on request. The page is the same whether or not the account exists."""
    is_sent = _accept_post() and bool(current_archive().settings.readers.smtp_host)
    if is_sent:
        _mail_links(field("name").strip())
    return form_page("forgotten_password", is_sent=is_sent)


@blueprint.route("/set-password", methods=["GET", "POST"])
def set_password() -> ResponseReturnValue:
    """Let the holder of a link set the account's password, and sign them in.

    The token is in the query string, which is never logged. Sending the form uses it up, but a
    visit does not.
    """
    accounts, token = current_archive().accounts, request.args.get("token", "")
    is_sent = _accept_post()
    if not (account := accounts.with_password_link(token)):
        page, _status = form_page("set_password", account=None)
        return page, HTTPStatus.GONE
    if not is_sent:
        return form_page("set_password", account=account)
    try:
        accounts.reset_password(token, field("password"))
    except AccountError as error:
        return form_page("set_password", error, account=account)
    _forget_guesses(account.name)
    begin_session(account)
    flash(_("Your password is set, and you are signed in."))
    return redirect(url_for("readers.account"), HTTPStatus.SEE_OTHER)


def authenticated(name: str, password: str) -> Account | None:
    """Return the account if the password is right, or None. Refuse too many guesses with 429.

    A guess is counted before it is checked, so that sending many at once gains nothing.
    """
    name_key = current_archive().accounts.name_key(name)
    rates.enforce(GUESSES_FROM_A_NETWORK, "guess", name_key, client_network())
    rates.enforce(GUESSES_FROM_ANYWHERE, "guess", name_key)
    if account := current_archive().accounts.with_password(name, password):
        _forget_guesses(name)
    return account


def field(name: str) -> str:
    """Return a form field, cut to a length above every limit, so too much is still refused."""
    return request.form.get(name, "")[:_MAX_FIELD_LENGTH]


def form_page(name: str, error: AccountError | None = None, **values: object) -> tuple[str, int]:
    """Render a template from `readers/`. Return it with its status: 400 if there is an error."""
    page = render_template(f"readers/{name}.html", error=error, **values)
    return page, HTTPStatus.BAD_REQUEST if error else HTTPStatus.OK


def _accept_post() -> bool:
    """Tell whether the request is a POST, and refuse a forged or too frequent one.

    Either way, the response is marked as personal, so that it is not cached.
    """
    g.is_personal = True
    if request.method == "POST":
        check_csrf()
        rates.enforce(FORMS_FROM_A_NETWORK, "forms", client_network())
    return request.method == "POST"


def _forget_guesses(name: str) -> None:
    """Reset the counts of guesses at an account's password."""
    name_key = current_archive().accounts.name_key(name)
    rates.limiter.clear(GUESSES_FROM_A_NETWORK, "guess", name_key, client_network())
    rates.limiter.clear(GUESSES_FROM_ANYWHERE, "guess", name_key)


def _back_or_home() -> ResponseReturnValue:
    return go_back(url_for("site.home"))


def _mail_links(name_or_email: str) -> None:
    """Mail a password link for each matching account, unless their address has had too many."""
    archive = current_archive()
    accounts = archive.accounts.for_reset_mail(name_or_email)
    if not (accounts and rates.limiter.hit(MAILS_TO_AN_ADDRESS, "mail", accounts[0].email)):
        return
    language = f"&lang={tag}" if (tag := chosen_language()) else ""
    links = [
        (account.name, archive.accounts.new_password_link(account, MAILED_LINK_LIFETIME) + language)
        for account in accounts
    ]
    send_reset_mail(archive.settings, accounts[0].email, links)
