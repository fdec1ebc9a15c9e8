"""Items and their regions as articles: headings, authors, categories, languages and pictures."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from indexer.formats.assembly.ids import IdMaker
from indexer.formats.assembly.page_layout import PageLayout
from indexer.formats.assembly.regions import Region
from indexer.formats.assembly.word_assignment import WordAssignment
from indexer.formats.assembly.zones import as_zones, compose, text_of_regions
from indexer.formats.discovery.load_log import LoadLog
from indexer.formats.languages import language_tags
from indexer.formats.packages.description import Item, PartContext, Picture
from indexer.formats.values import key
from indexer.model import UNSEGMENTED, Article, Illustration, Issue, Role, page_text_id

# What producers put where there is no heading: "[Untitled] by M. de Zayas", "Adv. 1 Page 4".
_NO_HEADING = re.compile(
    r"(?i)\W*(no title|untitled|sans titre|ohne titel|\[advertisements?\]"
    r"|\[untitled\].*|[^\W\d]+\.? \d+ page \d+)\W*"
)
_HEADINGS = (Role.HEADING, Role.SUBHEADING)


class ArticleBuilder:
    def __init__(
        self, issue: Issue, assignment: WordAssignment, log: LoadLog, language: str
    ) -> None:
        self._issue = issue
        self._assignment = assignment
        self._log = log
        self._given_language = next(iter(language_tags([language])), "")
        self._headings: dict[Item, str] = {}

    def article(self, item: Item, layouts: Sequence[PageLayout], ids: IdMaker) -> Article:
        regions = self._assignment.regions[item]
        heading = self._heading(item)
        zones = _with_heading_roles(as_zones(regions), heading)
        words, outlines = compose(zones)
        on = list(dict.fromkeys(region.layout for region in (*zones, *regions)))
        if not on:  # it has no area on any page: take those that it names, or else the first
            on = [each for each in layouts if each.page.number in item.page_numbers] or [layouts[0]]
        if regions and not regions[0].runs:  # it starts on a page whose text is absent
            on = list(dict.fromkeys((regions[0].layout, *on)))
        category, genre, is_known, main_class, _ = item.classified
        supplement = on[0].page.supplement
        if not is_known:
            message = (
                f"no table knows the category {category!r}, so it is kept as written;"
                " [categories] in backnumber.toml can map it"
            )
            self._log.tell("unknown-category", message)
        return Article(
            id=ids.article(item.name),
            issue=self._issue.id,
            date=self._date(on[0]),
            category=category,
            heading=heading,
            subtitles=tuple(item.subtitles or _printed(zones, Role.SUBHEADING)),
            authors=tuple(item.authors or _printed(zones, Role.BYLINE)),
            inverted_authors=tuple(item.inverted_authors) if any(item.inverted_authors) else (),
            abstract=" ".join(item.abstracts or _printed(zones, Role.LEAD)),
            dateline_place=_dateline(item.places, regions, "place"),
            dateline_date=_dateline(item.dates, regions, "date"),
            genre=genre,
            main_class=main_class,
            supplement="" if supplement and supplement.name == item.supplement else item.supplement,
            section=self._section(item if item.is_section else item.section, on[0]),
            language=self._language(item.languages, zones),
            pages=tuple(layout.page.id for layout in on),
            zones=outlines,
            illustrations=_illustrations(regions),
            words=words,
            derived=_derived(zones),
        )

    def unsegmented(self, layout: PageLayout) -> Article | None:
        regions = self._assignment.unsegmented(layout)
        if not regions:
            return None
        zones = as_zones(regions)
        words, outlines = compose(zones)
        return Article(
            id=page_text_id(layout.page.id),
            issue=self._issue.id,
            date=self._date(layout),
            category=UNSEGMENTED,
            section=self._section(None, layout),
            language=self._language([], zones),
            pages=(layout.page.id,),
            zones=outlines,
            illustrations=_illustrations(regions),
            words=words,
            derived=_derived(zones),
        )

    def _heading(self, item: Item) -> str:
        """As re-keyed; else as printed, where a zone is marked."""
        if item not in self._headings:
            keyed = item.heading
            if not keyed or _NO_HEADING.fullmatch(keyed):
                keyed = next(iter(_printed(self._assignment.regions[item], Role.HEADING)), "")
            self._headings[item] = keyed
        return self._headings[item]

    def _section(self, section: Item | None, layout: PageLayout) -> str:
        while section:
            if heading := self._heading(section):
                return heading
            section = section.section
        return layout.page.section.name if layout.page.section else ""

    def _date(self, layout: PageLayout) -> str:
        supplement = layout.page.supplement
        return (supplement and supplement.date) or self._issue.date

    def _language(self, stated: Sequence[str], zones: Sequence[Region]) -> str:
        of_issue = self._issue.languages
        if own := language_tags(stated) or (of_issue if len(of_issue) == 1 else ()):
            return own[0]
        votes: Counter[str] = Counter()
        for zone in zones:
            for block, (start, stop) in zone.layout.by_block(zone.runs):
                for tag in language_tags([block.language])[:1]:
                    votes[tag] += stop - start
        return max(votes, key=votes.__getitem__, default="" if of_issue else self._given_language)


def _derived(zones: Sequence[Region]) -> tuple[str, ...]:
    return ("text",) if any(zone.runs and zone.layout.ocr.is_derived for zone in zones) else ()


def _with_heading_roles(zones: list[Region], heading: str) -> list[Region]:
    """An article has one heading. Others are subheadings before its body, and body within it."""
    headed = {zone.context.element for zone in zones if zone.context.role in _HEADINGS}
    if not headed:
        return zones
    first = next((z.context.element for z in zones if z.context.role == Role.HEADING), None)
    settled, in_body = [], False
    for context, run in groupby(zones, lambda zone: zone.context):
        group = list(run)
        if context.role in _HEADINGS:
            role = Role.BODY if in_body else Role.SUBHEADING
            if context.element == first or (not in_body and _is_part_of(heading, group)):
                role = Role.HEADING
            group = [replace(zone, context=context._replace(role=role)) for zone in group]
        in_body = in_body or (context.role == Role.BODY and any(zone.runs for zone in group))
        settled += group
    return settled


def _is_part_of(heading: str, zones: Sequence[Region]) -> bool:
    printed = key(text_of_regions(zones))
    return bool(printed) and printed in key(heading)


def _printed(regions: Sequence[Region], role: Role) -> list[str]:
    """The text of each heading, byline or lead, as the OCR read it."""
    marked = (region for region in regions if region.context.role == role)
    elements = groupby(marked, lambda region: region.context.element)
    return [text for _, group in elements if (text := text_of_regions(list(group)))]


def _dateline(keyed: Sequence[str], regions: Sequence[Region], part: str) -> str:
    """The place or the date that the story is from: as keyed, else as printed."""
    marked = (region for region in regions if region.context.dateline == part)
    elements = groupby(marked, lambda region: region.context.element)
    texts = keyed or [text_of_regions(list(group)).strip(" ,.:;-–—") for _, group in elements]
    return "; ".join(dict.fromkeys(filter(None, texts)))


def _illustrations(regions: Sequence[Region]) -> tuple[Illustration, ...]:
    captions = _captions(regions)
    found: dict[object, Illustration] = {}
    for region in regions:
        layout, picture = region.layout, region.context.picture
        if picture and region.context.role == Role.ILLUSTRATION and not region.is_whole_page:
            kinds = [picture.type, *(figure.type for figure in region.figures)]
            kind = next((kind for kind in kinds if kind != "illustration"), "illustration")
            keyed = "" if _NO_HEADING.fullmatch(picture.title) else picture.title
            caption = keyed or text_of_regions(captions.get(picture, []))
            if key(picture.credit) not in key(caption):
                caption = f"{caption} ({picture.credit})".lstrip()
            # Without its OCR a picture has no known place, but the article is still illustrated.
            box = region.box or layout.box_around(region.runs)
            illustration = Illustration(layout.page.id, box, kind, caption)
            found[region.figures[0] if region.figures else (picture, layout, box)] = illustration
            continue
        for figure in region.figures:
            start, stop = figure.caption
            runs = [figure.caption] if stop > start else []
            caption = text_of_regions([Region(layout, PartContext(), runs)])
            found.setdefault(figure, Illustration(layout.page.id, figure.box, figure.type, caption))
    return tuple(found.values())


def _captions(regions: Sequence[Region]) -> dict[Picture, list[Region]]:
    """A caption is its picture's if it is within it, or else beside it in the list."""
    captions: dict[Picture, list[Region]] = {}
    last: Picture | None = None
    waiting: list[Region] = []
    for region in regions:
        role, picture = region.context.role, region.context.picture
        if role == Role.CAPTION and (owner := picture or last):
            captions.setdefault(owner, []).append(region)
        elif role == Role.CAPTION:
            waiting += [region] * (not region.context.in_table)
        else:
            if picture and waiting:
                captions.setdefault(picture, []).extend(waiting)
            last, waiting = picture, []
    return captions
