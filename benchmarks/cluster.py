"""The results page on Elasticsearch, and what an article costs a cluster."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Final

from elasticsearch import Elasticsearch
from sqlalchemy import select

from benchmarks.bare import BareElasticsearch
from benchmarks.findings import Findings, Table, mb, ms
from benchmarks.results import Subject, compare
from benchmarks.workshop import Stocked, Workshop, say
from indexer.archive import Archive
from indexer.catalogue.tables import state
from indexer.stores import Stores

# The tests' own nodes forgo the optimising compiler, and a slow engine would flatter the ratio.
_JAVA_OPTIONS: Final = "-Xms2g -Xmx2g"


def run(workshop: Workshop) -> Findings:
    archives = [workshop.archive(pages) for pages in (workshop.fewer_pages, workshop.pages)]
    with _node(workshop.elasticsearch) as url, workshop.scratch() as scratch, ExitStack() as held:
        subjects = []
        for stocked in archives:
            twin = scratch / str(stocked.pages)
            alias = _copy_catalogue(stocked, twin, url)
            bare = BareElasticsearch(url, alias)
            client = held.enter_context(bare.client)
            held.callback(_drop, client, alias)
            cpu_seconds, index_bytes = _index(twin, client, alias, workshop.workers)
            subjects.append(Subject(stocked.pages, twin, bare))
        findings = compare("Elasticsearch", subjects, workshop)
        version = min(node["version"] for node in client.nodes.info()["nodes"].values())
    articles = archives[-1].articles
    heads = ("version", "articles", "index", "the node's CPU for an article")
    figures = (version, f"{articles:,}", mb(index_bytes), ms(cpu_seconds / articles))
    findings.details.append(Table("Elasticsearch's index", heads, [figures]))
    findings.costs = {
        "cluster_bytes": index_bytes / articles,
        "cluster_cpu_seconds": cpu_seconds / articles,
    }
    return findings


@contextmanager
def _node(url: str | None) -> Iterator[str]:
    if url:
        yield url
        return
    support = import_module("tests.support.elasticsearch")  # by name, as tests have no types
    vars(support)["JAVA_OPTIONS"] = _JAVA_OPTIONS
    with support.Node() as node:
        yield node.url


def _copy_catalogue(stocked: Stocked, twin: Path, url: str) -> str:
    """Make an archive of the same articles on the cluster, and give the name of its index."""
    backup = twin.with_suffix(".backup")
    with Archive.open(stocked.directory) as archive:
        archive.backup(backup)
    Archive.recover(backup, twin, engine=url).close()
    shutil.rmtree(backup)
    with closing(Stores(twin)) as stores, stores.database.reading() as db:
        return f"backnumber-{db.scalar(select(state.c.identity))}"


def _index(twin: Path, client: Elasticsearch, alias: str, workers: int) -> tuple[float, int]:
    """The CPU seconds that the cluster spends on indexing, and the bytes of one copy."""
    say(f"Indexing {twin.name} pages on Elasticsearch")
    before = _cpu_seconds(client)
    with Archive.open(twin) as archive:
        archive.reindex(workers=workers)
    # With no number of segments this only finishes the merges that are due anyway.
    client.indices.forcemerge(index=alias)
    client.indices.refresh(index=alias)
    client.indices.flush(index=alias)
    stored = client.indices.stats(index=alias, metric="store")["_all"]["primaries"]["store"]
    return _cpu_seconds(client) - before, stored["size_in_bytes"]


def _cpu_seconds(client: Elasticsearch) -> float:
    nodes = client.nodes.stats(metric="process")["nodes"].values()
    return float(sum(node["process"]["cpu"]["total_in_millis"] for node in nodes) / 1000)


def _drop(client: Elasticsearch, alias: str) -> None:
    for index in client.indices.get_alias(index=f"{alias}.*").body:
        client.indices.delete(index=index)
