"""The one METS walker: files, divisions and records, with no opinion on what they mean."""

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
    id: str
    href: str
    kind: FileKind
    use: str  # its own USE, and that of the groups around it, in lower case
    group: str  # GROUPID
    checksum: Checksum | None
    element: Element
    may_have_text: bool = False  # though its kind is "other"

    @property
    def name(self) -> str:
        """Where the href is only `#`, the ID is the file's name."""
        return (href_steps(self.href) or (self.id,))[-1]


@dataclass(eq=False)
class Div:
    element: Element
    id: str
    type: str  # as `key` gives it
    label: str
    order: int | None
    records: tuple[str, ...]  # DMDID
    areas: list[Area] = field(default_factory=list)
    children: list["Div"] = field(default_factory=list)

    @property
    def written_type(self) -> str:
        return self.element.get("TYPE", "").strip()

    @property
    def order_label(self) -> str:
        return " ".join(self.element.get("ORDERLABEL", "").split())

    def walk(self) -> Iterator["Div"]:
        """This division and all within it, in document order."""
        stack = [self]
        while stack:
            div = stack.pop()
            yield div
            stack += reversed(div.children)


class Mets:
    def __init__(
        self, path: Path, root: Element, load: Callable[[str], Element | None] = lambda _: None
    ) -> None:
        """`load` opens a record that the METS only points at."""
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
        self.files = {file.id: file for file in _with_other_texts(list(_files(root)))}
        self.physical, self.logical = _maps(root)

    def records(self, div: Div) -> list[ModsRecord]:
        """A division's descriptions. A DMDID that dangles gives none."""
        return [self.described[name] for name in div.records if name in self.described]

    def identifiers(self, div: Div) -> list[str]:
        """The producer's own names for a division."""
        described = [value for record in self.records(div) for _, value in record.identifiers()]
        return div.element.get("CONTENTIDS", "").split() + described

    def agents(self, role: str) -> list[str]:
        """The organisations and people, not the software, with this ROLE or OTHERROLE."""
        return [
            name
            for agent in self.root.iterfind("{*}metsHdr/{*}agent")
            if role in (key(agent.get("ROLE", "")), key(agent.get("OTHERROLE", "")))
            and key(agent.get("OTHERTYPE", "")) != "software"
            and (name := text_of(agent.find("{*}name")))
        ]

    @cached_property
    def described(self) -> dict[str, ModsRecord]:
        """Every record by ID, in document order; nested ones too, which DMDID may name."""
        records = {}
        for section in self.root.iter("{*}dmdSec", "{*}md"):
            name = section.get("ID", "").strip()
            pointer = section.find("{*}mdRef")
            outside = None if pointer is None else self._load(attribute(pointer, "href"))
            if record := ModsRecord.within(section if outside is None else outside, name):
                records[name] = record
                records.update((part.id, part) for part in record.constituents())
        return records

    @cached_property
    def drawn_on(self) -> set[str]:
        """The IDs of the files on which areas have COORDS."""
        divs = (div for top in (self.physical, self.logical) if top for div in top.walk())
        return {area.file for div in divs for area in div.areas if area.coords}

    @cached_property
    def links(self) -> dict[str, list[str]]:
        """From structLink: for each logical division's ID, the physical ones, as listed."""
        links: dict[str, list[str]] = defaultdict(list)
        for link in self.root.iterfind("{*}structLink/{*}smLink"):
            links[_target(link, "from")].append(_target(link, "to"))
        for group in self.root.iterfind("{*}structLink/{*}smLinkGrp"):
            for origin, target in _arcs(group):
                links[origin].append(target)
        logical = {div.id for div in self.logical.walk()} if self.logical else set()
        for origin in [origin for origin in links if origin not in logical]:  # written backwards
            for target in links.pop(origin):
                links[target].append(origin)
        return dict(links)


def _target(link: Element, name: str) -> str:
    return attribute(link, name).rpartition("#")[2]


def _arcs(group: Element) -> list[tuple[str, str]]:
    labelled = defaultdict(list)
    targets = []
    for locator in group.iterfind("{*}smLocatorLink"):
        targets.append(_target(locator, "href"))
        labelled[attribute(locator, "label")].append(targets[-1])
    ends = dict.fromkeys(
        (attribute(arc, "from"), attribute(arc, "to")) for arc in group.iterfind("{*}smArcLink")
    )
    origins = {labelled[start][0] for start, _ in ends if labelled[start]}
    if len(origins) > 1:
        return [(a, b) for start, end in ends for a in labelled[start][:1] for b in labelled[end]]
    # One division and its areas, whose order is that of the locators.
    origin = origins.pop() if origins else "".join(targets[:1])
    return [(origin, target) for target in targets if target != origin]


def _files(root: Element) -> Iterator[MetsFile]:
    for element in root.iterfind("{*}fileSec//{*}file"):
        hrefs = [
            attribute(location, "href") or attribute(location, "locref")
            for location in element.iterfind("{*}FLocat")
        ]
        href = min(hrefs, key=lambda href: href.lower().startswith("http"), default="")
        groups = list(element.iterancestors("{*}fileGrp"))
        use = " ".join(
            [element.get("USE", ""), *(f"{g.get('USE', '')} {g.get('ID', '')}" for g in groups)]
        ).lower()
        name = element.get("ID", "").strip()
        kind = _kind((href_steps(href) or (name,))[-1].lower(), element.get("MIMETYPE", ""), use)
        checksum = read_checksum(element.get("CHECKSUMTYPE", ""), element.get("CHECKSUM", ""))
        yield MetsFile(name, href, kind, use, element.get("GROUPID", "").strip(), checksum, element)


def _with_other_texts(files: list[MetsFile]) -> Iterator[MetsFile]:
    """hOCR and PDF files give the text only where no XML does. The kind "alto" is for any OCR.

    Beside scans, a PDF or a plain web page is often only a link for downloading.
    """
    kinds = {file.kind for file in files}
    for file in files:
        if file.kind != "other" or "alto" in kinds:
            yield file
            continue
        described = f"{file.name} {file.element.get('MIMETYPE', '')}".lower()
        is_pdf, is_web_page = "pdf" in described, re.search("htm|hocr", described)
        if (is_pdf and "image" not in kinds) or (is_web_page and "ocr" in file.use + described):
            yield replace(file, kind="alto")
        else:
            yield replace(file, may_have_text=bool(is_pdf or is_web_page))


def _kind(name: str, mimetype: str, use: str) -> FileKind:
    mimetype = mimetype.lower()
    if name.endswith(IMAGE_SUFFIXES):
        return "image"
    if _OTHER_SUFFIX.search(name) or re.search("pdf|html", mimetype):
        return "other"
    if name.endswith(ocr_suffixes()):
        return "alto"
    if name.endswith((".xml", ".alto", ".xml.gz", ".alto.gz")) or re.search("xml|alto", mimetype):
        foreign = _OTHER_XML.search(f"{use} {name}")
        return "other" if foreign and "alto" not in f"{use} {name} {mimetype}" else "alto"
    if mimetype.startswith("image") or re.search("image|tiff|master|service", use):
        return "image"
    return "alto" if re.search("alto|ocr|fulltext", use) else "other"


def _maps(root: Element) -> tuple[Div | None, Div | None]:
    physical: list[Div] = []
    logical: list[Div] = []
    untyped: list[Div] = []
    for struct_map in root.iter("{*}structMap"):
        tops = [_div(element) for element in struct_map.iterchildren("{*}div")]
        if not tops:
            continue
        top = tops[0] if len(tops) == 1 else Div(struct_map, "", "", "", None, (), [], tops)
        kind = key(struct_map.get("TYPE") or struct_map.get("LABEL", ""))
        (physical if "phys" in kind else logical if "logi" in kind else untyped).append(top)
    if not physical:
        paged = [top for top in untyped if any("page" in div.type for div in top.walk())]
        physical = paged or untyped or logical
    # One map may serve as both, with its articles inside its pages.
    logical = logical or [top for top in untyped if top not in physical[:1]] + physical[:1]
    return next(iter(physical), None), max(logical, key=_article_count, default=None)


def _article_count(top: Div) -> tuple[int, int]:
    divs = list(top.walk())
    return sum(div.type == "article" for div in divs), sum(bool(div.records) for div in divs)


def _div(element: Element) -> Div:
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
            div.children.append(_div(child))
        else:
            file = child.get("FILEID", "")
            areas = [_area(area, file) for area in child.iter("{*}area")]
            div.areas += areas or [Area(file.strip())]
    return div


def _area(element: Element, file: str) -> Area:
    found = dict(element.items())
    by_id = found.get("BETYPE", "IDREF").strip().upper() in ("IDREF", "XPTR", "")
    return Area(
        found.get("FILEID", file).strip(),
        found.get("BEGIN", "").strip().lstrip("#") if by_id else "",
        found.get("END", "").strip().lstrip("#") if by_id else "",
        found.get("COORDS", "").strip(),
        found.get("SHAPE", "").strip().upper(),
    )
