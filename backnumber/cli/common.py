"""Options and output that the commands share."""

import json
import os
from collections.abc import Callable
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import Any, TypeVar

import click

from indexer.errors import ArchiveError
from indexer.settings import checked_database, checked_engine

_Command = TypeVar("_Command", bound=Callable[..., Any])


def archive_option_with(default: str) -> Callable[[_Command], _Command]:
    return click.option(
        "--archive",
        "directory",
        metavar="DIR",
        type=click.Path(file_okay=False, path_type=Path),
        default=default,
        envvar="BACKNUMBER_ARCHIVE",
        show_default=True,
        show_envvar=True,
        help="The archive's folder.",
    )


def archive_option(command: _Command) -> _Command:
    return archive_option_with("archive")(command)


def json_option(command: _Command) -> _Command:
    return click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")(command)


def workers_option(command: _Command) -> _Command:
    return click.option(
        "--workers",
        type=click.IntRange(min=1),
        default=min(os.cpu_count() or 1, 8),
        help="How many processes share the work.  [default: one for each core, up to 8]",
    )(command)


def engine_option(help: str) -> Callable[[_Command], _Command]:
    return click.option("--engine", metavar="URL", callback=_check_store, help=help)


def store_options(command: _Command) -> _Command:
    engine = engine_option("Elasticsearch's address, for a new archive.")
    database = click.option(
        "--database", metavar="URL", callback=_check_store, help="PostgreSQL's, for a new archive."
    )
    return engine(database(command))


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2, default=_as_json))


def report(document: object, sentence: str, *, as_json: bool) -> None:
    if as_json:
        print_json(document)
    else:
        click.echo(visible(sentence))


def visible(text: str) -> str:
    """Text from a file or a file's name, with nothing left in it that a terminal would obey."""
    return "".join(char if char.isprintable() or char == "\n" else "\ufffd" for char in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _as_json(value: object) -> object:
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)


def _check_store(_: click.Context, option: click.Parameter, url: str | None) -> str | None:
    try:
        if url is not None:
            (checked_engine if option.name == "engine" else checked_database)(url)
    except ArchiveError as error:
        raise click.BadParameter(str(error)) from error
    return url
