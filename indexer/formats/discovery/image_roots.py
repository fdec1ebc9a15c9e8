"""Searches the image roots (the `--images` folders) for a page's image by its file name.

A name like `0001.jp2` could be any issue's first page, so each folder that has one is ranked by
how well its path fits the issue's.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from indexer.formats.discovery.folders import walk
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, Steps, fold

_MOST_FOLDERS_RANKED = 50
_DATED = re.compile(r"1[5-9]\d\d-?\d\d-?\d\d")


class ImageFolder(NamedTuple):
    """A folder that has an image of the name sought. A likelier folder compares as greater."""

    is_possible: bool  # False if it seems to be another issue's
    shared_steps: int  # with the issue's own path
    copy_preference: int  # 1 for delivery copies, -1 for thumbnails, otherwise 0
    folder: Path

    @property
    def rank(self) -> tuple[bool, int, int]:
        return self.is_possible, self.shared_steps, self.copy_preference


def folders_with_image(
    roots: Sequence[Path], name: str, issue: Steps, *, unique: bool
) -> list[ImageFolder]:
    """Return the folders that have an image of this name, the likeliest first.

    `issue` is the path of the issue's folder. `unique` says that no other issue's image has this
    name, whatever the name looks like.
    """
    unique = unique or looks_unique(name)
    issue_steps = tuple(map(fold, issue))
    candidates = [
        _rank_folder(root, folder, issue_steps, unique=unique)
        for root in roots
        for folder in _index(root).folders_with(fold(name), issue_steps)
    ]
    return sorted(candidates, reverse=True)


def forget_image_roots() -> None:
    """Clear the cached listings of image roots: images may have arrived since the last ingest."""
    _index.cache_clear()


class _ImageIndex:
    """The images under one root, listed once and shared by all issues."""

    def __init__(self, root: Path) -> None:
        self._by_name: dict[str, list[Steps]] = defaultdict(list)
        self._by_path_fragment: dict[Steps, list[Steps]] = defaultdict(list)
        self._common_names: dict[str, set[Steps]] = {}
        for path, _, names in walk(root):
            images = [name for name in map(fold, names) if name.endswith(IMAGE_SUFFIXES)]
            if not images:
                continue
            folder = path.relative_to(root).parts
            for name in images:
                self._by_name[name].append(folder)
            # Index the folder by every run of one to three steps in its path.
            steps = tuple(map(fold, folder))
            for end in range(1, len(steps) + 1):
                for fragment in {steps[max(end - length, 0) : end] for length in (1, 2, 3)}:
                    self._by_path_fragment[fragment].append(folder)

    def folders_with(self, name: str, issue: Steps) -> list[Steps]:
        """Return the folders that have an image of this name.

        If many do, return only those whose paths contain the last steps of the issue's path.
        """
        folders = self._by_name.get(name, [])
        if len(folders) <= _MOST_FOLDERS_RANKED:
            return folders
        if name not in self._common_names:
            self._common_names[name] = set(folders)
        for length in (3, 2, 1):
            if alike := self._by_path_fragment.get(issue[-length:]):
                return [folder for folder in alike if folder in self._common_names[name]]
        return []


_index = lru_cache(maxsize=8)(_ImageIndex)


def _rank_folder(root: Path, folder: Steps, issue: Steps, *, unique: bool) -> ImageFolder:
    """Judge how likely a folder under an image root is to hold this issue's images."""
    steps = [fold(step) for step in folder]
    numbered_shapes = {_shape(step) for step in issue[-4:] if _shape(step) != step}
    # A folder that is numbered as issues are, but not as this one is, holds another issue.
    is_another_issues = any(
        _shape(step) in numbered_shapes or re.search(r"\d{4}|^\d+$", step)
        for step in steps
        if step not in issue
    )
    if _DATED.search(root.name) and fold(root.name) not in issue:
        is_another_issues = True
    shared_steps = sum(step in issue for step in (fold(root.name), *steps))
    copy_preference = 1 if "delivery" in steps else 0
    if any("thumb" in step for step in steps):
        copy_preference -= 1
    is_possible = unique or not is_another_issues
    return ImageFolder(is_possible, shared_steps, copy_preference, root.joinpath(*folder))


def _shape(step: str) -> str:
    """Return a folder's name with "#" for each number, so that like names compare equal."""
    return re.sub(r"\d+", "#", step)


def looks_unique(name: str) -> bool:
    """Return whether a file name has too long a number to be only a page's place in its issue."""
    digits = "".join(run.lstrip("0") for run in re.findall(r"\d+", name.rpartition(".")[0]))
    return len(digits) > 4 or "imageseq" in name.lower()
