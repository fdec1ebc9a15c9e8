"""The two search engines, behind one interface."""

from pathlib import Path

from indexer.errors import ArchiveError
from indexer.search.engines.interface import Engine

EMBEDDED = "embedded"


def open_engine(url: str, directory: Path, alias: str) -> Engine:
    """Return the engine that `url` names. Nothing is read or contacted until it is used.

    `url` is "embedded", for the index in `directory`, or a comma-separated list of Elasticsearch
    nodes, for the index called `alias`.
    """
    # Each engine is imported only when needed: Elasticsearch's client alone takes half a second.
    if url == EMBEDDED:
        from indexer.search.engines.embedded.index import EmbeddedEngine

        return EmbeddedEngine(directory)
    nodes = [node.strip() for node in url.split(",")]
    if all(node.startswith(("http://", "https://")) for node in nodes):
        from indexer.search.engines.elasticsearch.index import ElasticsearchEngine

        return ElasticsearchEngine(nodes, alias)
    raise ArchiveError(
        f"The engine must be {EMBEDDED!r}, or an address such as http://localhost:9200."
    )
