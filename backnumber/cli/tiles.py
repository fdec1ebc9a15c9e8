"""The `tiles` command, which fills the picture cache ahead of readers."""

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

# The share of the cache to fill. Its shards fill unevenly, so more would evict the first tiles.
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
    warmer, console = TileWarmer(), Console(stderr=True)
    with Archive.open(directory) as archive:
        named_pages = (page for id in ids or [None] for page in _page_ids(archive, id))
        pages = list(dict.fromkeys(named_pages))
        pictures = PictureService(archive, workers)
        usable_bytes = archive.settings.cache_bytes * _USABLE_SHARE
        finest_level = _OVERVIEW_LEVEL if overview else 0
        for page in track(pages, "Making tiles", console=console, disable=not console.is_terminal):
            if warmer.bytes > usable_bytes:
                break
            with suppress(NotFoundError):  # removed while this was running
                warmer.add_page(pictures, page, finest=finest_level, workers=workers)
    is_full = warmer.bytes > usable_bytes
    pages_left = len(pages) - warmer.pages - len(warmer.faults) if is_full else 0

    if as_json:
        faults = [
            {"page": page, "file": str(fault.path), "cause": fault.cause}
            for page, fault in warmer.faults.items()
        ]
        counts = {"pages": warmer.pages, "tiles": warmer.tiles, "bytes": warmer.bytes}
        print_json({**counts, "pages_left": pages_left, "faults": faults})
    else:
        click.echo(
            f"Pages ready: {warmer.pages:,} ({warmer.tiles:,} tiles, {decimal(warmer.bytes)})"
        )
        for fault in warmer.faults.values():
            click.echo(str(fault), err=True)
        if pages_left:
            click.echo(
                f"The cache is full, with {pages_left:,} of the pages left. Raise "
                "cache.megabytes in backnumber.toml, name fewer pages, or use --overview.",
                err=True,
            )
    if warmer.faults or pages_left:
        raise SystemExit(1)


def _page_ids(archive: Archive, id: str | None) -> list[str]:
    """Return the ids of the pages to make tiles for, given the id of a page, issue or paper.

    With None, the whole archive is taken. A page with no scan is left out unless `id` names it.
    """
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
