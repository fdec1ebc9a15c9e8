"""Tantivy, in this process: the engine that needs no server."""
