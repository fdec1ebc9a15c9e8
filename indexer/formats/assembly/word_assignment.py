"""Shares an issue's words out among its items, its furniture and what is left of each page."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from indexer.formats import limits
from indexer.formats.assembly import page_layout
from indexer.formats.assembly.page_layout import FURNITURE, UNASSIGNED, PageLayout, runs_of
from indexer.formats.assembly.regions import Region, RegionFinder
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.limits import LimitError
from indexer.formats.packages.description import IssueDescription, Item, PartContext
from indexer.formats.reading import WordCounts


class WordAssignment:
    """A word that an item names is its own, even if another names it too; an outline, or a
    link to a whole page, takes only what nothing else has."""

    def __init__(
        self, description: IssueDescription, layouts: list[PageLayout], log: LoadLog
    ) -> None:
        self._layouts = layouts
        self._log = log
        self._words_left = limits.AREAS_PER_WORD * (sum(len(p.boxes) for p in layouts) + 1000)
        self._used_figures: set[page_layout.Figure] = set()
        items = description.items
        parts = [part for item in items for part in (*item.parts, *item.furniture)]
        locate = RegionFinder(layouts, [*parts, *description.furniture], log).locate
        self.regions: dict[Item, list[Region]] = {}
        inner = [region for item in items for part in item.furniture for region in locate(part)]
        self._mark_furniture(inner)
        for item in items:
            self.regions[item] = [self._counted(r) for part in item.parts for r in locate(part)]

        articles = list(enumerate((item for item in items if item.is_article), 1))
        for owner, item in articles:
            for region in self.regions[item]:
                if not (region.is_envelope or region.is_whole_page):
                    self._take(region, owner)
        self._mark_furniture([region for part in description.furniture for region in locate(part)])
        self._take_remainders(articles)

    def furniture(self, layout: PageLayout) -> list[Region]:
        runs = runs_of(np.flatnonzero(layout.owners == FURNITURE))
        return [Region(layout, PartContext(), [run]) for run in runs]

    def unsegmented(self, layout: PageLayout) -> list[Region]:
        """What nothing has taken, a block at a time, and then the unassigned pictures."""
        runs = layout.in_reading_order(layout.unassigned(0, len(layout.boxes)))
        blocks = list(layout.by_block(runs))
        if not blocks:
            return []
        regions = [
            Region(layout, PartContext(block.role), [run], layout.box_if_whole(block, run))
            for block, run in blocks
        ]
        regions[-1].figures = [f for f in layout.figures if f not in self._used_figures]
        return regions

    def counts(self) -> WordCounts:
        owners = np.concatenate([layout.owners for layout in self._layouts])
        furniture = int(np.count_nonzero(owners == FURNITURE))
        unsegmented = int(np.count_nonzero(owners == UNASSIGNED))
        return WordCounts(len(owners) - furniture - unsegmented, furniture, unsegmented)

    def _counted(self, region: Region) -> Region:
        if not region.is_whole_page:
            self._words_left -= sum(stop - start for start, stop in region.runs)
        if self._words_left < 0:
            cause = f"it is over the limit of {limits.AREAS_PER_WORD} areas to each word"
            raise LimitError(self._log.path, cause)
        return region

    def _mark_furniture(self, regions: list[Region]) -> None:
        # A masthead that is linked only to its page does not make furniture of all the page.
        for region in (self._counted(r) for r in regions if not r.is_whole_page):
            self._used_figures.update(region.figures)
            for start, stop in region.runs:
                owners = region.layout.owners[start:stop]
                owners[owners == UNASSIGNED] = FURNITURE

    def _take(self, region: Region, owner: int) -> None:
        self._used_figures.update(region.figures)
        runs = [run for found in region.runs for run in _new_to(region, found, owner)]
        region.runs = region.layout.in_reading_order(runs)
        for start, stop in region.runs:
            region.layout.owners[start:stop] = owner

    def _take_remainders(self, articles: list[tuple[int, Item]]) -> None:
        # Where several items name only the page, nothing says which words are whose.
        sharing = Counter(
            layout
            for _, item in articles
            for layout in {region.layout for region in self.regions[item] if region.is_whole_page}
        )
        # An item within another comes later, and its outline goes first.
        for owner, item in reversed(articles):
            regions = self.regions[item]
            finer = {r.layout for r in regions if not (r.is_whole_page or r.is_envelope)}
            for place, region in enumerate(regions):
                layout = region.layout
                if region.is_whole_page and (sharing[layout] > 1 or layout in finer):
                    regions[place] = Region(layout, region.context)
                elif region.is_whole_page or region.is_envelope:
                    runs = [run for found in region.runs for run in layout.unassigned(*found)]
                    figures = [f for f in region.figures if f not in self._used_figures]
                    regions[place] = replace(region, runs=runs, box=None, figures=figures)
                    self._take(regions[place], owner)


def _new_to(region: Region, run: page_layout.WordRun, owner: int) -> Iterator[page_layout.WordRun]:
    """The parts of a run that its item does not hold already."""
    start, stop = run
    owners = region.layout.owners[start:stop]
    if not owners.any():
        yield from [run] * (stop > start)
        return
    free = owners != owner
    if region.by_place:
        free &= owners != FURNITURE
    yield from runs_of(np.flatnonzero(free) + start)
