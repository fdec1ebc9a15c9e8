"""Validates XML against the schemas in one folder. Nothing is fetched from the network."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Final, NamedTuple

from lxml import etree

from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.errors import BacknumberError
from indexer.formats.xml import Element

_XSI: Final = "{http://www.w3.org/2001/XMLSchema-instance}"
_XSD: Final = "{http://www.w3.org/2001/XMLSchema}"
_XLINK: Final = b"http://www.w3.org/1999/xlink"
_OLD_XLINK: Final = b"http://www.w3.org/TR/xlink"  # what ALTO 1.0 to 1.2 import it as


class Violation(NamedTuple):
    line: int
    message: str


class NoSchemaError(Exception):
    """The folder has no usable schema for an element. The message says which."""


class Schemas:
    """The XSD files in a folder, each compiled when it is first needed."""

    def __init__(self, folder: Path) -> None:
        self._files = {path.name.lower(): path for path in sorted(folder.rglob("*.[xX][sS][dD]"))}
        if not self._files:
            raise BacknumberError(f"{folder}: there is no schema (*.xsd) in this folder")
        self._compiled: dict[Path, etree.XMLSchema | str] = {}  # or why it cannot be
        # The schemas that declare each top-level element, newest first.
        self._declaring: defaultdict[str, list[Path]] = defaultdict(list)
        for path in sorted(self._files.values(), key=lambda p: _version(p.name), reverse=True):
            schema = self._parse(path).getroot()
            namespace = schema.get("targetNamespace")
            for element in schema.iterchildren(f"{_XSD}element"):
                name = element.get("name", "")
                self._declaring[f"{{{namespace}}}{name}" if namespace else name].append(path)

    def violations(self, element: etree._Element) -> list[Violation]:
        """Validate an element and return its violations. Raise NoSchemaError if it has no schema.

        The schema is the version that the file names or, if that is not in the folder, the version
        that gives the fewest violations.
        """
        violations_by_schema, unusable = [], []
        for path in self._candidates(element):
            schema = self._compile(path)
            if isinstance(schema, str):
                unusable.append(schema)
            elif schema.validate(element):
                return []
            else:
                violations_by_schema.append([_violation(entry, path) for entry in schema.error_log])
        if violations_by_schema:
            return min(violations_by_schema, key=len)
        name = etree.QName(element)
        no_schema = (
            f"No schema was given for <{name.localname}> in {name.namespace or 'no namespace'}."
        )
        raise NoSchemaError(unusable[0] if unusable else no_schema)

    def _candidates(self, element: etree._Element) -> list[Path]:
        """Return the schemas to try: those of the version that the element names, or else all."""
        declaring = self._declaring.get(str(element.tag), [])
        for version in _versions_named(element):
            if matching := [path for path in declaring if _version(path.name)[:2] == version[:2]]:
                return matching
        return declaring

    def _compile(self, path: Path) -> etree.XMLSchema | str:
        """Return the compiled schema, or a message that says why it cannot be compiled."""
        if path not in self._compiled:
            try:
                self._compiled[path] = etree.XMLSchema(self._parse(path))
            except etree.XMLSchemaParseError as error:
                self._compiled[path] = f"{path.name} cannot be used: {error}"
        return self._compiled[path]

    def _parse(self, path: Path) -> etree._ElementTree:
        """Parse a schema, arranging for its imports to be found in the folder."""
        parser = etree.XMLParser(no_network=True, resolve_entities=False)
        try:
            text = path.read_bytes()
            schema = etree.fromstring(text, parser)
        except (OSError, etree.XMLSyntaxError) as error:
            raise BacknumberError(f"{path}: this schema cannot be read: {error}") from error
        imported = {item.get("namespace") for item in schema.iterchildren(f"{_XSD}import")}
        parser.resolvers.add(
            _FolderResolver(self._files, old_xlink=_OLD_XLINK.decode() in imported)
        )
        return schema.getroottree()


class _FolderResolver(etree.Resolver):
    """Resolves a schema's import to the file of that name in the folder, whatever its URL.

    With `old_xlink`, the XLink schema is given the namespace by which early ALTO imports it.
    """

    def __init__(self, files: dict[str, Path], *, old_xlink: bool) -> None:
        super().__init__()
        self._files = files
        self._old_xlink = old_xlink

    def resolve(self, url: str | None, _public_id: str | None, context: Any, /) -> Any:
        path = self._files.get(_file_name(url or "").lower())
        # Always an answer, even if empty: given none, libxml2 would look for the URL itself.
        text = path.read_bytes() if path else b"<absent/>"
        if self._old_xlink:
            text = text.replace(_XLINK, _OLD_XLINK)
        return self.resolve_string(text, context, base_url=url)


def _versions_named(element: etree._Element) -> Iterator[tuple[int, ...]]:
    """Return the schema versions that an element's attributes and schema locations name."""
    namespace = etree.QName(element).namespace
    names = [element.get("version", ""), element.get("SCHEMAVERSION", "")]
    for holder in (element, *element.iterancestors()):
        pairs = holder.get(f"{_XSI}schemaLocation", "").split()
        locations: dict[str | None, str] = dict(zip(pairs[::2], pairs[1::2], strict=False))
        locations[None] = holder.get(f"{_XSI}noNamespaceSchemaLocation", "")
        names.append(_file_name(locations.get(namespace, "")))
    return filter(None, map(_version, names))


def _file_name(url: str) -> str:
    return re.split(r"[/\\]", url)[-1]


def _version(name: str) -> tuple[int, ...]:
    """Return the numbers in a name: (2, 0) from `alto-2-0.xsd`, `alto-v2.0.xsd` or `2.0`."""
    return tuple(map(int, re.findall(r"\d{1,6}", name)))


def _violation(entry: etree._LogEntry, schema: Path) -> Violation:
    """Turn libxml2's error into a violation, without namespaces and with the schema's name."""
    message = re.sub(r"\{[a-z]+:[^}]*\}", "", entry.message).rstrip(".")
    return Violation(entry.line, f"{message} ({schema.name})")


def check_validity(schemas: Schemas, path: Path, element: Element, log: FindingLog) -> None:
    """Report an element's schema violations, or record that there is no schema for it."""
    try:
        violations = schemas.violations(element)
    except NoSchemaError as error:
        log.omit(str(error), "schema")
        return
    log.ran("schema")
    for line, message in violations:
        log.add("schema-invalid", path, line or None, message)


def check_mets_validity(schemas: Schemas, inspection: Inspection) -> None:
    """Validate each embedded record (MODS, PREMIS) against its own schema, and then the METS.

    This empties the records in the parsed tree, so it must be the last check of the file.
    """
    path, root = inspection.mets.path, inspection.mets.root
    for record in root.findall(".//{*}xmlData/*"):
        check_validity(schemas, path, record, inspection.log)
        # METS lets in any record, but libxml2 would still object to an xsi:type that it lacks.
        record.clear(keep_tail=True)
    if inspection.is_andp:
        for file in root.iterfind(".//{*}file[@CHECKSUMTYPE='SHA1']"):
            file.set("CHECKSUMTYPE", "SHA-1")  # the 2010 profile asks for what METS does not list
    check_validity(schemas, path, root, inspection.log)
