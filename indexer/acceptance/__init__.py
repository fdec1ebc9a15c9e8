"""Checks a contractor's batch, or any other delivery, and reports whether to accept it."""

from indexer.acceptance.report import Finding, Report, Severity
from indexer.acceptance.validation import validate

__all__ = ["Finding", "Report", "Severity", "validate"]
