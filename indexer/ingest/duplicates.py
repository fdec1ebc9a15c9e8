"""When an issue has the id of one that is held: is it that issue again, and the better copy?"""

import hashlib
import re
from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Final, NamedTuple

from indexer.catalogue.shingles import share_found, shingles
from indexer.catalogue.storing import HeldIssue
from indexer.model import UNSEGMENTED, IssueStatus, IssueText

# Shares of their wording. Both are high, since two editions of a day have much in common, and
# to keep one issue twice loses nothing.
_SAME_TEXT: Final = 0.97
_CORRECTED_TEXT: Final = 0.8


@dataclass(frozen=True)
class IssueCopy:
    """An issue as one source has it."""

    content: IssueText
    source: Path
    delivery: Path

    @cached_property
    def marks(self) -> set[int]:
        """Its wording, or failing that its scans."""
        scans = [page.scan.stamp for page in self.content.issue.pages if page.scan]
        return shingles(self.content.articles) or {
            int.from_bytes(hashlib.sha256(stamp.encode()).digest()[:4]) for stamp in scans
        }

    @property
    def richness(self) -> tuple[int, int, int]:
        articles = self.content.articles
        return (
            sum(article.category != UNSEGMENTED for article in articles),
            sum(page.scan is not None for page in self.content.issue.pages),
            sum(len(article.words) for article in articles),
        )

    @property
    def is_missing(self) -> bool:
        return self.content.issue.status is IssueStatus.MISSING

    def likeness(self, other: "IssueCopy") -> float:
        if not self.marks and not other.marks:
            return 1.0
        return max(share_found(self.marks, other.marks), share_found(other.marks, self.marks))


@dataclass(frozen=True)
class DuplicateVerdict:
    id_suffix: str
    passed_over: str = ""  # why the copy that is held stays
    notice: str = ""


def judge(
    new: IssueCopy, held: Mapping[HeldIssue, IssueCopy], *, is_certain: bool, run: Set[Path]
) -> DuplicateVerdict:
    """`is_certain` if the profile promises that ids are unique; `run` is this load's sources."""
    for claim, old in sorted(held.items(), key=lambda pair: -new.likeness(pair[1])):
        together = old.source in run or (old.delivery == new.delivery and old.source.exists())
        if _is_same_issue(new, old, is_certain=is_certain, together=together):
            return DuplicateVerdict(
                claim.origin.id_suffix, _why_old_stays(new, old, together=together)
            )
    issue = new.content.issue
    digest = hashlib.sha256(ascii((issue.volume, issue.number, sorted(new.marks))).encode())
    other = next(iter(held))
    return DuplicateVerdict(
        digest.hexdigest()[:6],
        notice=f"it has the paper and date of {other.issue_id} ({other.origin.source}), but is a "
        "different issue, so both are kept. If it was meant to replace that one, remove that one",
    )


def _is_same_issue(new: IssueCopy, old: IssueCopy, *, is_certain: bool, together: bool) -> bool:
    if new.is_missing or old.is_missing or rounds_apart(new.source, old.source):
        return True
    numbers = {new.content.issue.number, old.content.issue.number} - {""}
    if together:
        return len(numbers) < 2 and new.likeness(old) >= _SAME_TEXT
    return new.likeness(old) >= _CORRECTED_TEXT or (is_certain and len(numbers) < 2)


def _why_old_stays(new: IssueCopy, old: IssueCopy, *, together: bool) -> str:
    if later := rounds_apart(new.source, old.source):
        return "" if later > 0 else f"a later round of this issue is loaded, from {old.source}"
    if new.is_missing != old.is_missing:
        return "" if old.is_missing else f"the issue that it calls missing is in {old.source}"
    is_poorer_twin = old.richness[0] > new.richness[0] == 0 and new.likeness(old) >= _SAME_TEXT
    if is_poorer_twin or (together and old.richness >= new.richness):
        return f"the same issue is loaded from {old.source}, which has as much or more"
    return ""


_ROUND: Final = re.compile(r"(|.*[\d\W_])[Rr](\d{1,3})")


class Round(NamedTuple):
    batch: str
    number: int


def round_of(source: Path) -> Round | None:
    """The round named by the nearest folder above a file."""
    for folder in (source, *source.parents):
        if named := _ROUND.fullmatch(folder.name):
            # A folder called only R2 belongs to whatever batch its parent holds.
            return Round(named[1] or str(folder.parent), int(named[2]))
    return None


def rounds_apart(source: Path, other: Path) -> int:
    """How many rounds later `source` is; 0 unless the two are different rounds of one batch."""
    ours, theirs = round_of(source), round_of(other)
    return ours.number - theirs.number if ours and theirs and ours.batch == theirs.batch else 0
