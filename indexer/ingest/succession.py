"""What becomes of each page and article of an issue when another copy takes its place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from indexer.anchoring.fingerprints import SOME, Shingled, share
from indexer.anchoring.pages import match_positions
from indexer.catalogue.rounds import rounds_apart
from indexer.ingest.duplicates import DuplicateVerdict
from indexer.ingest.found_pages import HeldCopies, IssueCopy, combine
from indexer.model import (
    Article,
    IssueText,
    Page,
    PageStatus,
    SuppressedScan,
    page_text,
    page_text_id,
)

_MOST: Final = 0.5


class Dropped(NamedTuple):
    id: str
    description: str
    is_suppressed: bool  # the new copy has it, and keeps it from readers


@dataclass
class Succession:
    main: IssueCopy
    content: IssueText  # the issue as it would be held
    found: dict[str, IssueCopy]  # by page, the source of those that are not the main copy's
    moves: dict[str, str] = field(default_factory=dict)  # from a retired issue's ids to the new
    dropped: list[Dropped] = field(default_factory=list)
    needs_consent: bool = False


def plan_succession(
    new: IssueCopy,
    suppressed: Sequence[SuppressedScan],
    verdict: DuplicateVerdict,
    retired: HeldCopies | None,
) -> Succession:
    """A later round may drop what an earlier one gave, and a file what it now suppresses."""
    main, found = _main_and_found(new, verdict)
    plan = Succession(main, *combine(main, [*found, *(retired.found if retired else ())]))
    whole = Shingled(plan.content) if plan.found else main.shingled
    for copies in filter(None, (verdict.held, retired)):
        for old in (copies.main, *copies.found):
            same_source = old.source == new.source
            moves, dropped = _compare(old, whole, suppressed, same_source=same_source)
            if copies is retired:
                # Each copy lists the others' pages as missing, and knows nothing of them.
                own = {page.id for page in old.pages.values()}
                plan.moves |= {k: v for k, v in moves.items() if k in own or k not in plan.moves}
            plan.dropped += dropped
            if rounds_apart(new.source, old.source) <= 0:
                plan.needs_consent |= not all(same_source and d.is_suppressed for d in dropped)
    return plan


def _main_and_found(new: IssueCopy, verdict: DuplicateVerdict) -> tuple[IssueCopy, list[IssueCopy]]:
    if verdict.held is None:
        return new, []
    main = verdict.held.main
    found = [copy for copy in verdict.held.found if copy is not verdict.replaces]
    if verdict.replaces is main:
        return new, found
    # Whichever came first, the fuller copy is the main one.
    if verdict.replaces is None and _fullness(new) > _fullness(main):
        return new, [main, *found]
    return main, [*found, new]


def _fullness(copy: IssueCopy) -> tuple[int, ...]:
    first = min((page.number for page in copy.pages.values()), default=0)
    return len(copy.pages), len(copy.content.issue.pages), -first


def _compare(
    old: IssueCopy, new: Shingled, suppressed: Sequence[SuppressedScan], *, same_source: bool
) -> tuple[dict[str, str], list[Dropped]]:
    """With `same_source`, an article that keeps its id is the same one, whatever it now says."""
    new_pages = {page.id: page for page in new.issue.pages}
    matches = match_positions(old.fingerprint, new)
    moves = {page_id: found[0] for page_id, found in matches.items()}
    moves |= _article_moves(old, new, same_source=same_source)
    stamps = {stamp for scan in suppressed for stamp in scan.stamps}
    names = {scan.name for scan in suppressed if not scan.stands_in}

    dropped, withheld = [], set()
    for page in old.pages.values():
        if lost := _lost_of(page, new_pages.get(moves.get(page.id, ""))):
            scan = page.scan
            if (scan.stamp in stamps or scan.path.name in names) if scan else names:
                withheld.add(page.id)
            dropped.append(
                Dropped(
                    page.id, f"{lost}page {page.label or page.number}".lstrip(), page.id in withheld
                )
            )
    # Articles that a machine found are remade at will, so they count only as their page's text.
    texts = list(filter(None, (page_text(p.id, old.content.articles) for p in old.pages.values())))
    with_page_text = {each.pages[0] for each in new.content.articles if not each.is_delivered}
    still_there = {
        each.pages[0] for each in old.content.articles if each.is_found and each.id in moves
    }
    for article in (*(each for each in old.content.articles if not each.is_found), *texts):
        page_id = article.pages[0]
        is_kept = article.id in moves or (
            not article.is_delivered and (page_id in still_there or _is_elsewhere(article, new))
        )
        if is_kept and not article.is_delivered and moves.get(page_id) in with_page_text:
            moves[article.id] = page_text_id(moves[page_id])
        if not is_kept:
            name = f"the article “{article.heading}”" if article.heading else article.id
            dropped.append(Dropped(article.id, name, not withheld.isdisjoint(article.pages)))
    return moves, dropped


def _lost_of(old: Page, new: Page | None) -> str:
    """How to begin saying what is lost of a page; empty if nothing is."""
    if new is None or new.status is PageStatus.MISSING:
        return " "
    if old.scan and not new.scan:
        return "the scan of "
    return "the OCR of " if old.alto and not new.alto else ""


def _article_moves(old: IssueCopy, new: Shingled, *, same_source: bool) -> dict[str, str]:
    by_id = {article.id: article for article in new.content.articles}
    moves = dict(_by_words(old, new, by_id))
    free = by_id.keys() - set(moves.values())
    for article in old.content.articles:
        namesake = new.issue.id + article.id.removeprefix(article.issue)
        if (
            article.id not in moves
            and namesake in free
            and (same_source or share(_trigrams(article), _trigrams(by_id[namesake])) >= _MOST)
        ):
            moves[article.id] = namesake
    return moves


def _by_words(
    old: IssueCopy, new: Shingled, by_id: dict[str, Article]
) -> Iterator[tuple[str, str]]:
    for article in old.content.articles:
        sample = old.shingled.own_shingles(article)
        namesake = new.issue.id + article.id.removeprefix(article.issue)
        counts = new.articles_holding(sample)
        # An article whose words are now only in found ones, or its page's text, is lost.
        kept = [each for each in counts if not article.is_delivered or by_id[each].is_delivered]
        best = max(kept, key=lambda each: (counts[each], each == namesake), default=None)
        if best and counts[best] >= SOME * len(sample):
            yield article.id, best
        elif not sample and namesake in by_id:
            yield article.id, namesake


def _is_elsewhere(article: Article, new: Shingled) -> bool:
    """Whether a page's loose text is now shared among articles, or is furniture."""
    had = {word.lower() for word in article.words.text}
    texts = (*(each.words for each in new.content.articles), *new.content.furniture.values())
    return len(had & {word.lower() for words in texts for word in words.text}) >= _MOST * len(had)


def _trigrams(article: Article) -> set[int]:
    """Runs of three letters outlast OCR so bad that no two neighbouring words do."""
    text = " ".join(article.words.text or [article.heading]).lower()
    return {hash(text[at : at + 3]) for at in range(len(text) - 2)}
