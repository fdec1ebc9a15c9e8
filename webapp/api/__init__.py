"""The JSON API."""

from webapp.api import views  # noqa: F401  (importing it adds its routes)
from webapp.api.openapi import blueprint

__all__ = ["blueprint"]
