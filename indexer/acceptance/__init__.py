"""Checks on a contractor's batch, or on any other delivery, and their report."""

from indexer.acceptance.report import Finding, Report, Severity
from indexer.acceptance.validation import validate

__all__ = ["Finding", "Report", "Severity", "validate"]
