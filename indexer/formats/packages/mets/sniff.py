"""Takes a quick look at a METS file during the search for issues.

Parsing every file would be slow, so the bytes are searched with regular expressions.
"""

import re
from contextlib import suppress
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from indexer.decoding import unicode_encoding
from indexer.errors import DeliveryError
from indexer.formats import xml
from indexer.formats.discovery.sniff import Sniff
from indexer.formats.encodings import to_utf8
from indexer.formats.packages.mets.document import Mets
from indexer.formats.packages.mets.regrouping import issues_of

_HREF = re.compile(rb"""FLocat\s[^<]*?(?:href|LOCREF)\s*=\s*["']((?<=")[^"]*|[^']*)""")
_DATE = re.compile(rb"dateIssued[^>]*>\s*([^<\s][^<]*)</")
_FILE_TAG = re.compile(rb"<(?:[\w.-]+:)?file[\s/>]")
_MISSING = re.compile(rb"(?i)missing\s+issue|not digitized")
_CLOSING_TAG = re.compile(rb"(?is)(mets|oai-pmh)\s*>\s*(<!--.*-->\s*)?\x1a?$")
_ROOT_TAG = re.compile(rb"(?i)<(?:[\w.-]+:)?mets\s[^>]*")
_REEL_OR_TITLE = re.compile(
    rb"""(?i)microfilmReel|OBJID=.urn:\S*bluemountain:(?:\w+:)?bmtn[a-z]{3}["']"""
)
_PAGE_FILE = re.compile(r"(?i)\.(jp2|tiff?|jpe?g|png)$|alto|^#$")
_NAME_AS_ID = re.compile(rb"""\sID\s*=\s*["']([^"'<]+\.\w{3,4})["']""")
_ISSUE_DIV = re.compile(rb"""TYPE\s*=\s*["'](?i:(?:newspaper|periodical)?[ _-]?issue)["']""")
_PAGE_DIV = re.compile(rb"""TYPE\s*=\s*["']\w*(?i:page)["']""")
_DIV_TAG = re.compile(rb"<(?:[\w.-]+:)?div\s[^>]*")
_ENVELOPE_BYTES = 4096  # within which an OAI-PMH response says what it is
_TAIL_BYTES = 300  # how much of a file's end is searched for the closing tag


def sniff_mets(path: Path, has_folders: bool) -> Sniff:
    """Return the files and date that a METS file names, and whether it describes an issue.

    `has_folders` says whether there are folders beside the file.
    """
    data = xml.unpack(path, xml.read_bytes(path))
    if not unicode_encoding(data).startswith("utf-8"):  # the patterns would not match UTF-16
        data, _ = to_utf8(path, data)
    hrefs = [unquote(unescape(href.decode(errors="replace"))) for href in _HREF.findall(data)]
    root, date = _ROOT_TAG.search(data), _DATE.search(data)
    root_tag = root[0] if root else b""
    is_whole = root_tag.endswith(b"/") or bool(_CLOSING_TAG.search(data[-_TAIL_BYTES:]))
    maps = _struct_maps(data)
    # A file whose href is only `#` has its name as its ID.
    names_as_ids = _NAME_AS_ID.findall(data) if "#" in hrefs else []
    return Sniff(
        path,
        hrefs,
        # Reading a broken file will say what is wrong with it.
        is_issue=not is_whole or _is_issue(data, root_tag, hrefs, has_folders),
        is_whole=is_whole,
        date=date[1].decode(errors="replace") if date else "",
        detail=(data.count(b"div "), len(data)),
        aliases=[name.decode(errors="replace") for name in names_as_ids],
        has_pages=any("logi" not in start_tag for start_tag, _ in maps),
        has_articles=any("logi" in start_tag for start_tag, _ in maps),
        parts=_issue_names(path, data, maps) if is_whole else [],
    )


def _struct_maps(data: bytes) -> list[tuple[str, bytes]]:
    """Return each structMap's start tag, in lower case, and its content."""
    maps, start = [], data.find(b"structMap")
    while start >= 0 and (content_start := data.find(b">", start)) >= 0:
        content_end = (
            content_start
            if data[content_start - 1 : content_start] == b"/"
            else data.find(b"structMap", content_start)
        )
        if content_end < 0:
            break
        maps.append(
            (data[start:content_start].decode("latin-1").lower(), data[content_start:content_end])
        )
        start = data.find(b"structMap", content_end + 1)
    return maps


def _issue_names(path: Path, data: bytes, maps: list[tuple[str, bytes]]) -> list[str]:
    """Return a name for each issue in a file that has several, or else an empty list.

    The file is parsed only if its bytes show more than one issue division.
    """
    if b"ListRecords" in data[:_ENVELOPE_BYTES] and (count := len(_ROOT_TAG.findall(data))) > 1:
        return [str(number) for number in range(1, count + 1)]
    if any(len(_ISSUE_DIV.findall(content)) > 1 for _, content in maps):
        with suppress(DeliveryError):  # reading it will say what is wrong
            return list(issues_of(Mets(path, xml.parse(path))))
    return []


def _is_issue(data: bytes, root_tag: bytes, hrefs: list[str], has_folders: bool) -> bool:
    """Return False for the METS of a reel, a single page's technical data, a title or a year."""
    if _REEL_OR_TITLE.search(root_tag):
        return False
    if b"dmdSec" not in data and b"amdSec" in data and _is_one_page(data):
        return False
    if b"mptr" in data:
        return any(map(_PAGE_FILE.search, hrefs)) or bool(hrefs and _PAGE_DIV.search(data))
    is_bare_record = has_folders and not _FILE_TAG.search(data) and b"dmdSec" in data
    return not is_bare_record or bool(_MISSING.search(data))


def _is_one_page(data: bytes) -> bool:
    """Return whether the file's only division is a page."""
    divs = _DIV_TAG.findall(data)
    return len(divs) == 1 and bool(_PAGE_DIV.search(divs[0]))
