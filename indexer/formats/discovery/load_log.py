"""Collects the files that were used in reading an issue, and the notices for the librarian."""

import re
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats.checksums import Checksum
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.reading import Notice

_EXAMPLES_SHOWN = 3
_ELSEWHERE = re.compile(r"(?i)^(https?:|file:///(?!\.)|[a-z]:)|\.\.")


class LoadLog:
    """The files and notices of one reading. `path` is the issue's package or folder."""

    def __init__(self, path: Path, *, allow_missing: bool) -> None:
        self.path = path
        self.files: list[Path] = []
        self.complete = True  # False once an absent or damaged file is let through
        self._allow_missing = allow_missing
        self._notices: list[Notice] = []
        self._tallies: dict[tuple[str, str], dict[str, None]] = {}

    def add_notice(self, code: str, message: str, path: Path | None = None) -> None:
        """Add a notice about a file, by default the issue's own."""
        self._notices.append(Notice(code, path or self.path, message))

    def tally(self, code: str, message: str, example: str) -> None:
        """Add an example to a notice that is given once, though its cause may recur many times."""
        self._tallies.setdefault((code, message), {})[example] = None

    def mismatch(self, checksum: Checksum, path: Path) -> None:
        """Add a notice that a file does not match its checksum."""
        message = f"it does not match the {checksum.algorithm.upper()} checksum in the METS"
        self.add_notice("checksum", message, path)

    def absent(
        self, href: str, name: str, page: int, finder: FileFinder, *, is_image: bool
    ) -> None:
        """Raise DeliveryError for a page's absent file, or add a notice if that is allowed."""
        steps = () if _ELSEWHERE.search(href) else href_steps(href)
        path = finder.folder.joinpath(*(steps or (name,)))
        page_file = f"page {page}'s {'image' if is_image else 'ALTO'}"
        if href in finder.escaped:
            cause = f"{page_file}, {href!r}, is outside the delivery and the image folders"
        elif other := finder.ambiguous.get(href):
            cause = f"{page_file} is absent, and {other} may be another issue's"
        else:
            cause = f"{page_file} is absent"
        if not self._allow_missing:
            remedy = "name the folder that holds it with --images" if is_image else "supply it"
            advice = f"{remedy}, or load what there is with --allow-missing"
            raise DeliveryError(path, f"{cause} (listed in {self.path.name}); {advice}")
        self.complete = False
        self.add_notice("absent-image" if is_image else "absent-alto", cause, path)

    def notices(self) -> tuple[Notice, ...]:
        """Return every notice once, with the tallied ones last."""
        tallied = [
            Notice(code, self.path, f"{message}: {_list_examples(list(examples))}")
            for (code, message), examples in self._tallies.items()
        ]
        return tuple(dict.fromkeys(self._notices + tallied))


def _list_examples(examples: list[str]) -> str:
    """Join the first few examples, and say how many more there are."""
    more = len(examples) - _EXAMPLES_SHOWN
    return ", ".join(examples[:_EXAMPLES_SHOWN]) + (f" and {more} more" if more > 0 else "")
