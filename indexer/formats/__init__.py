"""Deliveries as libraries hold them, read into the model."""

from indexer.formats.assembly.assembler import read_issue
from indexer.formats.discovery.image_roots import forget_image_roots
from indexer.formats.discovery.sources import find_sources

__all__ = ["find_sources", "forget_image_roots", "read_issue"]
