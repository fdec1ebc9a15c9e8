"""Time the results page for a million articles, on PostgreSQL and three Elasticsearch shards."""

import os
from contextlib import ExitStack
from importlib import import_module
from typing import Final
from unittest.mock import patch

from benchmarks.bare import BareElasticsearch
from benchmarks.groups.cluster import drop_indexes, index_alias, running_node, settle
from benchmarks.groups.results import TimedArchive, compare
from benchmarks.many_papers import Shape, fill
from benchmarks.measurements import Measurements
from benchmarks.workspace import Workspace
from indexer.archive import Archive

_SHAPE: Final = Shape(papers=2000, issues=10, articles=50)
_SHARDS: Final = 3


def run(workspace: Workspace) -> Measurements:
    shape = Shape(2, 2, 5) if workspace.tiny else _SHAPE
    with ExitStack() as cleanup:
        url = cleanup.enter_context(running_node(workspace.elasticsearch))
        server = cleanup.enter_context(import_module("tests.support.postgresql").PostgreSQL())
        directory = cleanup.enter_context(workspace.scratch()) / "archive"
        Archive.create(directory, url, server.new_database()).close()
        alias = index_alias(directory)
        bare = BareElasticsearch(url, alias)
        cleanup.callback(drop_indexes, cleanup.enter_context(bare.client), alias)
        with patch.dict(os.environ, BACKNUMBER_ELASTICSEARCH_SHARDS=str(_SHARDS)):
            fill(directory, shape, workspace)
        settle(bare.client, alias)
        counted = bare.client.count(index=alias)
        pages = shape.papers * shape.issues
        if (counted["count"], counted["_shards"]["total"]) != (pages * shape.articles, _SHARDS):
            raise RuntimeError(f"The cluster does not hold what was loaded: {counted}")
        engine = f"{counted['count']:,} articles on Elasticsearch with PostgreSQL"
        return compare(engine, [TimedArchive(pages, directory, bare)], workspace, most=1.5)
