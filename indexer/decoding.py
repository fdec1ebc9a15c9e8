"""Turns the bytes of a librarian's or a producer's file into text."""

import json
from typing import Final, NamedTuple

import chardetng_py

WESTERN: Final = "windows-1252"
# Given a few words, the detector also proposes code pages that deliveries do not use.
_OTHER_CODE_PAGES: Final = ("windows-1250", "windows-1251")
# Western papers are full of these, and the detector takes them for Polish or Slovak letters.
_MISLEADING: Final = "£¥¼½¾œŒ".encode(WESTERN)
# From the surrogate that Python keeps for a byte that is not UTF-8, to its Western character.
_STRAY_BYTES: Final = {
    0xDC00 + byte: bytes([byte]).decode(WESTERN, "replace") for byte in range(0x80, 0x100)
}


class Decoded(NamedTuple):
    text: str
    encoding: str


def unicode_encoding(data: bytes) -> str:
    """Return the Unicode encoding that the first bytes show, or "utf-8" if they show none.

    The standard library's detector knows every byte-order mark, and also UTF-16 and UTF-32
    without one. Nothing in it is particular to JSON.
    """
    return json.detect_encoding(data)


def decode_unknown(data: bytes) -> Decoded:
    """Decode bytes that are not valid UTF-8 in the likeliest way. Report this as a guess.

    The encoding is "utf-8" if most of them are, and otherwise Windows-1252, -1250 or -1251.
    """
    valid_text = data.decode(errors="ignore")
    stray_bytes = len(data) - len(valid_text.encode())
    if len(valid_text) - len(valid_text.encode("ascii", "ignore")) > stray_bytes:
        return Decoded(decode_mixed(data), "utf-8")
    detected = chardetng_py.detect(data.translate(None, _MISLEADING))
    encoding = detected if detected in _OTHER_CODE_PAGES else WESTERN
    return Decoded(data.decode(encoding, "replace"), encoding)


def decode_mixed(data: bytes) -> str:
    """Decode UTF-8, reading any other bytes as Windows-1252. Report this as a guess.

    A file that was edited in two programs can have both.
    """
    return legible(data.decode("utf-8", "surrogateescape"))


def legible(text: str) -> str:
    """Replace the undecodable bytes in a file name or argument with Windows-1252 characters."""
    return text.translate(_STRAY_BYTES)
