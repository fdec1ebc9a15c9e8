"""Keep a dataclass of arrays in the user's cache folder. Losing it costs only time."""

import contextlib
import dataclasses
import os
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")

_STALE_AFTER = 24 * 3600  # seconds; until then another installation may be using the file


def cached(name: str, version: str, kind: type[T], build: Callable[[], T]) -> T:
    """The stored value; or, if it is absent or damaged, a new one, stored if that can be done."""
    # A damaged zip file fails in many ways, a wrong checksum among them. All mean the same here.
    with contextlib.suppress(Exception):
        path = _folder() / f"{name}-{version}.npz"
        with path.open("rb") as file, np.load(file) as arrays:
            return cast("T", _assemble(kind, arrays))
    value = build()
    with contextlib.suppress(OSError, RuntimeError):  # nowhere to write, or no home at all
        _store(name, version, value)
    return value


def _folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "backnumber" / "ocr"


def _store(name: str, version: str, value: object) -> None:
    folder = _folder()
    folder.mkdir(parents=True, exist_ok=True)
    for earlier in folder.glob(f"{name}-*"):
        if earlier.stat().st_mtime < time.time() - _STALE_AFTER:
            earlier.unlink(missing_ok=True)
    handle, draft = tempfile.mkstemp(prefix=f"{name}-", suffix=".draft", dir=folder)
    try:
        with os.fdopen(handle, "wb") as file:
            np.savez(file, **dict(_flatten(value)))
        Path(draft).replace(folder / f"{name}-{version}.npz")
    finally:
        Path(draft).unlink(missing_ok=True)


def _flatten(value: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for field in dataclasses.fields(value):
        part = getattr(value, field.name)
        if dataclasses.is_dataclass(part):
            yield from _flatten(part, f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, part


def _assemble(kind: Any, arrays: Mapping[str, Any], prefix: str = "") -> Any:
    return kind(
        *(
            _assemble(field.type, arrays, f"{prefix}{field.name}.")
            if dataclasses.is_dataclass(field.type)
            else arrays[prefix + field.name][()]
            for field in dataclasses.fields(kind)
        )
    )
