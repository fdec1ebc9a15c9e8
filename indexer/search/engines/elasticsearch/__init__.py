"""Elasticsearch, for collections that outgrow one machine."""

from indexer.search.engines.elasticsearch.cluster_index import ElasticsearchEngine

__all__ = ["ElasticsearchEngine"]
