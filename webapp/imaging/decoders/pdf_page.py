"""A page of a PDF, of which any area can be drawn at any size."""

from pathlib import Path

from PIL import Image

from indexer.archive import render_pdf
from webapp.imaging.decoders.base import Decoder, PixelCache
from webapp.imaging.geometry import Rect, Size


class PdfDecoder(Decoder):
    """A PDF has no size in pixels, so `size` is that which the page was given when loaded."""

    def __init__(self, path: Path, size: Size, decoded: PixelCache, frame: int) -> None:
        super().__init__(path, size, decoded)
        self._frame = frame

    def read(self, area: Rect, level: int) -> Image.Image:
        return render_pdf(self.path, self._frame, self.size.at_level(level), area)
