"""Shares an issue's strings out among its items, its furniture and what is left of each page."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from indexer.formats import limits
from indexer.formats.assembly.page_layout import FURNITURE, UNCLAIMED, Figure, Run, Sheet, runs_of
from indexer.formats.assembly.regions import Locator, Region
from indexer.formats.limits import LimitError
from indexer.formats.load_log import LoadLog
from indexer.formats.packages.mets.logical_map import Contents, Item, Within
from indexer.formats.reading import WordCounts


class Claims:
    """A string that an item names is its own, even if another names it too; an outline, or a
    link to a whole page, takes only what nothing else has."""

    def __init__(self, contents: Contents, sheets: list[Sheet], notes: LoadLog) -> None:
        self._sheets = sheets
        self._notes = notes
        self._allowance = limits.CLAIMS_PER_WORD * (sum(len(s.boxes) for s in sheets) + 1000)
        self._used_figures: set[Figure] = set()
        items = contents.items
        pieces = [piece for item in items for piece in (*item.pieces, *item.furniture)]
        locate = Locator(sheets, pieces + contents.furniture, notes).locate
        self.regions: dict[Item, list[Region]] = {}
        inner = [region for item in items for piece in item.furniture for region in locate(piece)]
        self._mark_furniture(inner)
        for item in items:
            self.regions[item] = [self._charged(r) for piece in item.pieces for r in locate(piece)]

        articles = list(enumerate((item for item in items if item.is_article), 1))
        for owner, item in articles:
            for region in self.regions[item]:
                if not (region.is_envelope or region.is_whole_page):
                    self._take(region, owner)
        self._mark_furniture([region for piece in contents.furniture for region in locate(piece)])
        self._take_remainders(articles)

    def furniture(self, sheet: Sheet) -> list[Region]:
        runs = runs_of(np.flatnonzero(sheet.owners == FURNITURE))
        return [Region(sheet, Within(), [run]) for run in runs]

    def unsegmented(self, sheet: Sheet) -> list[Region]:
        """What nothing has claimed, a block at a time, and then the unclaimed pictures."""
        blocks = list(sheet.by_block(sheet.unclaimed(0, len(sheet.boxes))))
        if not blocks:
            return []
        if order := {name: place for place, name in enumerate(sheet.alto.header.reading_order)}:
            blocks.sort(key=lambda found: order.get(found[0].id, len(order)))
        regions = [
            Region(
                sheet,
                Within(),
                [run],
                sheet.box_of(block) if run == (block.start, block.stop) else None,
            )
            for block, run in blocks
        ]
        regions[-1].figures = [f for f in sheet.figures if f not in self._used_figures]
        return regions

    def counts(self) -> WordCounts:
        owners = np.concatenate([sheet.owners for sheet in self._sheets])
        furniture = int(np.count_nonzero(owners == FURNITURE))
        unsegmented = int(np.count_nonzero(owners == UNCLAIMED))
        return WordCounts(len(owners) - furniture - unsegmented, furniture, unsegmented)

    def _charged(self, region: Region) -> Region:
        if not region.is_whole_page:
            self._allowance -= sum(stop - start for start, stop in region.runs)
        if self._allowance < 0:
            cause = f"its areas are over the limit of {limits.CLAIMS_PER_WORD} claims to each word"
            raise LimitError(self._notes.path, cause)
        return region

    def _mark_furniture(self, regions: list[Region]) -> None:
        # A masthead that is linked only to its page does not make furniture of all the page.
        for region in (self._charged(r) for r in regions if not r.is_whole_page):
            self._used_figures.update(region.figures)
            for start, stop in region.runs:
                owners = region.sheet.owners[start:stop]
                owners[owners == UNCLAIMED] = FURNITURE

    def _take(self, region: Region, owner: int) -> None:
        self._used_figures.update(region.figures)
        region.runs = [run for found in region.runs for run in _new_to(region, found, owner)]
        for start, stop in region.runs:
            region.sheet.owners[start:stop] = owner

    def _take_remainders(self, articles: list[tuple[int, Item]]) -> None:
        # Where several items name only the page, nothing says which words are whose.
        sharing = Counter(
            sheet
            for _, item in articles
            for sheet in {region.sheet for region in self.regions[item] if region.is_whole_page}
        )
        # An item within another comes later, and its outline goes first.
        for owner, item in reversed(articles):
            regions = self.regions[item]
            finer = {r.sheet for r in regions if not (r.is_whole_page or r.is_envelope)}
            for place, region in enumerate(regions):
                sheet = region.sheet
                if region.is_whole_page and (sharing[sheet] > 1 or sheet in finer):
                    regions[place] = Region(sheet, region.within)
                elif region.is_whole_page or region.is_envelope:
                    runs = [run for found in region.runs for run in sheet.unclaimed(*found)]
                    figures = [f for f in region.figures if f not in self._used_figures]
                    regions[place] = replace(region, runs=runs, box=None, figures=figures)
                    self._take(regions[place], owner)


def _new_to(region: Region, run: Run, owner: int) -> Iterator[Run]:
    """The parts of a run that its item does not hold already."""
    start, stop = run
    owners = region.sheet.owners[start:stop]
    if not owners.any():
        yield from [run] * (stop > start)
        return
    free = owners != owner
    if region.by_place:
        free &= owners != FURNITURE
    yield from runs_of(np.flatnonzero(free) + start)
