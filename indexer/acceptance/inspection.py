"""What every check is given: the log for its findings, and the METS file being checked."""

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

_Kind = tuple[str, Path, Path | None]  # a code, a file, and the METS of its issue


class FindingLog:
    def __init__(self) -> None:
        # Each file that an issue is known to use, with that METS.
        self.owners: dict[Path, Path] = {}
        self._findings: defaultdict[_Kind, list[Finding]] = defaultdict(list)
        self._unlisted: Counter[_Kind] = Counter()
        self._run: set[str] = set()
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
        """`as_warning` makes a warning of what would be an error."""
        rule = RULES[code]
        source = source or self.owners.get(path)
        severity = Severity.WARNING if as_warning else rule.severity
        finding = Finding(code, severity, path, line, message, rule.remedy, source)
        alike = self._findings[code, path, source]
        if finding in alike:
            return
        if len(alike) < MAX_FINDINGS_PER_CODE:
            alike.append(finding)
        else:
            self._unlisted[code, path, source] += 1

    def add_error(self, code: str, error: DeliveryError, source: Path | None = None) -> None:
        self.add(code, error.path, error.line, error.cause, source=source)

    def has(self, code: str, path: Path, source: Path) -> bool:
        return (code, path, source) in self._findings

    def ran(self, *checks: str) -> None:
        self._run.update(checks)

    def omit(self, reason: str, *checks: str) -> None:
        for check in checks:
            self._omissions[check][reason] = None

    def findings(self) -> tuple[Finding, ...]:
        found = [finding for alike in self._findings.values() for finding in alike]
        found += [
            replace(self._findings[kind][-1], message=f"{count:,} more like this, not listed")
            for kind, count in self._unlisted.items()
        ]
        found.sort(key=lambda f: (f.severity is Severity.WARNING, f.path, f.line or 0))
        return tuple(found)

    def checks(self) -> tuple[Check, ...]:
        status = dict.fromkeys(self._run, CheckStatus.PASSED)
        for finding in self.findings():
            if finding.severity is Severity.ERROR:
                status[RULES[finding.code].check] = CheckStatus.FAILED
        checks = []
        for name, description in CHECKS.items():
            unexplained = () if name in status else ("There was nothing to check.",)
            omissions = tuple(self._omissions[name]) or unexplained
            outcome = status.get(name, CheckStatus.NOT_RUN)
            checks.append(Check(name, description, outcome, omissions))
        return tuple(checks)


@dataclass(frozen=True)
class Inspection:
    source: Source
    mets: Mets
    is_andp: bool
    log: FindingLog

    def fault(self, code: str, element: xml.Element, message: str) -> None:
        self.log.add(code, self.mets.path, element.sourceline, message)


def parse_strictly(path: Path, log: FindingLog) -> xml.Element:
    """Ingest mends a wrong encoding or a control character, but no contractor may send one."""
    root, repairs = xml.load(path, xml.read_bytes(path))
    if repairs:
        log.add("xml-malformed", path, None, f"it had to be mended to be read: {repairs}")
    return root
