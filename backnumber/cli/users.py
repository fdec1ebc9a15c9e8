"""`user`: readers' accounts, as staff look after them."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import Final

import click

from backnumber.cli.common import archive_option, counted, json_option, report
from indexer.archive import Account, Archive, Purpose, password_link

LINK_LIFETIME: Final = timedelta(days=7)

_reason_option = click.option("--reason", metavar="TEXT", default="", help="For the staff's log.")


@click.group("user")
@archive_option
@click.pass_context
def command(ctx: click.Context, directory: Path) -> None:
    """Look after readers' accounts. A running server follows at once.

    \b
    Examples:
      backnumber user add "Ada Byron" --staff
      backnumber user reset "Ada Byron"
      backnumber user block spammer --reason "advertisements in the text"
    """
    ctx.obj = directory


def _subcommand(name: str) -> Callable[[Callable[..., tuple[object, str]]], click.Command]:
    """Its function is given the open archive, and gives back a JSON document and a sentence."""

    def register(act: Callable[..., tuple[object, str]]) -> click.Command:
        @command.command(name, help=act.__doc__, params=getattr(act, "__click_params__", [])[::-1])
        @archive_option
        @json_option
        @click.pass_context
        def run(ctx: click.Context, /, directory: Path, as_json: bool, **values: object) -> None:
            is_given = ctx.get_parameter_source("directory") == click.ParameterSource.COMMANDLINE
            with Archive.open(directory if is_given else ctx.obj) as archive:
                report(*act(archive, **values), as_json=as_json)
                if not archive.settings.readers.are_accounts_on:
                    click.echo(
                        'Accounts are off. Set accounts = "invited" or "open" under [readers] in '
                        f"{archive.directory / 'backnumber.toml'}, and restart the server.",
                        err=True,
                    )

        return run

    return register


@_subcommand("add")
@click.argument("name")
@click.option("--staff", is_flag=True, help="Let them roll back, block and withdraw.")
@click.option("--email", metavar="ADDRESS", default="", help="For a forgotten password.")
def add(archive: Archive, name: str, staff: bool, email: str) -> tuple[object, str]:
    """Make an account, with an API token and a link that sets its password."""
    account = archive.accounts.add(name, email=email, is_staff=staff)
    archive.accounts.log(None, "add staff" if staff else "add account", account.name)
    token = archive.accounts.new_token(account, label="backnumber user add")
    link, advice = _link(archive, account)
    return (
        {**_described(account), "token": token, "link": link},
        f"Name:  {account.name}\nToken: {token}\nLink:  {link}\n{advice}",
    )


@_subcommand("list")
def list_accounts(archive: Archive) -> tuple[object, str]:
    """List the accounts, oldest first."""
    found = archive.accounts.everyone()
    width = max((len(each.name) for each in found), default=0)
    lines = [
        f"{each.name:{width}}  {each.joined[:10]}  {each.email}"
        f"{'  staff' * each.is_staff}{'  blocked' * each.is_blocked}".rstrip()
        for each in found
    ]
    total = f"{counted(len(found), 'account')}."
    return {"accounts": list(map(_described, found))}, "\n".join([*lines, total])


@_subcommand("reset")
@click.argument("name")
def reset(archive: Archive, name: str) -> tuple[object, str]:
    """Make a link that sets a new password."""
    account = archive.accounts.named(name)
    archive.accounts.log(None, "reset link", account.name)
    link, advice = _link(archive, account)
    return {"name": account.name, "link": link}, f"{link}\n{advice}"


@_subcommand("token")
@click.argument("name")
@click.option("--label", metavar="TEXT", default="backnumber user token", help="What it is for.")
def token(archive: Archive, name: str, label: str) -> tuple[object, str]:
    """Make another API token."""
    account = archive.accounts.named(name)
    made = archive.accounts.new_token(account, label=label)
    archive.accounts.log(None, "make token", account.name)
    return {"name": account.name, "token": made}, made


@_subcommand("tokens")
@click.argument("name")
def tokens(archive: Archive, name: str) -> tuple[object, str]:
    """List an account's API tokens, by id."""
    held = archive.accounts.api_tokens(archive.accounts.named(name))
    lines = [f"{each.id}  {each.made[:10]}  {each.label}" for each in held]
    total = f"{counted(len(held), 'token')}."
    return {"tokens": list(map(asdict, held))}, "\n".join([*lines, total])


@_subcommand("revoke")
@click.argument("name")
@click.argument("token_id", metavar="[ID]", required=False)
def revoke(archive: Archive, name: str, token_id: str | None) -> tuple[object, str]:
    """Revoke one of an account's API tokens, or all of them."""
    account = archive.accounts.named(name)
    count = archive.accounts.revoke(account, token_id)
    archive.accounts.log(None, "revoke tokens", account.name)
    return {"name": account.name, "revoked": count}, f"Revoked {counted(count, 'token')}."


@_subcommand("block")
@click.argument("name")
@_reason_option
def block(archive: Archive, name: str, reason: str) -> tuple[object, str]:
    """Stop an account from changing anything."""
    archive.accounts.block(archive.accounts.named(name), None, reason)
    return _now(archive, name, "is blocked")


@_subcommand("unblock")
@click.argument("name")
@_reason_option
def unblock(archive: Archive, name: str, reason: str) -> tuple[object, str]:
    """Undo `block`."""
    archive.accounts.unblock(archive.accounts.named(name), None, reason)
    return _now(archive, name, "is not blocked")


@_subcommand("promote")
@click.argument("name")
@_reason_option
def promote(archive: Archive, name: str, reason: str) -> tuple[object, str]:
    """Make an account one of the staff."""
    archive.accounts.set_staff(archive.accounts.named(name), True, reason)
    return _now(archive, name, "is staff")


@_subcommand("demote")
@click.argument("name")
@_reason_option
def demote(archive: Archive, name: str, reason: str) -> tuple[object, str]:
    """Undo `promote`, or `add --staff`."""
    archive.accounts.set_staff(archive.accounts.named(name), False, reason)
    return _now(archive, name, "is not staff")


@_subcommand("delete")
@click.argument("name")
def delete(archive: Archive, name: str) -> tuple[object, str]:
    """Delete an account and its lists. Its corrections and tags stay, with no name."""
    account = archive.accounts.named(name)
    archive.accounts.delete(account)
    archive.accounts.log(None, "delete account", account.name)
    return {"name": account.name, "deleted": True}, f"{account.name} is deleted."


def _link(archive: Archive, account: Account) -> tuple[str, str]:
    token = archive.accounts.new_token(account, Purpose.PASSWORD, lifetime=LINK_LIFETIME)
    advice = f"The link sets a password. It works once, within {LINK_LIFETIME.days} days."
    if not archive.settings.public_url:
        advice += "\nIf the site is at another address, put that in, or set public_url."
    return password_link(archive.settings, token), advice


def _described(account: Account) -> dict[str, object]:
    return {
        "name": account.name,
        "email": account.email,
        "joined": account.joined,
        "staff": account.is_staff,
        "blocked": account.is_blocked,
    }


def _now(archive: Archive, name: str, state: str) -> tuple[object, str]:
    account = archive.accounts.named(name)
    return _described(account), f"{account.name} {state}."
