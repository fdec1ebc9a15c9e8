"""Where an area of the METS lies: on which page, in what box, over which strings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from indexer.formats.assembly.coordinates import Points, Scale, best_scale, bounds, read_shapes
from indexer.formats.assembly.page_layout import Figure, Run, Sheet, has_middle, runs_of
from indexer.formats.load_log import LoadLog
from indexer.formats.ocr.alto.reader import Block
from indexer.formats.packages.mets.document import Area
from indexer.formats.packages.mets.logical_map import Piece, Within
from indexer.model import Box


@dataclass(eq=False, slots=True)
class Region:
    """One piece's share of one page. With no strings and no box, it only names the page."""

    sheet: Sheet
    within: Within
    runs: list[Run] = field(default_factory=list)
    box: Box | None = None
    figures: list[Figure] = field(default_factory=list)
    by_place: bool = False  # its strings were chosen by COORDS, not by ID
    is_envelope: bool = False
    is_whole_page: bool = False


class Locator:
    def __init__(self, sheets: list[Sheet], pieces: Iterable[Piece], notes: LoadLog) -> None:
        self._notes = notes
        self._sheets: dict[str, list[Sheet]] = defaultdict(list)
        self._kinds: dict[str, str] = {}
        for sheet in sheets:
            for file in sheet.leaf.files if sheet.leaf.is_shown else ():
                self._sheets[file.id].append(sheet)
                self._kinds[file.id] = file.kind
        self._shapes: dict[str, dict[str, Points]] = defaultdict(dict)
        drawn = [area for piece in pieces for area in piece.areas if area.coords]
        shapes = read_shapes((area.coords, area.shape) for area in drawn)
        for area in drawn:
            if area.coords in shapes:
                self._shapes[area.file][area.coords] = shapes[area.coords]
        self._scales: dict[str, Scale] = {}

    def locate(self, piece: Piece) -> Iterator[Region]:
        on_sheet: dict[Sheet, list[Area]] = defaultdict(list)
        for area in piece.areas:
            if sheets := self._sheets.get(area.file):
                holding = (s for s in sheets if len(sheets) > 1 and s.alto.find(area.begin))
                on_sheet[next(holding, sheets[0])].append(area)
            else:
                self._notes.tally("dangling", "areas in files of no page", repr(area.file))
        for sheet, areas in on_sheet.items():
            for region in self._on_sheet(sheet, areas, piece):
                region.is_envelope = piece.is_envelope
                yield region

    def _on_sheet(self, sheet: Sheet, areas: list[Area], piece: Piece) -> list[Region]:
        drawn = [area for area in areas if area.coords in self._shapes.get(area.file, ())]
        # ENMAP draws each zone twice: on the image, and on the ALTO.
        on_image = [area for area in drawn if self._kinds[area.file] == "image"]
        drawn = [area for area in on_image or drawn if area.file == (on_image or drawn)[0].file]
        shapes = [self._in_pixels(sheet, area) for area in drawn]
        named = [area for area in areas if area.begin and self._kinds[area.file] == "alto"]
        found = [
            self._by_id(sheet, area, piece.within, len(shapes) == len(named)) for area in named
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
            elif shape is not None and not piece.is_envelope:
                region = _by_place(sheet, shape, piece.within)
            regions += [region] if region else []
        whole = not any(area.begin or area.coords for area in areas)
        return regions or [_whole(sheet, piece.within) if whole else Region(sheet, piece.within)]

    def _by_id(self, sheet: Sheet, area: Area, within: Within, has_shape: bool) -> Region | None:
        first = sheet.alto.find(area.begin)
        last = sheet.alto.find(area.end) if area.end else first
        if not (first and last) and sheet.page.alto:
            name = f"{area.end if first else area.begin} in {sheet.page.alto.name}"
            self._notes.tally("dangling", "areas whose IDs are not in the ALTO", name)
        if not first or (not last and has_shape):
            return None
        if first.block is sheet.alto.blocks[0]:
            return _whole(sheet, within)
        last = last or first
        region = Region(sheet, within, [(min(first.start, last.start), max(first.stop, last.stop))])
        if first.block and last.block:
            region.box = sheet.box_of(first.block) if first.block is last.block else None
            region.figures = _figures_from(sheet, first.block, last.block)
        return region

    def _in_pixels(self, sheet: Sheet, area: Area) -> Points:
        shapes = self._shapes[area.file]
        if area.file not in self._scales:
            choices = sheet.scales.get(area.file, [(1.0, 1.0)])
            every = list(shapes.values())
            self._scales[area.file] = best_scale(choices, every, sheet.corners, sheet.frame.size)
        return shapes[area.coords] * self._scales[area.file]


def _figures_from(sheet: Sheet, first: Block, last: Block) -> list[Figure]:
    start, end = min(first.position, last.position), max(first.last, last.last)
    return sheet.figures_between(start, end)


def _whole(sheet: Sheet, within: Within) -> Region:
    return Region(sheet, within, [(0, len(sheet.boxes))], figures=sheet.figures, is_whole_page=True)


def _draw(region: Region, shape: Points) -> None:
    """Outline a region as the METS does, if that is really where its words are."""
    sheet, (start, stop) = region.sheet, region.runs[0]
    box = sheet.frame.box(bounds(shape), (1.0, 1.0))
    sample = range(start, stop, (stop - start) // 3 + 1)
    if box and 2 * sum(sheet.holds(box, index) for index in sample) >= len(sample):
        region.box = box


def _by_place(sheet: Sheet, shape: Points, within: Within) -> Region:
    box = sheet.frame.box(bounds(shape), (1.0, 1.0))
    figures = [figure for figure in sheet.figures if box and has_middle(box, figure.box)]
    return Region(sheet, within, runs_of(sheet.inside(shape)), box, figures, by_place=True)
