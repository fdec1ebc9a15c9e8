"""From the paths that were named to the issues that need reading."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Final

from PIL import Image

from indexer.catalogue import deliveries, lookups
from indexer.catalogue.deliveries import Delivery, KnownSource
from indexer.catalogue.rounds import round_of, rounds_apart
from indexer.errors import ArchiveError, DeliveryError
from indexer.formats import Discovery, find_sources
from indexer.formats.reading import ReadOptions, Source
from indexer.ingest.options import DESKEW_CHOICES, IngestOptions
from indexer.ingest.preparing import Derivation, Job
from indexer.ingest.report import IngestReport, Observer
from indexer.model import Crop
from indexer.settings import remember
from indexer.stores import Stores

_LOGO_BYTES: Final = 10_000_000
_LOOKED_UP_AT_ONCE: Final = 500


def discover(
    paths: Sequence[Path], how: Discovery, report: IngestReport, observer: Observer
) -> list[Source]:
    """Every issue once, later rounds first, so that an earlier one is never shown."""
    observer.starting("Looking for issues", None)
    sources: dict[Path, Source] = {}
    for path in paths:
        for found in _sources_in(path, how):
            if isinstance(found, DeliveryError):
                report.refused.append(found)
            else:
                sources.setdefault(found.key, found)
                observer.advanced()
    return sorted(sources.values(), key=lambda source: -_round_number(source))


class JobPlanner:
    """Gives each source the options of its delivery: those asked for now, or else remembered."""

    def __init__(self, stores: Stores, options: IngestOptions) -> None:
        self._stores = stores
        self._options = options
        self._asked = _asked_for(stores, options)
        self._finding = _finding(stores, options)
        with stores.database.reading() as db:
            self._known = deliveries.known_deliveries(db)
        self._in_use: dict[Path, tuple[Delivery, ReadOptions]] = {}

    def image_roots(self) -> list[Path]:
        """Those that are asked for now, and those of every delivery that is known."""
        asked = replace(Delivery(Path()), **self._asked)  # type: ignore[arg-type]
        return list({root for each in (asked, *self._known.values()) for root in each.image_roots})

    def job(self, source: Source, *, is_one_of_many: bool) -> Job:
        # A delivery that was loaded by itself stays one when the folder above it is loaded.
        known = next((path for path in source.path.parents if path in self._known), None)
        if known and known != source.delivery and known.is_relative_to(source.delivery):
            source = replace(source, delivery=known)
        if source.delivery not in self._in_use:
            self._in_use[source.delivery] = self._begin(source.delivery, known)
        delivery, options = self._in_use[source.delivery]
        asked = self._options
        if asked.date and is_one_of_many:
            options = replace(options, is_one_of_many=True)
        return Job(
            source,
            options,
            delivery.contributor,
            delivery.logo,
            asked.tolerant,
            is_dry_run=asked.dry_run,
            finding=self._finding,
        )

    def changed(self, jobs: Sequence[Job], report: IngestReport) -> Iterator[Job]:
        """The jobs whose files or options are not as they were when last read."""
        run = {job.source.key for job in jobs}
        for start in range(0, len(jobs), _LOOKED_UP_AT_ONCE):
            some = jobs[start : start + _LOOKED_UP_AT_ONCE]
            with self._stores.database.reading() as db:
                known = deliveries.known_sources(db, [job.source.key for job in some])
            for job in some:
                before = known.get(job.source.key)
                if before is None:
                    yield job
                elif before.held_source != job.source.key:
                    if _is_as_before(job, before) and _stays_superseded(job, before, run):
                        report.superseded += 1
                    else:
                        yield job
                elif _is_as_before(job, before) and not self._may_need_ocr(before):
                    report.unchanged += 1
                else:
                    yield replace(job, held_version=before.held_version).with_suffix(
                        before.id_suffix
                    )

    def _may_need_ocr(self, before: KnownSource) -> bool:
        if not self._options.ocr:
            return False
        with self._stores.database.reading() as db:
            stored = lookups.find_issue(db, before.issue_id)
        pages = stored.issue.pages if stored else ()
        return any(page.scan and page.alto in (None, page.scan.path) for page in pages)

    def _begin(self, path: Path, known_above: Path | None) -> tuple[Delivery, ReadOptions]:
        rounds = (other for other in self._known if rounds_apart(path, other))
        nearest = min(rounds, key=lambda other: abs(rounds_apart(path, other)), default=known_above)
        remembered = self._known.get(path) or self._known.get(nearest or path) or Delivery(path)
        delivery = replace(remembered, path=path, **self._asked)  # type: ignore[arg-type]
        if delivery != self._known.get(path) and not self._options.dry_run:
            with self._stores.database.writing() as db:
                deliveries.remember_delivery(db, delivery)
        return delivery, ReadOptions(
            image_roots=delivery.image_roots,
            crop=None if delivery.deskew == "none" else Crop(delivery.deskew),
            allow_missing=self._options.allow_missing,
            publication=self._options.publication,
            date=self._options.date,
            date_order=self._options.date_order,
            language=self._options.language,
            categories=self._stores.settings.categories,
        )


def _sources_in(path: Path, how: Discovery) -> Iterator[Source | DeliveryError]:
    if path.exists():
        yield from find_sources(path.resolve(), how)
    else:
        yield DeliveryError(path, "there is no such file or folder")


def _round_number(source: Source) -> int:
    found = round_of(source.path)
    return found.number if found else 0


def _is_as_before(job: Job, before: KnownSource) -> bool:
    return before.fingerprint == job.fingerprint(before.files)


def _stays_superseded(job: Job, before: KnownSource, run: set[Path]) -> bool:
    return before.held_source in run or rounds_apart(job.source.key, before.held_source) < 0


def _finding(stores: Stores, options: IngestOptions) -> Derivation:
    """What is asked for now, which the archive then remembers; or else what it remembers."""
    stores.reread_settings()
    names = ("find_articles", "find_categories")
    held = {name: getattr(stores.settings, name) for name in names}
    asked = {name: value for name in names if (value := getattr(options, name)) is not None}
    if held | asked != held and not options.dry_run:
        remember(stores.directory, **asked)
        stores.reread_settings()
    articles, categories = (held | asked).values()
    return Derivation(articles, articles or categories)


def _asked_for(stores: Stores, options: IngestOptions) -> dict[str, object]:
    """The settings of a delivery that these options give, checked."""
    asked: dict[str, object] = {}
    if options.contributor is not None:
        asked["contributor"] = " ".join(options.contributor.split())
    if options.deskew is not None:
        if options.deskew not in DESKEW_CHOICES:
            raise ArchiveError(f"deskew must be one of {', '.join(DESKEW_CHOICES)}.")
        asked["deskew"] = options.deskew
    if options.images:
        named = [options.images] if isinstance(options.images, str | PathLike) else options.images
        asked["image_roots"] = tuple(_image_root(Path(root)) for root in named)
    if options.logo is not None:
        image = _read_logo(Path(options.logo))
        asked["logo"] = deliveries.logo_key(image)
        if not options.dry_run:
            with stores.database.writing() as db:
                deliveries.keep_logo(db, image)
    return asked


def _image_root(path: Path) -> Path:
    if not path.is_dir():
        raise DeliveryError(path, "there is no such folder of images")
    return path.resolve()


def _read_logo(path: Path) -> bytes:
    try:
        if path.stat().st_size > _LOGO_BYTES:
            raise DeliveryError(path, f"a logo may have at most {_LOGO_BYTES:,} bytes")
        image = path.read_bytes()
        with Image.open(io.BytesIO(image)) as picture:
            picture.load()
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        cause = getattr(error, "strerror", None) or "it is not a PNG, JPEG or TIFF picture"
        raise DeliveryError(path, f"the logo cannot be read: {cause}") from error
    return image
