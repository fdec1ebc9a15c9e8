"""Time the results page on Elasticsearch, and measure what an article costs a cluster."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Final

from elasticsearch import Elasticsearch
from sqlalchemy import select

from benchmarks.bare import BareElasticsearch
from benchmarks.groups.results import TimedArchive, compare
from benchmarks.measurements import Measurements, Table, mb, ms
from benchmarks.workspace import LoadedArchive, Workspace, log
from indexer.archive import Archive
from indexer.catalogue.tables import state
from indexer.stores import Stores

# The tests' own nodes forgo the optimising compiler, and a slow engine would flatter the ratio.
_JAVA_OPTIONS: Final = "-Xms2g -Xmx2g"


def run(workspace: Workspace) -> Measurements:
    archives = [workspace.archive(pages) for pages in (workspace.fewer_pages, workspace.pages)]
    with (
        running_node(workspace.elasticsearch) as url,
        workspace.scratch() as scratch,
        ExitStack() as cleanup,
    ):
        timed_archives = []
        for loaded in archives:
            copy = scratch / str(loaded.pages)
            alias = _copy_catalogue(loaded, copy, url)
            bare = BareElasticsearch(url, alias)
            client = cleanup.enter_context(bare.client)
            cleanup.callback(drop_indexes, client, alias)
            cpu_seconds, index_bytes = _index(copy, client, alias, workspace.workers)
            timed_archives.append(TimedArchive(loaded.pages, copy, bare))
        measurements = compare("Elasticsearch", timed_archives, workspace)
        version = min(node["version"] for node in client.nodes.info()["nodes"].values())
    articles = archives[-1].articles
    heads = ("version", "articles", "index", "the node's CPU for an article")
    figures = (version, f"{articles:,}", mb(index_bytes), ms(cpu_seconds / articles))
    measurements.details.append(Table("Elasticsearch's index", heads, [figures]))
    measurements.costs = {
        "cluster_bytes": index_bytes / articles,
        "cluster_cpu_seconds": cpu_seconds / articles,
    }
    return measurements


@contextmanager
def running_node(url: str | None) -> Iterator[str]:
    """Yield `url` if one is given, or else start a node and yield its URL."""
    if url:
        yield url
        return
    support = import_module("tests.support.elasticsearch")  # by name, as tests have no types
    vars(support)["JAVA_OPTIONS"] = _JAVA_OPTIONS
    with support.Node() as node:
        yield node.url


def _copy_catalogue(loaded: LoadedArchive, copy: Path, url: str) -> str:
    """Make an archive of the same articles on the cluster, and return its index's alias."""
    backup = copy.with_suffix(".backup")
    with Archive.open(loaded.directory) as archive:
        archive.backup(backup)
    Archive.recover(backup, copy, engine=url).close()
    shutil.rmtree(backup)
    return index_alias(copy)


def index_alias(directory: Path) -> str:
    with closing(Stores(directory)) as stores, stores.database.reading() as db:
        return f"backnumber-{db.scalar(select(state.c.identity))}"


def _index(copy: Path, client: Elasticsearch, alias: str, workers: int) -> tuple[float, int]:
    """Reindex an archive, and return the cluster's CPU seconds and the primary shards' bytes."""
    log(f"Indexing {copy.name} pages on Elasticsearch")
    before = _cpu_seconds(client)
    with Archive.open(copy) as archive:
        archive.reindex(workers=workers)
    settle(client, alias)
    stored = client.indices.stats(index=alias, metric="store")["_all"]["primaries"]["store"]
    return _cpu_seconds(client) - before, stored["size_in_bytes"]


def settle(client: Elasticsearch, alias: str) -> None:
    """Wait for the index's merges and writes, so that they do not disturb a measurement."""
    # With no number of segments this only finishes the merges that are due anyway.
    client.indices.forcemerge(index=alias)
    client.indices.refresh(index=alias)
    client.indices.flush(index=alias)


def _cpu_seconds(client: Elasticsearch) -> float:
    nodes = client.nodes.stats(metric="process")["nodes"].values()
    return float(sum(node["process"]["cpu"]["total_in_millis"] for node in nodes) / 1000)


def drop_indexes(client: Elasticsearch, alias: str) -> None:
    for index in client.indices.get_alias(index=f"{alias}.*").body:
        client.indices.delete(index=index)
