"""IIIF: Presentation 3 and Content Search 1 and 2. The Image API has a blueprint of its own."""

from webapp.iiif import content_search  # noqa: F401  (importing it adds its routes)
from webapp.iiif.presentation import blueprint

__all__ = ["blueprint"]
