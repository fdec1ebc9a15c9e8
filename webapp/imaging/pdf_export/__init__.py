"""PDFs: pictures of the print, over invisible text that can be searched and copied."""

from webapp.imaging.pdf_export.pagination import article_pdf_pages, pdf_page
from webapp.imaging.pdf_export.pdf_writer import PdfPage, write_pdf

__all__ = ["PdfPage", "article_pdf_pages", "pdf_page", "write_pdf"]
