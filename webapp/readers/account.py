"""A reader's account page: email, password, API tokens, downloading their data, and deletion."""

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
    return _account_page()


@blueprint.get("/account/data.json")
@signed_in
def download_data() -> ResponseReturnValue:
    """Send all that is stored about the reader, as a JSON file."""
    document = msgspec.json.encode(current_archive().personal_data(required_reader()))
    return attachment(msgspec.json.format(document), "my-data.json", "application/json")


def _account_form(path: str) -> Callable[[_Change], _Change]:
    """Make a decorator that routes one of the account page's forms to the function that saves it.

    A GET of the form's address shows the account page, and so does an AccountError.
    """

    def register(change: _Change) -> _Change:
        @wraps(change)
        def view() -> ResponseReturnValue:
            try:
                return change(required_reader()) if request.method == "POST" else _account_page()
            except AccountError as error:
                return _account_page(error)

        blueprint.route(path, methods=["GET", "POST"])(signed_in(limit_writes(view)))
        return change

    return register


@_account_form("/account/email")
def change_email(reader: Account) -> ResponseReturnValue:
    _confirm_password(reader)
    current_archive().accounts.set_email(reader, field("email"))
    return _back_to_account(_("Your email address is saved."))


@_account_form("/account/password")
def change_password(reader: Account) -> ResponseReturnValue:
    _confirm_password(reader)
    current_archive().accounts.set_password(reader, field("password"))
    begin_session(reader, is_kept=session.permanent)
    return _back_to_account(_("Your password is changed. You are signed out everywhere else."))


@_account_form("/account/tokens")
def make_token(reader: Account) -> ResponseReturnValue:
    """Create an API token. It is shown only in this response, since it is not stored."""
    _confirm_password(reader)
    return _account_page(
        new_token=current_archive().accounts.new_token(reader, label=field("label"))
    )


@_account_form("/account/tokens/revoke")
def revoke_token(reader: Account) -> ResponseReturnValue:
    current_archive().accounts.revoke(reader, field("token"))
    return _back_to_account(_("The token is revoked."))


@_account_form("/account/delete")
def delete_account(reader: Account) -> ResponseReturnValue:
    _confirm_password(reader)
    current_archive().accounts.delete(reader)
    end_session()
    return form_page("account_deleted")


def _confirm_password(reader: Account) -> None:
    """Raise AccountError unless the form has the reader's current password.

    Somebody else may have sat down at a computer that was left signed in.
    """
    if not authenticated(reader.name, field("current")):
        raise AccountError(Message("That is not your password."), "current")


def _account_page(error: AccountError | None = None, new_token: str = "") -> ResponseReturnValue:
    tokens = current_archive().accounts.api_tokens(required_reader())
    return form_page("account", error, tokens=tokens, new_token=new_token)


def _back_to_account(notice: str) -> ResponseReturnValue:
    flash(notice)
    return redirect(url_for("readers.account"), HTTPStatus.SEE_OTHER)
