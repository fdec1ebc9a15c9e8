"""When an issue has the id of one that is held: is it that issue again, and the better copy?"""

import hashlib
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from indexer.anchoring.fingerprints import share, shingles
from indexer.anchoring.pages import is_same_issue
from indexer.catalogue.rounds import are_different_reels, are_surely_rounds, round_of, rounds_apart
from indexer.formats.values import key
from indexer.ingest.found_pages import HeldCopies, IssueCopy, fills_gaps
from indexer.model import IssueStatus, paragraphs

# Shares of their shingles. The first two are high, since two editions of a day have much in
# common, and to keep one issue twice loses nothing.
_SAME_TEXT: Final = 0.97
_CORRECTED_TEXT: Final = 0.8
_READ_AGAIN: Final = 0.3  # from the very same scans


@dataclass(frozen=True)
class DuplicateVerdict:
    id_suffix: str = ""
    held: HeldCopies | None = None  # the issue that the new copy belongs to
    replaces: IssueCopy | None = None  # of that issue's copies; None if it only adds pages
    passed_over: str = ""  # why the copy that is held stays
    notice: str = ""


def judge(
    new: IssueCopy,
    held: Sequence[HeldCopies],
    *,
    is_certain: bool,
    run: Set[Path],
    is_held: Callable[[str], bool],
) -> DuplicateVerdict:
    """`is_certain` if the profile promises that ids are unique; `run` is this load's sources."""
    for copies in held:
        for old in (copies.main, *copies.found):
            if old.source == new.source:
                return DuplicateVerdict(copies.held.origin.id_suffix, copies, old)
    for copies in sorted(held, key=lambda copies: -_likeness(new, copies.main)):
        suffix, old = copies.held.origin.id_suffix, copies.main
        if _adds_pages(new, old, is_certain=is_certain):
            overlapping = (each for each in copies.found if each.pages.keys() & new.pages.keys())
            if (other := next(overlapping, None)) is None:
                return DuplicateVerdict(suffix, copies)
            old = other
        together = old.source in run or (old.delivery == new.delivery and old.source.exists())
        # Of a day's several issues, a round's unlike one with another number replaces none.
        is_another = (
            len(held) > 1 and _numbers_differ(new, old) and _likeness(new, old) < _READ_AGAIN
        )
        if not is_another and _is_same(new, old, is_certain=is_certain, together=together):
            return DuplicateVerdict(
                suffix, copies, old, _why_old_stays(new, old, together=together)
            )
    return as_another_issue(new, held, is_held) if held else DuplicateVerdict()


def as_another_issue(
    new: IssueCopy, held: Sequence[HeldCopies], is_held: Callable[[str], bool]
) -> DuplicateVerdict:
    issue, first = new.content.issue, held[0].held
    others = [copies.main for copies in held]
    if all(_editions_differ(new, other) for other in others):
        taken = {other.content.issue.sequence for other in others}
        free = (n for n in range(issue.sequence, 100) if n not in taken)
        claimed_id = first.origin.claimed_id
        if suffix := next((f"ed{n}" for n in free if not is_held(f"{claimed_id}-ed{n}")), ""):
            return DuplicateVerdict(suffix)
    digest = hashlib.sha256(ascii((issue.volume, issue.number, sorted(_marks(new)))).encode())
    return DuplicateVerdict(
        digest.hexdigest()[:6],
        notice=f"it has the paper and date of {first.issue_id} ({first.origin.source}), but is a "
        "different issue, so both are kept. If it was meant to replace that one, remove that one",
    )


def _adds_pages(new: IssueCopy, old: IssueCopy, *, is_certain: bool) -> bool:
    unmarked_too = is_certain and not (
        rounds_apart(new.source, old.source) or _numbers_differ(new, old)
    )
    return not ((_numbers_differ(new, old) and not is_certain) or _editions_differ(new, old)) and (
        fills_gaps(new, old, unmarked_too=unmarked_too)
        or fills_gaps(old, new, unmarked_too=unmarked_too)
    )


def _is_same(new: IssueCopy, old: IssueCopy, *, is_certain: bool, together: bool) -> bool:
    if _is_missing(new) or _is_missing(old):
        return True
    likeness, numbers_differ = _likeness(new, old), _numbers_differ(new, old)
    if rounds_apart(new.source, old.source) and (named := round_of(new.source)):
        is_sure = is_certain and not numbers_differ and are_surely_rounds(new.source, old.source)
        return (
            named.is_formal
            or is_sure
            or is_same_issue(old.fingerprint, new.shingled, same_date=True)
        )
    if _editions_differ(new, old):
        # One copy may simply not say which it is.
        both_named = new.content.issue.edition and old.content.issue.edition
        return not (together or both_named or numbers_differ) and likeness >= _SAME_TEXT
    if together:
        return not numbers_differ and likeness >= _SAME_TEXT
    stamps = set(old.shingled.stamps.values())
    same_scans = bool(stamps) and stamps == set(new.shingled.stamps.values())
    if likeness >= (_READ_AGAIN if same_scans and not numbers_differ else _CORRECTED_TEXT):
        return True
    return is_certain and not numbers_differ and not are_different_reels(new.source, old.source)


def _why_old_stays(new: IssueCopy, old: IssueCopy, *, together: bool) -> str:
    if later := rounds_apart(new.source, old.source):
        return "" if later > 0 else f"a later round of this issue is loaded, from {old.source}"
    if _is_missing(new) != _is_missing(old):
        return "" if _is_missing(old) else f"the issue that it calls missing is in {old.source}"
    ours, theirs = _richness(new), _richness(old)
    lacks_articles = theirs[0] > ours[0] == 0 and _likeness(new, old) >= _SAME_TEXT
    if lacks_articles or (together and theirs >= ours):
        return f"the same issue is loaded from {old.source}, which has as much or more"
    return ""


def _marks(copy: IssueCopy) -> set[int]:
    """Its shingles, or failing those its scans."""
    stamps = (page.scan.stamp for page in copy.content.issue.pages if page.scan)
    return copy.shingled.whole or {
        int.from_bytes(hashlib.sha256(stamp.encode()).digest()[:4]) for stamp in stamps
    }


def _within_lines(copy: IssueCopy) -> set[int]:
    """The shingles that hold however a machine has ordered the lines, or set the masthead aside."""
    texts = (*(each.words for each in copy.content.articles), *copy.content.furniture.values())
    lines = (
        words.text[line.start : line.stop]
        for words in texts
        for paragraph in paragraphs(words)
        for line in paragraph
    )
    return {each for line in lines for each in shingles(line)}


def _likeness(one: IssueCopy, other: IssueCopy) -> float:
    has_found = any(each.is_found for copy in (one, other) for each in copy.content.articles)
    ours, theirs = map(_within_lines if has_found else _marks, (one, other))
    return max(share(ours, theirs), share(theirs, ours)) if ours or theirs else 1.0


def _richness(copy: IssueCopy) -> tuple[int, int, int]:
    articles = copy.content.articles
    return (
        sum(article.is_delivered for article in articles),
        sum(page.scan is not None for page in copy.content.issue.pages),
        sum(len(article.words) for article in articles)
        + sum(map(len, copy.content.furniture.values())),
    )


def _numbers_differ(one: IssueCopy, other: IssueCopy) -> bool:
    return len({one.content.issue.number, other.content.issue.number} - {""}) > 1


def _editions_differ(one: IssueCopy, other: IssueCopy) -> bool:
    return key(one.content.issue.edition) != key(other.content.issue.edition)


def _is_missing(copy: IssueCopy) -> bool:
    return copy.content.issue.status is IssueStatus.MISSING
