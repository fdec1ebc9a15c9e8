"""`tiles`: fills the cache ahead of readers."""

from contextlib import suppress
from pathlib import Path
from typing import Final

import click
from rich.console import Console
from rich.filesize import decimal
from rich.progress import track

from backnumber.cli.common import archive_option, json_option, print_json
from indexer.archive import Archive, NotFoundError
from webapp.imaging.service import PictureService, TileWarmer

# The cache's shards fill unevenly, and past this the first tiles made would soon be pushed out.
_USABLE_SHARE: Final = 0.8
_OVERVIEW_LEVEL: Final = 2


@click.command("tiles")
@archive_option
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option(
    "--overview", is_flag=True, help="Stop at a quarter of full size, which shows a whole page."
)
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    default=2,
    show_default=True,
    help="How many tiles are drawn at once.",
)
@json_option
def command(
    directory: Path, ids: tuple[str, ...], overview: bool, workers: int, as_json: bool
) -> None:
    """Make tiles ahead of readers, for papers, issues or pages; by default for all.

    \b
    Examples:
      backnumber tiles
      backnumber tiles --overview
      backnumber tiles PAPER_ID ISSUE_ID
    """
    warmed, console = TileWarmer(), Console(stderr=True)
    with Archive.open(directory) as archive:
        pages = list(dict.fromkeys(page for id in ids or [None] for page in _pages(archive, id)))
        pictures = PictureService(archive, workers)
        room = archive.settings.cache_bytes * _USABLE_SHARE
        finest = _OVERVIEW_LEVEL if overview else 0
        for page in track(pages, "Making tiles", console=console, disable=not console.is_terminal):
            if warmed.bytes > room:
                break
            with suppress(NotFoundError):  # removed while this was running
                warmed.add_page(pictures, page, finest=finest, workers=workers)
    left = len(pages) - warmed.pages - len(warmed.faults) if warmed.bytes > room else 0

    if as_json:
        faults = [
            {"page": page, "file": str(fault.path), "cause": fault.cause}
            for page, fault in warmed.faults.items()
        ]
        counts = {"pages": warmed.pages, "tiles": warmed.tiles, "bytes": warmed.bytes}
        print_json({**counts, "pages_left": left, "faults": faults})
    else:
        click.echo(
            f"Pages ready: {warmed.pages:,} ({warmed.tiles:,} tiles, {decimal(warmed.bytes)})"
        )
        for fault in warmed.faults.values():
            click.echo(str(fault), err=True)
        if left:
            click.echo(
                f"The cache is full, with {left:,} of the pages left. Raise cache.megabytes in "
                "backnumber.toml, name fewer pages, or use --overview.",
                err=True,
            )
    if warmed.faults or left:
        raise SystemExit(1)


def _pages(archive: Archive, id: str | None) -> list[str]:
    """The pages with a scan in whatever has this id; with None, in the whole archive."""
    if id is not None:
        with suppress(NotFoundError):
            return [archive.page(id).page.id]
        with suppress(NotFoundError):
            return [page.id for page in archive.issue(id).pages if page.scan]
        try:
            archive.publication(id)
        except NotFoundError:
            raise NotFoundError(f"No paper, issue or page in view has the id {id}.") from None
    issues = (archive.issue(entry.id) for entry in archive.issues(publication=id))
    return [page.id for issue in issues for page in issue.pages if page.scan]
