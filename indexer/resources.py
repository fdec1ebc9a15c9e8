"""Locates the data that ships with the program: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def mappings_dir() -> Path:
    return _data_dir("mappings")


def sample_dir() -> Path:
    return _data_dir("sample_data")


def sample_pages_dir() -> Path:
    """Return the folder of the sample issue that was delivered without articles."""
    return _data_dir("sample_pages")


def _data_dir(name: str) -> Path:
    packaged = _PACKAGE / "data" / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
