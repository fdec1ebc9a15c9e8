"""One issue, from its files to what the catalogue and the index take. Workers run this."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Final, NamedTuple

from indexer.catalogue.records import IssueRecord, make_record, unpack_content
from indexer.errors import DeliveryError
from indexer.formats import read_issue, read_suppressions
from indexer.formats.assembly.ids import id_ending
from indexer.formats.reading import Notice, Reading, ReadOptions, Source, TextlessScan, WordCounts
from indexer.ingest.found_pages import IssueCopy
from indexer.layout import derive
from indexer.model import IssueText, SuppressedScan
from indexer.search.analysis.hyphens import with_own_hyphens
from indexer.search.documents.builder import Document, article_languages, build_documents

# A new release may read the same files better.
_RELEASE: Final = version("backnumber")


class Derivation(NamedTuple):
    """What is to be found by machine where a delivery lacks it."""

    articles: bool = False
    categories: bool = False


@dataclass(frozen=True)
class Job:
    source: Source
    options: ReadOptions
    contributor: str
    logo: str
    tolerant: bool
    held_version: str = ""  # what the catalogue has from this source
    is_dry_run: bool = False
    finding: Derivation = field(default_factory=Derivation)

    def with_suffix(self, suffix: str) -> "Job":
        return replace(self, options=replace(self.options, id_suffix=suffix))

    def fingerprint(self, files: Iterable[str]) -> str:
        """Of all that decides the outcome. `files` are relative to the source's folder."""
        folder = os.fspath(self.source.path.parent)
        asked = replace(self.options, allow_missing=False, id_suffix="")
        states = [_state(os.path.join(folder, name)) for name in files]  # noqa: PTH118
        source = self.source
        # Which files make the issue is settled before it is read, and a new one may have come.
        chosen = [p.name for p in (source.loose.paths if source.loose else [source.contents]) if p]
        described = ascii(
            (_RELEASE, asked, self.contributor, self.logo, self.finding, states, chosen)
        )
        return hashlib.sha256(described.encode()).hexdigest()[:24]


@dataclass(frozen=True, kw_only=True)
class Prepared:
    job: Job
    record: IssueRecord
    documents: list[Document] | None  # None if the issue is as it was
    identity_is_certain: bool
    categories: Counter[str]
    words: WordCounts
    uncategorised: int
    notices: tuple[Notice, ...]
    suppressed: tuple[SuppressedScan, ...]
    textless: tuple[TextlessScan, ...]
    files: list[str]
    fingerprint: str  # "" if it must be read again next time

    @cached_property
    def copy(self) -> IssueCopy:
        return IssueCopy(unpack_content(self.record), self.job.source.key, self.job.source.delivery)

    @property
    def unread_pages(self) -> int:
        """How many have no text, and Tesseract has not read."""
        read = self.job.options.recognised
        return sum((scan.path, scan.frame) not in read for scan, _ in self.textless)

    @property
    def claimed_id(self) -> str:
        return self.record.issue.id.removesuffix(id_ending(self.job.options.id_suffix))


@dataclass(frozen=True)
class Refusal:
    """An issue that cannot be loaded. What it suppresses holds all the same."""

    job: Job
    error: DeliveryError
    issue_id: str = ""
    suppressed: tuple[SuppressedScan, ...] = ()


def prepare(job: Job) -> Prepared | Refusal:
    outcome = _prepared_or_error(job)
    return refuse(job, outcome) if isinstance(outcome, DeliveryError) else outcome


def refuse(job: Job, error: DeliveryError) -> Refusal:
    try:
        return Refusal(job, error, *read_suppressions(job.source, job.options))
    except Exception:  # what went wrong with this issue is in `error` already
        return Refusal(job, error)


def _prepared_or_error(job: Job) -> Prepared | DeliveryError:
    try:
        return _prepare(job)
    except DeliveryError as refusal:
        return refusal
    except OSError as error:
        return DeliveryError(Path(error.filename or job.source.path), error.strerror or str(error))
    except Exception as error:  # one strange issue must not stop a load of thousands
        cause = f"Backnumber failed on this issue ({error!r}). Please report it, with the file"
        return DeliveryError(job.source.path, cause)


def _prepare(job: Job) -> Prepared:
    reading = read_issue(job.source, job.options)
    content = derive(reading.content, **job.finding._asdict())
    languages = article_languages(content.issue, content.articles)
    content = replace(content, articles=tuple(map(with_own_hyphens, content.articles, languages)))
    if job.contributor:
        content = replace(content, issue=replace(content.issue, contributor=job.contributor))
    record = make_record(content, job.logo)
    documents = None
    if record.version != job.held_version and not job.is_dry_run:
        documents = build_documents(content, record.version, tolerant=job.tolerant)
    folder = f"{job.source.path.parent}{os.sep}"
    files = sorted({str(path).removeprefix(folder) for path in reading.files})
    return Prepared(
        job=job,
        record=record,
        documents=documents,
        identity_is_certain=reading.identity_is_certain,
        categories=Counter(article.category for article in content.articles),
        words=_word_counts(reading, content),
        uncategorised=len(content.uncategorised),
        notices=reading.notices,
        suppressed=reading.suppressed,
        textless=reading.textless,
        files=files,
        # What was absent may have come since, and there is no file to watch for that.
        fingerprint=job.fingerprint(files) if reading.complete else "",
    )


def _word_counts(reading: Reading, content: IssueText) -> WordCounts:
    """As they were read, less what has gone from the pages' text to articles and mastheads."""
    found = sum(len(each.words) for each in content.articles if each.is_found)
    now, before = (sum(map(len, each.furniture.values())) for each in (content, reading.content))
    articles, furniture, unsegmented = reading.words
    return WordCounts(
        articles + found, furniture + now - before, unsegmented - found - now + before
    )


def _state(path: str) -> tuple[int, int, int] | None:
    try:
        found = os.stat(path)  # noqa: PTH116  (Path objects would be most of a reload's cost)
    except OSError:
        return None
    # A copy can keep the size and the time of modification, but not the time of change.
    return found.st_size, found.st_mtime_ns, found.st_ctime_ns
