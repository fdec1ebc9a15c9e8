"""Pack and read the stored document: all that a result needs, searchable without being parsed.

It is a MessagePack list of the index's format, and then five compressed parts:

    text     the header; and each string, with a byte for what follows it
    boxes    for each string: x, y, w, h
    tokens   every field's tokens in turn, with spaces around; then the irregular stems (stems.py)
    places   for each token: its first string less its own position, and how many more it has;
             and the readings' spans (guessed_text.py)
    notes    the mends, as JSON; then the people named (people.py)

Most tokens are just the text in lower case, so they are compressed against that, and the notes
against the tokens. See fields.py before changing the layout.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from operator import sub
from string import ascii_lowercase, ascii_uppercase, punctuation

import numpy as np
from msgspec import json, msgpack
from numpy.typing import NDArray
from zstandard import FRAME_HEADER

from indexer.compression import frames
from indexer.compression.boxes import CompressedBoxes, compress_boxes
from indexer.compression.planes import as_planes, row_of
from indexer.search.analysis.hyphens import SEPARATORS
from indexer.search.documents import first_packing
from indexer.search.documents.fields import FORMAT, Field, parts_in_format
from indexer.search.documents.sections import BoxReader, DocumentHeader, Sections, string_ends
from indexer.search.results import Mend

# The first and last of the strings that print a token. Where none does, both are -1 for the
# first of the header's label_boxes, -2 for the second, and so on.
StringRange = tuple[int, int]

_WITHOUT_ENDINGS = dict.fromkeys(range(len(SEPARATORS)), "\ufffd")
_AS_LINE = bytes.maketrans(b"\x01\x02\x03", b" - ")
_AS_ROUGH_TOKENS = bytes.maketrans(
    f"{ascii_uppercase}\x01\x02\x03\x04-".encode(), f"{ascii_lowercase}     ".encode()
)
_NOT_IN_TOKENS = f"\x00{punctuation}".replace("-", "").encode()


def pack(
    header: DocumentHeader,
    strings: list[str],
    endings: NDArray[np.uint8],
    boxes: NDArray[np.int32],
    tokens: str,
    irregular_stems: str,
    places: NDArray[np.intp],
    readings: bytes,
    mends: Sequence[Mend],
    people: str,
) -> bytes:
    """Return a stored document, compressed. The module's docstring describes the arguments."""
    text, ends = _text_section(strings, endings)
    first, last = places.T
    place_planes = as_planes(np.array((first - np.arange(len(first)), last - first)).T)
    tokens_and_stems = f" {tokens}\n{irregular_stems}".encode()
    return msgpack.encode(
        (
            FORMAT,
            frames.compress_text(msgpack.encode((header, text))),
            compress_boxes(boxes, ends),
            frames.compress_against(tokens_and_stems, _rough_tokens(text)),
            frames.compress(msgpack.encode((place_planes, readings))),
            frames.compress_against(_mends_section(mends) + people.encode(), tokens_and_stems),
        )
    )


def repack_for_format(packed: bytes, index_format: int) -> bytes:
    """Return a stored document that is read without the fields that came after a format."""
    _, *document_frames = msgpack.decode(packed)
    return msgpack.encode((index_format, *document_frames))


def _unpack(packed: bytes) -> Sections:
    """Decompress a stored document. An index of an older format may have both layouts."""
    if packed.startswith(FRAME_HEADER):
        return first_packing.unpack(packed)
    index_format, text_frame, boxes, tokens_frame, places_frame, notes = msgpack.decode(packed)
    header_values, text = msgpack.decode(frames.decompress_text(text_frame))
    header, ends = DocumentHeader(*header_values), string_ends(text)
    tokens_and_stems = frames.decompress_against(tokens_frame, _rough_tokens(text))
    tokens, _, irregular_stems = tokens_and_stems.partition(b"\n")
    places, readings = msgpack.decode(frames.decompress(places_frame))
    return Sections(
        index_format,
        header,
        text,
        ends,
        tokens,
        irregular_stems,
        places,
        readings,
        lambda: CompressedBoxes(boxes, ends).between,
        lambda: frames.decompress_against(notes, tokens_and_stems),
    )


class StoredDocument:
    """A decompressed stored document.

    A `word` is an index of the article's strings, and a `position` is an index of its tokens.
    """

    def __init__(self, packed: bytes) -> None:
        sections = _unpack(packed)
        self.header, self.is_format_1 = sections.header, sections.index_format == 1
        self.tokens, self.irregular_stems = sections.tokens, sections.irregular_stems
        self.readings = b"" if self.is_format_1 else sections.readings
        self.word_count = len(sections.ends)
        self._text, self._ends = sections.text, sections.ends.data
        self._open_boxes = sections.open_boxes
        self._places, self._read_notes = sections.places, sections.read_notes
        starts = self.header.field_starts
        self._token_count = starts[-1]
        if sections.index_format < FORMAT:
            # The fields that the index lacks are empty, so that they are not highlighted either.
            parts = parts_in_format(sections.index_format)
            starts[parts:] = [starts[parts]] * (1 + len(Field) - parts)

    @property
    def people(self) -> bytes:
        """The people that the article names, a line for each: see people.py."""
        _, line_feed, people = self._notes
        return line_feed + people

    @property
    def has_mends(self) -> bool:
        """Whether its mends were stored, even if there are none. Formats 1 and 2 stored none."""
        return bool(self._notes[0])

    def mends(self, strings: range | None = None) -> list[Mend]:
        """Return the mends, or only those that start in a range of strings."""
        starts, lengths, texts = self._mend_columns
        first, after = 0, len(starts)
        if strings is not None:
            first, after = bisect_left(starts, strings.start), bisect_left(starts, strings.stop)
        return [
            Mend(starts[index], starts[index] + lengths[index], texts[index])
            for index in range(first, after)
        ]

    @cached_property
    def _notes(self) -> tuple[bytes, bytes, bytes]:
        return self._read_notes().partition(b"\n")

    @cached_property
    def _mend_columns(self) -> tuple[list[int], list[int], list[str]]:
        steps, lengths, texts = json.decode(self._notes[0]) if self.has_mends else ([], [], [])
        return list(accumulate(steps)), lengths, texts

    def place(self, position: int) -> StringRange:
        """Return the first and last strings that print the token at a position."""
        offset, extra_strings = row_of(self._places, position, self._token_count, 2)
        return position + offset, position + offset + extra_strings

    def token(self, position: int) -> str:
        spaces = self.token_spaces
        return self.tokens[spaces[position] + 1 : spaces[position + 1]].decode()

    @cached_property
    def token_spaces(self) -> memoryview:
        """The offset in `tokens` of the space before each token, and of the last space."""
        return np.flatnonzero(np.frombuffer(self.tokens, np.uint8) == ord(" ")).data

    def first_tokens(self, count: int) -> list[str]:
        return self.tokens.decode().split(maxsplit=count)[:count]

    @cached_property
    def boxes(self) -> BoxReader:
        """The function that gives the x, y, w and h of each word from a start to a stop."""
        return self._open_boxes()

    def box(self, word: int) -> Sequence[int]:
        return self.boxes(word, word + 1)[0]

    def page(self, word: int) -> str:
        """Return the id of the page that a word is on."""
        header = self.header
        return header.pages[header.zone_pages[bisect_right(header.zone_starts, word) - 1]]

    def zone(self, word: int) -> range:
        """Return the range of words in the zone that holds a word."""
        starts = self.header.zone_starts
        after = bisect_right(starts, word)
        return range(starts[after - 1], starts[after] if after < len(starts) else self.word_count)

    def word(self, word: int) -> str:
        """Return a word's text, as the OCR has it."""
        ends = self._ends
        return self._text[ends[word - 1] + 1 if word else 0 : ends[word]].decode()

    def line(self, start: int, stop: int) -> str:
        """Return a range of words as running text on one line, with the space that follows."""
        if start >= stop:
            return ""
        ends = self._ends
        text = self._text[ends[start - 1] + 1 if start else 0 : ends[stop - 1] + 1]
        return _as_line(text)

    def plain_text(self) -> str:
        """Return the whole text, with a blank line between paragraphs."""
        return _as_line(self._text.replace(b"\x03", b"\n\n"))


def _as_line(text: bytes) -> str:
    """Decode part of the text section, turning each ending byte into a space, hyphen or nothing."""
    return text.replace(b"\x04", b"- ").translate(_AS_LINE, b"\x00").decode()


def _text_section(strings: list[str], endings: NDArray[np.uint8]) -> tuple[bytes, NDArray[np.intp]]:
    """Return the strings as UTF-8, each followed by the byte for its ending, and their ends."""
    text = bytearray("\x00".join([*strings, ""]), "utf-8")
    if len(ends := string_ends(text)) > len(strings):
        # XML cannot hold these characters, but words from elsewhere might.
        return _text_section([string.translate(_WITHOUT_ENDINGS) for string in strings], endings)
    np.frombuffer(text, np.uint8)[ends] = endings
    return bytes(text), ends


def _rough_tokens(text: bytes) -> bytes:
    """Return nearly the tokens of a text section. Stored documents need exactly these bytes."""
    return text.translate(_AS_ROUGH_TOKENS, _NOT_IN_TOKENS)


def _mends_section(mends: Sequence[Mend]) -> bytes:
    """Return three lists: how far each mend starts after the last, its strings, and its text."""
    starts, stops, texts = zip(*mends, strict=True) if mends else ((), (), ())
    steps, lengths = list(map(sub, starts, (0, *starts))), list(map(sub, stops, starts))
    return json.encode((steps, lengths, texts))
