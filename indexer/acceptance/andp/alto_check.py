"""Checks an ALTO file against the ANDP profile."""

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
        """Check the file's outline, words and illustrations, and that it was made from `image`.

        `categories` maps the ID of each article's block to the article's category.
        """
        self._check_outline()
        self._check_words()
        self._check_illustrations(categories)
        for file_name in self._root.iterfind(
            "{*}Description/{*}sourceImageInformation/{*}fileName"
        ):
            steps = href_steps(text_of(file_name))
            if image and steps and image_key(image.name) not in steps[-1].casefold():
                message = f"the ALTO names its image as {steps[-1]}, but the METS has {image.name}"
                self._fault("alto-image-differs", file_name, message)

    def software(self) -> set[str]:
        """Return the name and version of each program that the file says it was made with."""
        names = (
            " ".join(text_of(software.find(f"{{*}}software{part}")) for part in ("Name", "Version"))
            for software in self._root.iterfind("{*}Description//{*}processingSoftware")
        )
        return {name.strip() for name in names} - {""}

    def _fault(self, code: str, element: Element, message: str) -> None:
        self._log.add(code, self._path, element.sourceline, message)

    def _check_outline(self) -> None:
        """Check the namespace and the unit, and that there is exactly one Page, with a size."""
        root, fault = self._root, self._fault
        if root.nsmap.get(None) and attribute(root, "nonamespaceschemalocation"):
            message = "the ALTO has both a default namespace and a noNamespaceSchemaLocation"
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
            fault(
                "element-missing", next(iter(pages), root), "there is no Page with WIDTH and HEIGHT"
            )

    def _check_words(self) -> None:
        """Check that every word has its confidences, and that hyphens are at the ends of lines."""
        without_confidence = [
            word
            for word in self._root.iter("{*}String")
            if not (word.get("CC") and 0 <= number(word.get("WC", "")) <= 1)
        ]
        if without_confidence:
            first, *others = without_confidence
            more = f"; the same goes for {len(others):,} more in this file" if others else ""
            message = f"a String has no CC, or has no WC between 0 and 1{more}"
            self._fault("confidence-missing", first, message)
        for hyphen in self._root.iter("{*}HYP"):
            if next(hyphen.itersiblings("{*}String"), None) is not None:
                self._fault("structure-differs", hyphen, "a HYP is not at the end of its line")

    def _check_illustrations(self, categories: Mapping[str, str]) -> None:
        """Check each Illustration's TYPE, and that none is in an advertisement."""
        for picture in self._root.iter("{*}Illustration"):
            kind = picture.get("TYPE", "").strip()
            enclosing_categories = {
                categories.get(block.get("ID", "")) for block in picture.iterancestors()
            }
            if kind and kind.lower() not in ILLUSTRATION_TYPES:
                self._fault("illustration-type", picture, f"“{kind}” is not a type of illustration")
            elif not kind and NEWS in enclosing_categories:
                self._fault("illustration-type", picture, "an illustration in News has no TYPE")
            if ADVERTISING in enclosing_categories:
                message = "a picture in Advertising is zoned as an Illustration"
                self._fault("illustration-in-advertising", picture, message)
