"""What a scan of a METS file's bytes shows, without the cost of parsing it."""

import re
from contextlib import suppress
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.sniff import Sniff
from indexer.formats.encodings import to_utf8
from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.regrouping import issues_of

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
_NAME_AS_ID = re.compile(rb"""\sID\s*=\s*["']([^"'<]+\.\w{3,4})["']""")
_ISSUE_DIV = re.compile(rb"""TYPE\s*=\s*["'](?i:(?:newspaper|periodical)?[ _-]?issue)["']""")
_PAGE_DIV = re.compile(rb"""TYPE\s*=\s*["']\w*(?i:page)["']""")
_DIV = re.compile(rb"<(?:[\w.-]+:)?div\s[^>]*")
_ENVELOPE = 4096  # bytes within which an OAI-PMH response says what it is


def sniff_mets(path: Path, has_folders: bool) -> Sniff:
    data = xml.unpack(path, xml.read_bytes(path))
    if b"\0" in data[:8]:
        data, _ = to_utf8(path, data)
    hrefs = [unquote(unescape(href.decode(errors="replace"))) for href in _HREF.findall(data)]
    root, date = _ROOT_TAG.search(data), _DATE.search(data)
    root_tag = root[0] if root else b""
    is_whole = root_tag.endswith(b"/") or bool(_ENDS_WELL.search(data[-300:]))
    maps = _struct_maps(data)
    return Sniff(
        path,
        hrefs,
        # Reading a broken file will say what is wrong with it.
        is_issue=not is_whole or _is_issue(data, root_tag, hrefs, has_folders),
        is_whole=is_whole,
        date=date[1].decode(errors="replace") if date else "",
        detail=(data.count(b"div "), len(data)),
        aliases=[name.decode(errors="replace") for name in _NAME_AS_ID.findall(data)]
        if "#" in hrefs
        else [],
        has_pages=any("logi" not in kind for kind, _ in maps),
        has_articles=any("logi" in kind for kind, _ in maps),
        parts=_parts(path, data, maps) if is_whole else [],
    )


def _struct_maps(data: bytes) -> list[tuple[str, bytes]]:
    """Each one's start tag in lower case, and its content."""
    maps, start = [], data.find(b"structMap")
    while start >= 0 and (opened := data.find(b">", start)) >= 0:
        closed = opened if data[opened - 1 : opened] == b"/" else data.find(b"structMap", opened)
        if closed < 0:
            break
        maps.append((data[start:opened].decode("latin-1").lower(), data[opened:closed]))
        start = data.find(b"structMap", closed + 1)
    return maps


def _parts(path: Path, data: bytes, maps: list[tuple[str, bytes]]) -> list[str]:
    """Only a file that may hold several issues is parsed."""
    if b"ListRecords" in data[:_ENVELOPE] and (count := len(_ROOT_TAG.findall(data))) > 1:
        return [str(number) for number in range(1, count + 1)]
    if any(len(_ISSUE_DIV.findall(content)) > 1 for _, content in maps):
        with suppress(DeliveryError):  # reading it will say what is wrong
            return list(issues_of(Mets(path, xml.parse(path))))
    return []


def _is_issue(data: bytes, root_tag: bytes, hrefs: list[str], has_folders: bool) -> bool:
    """False for a reel, a page's technical METS, and the record of a title or a year."""
    if _NO_ISSUE.search(root_tag):
        return False
    if b"dmdSec" not in data and b"amdSec" in data and _is_one_page(data):
        return False
    if b"mptr" in data:
        return any(map(_PAGE_FILE.search, hrefs)) or bool(hrefs and _PAGE_DIV.search(data))
    is_bare_record = has_folders and not _FILE.search(data) and b"dmdSec" in data
    return not is_bare_record or bool(_MISSING.search(data))


def _is_one_page(data: bytes) -> bool:
    divs = _DIV.findall(data)
    return len(divs) == 1 and bool(_PAGE_DIV.search(divs[0]))
