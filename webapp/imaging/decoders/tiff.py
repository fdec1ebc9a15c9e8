"""TIFF, a band of rows at a time.

Pillow decodes only whole files. But a TIFF's strips and tiles are each compressed alone, so the
few that are wanted can be handed to it as a small file of their own.
"""

import io
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import accumulate, islice
from pathlib import Path
from typing import Final

from PIL import ExifTags, Image
from PIL import TiffImagePlugin as tiff
from PIL.TiffTags import LONG, SHORT

from webapp.imaging.decoders import samples
from webapp.imaging.decoders.base import Decoder, PixelCache, reduced
from webapp.imaging.geometry import Rect, Size

_BAND_ROWS: Final = 256
_WHOLE_PAGE_BAND_ROWS: Final = 1024  # at a time, when the whole page is read
_HEADER_BYTES: Final = 8
_OLD_JPEG: Final = 6  # keeps its tables at offsets of their own
_GREY, _RGB, _CMYK, _YCBCR = 1, 2, 5, 6  # photometric interpretations

# The tags that say how to decode a piece, whichever piece it is.
_CODING: Final = (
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
    """Whether its strips or tiles can be read as bands of the stored picture."""
    tags = image.tag_v2
    return (
        (tiff.TILEBYTECOUNTS in tags or tiff.STRIPBYTECOUNTS in tags)
        and (_planes(image) == 1 or _has_plain_planes(image))
        and tags.get(tiff.COMPRESSION) != _OLD_JPEG
    )


def _has_plain_planes(image: tiff.TiffImageFile) -> bool:
    kind = image.tag_v2.get(tiff.PHOTOMETRIC_INTERPRETATION)
    is_full_size = image.tag_v2.get(tiff.YCBCRSUBSAMPLING) == (1, 1)
    return kind in (_GREY, _RGB, _CMYK) or (kind == _YCBCR and is_full_size)


def is_one_band(image: tiff.TiffImageFile) -> bool:
    return bool(_piece_rows(image) >= image.tag_v2[tiff.IMAGELENGTH])


def has_raw_rows(image: tiff.TiffImageFile) -> bool:
    """Whether it has tall strips, in which any row can be found without reading the rest."""
    tags = image.tag_v2
    return (
        tags.get(tiff.COMPRESSION, 1) == 1
        and tiff.TILELENGTH not in tags
        and tags.get(tiff.PHOTOMETRIC_INTERPRETATION) != _YCBCR
        and image.mode != "1"  # libtiff reads those by their own strips, and they are small
        and _piece_rows(image) > _BAND_ROWS
    )


def _piece_rows(image: tiff.TiffImageFile) -> int:
    tags = image.tag_v2
    return int(tags.get(tiff.TILELENGTH, tags.get(tiff.ROWSPERSTRIP, tags[tiff.IMAGELENGTH])))


def _planes(image: tiff.TiffImageFile) -> int:
    return len(image.getbands()) if image.tag_v2.get(tiff.PLANAR_CONFIGURATION) == 2 else 1


class TiffBands(Decoder):
    """Where each colour has pieces of its own, each is decoded as a grey picture."""

    def __init__(
        self, path: Path, size: Size, decoded: PixelCache, image: tiff.TiffImageFile
    ) -> None:
        super().__init__(path, size, decoded)
        tags = image.tag_v2
        self._byte_order, self._directory_offset, self._mode = tags.prefix, tags.offset, image.mode
        self._is_inverted = samples.white_is_zero(image)
        self._coding = {tag: (tags.tagtype[tag], tags[tag]) for tag in _CODING if tag in tags}
        self._piece_rows, self._pieces_across = _piece_rows(image), 1
        self._offsets_tag, self._counts_tag = tiff.STRIPOFFSETS, tiff.STRIPBYTECOUNTS
        if tiff.TILELENGTH in tags:
            self._offsets_tag, self._counts_tag = tiff.TILEOFFSETS, tiff.TILEBYTECOUNTS
            self._pieces_across = -(-size.width // tags[tiff.TILEWIDTH])
        bits, channels = tags.get(tiff.BITSPERSAMPLE, (1,))[0], tags.get(tiff.SAMPLESPERPIXEL, 1)
        self._is_sixteen_bit = samples.is_sixteen_bit(image)
        if tags.get(tiff.PLANAR_CONFIGURATION) == 2 and channels > 1:
            self._is_sixteen_bit, channels = bits == 16, 1
            for tag in (tiff.SAMPLESPERPIXEL, tiff.EXTRASAMPLES):
                self._coding.pop(tag, None)
            self._coding[tiff.BITSPERSAMPLE] = (SHORT, bits)
            if _planes(image) > 1:
                self._coding[tiff.PHOTOMETRIC_INTERPRETATION] = (SHORT, _GREY)
            if tags.get(tiff.PHOTOMETRIC_INTERPRETATION) == _YCBCR:
                self._mode = "YCbCr"
        pieces = list(zip(tags[self._offsets_tag], tags[self._counts_tag], strict=True))
        count = -(-size.height // self._piece_rows) * self._pieces_across
        self._planes = [pieces[n * count : (n + 1) * count] for n in range(_planes(image))]
        self._row_bytes = -(-size.width * bits * channels // 8) if has_raw_rows(image) else 0
        if self._row_bytes:
            self._strip_rows, self._piece_rows = self._piece_rows, 1
            self._coding.pop(tiff.ROWSPERSTRIP, None)

    def read(self, area: Rect, level: int) -> Image.Image:
        """Bands are kept, since the tiles to either side are about to be asked for."""
        wanted = area.from_level(level).within(self.size)
        rows = self._in_whole_pieces(_BAND_ROWS)
        bands = {
            top: self._decoded.get_or_make((self, top), partial(self._decode, top, rows))
            for top in range(wanted.top // rows * rows, wanted.bottom, rows)
        }
        joined = Image.new(next(iter(bands.values())).mode, wanted.size, None)
        for top, band in bands.items():
            joined.paste(band, (-wanted.left, top - wanted.top))
        return joined.reduce(1 << level) if level else joined

    def read_whole(self, level: int) -> Image.Image:
        """Each band is reduced and let go, so the page is never in memory at full size."""
        rows, step = self._in_whole_pieces(_WHOLE_PAGE_BAND_ROWS), 1 << level
        width = self.size.at_level(level).width
        page: Image.Image | None = None
        previous: Image.Image | None = None
        for top in range(0, self.size.height, rows):
            band = self._decode(top, rows)
            page = page or Image.new(band.mode, self.size.at_level(level), None)
            # One row of the result may straddle two bands.
            borrowed = min(-top % step, band.height)
            if previous and borrowed:
                seam = band.crop((0, -(top % step), band.width, borrowed))
                seam.paste(previous, (0, top % step - previous.height))
                page.paste(reduced(seam, Rect(0, 0, width, 1), level), (0, top // step))
            if borrowed < band.height:
                rest = band.reduce(step, (0, borrowed, *band.size))
                page.paste(rest, (0, (top + borrowed) // step))
            previous = band
        assert page is not None
        return page

    def _in_whole_pieces(self, rows: int) -> int:
        return max(1, round(rows / self._piece_rows)) * self._piece_rows

    def _decode(self, top: int, rows: int) -> Image.Image:
        planes = [
            samples.from_samples(samples.sixteen_bit_samples(band), self._depth, self._is_inverted)
            if self._is_sixteen_bit
            else samples.displayable(band())
            for band in self._bands(top, rows)
        ]
        return samples.displayable(Image.merge(self._mode, planes) if planes[1:] else planes[0])

    @cached_property
    def _depth(self) -> int:
        rows = self._in_whole_pieces(_BAND_ROWS)
        tops = range(0, self.size.height, rows)
        colours = 3 if self._mode == "RGBA" else None  # opaque is 16 bits, whatever the rest are
        bands = (band for top in tops for band in islice(self._bands(top, rows), colours))
        return samples.depth_in_use(map(samples.sixteen_bit_samples, bands))

    def _bands(self, top: int, rows: int) -> Iterator[Callable[[], tiff.TiffImageFile]]:
        """For each plane, a way to open these rows."""
        height = min(rows, self.size.height - top)
        for plane in self._planes:
            pieces = []
            with self.path.open("rb") as file:
                for offset, count in self._places(plane, top, height):
                    file.seek(offset)
                    pieces.append(file.read(count))
                    if len(pieces[-1]) < count:
                        raise OSError("the file is cut short")
            strips = [b"".join(pieces)] if self._row_bytes else pieces
            yield partial(_opened, self._file_of(strips, height))

    def _places(self, plane: list[tuple[int, int]], top: int, rows: int) -> list[tuple[int, int]]:
        """Where in the file these rows are, and in how many bytes."""
        if self._row_bytes:
            places = (divmod(row, self._strip_rows) for row in range(top, top + rows))
            return [(plane[n][0] + row * self._row_bytes, self._row_bytes) for n, row in places]
        first = top // self._piece_rows * self._pieces_across
        return plane[first : first + -(-rows // self._piece_rows) * self._pieces_across]

    def _file_of(self, pieces: list[bytes], height: int) -> bytes:
        directory = tiff.ImageFileDirectory_v2(prefix=self._byte_order)
        counts = tuple(len(piece) for piece in pieces)
        starts = tuple(accumulate(counts[:-1], initial=0))
        tags = self._coding | {
            tiff.IMAGELENGTH: (LONG, height),
            self._counts_tag: (LONG, counts),
            self._offsets_tag: (LONG, starts),
        }
        for tag, (kind, value) in tags.items():
            directory.tagtype[tag] = kind
            directory[tag] = value
        # Pillow itself moves strip offsets past the directory, but leaves those of tiles.
        if self._offsets_tag == tiff.TILEOFFSETS:
            end = _HEADER_BYTES + len(directory.tobytes(_HEADER_BYTES))
            directory[tiff.TILEOFFSETS] = tuple(end + start for start in starts)
        file = io.BytesIO()
        directory.save(file)
        file.writelines(pieces)
        return file.getvalue()


def _opened(data: bytes) -> tiff.TiffImageFile:
    return tiff.TiffImageFile(io.BytesIO(data))


class TiffStrip(TiffBands):
    """A single compressed strip, as many scanners write G4.

    It can be decoded only from the top, but need not be decoded to the bottom.
    """

    def read(self, area: Rect, level: int) -> Image.Image:
        return reduced(self._down_to(area.from_level(level).within(self.size).bottom), area, level)

    def read_whole(self, level: int) -> Image.Image:
        return Decoder.read_whole(self, level)

    def _down_to(self, bottom: int) -> Image.Image:
        whole = (self, "whole")
        if page := self._decoded.get(whole):
            return page
        if bottom < self.size.height:
            head = self._decoded.get_or_make((self, "head"), partial(self._decode, 0, bottom))
            if head.height >= bottom:
                return head
        # A reader who wants a second part of the page will want more.
        return self._decoded.get_or_make(whole, partial(self._decode, 0, self.size.height))
