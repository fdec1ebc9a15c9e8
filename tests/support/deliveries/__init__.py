"""Small invented deliveries for tests: `write_issue(folder, [Story(...)])`."""

import math
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw

from tests.support.deliveries import profiles as profiles
from tests.support.deliveries.alto import alto_xml
from tests.support.deliveries.layout import LaidOutPage, PlacedWord, Story, lay_out
from tests.support.deliveries.mets import IssueSpec, andp

__all__ = ["PROFILES", "Story", "WrittenIssue", "write_issue"]

WRITERS = {
    "andp": andp,
    "blue-mountain": profiles.blue_mountain,
    "british-library": profiles.british_library,
    "docworks": profiles.docworks,
    "enmap": profiles.enmap,
    "ndnp": profiles.ndnp,
}
PROFILES = tuple(WRITERS)
SUPPRESSED = (
    "missing issue target",
    "missing page target",
    "technical target",
    "duplicate page",
    "other",
)


@dataclass(frozen=True)
class WrittenIssue:
    mets: Path
    alto: list[Path]  # in page order
    images: list[Path]  # those that readers may see
    suppressed: list[Path]  # the others, each wholly black
    stories: list[list[PlacedWord]]  # each story's words in reading order, its heading first

    def boxes(self, text):
        """Every (page number, Box) at which this word is printed."""
        return [(w.page, w.box) for words in self.stories for w in words if w.text == text]


def write_issue(
    folder,
    stories=(),
    *,
    name="The Test Gazette",
    issn="12345679",
    date="1901-03-02",
    profile="andp",
    images=True,
    labels=None,  # {page: "missing page target"}; no story may be set on such a page
    issue_label="",  # "missing issue" or "missing issue target"
    pages=1,  # at least this many
    parts=None,  # {page: {"edition": (2, "Late"), "supplement": (1, "Farm", "1901-03-01")}}
    unclaimed=None,  # {page: "text that no article claims"}
    masthead="",  # page furniture, in the profiles that mark it
    skew=None,  # {page: hundredths of a degree by which the scan must be turned}
    crop="centre",
    image_format="tif",  # G4; or png, jpg, jp2
    unit="pixel",
    hyphens="subs",  # how a line's last "-" is marked: "subs", "hyp" or "trailing"
    language="en",
    volume="",
    number="",
    size=(1200, 1600),  # pages grow taller if the text needs it
):
    """Write one issue into `folder`. Each word is inked on the scan as a black box."""
    folder, labels = Path(folder), labels or {}
    count = max([pages, *labels, *(parts or ())])
    layouts = lay_out(stories, count, size, unclaimed or {}, masthead)
    for layout in layouts:
        layout.label = labels.get(layout.number, "")
        layout.parts = (parts or {}).get(layout.number, {})
        layout.skew = (skew or {}).get(layout.number, 0)
    if issue_label:
        layouts = layouts[:1]
        layouts[0].label = issue_label
    spec = IssueSpec(
        name, issn, date, language, volume, number, image_format, list(stories), layouts
    )
    mets_name, mets = WRITERS[profile](spec)

    written = WrittenIssue(folder / mets_name, [], [], [], _words_by_story(stories, layouts))
    _write(written.mets, mets)
    for layout in layouts:
        if layout.alto:
            written.alto.append(folder / layout.alto)
            _write(folder / layout.alto, alto_xml(layout, unit, hyphens))
        if layout.image and images:
            hidden = layout.label.lower() in SUPPRESSED
            (written.suppressed if hidden else written.images).append(folder / layout.image)
            _save(
                Image.new("L", layout.size) if hidden else _scan(layout, crop),
                folder / layout.image,
            )
    return written


def _words_by_story(stories, layouts):
    blocks = sorted(
        (b for layout in layouts for b in layout.blocks), key=lambda block: block.serial
    )
    return [
        [word for block in blocks if block.story == index for word in block.words]
        for index in range(len(stories))
    ]


def _write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def _scan(layout: LaidOutPage, crop):
    """The page as the scanner saw it: before it was turned and cropped."""
    image = Image.new("L", layout.size, 255)
    draw = ImageDraw.Draw(image)
    for block in layout.blocks:
        inked = [(block.box, 96)] if block.kind == "picture" else [(w.box, 0) for w in block.words]
        for (x, y, w, h), shade in inked:
            draw.rectangle((x, y, x + w - 1, y + h - 1), fill=shade)
    if not layout.skew:
        return image
    angle = layout.skew / 100
    if crop == "top-left":
        width, height = layout.size
        cos, sin = math.cos(math.radians(angle)), abs(math.sin(math.radians(angle)))
        shift = (width * (1 - cos) - height * sin) / 2, (height * (1 - cos) - width * sin) / 2
        image = image.rotate(0, translate=(round(shift[0]), round(shift[1])), fillcolor=255)
    return image.rotate(-angle, Image.Resampling.BILINEAR, fillcolor=255)


def _save(image, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".tif":
        bitonal = image.convert("1", dither=Image.Dither.NONE)
        bitonal.save(path, compression="group4", dpi=(400, 400))
    else:
        image.save(path, dpi=(400, 400))
