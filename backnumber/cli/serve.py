from pathlib import Path

import click

from backnumber.cli.common import archive_option


@click.command("serve")
@archive_option
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="The port to listen on; 0 takes any free one.",
)
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    help="How many processes serve.  [default: one for each core, up to 4]",
)
@click.option("--access-log", is_flag=True, help="Log requests as well as faults.")
def command(directory: Path, host: str, port: int, workers: int | None, access_log: bool) -> None:
    """Serve the site, the JSON API and IIIF.

    \b
    Examples:
      backnumber serve
      backnumber serve --archive /srv/papers --host 0.0.0.0 --port 8080 --access-log
    """
    # Imported here so that the other commands start without the web stack.
    from webapp.server import serve

    serve(directory, host, port, workers, access_log=access_log)
