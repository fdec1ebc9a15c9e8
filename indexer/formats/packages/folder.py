"""A plain folder of OCR files and images, which nothing describes."""

import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, stem
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.discovery.sniff import has_text_suffix
from indexer.formats.ocr import may_be_ocr
from indexer.formats.packages.description import IssueDescription, PageFile, PhysicalPage
from indexer.formats.packages.mets.package import describe_by_name
from indexer.formats.reading import ReadOptions
from indexer.model import PageStatus


def describe_folder(finder: FileFinder, options: ReadOptions, log: LoadLog) -> IssueDescription:
    """One page for each name that an OCR file or an image has, in the order of the names."""
    paths = [p for p in finder.folder.iterdir() if p.is_file() and not p.name.startswith(".")]
    texts = {path for path in paths if has_text_suffix(path.name) and may_be_ocr(path)}
    images = [path for path in paths if path.name.lower().endswith(IMAGE_SUFFIXES)]
    if not {stem(path.name) for path in texts} & {stem(path.name) for path in images}:
        images = []  # they are named otherwise, and each OCR file says which is its own
    pages: dict[str, PhysicalPage] = {}
    for path in sorted((*texts, *images), key=_natural):
        page = pages.setdefault(stem(path.name), PhysicalPage(len(pages) + 1, PageStatus.PRESENT))
        href = quote(path.name, errors="surrogateescape")
        page.files.append(
            PageFile(
                id=href,
                href=href,
                name=href,
                kind="ocr" if path in texts else "image",
                rank=path in texts and "alto" not in href.lower(),
            )
        )
    named = describe_by_name(finder.source, options, log)
    return replace(named, profile="loose", pages=list(pages.values()))


def _natural(path: Path) -> tuple[list[str], str]:
    """So that page 2 comes before page 10."""
    parts = re.split(r"(\d+)", stem(path.name))
    return [part.zfill(20) if part.isdigit() else part for part in parts], path.name
