"""Whether files that look loose belong to a package in another folder, which may suppress some."""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Final

from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.folder_files import classify_files, packages_in
from indexer.formats.discovery.hrefs import fold, href_steps, stem
from indexer.formats.discovery.image_roots import looks_unique
from indexer.formats.discovery.loose import LooseGroup, is_scan
from indexer.formats.discovery.sniff import Sniff, Sniffer
from indexer.formats.reading import Source

_PACKAGE_DEPTH: Final = 3  # folders: a file's own, and two above it


def package_above(
    files: Sequence[Path], folders: Sequence[Path], sniffers: Mapping[str, Sniffer], depth: int = 0
) -> Path | None:
    """One that lists these files, in `folders`, of which the first is `depth` above theirs."""
    own = {stem(path.name): path for path in files}
    for folder in folders[: max(_PACKAGE_DEPTH - depth, 0)]:
        if not os.access(folder, os.R_OK):
            continue
        for package in _packages(folder, folder.stat().st_mtime_ns, tuple(sniffers.items())):
            finder = FileFinder(Source(package.path, folder, folder))
            for href in (*package.hrefs, *package.aliases):
                if (steps := href_steps(href)) and (path := own.get(stem(steps[-1]))):
                    found = finder.image(href) if is_scan(path.name) else finder.delivered(href)
                    # Unless it has a file of that name elsewhere, which is no copy of this one.
                    is_near = found and path.parent in (
                        found.parent,
                        *found.parent.parent.iterdir(),
                    )
                    if not found or found == path or (is_near and found.parent != folder):
                        return package.path
    return None


@lru_cache(maxsize=_PACKAGE_DEPTH)
def _packages(
    folder: Path, _changed: int, sniffers: tuple[tuple[str, Sniffer], ...]
) -> list[Sniff]:
    return packages_in(folder, dict(sniffers))


def listed_elsewhere(
    groups: Sequence[LooseGroup], described: Sequence[Source], sniffers: Mapping[str, Sniffer]
) -> dict[Path, bool]:
    """The files that these issues name; each with whether the issue finds it where it is."""
    # A name like `0001` is any issue's, so it counts only with the date or the folder.
    candidates: dict[tuple[str, str], list[Path]] = defaultdict(list)
    for group in groups:
        days = group.dates
        for path in group.pages:
            marks = [fold(path.parent.name), *(days if is_scan(path.name) else ())]
            for mark in [""] if looks_unique(path.name) else marks:
                candidates[stem(path.name), mark].append(path)
    listed: dict[Path, bool] = {}
    for source in described if candidates else ():
        # Looked at again, since to keep every issue's hrefs would take too much memory.
        for package in classify_files(source.path.parent, [source.path.name], sniffers).packages:
            finder = FileFinder(source)
            for href in (*package.hrefs, *package.aliases):
                if not (steps := href_steps(href)):
                    continue
                name, marks = stem(steps[-1]), ["", *map(fold, steps[-2:-1]), *package.days]
                if paths := [path for mark in marks for path in candidates.get((name, mark), ())]:
                    found = finder.delivered(href) or finder.image(href)
                    if found in paths:
                        listed[found] = True
                    elif not found or looks_unique(steps[-1]):
                        for path in paths:
                            if is_scan(path.name) or looks_unique(path.name):
                                listed.setdefault(path, False)
    return listed
