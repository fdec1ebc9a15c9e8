"""A folder of ALTO and images with no METS, described as if it had one."""

import re
from pathlib import Path
from urllib.parse import quote

from lxml import etree

from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, XML_SUFFIXES, stem
from indexer.formats.packages.mets.document import Mets
from indexer.formats.xml import root_name


def mets_for_folder(folder: Path) -> Mets:
    """One page for each name that an ALTO file or an image has, in the order of the names."""
    root = etree.Element("mets")
    files = etree.SubElement(etree.SubElement(root, "fileSec"), "fileGrp")
    issue = etree.SubElement(etree.SubElement(root, "structMap", TYPE="physical"), "div")
    paths = [path for path in folder.iterdir() if path.is_file() and not path.name.startswith(".")]
    # A file that shows no root is listed, so that it is refused as broken and not passed over.
    texts = [
        p for p in paths if p.name.lower().endswith(XML_SUFFIXES) and root_name(p) in ("alto", "")
    ]
    images = [path for path in paths if path.name.lower().endswith(IMAGE_SUFFIXES)]
    if not {stem(path.name) for path in texts} & {stem(path.name) for path in images}:
        images = []  # they are named otherwise, and each ALTO file says which is its own
    pages = {}
    for index, path in enumerate(sorted(texts + images, key=_natural)):
        file = etree.SubElement(files, "file", ID=f"F{index}")
        etree.SubElement(file, "FLocat", href=quote(path.name, errors="surrogateescape"))
        if stem(path.name) not in pages:
            pages[stem(path.name)] = etree.SubElement(issue, "div", TYPE="page")
        etree.SubElement(pages[stem(path.name)], "fptr", FILEID=f"F{index}")
    return Mets(folder, root)


def _natural(path: Path) -> tuple[list[str], str]:
    """So that page 2 comes before page 10."""
    parts = re.split(r"(\d+)", stem(path.name))
    return [part.zfill(20) if part.isdigit() else part for part in parts], path.name
