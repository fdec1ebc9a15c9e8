from pathlib import Path
from typing import Final

import click
import tomli_w

from backnumber.cli.common import archive_option_with
from backnumber.cli.ingest import show_summary, show_troubles
from backnumber.cli.progress import progress_bar
from indexer.archive import Archive
from indexer.resources import sample_dir
from indexer.settings import FILE_NAME
from webapp.server import serve

CONTRIBUTOR: Final = "Wattle Creek Public Library"
ABOUT: Final = "A demonstration. These papers, their library and all that they report are invented."


@click.command("demo")
@archive_option_with("demo-archive")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="The port to listen on; 0 takes any free one.",
)
def command(directory: Path, port: int) -> None:
    """Load the invented sample batch, and serve it.

    \b
    Examples:
      backnumber demo
      backnumber demo --port 8080
    """
    sample = sample_dir()
    if not (directory / FILE_NAME).exists():
        Archive.create(directory).close()
        with (directory / FILE_NAME).open("a", encoding="utf-8") as settings:
            settings.write("\n" + tomli_w.dumps({"site": {"about": ABOUT}}))
    with Archive.open(directory) as archive, progress_bar() as observer:
        report = archive.ingest(
            [sample], observer, contributor=CONTRIBUTOR, logo=sample / "logo.png"
        )
    show_troubles(report)
    show_summary(report)
    if not report.succeeded:
        raise SystemExit(1)
    serve(directory, "127.0.0.1", port)
