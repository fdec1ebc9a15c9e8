"""Decodes TIFF a band of rows at a time.

Pillow and imagecodecs decode only whole files. But each piece of a TIFF (a strip or a tile) is
compressed alone, so the pieces of one band can be handed to them as a small TIFF of their own.
"""

import io
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import accumulate
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image
from PIL import TiffImagePlugin as tiff
from PIL.TiffTags import LONG, SHORT

from webapp.imaging.decoders import samples
from webapp.imaging.decoders.base import Decoder, PixelCache, reduced_area
from webapp.imaging.geometry import Rect, Size, ceil_div

_BAND_ROWS: Final = 256
_WHOLE_PAGE_BAND_ROWS: Final = 1024  # at a time, when the whole page is read
_HEADER_BYTES: Final = 8
_DEFLATE_BLOCK_BYTES: Final = 2**16  # the most that Deflate copies in one step
_UNCOMPRESSED: Final = 1
_OLD_JPEG: Final = 6  # a compression that keeps its tables outside the pieces
_GREY, _RGB, _CMYK, _YCBCR = 1, 2, 5, 6  # photometric interpretations

# The tags that say how to decode a piece, whichever piece it is.
_CODING_TAGS: Final = (
    tiff.IMAGEWIDTH,
    tiff.BITSPERSAMPLE,
    tiff.COMPRESSION,
    tiff.PHOTOMETRIC_INTERPRETATION,
    tiff.FILLORDER,
    tiff.SAMPLESPERPIXEL,
    tiff.ROWSPERSTRIP,
    ExifTags.Base.T4Options,
    ExifTags.Base.T6Options,
    tiff.PREDICTOR,
    tiff.COLORMAP,
    tiff.TILEWIDTH,
    tiff.TILELENGTH,
    tiff.EXTRASAMPLES,
    tiff.SAMPLEFORMAT,
    tiff.JPEGTABLES,
    ExifTags.Base.YCbCrCoefficients,
    tiff.YCBCRSUBSAMPLING,
    tiff.REFERENCEBLACKWHITE,
)


def has_bands(image: tiff.TiffImageFile) -> bool:
    """Return whether a TIFF can be read a band at a time."""
    tags = image.tag_v2
    has_lengths = tiff.TILEBYTECOUNTS in tags or tiff.STRIPBYTECOUNTS in tags
    return (
        (has_lengths or _has_raw_rows(image))
        and (_plane_count(image) == 1 or _has_plain_planes(image))
        and tags.get(tiff.COMPRESSION) != _OLD_JPEG
    )


def is_one_band(image: tiff.TiffImageFile) -> bool:
    """Return whether a TIFF is one band as tall as the page, which must be read from the top."""
    return piece_rows(image) >= image.tag_v2[tiff.IMAGELENGTH] and not _has_raw_rows(image)


def _has_plain_planes(image: tiff.TiffImageFile) -> bool:
    """Return whether each colour's plane can be decoded as a full-sized grey picture."""
    colours = image.tag_v2.get(tiff.PHOTOMETRIC_INTERPRETATION)
    is_full_size = image.tag_v2.get(tiff.YCBCRSUBSAMPLING) == (1, 1)
    return colours in (_GREY, _RGB, _CMYK) or (colours == _YCBCR and is_full_size)


def _has_raw_rows(image: tiff.TiffImageFile) -> bool:
    """Return whether a TIFF has uncompressed strips, in which any row can be read by itself."""
    tags = image.tag_v2
    return (
        tags.get(tiff.COMPRESSION, _UNCOMPRESSED) == _UNCOMPRESSED
        and tiff.TILELENGTH not in tags
        and tags.get(tiff.PHOTOMETRIC_INTERPRETATION) != _YCBCR
        and image.mode != "1"  # libtiff reads those by whole strips, and they are small
    )


def piece_rows(image: tiff.TiffImageFile) -> int:
    """Return the height of a TIFF's tiles or strips."""
    tags = image.tag_v2
    return int(tags.get(tiff.TILELENGTH, tags.get(tiff.ROWSPERSTRIP, tags[tiff.IMAGELENGTH])))


def _is_planar(image: tiff.TiffImageFile) -> bool:
    return bool(image.tag_v2.get(tiff.PLANAR_CONFIGURATION) == samples.SEPARATE_PLANES)


def _plane_count(image: tiff.TiffImageFile) -> int:
    return len(image.getbands()) if _is_planar(image) else 1


class _Span(NamedTuple):
    """A run of bytes in a file."""

    offset: int
    length: int


class _BandCutter:
    """Cuts bands of rows out of a TIFF, without decoding them, each as a small TIFF in memory.

    Where each colour has a plane of its own, a band of one plane is a grey picture.
    """

    def __init__(self, path: Path, image: tiff.TiffImageFile) -> None:
        tags = image.tag_v2
        width = tags[tiff.IMAGEWIDTH]
        self._path = path
        self._height: int = tags[tiff.IMAGELENGTH]
        self._byte_order = tags.prefix
        self._tags = {tag: (tags.tagtype[tag], tags[tag]) for tag in _CODING_TAGS if tag in tags}

        self._piece_rows = piece_rows(image)
        self._pieces_across = 1
        self._offsets_tag, self._lengths_tag = tiff.STRIPOFFSETS, tiff.STRIPBYTECOUNTS
        if tiff.TILELENGTH in tags:
            self._pieces_across = ceil_div(width, tags[tiff.TILEWIDTH])
            self._offsets_tag, self._lengths_tag = tiff.TILEOFFSETS, tiff.TILEBYTECOUNTS
        self._pieces_in_plane = ceil_div(self._height, self._piece_rows) * self._pieces_across
        self._offsets = tags[self._offsets_tag]
        self._lengths = tags.get(self._lengths_tag, ())

        bits = tags.get(tiff.BITSPERSAMPLE, (1,))[0]
        channels = tags.get(tiff.SAMPLESPERPIXEL, 1)
        if _is_planar(image) and channels > 1:
            channels = 1
            self._tags.pop(tiff.SAMPLESPERPIXEL, None)
            self._tags.pop(tiff.EXTRASAMPLES, None)
            self._tags[tiff.BITSPERSAMPLE] = (SHORT, bits)
            if _plane_count(image) > 1:
                self._tags[tiff.PHOTOMETRIC_INTERPRETATION] = (SHORT, _GREY)

        self._has_raw_rows = _has_raw_rows(image)
        self._row_bytes = ceil_div(width * bits * channels, 8)
        if self._has_raw_rows:
            self._tags.pop(tiff.ROWSPERSTRIP, None)  # a band's rows are joined as one strip

    def band_height(self, rows: int) -> int:
        """Return the height nearest to `rows` at which bands can be cut."""
        if self._has_raw_rows and self._piece_rows > _BAND_ROWS:
            return rows
        return max(1, round(rows / self._piece_rows)) * self._piece_rows

    def cut(self, top: int, rows: int, plane: int = 0) -> bytes:
        """Return a TIFF of one plane's rows from `top`: `rows` of them, or as many as are left."""
        rows = min(rows, self._height - top)
        if self._has_raw_rows:
            pieces = [b"".join(self._read(self._row_spans(top, rows, plane)))]
        else:
            pieces = list(self._read(self._piece_spans(top, rows, plane)))
        return self._write_tiff(pieces, rows)

    def _row_spans(self, top: int, rows: int, plane: int) -> Iterator[_Span]:
        """Yield where these uncompressed rows lie, in each strip that has some of them."""
        bottom = top + rows
        while top < bottom:
            strip, row_in_strip = divmod(top, self._piece_rows)
            row_count = min(bottom - top, self._piece_rows - row_in_strip)
            strip_offset = self._offsets[plane * self._pieces_in_plane + strip]
            yield _Span(strip_offset + row_in_strip * self._row_bytes, row_count * self._row_bytes)
            top += row_count

    def _piece_spans(self, top: int, rows: int, plane: int) -> Iterator[_Span]:
        """Yield where the strips or tiles that hold these rows lie."""
        first = plane * self._pieces_in_plane + top // self._piece_rows * self._pieces_across
        count = ceil_div(rows, self._piece_rows) * self._pieces_across
        for piece in range(first, first + count):
            yield _Span(self._offsets[piece], self._lengths[piece])

    def _read(self, spans: Iterator[_Span]) -> Iterator[bytes]:
        with self._path.open("rb") as file:
            for offset, length in spans:
                file.seek(offset)
                data = file.read(length)
                if len(data) < length:
                    raise OSError("the file is cut short")
                yield data

    def _write_tiff(self, pieces: list[bytes], height: int) -> bytes:
        directory = tiff.ImageFileDirectory_v2(prefix=self._byte_order)
        lengths = tuple(len(piece) for piece in pieces)
        offsets = tuple(accumulate(lengths[:-1], initial=0))
        tags = self._tags | {
            tiff.IMAGELENGTH: (LONG, height),
            self._lengths_tag: (LONG, lengths),
            self._offsets_tag: (LONG, offsets),
        }
        for tag, (tag_type, value) in tags.items():
            directory.tagtype[tag] = tag_type
            directory[tag] = value
        # Pillow itself moves strip offsets past the directory, but leaves those of tiles.
        if self._offsets_tag == tiff.TILEOFFSETS:
            directory_end = _HEADER_BYTES + len(directory.tobytes(_HEADER_BYTES))
            directory[tiff.TILEOFFSETS] = tuple(directory_end + offset for offset in offsets)
        file = io.BytesIO()
        directory.save(file)
        file.writelines(pieces)
        return file.getvalue()


class TiffBands(Decoder):
    """Decodes only the bands of a TIFF that an area crosses."""

    def __init__(
        self, path: Path, size: Size, cache: PixelCache, image: tiff.TiffImageFile
    ) -> None:
        super().__init__(path, size, cache)
        tags = image.tag_v2
        self._bands = _BandCutter(path, image)
        self._plane_count = _plane_count(image)
        self._mode = image.mode
        self._is_inverted = samples.white_is_zero(image)
        self._is_sixteen_bit = samples.is_sixteen_bit_tiff(image)
        if _is_planar(image) and tags.get(tiff.SAMPLESPERPIXEL, 1) > 1:
            self._is_sixteen_bit = tags.get(tiff.BITSPERSAMPLE, (1,))[0] == 16
            if tags.get(tiff.PHOTOMETRIC_INTERPRETATION) == _YCBCR:
                self._mode = "YCbCr"

    def read(self, area: Rect, level: int) -> Image.Image:
        """Return an area, and cache its bands: the tiles to either side will be asked for next."""
        source = area.from_level(level).within(self.size)
        rows = self._bands.band_height(_BAND_ROWS)
        bands = {
            top: self._cache.get_or_make((self, top), partial(self._decode, top, rows))
            for top in range(source.top // rows * rows, source.bottom, rows)
        }
        joined = Image.new(next(iter(bands.values())).mode, source.size, None)
        for top, band in bands.items():
            joined.paste(band, (-source.left, top - source.top))
        return joined.reduce(1 << level) if level else joined

    def read_whole(self, level: int) -> Image.Image:
        """Return the whole scan, reduced band by band so that it is never held at full size."""
        rows = self._bands.band_height(_WHOLE_PAGE_BAND_ROWS)
        step = 1 << level
        page_size = self.size.at_level(level)
        page: Image.Image | None = None
        previous_band: Image.Image | None = None
        for top in range(0, self.size.height, rows):
            band = self._decode(top, rows)
            page = page or Image.new(band.mode, page_size, None)
            # One row of the result may be made from rows of both this band and the one above.
            seam_rows = min(-top % step, band.height)
            if previous_band and seam_rows:
                seam = band.crop((0, -(top % step), band.width, seam_rows))
                seam.paste(previous_band, (0, top % step - previous_band.height))
                seam_row = reduced_area(seam, Rect(0, 0, page_size.width, 1), level)
                page.paste(seam_row, (0, top // step))
            if seam_rows < band.height:
                below_seam = band.reduce(step, (0, seam_rows, *band.size))
                page.paste(below_seam, (0, (top + seam_rows) // step))
            previous_band = band
        assert page is not None
        return page

    def _decode(self, top: int, rows: int) -> Image.Image:
        """Decode a band as 8-bit grey or RGB."""
        planes = [self._decode_plane(top, rows, plane) for plane in range(self._plane_count)]
        band = Image.merge(self._mode, planes) if len(planes) > 1 else planes[0]
        return samples.to_grey_or_rgb(band)

    def _decode_plane(self, top: int, rows: int, plane: int) -> Image.Image:
        if self._is_sixteen_bit:
            values = self._read_sixteen_bit(top, rows, plane)
            return samples.to_image(values, self._depth, self._is_inverted)
        file = io.BytesIO(self._bands.cut(top, rows, plane))
        return samples.to_grey_or_rgb(tiff.TiffImageFile(file))

    def _read_sixteen_bit(self, top: int, rows: int, plane: int) -> NDArray[np.uint16]:
        file = io.BytesIO(self._bands.cut(top, rows, plane))
        return samples.read_sixteen_bit(tiff.TiffImageFile(file), file)

    @cached_property
    def _depth(self) -> int:
        """The number of bits that a 16-bit scan really uses."""
        rows = self._bands.band_height(_BAND_ROWS)
        # A plane of alpha is left out: opaque takes all 16 bits, whatever the colours use.
        plane_count = min(self._plane_count, 3) if self._mode == "RGBA" else self._plane_count
        return samples.depth_in_use(
            self._read_sixteen_bit(top, rows, plane)
            for top in range(0, self.size.height, rows)
            for plane in range(plane_count)
        )


class TiffStrip(TiffBands):
    """Decodes a TIFF that is a single compressed strip, as many scanners write G4.

    The strip can be decoded only from the top, but need not be decoded to the bottom.
    """

    def read(self, area: Rect, level: int) -> Image.Image:
        bottom = area.from_level(level).within(self.size).bottom
        return reduced_area(self._rows_down_to(bottom), area, level)

    def read_whole(self, level: int) -> Image.Image:
        return Decoder.read_whole(self, level)

    def _read_sixteen_bit(self, top: int, rows: int, plane: int) -> NDArray[np.uint16]:
        # Asked for part of a Deflate strip, imagecodecs leaves out the last block if that does not
        # fit whole. So a block's worth of spare rows is decoded too, and dropped.
        spare_rows = ceil_div(_DEFLATE_BLOCK_BYTES, self.size.width)
        return super()._read_sixteen_bit(top, rows + spare_rows, plane)[:rows]

    def _rows_down_to(self, bottom: int) -> Image.Image:
        """Return the page from its top to at least the row `bottom`, from the cache if possible."""
        whole_key = (self, "whole")
        if page := self._cache.get(whole_key):
            return page
        if bottom < self.size.height:
            head = self._cache.get_or_make((self, "head"), partial(self._decode, 0, bottom))
            if head.height >= bottom:
                return head
        # A reader who wants a second part of the page will want more.
        return self._cache.get_or_make(whole_key, partial(self._decode, 0, self.size.height))
