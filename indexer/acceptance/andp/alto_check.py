"""An ALTO file against the profile."""

from collections.abc import Mapping
from pathlib import Path
from typing import Final

from indexer.acceptance.andp.delivered import image_key
from indexer.acceptance.inspection import FindingLog
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.values import number
from indexer.formats.xml import Element, attribute, text_of
from indexer.model import ADVERTISING, ILLUSTRATION_TYPES, NEWS

_UNITS: Final = ("pixel", "inch1200")


class AndpAltoCheck:
    def __init__(self, path: Path, root: Element, log: FindingLog) -> None:
        self._path = path
        self._root = root
        self._log = log

    def check(self, image: MetsFile | None, categories: Mapping[str, str]) -> None:
        """`categories` are those of the articles' blocks, by ID."""
        self._check_outline()
        self._check_words()
        self._check_illustrations(categories)
        for name in self._root.iterfind("{*}Description/{*}sourceImageInformation/{*}fileName"):
            steps = href_steps(text_of(name))
            if image and steps and image_key(image.name) not in steps[-1].casefold():
                message = f"it was made from {steps[-1]}, not {image.name}"
                self._fault("alto-image-differs", name, message)

    def software(self) -> set[str]:
        names = (
            " ".join(text_of(found.find(f"{{*}}software{part}")) for part in ("Name", "Version"))
            for found in self._root.iterfind("{*}Description//{*}processingSoftware")
        )
        return {name.strip() for name in names} - {""}

    def _fault(self, code: str, element: Element, message: str) -> None:
        self._log.add(code, self._path, element.sourceline, message)

    def _check_outline(self) -> None:
        root, fault = self._root, self._fault
        if root.nsmap.get(None) and attribute(root, "nonamespaceschemalocation"):
            message = "it has both a default namespace and a noNamespaceSchemaLocation"
            fault("namespace-conflict", root, message)
        unit = root.find("{*}Description/{*}MeasurementUnit")
        if unit is None:
            fault("element-missing", root, "there is no MeasurementUnit")
        elif text_of(unit) not in _UNITS:
            fault("value-invalid", unit, f"the unit is “{text_of(unit)}”, not pixel or inch1200")
        pages = root.findall("{*}Layout/{*}Page")
        if len(pages) > 1:
            fault("element-repeated", pages[1], "there is more than one Page")
        if not (pages and pages[0].get("WIDTH") and pages[0].get("HEIGHT")):
            fault("element-missing", next(iter(pages), root), "there is no Page with a size")

    def _check_words(self) -> None:
        unrated = [
            word
            for word in self._root.iter("{*}String")
            if not (word.get("CC") and 0 <= number(word.get("WC", "")) <= 1)
        ]
        if unrated:
            more = f"; so for {len(unrated) - 1:,} more in this file" if unrated[1:] else ""
            message = f"a String lacks its CC, or a WC from 0 to 1{more}"
            self._fault("confidence-missing", unrated[0], message)
        for hyphen in self._root.iter("{*}HYP"):
            if next(hyphen.itersiblings("{*}String"), None) is not None:
                self._fault("structure-differs", hyphen, "a HYP is not at the end of its line")

    def _check_illustrations(self, categories: Mapping[str, str]) -> None:
        for picture in self._root.iter("{*}Illustration"):
            kind = picture.get("TYPE", "").strip()
            within = {categories.get(block.get("ID", "")) for block in picture.iterancestors()}
            if kind and kind.lower() not in ILLUSTRATION_TYPES:
                self._fault("illustration-type", picture, f"“{kind}” is not a type of illustration")
            elif not kind and NEWS in within:
                self._fault("illustration-type", picture, "an illustration in News has no TYPE")
            if ADVERTISING in within:
                message = "a picture in Advertising is zoned as an Illustration"
                self._fault("illustration-in-advertising", picture, message)
