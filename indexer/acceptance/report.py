"""The checks and finding codes that `codes.toml` lists, and the report of what was found."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from importlib.resources import files
from pathlib import Path
from typing import Any, Final, NamedTuple

from indexer.formats.reading import ReadOptions, Source


class Severity(StrEnum):
    ERROR = "error"  # the delivery is rejected
    WARNING = "warning"


class Rule(NamedTuple):
    check: str
    severity: Severity
    remedy: str


_TABLE: Final = tomllib.loads(files(__package__).joinpath("codes.toml").read_text("utf-8"))

CHECKS: Final[dict[str, str]] = {name: check["description"] for name, check in _TABLE.items()}
RULES: Final = {
    code: Rule(name, severity, remedy)
    for name, check in _TABLE.items()
    for severity in Severity
    for code, remedy in check.get(severity, {}).items()
}


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    path: Path
    line: int | None
    message: str
    remedy: str
    source: Path | None  # the METS of the issue that it concerns; None if it is batch-wide


class CheckStatus(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_RUN = "not run"


class Check(NamedTuple):
    name: str
    description: str
    status: CheckStatus
    omissions: tuple[str, ...]  # why it was not run, or what part of it was not


class SampledIssue(NamedTuple):
    id: str
    publication: str
    date: str
    volume: str
    number: str
    source: Source


class SampledArticle(NamedTuple):
    id: str
    heading: str
    category: str
    issue: SampledIssue


@dataclass(frozen=True, kw_only=True)
class DeliverySummary:
    """One batch, bag or folder: its tracking figures, and its sample for the manual checks."""

    path: Path
    profiles: tuple[str, ...]
    titles: Mapping[str, tuple[str, str]]  # each one's first and last date
    issues: int
    missing_issues: int
    pages: int  # those that a reader will see: neither missing nor suppressed
    missing_pages: int
    suppressed_images: int  # technical targets, duplicates and the like
    categories: Mapping[str, int]  # articles in each
    sampled_issues: tuple[SampledIssue, ...]
    sampled_articles: tuple[SampledArticle, ...]

    @property
    def articles(self) -> int:
        return sum(self.categories.values())

    def share(self, category: str) -> float:
        return self.categories[category] / self.articles if self.articles else 0.0


@dataclass(frozen=True, kw_only=True)
class Report:
    paths: tuple[Path, ...]
    findings: tuple[Finding, ...]  # errors first, then by file and line
    checks: tuple[Check, ...]
    deliveries: tuple[DeliverySummary, ...]
    seed: int
    options: ReadOptions  # how the issues were read

    @property
    def errors(self) -> int:
        return sum(finding.severity is Severity.ERROR for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors

    @property
    def accepted(self) -> bool:
        return not self.errors

    def grouped(self) -> list[list[Finding]]:
        """The findings that share a code and a severity, together."""
        groups: dict[tuple[str, Severity], list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault((finding.code, finding.severity), []).append(finding)
        return list(groups.values())

    def short_path(self, path: Path) -> str:
        """From the name of the delivery down: the part that means the same to its sender."""
        for given in self.paths:
            folder = given.parent if given.suffix.lower() == ".xml" else given
            if path.is_relative_to(folder):
                return path.relative_to(folder.parent).as_posix()
        return path.name

    def as_json(self) -> dict[str, Any]:
        return {
            "accepted": self.accepted,
            "errors": self.errors,
            "warnings": self.warnings,
            "findings": [_finding_json(finding) for finding in self.findings],
            "checks": [check._asdict() for check in self.checks],
            "deliveries": [_delivery_json(delivery) for delivery in self.deliveries],
            "seed": self.seed,
        }


def _finding_json(finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "file": str(finding.path),
        "line": finding.line,
        "message": finding.message,
        "remedy": finding.remedy,
        "mets": finding.source and str(finding.source),
    }


def _delivery_json(delivery: DeliverySummary) -> dict[str, Any]:
    return {
        "path": str(delivery.path),
        "profiles": delivery.profiles,
        "titles": [
            {"name": name, "from": first, "to": last}
            for name, (first, last) in delivery.titles.items()
        ],
        "issues": delivery.issues,
        "missing_issues": delivery.missing_issues,
        "pages": delivery.pages,
        "missing_pages": delivery.missing_pages,
        "suppressed_images": delivery.suppressed_images,
        "articles": delivery.articles,
        "categories": [
            {"name": name, "articles": count, "share": round(delivery.share(name), 4)}
            for name, count in delivery.categories.items()
        ],
        "sample": {
            "issues": [issue.id for issue in delivery.sampled_issues],
            "articles": [article.id for article in delivery.sampled_articles],
        },
    }
