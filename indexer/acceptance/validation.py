"""Runs the checks over what was given, one issue at a time."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Final

from indexer.acceptance.andp.batch_check import BATCH_CHECKS, BatchCheck, is_batch
from indexer.acceptance.andp.delivered import DeliveredIssue
from indexer.acceptance.andp.issue_check import AndpIssueCheck
from indexer.acceptance.checks.alto_content import AltoCheck
from indexer.acceptance.checks.bagit import BagCheck
from indexer.acceptance.checks.fixity import Digests
from indexer.acceptance.checks.identifiers import check_issn, check_references
from indexer.acceptance.checks.inventory import check_files, check_skipped
from indexer.acceptance.checks.xml_schemas import Schemas, check_mets_validity, check_validity
from indexer.acceptance.inspection import FindingLog, Inspection, parse_strictly
from indexer.acceptance.marks import MarkedSample, name_key, read_marks
from indexer.acceptance.report import Finding, Report, Severity
from indexer.acceptance.summary import DeliverySummary
from indexer.acceptance.tracking import Tracker
from indexer.errors import BacknumberError, DeliveryError
from indexer.formats import Discovery, find_sources, forget_image_roots, read_issue
from indexer.formats.batch.checksum_lists import DECLARATION
from indexer.formats.packages import package_kind
from indexer.formats.packages.mets.document import Mets, MetsFile
from indexer.formats.packages.mets.profiles.producers import profile_of
from indexer.formats.reading import Reading, ReadOptions, Source
from indexer.formats.xml import local_name

# What reading an issue had to assume. The reader's other notices have checks of their own.
_ASSUMPTIONS: Final = (
    "assumed-resolution",
    "bad-date",
    "date-from-option",
    "date-from-path",
    "name-from-path",
    "unknown-category",
)


def validate(
    *paths: Path,
    image_roots: Sequence[Path] = (),
    schemas: Path | None = None,
    pagelist: Path | None = None,
    seed: int = 0,
    marks: Sequence[Path] = (),
    options: ReadOptions | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Report:
    """Check batches, bags, folders or METS files, and change nothing.

    `pagelist` stands in for the batch's own. `options` say how the issues would be loaded.
    `marks` are files of the manual checks, or folders of them; without any, those are left out.
    `progress` is told how many issues are done, and of how many.
    """
    options = options or ReadOptions()
    roots = tuple(map(_absolute, (*options.image_roots, *image_roots)))
    # Absent files and wrong checksums are findings here, and must not stop an issue being read.
    options = replace(options, image_roots=roots, allow_missing=True, check_sums=False)
    given = _outermost(map(_absolute, paths))
    forget_image_roots()
    run = _Validation(options, Schemas(schemas) if schemas else None, seed, read_marks(marks))
    sources = run.discover(given, pagelist and _absolute(pagelist))
    progress(0, len(sources))
    for done, source in enumerate(sources, 1):
        run.check_issue(source)
        progress(done, len(sources))
    deliveries = run.finish()
    return Report(
        paths=given,
        findings=run.log.findings(),
        checks=run.log.checks(),
        deliveries=deliveries,
        seed=seed,
        with_marks=bool(marks),
        options=options,
        unpacker=run.discovery.unpacker,
    )


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100, a link keeps the name that it was given


def _outermost(paths: Iterable[Path]) -> tuple[Path, ...]:
    distinct = dict.fromkeys(paths)
    return tuple(path for path in distinct if not any(above in distinct for above in path.parents))


def _folders(top: Path) -> Iterator[tuple[Path, list[str]]]:
    """Each with its files' names. Those that ingest passes over are left out."""
    for name, folders, files in os.walk(top):
        folders[:] = sorted(f for f in folders if not f.startswith((".", "__MACOSX")))
        yield Path(name), files


class _Validation:
    def __init__(
        self,
        options: ReadOptions,
        schemas: Schemas | None,
        seed: int,
        marked: Mapping[str, MarkedSample],
    ) -> None:
        self.log = FindingLog()
        self._options = options
        self._schemas = schemas
        self._seed = seed
        self._marked = marked
        self._digests = Digests(self.log)
        self._bags: list[BagCheck] = []
        self._batches: dict[Path, BatchCheck] = {}
        self._trackers: dict[Path, Tracker] = {}
        self._read: set[Path] = set()
        self.discovery = Discovery(
            loose=bool(options.publication or options.date), image_roots=options.image_roots
        )
        self._seen: dict[tuple[Path, str], Path] = {}  # each delivery's issues, by id

    def discover(self, paths: Sequence[Path], pagelist: Path | None) -> list[Source]:
        found = [each for path in paths for each in find_sources(path, self.discovery)]
        unpacked = [each.top for each in self.discovery.unpacker.unpacked.values()]
        for path in (*paths, *unpacked):
            for folder, files in _folders(path):
                if DECLARATION in files:
                    self._bags.append(BagCheck(folder, self._digests, self.log))
                if is_batch(folder, files):
                    self._batches[folder] = BatchCheck(folder, pagelist, self._digests, self.log)
        if pagelist and len(self._batches) != 1:
            raise BacknumberError(f"{pagelist}: a page list is for one batch; give one batch")
        sources = [each for each in found if isinstance(each, Source)]
        for fault in (each for each in found if isinstance(each, DeliveryError)):
            self._note_unreadable(fault)
        if len(sources) > 1:
            self._options = replace(self._options, is_one_of_many=True)
        deliveries = dict.fromkeys([*self._batches, *map(self._delivery_of, sources)])
        for path in deliveries:
            self._trackers[path] = Tracker(path, self._seed, self._marked.get(name_key(path.name)))
        self._check_marks_are_used()
        return sources

    def check_issue(self, source: Source) -> None:
        if source.root.is_relative_to(source.delivery):
            # One issue of a batch may share a target that is kept with another.
            source = replace(source, root=source.delivery)
        batch = self._batch_holding(source.path)
        self.log.owners[source.path] = source.path
        try:
            is_mets = not source.loose and package_kind(source.path) == "mets"
            delivered = self._inspect(source, batch) if is_mets else None
        except DeliveryError as error:
            self._note_unreadable(error)
            return
        try:
            reading = read_issue(source, self._options)
        except DeliveryError as error:
            if not self.log.has("file-unreadable", error.path, source.path):
                self.log.add_error("issue-unreadable", error, source.path)
            return
        self._note_reading(source, reading, self._delivery_of(source), delivered)

    def finish(self) -> tuple[DeliverySummary, ...]:
        for batch in self._batches.values():
            batch.check()
        for bag in self._bags:
            bag.check()
        used = self._read.union(self.log.owners)
        skipped = (each for each in self.discovery.skipped if each.path not in used)
        # A batch or a bag has its own list of files, and what is not in that is reported already.
        told = {finding.path for finding in self.log.findings()}
        skipped = (each for each in skipped if each.path not in told)
        check_skipped((each for each in skipped if not self._batch_holding(each.path)), self.log)
        if not self._batches:
            self.log.omit("No whole ANDP batch was given.", *BATCH_CHECKS)
        if not self._bags:
            self.log.omit("No whole bag was given.", "bag")
        if not self._schemas:
            self.log.omit("No schemas were given (--schemas).", "schema")
        errors: dict[Path, list[str]] = {path: [] for path in self._trackers}
        for finding in self.log.findings():
            for path in self._concerned(finding) if finding.severity is Severity.ERROR else ():
                errors[path].append(finding.code)
        return tuple(self._trackers[path].delivery(tuple(errors[path])) for path in errors)

    def _concerned(self, finding: Finding) -> list[Path]:
        """The deliveries that a finding counts against."""
        file = finding.source or finding.path
        if holder := next((p for p in (file, *file.parents) if p in self._trackers), None):
            return [holder]
        bags = [bag.path for bag in self._bags if file.is_relative_to(bag.path)]
        in_bags = [path for path in self._trackers if any(map(path.is_relative_to, bags))]
        # Of one batch alone, the library's own page list is checked too.
        return list(self._trackers) if len(self._trackers) == 1 else in_bags

    def _check_marks_are_used(self) -> None:
        """Before the checks, which may take minutes."""
        names = [name_key(path.name) for path in self._trackers]
        if self._marked and names and self._marked.keys().isdisjoint(names):
            sample = next(iter(self._marked.values()))
            path, _ = next(iter(sample.places.values()))
            given = ", ".join(path.name for path in self._trackers)
            raise DeliveryError(path, f"its marks are for {sample.delivery}, not for {given}")

    def _delivery_of(self, source: Source) -> Path:
        batch = self._batch_holding(source.path)
        return batch.path if batch else source.delivery

    def _batch_holding(self, path: Path) -> BatchCheck | None:
        return next((self._batches[p] for p in path.parents if p in self._batches), None)

    def _note_unreadable(self, error: DeliveryError) -> None:
        batch = self._batch_holding(error.path)
        if not error.path.is_file():
            # A batch names each ALTO file that no METS lists, which says more than its folder.
            if not (batch and "ALTO" in error.cause):
                self.log.add_error("no-issue", error)
        elif not (batch and batch.is_own_file(error.path)):
            self.log.owners[error.path] = error.path
            self.log.add_error("file-unreadable", error)
            if batch:
                batch.unread.append(error.path)

    def _inspect(self, source: Source, batch: BatchCheck | None) -> DeliveredIssue | None:
        mets = Mets(source.path, parse_strictly(source.path, self.log))
        is_andp = bool(batch) or profile_of(mets, source.root).name == "andp"
        inspection = Inspection(source, mets, is_andp, self.log)
        check_references(inspection)
        found = check_files(inspection, self._options.image_roots, self._digests)
        andp = AndpIssueCheck(inspection, batch.flagged if batch else ()) if is_andp else None
        delivered = andp.check_mets(found, batch.path if batch else None) if andp else None
        if batch and delivered:
            batch.issues.append(delivered)
        if not andp:
            self.log.omit("Issues in other profiles than the ANDP's.", "profile", "names")
        self._inspect_alto(inspection, andp, found)
        if self._schemas:
            check_mets_validity(self._schemas, inspection)
        return delivered

    def _inspect_alto(
        self, inspection: Inspection, andp: AndpIssueCheck | None, found: dict[MetsFile, Path]
    ) -> None:
        general = AltoCheck(inspection)
        for file, path in found.items():
            if file.kind != "alto":
                continue
            try:
                root = parse_strictly(path, self.log)
            except DeliveryError as error:
                self.log.add_error("file-unreadable", error, inspection.mets.path)
                continue
            # Other profiles give a page more XML besides, such as the OCR engine's own.
            if local_name(root).lower() != "alto":
                if andp:
                    cause = f"it is not ALTO: its root element is <{local_name(root)}>"
                    self.log.add("file-unreadable", path, root.sourceline, cause)
                continue
            general.check(file, path, root, andp.image_of(file) if andp else None)
            if andp:
                andp.check_alto(file, path, root)
            if self._schemas:
                check_validity(self._schemas, path, root, self.log)

    def _note_reading(
        self, source: Source, reading: Reading, delivery: Path, delivered: DeliveredIssue | None
    ) -> None:
        issue = reading.content.issue
        if (first := self._seen.setdefault((delivery, issue.id), source.key)) != source.key:
            message = (
                f"{first.relative_to(delivery)} is also {issue.publication.name} of {issue.date}"
            )
            as_warning = not reading.identity_is_certain
            self.log.add("issue-repeated", source.path, None, message, as_warning=as_warning)
        if self.discovery.skipped:
            self._read.update(reading.files)
        if not delivered:
            if issue.publication.issn:
                check_issn(issue.publication.issn, source.path, None, self.log)
            for code, path, message in reading.notices:
                if code in _ASSUMPTIONS:
                    self.log.add("assumption", path, None, message, source=source.path)
                elif source.loose and code == "damaged-image":  # no list of files was checked
                    self.log.add("image-damaged", path, None, message, source=source.path)
            if source.loose:
                self.log.ran("files", "images")
        self._trackers[delivery].count(source, reading, delivered)
