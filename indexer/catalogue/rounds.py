"""Rounds of delivery: 3079-0001R2 is batch 3079-0001, sent for the second time."""

import re
from pathlib import Path
from typing import Final, NamedTuple

_NUMBERED: Final = re.compile(r"(|.*[\d\W_])[Rr](\d{1,4})")
_BATCH: Final = re.compile(r"(?i)batch|deliver|round")
_REEL: Final = re.compile(r"(?i)film|reel|roll|spool|bobine")


class Round(NamedTuple):
    batch: Path
    number: int
    is_formal: bool  # named as the ANDP names one. In `batch-R2`, the R may mean something else.
    is_named_so: bool
    parent: Path
    is_reel: bool  # as in `film_R002`: no round at all


def _numbered_folder(source: Path) -> Round | None:
    """The nearest folder above a file whose name ends in R and a number."""
    for folder in (source, *source.parents):
        if named := _NUMBERED.fullmatch(folder.name):
            name, digits = named.groups()
            is_formal = name[-1:].isdigit() and len(digits) < 3 and not _REEL.search(name)
            is_padded = len(digits) > 2 or digits.startswith("0")
            is_reel = not is_formal and (is_padded or bool(_REEL.search(name)))
            is_named_so = not name or bool(_BATCH.search(name))
            # A folder called only R2 belongs to whatever batch its parent holds.
            return Round(
                Path(name) if name else folder.parent,
                int(digits),
                is_formal,
                is_named_so,
                folder.parent,
                is_reel,
            )
    return None


def round_of(source: Path) -> Round | None:
    found = _numbered_folder(source)
    return found if found and not found.is_reel else None


def rounds_apart(source: Path, other: Path) -> int:
    """How many rounds later `source` is; 0 unless the two are different rounds of one batch."""
    ours, theirs = round_of(source), round_of(other)
    return ours.number - theirs.number if ours and theirs and ours.batch == theirs.batch else 0


def are_surely_rounds(source: Path, other: Path) -> bool:
    """Whether their names alone say so: `batch-R1` beside `batch-R2` do, and `mf_R2` does not."""
    ours, theirs = _numbered_folder(source), _numbered_folder(other)
    return bool(ours and theirs and ours.is_named_so and ours.parent == theirs.parent)


def are_different_reels(source: Path, other: Path) -> bool:
    ours, theirs = _numbered_folder(source), _numbered_folder(other)
    return bool(
        ours
        and theirs
        and not ours.is_formal
        and ours.batch == theirs.batch
        and ours.number != theirs.number
    )
