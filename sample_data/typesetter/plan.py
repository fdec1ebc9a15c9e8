"""Reads `copy/batch.toml`, which lists the sample's papers, their issues and each frame."""

import datetime
import itertools
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

COPY = Path(__file__).parent / "copy"


@dataclass(frozen=True)
class Paper:
    name: str
    issn: str
    motto: str
    price: str
    ears: list[str]
    """The two small panels beside the masthead."""


@dataclass(frozen=True)
class Division:
    """An edition, supplement or section."""

    kind: str
    number: int
    name: str = ""
    date: datetime.date | None = None


@dataclass(frozen=True)
class Frame:
    """One frame of the microfilm: a page, a target or a stray image."""

    image: str | None
    """The scan's file name, if anything was filmed."""
    number: int = 0
    label: str | None = None
    copy: str | None = None
    """The file in `copy/` that is printed on it."""
    card: str | None = None
    """The words of a target."""
    skew: int = 0
    """The anticlockwise turn that straightens the scan, in hundredths of a degree."""
    division: Division | None = None

    @property
    def alto(self) -> str | None:
        """The name of the frame's ALTO file, or None if the frame has no text to deliver."""
        if self.image and self.copy and self.label != "duplicate page":
            return self.image.replace(".tif", ".xml")
        return None


@dataclass(frozen=True)
class Issue:
    paper: Paper
    date: datetime.date
    frames: tuple[Frame, ...]
    volume: str | None = None
    number: str | None = None
    is_zoned: bool = True

    @property
    def folder(self) -> Path:
        return Path(f"nla.news-issn{self.paper.issn}", f"{self.date:%Y%m%d}")

    @property
    def name(self) -> str:
        return f"issue-nla.news-issn{self.paper.issn}_{self.date:%Y%m%d}"

    @property
    def missing(self) -> bool:
        return self.frames[0].label in ("missing issue", "missing issue target")


@dataclass(frozen=True)
class Plan:
    batch: str
    library: str
    issues: tuple[Issue, ...]
    unzoned: tuple[Issue, ...]
    """The issues that are delivered apart from the batch, with no articles."""


def read_plan() -> Plan:
    """Parse `copy/batch.toml`, numbering the scans in the order that they are listed."""
    plan = tomllib.loads((COPY / "batch.toml").read_text(encoding="utf-8"))
    papers = {key: Paper(**paper) for key, paper in plan["papers"].items()}
    images = (f"nlaImageSeq-{number}-b.tif" for number in itertools.count(1))
    cards: dict[str, str] = {}

    def frame(entry: dict[str, Any]) -> Frame:
        image: str | None
        if card := entry.get("card"):  # One target may stand for several missing issues.
            image = cards[card] = cards.get(card) or next(images)
        else:
            unfilmed = entry.get("label") in ("missing issue", "missing page")
            image = None if unfilmed else next(images)
        division = entry.pop("division", None)
        return Frame(image, division=division and Division(**division), **entry)

    issues = [
        Issue(papers[entry.pop("paper")], frames=tuple(map(frame, entry.pop("frames"))), **entry)
        for entry in plan["issues"]
    ]
    zoned = tuple(issue for issue in issues if issue.is_zoned)
    unzoned = tuple(issue for issue in issues if not issue.is_zoned)
    return Plan(plan["batch"], plan["library"], zoned, unzoned)
