"""`validate`, and how its report is shown."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

import click
from PIL import Image

from backnumber.cli.common import counted, json_option, print_json, visible
from backnumber.cli.progress import progress_bar
from indexer.acceptance import Report, Severity, validate
from indexer.acceptance.html_report import Cropper, write_html
from indexer.acceptance.report import CheckStatus, DeliverySummary, Finding
from indexer.errors import DeliveryError
from indexer.model import Box, Page
from webapp.imaging.cache import DiskCache
from webapp.imaging.geometry import Rect, on_page, page_size
from webapp.imaging.rendering import Rendering, resampled
from webapp.imaging.scans import ScanReader

_FINDINGS_SHOWN: Final = 10  # of each kind
_SCRATCH_BYTES: Final = 64 * 2**20
_FOLDER: Final = click.Path(exists=True, file_okay=False, path_type=Path)
_COLOURS: Final[dict[str, str]] = {
    Severity.ERROR: "red",
    Severity.WARNING: "yellow",
    CheckStatus.PASSED: "green",
    CheckStatus.FAILED: "red",
    CheckStatus.NOT_RUN: "yellow",
}


@click.command("validate")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--schemas", type=_FOLDER, help="XSD files to validate the XML against.")
@click.option("--images", type=_FOLDER, multiple=True, help="Where else to look for scans.")
@click.option(
    "--pagelist",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The library's pagelist.csv, if the batch does not hold it.",
)
@click.option(
    "--html",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Also write the report, with its sample, as one file to send.",
)
@click.option("--seed", default=0, show_default=True, help="Another number draws another sample.")
@click.option("--archive", "directory", hidden=True, expose_value=False)  # every command takes it
@json_option
def command(
    paths: tuple[Path, ...],
    schemas: Path | None,
    images: tuple[Path, ...],
    pagelist: Path | None,
    html: Path | None,
    seed: int,
    as_json: bool,
) -> None:
    """Check a contractor's batch, or any other delivery. Nothing is changed.

    \b
    Examples:
      backnumber validate /deliveries/3079-0001R1
      backnumber validate 3079-0001R1 --schemas xsd --images /scans --html report.html

    The exit status is 1 if there is an error. Warnings do not reject a batch.
    """
    if html:
        _check_destination(html, paths)
    with progress_bar() as bar:

        def progress(done: int, total: int) -> None:
            if done:
                bar.advanced()
            else:
                bar.starting("Checking", total)

        report = validate(
            *paths,
            image_roots=images,
            schemas=schemas,
            pagelist=pagelist,
            seed=seed,
            progress=progress,
        )
        if html:
            bar.starting("Cutting the sample's pictures", None)
            # A file name that is not Unicode must not cost the whole report.
            with _cropper() as crop, html.open("w", encoding="utf-8", errors="replace") as file:
                write_html(report, file, crop)
    if as_json:
        print_json(report.as_json())
    else:
        click.echo("\n".join(_lines(report)))
    if not report.accepted:
        raise SystemExit(1)


def _check_destination(html: Path, paths: tuple[Path, ...]) -> None:
    """Before the checks, which may take minutes."""
    if not html.parent.is_dir():
        raise click.BadParameter(f"there is no folder {html.parent}", param_hint="--html")
    if any(html.resolve().is_relative_to(path.resolve()) for path in paths):
        cause = "it is inside the delivery, which must stay as it came"
        raise click.BadParameter(cause, param_hint="--html")


@contextmanager
def _cropper() -> Iterator[Cropper]:
    with TemporaryDirectory(prefix="backnumber-") as scratch:
        scans = ScanReader(DiskCache(Path(scratch), _SCRATCH_BYTES))

        def crop(page: Page, box: Box, width: int) -> Image.Image | None:
            scan, region, size = page.scan, on_page(box, page), page_size(page)
            if scan is None or region is None:
                return None

            def read(area: Rect, level: int) -> Image.Image:
                return scans.read(scan, size, area, level, excerpt=True)

            try:
                return resampled(read, size, region, Rendering.fitting(region, width).size)
            except DeliveryError:
                return None

        yield crop


def _lines(report: Report) -> Iterator[str]:
    for findings in report.grouped():
        yield from _finding_lines(report, findings)
    for check in report.checks:
        status = click.style(f"{check.status:8}", fg=_COLOURS[check.status])
        yield f"{status} {check.description}"
        lead = "" if check.status is CheckStatus.NOT_RUN else "Not checked: "
        for omission in check.omissions:
            yield click.style(f"           {lead}{visible(omission)}", dim=True)
    for delivery in report.deliveries:
        yield from _tracking_lines(delivery)
    verdict, colour = ("Accepted", "green") if report.accepted else ("Rejected", "red")
    tally = f"{counted(report.errors, 'error')}, {counted(report.warnings, 'warning')}"
    yield f"\n{click.style(verdict, fg=colour, bold=True)}: {tally}."


def _finding_lines(report: Report, findings: list[Finding]) -> Iterator[str]:
    first = findings[0]
    yield click.style(f"{first.severity} {first.code}", fg=_COLOURS[first.severity], bold=True)
    for finding in findings[:_FINDINGS_SHOWN]:
        line = f":{finding.line}" if finding.line else ""
        yield visible(f"  {report.short_path(finding.path)}{line}: {finding.message}")
    if more := findings[_FINDINGS_SHOWN:]:
        yield f"  and {len(more):,} more; --json lists them all"
    yield f"  Remedy: {first.remedy}\n"


def _tracking_lines(delivery: DeliverySummary) -> Iterator[str]:
    counts = {"issue": delivery.issues, "page": delivery.pages, "article": delivery.articles}
    lacks = {"missing issue": delivery.missing_issues, "missing page": delivery.missing_pages}
    counts |= {noun: count for noun, count in lacks.items() if count}
    figures = ", ".join(counted(count, noun) for noun, count in counts.items())
    yield visible(f"\n{delivery.path.name}: {figures}")
    for category, count in delivery.categories.items() if delivery.articles else ():
        yield visible(f"  {count:7,} {delivery.share(category):6.1%}  {category}")
