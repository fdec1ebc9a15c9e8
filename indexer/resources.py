"""Data that ships with the program: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def mappings_dir() -> Path:
    return _shipped("mappings")


def sample_dir() -> Path:
    return _shipped("sample_data")


def sample_pages_dir() -> Path:
    """An issue that was delivered without articles."""
    return _shipped("sample_pages")


def _shipped(name: str) -> Path:
    packaged = _PACKAGE / "data" / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
