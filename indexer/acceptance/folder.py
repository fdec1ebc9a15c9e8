"""The files that are really in a batch or bag."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from indexer.formats.batch.checkfile import listed_name

_LITTER: Final = re.compile(r"(?i)\._.*|\.ds_store|thumbs\.db|desktop\.ini")


class Folder:
    """Listed names are looked up here and never opened, so that none can lead outside."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files = {listed_name(file.relative_to(path).as_posix()): file for file in _walk(path)}
        self._by_folded_name = {name.casefold(): name for name in self.files}

    def absence(self, name: str) -> str:
        """Says that a file is not here, and names the one that was probably meant."""
        other = self._by_folded_name.get(name.casefold())
        return f"{name} is listed but absent" + (f"; there is {other}" if other else "")


def is_litter(path: Path) -> bool:
    """Left by a desktop that merely looked at the folder."""
    return bool(_LITTER.fullmatch(path.name))


def _walk(top: Path) -> Iterator[Path]:
    real_top = top.resolve()
    for folder, subfolders, names in os.walk(top):
        subfolders.sort()
        for name in sorted(names):
            file = Path(folder, name)
            if file.is_file() and file.resolve().is_relative_to(real_top):
                yield file
