"""Regions of pages, set one after another as an article's words and zones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz

from indexer import model
from indexer.formats.assembly.page_layout import PageLayout, WordRun
from indexer.formats.assembly.regions import Region
from indexer.model import BROKEN, NO_BOX, NO_SPACE, Role, Words, Zone

_ASIDES = (Role.CAPTION, Role.ILLUSTRATION)
_MOST_BETWEEN = 8  # zones between the halves of a word
_LEAST_LIKENESS = 50  # out of 100, between a second half and the end of its SUBS_CONTENT


def as_zones(regions: Sequence[Region]) -> list[Region]:
    """One region for each zone, with a box and a role, in the order in which they are read."""
    zones = [
        zone for region in regions for part in _part_captions(region) for zone in _outlined(part)
    ]
    return _with_halves_together(zones)


def compose(regions: Sequence[Region]) -> tuple[Words, tuple[Zone, ...]]:
    """`regions` are as `as_zones` gives them."""
    words = words_of(regions)
    sizes = [sum(stop - start for start, stop in region.runs) for region in regions]
    spans = list(pairwise(accumulate(sizes, initial=0)))
    zones = []
    for region, (start, stop) in zip(regions, spans, strict=True):
        layout, box, rotation = region.layout, region.box or NO_BOX, 0
        if stop > start:
            # Masks and clippings go by the zone alone, so no word may stick out of it.
            box = model.enclosing([box, *words.boxes[start:stop].tolist()]) or NO_BOX
            rotation = layout.ocr.text_block_at(region.runs[0][0]).rotation
        elif region.figures:
            rotation = region.figures[0].block.rotation
        zones.append(Zone(layout.page.id, box, start, stop, region.context.role, rotation))
    return words, tuple(zones)


def words_of(regions: Sequence[Region]) -> Words:
    runs = [(region.layout, start, stop) for region in regions for start, stop in region.runs]
    if not runs:
        return model.NO_WORDS
    text: list[str] = []
    alternatives: dict[int, tuple[str, ...]] = {}
    wholes: dict[int, str] = {}
    run_ends, zone_ends = [], []
    for region in regions:
        ocr_words = region.layout.ocr.words
        for start, stop in region.runs:
            shift = len(text) - start
            text += ocr_words.text[start:stop]
            run_ends.append(len(text) - 1)
            for index in region.layout.annotated(start, stop):
                if index in ocr_words.alternatives:
                    alternatives[index + shift] = ocr_words.alternatives[index]
                if index in ocr_words.wholes:
                    wholes[index + shift] = ocr_words.wholes[index]
        zone_ends += run_ends[-1:]
    flags = np.concatenate([layout.ocr.words.flags[start:stop] for layout, start, stop in runs])
    flags[run_ends] = flags[run_ends] & ~np.uint8(NO_SPACE) | model.LINE_END
    flags[zone_ends] |= model.PARAGRAPH_END
    if flags[-1] & BROKEN:  # the rest of the word is not in this article
        flags[-1] ^= BROKEN
        text[-1] += "-"
    _part_strangers(text, flags, wholes)
    flags[flags & BROKEN > 0] &= ~np.uint8(model.PARAGRAPH_END)
    words = Words(
        text,
        np.concatenate([layout.boxes[start:stop] for layout, start, stop in runs]),
        np.concatenate([layout.ocr.words.confidence[start:stop] for layout, start, stop in runs]),
        flags,
        alternatives,
    )
    _keep_wholes(words, wholes, alternatives)
    return words


def text_of_regions(regions: Sequence[Region]) -> str:
    """Their words on one line, as a heading or a caption."""
    return model.as_printed(words_of(regions))


def _part_strangers(text: list[str], flags: NDArray[np.uint8], wholes: dict[int, str]) -> None:
    """A marked first half is not joined to a word that is not its second, such as a footnote's."""
    second_halves = {
        whole: index
        for index, whole in wholes.items()
        if not flags[index] & BROKEN and not (index and wholes.get(index - 1) == whole)
    }
    for index, whole in wholes.items():
        if not flags[index] & BROKEN or wholes.get(index + 1) == whole:
            continue
        if second_halves.get(whole, 0) > index or not _may_end(whole, *text[index : index + 2]):
            flags[index] ^= BROKEN
            text[index] += "-"


def _may_end(whole: str, first: str, second: str) -> bool:
    """Some producers mark only the first half, and the OCR of the second may be poor."""
    whole, first, second = (
        "".join(filter(str.isalnum, each)).lower() for each in (whole, first, second)
    )
    return (
        whole == first or not second or fuzz.ratio(whole[-len(second) :], second) >= _LEAST_LIKENESS
    )


def _keep_wholes(
    words: Words, wholes: dict[int, str], alternatives: dict[int, tuple[str, ...]]
) -> None:
    """Keep each SUBS_CONTENT that is not just its two halves joined."""
    text, flags = words.text, words.flags.tobytes()
    for index, whole in wholes.items():
        if index and flags[index - 1] & BROKEN:
            if wholes.get(index - 1) == whole:
                continue
            index -= 1
        rest = text[index + 1] if flags[index] & BROKEN else ""
        if text[index] == whole != rest and rest and whole.endswith(rest):
            text[index] = whole.removesuffix(rest)  # the first half was given as the whole word
        elif text[index] == whole == rest:
            text[index + 1] = ""
        elif text[index] + rest != whole and whole not in alternatives.get(index, ()):
            alternatives[index] = (*alternatives.get(index, ()), whole)


def _part_captions(region: Region) -> Iterator[Region]:
    """Set apart the text that the OCR binds to a picture."""
    if region.context.role != Role.BODY:
        yield region
        return
    if not region.runs:
        pictured = region.context._replace(role=Role.ILLUSTRATION)
        yield replace(region, context=pictured) if region.figures else region
        return
    layout = region.layout
    if not (layout.figures and any(layout.captioned[a:b].any() for a, b in region.runs)):
        yield region
        return
    parts = [part for run in region.runs for part in _cut(layout, run)]
    whole = len({is_caption for is_caption, _ in parts}) == 1
    for is_caption, runs in [(True, region.runs)] if whole else [(c, [run]) for c, run in parts]:
        context = region.context._replace(role=Role.CAPTION if is_caption else Role.BODY)
        yield replace(region, context=context, runs=runs, box=region.box if whole else None)


def _cut(layout: PageLayout, run: WordRun) -> Iterator[tuple[bool, WordRun]]:
    start, stop = run
    changes = np.flatnonzero(np.diff(layout.captioned[start:stop])) + start + 1
    for first, last in pairwise((start, *changes.tolist(), stop)):
        yield bool(layout.captioned[first]), (first, last)


def _outlined(region: Region) -> Iterator[Region]:
    """A region with no box of its own may span columns, so each of its blocks is a zone."""
    if region.box:
        yield region
        return
    for block, run in region.layout.by_block(region.runs):
        yield Region(region.layout, region.context, [run], region.layout.box_if_whole(block, run))


def _with_halves_together(zones: list[Region]) -> list[Region]:
    """A caption or a footnote that stands between the halves of a word is read after them."""
    ordered: list[Region] = []
    waiting: list[Region] = []
    broken, rest_at = False, 0
    for at, zone in enumerate(zones):
        if at < rest_at or (broken and (zone.context.role in _ASIDES or not zone.runs)):
            waiting.append(zone)
            continue
        ordered.append(zone)
        last = zone.layout.ocr.words.flags[zone.runs[-1][1] - 1] if zone.runs else 0
        broken = bool(last & BROKEN) and zone.context.role not in _ASIDES
        if not broken:
            ordered += waiting
            waiting = []
        elif whole := zone.layout.ocr.words.wholes.get(zone.runs[-1][1] - 1):
            later = enumerate(zones[at + 1 : at + 2 + _MOST_BETWEEN], at + 1)
            rest_at = next((n for n, each in later if _opening_whole(each) == whole), 0)
    return ordered + waiting


def _opening_whole(zone: Region) -> str | None:
    """The SUBS_CONTENT of a zone's first word."""
    return zone.layout.ocr.words.wholes.get(zone.runs[0][0]) if zone.runs else None
