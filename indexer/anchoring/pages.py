"""Find a page again in a later version of its issue."""

from collections import Counter, defaultdict
from itertools import chain
from typing import Final

from indexer.anchoring.fingerprints import SOME, IssueFingerprint, Shingled, inverted

_ACROSS_ISSUES: Final = 0.4


_NEARLY_ALL: Final = 0.9


_ENOUGH_SHINGLES: Final = 10


def match_pages(old: IssueFingerprint, new: Shingled, *, same_issue: bool) -> dict[str, list[str]]:
    """For each old page that is there again, the new pages that have its scan or its words.

    Unless the two are known to be one issue, it takes more: one issue is much like the next.
    """
    samples = {page.id: page.sample if same_issue else page.rare_sample for page in old.pages}
    old_pages_with = inverted(samples)
    shares: dict[str, dict[str, float]] = defaultdict(dict)
    best_for_new = {}
    for new_id, found in new.pages.items():
        counts = Counter(p for each in found & old_pages_with.keys() for p in old_pages_with[each])
        for old_id, count in counts.items():
            shares[old_id][new_id] = count / len(samples[old_id])
        best_for_new[new_id] = max((shares[old_id][new_id] for old_id in counts), default=0)

    shared = sum(max(own.values()) * len(samples[old_id]) for old_id, own in shares.items())
    # A few words can be alike by chance, unless nearly all are.
    least = SOME if same_issue else _ACROSS_ISSUES if shared >= _ENOUGH_SHINGLES else _NEARLY_ALL
    by_stamp = {stamp: page_id for page_id, stamp in new.stamps.items()}
    matches = {}
    for page in old.pages:
        own = shares[page.id]
        best = max(own.values(), default=0.0)
        by_words = [
            p for p, s in own.items() if s == best >= least and s >= min(best_for_new[p], 0.5)
        ]
        by_scan = by_stamp.get(page.stamp if same_issue else page.rare_stamp)
        if by_scan:
            by_words = [by_scan, *by_words * (by_scan not in by_words and best >= 0.5)]
        elif len(by_words) > 1 and page.id in by_words:
            by_words = [page.id]
        if by_words:
            matches[page.id] = by_words
    return matches


def share_of_pages(old: IssueFingerprint, new: Shingled, *, same_date: bool = False) -> float:
    """How much of the shorter of the two is in the other."""
    known = [p for p in old.pages if p.sample or (p.stamp if same_date else p.rare_stamp)]
    fewest = min(len(known), sum(map(bool, new.pages.values())) or len(new.stamps))
    return len(match_pages(old, new, same_issue=same_date)) / fewest if fewest else 0.0


def is_same_issue(old: IssueFingerprint, new: Shingled, *, same_date: bool = False) -> bool:
    """Half is not enough: half of a weekly's pages may be standing advertisements."""
    return share_of_pages(old, new, same_date=same_date) > 0.5


def match_positions(old: IssueFingerprint, new: Shingled) -> dict[str, list[str]]:
    """As `match_pages` for one issue, and a page that is wholly new to it goes by its place."""
    matches = match_pages(old, new, same_issue=True)
    taken = set(chain.from_iterable(matches.values()))
    free = {_place(page.id): page.id for page in new.issue.pages if page.id not in taken}
    shift = 0
    for page in old.pages:
        part, number, ending = _place(page.id)
        if page.id in matches:
            new_part, new_number, _ = _place(matches[page.id][0])
            shift = (new_number - number) * (new_part == part)
        elif guess := free.pop((part, number + shift, ending), None):
            matches[page.id] = [guess]
    return matches


def _place(page_id: str) -> tuple[str, int, str]:
    """From `…_e2s1p3-2`: the edition and supplement, the number, and what follows that."""
    part, _, rest = page_id.rpartition("_")[2].partition("p")
    number, _, ending = rest.partition("-")
    return part, int(number), ending
