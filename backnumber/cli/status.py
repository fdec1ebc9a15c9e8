"""`status`: what an archive holds, and what is amiss."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Final

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from backnumber.cli.common import (
    REINDEX_DUE,
    archive_option,
    counted,
    json_option,
    print_json,
    visible,
)
from indexer.archive import Archive, Status
from indexer.restrictions.withdrawals import Withdrawal

_LINES_SHOWN: Final = 10


@click.command("status")
@archive_option
@click.option("--quick", is_flag=True, help="Do not look for each page's files.")
@json_option
def command(directory: Path, quick: bool, as_json: bool) -> None:
    """Show holdings, withdrawals, issues waiting to be indexed, and missing files.

    \b
    Examples:
      backnumber status
      backnumber status --json | jq .log
    """
    with Archive.open(directory) as archive:
        status = archive.status(check_sources=not quick)
    if as_json:
        print_json(status)
    else:
        _show(status)


def _show(status: Status) -> None:
    click.echo(visible(f"Archive:   {status.archive}\nCatalogue: {status.database}"))
    indexed = status.index_fault or counted(status.indexed or 0, "article")
    click.echo(visible(f"Index:     {status.engine}: {indexed}"))
    if status.unrecorded:
        click.echo(
            f"{counted(status.unrecorded, 'issue')} loaded by an earlier release may show targets "
            "that this one withholds. Any ingest finds them."
        )
    if status.reindex_due:
        click.echo(REINDEX_DUE)
    if status.pending:
        click.echo(f"{counted(status.pending, 'issue')} waiting to be indexed by the next ingest.")
    if changed := status.unindexed_changes:
        click.echo(f"Readers' changes to {counted(changed, 'article')} are waiting to be indexed.")

    table = Table("Paper", "Id", "Dates", box=None, pad_edge=False)
    table.columns[1].no_wrap = True
    for heading in ("Issues", "Missing", "Pages", "Articles"):
        table.add_column(heading, justify="right")
    for held in status.publications:
        counts = (held.issues, held.missing_issues, held.pages, held.articles)
        table.add_row(
            Text(visible(held.publication.name)),
            held.publication.id,
            f"{held.first_date} to {held.last_date}",
            *(f"{count:,}" for count in counts),
        )
    console = Console()
    console.print()
    console.print(table if status.publications else "Readers can see nothing yet.", crop=False)

    _list("Roots", status.roots)
    _list("Files that have gone (if they have moved, use move-root)", status.missing_sources)
    _list(
        "Withdrawn or under embargo",
        [_words((w.kind, w.id, _now(w), w.from_day, w.reason)) for w in status.withdrawals],
    )
    _list("Log, latest first", [_words(vars(entry).values()) for entry in reversed(status.log)])


def _now(withdrawal: Withdrawal) -> str:
    is_elsewhere = withdrawal.hides and withdrawal.hides != (withdrawal.id,)
    return f"(now {', '.join(withdrawal.hides)})" if is_elsewhere else ""


def _words(parts: Iterable[str]) -> str:
    return "  ".join(filter(None, parts))


def _list(heading: str, lines: Sequence[object]) -> None:
    if lines:
        click.echo(f"\n{heading}:")
    for line in lines[:_LINES_SHOWN]:
        click.echo(f"  {visible(str(line))}")
    if len(lines) > _LINES_SHOWN:
        click.echo(f"  and {len(lines) - _LINES_SHOWN:,} more; --json lists them all")
