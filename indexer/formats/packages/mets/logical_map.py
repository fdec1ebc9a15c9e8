"""The logical map: an issue's articles and other items, and the areas that make up each."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import count

from indexer.formats.categories import CategoryTable, Classified
from indexer.formats.packages.description import Area, Item, ItemPart, PartContext, Picture
from indexer.formats.packages.mets.document import Div
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.physical_map import PhysicalMap
from indexer.formats.packages.mets.profiles.general import ISSUE_TYPES, Profile
from indexer.formats.values import key
from indexer.model import NEWS, Part, Role

# "additional" is the DFG Viewer's word.
_PARTS = {"edition": "edition", "supplement": "supplement", "additional": "supplement"}


@dataclass(eq=False, kw_only=True)
class MetsItem(Item):
    """An item, with what the METS says of it."""

    div: Div
    records: list[ModsRecord]
    written_type: str = ""
    section: "MetsItem | None" = None

    @property
    def classes(self) -> list[str]:
        return [value for record in self.records for value in record.classes()]

    def read_records(self) -> None:
        records = self.records
        titles = (r.part_name() if self.is_section else " ".join(r.titles()) for r in records)
        self.heading = next(filter(None, titles), "") or self.div.label
        self.subtitles = [text for r in records for text in r.texts("titleInfo/subTitle")]
        authors = [author for r in records for author in r.authors().items()]
        self.authors = [shown for shown, _ in authors]
        self.inverted_authors = [inverted for _, inverted in authors]
        self.places = _texts(records, "subject/geographic", "originInfo/place/placeTerm")
        self.dates = _texts(records, "subject/temporal", "originInfo/dateCreated")
        self.abstracts = [text for r in records for text in r.texts("abstract")]
        stated = [value for r in records for value in r.languages()]
        self.languages = stated or [tag for r in records for tag in r.title_languages()]
        self.page_numbers = [number for r in records for number in r.page_numbers()]

    def absorb(self, inner: "MetsItem") -> None:
        self.written_type = inner.written_type
        self.parts += inner.parts
        self.furniture += inner.furniture

    def lies_within(self, files: set[str]) -> bool:
        named = {area.file for part in self.parts for area in part.areas}
        return bool(named) and named <= files and not self.is_section


class LogicalMap:
    """`items` are in the map's order; `furniture` is what lies outside them all."""

    def __init__(self, profile: Profile, categories: CategoryTable, physical: PhysicalMap) -> None:
        self.items: list[MetsItem] = []
        self.furniture: list[ItemPart] = []
        self._mets = mets = profile.mets
        self._categories = categories
        self._pages = set(physical.divs.values())
        self._elements = count(1)
        self._physical = {div.id: div for div in mets.physical.walk()} if mets.physical else {}
        self._holds_items: dict[Div, bool] = {}
        if mets.logical:
            self._visit(mets.logical, None)
        shown = {file.id for page in physical.pages if page.is_shown for file in page.files}
        hidden = {file.id for page in physical.pages for file in page.files} - shown
        self.items = [item for item in self.items if not (hidden and item.lies_within(hidden))]
        # Beside a logical map, a constituent that it leaves out is a draft that was replaced.
        if profile.constituents_are_items and profile.records and not self.items:
            self._add_constituents(profile.records[0])
        for item in self.items:
            item.read_records()
            item.classified = self._classify(item, every_genre=profile.every_class_is_a_genre)
            item.identifiers = mets.identifiers(item.div)
        if mets.logical:
            self._name_parts(mets.logical, physical)

    def _name_parts(self, top: Div, physical: PhysicalMap) -> None:
        """Give a supplement or an edition that only this map has to its items, and to the pages
        that are mostly its own."""
        inner = [div for div in top.walk() if div.type in _PARTS and div is not top]
        for kind in {_PARTS[div.type] for div in inner}:
            if any(kind in page.parts for page in physical.pages):
                continue
            owners: dict[Div, Part] = {}
            for position, div in enumerate((d for d in inner if _PARTS[d.type] == kind), 1):
                # In this map ORDER counts the articles beside it too.
                part = physical.part(div, position)._replace(number=position)
                owners |= dict.fromkeys(div.walk(), part)
            areas: dict[str, Counter[Part | None]] = defaultdict(Counter)
            for div in (div for div in top.walk() if div in owners or not div.children):
                for file in {area.file for found, _ in self._areas(div) for area in found}:
                    areas[file][owners.get(div)] += 1
            for page in physical.pages:
                shares = sum((areas[file.id] for file in page.files), Counter[Part | None]())
                if most := max(shares, key=lambda part: (shares[part], not part), default=None):
                    page.implied_parts[kind] = most
            for item in self.items:
                if kind == "supplement" and item.div in owners:
                    item.supplement = owners[item.div].name

    def _add_constituents(self, record: ModsRecord, section: MetsItem | None = None) -> None:
        """Items that are only described: they are found by their titles, and lead to pages."""
        for part in record.parts():
            kinds = {self._categories.kind(key(value)) for value in part.classes()}
            div = Div(part.element, part.id, "", "", None, ())
            item = MetsItem(
                name=part.id or "item",
                div=div,
                records=[part],
                section=section,
                is_section="section" in kinds,
            )
            self.items.append(item)
            self._add_constituents(part, item if item.is_section else section)

    def _classify(self, item: MetsItem, *, every_genre: bool) -> Classified:
        table = self._categories
        stated = (record.text("genre", "articlecategory") for record in item.records)
        if value := next(filter(None, stated), ""):
            return table.classify("", [value], every_genre=False)
        inherited = item.section.classes if item.section else []
        classes = item.classes or [value for value in inherited if table.category(value)]
        return table.classify(item.written_type, classes, every_genre=every_genre)

    def _kind(self, div: Div) -> str:
        if div in self._pages:
            return "container"
        if div is self._mets.logical and div.children and div.type != "article":
            return "container"
        return self._categories.kind(div.type)

    def _visit(self, div: Div, section: MetsItem | None) -> None:
        """A division that is in no item."""
        kind = self._kind(div)
        if kind == "furniture":
            self._take_furniture(div, self.furniture, section)
        elif kind in ("item", "picture", "table", "section") or self._is_unknown_item(div):
            self._open(div, section)
        else:
            for child in _in_order(div.children):
                self._visit(child, section)

    def _is_unknown_item(self, div: Div) -> bool:
        """An unknown producer's word for an article: it is described, and holds no other."""
        # A division with no TYPE at all counts too, if it has a record of its own.
        if self._kind(div) and not (div.records and not div.type and div is not self._mets.logical):
            return False
        has_text = div.areas or div.children or div.id in self._mets.links
        return bool(has_text) and not self._has_items(div)

    def _is_or_holds_item(self, div: Div) -> bool:
        if div not in self._holds_items:
            kind = self._kind(div)
            self._holds_items[div] = (
                kind in ("item", "section")
                or div in self._pages
                or div.type in ISSUE_TYPES
                or bool(not kind and div.records)
                or self._has_items(div)
            )
        return self._holds_items[div]

    def _open(self, div: Div, section: MetsItem | None) -> None:
        kind = self._kind(div)
        records = self._mets.records(div)
        item = MetsItem(
            name=div.id or next(iter(div.records), "item"),
            div=div,
            records=records,
            written_type=div.written_type,
            section=section,
            is_section=kind == "section",
        )
        if self._categories.is_unsearched(item.classes):
            self._take_furniture(div, self.furniture, section)
            return
        self.items.append(item)
        count_before = len(self.items)
        context = PartContext(in_table=kind == "table")
        if kind == "picture":
            context = PartContext(Role.ILLUSTRATION, picture=self._picture(div, titled=False))
        self._gather(div, item, context)
        if len(self.items) == count_before + 1 and self._only_wraps(item, self.items[-1]):
            item.absorb(self.items.pop())

    def _only_wraps(self, item: MetsItem, inner: MetsItem) -> bool:
        """An "article" that describes an advertisement, say, and has no other text."""
        has_body = any(p.context.role == Role.BODY and not p.is_envelope for p in item.parts)
        is_bare = not (has_body or item.is_section or inner.records)
        return is_bare and self._category(item.div) == NEWS != self._category(inner.div)

    def _gather(self, div: Div, item: MetsItem, context: PartContext) -> None:
        before = len(item.parts) + len(item.furniture)
        for child in _in_order(div.children):
            if self._kind(child) == "furniture":
                self._take_furniture(child, item.furniture, item.section)
            elif self._stands_alone(child, item):
                self._open(child, item if item.is_section else item.section)
            else:
                self._gather(child, item, self._enter(child.type, child, item, context))
        finer = len(item.parts) + len(item.furniture) > before or self._has_items(div)
        for areas, label in self._areas(div):
            inner = self._enter(label, None, item, context) if label else context
            if self._categories.kind(label) == "furniture":
                item.furniture.append(ItemPart(areas))
            else:
                item.parts.append(ItemPart(areas, inner, is_envelope=finer))

    def _has_items(self, div: Div) -> bool:
        return any(map(self._is_or_holds_item, div.children))

    def _stands_alone(self, div: Div, item: MetsItem) -> bool:
        kind = self._kind(div)
        if item.is_section:
            alone = kind in ("item", "picture", "table", "section")
            return alone or (bool(div.records) and self._is_unknown_item(div))
        # Within an article, a "poem" or a "letter" with no record of its own is just a passage.
        named = div.type == "article" or bool(div.records)
        return kind == "item" and (named or self._category(div) != self._category(item.div))

    def _category(self, div: Div) -> str | None:
        return self._categories.category(div.type)

    def _enter(self, name: str, div: Div | None, item: MetsItem, outer: PartContext) -> PartContext:
        """What holds within a division, or a linked area, of this type."""
        kind, role = self._categories.kind(name), self._categories.role(name)
        if kind == "table":
            return PartContext(in_table=True)
        if kind == "picture" and not outer.in_table:
            found = self._picture(div, titled=True) if div else None
            picture = outer.picture or found or Picture(self._picture_type([name]))
            return PartContext(Role.ILLUSTRATION, next(self._elements), picture)
        if role and role != Role.BODY:
            # A picture's own heading and byline are not those of the article around it.
            nested = outer.picture and self._kind(item.div) != "picture"
            return outer._replace(
                role=Role.CAPTION if nested else role, element=next(self._elements)
            )
        if (dateline := self._categories.dateline(name)) and outer.role == Role.BODY:
            return outer._replace(dateline=dateline, element=next(self._elements))
        if role and outer.role == Role.ILLUSTRATION and name not in ("articlepart", "articlezone"):
            return outer._replace(role=Role.BODY)
        return outer

    def _picture(self, div: Div, *, titled: bool) -> Picture:
        records = self._mets.records(div)
        classes = [value for record in records for value in record.classes()]
        titles = [title for record in records for title in record.titles()] or [div.label]
        kind = self._picture_type([*classes, div.type])
        makers = [name for record in records for name in record.authors()]
        return Picture(kind, " ".join(titles), "; ".join(makers)) if titled else Picture(kind)

    def _picture_type(self, names: list[str]) -> str:
        types = (self._categories.illustration_type(name) for name in names)
        return next((kind for kind in types if kind and kind != "illustration"), "illustration")

    def _areas(self, div: Div) -> list[tuple[list[Area], str]]:
        """Its own areas, then those that structLink gives it, each with what it is called."""
        found = [(div.areas, "")] if div.areas else []
        for name in self._mets.links.get(div.id, ()):
            target = self._physical.get(name)
            if target in self._pages:
                found.append(([Area(area.file) for area in target.areas], ""))
            elif target and not any(inner in self._pages for inner in target.walk()):
                found += [(part.areas, self._called(part)) for part in target.walk() if part.areas]
        return found

    def _called(self, area: Div) -> str:
        label = key(area.label)
        return label if self._categories.kind(label) not in ("", "container") else area.type

    def _take_furniture(self, div: Div, parts: list[ItemPart], section: MetsItem | None) -> None:
        parts += [ItemPart(areas) for areas, _ in self._areas(div)]
        for child in div.children:
            if self._kind(child) == "item":  # advertising in a masthead is still advertising
                self._open(child, section)
            else:
                self._take_furniture(child, parts, section)


def _texts(records: list[ModsRecord], *paths: str) -> list[str]:
    """Those at the first of these paths that has any."""
    found = ([text for record in records for text in record.texts(path)] for path in paths)
    return next(filter(None, found), [])


def _in_order(divs: list[Div]) -> list[Div]:
    """Those that have an ORDER are sorted among the places that they hold."""
    numbered = [place for place, div in enumerate(divs) if div.order is not None]
    if len(numbered) < 2:
        return divs
    # Where a number recurs, each type is being counted on its own.
    apart = len({divs[place].order for place in numbered}) < len(numbered)
    places = defaultdict(list)
    for place in numbered:
        places[divs[place].type if apart else ""].append(place)
    ordered = list(divs)
    for taken in places.values():
        by_order = sorted(taken, key=lambda place: divs[place].order or 0)
        for place, source in zip(taken, by_order, strict=True):
            ordered[place] = divs[source]
    return ordered
