"""Locates the areas of a package: the page, the box and the words that each one covers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from indexer.formats.assembly.coordinates import Points, Scale, best_scale, bounds, read_shapes
from indexer.formats.assembly.page_layout import (
    Figure,
    PageLayout,
    WordRun,
    contains_middle,
    runs_of,
)
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.packages.description import Area, ItemPart, PartContext
from indexer.model import Box

_SAMPLED_WORDS = 3  # by which an outline is checked against its words


@dataclass(eq=False, slots=True)
class Region:
    """The words, box and pictures that one part of an item has on one page.

    A region with no words and no box only records that the part is on that page.
    """

    layout: PageLayout
    context: PartContext
    runs: list[WordRun] = field(default_factory=list)
    box: Box | None = None
    figures: list[Figure] = field(default_factory=list)
    by_place: bool = False  # its words were chosen by COORDS, not by ID
    is_envelope: bool = False
    is_whole_page: bool = False


class RegionFinder:
    """Turns the parts of an issue's items into regions of its pages."""

    def __init__(self, layouts: list[PageLayout], parts: Iterable[ItemPart], log: LoadLog) -> None:
        """Index the pages by file id, and parse the COORDS of all the issue's `parts`.

        They are parsed together because their form and unit are guessed from all of them.
        """
        self._log = log
        self._layouts: dict[str, list[PageLayout]] = defaultdict(list)
        self._kinds: dict[str, str] = {}
        for layout in layouts:
            for file in layout.physical.files if layout.physical.is_shown else ():
                self._layouts[file.id].append(layout)
                self._kinds[file.id] = file.kind
        self._shapes: dict[str, dict[str, Points]] = defaultdict(dict)
        areas_with_coords = [area for part in parts for area in part.areas if area.coords]
        shapes = read_shapes((area.coords, area.shape) for area in areas_with_coords)
        for area in areas_with_coords:
            if area.coords in shapes:
                self._shapes[area.file][area.coords] = shapes[area.coords]
        self._scales: dict[str, Scale] = {}

    def locate(self, part: ItemPart) -> Iterator[Region]:
        """Yield the regions that a part covers. An area in a file of no page is reported."""
        areas_by_page: dict[PageLayout, list[Area]] = defaultdict(list)
        for area in part.areas:
            if layouts := self._layouts.get(area.file):
                areas_by_page[_page_with(area, layouts)].append(area)
            else:
                self._log.tally(
                    "dangling", "areas that point at files that belong to no page", repr(area.file)
                )
        for layout, areas in areas_by_page.items():
            for region in self._regions_on_page(layout, areas, part):
                region.is_envelope = part.is_envelope
                yield region

    def _regions_on_page(
        self, layout: PageLayout, areas: list[Area], part: ItemPart
    ) -> list[Region]:
        """Return the regions for a part's areas on one page. There is always at least one.

        Words are chosen by their IDs if the areas give any, and otherwise by COORDS. If there are
        as many shapes as IDs, each shape is the outline of the words with that ID.
        """
        drawn = [area for area in areas if area.coords in self._shapes.get(area.file, ())]
        # ENMAP draws each zone twice: on the image, and on the ALTO.
        on_image = [area for area in drawn if self._kinds[area.file] in ("image", "thumbnail")]
        drawn = on_image or drawn
        shapes = [self._in_pixels(layout, area) for area in drawn if area.file == drawn[0].file]
        areas_with_ids = [area for area in areas if area.begin and self._kinds[area.file] == "ocr"]
        id_regions = [
            self._region_by_id(layout, area, part.context, len(shapes) == len(areas_with_ids))
            for area in areas_with_ids
        ]

        pairs: list[tuple[Region | None, Points | None]]
        if len(id_regions) == len(shapes):
            pairs = list(zip(id_regions, shapes, strict=True))
        elif any(id_regions):
            pairs = [(region, None) for region in id_regions]
        else:
            pairs = [(None, shape) for shape in shapes]
        regions = []
        for region, shape in pairs:
            if region and shape is not None:
                _use_outline(region, shape)
            elif shape is not None and not part.is_envelope:
                region = _region_by_place(layout, shape, part.context)
            if region:
                regions.append(region)
        if regions:
            return regions
        if any(area.begin or area.coords for area in areas):
            return [Region(layout, part.context)]
        return [_whole_page(layout, part.context)]

    def _region_by_id(
        self, layout: PageLayout, area: Area, context: PartContext, has_shape: bool
    ) -> Region | None:
        """Return the region from an area's BEGIN to its END, or None if the OCR lacks the IDs.

        If only END is lacking and there is no shape to use instead, BEGIN alone is the region.
        """
        first = layout.ocr.find(area.begin)
        last = layout.ocr.find(area.end) if area.end else first
        if not (first and last) and layout.page.alto:
            name = f"{area.end if first else area.begin} in {layout.page.alto.name}"
            self._log.tally("dangling", "areas whose IDs are not in the ALTO", name)
        if not first or (not last and has_shape):
            return None
        if first.block is layout.ocr.blocks[0]:
            return _whole_page(layout, context)
        last = last or first
        run = min(first.start, last.start), max(first.stop, last.stop)
        region = Region(layout, context, [run])
        if first.block and last.block:
            region.box = layout.box_of(first.block) if first.block is last.block else None
            start = min(first.block.position, last.block.position)
            region.figures = layout.figures_between(start, max(first.block.last, last.block.last))
        return region

    def _in_pixels(self, layout: PageLayout, area: Area) -> Points:
        """Return an area's shape in pixels. The scale is chosen once for each file."""
        shapes = self._shapes[area.file]
        if area.file not in self._scales:
            choices = layout.scales.get(area.file, [(1.0, 1.0)])
            all_shapes, size = list(shapes.values()), layout.scaling.size
            self._scales[area.file] = best_scale(choices, all_shapes, layout.word_corners, size)
        return shapes[area.coords] * self._scales[area.file]


def _page_with(area: Area, layouts: list[PageLayout]) -> PageLayout:
    """Return which of the pages that share an area's file has its ID, or else the first."""
    if len(layouts) == 1:
        return layouts[0]
    return next((layout for layout in layouts if layout.ocr.find(area.begin)), layouts[0])


def _whole_page(layout: PageLayout, context: PartContext) -> Region:
    """Return the region of all a page's words and pictures."""
    return Region(
        layout, context, [(0, len(layout.boxes))], figures=layout.figures, is_whole_page=True
    )


def _use_outline(region: Region, shape: Points) -> None:
    """Make a shape's bounds the region's box, if they hold half of a sample of its words."""
    layout, (start, stop) = region.layout, region.runs[0]
    box = layout.scaling.box(bounds(shape), (1.0, 1.0))
    sample = range(start, stop, (stop - start) // _SAMPLED_WORDS + 1)
    if box and 2 * sum(layout.has_word_in(box, index) for index in sample) >= len(sample):
        region.box = box


def _region_by_place(layout: PageLayout, shape: Points, context: PartContext) -> Region:
    """Return the region of the words and pictures whose middles are within a shape."""
    box = layout.scaling.box(bounds(shape), (1.0, 1.0))
    figures = [figure for figure in layout.figures if box and contains_middle(box, figure.box)]
    return Region(layout, context, runs_of(layout.words_inside(shape)), box, figures, by_place=True)
