"""Draws a page of a PDF as if it were a scan."""

from pathlib import Path

from PIL import Image

from indexer.archive import render_pdf
from webapp.imaging.decoders.base import Decoder, PixelCache
from webapp.imaging.geometry import Rect, Size


class PdfDecoder(Decoder):
    """Draws any area of a PDF page at any level.

    A PDF has no size in pixels, so `size` is the size that the page was given when it was loaded.
    """

    def __init__(self, path: Path, size: Size, cache: PixelCache, frame: int) -> None:
        super().__init__(path, size, cache)
        self._frame = frame

    def read(self, area: Rect, level: int) -> Image.Image:
        return render_pdf(self.path, self._frame, self.size.at_level(level), area)
