"""The checks and finding codes that `codes.toml` lists, and the report of what was found."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from importlib.resources import files
from pathlib import Path
from typing import Any, Final, NamedTuple

from indexer.acceptance.criteria import CriterionResult, Verdict
from indexer.acceptance.notice import notice
from indexer.acceptance.summary import DeliverySummary
from indexer.acceptance.tracking_table import TrackingRow, tracking_rows
from indexer.formats.discovery.packed import Unpacker
from indexer.formats.reading import ReadOptions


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


@dataclass(frozen=True, kw_only=True)
class Report:
    paths: tuple[Path, ...]
    findings: tuple[Finding, ...]  # errors first, then by file and line
    checks: tuple[Check, ...]
    deliveries: tuple[DeliverySummary, ...]
    seed: int
    with_marks: bool  # whether the manual checks count
    options: ReadOptions  # how the issues were read
    # What it unpacked lasts as long as this report, whose sample is drawn from it.
    unpacker: Unpacker = field(default_factory=Unpacker, compare=False)

    @property
    def errors(self) -> int:
        return sum(finding.severity is Severity.ERROR for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors

    @property
    def verdict(self) -> Verdict:
        verdicts = {delivery.verdict for delivery in self.deliveries if self.with_marks}
        if self.errors or Verdict.REJECTED in verdicts:
            return Verdict.REJECTED
        return Verdict.UNDECIDED if Verdict.UNDECIDED in verdicts else Verdict.ACCEPTED

    @property
    def accepted(self) -> bool:
        return self.verdict is Verdict.ACCEPTED

    @property
    def tracking(self) -> list[TrackingRow]:
        return tracking_rows(self.deliveries)

    def grouped(self) -> list[list[Finding]]:
        """The findings that share a code and a severity, together."""
        groups: dict[tuple[str, Severity], list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault((finding.code, finding.severity), []).append(finding)
        return list(groups.values())

    def short_path(self, path: Path) -> str:
        """From the name of the delivery down: the part that means the same to its sender."""
        path = self.unpacker.as_delivered(path)
        for given in self.paths:
            folder = given.parent if given.suffix.lower() == ".xml" else given
            if path.is_relative_to(folder):
                return path.relative_to(folder.parent).as_posix()
        return path.name

    def as_json(self) -> dict[str, Any]:
        delivered = self.unpacker.as_delivered
        return {
            "accepted": self.accepted,
            "verdict": self.verdict,
            "errors": self.errors,
            "warnings": self.warnings,
            "findings": [_finding_json(finding, delivered) for finding in self.findings],
            "checks": [check._asdict() for check in self.checks],
            "deliveries": [
                _delivery_json(d)
                | {"path": str(delivered(d.path))}
                | {"manual": _manual_json(d) if self.with_marks else None}
                for d in self.deliveries
            ],
            "tracking": [row._asdict() for row in self.tracking],
            "seed": self.seed,
        }


def _finding_json(finding: Finding, delivered: Callable[[Path], Path]) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "file": str(delivered(finding.path)),
        "line": finding.line,
        "message": finding.message,
        "remedy": finding.remedy,
        "mets": finding.source and str(delivered(finding.source)),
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
            "seed": delivery.seed,
            "issues": [issue.id for issue in delivery.sampled_issues],
            "articles": [article.id for article in delivery.sampled_articles],
        },
    }


def _manual_json(delivery: DeliverySummary) -> dict[str, Any]:
    criteria = [_result_json(result) for result in delivery.results]
    return {"verdict": delivery.verdict, "criteria": criteria, "notice": notice(delivery)}


def _result_json(result: CriterionResult) -> dict[str, Any]:
    return {
        "name": result.criterion.name,
        "level": float(result.criterion.level),
        "verdict": result.verdict,
        "passed": result.passed,
        "failures": result.failures,
        "not_applicable": result.not_applicable,
        "unmarked": result.unmarked,
    }
