"""Makes every picture and PDF of a page, from its scan to the bytes that a reader is sent."""

from webapp.imaging.geometry import Size
from webapp.imaging.rendering import Rendering
from webapp.imaging.service import EncodedPicture, PictureService

__all__ = ["EncodedPicture", "PictureService", "Rendering", "Size"]
