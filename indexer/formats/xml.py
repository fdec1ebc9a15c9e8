"""The one way XML is read: any encoding, gzipped or not, within limits, fetching nothing."""

import codecs
import gzip
import re
import threading
import zlib
from io import BytesIO
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from lxml import etree

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.encodings import to_utf8
from indexer.formats.limits import LimitError

Element: TypeAlias = etree._Element

_HEAD = 4096
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+", re.S)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)(?:[\s/][^>]*)?>")
_ENTITY_VALUE = re.compile(rb"""<!ENTITY\s+(?:%\s+)?\S+\s+(?:"([^"]*)"|'([^']*)')""")
_NOT_TEXT = re.compile(rb"<|&(?!#|amp;|lt;|gt;|quot;|apos;)|&#x?0*(?:60|3[cC]|38|26);")
_COMMENT_OR_CDATA = re.compile(rb"<(?:!--.*?-->|\?.*?\?>|!\[CDATA\[(.*?)\]\]>)", re.S)
_PREFIXED = re.compile(rb"<(/?)[\w.-]++:")
_REFERENCE = re.compile(r"&(#?\w+);")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ADVICE = re.compile(r",? (?:use|try|see) (?:XML_PARSE|xmlCtxt).*|, line \d+, column.*", re.S)
_FORBIDDEN = re.compile(
    rb"(?i)[\x01-\x08\x0b\x0c\x0e-\x1f]"
    rb"|&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));"
)


def parse(path: Path) -> Element:
    """The file's root element. Raises DeliveryError, with the line where there is one."""
    return load(path, read_bytes(path))[0]


def read_bytes(path: Path) -> bytes:
    """The file as it is on disk, which is what a checksum describes."""
    try:
        _check_size(path, path.stat().st_size, "XML")
        return path.read_bytes()
    except OSError as error:
        raise DeliveryError(path, f"it cannot be read: {error.strerror}") from None


def load(path: Path, stored: bytes) -> tuple[Element, str]:
    """The root element, and what had to be assumed or repaired to read it: mostly nothing."""
    data, mended = to_utf8(path, unpack(path, stored))
    _check_limits(path, data, has_declarations=_has_pair(data, b"<!"))
    _, root, mended = _well_formed(path, data, mended, _parsers.tree)
    return root, mended


def plain_markup(path: Path, stored: bytes) -> tuple[bytes, str]:
    """Well-formed XML as bare tags and text, with no prefix on a tag; and what was mended.

    In such text every `<` opens a tag, so it can be scanned without building a tree.
    """
    data, mended = to_utf8(path, unpack(path, stored))
    has_declarations = _has_pair(data, b"<!")
    _check_limits(path, data, has_declarations=has_declarations)
    data, _, mended = _well_formed(path, data, mended, _parsers.no_tree)
    if has_declarations or _has_pair(data, b"<?", 1):  # from 1: the XML declaration is harmless
        if b"<!DOCTYPE" in data:
            data = etree.tostring(_parse(path, data, _parsers.tree), encoding="utf-8")
        data = _COMMENT_OR_CDATA.sub(
            lambda found: (found[1] or b"").replace(b"&", b"&amp;").replace(b"<", b"&lt;"), data
        )
    if _PREFIXED.search(data, 0, _HEAD) or (_has_pair(data, b":S") and b":String" in data):
        data = _PREFIXED.sub(rb"<\1", data)
    return data, mended


def unescape(text: str) -> str:
    """Text from `plain_markup` with its character references resolved."""
    return _REFERENCE.sub(_character, text) if "&" in text else text


def unpack(path: Path, stored: bytes) -> bytes:
    if not stored.startswith(b"\x1f\x8b"):
        return stored
    try:
        with gzip.GzipFile(fileobj=BytesIO(stored)) as packed:
            data = packed.read(limits.XML_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise DeliveryError(path, f"its gzip packing is damaged: {error}") from None
    _check_size(path, len(data), "unpacked")
    return data


def root_name(path: Path) -> str:
    """The root element's name in lower case ("mets", "alto"), or "" if the file shows none."""
    for size in (_HEAD, limits.MIB):
        start = head(path, size)
        prolog = _PROLOG.match(start)
        if root := _ROOT.match(start, prolog.end() if prolog else 0):
            return root[1].lower()
    return ""


def harvested_name(path: Path) -> str:
    """As `root_name`, for the first record in an OAI-PMH response."""
    start = head(path, limits.MIB)
    wrapper = re.search(r"<(?:[\w.-]+:)?metadata(?:\s[^>]*)?>", start)
    prolog = wrapper and _PROLOG.match(start, wrapper.end())
    root = prolog and _ROOT.match(start, prolog.end())
    return root[1].lower() if root else ""


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def text_of(element: Element | None) -> str:
    """All the text within, with its white space tidied."""
    if element is None:
        return ""
    text = "".join(element.itertext()) if len(element) else element.text or ""
    return " ".join(text.split())


def attribute(element: Element, name: str) -> str:
    """An attribute in any namespace and letter case, trimmed; `name` is in lower case."""
    for key, value in element.items():
        if key.rpartition("}")[2].lower() == name:
            return value.strip()
    return ""


def head(path: Path, size: int) -> str:
    """The start of a file, good enough for reading its markup."""
    try:
        with path.open("rb", buffering=0) as file:
            data = file.read(size)
        if data.startswith(b"\x1f\x8b"):
            data = zlib.decompressobj(wbits=31).decompress(data, 4 * size)
    except OSError as error:
        raise DeliveryError(path, f"it cannot be read: {error.strerror}") from None
    except zlib.error:
        return ""
    # Markup is ASCII, so this much reads UTF-16 and UTF-32 of either byte order.
    data = data.replace(b"\0", b"")
    return data.lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16).decode("latin-1")


def _character(reference: re.Match[str]) -> str:
    name = reference[1]
    if name.startswith("#"):
        return chr(int(name[2:], 16) if name[1] == "x" else int(name[1:].lstrip("0")))
    return _NAMED.get(name, reference[0])


def _well_formed(
    path: Path, data: bytes, mended: str, parser: etree.XMLParser
) -> tuple[bytes, Element, str]:
    try:
        root = _parse(path, data, parser)
    except DeliveryError:
        # OCR engines emit control characters, which XML forbids and no reader misses.
        if not _FORBIDDEN.search(data):
            raise
        data = _FORBIDDEN.sub(b"", data)
        root = _parse(path, data, parser)
        mended = "; ".join(filter(None, (mended, "its control characters were left out")))
    return data, root, mended


def _check_size(path: Path, size: int, kind: str) -> None:
    if size > limits.XML_BYTES:
        limit = limits.XML_BYTES // limits.MIB
        raise LimitError(path, f"it is over the {limit} MiB limit on {kind} size")


def _check_limits(path: Path, data: bytes, *, has_declarations: bool) -> None:
    if has_declarations and b"<!ENTITY" in data:
        _check_entities(path, data)
    if len(data) > 4 * limits.XML_ELEMENTS:  # no element is shorter
        limits.check(path, data.count(b"<") - data.count(b"</"), limits.XML_ELEMENTS, "elements")
        limits.check(path, data.count(b"="), limits.XML_ATTRIBUTES, "attributes")


def _has_pair(data: bytes, pair: bytes, start: int = 0) -> bool:
    """Whether two bytes occur together. On markup this is several times as quick as `in`."""
    view, (code,) = memoryview(data), np.frombuffer(pair, np.uint16)
    runs = (view[start:], view[start + 1 :])
    return any((np.frombuffer(run, np.uint16, len(run) // 2) == code).any() for run in runs)


def _check_entities(path: Path, data: bytes) -> None:
    """An entity may stand for a letter or a phrase, but not for markup or other entities."""
    values = [double + single for double, single in _ENTITY_VALUE.findall(data)]
    longest = max(map(len, values), default=0)
    if longest * data.count(b"&") > limits.XML_BYTES or any(map(_NOT_TEXT.search, values)):
        raise LimitError(path, "it is over the limit on entity expansion: one level, of text only")


class _NoTree:
    """A parser target that wants no events: libxml2 then only checks, five times as fast."""

    def close(self) -> None:
        return None


def _parser(target: Any) -> Any:
    return etree.XMLParser(
        target=target,
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_blank_text=True,
        remove_comments=True,
        remove_pis=True,
    )


class _Parsers(threading.local):
    """Kept, since a parser with a target is a reference cycle that would be left for each file."""

    def __init__(self) -> None:
        self.tree, self.no_tree = _parser(None), _parser(_NoTree())


_parsers = _Parsers()


def _parse(path: Path, data: bytes, parser: etree.XMLParser) -> Element:
    if not data:
        raise DeliveryError(path, "the file is empty")
    try:
        root: Element = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise _explain(path, error, data) from None
    return root


def _explain(path: Path, error: etree.XMLSyntaxError, data: bytes) -> DeliveryError:
    cause = _ADVICE.sub("", error.msg).strip()
    if "depth" in cause.lower():
        cause = f"it is over the nesting limit of {limits.XML_DEPTH} elements"
        return LimitError(path, cause, error.lineno)
    if "limit" in cause or "exceeded" in cause:
        return LimitError(path, f"it is over a limit of the XML parser: {cause}", error.lineno)
    if "entity" in cause.lower() and b"<!DOCTYPE" in data:
        cause = f"it needs an external entity or DTD, and those are never loaded: {cause}"
        return DeliveryError(path, cause, error.lineno)
    return DeliveryError(path, f"the XML is not well-formed: {cause}", error.lineno)
