"""Find deliveries, read them in parallel, store them, and report."""

from indexer.ingest.ingest_report import IngestReport, Observer
from indexer.ingest.options import IngestOptions
from indexer.ingest.pipeline import ingest

__all__ = ["IngestOptions", "IngestReport", "Observer", "ingest"]
