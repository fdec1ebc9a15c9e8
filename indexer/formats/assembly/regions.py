"""Where an area of the package lies: on which page, in what box, over which words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from indexer.formats.assembly.coordinates import Points, Scale, best_scale, bounds, read_shapes
from indexer.formats.assembly.page_layout import Figure, PageLayout, WordRun, has_middle, runs_of
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.packages.description import Area, ItemPart, PartContext
from indexer.model import Box


@dataclass(eq=False, slots=True)
class Region:
    """One part's share of one page. With no words and no box, it only names the page."""

    layout: PageLayout
    context: PartContext
    runs: list[WordRun] = field(default_factory=list)
    box: Box | None = None
    figures: list[Figure] = field(default_factory=list)
    by_place: bool = False  # its words were chosen by COORDS, not by ID
    is_envelope: bool = False
    is_whole_page: bool = False


class RegionFinder:
    def __init__(self, layouts: list[PageLayout], parts: Iterable[ItemPart], log: LoadLog) -> None:
        self._log = log
        self._layouts: dict[str, list[PageLayout]] = defaultdict(list)
        self._kinds: dict[str, str] = {}
        for layout in layouts:
            for file in layout.physical.files if layout.physical.is_shown else ():
                self._layouts[file.id].append(layout)
                self._kinds[file.id] = file.kind
        self._shapes: dict[str, dict[str, Points]] = defaultdict(dict)
        drawn = [area for part in parts for area in part.areas if area.coords]
        shapes = read_shapes((area.coords, area.shape) for area in drawn)
        for area in drawn:
            if area.coords in shapes:
                self._shapes[area.file][area.coords] = shapes[area.coords]
        self._scales: dict[str, Scale] = {}

    def locate(self, part: ItemPart) -> Iterator[Region]:
        on_page: dict[PageLayout, list[Area]] = defaultdict(list)
        for area in part.areas:
            if layouts := self._layouts.get(area.file):
                holding = (
                    each for each in layouts if len(layouts) > 1 and each.ocr.find(area.begin)
                )
                on_page[next(holding, layouts[0])].append(area)
            else:
                self._log.tally("dangling", "areas in files of no page", repr(area.file))
        for layout, areas in on_page.items():
            for region in self._on_page(layout, areas, part):
                region.is_envelope = part.is_envelope
                yield region

    def _on_page(self, layout: PageLayout, areas: list[Area], part: ItemPart) -> list[Region]:
        drawn = [area for area in areas if area.coords in self._shapes.get(area.file, ())]
        # ENMAP draws each zone twice: on the image, and on the ALTO.
        on_image = [area for area in drawn if self._kinds[area.file] in ("image", "thumbnail")]
        drawn = [area for area in on_image or drawn if area.file == (on_image or drawn)[0].file]
        shapes = [self._in_pixels(layout, area) for area in drawn]
        named = [area for area in areas if area.begin and self._kinds[area.file] == "ocr"]
        found = [
            self._by_id(layout, area, part.context, len(shapes) == len(named)) for area in named
        ]

        pairs: list[tuple[Region | None, Points | None]]
        if len(found) == len(shapes):
            pairs = list(zip(found, shapes, strict=True))
        elif any(found):
            pairs = [(region, None) for region in found]
        else:
            pairs = [(None, shape) for shape in shapes]
        regions = []
        for region, shape in pairs:
            if region and shape is not None:
                _draw(region, shape)
            elif shape is not None and not part.is_envelope:
                region = _by_place(layout, shape, part.context)
            regions += [region] if region else []
        whole = not any(area.begin or area.coords for area in areas)
        return regions or [_whole(layout, part.context) if whole else Region(layout, part.context)]

    def _by_id(
        self, layout: PageLayout, area: Area, context: PartContext, has_shape: bool
    ) -> Region | None:
        first = layout.ocr.find(area.begin)
        last = layout.ocr.find(area.end) if area.end else first
        if not (first and last) and layout.page.alto:
            name = f"{area.end if first else area.begin} in {layout.page.alto.name}"
            self._log.tally("dangling", "areas whose IDs are not in the ALTO", name)
        if not first or (not last and has_shape):
            return None
        if first.block is layout.ocr.blocks[0]:
            return _whole(layout, context)
        last = last or first
        run = min(first.start, last.start), max(first.stop, last.stop)
        region = Region(layout, context, [run])
        if first.block and last.block:
            region.box = layout.box_of(first.block) if first.block is last.block else None
            start = min(first.block.position, last.block.position)
            region.figures = layout.figures_between(start, max(first.block.last, last.block.last))
        return region

    def _in_pixels(self, layout: PageLayout, area: Area) -> Points:
        shapes = self._shapes[area.file]
        if area.file not in self._scales:
            choices = layout.scales.get(area.file, [(1.0, 1.0)])
            every, size = list(shapes.values()), layout.scaling.size
            self._scales[area.file] = best_scale(choices, every, layout.corners, size)
        return shapes[area.coords] * self._scales[area.file]


def _whole(layout: PageLayout, context: PartContext) -> Region:
    return Region(
        layout, context, [(0, len(layout.boxes))], figures=layout.figures, is_whole_page=True
    )


def _draw(region: Region, shape: Points) -> None:
    """Outline a region as the package does, if that is really where its words are."""
    layout, (start, stop) = region.layout, region.runs[0]
    box = layout.scaling.box(bounds(shape), (1.0, 1.0))
    sample = range(start, stop, (stop - start) // 3 + 1)
    if box and 2 * sum(layout.holds(box, index) for index in sample) >= len(sample):
        region.box = box


def _by_place(layout: PageLayout, shape: Points, context: PartContext) -> Region:
    box = layout.scaling.box(bounds(shape), (1.0, 1.0))
    figures = [figure for figure in layout.figures if box and has_middle(box, figure.box)]
    return Region(layout, context, runs_of(layout.inside(shape)), box, figures, by_place=True)
