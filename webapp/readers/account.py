"""A reader's own account: email, password, API tokens, their data, and the way out."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus

import msgspec
from flask import flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from indexer.archive import Account, AccountError, Message
from webapp.context import current_archive
from webapp.readers.access import blueprint, limit_writes, required_reader, signed_in
from webapp.readers.sessions import begin_session, end_session
from webapp.readers.signing_in import authenticated, field, form_page
from webapp.responses import attachment
from webapp.translations import _

_Change = Callable[[Account], ResponseReturnValue]


@blueprint.get("/account")
@signed_in
def account() -> ResponseReturnValue:
    return _page()


@blueprint.get("/account/data.json")
@signed_in
def download_data() -> ResponseReturnValue:
    held = msgspec.json.encode(current_archive().personal_data(required_reader()))
    return attachment(msgspec.json.format(held), "my-data.json", "application/json")


def _form(path: str) -> Callable[[_Change], _Change]:
    """One of the page's forms. Its address shows the page too, as after a fault in the form."""

    def register(change: _Change) -> _Change:
        @wraps(change)
        def view() -> ResponseReturnValue:
            try:
                return change(required_reader()) if request.method == "POST" else _page()
            except AccountError as error:
                return _page(error)

        blueprint.route(path, methods=["GET", "POST"])(signed_in(limit_writes(view)))
        return change

    return register


@_form("/account/email")
def change_email(reader: Account) -> ResponseReturnValue:
    _confirm(reader)
    current_archive().accounts.set_email(reader, field("email"))
    return _done(_("Your email address is saved."))


@_form("/account/password")
def change_password(reader: Account) -> ResponseReturnValue:
    _confirm(reader)
    current_archive().accounts.set_password(reader, field("password"))
    begin_session(reader, is_kept=session.permanent)
    return _done(_("Your password is changed. You are signed out everywhere else."))


@_form("/account/tokens")
def make_token(reader: Account) -> ResponseReturnValue:
    """It is shown in this answer alone, since it is stored nowhere."""
    _confirm(reader)
    return _page(new_token=current_archive().accounts.new_token(reader, label=field("label")))


@_form("/account/tokens/revoke")
def revoke_token(reader: Account) -> ResponseReturnValue:
    current_archive().accounts.revoke(reader, field("token"))
    return _done(_("The token is revoked."))


@_form("/account/delete")
def delete_account(reader: Account) -> ResponseReturnValue:
    _confirm(reader)
    current_archive().accounts.delete(reader)
    end_session()
    return form_page("account_deleted")


def _confirm(reader: Account) -> None:
    """Somebody else may have sat down at a computer that was left signed in."""
    if not authenticated(reader.name, field("current")):
        raise AccountError(Message("That is not your password."), "current")


def _page(error: AccountError | None = None, new_token: str = "") -> ResponseReturnValue:
    tokens = current_archive().accounts.api_tokens(required_reader())
    return form_page("account", error, tokens=tokens, new_token=new_token)


def _done(notice: str) -> ResponseReturnValue:
    flash(notice)
    return redirect(url_for("readers.account"), HTTPStatus.SEE_OTHER)
