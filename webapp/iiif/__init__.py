"""The blueprint for IIIF Presentation 3 and Content Search. The Image API has its own."""

from webapp.iiif import content_search  # noqa: F401  (importing it adds its routes)
from webapp.iiif.presentation import blueprint

__all__ = ["blueprint"]
