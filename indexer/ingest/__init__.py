"""Load deliveries: find their issues, read them in parallel, store them, and report."""

from indexer.ingest.options import IngestOptions
from indexer.ingest.pipeline import ingest
from indexer.ingest.report import IngestReport, Observer

__all__ = ["IngestOptions", "IngestReport", "Observer", "ingest"]
