"""What a scan of a METS file's bytes shows, without the cost of parsing it."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from indexer.formats import xml
from indexer.formats.discovery.sniff import Sniff
from indexer.formats.encodings import to_utf8

_HREF = re.compile(rb"""FLocat\s[^<]*?(?:href|LOCREF)\s*=\s*["']((?<=")[^"]*|[^']*)""")
_DATE = re.compile(rb"dateIssued[^>]*>\s*([^<\s][^<]*)</")
_FILE = re.compile(rb"<(?:[\w.-]+:)?file[\s/>]")
_MISSING = re.compile(rb"(?i)missing\s+issue|not digitized")
_ENDS_WELL = re.compile(rb"(?is)(mets|oai-pmh)\s*>\s*(<!--.*-->\s*)?\x1a?$")
_ROOT_TAG = re.compile(rb"(?i)<(?:[\w.-]+:)?mets\s[^>]*")
_NO_ISSUE = re.compile(
    rb"""(?i)microfilmReel|OBJID=.urn:\S*bluemountain:(?:\w+:)?bmtn[a-z]{3}["']"""
)
_PAGE_FILE = re.compile(r"(?i)\.(jp2|tiff?|jpe?g|png)$|alto|^#$")


def sniff_mets(path: Path, has_folders: bool) -> Sniff:
    data = xml.unpack(path, xml.read_bytes(path))
    if b"\0" in data[:8]:
        data, _ = to_utf8(path, data)
    hrefs = [unquote(unescape(href.decode(errors="replace"))) for href in _HREF.findall(data)]
    root, date = _ROOT_TAG.search(data), _DATE.search(data)
    root_tag = root[0] if root else b""
    is_whole = root_tag.endswith(b"/") or bool(_ENDS_WELL.search(data[-300:]))
    return Sniff(
        path,
        hrefs,
        # Reading a broken file will say what is wrong with it.
        is_issue=not is_whole or _is_issue(data, root_tag, hrefs, has_folders),
        is_whole=is_whole,
        date=date[1].decode(errors="replace") if date else "",
        detail=(data.count(b"div "), len(data)),
    )


def _is_issue(data: bytes, root_tag: bytes, hrefs: list[str], has_folders: bool) -> bool:
    """False for a reel, and for the record of a title or a year, which only leads to issues."""
    if _NO_ISSUE.search(root_tag):
        return False
    if b"mptr" in data:
        return any(map(_PAGE_FILE.search, hrefs))
    is_bare_record = has_folders and not _FILE.search(data) and b"dmdSec" in data
    return not is_bare_record or bool(_MISSING.search(data))
