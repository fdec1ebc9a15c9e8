"""TIFF, a band of rows at a time.

Pillow decodes only whole files. But a TIFF's strips and tiles are each compressed alone, so the
few that are wanted can be handed to it as a small file of their own.
"""

import io
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import Final

from PIL import ExifTags, Image
from PIL import TiffImagePlugin as tiff
from PIL.TiffTags import LONG

from webapp.imaging.decoders.base import Decoder, PixelCache, displayable, reduced
from webapp.imaging.geometry import Rect, Size

_BAND_ROWS: Final = 256
_WHOLE_PAGE_BAND_ROWS: Final = 1024  # at a time, when the whole page is read
_HEADER_BYTES: Final = 8
_OLD_JPEG: Final = 6  # keeps its tables at offsets of their own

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


def runs_downwards(image: tiff.TiffImageFile) -> bool:
    """Whether its strips or tiles can be read as bands of the page, from top to bottom."""
    tags = image.tag_v2
    return (
        (tiff.TILEBYTECOUNTS in tags or tiff.STRIPBYTECOUNTS in tags)
        and (tags.get(tiff.PLANAR_CONFIGURATION, 1) == 1 or len(image.getbands()) == 1)
        and tags.get(ExifTags.Base.Orientation, 1) == 1
        and tags.get(tiff.COMPRESSION) != _OLD_JPEG
    )


def is_one_band(tags: tiff.ImageFileDirectory_v2, height: int) -> bool:
    return bool(tags.get(tiff.TILELENGTH, tags.get(tiff.ROWSPERSTRIP, height)) >= height)


class TiffBands(Decoder):
    def __init__(
        self, path: Path, size: Size, decoded: PixelCache, tags: tiff.ImageFileDirectory_v2
    ) -> None:
        super().__init__(path, size, decoded)
        self._byte_order = tags.prefix
        self._coding = {tag: (tags.tagtype[tag], tags[tag]) for tag in _CODING if tag in tags}
        if tiff.TILELENGTH in tags:
            self._offsets_tag, self._counts_tag = tiff.TILEOFFSETS, tiff.TILEBYTECOUNTS
            self._piece_rows: int = tags[tiff.TILELENGTH]
            self._pieces_across: int = -(-size.width // tags[tiff.TILEWIDTH])
        else:
            self._offsets_tag, self._counts_tag = tiff.STRIPOFFSETS, tiff.STRIPBYTECOUNTS
            self._piece_rows = tags.get(tiff.ROWSPERSTRIP, size.height)
            self._pieces_across = 1
        self._pieces = list(zip(tags[self._offsets_tag], tags[self._counts_tag], strict=True))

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
        first = top // self._piece_rows * self._pieces_across
        last = first + -(-rows // self._piece_rows) * self._pieces_across
        pieces = []
        with self.path.open("rb") as file:
            for offset, count in self._pieces[first:last]:
                file.seek(offset)
                pieces.append(file.read(count))
                if len(pieces[-1]) < count:
                    raise OSError("the file is cut short")
        height = min(rows, self.size.height - top)
        return displayable(tiff.TiffImageFile(io.BytesIO(self._file_of(pieces, height))))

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


class TiffStrip(TiffBands):
    """A single strip, as many scanners write G4.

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
