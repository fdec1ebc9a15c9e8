"""IIIF: Presentation 3 and Content Search 1 and 2. The Image API has a blueprint of its own."""

from webapp.iiif import collections, content_search, manifests  # noqa: F401  (adds their routes)
from webapp.iiif.properties import blueprint

__all__ = ["blueprint"]
