"""The logical map: an issue's articles and other items, and the areas that make up each."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import NamedTuple

from indexer.formats.categories import CategoryTable
from indexer.formats.packages.mets.document import Area, Div, Mets
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.packages.mets.physical_map import Leaf
from indexer.formats.packages.mets.profiles.general import ISSUE_TYPES
from indexer.formats.values import key
from indexer.model import NEWS, Role


@dataclass(eq=False)
class Picture:
    """An illustration that the METS marks. Its image and caption are pieces that name it."""

    type: str
    title: str = ""
    credit: str = ""  # who made it, where that is not the article's author


class Within(NamedTuple):
    """What a division inherits from those around it in its item."""

    role: Role = Role.BODY
    element: int = 0  # the same for all the pieces of one heading, byline or caption
    picture: Picture | None = None
    in_table: bool = False


class Piece(NamedTuple):
    areas: list[Area]
    within: Within = Within()
    # The outline of finer pieces, such as an ANDP article-part. It takes only what they leave.
    is_envelope: bool = False


@dataclass(eq=False)
class Item:
    div: Div
    records: list[ModsRecord]
    section: "Item | None"
    written_type: str
    is_section: bool = False
    pieces: list[Piece] = field(default_factory=list)
    furniture: list[Piece] = field(default_factory=list)  # its continuation notes and the like

    @property
    def classes(self) -> list[str]:
        return [value for record in self.records for value in record.classes()]

    def absorb(self, inner: "Item") -> None:
        self.written_type = inner.written_type
        self.pieces += inner.pieces
        self.furniture += inner.furniture

    def lies_within(self, files: set[str]) -> bool:
        named = {area.file for piece in self.pieces for area in piece.areas}
        return bool(named) and named <= files and not self.is_section

    @cached_property
    def is_article(self) -> bool:
        """A section is one only if it has text of its own, beyond its heading."""
        if self.is_section:
            return any(
                piece.within.role == Role.BODY and not piece.is_envelope for piece in self.pieces
            )
        return bool(self.pieces or not self.furniture)


class Contents:
    """`items` are in the map's order; `furniture` is what lies outside them all."""

    def __init__(self, mets: Mets, vocabulary: CategoryTable, leaves: list[Leaf]) -> None:
        self.items: list[Item] = []
        self.furniture: list[Piece] = []
        self._mets = mets
        self._vocabulary = vocabulary
        self._pages = {leaf.div for leaf in leaves if leaf.div}
        self._elements = count(1)
        self._physical = {div.id: div for div in mets.physical.walk()} if mets.physical else {}
        self._holds_items: dict[Div, bool] = {}
        if mets.logical:
            self._visit(mets.logical, None)
        shown = {file.id for leaf in leaves if leaf.is_shown for file in leaf.files}
        hidden = {file.id for leaf in leaves for file in leaf.files} - shown
        self.items = [item for item in self.items if not (hidden and item.lies_within(hidden))]

    def add_constituents(self, record: ModsRecord, section: Item | None = None) -> None:
        """Items that are only described: they are found by their titles, and lead to pages."""
        for part in record.parts():
            kinds = {self._vocabulary.kind(key(value)) for value in part.classes()}
            div = Div(part.element, part.id, "", "", None, ())
            item = Item(div, [part], section, "", is_section="section" in kinds)
            self.items.append(item)
            self.add_constituents(part, item if item.is_section else section)

    def _kind(self, div: Div) -> str:
        if div in self._pages:
            return "container"
        if div is self._mets.logical and div.children and div.type != "article":
            return "container"
        return self._vocabulary.kind(div.type)

    def _visit(self, div: Div, section: Item | None) -> None:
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
        return bool(has_text) and not any(map(self._is_or_holds_item, div.children))

    def _is_or_holds_item(self, div: Div) -> bool:
        if div not in self._holds_items:
            kind = self._kind(div)
            self._holds_items[div] = (
                kind in ("item", "section")
                or div in self._pages
                or div.type in ISSUE_TYPES
                or bool(not kind and div.records)
                or any(map(self._is_or_holds_item, div.children))
            )
        return self._holds_items[div]

    def _open(self, div: Div, section: Item | None) -> None:
        kind = self._kind(div)
        records = self._mets.records(div)
        item = Item(div, records, section, div.written_type, is_section=kind == "section")
        if self._vocabulary.is_unsearched(item.classes):
            self._take_furniture(div, self.furniture, section)
            return
        self.items.append(item)
        count_before = len(self.items)
        within = Within(in_table=kind == "table")
        if kind == "picture":
            within = Within(Role.ILLUSTRATION, picture=self._picture(div, titled=False))
        self._gather(div, item, within)
        if len(self.items) == count_before + 1 and self._only_wraps(item, self.items[-1]):
            item.absorb(self.items.pop())

    def _only_wraps(self, item: Item, inner: Item) -> bool:
        """An "article" that describes an advertisement, say, and has no other text."""
        has_body = any(p.within.role == Role.BODY and not p.is_envelope for p in item.pieces)
        return not (has_body or item.is_section or inner.records) and self._category(
            item.div
        ) == NEWS != self._category(inner.div)

    def _gather(self, div: Div, item: Item, within: Within) -> None:
        before = len(item.pieces) + len(item.furniture)
        for child in _in_order(div.children):
            if self._kind(child) == "furniture":
                self._take_furniture(child, item.furniture, item.section)
            elif self._stands_alone(child, item):
                self._open(child, item if item.is_section else item.section)
            else:
                self._gather(child, item, self._enter(child.type, child, item, within))
        finer = len(item.pieces) + len(item.furniture) > before or self._has_items(div)
        for areas, label in self._areas(div):
            inner = self._enter(label, None, item, within) if label else within
            if self._vocabulary.kind(label) == "furniture":
                item.furniture.append(Piece(areas))
            else:
                item.pieces.append(Piece(areas, inner, is_envelope=finer))

    def _has_items(self, div: Div) -> bool:
        return any(map(self._is_or_holds_item, div.children))

    def _stands_alone(self, div: Div, item: Item) -> bool:
        kind = self._kind(div)
        if item.is_section:
            alone = kind in ("item", "picture", "table", "section")
            return alone or (bool(div.records) and self._is_unknown_item(div))
        # Within an article, a "poem" or a "letter" with no record of its own is just a passage.
        named = div.type == "article" or bool(div.records)
        return kind == "item" and (named or self._category(div) != self._category(item.div))

    def _category(self, div: Div) -> str | None:
        return self._vocabulary.category(div.type)

    def _enter(self, name: str, div: Div | None, item: Item, outer: Within) -> Within:
        """What holds within a division, or a linked area, of this type."""
        kind, role = self._vocabulary.kind(name), self._vocabulary.role(name)
        if kind == "table":
            return Within(in_table=True)
        if kind == "picture" and not outer.in_table:
            found = self._picture(div, titled=True) if div else None
            picture = outer.picture or found or Picture(self._picture_type([name]))
            return Within(Role.ILLUSTRATION, next(self._elements), picture)
        if role and role != Role.BODY:
            # A picture's own heading and byline are not those of the article around it.
            nested = outer.picture and self._kind(item.div) != "picture"
            return outer._replace(
                role=Role.CAPTION if nested else role, element=next(self._elements)
            )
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
        types = (self._vocabulary.illustration_type(name) for name in names)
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
        return label if self._vocabulary.kind(label) not in ("", "container") else area.type

    def _take_furniture(self, div: Div, pieces: list[Piece], section: Item | None) -> None:
        pieces += [Piece(areas) for areas, _ in self._areas(div)]
        for child in div.children:
            if self._kind(child) == "item":  # advertising in a masthead is still advertising
                self._open(child, section)
            else:
                self._take_furniture(child, pieces, section)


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
        for place, source in zip(
            taken, sorted(taken, key=lambda p: divs[p].order or 0), strict=True
        ):
            ordered[place] = divs[source]
    return ordered
