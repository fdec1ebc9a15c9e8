"""Parses and verifies checksums, however a producer writes them."""

import base64
import hashlib
import re
from pathlib import Path
from typing import NamedTuple

_ALGORITHM_BY_LENGTH = {32: "md5", 40: "sha1", 64: "sha256", 96: "sha384", 128: "sha512"}


class Checksum(NamedTuple):
    algorithm: str  # as hashlib names it
    digest: str  # lower-case hexadecimal

    def matches(self, data: bytes) -> bool:
        return hashlib.new(self.algorithm, data, usedforsecurity=False).hexdigest() == self.digest

    def matches_file(self, path: Path) -> bool:
        """Return whether a file has this checksum, without reading it all into memory."""
        with path.open("rb") as file:
            return hashlib.file_digest(file, self.algorithm).hexdigest() == self.digest


def read_checksum(kind: str, value: str) -> Checksum | None:
    """Parse a hexadecimal or Base64 checksum. Return None if it is empty or cannot be checked."""
    stated_algorithm = re.sub(r"[^a-z0-9]", "", kind.lower())
    if stated_algorithm and stated_algorithm not in _ALGORITHM_BY_LENGTH.values():
        return None
    unprefixed = re.sub(r"(?i)^(md5|sha-?\d+)[:=]|^0x", "", value.strip())
    digest = re.sub(r"[\s:-]", "", unprefixed).lower()
    if not re.fullmatch(r"[0-9a-f]+", digest):
        try:
            digest = base64.b64decode(unprefixed, validate=True).hex()
        except ValueError:
            return None
    # The length is surer than the name: producers change algorithm and leave the label.
    algorithm = _ALGORITHM_BY_LENGTH.get(len(digest))
    return Checksum(algorithm, digest) if algorithm else None
