"""`search` and `export`: the API's answers, without a server."""

import sys
from collections.abc import Callable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Final

import click
import msgspec

from backnumber.cli.common import archive_option, counted, json_option, print_json, visible
from indexer.archive import (
    FACETS,
    SCOPES,
    Archive,
    Marked,
    QueryError,
    SearchRequest,
    SearchResults,
    Sort,
    request_from,
)
from webapp.api.payloads import article_json, results_json
from webapp.filter_values import has_articles, value_labels, with_held_values

_VALUES_SHOWN: Final = 12


def _filter_options(command: Callable[..., None]) -> Callable[..., None]:
    for name in reversed((*FACETS, *SCOPES)):
        flag = f"--{name.replace('_', '-')}"
        option = click.option(flag, metavar="VALUE", multiple=True, help="May be repeated.")
        command = option(command)
    return command


@click.command()
@click.argument("query", nargs=-1)
@archive_option
@_filter_options
@click.option("--from", metavar="DATE", help="The earliest year, month or day.")
@click.option("--to", metavar="DATE", help="The latest.")
@click.option("--sort", type=click.Choice([order.value for order in Sort]))
@click.option("--tolerant/--no-tolerant", default=True, help="Whether to find misread words too.")
@click.option("--limit", type=int, help="How many results to show.")
@click.option("--cursor", help="Go on from an earlier search.")
@json_option
def search(
    query: tuple[str, ...], directory: Path, tolerant: bool, as_json: bool, **asked: Any
) -> None:
    """Search the archive, as the API does.

    \b
    Examples:
      backnumber search 'shearing strike' --category News --from 1901
      backnumber search '"john smith"~3 -auction' --sort date --json
    """
    parameters = {
        name: list(value) if isinstance(value, tuple) else [str(value)]
        for name, value in asked.items()
        if value is not None
    } | {"q": [" ".join(query)], "tolerant": [str(tolerant).lower()]}
    with Archive.open(directory) as archive:
        try:
            found = _search(archive, request_from(parameters))
        except QueryError as error:
            raise click.UsageError(str(error)) from error
    if as_json:
        print_json(results_json(found))
    else:
        _show(found)


@click.command()
@archive_option
def export(directory: Path) -> None:
    """Print every article that readers may see, as JSON Lines.

    \b
    Examples:
      backnumber export > articles.jsonl
      backnumber export | jq -r .heading
    """
    output = sys.stdout.buffer
    with Archive.open(directory) as archive:
        for view in archive.articles():
            output.write(msgspec.json.encode(article_json(view)) + b"\n")
    output.flush()


def _search(archive: Archive, request: SearchRequest) -> SearchResults:
    request = with_held_values(archive, request)
    for name, values in request.filters.items():
        for value in values:
            if not has_articles(archive, name, value):
                labels = set(value_labels(archive, name).values())
                choices = get_close_matches(value, labels, _VALUES_SHOWN, cutoff=0)
                hint = f" The nearest: {'; '.join(choices)}." if choices else ""
                flag = name.replace("_", "-")
                click.echo(visible(f"Warning: no article has --{flag} “{value}”.{hint}"), err=True)
    return archive.search(request)


def _show(found: SearchResults) -> None:
    for number, result in enumerate(found.results, found.start + 1):
        source = f"{result.publication_name}, {result.date}, page {', '.join(result.page_labels)}"
        click.echo(f"{number}. {_styled(result.heading, bold=True) or '(no heading)'}")
        click.secho(visible(f"   {source} · {result.category} · {result.id}"), dim=True)
        click.echo(f"   {_styled(result.snippet)}\n")
    categories = [f"{value} {count:,}" for value, count in found.facets.get("category", ())]
    click.echo(visible("; ".join([counted(found.total, "result"), *categories])))
    for word, spellings in (*found.names.items(), *found.spellings.items()):
        click.echo(visible(f"{word} was also found as: {', '.join(spellings)}"))
    if found.next:
        click.echo(f"For more, add: --cursor {found.next}")


def _styled(marked: Marked, *, bold: bool = False) -> str:
    return "".join(
        click.style(visible(run.text), bold=bold, reverse=run.highlighted or None) for run in marked
    )
