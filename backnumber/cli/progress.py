"""A progress bar on standard error, which leaves standard output to the result."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from indexer.ingest import Observer


class _Bar(Observer):
    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._task = progress.add_task("Starting", total=None)

    def waiting(self) -> None:
        click.echo("Waiting: another ingest or reindex is changing this archive's index.", err=True)

    def starting(self, stage: str, issues: int | None) -> None:
        self._progress.remove_task(self._task)
        self._task = self._progress.add_task(stage, total=issues)

    def advanced(self, issues: int = 1) -> None:
        self._progress.advance(self._task, issues)


@contextmanager
def progress_bar() -> Iterator[Observer]:
    console = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(
        *columns,
        console=console,
        transient=True,
        refresh_per_second=4,
        disable=not console.is_terminal,
    ) as progress:
        yield _Bar(progress)
