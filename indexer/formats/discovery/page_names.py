"""Which of an issue's loose files are the same page, in its several forms."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Final

from indexer.errors import DeliveryError
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, fold, stem
from indexer.formats.discovery.path_names import KIND_FOLDER, PAGE_FOLDER, SUPPLEMENT, issue_dates
from indexer.formats.ocr.pdf.reader import count_pages

# "Brik" is the Danish word.
TARGET: Final = re.compile(r"(?i)(?<![a-z])(target|brik|colou?r.?(chart|checker))(?![a-z])")

_ADDED = re.compile(rf"({'|'.join(map(re.escape, IMAGE_SUFFIXES))})?([._-]hocr)?$")
_PAGE_NUMBER = re.compile(r"(?i)[-_. ]*(p|pg|page|seq|s)?[-_. ]*\d+")


def home_of(path: Path, top: Path) -> Path:
    """A file's folder, without the steps that only part an issue's kinds of file or its pages.

    It is the same for `x/alto` and `x/images`, for `alto/x` and `images/x`, and for `x/page-1`.
    """
    steps = folder_of_pages(path).parts[len(top.parts) :]
    kept = (s for s in steps if not (KIND_FOLDER.fullmatch(s) or PAGE_FOLDER.fullmatch(s)))
    supplement = supplement_of(path)
    return top.joinpath(*(step for step in kept if step != supplement))


def folder_of_pages(path: Path) -> Path:
    """The folder that has the same form of the other pages."""
    return path.parent.parent if _has_own_folder(path) else path.parent


def supplement_of(path: Path) -> str:
    """The name of the folder that sets a page apart within its issue's, if there is one."""
    folders = (each for each in path.parents[:2] if SUPPLEMENT.search(each.name))
    return next((each.name for each in folders if _is_within_a_day(each)), "")


def page_name(path: Path) -> str:
    """What the files of one page have in common: `1` of `1.tif`, `1.tif.hocr` and `1/OBJ.tif`."""
    name = fold(path.parent.name) if _has_own_folder(path) else _ADDED.sub("", stem(path.name))
    return f"{supplement}/{name}" if (supplement := supplement_of(path)) else name


def page_names(paths: Sequence[Path]) -> dict[Path, str]:
    """As `page_name`, but `alto_1.xml`, `alto_2.xml` also pair with `img_1.tif`, `img_2.tif`."""
    names = {path: page_name(path) for path in paths}
    forms: dict[tuple[Path, str], list[Path]] = defaultdict(list)
    for path, name in names.items():
        if not (TARGET.search(name) or "/" in name):
            forms[path.parent, path.suffix.lower()].append(path)
    first: dict[frozenset[int], dict[int, str]] = {}  # the names of the first form so numbered
    for files in forms.values():
        numbered = {int(n[-1]): path for path in files if (n := re.findall(r"\d+", names[path]))}
        if len(numbered) == len(files) > 1:
            own = {number: names[path] for number, path in numbered.items()}
            leading = first.setdefault(frozenset(numbered), own)
            names |= {path: leading[number] for number, path in numbered.items()}
    return names


def whole_issue_pdf(pdfs: Sequence[Path], scans: Iterable[Path]) -> Path | None:
    """The one that has the other PDFs' pages again; or, if it is alone, those of the scans."""
    names = {path: page_name(path) for path in pdfs}
    if len(pdfs) > 2:
        shortest = min(pdfs, key=lambda path: len(names[path]))
        start = names[shortest]
        rests = [names[path].removeprefix(start) for path in pdfs if path != shortest]
        are_its_pages = all(name.startswith(start) for name in names.values())
        if are_its_pages and all(_PAGE_NUMBER.fullmatch(r) and not r.isdigit() for r in rests):
            return shortest  # `x.pdf` beside `x_1.pdf` and `x_2.pdf`
    shapes = {path: re.sub(r"\d+", "0", name) for path, name in names.items()}
    counts = Counter(shapes.values())
    odd = [path for path in pdfs if counts[shapes[path]] == 1]
    if len(odd) != 1 or SUPPLEMENT.search(names[odd[0]]):
        return None
    scanned = {name for name in page_names(list(scans)).values() if not TARGET.search(name)}
    if (pages := len(pdfs) - 1 or len(scanned)) > 1:
        with suppress(DeliveryError):  # loading it will say what is wrong
            return odd[0] if count_pages(odd[0]) == pages else None
    return None


def _has_own_folder(path: Path) -> bool:
    """A bare number is a page's only if the files in it have none, as in Islandora's batches."""
    folder = path.parent
    if PAGE_FOLDER.fullmatch(folder.name):
        return True
    is_numbered = re.fullmatch(r"\d{1,4}", folder.name)
    has_number = re.search(r"\d", path.stem.upper().replace("JP2", ""))
    return bool(is_numbered and not has_number) and _is_within_a_day(folder)


def _is_within_a_day(folder: Path) -> bool:
    days = issue_dates(folder.parent)
    return bool(days) and len(days[0]) == 10 and days == issue_dates(folder)
