"""Recognising an issue, a page or an article that is delivered again.

It may come with another date, other numbers, new OCR or new scans. So it is known by its scans'
stamps, and by shingles: hashes of each pair of neighbouring words. A sample is the least of those
hashes. Fingerprints are stored: see docs/archive.md before changing them.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Final
from zlib import crc32

from msgspec import Struct

from indexer.model import Article, IssueText, PageStatus

_PAGE_SAMPLE: Final = 64
_ARTICLE_SAMPLE: Final = 8
_KEYS_A_PAGE: Final = 12
# Shares of a sample. New OCR that changes one word in three keeps 0.44 of the shingles.
SOME: Final = 0.25
_ACROSS_ISSUES: Final = 0.4
_NEARLY_ALL: Final = 0.9
_ENOUGH_SHINGLES: Final = 10


def shingles(words: Sequence[str]) -> set[int]:
    # An older catalogue may hold a whole line as one word.
    lower = " ".join(words).lower().split(" ") if words else []
    pairs = pairwise(lower if len(lower) != 1 else [*lower, ""])
    return {crc32(f"{first} {second}".encode()) for first, second in pairs}


def share(sought: Collection[int], among: set[int]) -> float:
    return len(among.intersection(sought)) / len(sought) if sought else 0.0


class Shingled:
    """An issue, with the shingles of each of its parts."""

    def __init__(self, content: IssueText) -> None:
        self.content = content
        self.issue = content.issue

    @cached_property
    def articles(self) -> dict[str, set[int]]:
        return {a.id: shingles(a.words.text or a.heading.split()) for a in self.content.articles}

    @cached_property
    def pages(self) -> dict[str, set[int]]:
        found: dict[str, set[int]] = {page.id: set() for page in self.issue.pages}
        for article in self.content.articles:
            if len(article.pages) == 1 and article.words:
                found[article.pages[0]] |= self.articles[article.id]
                continue
            for zone in article.zones:
                found[zone.page] |= shingles(article.words.text[zone.start : zone.stop])
        return found

    @cached_property
    def whole(self) -> set[int]:
        return set(chain.from_iterable(self.articles.values()))

    @cached_property
    def stamps(self) -> dict[str, str]:
        """By page. A file that stands for several pages is a placeholder, and tells nothing."""
        scans = {page.id: page.scan.stamp for page in self.issue.pages if page.scan}
        counts = Counter(scans.values())
        return {page: stamp for page, stamp in scans.items() if counts[stamp] == 1}

    @cached_property
    def _articles_with(self) -> dict[int, list[str]]:
        return _inverted(self.articles)

    def own_shingles(self, article: Article) -> list[int]:
        """Least first, those that no other article has; all, if there are none such."""
        every = sorted(self.articles[article.id])
        return [each for each in every if len(self._articles_with[each]) == 1] or every

    def articles_holding(self, sample: Iterable[int]) -> Counter[str]:
        """How many of these shingles each article has."""
        return Counter(chain.from_iterable(self._articles_with.get(each, ()) for each in sample))

    def keys(self) -> set[str]:
        """Those under which a fingerprint of an earlier delivery of it would be filed."""
        samples = (sorted(found)[: 4 * _KEYS_A_PAGE] for found in self.pages.values())
        return {*self.stamps.values(), *map(str, chain.from_iterable(samples))}


class PageFingerprint(Struct, array_like=True):
    id: str
    stamp: str
    sample: list[int]  # of what no other page of its issue has
    # Less what the paper's neighbouring issues have too: standing advertisements, blank pages.
    rare_stamp: str
    rare_sample: list[int]


class IssueFingerprint(Struct, array_like=True):
    pages: list[PageFingerprint] = []
    articles: dict[str, list[int]] = {}

    def keys(self) -> set[str]:
        keys = ((page.rare_stamp, *page.rare_sample[:_KEYS_A_PAGE]) for page in self.pages)
        return set(map(str, filter(None, chain.from_iterable(keys))))


def fingerprint(issue: Shingled, neighbours: Sequence[Shingled] = ()) -> IssueFingerprint:
    pages_with = Counter(chain.from_iterable(issue.pages.values()))
    standing = set(chain.from_iterable(s for each in neighbours for s in each.pages.values()))
    common = {page.scan.stamp for each in neighbours for page in each.issue.pages if page.scan}
    pages = []
    for page in issue.issue.pages:
        every, stamp = sorted(issue.pages[page.id]), issue.stamps.get(page.id, "")
        own = [each for each in every if pages_with[each] == 1] or every
        rare = [each for each in own if each not in standing]
        is_common = stamp in common or page.status is PageStatus.BLANK
        pages.append(
            PageFingerprint(
                page.id, stamp, own[:_PAGE_SAMPLE], "" if is_common else stamp, rare[:_PAGE_SAMPLE]
            )
        )
    articles = {a.id: issue.own_shingles(a)[:_ARTICLE_SAMPLE] for a in issue.content.articles}
    return IssueFingerprint(pages, articles)


def match_pages(old: IssueFingerprint, new: Shingled, *, same_issue: bool) -> dict[str, list[str]]:
    """For each old page that is there again, the new pages that have its scan or its words.

    Unless the two are known to be one issue, it takes more: one issue is much like the next.
    """
    samples = {page.id: page.sample if same_issue else page.rare_sample for page in old.pages}
    old_pages_with = _inverted(samples)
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


def _inverted(sets: Mapping[str, Iterable[int]]) -> dict[int, list[str]]:
    owners = defaultdict(list)
    for owner, members in sets.items():
        for member in members:
            owners[member].append(owner)
    return dict(owners)
