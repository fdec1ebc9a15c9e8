"""Tantivy, in this process: the engine that needs no server."""

from indexer.search.engines.embedded.local_index import EmbeddedEngine

__all__ = ["EmbeddedEngine"]
