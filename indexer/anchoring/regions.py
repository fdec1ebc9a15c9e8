"""A withdrawn item as its words and its place on the page, and finding it again by those."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from msgspec import Struct, field

from indexer.anchoring.fingerprints import SOME, IssueFingerprint, Shingled, share, shingles
from indexer.anchoring.pages import is_same_issue, match_pages, match_positions
from indexer.model import PAGE_TEXT, Article, Box, Page, page_text, page_text_id
from indexer.restrictions.visibility import WithdrawalKind

_SAMPLE_SIZE: Final = 400
_TELLING_SAMPLE: Final = 6  # fewer shingles could be any issue's

Fractions = tuple[float, float, float, float]  # a box, as shares of its page's width and height


class Anchor(Struct, omit_defaults=True):
    """This is stored: see docs/archive.md before changing it."""

    kind: WithdrawalKind
    id: str
    # The rest is for an article.
    sample: list[int] = field(default_factory=list)
    heading: str = ""
    word_count: int = 0
    places: dict[str, list[Fractions]] = field(default_factory=dict)


class Placement(NamedTuple):
    """What a withdrawal hides in one issue."""

    ids: list[str]
    places: dict[str, list[Box]]


def anchor_for(item_id: str, issue: Shingled) -> Anchor | None:
    pages = {page.id: page for page in issue.issue.pages}
    if item_id == issue.issue.id:
        return Anchor(WithdrawalKind.ISSUE, item_id)
    if item_id in pages:
        return Anchor(WithdrawalKind.PAGE, item_id)
    article = next((each for each in issue.content.articles if each.id == item_id), None)
    whole = page_text(item_id.removesuffix(PAGE_TEXT), issue.content.articles)
    if not (article := article or whole):
        return None
    places = {
        page.id: [_fractions(box, page) for box in article.boxes_on(page.id)]
        for page in map(pages.__getitem__, article.pages)
    }
    own = sorted(shingles(article.words.text)) if article is whole else issue.own_shingles(article)
    sample = own[:_SAMPLE_SIZE]
    return Anchor(
        WithdrawalKind.ARTICLE, item_id, sample, article.heading, len(article.words), places
    )


class AnchorFinder:
    """Looks in a new delivery for what was withdrawn from one old version of an issue."""

    def __init__(
        self,
        old: IssueFingerprint,
        old_id: str,
        new: Shingled,
        *,
        is_successor: bool,
        same_date: bool,
    ) -> None:
        """`is_successor` if the new takes the place of an issue in which the withdrawal held."""
        self._old, self._old_id, self._new = old, old_id, new
        self._same_date = same_date
        self._is_same = is_successor or is_same_issue(old, new, same_date=same_date)
        self._pages = (
            match_positions(old, new) if self._is_same else match_pages(old, new, same_issue=False)
        )

    def find(self, anchor: Anchor) -> Placement:
        if anchor.kind is WithdrawalKind.ARTICLE:
            return self._find_article(anchor)
        if anchor.kind is WithdrawalKind.PAGE:
            by_id = [self._renamed(anchor.id)] * (self._is_same and not self._old.pages)
            return Placement(self._pages.get(anchor.id, by_id), {})
        pages = [page for found in self._pages.values() for page in found]
        return Placement([self._new.issue.id] if self._is_same else pages, {})

    def _find_article(self, anchor: Anchor) -> Placement:
        has_only_words = not self._old.pages and len(anchor.sample) >= _TELLING_SAMPLE
        if not (
            self._is_same or self._same_date or has_only_words or self._pages.keys() & anchor.places
        ):
            return Placement([], {})
        by_words = self._by_words(anchor)
        places: dict[str, list[Box]] = {}
        by_place: list[str] = []
        stamps = {page.id: page.stamp for page in self._old.pages}
        pages = {page.id: page for page in self._new.issue.pages}
        for old_page, fractions in anchor.places.items():
            for page in map(pages.__getitem__, self._pages.get(old_page, ())):
                boxes = [_box(each, page) for each in fractions]
                there = self._printed_in(page, boxes, anchor)
                is_same_scan = bool(page.scan and page.scan.stamp == stamps[old_page])
                # The place is believed unless the words show that the page was set anew.
                if by_words:
                    is_believed = is_same_scan and bool({*there} & {*by_words} or not there)
                else:
                    is_believed = not any(self._is_another(each, anchor) for each in there)
                found = {
                    a.id for a in self._new.content.articles if a.is_found and page.id in a.pages
                }
                if found and anchor.id == page_text_id(old_page):
                    # That one id stands for all that is found on the page, however it is cut.
                    is_believed = True
                    by_words = [each for each in by_words if each not in found]
                    there = [page_text_id(page.id), *(each for each in there if each not in found)]
                # A machine may cut off a piece that is too short to be known by its words.
                is_believed = is_believed or bool(found.intersection(there, by_words))
                if is_believed and boxes:
                    places[page.id] = boxes
                    by_place += there
        ids = [*by_words, *by_place] or self._by_id(anchor)
        # A record with no text of its own still tells the story in its heading.
        ids += [
            a.id
            for a in self._new.content.articles
            if not a.words and a.heading == anchor.heading != ""
        ]
        return Placement(list(dict.fromkeys(ids)), places)

    def _by_words(self, anchor: Anchor) -> list[str]:
        """The article with most of its words, and then those that have the rest, if it was cut."""
        found: list[str] = []
        left, own_id = set(anchor.sample), self._renamed(anchor.id)
        while counts := self._new.articles_holding(left):
            best = max(counts, key=lambda each: (counts[each], each == own_id))
            size = len(self._new.articles[best])
            is_piece = counts[best] >= max(2, min(size, len(left)) * (SOME if found else 0.5))
            is_much = counts[best] >= SOME * len(anchor.sample)
            if not (is_piece or (is_much and not found)):
                break
            if not is_much and self._is_another(best, anchor) and counts[best] < 0.5 * len(left):
                break
            found.append(best)
            left -= self._new.articles[best]
        enough = SOME if self._is_same else 0.5
        return found if len(left) <= (1 - enough) * len(anchor.sample) else []

    def _printed_in(self, page: Page, boxes: Sequence[Box], anchor: Anchor) -> list[str]:
        """The articles that lie mostly within the boxes, or that fill much of them."""

        def lies_there(article: Article) -> bool:
            zones = [
                article.words.between(z.start, z.stop) for z in article.zones if z.page == page.id
            ]
            inside = sum(int(words.inside(boxes).sum()) for words in zones)
            return inside > 0 and inside >= min(
                0.5 * sum(map(len, zones)), SOME * anchor.word_count
            )

        return [a.id for a in self._new.content.articles if page.id in a.pages and lies_there(a)]

    def _by_id(self, anchor: Anchor) -> list[str]:
        """With nothing else to go by, whatever has its id, unless that is known as another."""
        own_id = self._renamed(anchor.id)
        has_its_page = not anchor.places or self._pages.keys() & anchor.places
        is_there = bool(self._is_same and has_its_page and own_id in self._new.articles)
        return [own_id] * (is_there and not self._is_another(own_id, anchor))

    def _is_another(self, new_id: str, anchor: Anchor) -> bool:
        others = (sample for old_id, sample in self._old.articles.items() if old_id != anchor.id)
        return any(share(sample, self._new.articles[new_id]) >= 0.5 for sample in others)

    def _renamed(self, old_id: str) -> str:
        return self._new.issue.id + old_id.removeprefix(self._old_id)


def _fractions(box: Box, page: Page) -> Fractions:
    return box.x / page.width, box.y / page.height, box.w / page.width, box.h / page.height


def _box(fractions: Fractions, page: Page) -> Box:
    sides = (page.width, page.height) * 2
    return Box(*(round(part * side) for part, side in zip(fractions, sides, strict=True)))
