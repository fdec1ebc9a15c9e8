"""Constants and helpers that the batch's XML files share."""

import hashlib
from pathlib import Path
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

XSI = "http://www.w3.org/2001/XMLSchema-instance"
AGENCY = "Backnumber"
SOFTWARE = "Backnumber sample typesetter"
MADE = "2010-05-03T09:00:00Z"
"""Fixed, so that two runs write the same bytes."""


def write_xml(root: Element, path: Path) -> None:
    """Write an XML file, under a comment which says that its contents are invented."""
    root.addprevious(etree.Comment(" Invented sample data: no such newspaper was ever printed. "))
    tree = root.getroottree()
    path.write_bytes(
        etree.tostring(tree, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    )


def md5(path: Path) -> str:
    return hashlib.md5(path.read_bytes(), usedforsecurity=False).hexdigest()
