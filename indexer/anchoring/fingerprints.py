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
        return inverted(self.articles)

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


def inverted(sets: Mapping[str, Iterable[int]]) -> dict[int, list[str]]:
    owners = defaultdict(list)
    for owner, members in sets.items():
        for member in members:
            owners[member].append(owner)
    return dict(owners)
