"""Words as compact bytes. This is a stored format: see docs/archive.md before changing it."""

import struct

import numpy as np
import zstandard
from msgspec import json

from indexer.model import Words

_FORMAT = 1
_HEADER = struct.Struct("<BBII")  # format, bytes per coordinate, strings, bytes of text
_LEVEL = 1  # higher levels take twice as long to save a fiftieth


def pack_words(words: Words) -> bytes:
    text = "\n".join(words.text).encode()
    # A word mostly starts where the last one ended, at its height, so the differences are
    # small; laid out a byte plane at a time, their high bytes compress to nearly nothing.
    steps = words.boxes.T.astype("<i4", order="C")
    steps[:2, 1:] -= words.boxes.T[:2, :-1]
    steps[0, 1:] -= words.boxes[:-1, 2]
    zigzag = ((steps << 1) ^ (steps >> 31)).view("<u4")
    width = 2 if zigzag.max(initial=0) < 2**16 else 4
    planes = zigzag.reshape(-1).view(np.uint8).reshape(-1, 4).T[:width]
    parts = (
        _HEADER.pack(_FORMAT, width, len(words), len(text)),
        text,
        planes.tobytes(),
        words.confidence.tobytes(),
        words.flags.tobytes(),
        json.encode(sorted(words.alternatives.items())),
    )
    return zstandard.compress(b"".join(parts), _LEVEL)


def unpack_words(packed: bytes) -> Words:
    data = zstandard.decompress(packed)
    _, width, count, text_size = _HEADER.unpack_from(data)
    boxes_at = _HEADER.size + text_size
    confidence_at = boxes_at + 4 * width * count
    flags_at = confidence_at + count

    planes = np.frombuffer(data, np.uint8, 4 * width * count, boxes_at).reshape(width, -1)
    zigzag = planes.T.copy().view(f"<u{width}").astype(np.int64).reshape(4, count)
    steps = (zigzag >> 1) ^ -(zigzag & 1)
    steps[0, 1:] += steps[2, :-1]
    steps[:2] = steps[:2].cumsum(axis=1)
    return Words(
        text=data[_HEADER.size : boxes_at].decode().split("\n") if count else [],
        boxes=steps.T.astype(np.int32, order="C"),
        confidence=np.frombuffer(data, np.uint8, count, confidence_at),
        flags=np.frombuffer(data, np.uint8, count, flags_at),
        alternatives={at: tuple(others) for at, others in json.decode(data[flags_at + count :])},
    )
