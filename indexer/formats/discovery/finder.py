"""Resolves an href, however it was written, to a file in the delivery or under an image root."""

import filecmp
import os
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from indexer.formats.discovery import hrefs, image_roots
from indexer.formats.discovery.hrefs import Steps, fold, spellings, stem
from indexer.formats.ocr import ocr_suffixes
from indexer.formats.reading import Source

_PAGE_FOLDER = re.compile(
    r"(?i)(?!.*thumb)[^.\d]*(page|alto|ocr|text|image|img|scan|master|delivery|tif|jp2|jpe?g|png)[^.\d]*"
    r"|alto\d|max|default"
)
_LARGE_FOLDER = 2**16  # bytes of directory: about a thousand names


def is_inside(path: Path, roots: Iterable[Path]) -> bool:
    """Return whether a path, with its links followed, lies in one of these resolved folders."""
    real = os.path.realpath(path) + os.sep
    return any(real.startswith(str(root).rstrip(os.sep) + os.sep) for root in roots)


class FileFinder:
    """Finds one issue's files. It caches folder listings, so use it for one reading only."""

    def __init__(self, source: Source, image_roots: Sequence[Path] = ()) -> None:
        self.folder = source.path if source.path.is_dir() else source.path.parent
        self.escaped: set[str] = set()  # hrefs that lead to a file out of bounds
        self.ambiguous: dict[str, Path] = {}  # hrefs whose image may be another issue's
        self.source = source
        self._image_roots = [root.resolve() for root in image_roots]
        self._allowed_roots = [source.root.resolve(), *self._image_roots]
        self._listings: dict[Path, dict[str, str]] = {}
        self._nearby_folders: dict[Steps, list[Path]] = {}

    def delivered(self, href: str) -> Path | None:
        """Find a file in the delivery itself. It may be gzipped, and the href may lack a suffix."""
        for steps in spellings(href):
            name = steps[-1]
            names = [name, name.removesuffix(".gz") if name.endswith(".gz") else f"{name}.gz"]
            if "." not in name:
                names += [name + suffix for suffix in (*hrefs.XML_SUFFIXES, *ocr_suffixes())]
            if path := self._first_file(href, self._folders_near(steps[:-1]), names):
                return path
        return None

    def image(self, href: str, name: str = "") -> Path | None:
        """Find an image in the delivery or under an image root, perhaps in another format.

        `name` is used if the href names no file.
        """
        meanings = list(spellings(href)) or list(spellings(name))
        attempts = [(steps[:-1], steps[-1:]) for steps in meanings]
        attempts += [(steps[:-1], hrefs.other_formats(steps[-1])) for steps in meanings]
        for folders, names in attempts:
            delivered = self._first_file(href, self._folders_near(folders), names)
            if path := delivered or self._find_under_image_roots(href, folders, names):
                return path
        return None

    def image_beside(self, alto: Path) -> Path | None:
        """Find the image that shares an ALTO file's name, for a page that lists none."""
        names = tuple(stem(alto.name) + suffix for suffix in hrefs.IMAGE_SUFFIXES)
        home = alto.parent.parent if _PAGE_FOLDER.fullmatch(alto.parent.name) else self.folder
        folders = [alto.parent, home, *self._page_folders(home)]
        return self._first_file("", folders, names) or self._find_under_image_roots("", (), names)

    def _folders_near(self, steps: Steps) -> list[Path]:
        """Return the folders that an href's folder could mean, the most literal first."""
        if steps not in self._nearby_folders:
            candidates = [self._descend(self.folder, steps)]
            if ".." not in steps:
                # The href may be a path on another machine, so drop its leading steps in turn.
                candidates += [
                    self._descend(self.folder, steps[n + 1 :]) for n in range(len(steps))
                ]
                bases = (self.source.delivery_folder, self.source.root, Path(self.folder.anchor))
                candidates += [base.joinpath(*steps) for base in bases if steps]
                candidates += self._page_folders(self.folder)
            self._nearby_folders[steps] = [
                folder
                for folder in dict.fromkeys(candidates)
                if folder and os.path.isdir(folder)  # noqa: PTH112
            ]
        return self._nearby_folders[steps]

    def _page_folders(self, folder: Path) -> list[Path]:
        """Return the subfolders whose names suggest page files, such as `alto` and `images`."""
        names = self._listing(folder).values()
        return [folder / name for name in names if "." not in name and _PAGE_FOLDER.fullmatch(name)]

    def _find_under_image_roots(self, href: str, folders: Steps, names: Steps) -> Path | None:
        """Find an image where an image root mirrors the delivery's folders, or else by its name.

        A match that may be another issue's is not returned, but recorded in `ambiguous`.
        """
        if not self._image_roots:
            return None
        if path := self._first_file(href, self._mirrors(folders), names):
            return path
        is_unique = href == "#"  # an image that ANDP's contractor did not return has a unique name
        for name in names:
            candidates = image_roots.folders_with_image(
                self._image_roots, name, self.folder.parts, unique=is_unique
            )
            best = [
                candidate.folder
                for candidate in candidates
                if candidate.is_possible and candidate.rank == candidates[0].rank
            ]
            paths = [path for folder in best if (path := self._first_file(href, [folder], [name]))]
            if paths and _are_copies(paths):
                return paths[-1]
            if candidates:
                self.ambiguous[href] = candidates[0].folder / name
        return None

    def _mirrors(self, folders: Steps) -> Iterator[Path]:
        """Yield the image roots' folders whose paths end as the issue's does, longest first."""
        issue_steps = self.folder.parts
        for start in range(1, len(issue_steps)):
            for root in sorted(
                self._image_roots, key=lambda root: root.name != issue_steps[start - 1]
            ):
                mirror = root.joinpath(*issue_steps[start:])
                if mirror.is_dir():
                    subfolders = (("delivery",), *(folders[n:] for n in range(len(folders) + 1)))
                    yield from filter(None, (self._descend(mirror, steps) for steps in subfolders))

    def _descend(self, folder: Path, steps: Steps) -> Path | None:
        """Follow an href's steps from a folder, ignoring case. Return None if one is absent."""
        for step in steps:
            if step == "..":
                folder = folder.parent
            elif name := self._name_on_disk(folder, step):
                folder = folder / name
            else:
                return None
        return folder

    def _first_file(self, href: str, folders: Iterable[Path], names: Sequence[str]) -> Path | None:
        """Return the first of these names that is a file in one of these folders.

        A file outside the allowed roots is passed over, and `href` is recorded in `escaped`.
        """
        for folder in folders:
            for name in names:
                name_on_disk = self._name_on_disk(folder, name)
                if name_on_disk and (path := folder / name_on_disk).is_file():
                    if is_inside(path, self._allowed_roots):
                        return path
                    self.escaped.add(href)
        return None

    def _name_on_disk(self, folder: Path, name: str) -> str | None:
        """Return a name as the folder spells it, whatever its case, or None if it is absent."""
        if os.access(f"{folder}{os.sep}{name}", os.F_OK):
            return name
        return self._listing(folder).get(fold(name))

    def _listing(self, folder: Path) -> dict[str, str]:
        """Return a folder's names by their folded form; none if it is out of bounds."""
        if folder not in self._listings:
            try:
                status = folder.stat()
                read = _cached_listing if status.st_size > _LARGE_FOLDER else _read_listing
                allowed = is_inside(folder, self._allowed_roots)
                self._listings[folder] = read(folder, status.st_mtime_ns) if allowed else {}
            except OSError:
                self._listings[folder] = {}
        return self._listings[folder]


def _read_listing(folder: Path, _changed: int) -> dict[str, str]:
    """List a folder's names by their folded form. `_changed` only keys the cache."""
    with os.scandir(folder) as entries:
        return {fold(name): name for name in sorted(entry.name for entry in entries)}


# A folder that holds thousands of issues' files is listed once, and not once for each issue.
_cached_listing = lru_cache(maxsize=4)(_read_listing)


def _are_copies(paths: Sequence[Path]) -> bool:
    return all(filecmp.cmp(paths[0], other, shallow=False) for other in paths[1:])


def file_identities(path: Path) -> set[Hashable]:
    """Return keys that a scan shares with its copies in other formats, and with links to it."""
    real, status = path.resolve(), path.stat()
    return {(real.parent, stem(real.name)), (status.st_dev, status.st_ino or real)}
