"""Elasticsearch, for collections that outgrow one machine."""
