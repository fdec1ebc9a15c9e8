"""One METS file under inspection: what every check of an issue is handed."""

from dataclasses import dataclass
from pathlib import Path

from indexer.acceptance.log import Log
from indexer.formats import xml
from indexer.formats.packages.mets.document import Mets
from indexer.formats.reading import Source


@dataclass(frozen=True)
class Inspection:
    source: Source
    mets: Mets
    is_andp: bool
    log: Log

    def fault(self, code: str, element: xml.Element, message: str) -> None:
        self.log.add(code, self.mets.path, element.sourceline, message)


def parse_strictly(path: Path, log: Log) -> xml.Element:
    """Ingest mends a wrong encoding or a control character, but no contractor may send one."""
    root, mended = xml.load(path, xml.read_bytes(path))
    if mended:
        log.add("xml-malformed", path, None, f"it had to be mended to be read: {mended}")
    return root
