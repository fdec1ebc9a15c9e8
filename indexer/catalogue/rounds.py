"""Recognise rounds of delivery from folder names.

A round is one sending of a batch: `3079-0001R2` is batch 3079-0001, sent for the second time.
"""

import re
from pathlib import Path
from typing import Final, NamedTuple

# A folder name that ends in R and a number, where the R is not the last letter of a word.
_NUMBERED: Final = re.compile(r"(|.*[\d\W_])[Rr](\d{1,4})")
_BATCH_WORD: Final = re.compile(r"(?i)batch|deliver|round")
_REEL_WORD: Final = re.compile(r"(?i)film|reel|roll|spool|bobine")


class Round(NamedTuple):
    """What a folder's name, such as `3079-0001R2`, says about its batch and round."""

    batch: Path  # the name less its R and number; for a folder called only `R2`, its parent
    number: int
    is_formal: bool  # named as the ANDP names rounds. In `batch-R2`, R may mean something else.
    is_called_a_batch: bool  # the name is only `R2`, or has a word such as "batch"
    parent: Path
    is_reel: bool  # as in `film_R002`, where R numbers a microfilm reel and not a round


def round_of(source: Path) -> Round | None:
    """Return the round that a source was delivered in, or None if its path names no round."""
    folder = _numbered_folder(source)
    return folder if folder and not folder.is_reel else None


def rounds_apart(source: Path, other: Path) -> int:
    """Return how many rounds later `source` is than `other`; negative if it is earlier.

    Returns 0 unless the two are in different rounds of one batch.
    """
    first, second = round_of(source), round_of(other)
    if first and second and first.batch == second.batch:
        return first.number - second.number
    return 0


def are_surely_rounds(source: Path, other: Path) -> bool:
    """Return whether folder names alone show that two sources are in rounds, and not on reels.

    `batch-R1` beside `batch-R2` shows that. `mf_R1` beside `mf_R2` could be either.
    """
    first, second = _numbered_folder(source), _numbered_folder(other)
    return bool(first and second and first.is_called_a_batch and first.parent == second.parent)


def are_different_reels(source: Path, other: Path) -> bool:
    """Return whether two sources' folders could be different reels of one series."""
    first, second = _numbered_folder(source), _numbered_folder(other)
    return bool(
        first
        and second
        and not first.is_formal
        and first.batch == second.batch
        and first.number != second.number
    )


def _numbered_folder(source: Path) -> Round | None:
    """Parse the nearest folder at or above `source` whose name ends in R and a number."""
    for folder in (source, *source.parents):
        if match := _NUMBERED.fullmatch(folder.name):
            name, digits = match.groups()
            has_reel_word = bool(_REEL_WORD.search(name))
            is_formal = name[-1:].isdigit() and len(digits) < 3 and not has_reel_word
            is_padded = len(digits) > 2 or digits.startswith("0")
            return Round(
                batch=Path(name) if name else folder.parent,
                number=int(digits),
                is_formal=is_formal,
                is_called_a_batch=not name or bool(_BATCH_WORD.search(name)),
                parent=folder.parent,
                is_reel=not is_formal and (is_padded or has_reel_word),
            )
    return None
