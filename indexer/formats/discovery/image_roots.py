"""An image root searched by file name. `0001.jp2` alone could be any issue's first page."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, Steps, fold

_FEW = 50
_DATED = re.compile(r"1[5-9]\d\d-?\d\d-?\d\d")


class ImageFolder(NamedTuple):
    """A folder that has an image of the name sought. The greater is the likelier."""

    is_possible: bool
    shared_steps: int  # with the issue's own path
    is_delivery_copy: int
    folder: Path


def matches(roots: Sequence[Path], name: str, issue: Steps, *, unique: bool) -> list[ImageFolder]:
    """The likeliest first. `issue` is the path of the issue's folder; `unique` says that no other
    issue's image has this name, whatever the name looks like."""
    unique = unique or looks_unique(name)
    ours = tuple(map(fold, issue))
    found = [
        _match(root, folder, ours, unique=unique)
        for root in roots
        for folder in _index(root).folders_with(fold(name), ours)
    ]
    return sorted(found, reverse=True)


def forget_image_roots() -> None:
    """Have the image roots read afresh: images may have arrived since the last ingest."""
    _index.cache_clear()


class _ImageIndex:
    """Every image under a root, read once however many issues ask."""

    def __init__(self, root: Path) -> None:
        self._by_name: dict[str, list[Steps]] = defaultdict(list)
        self._by_step: dict[Steps, list[Steps]] = defaultdict(list)
        self._crowded: dict[str, set[Steps]] = {}
        for path, _, names in os.walk(root):
            images = [name for name in map(fold, names) if name.endswith(IMAGE_SUFFIXES)]
            if not images:
                continue
            folder = Path(path).relative_to(root).parts
            for name in images:
                self._by_name[name].append(folder)
            steps = tuple(map(fold, folder))
            for end in range(1, len(steps) + 1):
                for tail in {steps[max(end - length, 0) : end] for length in (1, 2, 3)}:
                    self._by_step[tail].append(folder)

    def folders_with(self, name: str, issue: Steps) -> list[Steps]:
        """Of a name that thousands of issues use, only the folders named like this issue's."""
        folders = self._by_name.get(name, [])
        if len(folders) <= _FEW:
            return folders
        if name not in self._crowded:
            self._crowded[name] = set(folders)
        alike = next(filter(None, (self._by_step.get(issue[-n:]) for n in (3, 2, 1))), [])
        return [folder for folder in alike if folder in self._crowded[name]]


_index = lru_cache(maxsize=8)(_ImageIndex)


def _match(root: Path, folder: Steps, ours: Steps, *, unique: bool) -> ImageFolder:
    steps = [fold(step) for step in folder]
    shapes = {_shape(step) for step in ours[-4:] if _shape(step) != step}
    # A folder that is numbered as issues are, but not as this one is, holds another issue.
    foreign = [
        s for s in steps if s not in ours and (_shape(s) in shapes or re.search(r"\d{4}|^\d+$", s))
    ]
    if _DATED.search(root.name) and fold(root.name) not in ours:
        foreign.append(root.name)
    shared = sum(step in ours for step in (fold(root.name), *steps))
    copy = ("delivery" in steps) - any("thumb" in step for step in steps)
    return ImageFolder(unique or not foreign, shared, copy, root.joinpath(*folder))


def _shape(step: str) -> str:
    return re.sub(r"\d+", "#", step)


def looks_unique(name: str) -> bool:
    """Whether a name has more of a number than a page's place in its issue needs."""
    digits = "".join(run.lstrip("0") for run in re.findall(r"\d+", name.rpartition(".")[0]))
    return len(digits) > 4 or "imageseq" in name.lower()
