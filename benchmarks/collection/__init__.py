"""Generate a collection of any size from real OCR. The same seed gives the same bytes."""

from benchmarks.collection.issues import PAGES_PER_ISSUE, PAPERS, YEARS, write_issues

__all__ = ["PAGES_PER_ISSUE", "PAPERS", "YEARS", "write_issues"]
