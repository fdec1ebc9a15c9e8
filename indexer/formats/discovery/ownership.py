"""Checks whether files that look loose belong to a package in another folder.

That package may suppress some of them, so they must not be loaded as an issue of their own.
"""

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
    """Return a package in one of `folders` that lists any of these files, or None.

    `folders` run upwards, and the first is `depth` levels above the files' own folder.
    """
    files_by_stem = {stem(path.name): path for path in files}
    for folder in folders[: max(_PACKAGE_DEPTH - depth, 0)]:
        if not os.access(folder, os.R_OK):
            continue
        for package in _cached_packages(folder, folder.stat().st_mtime_ns, tuple(sniffers.items())):
            finder = FileFinder(Source(package.path, folder, folder))
            for href in (*package.hrefs, *package.aliases):
                steps = href_steps(href)
                path = files_by_stem.get(stem(steps[-1])) if steps else None
                if path and _may_refer_to(href, path, finder):
                    return package.path
    return None


def _may_refer_to(href: str, path: Path, finder: FileFinder) -> bool:
    """Return whether an href may mean this file of the same stem, or a copy of it.

    It does not if it leads to another file in an unrelated folder, or in the package's own.
    """
    target = finder.image(href) if is_scan(path.name) else finder.delivered(href)
    if not target or target == path:
        return True
    is_in_same_or_sibling_folder = path.parent in (target.parent, *target.parent.parent.iterdir())
    return is_in_same_or_sibling_folder and target.parent != finder.folder


@lru_cache(maxsize=_PACKAGE_DEPTH)
def _cached_packages(
    folder: Path, _changed: int, sniffers: tuple[tuple[str, Sniffer], ...]
) -> list[Sniff]:
    """Return a folder's packages. `_changed` only keys the cache."""
    return packages_in(folder, dict(sniffers))


def listed_elsewhere(
    groups: Sequence[LooseGroup], described: Sequence[Source], sniffers: Mapping[str, Sniffer]
) -> dict[Path, bool]:
    """Return the loose files that the `described` issues list.

    Each maps to True if the issue's href leads to that very file, or False if only its name fits.
    """
    candidates = _index_by_name(groups)
    if not candidates:
        return {}
    listed: dict[Path, bool] = {}
    for source in described:
        # The package is read again, since keeping every issue's hrefs would take too much memory.
        for package in classify_files(source.path.parent, [source.path.name], sniffers).packages:
            finder = FileFinder(source)
            for href in (*package.hrefs, *package.aliases):
                if not (steps := href_steps(href)):
                    continue
                name, contexts = stem(steps[-1]), ["", *map(fold, steps[-2:-1]), *package.days]
                paths = [
                    path for context in contexts for path in candidates.get((name, context), ())
                ]
                if not paths:
                    continue
                target = finder.delivered(href) or finder.image(href)
                if target in paths:
                    listed[target] = True
                elif not target or looks_unique(steps[-1]):
                    for path in paths:
                        if is_scan(path.name) or looks_unique(path.name):
                            listed.setdefault(path, False)
    return listed


def _index_by_name(groups: Sequence[LooseGroup]) -> dict[tuple[str, str], list[Path]]:
    """Index loose page files by their stem and a context.

    A name like `0001` could be any issue's, so its context is its folder's name or, for a scan,
    its date. The context of a unique name is "".
    """
    index: dict[tuple[str, str], list[Path]] = defaultdict(list)
    for group in groups:
        days = group.dates
        for path in group.pages:
            if looks_unique(path.name):
                contexts = [""]
            elif is_scan(path.name):
                contexts = [fold(path.parent.name), *days]
            else:
                contexts = [fold(path.parent.name)]
            for context in contexts:
                index[stem(path.name), context].append(path)
    return index
