"""Items and their regions as articles: headings, authors, categories, languages and pictures."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from indexer.formats.assembly.ids import Ids, unsegmented_id
from indexer.formats.assembly.page_layout import Sheet
from indexer.formats.assembly.regions import Region
from indexer.formats.assembly.word_assignment import Claims
from indexer.formats.assembly.zones import as_zones, compose, text_of_regions
from indexer.formats.categories import CategoryTable, Classified
from indexer.formats.languages import language_tags
from indexer.formats.load_log import LoadLog
from indexer.formats.packages.mets.logical_map import Item, Picture, Within
from indexer.formats.packages.mets.profiles import Profile
from indexer.formats.values import key
from indexer.model import UNSEGMENTED, Article, Illustration, Issue, Role

# What producers put where there is no heading: "[Untitled] by M. de Zayas", "Adv. 1 Page 4".
_NO_HEADING = re.compile(
    r"(?i)\W*(no title|untitled|sans titre|ohne titel|\[advertisements?\]"
    r"|\[untitled\].*|[^\W\d]+\.? \d+ page \d+)\W*"
)
_HEADINGS = (Role.HEADING, Role.SUBHEADING)


class Articles:
    def __init__(
        self,
        issue: Issue,
        profile: Profile,
        vocabulary: CategoryTable,
        claims: Claims,
        notes: LoadLog,
        language: str,
    ) -> None:
        self._issue = issue
        self._profile = profile
        self._vocabulary = vocabulary
        self._claims = claims
        self._notes = notes
        self._given_language = next(iter(language_tags([language])), "")
        self._headings: dict[Item, str] = {}

    def article(self, item: Item, sheets: Sequence[Sheet], ids: Ids) -> Article:
        regions = self._claims.regions[item]
        heading = self._heading(item)
        zones = _with_heading_roles(as_zones(regions), heading)
        words, outlines = compose(zones)
        on = list(dict.fromkeys(r.sheet for r in (*zones, *regions))) or _listed_pages(item, sheets)
        if regions and not regions[0].runs:  # it starts on a page whose text is absent
            on = list(dict.fromkeys((regions[0].sheet, *on)))
        category, genre, _ = self._classify(item)
        records = item.records
        subtitles = [text for record in records for text in record.texts("titleInfo/subTitle")]
        authors = [author for record in records for author in record.authors()]
        abstracts = [text for record in records for text in record.texts("abstract")]
        stated = [value for record in records for value in record.languages()]
        return Article(
            id=ids.article(item.div.id or next(iter(item.div.records), "item")),
            issue=self._issue.id,
            date=self._date(on[0]),
            category=category,
            heading=heading,
            subtitles=tuple(subtitles or _printed(zones, Role.SUBHEADING)),
            authors=tuple(authors or _printed(zones, Role.BYLINE)),
            abstract=" ".join(abstracts or _printed(zones, Role.LEAD)),
            genre=genre,
            section=self._section(item if item.is_section else item.section, on[0]),
            language=self._language(
                stated or [t for r in records for t in r.title_languages()], zones
            ),
            pages=tuple(sheet.page.id for sheet in on),
            zones=outlines,
            illustrations=_illustrations(regions),
            words=words,
        )

    def unsegmented(self, sheet: Sheet) -> Article | None:
        regions = self._claims.unsegmented(sheet)
        if not regions:
            return None
        zones = as_zones(regions)
        words, outlines = compose(zones)
        return Article(
            id=unsegmented_id(sheet.page.id),
            issue=self._issue.id,
            date=self._date(sheet),
            category=UNSEGMENTED,
            section=self._section(None, sheet),
            language=self._language([], zones),
            pages=(sheet.page.id,),
            zones=outlines,
            illustrations=_illustrations(regions),
            words=words,
        )

    def _heading(self, item: Item) -> str:
        """As re-keyed; else as printed, where a zone is marked; else the division's label."""
        if item not in self._headings:
            titles = (
                r.part_name() if item.is_section else " ".join(r.titles()) for r in item.records
            )
            keyed = next(filter(None, titles), "") or item.div.label
            if not keyed or _NO_HEADING.fullmatch(keyed):
                keyed = next(iter(_printed(self._claims.regions[item], Role.HEADING)), "")
            self._headings[item] = keyed
        return self._headings[item]

    def _classify(self, item: Item) -> Classified:
        vocabulary = self._vocabulary
        stated = (record.text("genre", "articlecategory") for record in item.records)
        if value := next(filter(None, stated), ""):
            classified = vocabulary.classify("", [value], every_genre=False)
        else:
            inherited = item.section.classes if item.section else []
            classes = item.classes or [value for value in inherited if vocabulary.category(value)]
            every = self._profile.every_class_is_a_genre
            classified = vocabulary.classify(item.written_type, classes, every_genre=every)
        if not classified.known:
            message = (
                f"no table knows the category {classified.category!r}, so it is kept as written;"
                " [categories] in backnumber.toml can map it"
            )
            self._notes.tell("unknown-category", message)
        return classified

    def _section(self, section: Item | None, sheet: Sheet) -> str:
        while section:
            if heading := self._heading(section):
                return heading
            section = section.section
        return sheet.page.section.name if sheet.page.section else ""

    def _date(self, sheet: Sheet) -> str:
        supplement = sheet.page.supplement
        return (supplement and supplement.date) or self._issue.date

    def _language(self, stated: list[str], zones: Sequence[Region]) -> str:
        of_issue = self._issue.languages
        if own := language_tags(stated) or (of_issue if len(of_issue) == 1 else ()):
            return own[0]
        votes: Counter[str] = Counter()
        for zone in zones:
            for block, (start, stop) in zone.sheet.by_block(zone.runs):
                for tag in language_tags([block.language])[:1]:
                    votes[tag] += stop - start
        return max(votes, key=votes.__getitem__, default="" if of_issue else self._given_language)


def _listed_pages(item: Item, sheets: Sequence[Sheet]) -> list[Sheet]:
    """For an item with no area on any page: those that its record names, or else the first."""
    numbers = {number for record in item.records for number in record.page_numbers()}
    return [sheet for sheet in sheets if sheet.page.number in numbers] or [sheets[0]]


def _with_heading_roles(zones: list[Region], heading: str) -> list[Region]:
    """An article has one heading. Others are subheadings before its body, and body within it."""
    headed = {zone.within.element for zone in zones if zone.within.role in _HEADINGS}
    if not headed:
        return zones
    first = next((z.within.element for z in zones if z.within.role == Role.HEADING), None)
    settled, in_body = [], False
    for within, run in groupby(zones, lambda zone: zone.within):
        group = list(run)
        if within.role in _HEADINGS:
            role = Role.BODY if in_body else Role.SUBHEADING
            if within.element == first or (not in_body and _is_part_of(heading, group)):
                role = Role.HEADING
            group = [replace(zone, within=within._replace(role=role)) for zone in group]
        in_body = in_body or (within.role == Role.BODY and any(zone.runs for zone in group))
        settled += group
    return settled


def _is_part_of(heading: str, zones: Sequence[Region]) -> bool:
    printed = key(text_of_regions(zones))
    return bool(printed) and printed in key(heading)


def _printed(regions: Sequence[Region], role: Role) -> list[str]:
    """The text of each heading, byline or lead, as the OCR read it."""
    marked = (region for region in regions if region.within.role == role)
    elements = groupby(marked, lambda region: region.within.element)
    return [text for _, group in elements if (text := text_of_regions(list(group)))]


def _illustrations(regions: Sequence[Region]) -> tuple[Illustration, ...]:
    captions = _captions(regions)
    found: dict[object, Illustration] = {}
    for region in regions:
        sheet, picture = region.sheet, region.within.picture
        if picture and region.within.role == Role.ILLUSTRATION and not region.is_whole_page:
            kinds = [picture.type, *(figure.type for figure in region.figures)]
            kind = next((kind for kind in kinds if kind != "illustration"), "illustration")
            keyed = "" if _NO_HEADING.fullmatch(picture.title) else picture.title
            caption = keyed or text_of_regions(captions.get(picture, []))
            if key(picture.credit) not in key(caption):
                caption = f"{caption} ({picture.credit})".lstrip()
            # Without its ALTO a picture has no known place, but the article is still illustrated.
            box = region.box or sheet.box_around(region.runs)
            illustration = Illustration(sheet.page.id, box, kind, caption)
            found[region.figures[0] if region.figures else (picture, sheet, box)] = illustration
            continue
        for figure in region.figures:
            start, stop = figure.caption
            caption = text_of_regions([Region(sheet, Within(), [(start, stop)] * (stop > start))])
            found.setdefault(figure, Illustration(sheet.page.id, figure.box, figure.type, caption))
    return tuple(found.values())


def _captions(regions: Sequence[Region]) -> dict[Picture, list[Region]]:
    """A caption is its picture's if it is within it, or else beside it in the list."""
    captions: dict[Picture, list[Region]] = {}
    last: Picture | None = None
    waiting: list[Region] = []
    for region in regions:
        role, picture = region.within.role, region.within.picture
        if role == Role.CAPTION and (owner := picture or last):
            captions.setdefault(owner, []).append(region)
        elif role == Role.CAPTION:
            waiting += [region] * (not region.within.in_table)
        else:
            if picture and waiting:
                captions.setdefault(picture, []).extend(waiting)
            last, waiting = picture, []
    return captions
