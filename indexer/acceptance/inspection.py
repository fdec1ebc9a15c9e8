"""What every check works with: the log of findings, and the METS file that is being checked."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Final

from indexer.acceptance.report import CHECKS, RULES, Check, CheckStatus, Finding, Severity
from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.packages.mets.document import Mets
from indexer.formats.reading import Source

# One mistake in a contractor's software repeats in every element. Past this many in one file,
# more of the same would tell nobody anything, and would grow without bound.
MAX_FINDINGS_PER_CODE: Final = 50

_FindingKey = tuple[str, Path, Path | None]  # a code, a file, and the METS of its issue


class FindingLog:
    """Collects the findings of a validation, and records which checks ran or were left out."""

    def __init__(self) -> None:
        # Maps each file that an issue is known to use to that METS file.
        self.owners: dict[Path, Path] = {}
        self._findings: defaultdict[_FindingKey, list[Finding]] = defaultdict(list)
        self._unlisted: Counter[_FindingKey] = Counter()  # those past the limit
        self._checks_run: set[str] = set()
        self._omissions: defaultdict[str, dict[str, None]] = defaultdict(dict)

    def add(
        self,
        code: str,
        path: Path,
        line: int | None,
        message: str,
        *,
        source: Path | None = None,
        as_warning: bool = False,
    ) -> None:
        """Record a finding under one of the codes in codes.toml, unless it is recorded already.

        `source` is the METS file of the issue concerned; by default, the issue that uses `path`.
        `as_warning` makes a warning of what would be an error.
        """
        rule = RULES[code]
        source = source or self.owners.get(path)
        severity = Severity.WARNING if as_warning else rule.severity
        finding = Finding(code, severity, path, line, message, rule.remedy, source)
        similar = self._findings[code, path, source]
        if finding in similar:
            return
        if len(similar) < MAX_FINDINGS_PER_CODE:
            similar.append(finding)
        else:
            self._unlisted[code, path, source] += 1

    def add_error(self, code: str, error: DeliveryError, source: Path | None = None) -> None:
        """Record a DeliveryError as a finding, with the error's file, line and cause."""
        self.add(code, error.path, error.line, error.cause, source=source)

    def has(self, code: str, path: Path, source: Path) -> bool:
        """Return whether a finding of this code is recorded for this file and issue."""
        return (code, path, source) in self._findings

    def ran(self, *checks: str) -> None:
        """Record that the named checks were run. Each passes unless it has an error."""
        self._checks_run.update(checks)

    def omit(self, reason: str, *checks: str) -> None:
        """Record why the named checks were left out, wholly or in part."""
        for check in checks:
            self._omissions[check][reason] = None

    def findings(self) -> tuple[Finding, ...]:
        """Return all findings, errors first and then by file and line.

        Where some went past the limit, one more finding says how many.
        """
        findings = [finding for similar in self._findings.values() for finding in similar]
        findings += [
            replace(self._findings[key][-1], message=f"{count:,} more like this are not listed")
            for key, count in self._unlisted.items()
        ]
        findings.sort(key=lambda f: (f.severity is Severity.WARNING, f.path, f.line or 0))
        return tuple(findings)

    def checks(self) -> tuple[Check, ...]:
        """Return the outcome of every check, in the order of codes.toml."""
        statuses = dict.fromkeys(self._checks_run, CheckStatus.PASSED)
        for finding in self.findings():
            if finding.severity is Severity.ERROR:
                statuses[RULES[finding.code].check] = CheckStatus.FAILED
        checks = []
        for name, description in CHECKS.items():
            status = statuses.get(name, CheckStatus.NOT_RUN)
            omissions = tuple(self._omissions[name])
            if status is CheckStatus.NOT_RUN and not omissions:
                omissions = ("There was nothing to check.",)
            checks.append(Check(name, description, status, omissions))
        return tuple(checks)


@dataclass(frozen=True)
class Inspection:
    """One issue's METS file while it is being checked, with the log for its findings."""

    source: Source
    mets: Mets
    is_andp: bool
    log: FindingLog

    def fault(self, code: str, element: xml.Element, message: str) -> None:
        """Record a finding at the line of an element in the METS file."""
        self.log.add(code, self.mets.path, element.sourceline, message)


def parse_strictly(path: Path, log: FindingLog) -> xml.Element:
    """Parse an XML file and return its root, recording an error if it needed any repair.

    Ingest repairs a wrong encoding or a control character, but a contractor may not send one.
    """
    root, repairs = xml.load(path, xml.read_bytes(path))
    if repairs:
        log.add("xml-malformed", path, None, f"the XML could be read only after repair: {repairs}")
    return root
