"""The files that reading an issue has used, and what the librarian should be told of it."""

import re
from pathlib import Path

from indexer.errors import DeliveryError
from indexer.formats.checksums import Checksum
from indexer.formats.discovery.finder import FileFinder
from indexer.formats.discovery.hrefs import href_steps
from indexer.formats.reading import Notice

_EXAMPLES = 3
_ELSEWHERE = re.compile(r"(?i)^(https?:|file:///(?!\.)|[a-z]:)|\.\.")


class LoadLog:
    def __init__(self, path: Path, *, allow_missing: bool) -> None:
        self.path = path
        self.files: list[Path] = []
        self.complete = True
        self._allow_missing = allow_missing
        self._notices: list[Notice] = []
        self._tallies: dict[tuple[str, str], dict[str, None]] = {}

    def tell(self, code: str, message: str, path: Path | None = None) -> None:
        self._notices.append(Notice(code, path or self.path, message))

    def tally(self, code: str, message: str, example: str) -> None:
        """Tell once of something that may happen hundreds of times in an issue."""
        self._tallies.setdefault((code, message), {})[example] = None

    def mismatch(self, checksum: Checksum, path: Path) -> None:
        message = f"it does not match the {checksum.algorithm.upper()} checksum in the METS"
        self.tell("checksum", message, path)

    def absent(
        self, href: str, name: str, page: int, finder: FileFinder, *, is_image: bool
    ) -> None:
        """Refuse the issue for want of a page's file, unless told to load what there is."""
        steps = () if _ELSEWHERE.search(href) else href_steps(href)
        path = finder.folder.joinpath(*(steps or (name,)))
        what = f"page {page}'s {'image' if is_image else 'ALTO'}"
        if href in finder.escaped:
            cause = f"{what}, {href!r}, is outside the delivery and the image folders"
        elif other := finder.ambiguous.get(href):
            cause = f"{what} is absent, and {other} may be another issue's"
        else:
            cause = f"{what} is absent"
        if not self._allow_missing:
            remedy = "name the folder that holds it with --images" if is_image else "supply it"
            advice = f"{remedy}, or load what there is with --allow-missing"
            raise DeliveryError(path, f"{cause} (listed in {self.path.name}); {advice}")
        self.complete = False
        self.tell("absent-image" if is_image else "absent-alto", cause, path)

    def notices(self) -> tuple[Notice, ...]:
        tallied = [
            Notice(code, self.path, f"{message}: {_some(list(examples))}")
            for (code, message), examples in self._tallies.items()
        ]
        return tuple(dict.fromkeys(self._notices + tallied))


def _some(examples: list[str]) -> str:
    more = len(examples) - _EXAMPLES
    return ", ".join(examples[:_EXAMPLES]) + (f" and {more} more" if more > 0 else "")
