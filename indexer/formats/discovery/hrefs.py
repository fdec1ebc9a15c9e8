"""Parses and compares file names and hrefs as text. Nothing here touches the disk."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Final
from urllib.parse import unquote

IMAGE_SUFFIXES: Final = (".jp2", ".tif", ".tiff", ".jpg", ".jpeg", ".png", ".jpx", ".jpf", ".j2k")
XML_SUFFIXES: Final = (".xml", ".xml.gz", ".alto", ".alto.gz", ".mets")

Steps = tuple[str, ...]  # the folders of a path, and perhaps its file name

_ORIGIN = re.compile(r"(?i)^(?:[a-z][a-z0-9+.-]+:)?/*(?:[a-z][:|]/)?")
_SUFFIX = re.compile(r"([._-](alto|ocr))?\.[a-z0-9]{2,4}(\.gz)?$")


def href_steps(href: str) -> Steps:
    """Split an href into its folders and file name, without scheme, drive, query or fragment."""
    path = href.strip().replace("\\", "/")
    if path.lower().startswith(("http://", "https://")):
        path = re.split(r"[?#]", path)[0]
    path = _ORIGIN.sub("", path, count=1)
    if path.startswith("#") and "." not in path:
        return ()
    return tuple(step for step in path.removeprefix("#").split("/") if step not in ("", "."))


def spellings(href: str) -> Iterator[Steps]:
    """Yield each path that an href may mean, starting with the literal one."""
    if not (steps := href_steps(href)):
        return
    yield steps
    if "%" in href:
        for encoding in ("utf-8", "cp1252"):
            if unescaped := href_steps(
                unquote(href, encoding, "surrogateescape").replace("\0", "")
            ):
                yield unescaped
    if re.match(r"\.\w", steps[0]):  # Blue Mountain's reference writes file://.NAME
        yield (steps[0][1:], *steps[1:])


def other_formats(name: str) -> Steps:
    """Return the names that an image's copies in other formats would have."""
    base, dot, extension = name.rpartition(".")
    current_suffix = (dot + extension).lower()
    if current_suffix not in IMAGE_SUFFIXES:
        base = name
    return tuple(base + suffix for suffix in IMAGE_SUFFIXES if suffix != current_suffix)


def fold(name: str) -> str:
    """Normalise a file name's case and Unicode form, so that names can be compared."""
    return unicodedata.normalize("NFC", name).casefold()


def stem(name: str) -> str:
    """Return the part of a name that a page's files share: `0001` of `0001.alto.xml.gz`."""
    return _SUFFIX.sub("", fold(name))
