"""Parses a METS file into its files, divisions and descriptive records.

What a division or a record means is decided elsewhere, by the profiles and the two maps.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.checksums import Checksum, read_checksum
from indexer.formats.discovery.hrefs import IMAGE_SUFFIXES, href_steps
from indexer.formats.ocr import ocr_suffixes
from indexer.formats.packages.description import Area
from indexer.formats.packages.mets.mods import ModsRecord
from indexer.formats.values import key
from indexer.formats.xml import Element, attribute, local_name, text_of

FileKind = Literal["image", "alto", "other"]
_OTHER_SUFFIX = re.compile(r"\.(pdf|txt|(x?html?|hocr)(\.gz)?|json|epub|djvu)$")
_OTHER_XML = re.compile(r"(?<![a-z])(tei|ner|mods|mix|marc|premis|amd|mets)(?![a-z])")


@dataclass(frozen=True, eq=False)
class MetsFile:
    """A `file` element of the fileSec."""

    id: str
    href: str
    kind: FileKind  # "alto" stands for OCR in any format
    use: str  # its own USE, and that of the groups around it, in lower case
    group: str  # GROUPID
    checksum: Checksum | None
    element: Element
    may_have_text: bool = False  # a PDF or web page of kind "other", which may have the text

    @property
    def name(self) -> str:
        """The file's name: the end of its href, or its ID where the href is only `#`."""
        return (href_steps(self.href) or (self.id,))[-1]


@dataclass(eq=False)
class Div:
    """A `div` element of a structMap, with the areas that its `fptr` elements point at."""

    element: Element
    id: str
    type: str  # TYPE, normalised by `key`
    label: str
    order: int | None
    records: tuple[str, ...]  # the IDs in its DMDID
    areas: list[Area] = field(default_factory=list)
    children: list["Div"] = field(default_factory=list)

    @property
    def written_type(self) -> str:
        return self.element.get("TYPE", "").strip()

    @property
    def order_label(self) -> str:
        return " ".join(self.element.get("ORDERLABEL", "").split())

    def walk(self) -> Iterator["Div"]:
        """Yield this division and all its descendants, in document order."""
        stack = [self]
        while stack:
            div = stack.pop()
            yield div
            stack += reversed(div.children)


class Mets:
    """A parsed METS file: `files` by ID, and the top divisions `physical` and `logical`."""

    def __init__(
        self, path: Path, root: Element, load: Callable[[str], Element | None] = lambda _: None
    ) -> None:
        """Parse the files and structMaps. `load` opens an external record, given its href."""
        if local_name(root).lower() != "mets":
            # Harvested records come in an OAI-PMH envelope.
            inner = root.find(".//{*}mets")
            if inner is None:
                cause = f"it is not METS: its root element is <{local_name(root)}>"
                raise DeliveryError(path, cause)
            root = inner
        limits.check(path, sum(1 for _ in root.iter("{*}div")), limits.ISSUE_PARTS, "divisions")
        self.path = path
        self.root = root
        self._load = load
        self.label = " ".join(root.get("LABEL", "").split())
        self.files = {file.id: file for file in _mark_text_sources(list(_read_files(root)))}
        self.physical, self.logical = _choose_maps(root)

    def records(self, div: Div) -> list[ModsRecord]:
        """Return the descriptive records of a division. A DMDID that names no record is skipped."""
        return [self.described[name] for name in div.records if name in self.described]

    def identifiers(self, div: Div) -> list[str]:
        """Return the producer's identifiers for a division, from CONTENTIDS and its records."""
        in_records = [value for record in self.records(div) for _, value in record.identifiers()]
        return div.element.get("CONTENTIDS", "").split() + in_records

    def agents(self, role: str) -> list[str]:
        """Return the names of the header's agents with this ROLE or OTHERROLE, except software."""
        return [
            name
            for agent in self.root.iterfind("{*}metsHdr/{*}agent")
            if role in (key(agent.get("ROLE", "")), key(agent.get("OTHERROLE", "")))
            and key(agent.get("OTHERTYPE", "")) != "software"
            and (name := text_of(agent.find("{*}name")))
        ]

    @cached_property
    def described(self) -> dict[str, ModsRecord]:
        """Every descriptive record by ID, in document order.

        Records within other records are included, since a DMDID may name them.
        """
        records = {}
        for section in self.root.iter("{*}dmdSec", "{*}md"):
            record_id = section.get("ID", "").strip()
            pointer = section.find("{*}mdRef")
            external = None if pointer is None else self._load(attribute(pointer, "href"))
            if record := ModsRecord.within(section if external is None else external, record_id):
                records[record_id] = record
                records.update((part.id, part) for part in record.constituents())
        return records

    @cached_property
    def drawn_on(self) -> set[str]:
        """The IDs of the files that the COORDS of some area refer to."""
        divs = (div for top in (self.physical, self.logical) if top for div in top.walk())
        return {area.file for div in divs for area in div.areas if area.coords}

    @cached_property
    def links(self) -> dict[str, list[str]]:
        """The structLink section: for each logical division's ID, the physical divisions' IDs."""
        links: dict[str, list[str]] = defaultdict(list)
        for link in self.root.iterfind("{*}structLink/{*}smLink"):
            links[_linked_id(link, "from")].append(_linked_id(link, "to"))
        for group in self.root.iterfind("{*}structLink/{*}smLinkGrp"):
            for origin, target in _group_links(group):
                links[origin].append(target)
        logical = {div.id for div in self.logical.walk()} if self.logical else set()
        # Some producers link from the physical division to the logical one.
        for origin in [origin for origin in links if origin not in logical]:
            for target in links.pop(origin):
                links[target].append(origin)
        return dict(links)


def _linked_id(link: Element, name: str) -> str:
    """Return the ID that a link's attribute names, without anything up to a `#`."""
    return attribute(link, name).rpartition("#")[2]


def _group_links(group: Element) -> list[tuple[str, str]]:
    """Return the links of an smLinkGrp, each as the IDs of its origin and its target."""
    ids_by_label = defaultdict(list)
    targets = []
    for locator in group.iterfind("{*}smLocatorLink"):
        targets.append(_linked_id(locator, "href"))
        ids_by_label[attribute(locator, "label")].append(targets[-1])
    arcs = dict.fromkeys(
        (attribute(arc, "from"), attribute(arc, "to")) for arc in group.iterfind("{*}smArcLink")
    )
    origins = {ids_by_label[start][0] for start, _ in arcs if ids_by_label[start]}
    if len(origins) > 1:
        return [
            (from_id, to_id)
            for start, end in arcs
            for from_id in ids_by_label[start][:1]
            for to_id in ids_by_label[end]
        ]
    # One division and its areas, whose order is that of the locators.
    origin = origins.pop() if origins else "".join(targets[:1])
    return [(origin, target) for target in targets if target != origin]


def _read_files(root: Element) -> Iterator[MetsFile]:
    """Yield each file of the fileSec. A local FLocat is preferred to a web address."""
    for element in root.iterfind("{*}fileSec//{*}file"):
        hrefs = [
            attribute(location, "href") or attribute(location, "locref")
            for location in element.iterfind("{*}FLocat")
        ]
        href = min(hrefs, key=lambda href: href.lower().startswith("http"), default="")
        groups = list(element.iterancestors("{*}fileGrp"))
        use = " ".join(
            [
                element.get("USE", ""),
                *(f"{group.get('USE', '')} {group.get('ID', '')}" for group in groups),
            ]
        ).lower()
        file_id = element.get("ID", "").strip()
        kind = _file_kind(
            (href_steps(href) or (file_id,))[-1].lower(), element.get("MIMETYPE", ""), use
        )
        checksum = read_checksum(element.get("CHECKSUMTYPE", ""), element.get("CHECKSUM", ""))
        yield MetsFile(
            file_id, href, kind, use, element.get("GROUPID", "").strip(), checksum, element
        )


def _mark_text_sources(files: list[MetsFile]) -> Iterator[MetsFile]:
    """Yield the files, marking PDFs and web pages as sources of text if there is no XML OCR.

    A PDF counts as OCR if there are no scans, and a web page if it is called OCR. Any other only
    may have text, since it is often just a link for downloading.
    """
    kinds = {file.kind for file in files}
    for file in files:
        if file.kind != "other" or "alto" in kinds:
            yield file
            continue
        name_and_type = f"{file.name} {file.element.get('MIMETYPE', '')}".lower()
        is_pdf, is_web_page = "pdf" in name_and_type, re.search("htm|hocr", name_and_type)
        if (is_pdf and "image" not in kinds) or (is_web_page and "ocr" in file.use + name_and_type):
            yield replace(file, kind="alto")
        else:
            yield replace(file, may_have_text=bool(is_pdf or is_web_page))


def _file_kind(name: str, mimetype: str, use: str) -> FileKind:
    """Return whether a file is an image, OCR or neither, by its name, MIME type and USE."""
    mimetype = mimetype.lower()
    if name.endswith(IMAGE_SUFFIXES):
        return "image"
    if _OTHER_SUFFIX.search(name) or re.search("pdf|html", mimetype):
        return "other"
    if name.endswith(ocr_suffixes()):
        return "alto"
    if name.endswith((".xml", ".alto", ".xml.gz", ".alto.gz")) or re.search("xml|alto", mimetype):
        is_other_xml = _OTHER_XML.search(f"{use} {name}")
        return "other" if is_other_xml and "alto" not in f"{use} {name} {mimetype}" else "alto"
    if mimetype.startswith("image") or re.search("image|tiff|master|service", use):
        return "image"
    return "alto" if re.search("alto|ocr|fulltext", use) else "other"


def _choose_maps(root: Element) -> tuple[Div | None, Div | None]:
    """Return the top divisions of the physical and the logical structMap.

    A map that is not called either stands in for one that is absent. Of several logical maps, the
    one with the most articles is chosen.
    """
    physical: list[Div] = []
    logical: list[Div] = []
    untyped: list[Div] = []
    for struct_map in root.iter("{*}structMap"):
        tops = [_read_div(element) for element in struct_map.iterchildren("{*}div")]
        if not tops:
            continue
        top = tops[0] if len(tops) == 1 else Div(struct_map, "", "", "", None, (), [], tops)
        kind = key(struct_map.get("TYPE") or struct_map.get("LABEL", ""))
        if "phys" in kind:
            physical.append(top)
        elif "logi" in kind:
            logical.append(top)
        else:
            untyped.append(top)
    if not physical:
        paged = [top for top in untyped if any("page" in div.type for div in top.walk())]
        physical = paged or untyped or logical
    # One map may serve as both, with its articles inside its pages.
    logical = logical or [top for top in untyped if top not in physical[:1]] + physical[:1]
    return next(iter(physical), None), max(logical, key=_article_detail, default=None)


def _article_detail(top: Div) -> tuple[int, int]:
    """Return how many divisions of a map are articles, and how many have records."""
    divs = list(top.walk())
    return sum(div.type == "article" for div in divs), sum(bool(div.records) for div in divs)


def _read_div(element: Element) -> Div:
    """Parse a `div` element and its descendants."""
    attributes = dict(element.items())
    order = attributes.get("ORDER", "").strip()
    div = Div(
        element,
        attributes.get("ID", "").strip(),
        key(attributes.get("TYPE", "")),
        " ".join(attributes.get("LABEL", "").split()),
        int(order) if order.isdecimal() and len(order) < 10 else None,
        tuple((attributes.get("DMDID") or attributes.get("MDID", "")).split()),
    )
    for child in element.iterchildren("{*}div", "{*}fptr"):
        if str(child.tag).endswith("div"):
            div.children.append(_read_div(child))
        else:
            file = child.get("FILEID", "")
            areas = [_read_area(area, file) for area in child.iter("{*}area")]
            div.areas += areas or [Area(file.strip())]
    return div


def _read_area(element: Element, file: str) -> Area:
    """Parse an `area` element. `file` is the FILEID of the `fptr` around it."""
    attributes = dict(element.items())
    by_id = attributes.get("BETYPE", "IDREF").strip().upper() in ("IDREF", "XPTR", "")
    return Area(
        attributes.get("FILEID", file).strip(),
        attributes.get("BEGIN", "").strip().lstrip("#") if by_id else "",
        attributes.get("END", "").strip().lstrip("#") if by_id else "",
        attributes.get("COORDS", "").strip(),
        attributes.get("SHAPE", "").strip().upper(),
    )
