"""XML bytes in whatever encoding they came, declared rightly or not, to UTF-8."""

import codecs
import re
from pathlib import Path

from indexer.errors import DeliveryError

# UTF-32 comes first, since its little-endian marks begin as UTF-16's do.
_WIDE = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']""")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WIDE_LETTER = re.compile("[^\0-\x7f\udc80-\udcff]")
# Windows-1252, with Latin-1's control characters in the five places that it leaves empty.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def to_utf8(path: Path, data: bytes) -> tuple[bytes, str]:
    """The text as UTF-8, and what had to be assumed to get it."""
    for mark, encoding in _WIDE:
        if data.startswith(mark):
            return _trimmed(_decode(path, data, encoding).encode()), ""
    data = _trimmed(data)
    if data.isascii():
        return data, ""
    match = _DECLARED.match(data)
    declared = match[1].decode("latin-1") if match else "UTF-8"
    codec = _codec(path, declared)
    try:
        data.decode()
    except UnicodeDecodeError:
        pass
    else:
        # Text in a code page is next to never valid UTF-8 by chance: an editor saved it so.
        wrong = not codec.startswith("utf")
        return data, f"it declares {declared} but is UTF-8, and was read as that" * wrong
    if codec.startswith("utf") or codec == "ascii":
        return _guess(data)
    if codec in ("iso8859-1", "cp1252"):  # what is called Latin-1 has Windows' curly quotes
        return data.decode("ascii", "surrogateescape").translate(_WESTERN).encode(), ""
    return _decode(path, data, codec).encode(), ""


def legible(text: str) -> str:
    """With the bytes that were not UTF-8, which Python keeps as surrogates, as Windows-1252."""
    return _STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) % 256]).decode("cp1252", "replace"), text)


def _trimmed(data: bytes) -> bytes:
    """Without the marks and blank lines that tools put before the declaration, or Ctrl-Z after."""
    return data.lstrip(codecs.BOM_UTF8 + b" \t\r\n").rstrip(b"\x1a")


def _codec(path: Path, declared: str) -> str:
    try:
        b"<".decode(declared, "ignore")  # refuses codecs that are not text encodings
        return codecs.lookup(declared).name
    except (LookupError, ValueError):
        raise DeliveryError(path, f"it declares an unknown encoding, {declared!r}", 1) from None


def _decode(path: Path, data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()
    except UnicodeError as error:
        raise DeliveryError(path, f"it is not valid {encoding}: {error}") from None
    return text


def _guess(data: bytes) -> tuple[bytes, str]:
    text = data.decode("utf-8", "surrogateescape")
    advice = "if that is wrong, name the right encoding in its XML declaration"
    if len(_WIDE_LETTER.findall(text)) > len(_STRAY_BYTE.findall(text)):
        note = f"it is UTF-8 with stray bytes, which were read as windows-1252; {advice}"
        return text.translate(_WESTERN).encode(), note
    page = _likely_code_page(data)
    note = f"it is not in the encoding that it declares, and was read as {page}; {advice}"
    if page == "windows-1252":
        return data.decode("ascii", "surrogateescape").translate(_WESTERN).encode(), note
    return data.decode(page, "replace").encode(), note


def _likely_code_page(data: bytes) -> str:
    """Accents are scattered among ASCII letters, whereas Cyrillic makes whole words."""
    in_runs = sum(map(len, re.findall(rb"[\xc0-\xff]{3,}", data)))
    high = len(data) - len(data.translate(None, bytes(range(128, 256))))
    if 2 * in_runs > high:
        return "windows-1251"
    # Within a word, these are Polish and Czech letters, but signs and rarities in the West.
    central = re.findall(rb"[a-z][\xb3\xb9\xbf\x9f\x9d\xec][a-z]", data)
    return "windows-1250" if 20 * len(central) > high else "windows-1252"
