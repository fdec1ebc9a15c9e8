"""`withdraw`, `embargo` and `restore`."""

from pathlib import Path

import click

from backnumber.cli.common import archive_option, json_option, report
from indexer.archive import Archive
from indexer.visibility import WithdrawalKind

_reason_option = click.option(
    "--reason", required=True, help="Why, for the log. Readers never see it."
)


@click.command()
@click.argument("item", metavar="ID")
@_reason_option
@archive_option
@json_option
def withdraw(item: str, reason: str, directory: Path, as_json: bool) -> None:
    """Take an article, page, issue or paper out of sight, at once.

    \b
    Examples:
      backnumber withdraw issn01576925_1929-09-13_divarticle4 --reason "court order"
      backnumber withdraw issn01576925 --reason "licence ended"
    """
    with Archive.open(directory) as archive:
        done = archive.withdraw(item, reason)
    report(done, f"Withdrew the {done.kind} {done.id}.", as_json=as_json)


@click.command()
@click.argument("paper", metavar="ID")
@click.option("--from", "date", metavar="DATE", required=True, help="The first date to hide.")
@_reason_option
@archive_option
@json_option
def embargo(paper: str, date: str, reason: str, directory: Path, as_json: bool) -> None:
    """Hide a paper's issues from a date on. Run it again to move the date.

    \b
    Examples:
      backnumber embargo issn01576925 --from 1955 --reason "in copyright"
    """
    with Archive.open(directory) as archive:
        done = archive.embargo(paper, date, reason)
    report(done, f"{done.id} is under embargo from {done.from_day}.", as_json=as_json)


@click.command()
@click.argument("item", metavar="ID")
@click.option("--reason", default="", help="Why, for the log.")
@archive_option
@json_option
def restore(item: str, reason: str, directory: Path, as_json: bool) -> None:
    """Undo a withdrawal, or lift an embargo.

    \b
    Examples:
      backnumber restore issn01576925_1929-09-13_divarticle4
    """
    with Archive.open(directory) as archive:
        undone = archive.restore(item, reason)
    what = (
        "Lifted the embargo on"
        if undone.kind is WithdrawalKind.EMBARGO
        else f"Restored the {undone.kind}"
    )
    report(undone, f"{what} {item}.", as_json=as_json)
