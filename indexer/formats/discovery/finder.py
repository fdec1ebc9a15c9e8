"""From an href, however it was written, to a file inside the delivery or an image root."""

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


def inside(path: Path, roots: Iterable[Path]) -> bool:
    """Whether the path, with every link followed, lies in one of these real folders."""
    real = os.path.realpath(path) + os.sep
    return any(real.startswith(str(root).rstrip(os.sep) + os.sep) for root in roots)


class FileFinder:
    """Finds one issue's files. It remembers folder listings, so use it for one reading only."""

    def __init__(self, source: Source, image_roots: Sequence[Path] = ()) -> None:
        self.folder = source.path if source.path.is_dir() else source.path.parent
        self.escaped: set[str] = set()  # hrefs that lead to a file out of bounds
        self.ambiguous: dict[str, Path] = {}  # hrefs whose image may be another issue's
        self.source = source
        self._image_roots = [root.resolve() for root in image_roots]
        self._roots = [source.root.resolve(), *self._image_roots]
        self._listings: dict[Path, dict[str, str]] = {}
        self._near: dict[Steps, list[Path]] = {}

    def delivered(self, href: str) -> Path | None:
        """A file of the delivery itself, gzipped or not."""
        for steps in spellings(href):
            name = steps[-1]
            names = name, name.removesuffix(".gz") if name.endswith(".gz") else f"{name}.gz"
            endings = () if "." in name else (*hrefs.XML_SUFFIXES, *ocr_suffixes())
            named = (*names, *(name + ending for ending in endings))
            if found := self._first(href, self._folders_near(steps[:-1]), named):
                return found
        return None

    def image(self, href: str, name: str = "") -> Path | None:
        """An image in the delivery or under an image root, perhaps in another format."""
        meanings = list(spellings(href)) or list(spellings(name))
        attempts = [(steps[:-1], steps[-1:]) for steps in meanings]
        attempts += [(steps[:-1], hrefs.other_formats(steps[-1])) for steps in meanings]
        for folders, names in attempts:
            near = self._first(href, self._folders_near(folders), names)
            if found := near or self._stored(href, folders, names):
                return found
        return None

    def image_beside(self, alto: Path) -> Path | None:
        """The image that shares an ALTO file's name, for pages that list none."""
        names = tuple(stem(alto.name) + suffix for suffix in hrefs.IMAGE_SUFFIXES)
        home = alto.parent.parent if _PAGE_FOLDER.fullmatch(alto.parent.name) else self.folder
        folders = [alto.parent, home, *self._page_folders(home)]
        return self._first("", folders, names) or self._stored("", (), names)

    def _folders_near(self, steps: Steps) -> list[Path]:
        """Where in the delivery an href's folder could be, the most literal reading first."""
        if steps not in self._near:
            found = [self._descend(self.folder, steps)]
            if ".." not in steps:
                # With ever more of another machine's root taken off.
                found += [self._descend(self.folder, steps[n + 1 :]) for n in range(len(steps))]
                bases = (self.source.delivery, self.source.root, Path(self.folder.anchor))
                found += [base.joinpath(*steps) for base in bases if steps]
                found += self._page_folders(self.folder)
            self._near[steps] = [f for f in dict.fromkeys(found) if f and os.path.isdir(f)]  # noqa: PTH112
        return self._near[steps]

    def _page_folders(self, folder: Path) -> list[Path]:
        names = self._listing(folder).values()
        return [folder / name for name in names if "." not in name and _PAGE_FOLDER.fullmatch(name)]

    def _stored(self, href: str, folders: Steps, names: Steps) -> Path | None:
        """Look under the image roots: first where they mirror the tree, then by name."""
        if not self._image_roots:
            return None
        if found := self._first(href, self._mirrors(folders), names):
            return found
        for name in names:
            found_in = image_roots.matches(
                self._image_roots, name, self.folder.parts, unique=href == "#"
            )
            best = [m.folder for m in found_in if m.is_possible and m[:3] == found_in[0][:3]]
            paths = [path for folder in best if (path := self._first(href, [folder], (name,)))]
            if len(paths) == 1 or (paths and _are_copies(paths)):
                return paths[-1]
            if found_in:
                self.ambiguous[href] = found_in[0].folder / name
        return None

    def _mirrors(self, folders: Steps) -> Iterator[Path]:
        """Folders under the roots whose paths end as the issue's does, the longest match first."""
        here = self.folder.parts
        for start in range(1, len(here)):
            for root in sorted(self._image_roots, key=lambda root: root.name != here[start - 1]):
                mirror = root.joinpath(*here[start:])
                if mirror.is_dir():
                    inner = (("delivery",), *(folders[n:] for n in range(len(folders) + 1)))
                    yield from filter(None, (self._descend(mirror, steps) for steps in inner))

    def _descend(self, folder: Path, steps: Steps) -> Path | None:
        for step in steps:
            if step == "..":
                folder = folder.parent
            elif actual := self._actual(folder, step):
                folder = folder / actual
            else:
                return None
        return folder

    def _first(self, href: str, folders: Iterable[Path], names: Steps) -> Path | None:
        for folder in folders:
            for name in names:
                if (actual := self._actual(folder, name)) and (path := folder / actual).is_file():
                    if inside(path, self._roots):
                        return path
                    self.escaped.add(href)
        return None

    def _actual(self, folder: Path, name: str) -> str | None:
        """A name as the folder spells it."""
        if os.access(f"{folder}{os.sep}{name}", os.F_OK):
            return name
        return self._listing(folder).get(fold(name))

    def _listing(self, folder: Path) -> dict[str, str]:
        if folder not in self._listings:
            try:
                status = folder.stat()
                read = _large_listing if status.st_size > _LARGE_FOLDER else _listing
                allowed = inside(folder, self._roots)
                self._listings[folder] = read(folder, status.st_mtime_ns) if allowed else {}
            except OSError:
                self._listings[folder] = {}
        return self._listings[folder]


def _listing(folder: Path, _changed: int) -> dict[str, str]:
    with os.scandir(folder) as entries:
        return {fold(name): name for name in sorted(entry.name for entry in entries)}


# A folder that holds thousands of issues' files is listed once, and not once for each issue.
_large_listing = lru_cache(maxsize=4)(_listing)


def _are_copies(paths: Sequence[Path]) -> bool:
    return all(filecmp.cmp(paths[0], other, shallow=False) for other in paths[1:])


def file_identities(path: Path) -> set[Hashable]:
    """What a scan shares with its copies in other formats, and with links to it."""
    real, status = path.resolve(), path.stat()
    return {(real.parent, stem(real.name)), (status.st_dev, status.st_ino or real)}
