"""Lays out and draws substitute targets, which stand in for pages that cannot be shown."""

import io
from dataclasses import dataclass
from typing import Final, NamedTuple

from PIL import Image, ImageDraw

from indexer.archive import PageView
from indexer.model import Box, IssueStatus, PageStatus
from webapp import formatting
from webapp.imaging import lettering
from webapp.imaging.geometry import Rect, Size, page_size
from webapp.translations import _

PAPER: Final = "#f6f2e9"
INK: Final = "#26221c"
FAINT_INK: Final = "#5f584c"
_RULE: Final = "#a79e8c"
_LEADING: Final = 1.35
_LINE_UNITS: Final = 78  # the longest line, in hundredths of the page's width
_LOGO_SIDE: Final = 1600


class TargetMessage(NamedTuple):
    headline: str
    explanation: str


class _TargetLine(NamedTuple):
    text: str
    left: float
    baseline: float
    size: float
    ink: str


def target_message(view: PageView) -> TargetMessage:
    """Return what a page's target says of why the page is not shown, in the reader's language."""
    if view.issue.status is IssueStatus.MISSING:
        return TargetMessage(
            _("Issue missing"), _("No copy of this issue was to be had for digitising.")
        )
    if view.issue.status is IssueStatus.WITHDRAWN:
        return TargetMessage(
            _("Issue withdrawn"), _("The library has withdrawn this issue from view.")
        )
    if view.page.status is PageStatus.MISSING:
        return TargetMessage(
            _("Page missing"), _("This page is missing from the copy that was digitised.")
        )
    if view.page.status is PageStatus.WITHDRAWN:
        return TargetMessage(
            _("Page withdrawn"), _("The library has withdrawn this page from view.")
        )
    if view.page.scan is None:
        return TargetMessage(
            _("Image unavailable"), _("The collection has no picture of this page.")
        )
    return TargetMessage(
        _("Image unavailable"), _("The picture of this page cannot be shown just now.")
    )


def page_name(view: PageView) -> str:
    """Return a page's name for readers: its supplement or section, if any, and its label."""
    label = formatting.page_label(view.page)
    name = formatting.sentence(formatting.pages([label])) if any(map(str.isdigit, label)) else label
    return ", ".join(filter(None, (formatting.part(view.page), name)))


@dataclass(frozen=True)
class Target:
    """A target's layout in the page's own pixels. It is drawn afresh at each level, so is sharp."""

    lines: list[_TargetLine]
    rules: list[Box]
    logo: tuple[Image.Image, Box] | None

    def read(self, area: Rect, level: int) -> Image.Image:
        """Draw an area of the target, given in the pixels of `level`."""
        image = Image.new("RGB", area.size, PAPER)
        draw = ImageDraw.Draw(image)
        for rule in self.rules:
            image.paste(_RULE, Rect.of(rule).at_level(level).moved(-area.left, -area.top))
        scale = 2**level
        for line in self.lines:
            left, baseline, size = line.left / scale, line.baseline / scale, line.size / scale
            if area.top - size < baseline < area.bottom + 2 * size:
                lettering.draw_line(
                    draw, line.text, left - area.left, baseline - area.top, size, line.ink
                )
        if self.logo:
            logo, box = self.logo
            frame = Rect.of(box).at_level(level).moved(-area.left, -area.top)
            if not frame.within(area.size).is_empty:
                image.paste(logo.resize(frame.size, Image.Resampling.LANCZOS), frame)
        return image


def lay_out_target(view: PageView, logo_file: bytes | None) -> Target:
    """Lay out a page's target: the paper, date and page, what is wrong, and the contributor."""
    size = page_size(view.page)
    # Everything is measured in hundredths of the width of an upright page.
    unit = min(size.width, size.height / 1.3) / 100
    page, issue = view.page, view.issue
    headline, explanation = target_message(view)
    date = page.supplement.date if page.supplement and page.supplement.date else issue.date

    layout = _TargetLayout(size.width / 2, unit)
    layout.add_text(issue.publication.name, 6.4, INK, most_lines=3)
    layout.add_space(1.5)
    layout.add_text(formatting.full_date(date), 3.3, FAINT_INK, most_lines=1)
    if issue.status is IssueStatus.PRESENT:
        layout.add_text(page_name(view), 3.3, FAINT_INK, most_lines=2)
    layout.add_rule()
    layout.add_text(headline, 8.4, INK, most_lines=1)
    layout.add_space(1)
    layout.add_text(explanation, 3, FAINT_INK, most_lines=2)
    logo = _open_logo(logo_file)
    if logo or issue.contributor:
        layout.add_rule()
    if logo:
        layout.add_logo(logo, Size(round(36 * unit), round(14 * unit)))
    layout.add_text(issue.contributor, 3.6, INK, most_lines=3)

    target = layout.centred_on(size.height)
    target.rules.extend(_frame(size, 4 * unit, 0.35 * unit) + _frame(size, 5 * unit, 0.1 * unit))
    return target


def notice(text: str, size: Size) -> Image.Image:
    """Draw a few words on plain paper, for an excerpt, which would show only a target's corner."""
    image = Image.new("RGB", size, PAPER)
    type_size = min(size.height / 3, size.width / 20)
    left = (size.width - lettering.width(text, type_size)) / 2
    baseline = size.height / 2 + type_size / 3
    lettering.draw_line(ImageDraw.Draw(image), text, left, baseline, type_size, FAINT_INK)
    return image


class _TargetLayout:
    """Lays out centred text, rules and a logo, from the top down, in multiples of `unit`."""

    def __init__(self, centre: float, unit: float) -> None:
        self._centre = centre
        self._unit = unit
        self._height = 0.0
        self._lines: list[_TargetLine] = []
        self._rules: list[Box] = []
        self._logo: tuple[Image.Image, Box] | None = None

    def add_space(self, units: float) -> None:
        self._height += units * self._unit

    def add_text(self, text: str, units: float, ink: str, *, most_lines: int) -> None:
        """Add text at a type size of `units`, wrapped and shrunk to fit in `most_lines`."""
        lines, size = lettering.fit_lines(
            text, units * self._unit, _LINE_UNITS * self._unit, most_lines
        )
        for line in lines:
            left = self._centre - lettering.width(line, size) / 2
            self._lines.append(_TargetLine(line, left, self._height + size, size, ink))
            self._height += size * _LEADING

    def add_rule(self) -> None:
        self.add_space(5.5)
        size = Size(16, 1).scaled(self._unit)._replace(height=max(1, round(self._unit / 7)))
        self._rules.append(self._centred_box(size))
        self.add_space(5.5)

    def add_logo(self, image: Image.Image, room: Size) -> None:
        """Add a logo, scaled to fit `room`."""
        size = Size(*image.size).scaled(min(room.width / image.width, room.height / image.height))
        self._logo = (image, self._centred_box(size))
        self._height += size.height
        self.add_space(2.5)

    def centred_on(self, height: int) -> Target:
        """Return the finished target, moved down to the middle of a page of this height."""
        drop = round((height - self._height) * 0.46)  # a little high, which looks central
        logo = None
        if self._logo:
            image, box = self._logo
            logo = (image, box._replace(y=box.y + drop))
        return Target(
            [line._replace(baseline=line.baseline + drop) for line in self._lines],
            [rule._replace(y=rule.y + drop) for rule in self._rules],
            logo,
        )

    def _centred_box(self, size: Size) -> Box:
        """Return a box of `size`, centred under what has been added so far."""
        return Box(round(self._centre - size.width / 2), round(self._height), *size)


def _frame(size: Size, inset: float, weight: float) -> list[Box]:
    """Return the four rules of a border, `inset` from the edges of the page."""
    edge, thick = round(inset), max(1, round(weight))
    width, height = size.width - 2 * edge, size.height - 2 * edge
    return [
        Box(edge, edge, width, thick),
        Box(edge, edge + height - thick, width, thick),
        Box(edge, edge, thick, height),
        Box(edge + width - thick, edge, thick, height),
    ]


def _open_logo(file: bytes | None) -> Image.Image | None:
    """Decode a logo onto the paper's colour. Return None if there is none, or it is unreadable."""
    if file is None:
        return None
    try:
        with Image.open(io.BytesIO(file)) as image:
            layer = image.convert("RGBA")
    except OSError:
        return None  # a target with no logo is better than no target
    layer.thumbnail((_LOGO_SIDE, _LOGO_SIDE))
    return Image.alpha_composite(Image.new("RGBA", layer.size, PAPER), layer).convert("RGB")
