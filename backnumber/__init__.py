"""Search and delivery for digitised newspapers. docs/python.md describes these names."""

from importlib import import_module

# The command imports this before it has set its handler for Ctrl-C, and `typing` is slow to load.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from indexer.archive import (
        Archive,
        ArchiveError,
        BacknumberError,
        DeliveryError,
        NotFoundError,
        QueryError,
        SearchRequest,
        Sort,
        UnavailableError,
        WithdrawnError,
        plain,
        plain_text,
    )
    from webapp.app import create_app

__all__ = [
    "Archive", "ArchiveError", "BacknumberError", "DeliveryError", "NotFoundError", "QueryError",
    "SearchRequest", "Sort", "UnavailableError", "WithdrawnError", "create_app", "plain",
    "plain_text",
]  # fmt: skip


def __getattr__(name: str) -> "Any":
    """Import a public name on first use. The command is in this package, and must start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("webapp.app" if name == "create_app" else "indexer.archive"), name)


def __dir__() -> list[str]:
    return __all__
