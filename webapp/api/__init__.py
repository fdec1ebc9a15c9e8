"""The JSON API."""

from webapp.api import corrections, views  # noqa: F401  (importing a module adds its routes)
from webapp.api.openapi import blueprint

__all__ = ["blueprint"]
