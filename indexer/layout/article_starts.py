"""How likely each line is to start an article, by a logistic model of it and its neighbours."""

import tomllib
from functools import cache, cached_property
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from indexer.layout.columns import ColumnOrder
from indexer.layout.text_lines import LONG_LINE, LOWER, OTHER, STOP, UPPER, Floats, Mask
from indexer.resources import mappings_dir

# What it adds to the log odds that the OCR starts a block at a line, or does not.
_AT_A_BLOCK: Final = 0.5
_FOR_RARITY: Final = 0.7
_WITHIN_A_BLOCK: Final = -2.0


class LineStyles:
    """How each line is set in its column. Arrays are in reading order."""

    def __init__(self, columns: ColumnOrder) -> None:
        self.columns = columns
        lines = self.lines = columns.lines
        self.measure = np.maximum(columns.right - columns.left, 1)
        self.indent = lines.left - columns.left
        self.shortfall = columns.right - lines.right
        self.starts_leg = np.diff(columns.leg, prepend=-1) != 0
        space = lines.top - _before(lines.bottom)
        self.starts_column = self.starts_leg & (
            (space < -2) | (lines.left > _before(columns.right))
        )
        self.starts_column[0] = True
        self.in_a_row = ~self.starts_leg & (lines.middle - _before(lines.middle) < 0.5)
        usual = space[~self.starts_leg & ~self.in_a_row]
        self.space = np.where(
            self.starts_column, 0, np.maximum(space - (np.median(usual) if len(usual) else 0), 0)
        )
        legible = (lines.letters >= 3) & (lines.letters >= 0.5 * lines.characters)
        self.is_legible = legible
        margin = np.minimum(self.indent, self.shortfall)
        balanced = np.abs(self.indent - self.shortfall) < 1.5 + 0.5 * margin
        self.is_centred = legible & (margin > 1) & balanced
        self.is_signature = self.indent > 3 + 2 * self.shortfall
        self.is_capitals = legible & (lines.capitals > 0.65)
        self.size = np.log2(np.sqrt(lines.height * lines.pitch)).clip(-0.5, 1.5) * legible
        # A line's size is uncertain, so a slight one counts only with white above it.
        is_larger = (self.size > 0.2) & (lines.pitch > 1.15) & (lines.letters >= 10)
        is_larger &= self.starts_column | (self.space > 0.5)
        # Bold type cannot be seen, but a short line with no stop between paragraphs can.
        is_flush = (self.indent < 1) & (self.shortfall > 3) & np.isin(lines.last, (LOWER, UPPER))
        is_flush &= (
            (self.space > 0.5) & (lines.first == UPPER) & (_before(lines.first, -1) == UPPER)
        )
        is_flush &= _before((self.shortfall < 2) & (lines.letters >= LONG_LINE), -1) > 0
        self.is_display = legible & (lines.first != LOWER) & (
            self.is_centred | self.is_capitals | is_larger | is_flush | (self.size > 0.4)
        ) | (self.size > 0.8)
        # A heading's later lines may open in lower case.
        runs_on = (_before(lines.last) != STOP) & ~self.starts_column & (self.space < 1.5)
        runs_on &= np.abs(self.size - _before(self.size)) < 0.25
        runs_on &= self.is_centred | ((self.size > 0.25) & (lines.pitch > 1.15))
        for _ in range(2):
            self.is_display |= runs_on & (_before(self.is_display) > 0)
        self.is_prose = (
            ~self.is_display
            & (lines.letters >= LONG_LINE * 0.8)
            & (self.indent + self.shortfall < 0.3 * self.measure)
        )
        self.is_in_a_sentence = self.is_prose & (lines.first == LOWER) & (self.indent < 1)
        self.is_unfinished = self.is_prose & (lines.last != STOP) & (self.shortfall < 3)

    @cached_property
    def starts_block(self) -> Mask:
        return np.diff(self.lines.block, prepend=-1) != 0  # type: ignore[no-any-return]

    def features(self) -> dict[str, Floats]:
        lines = self.lines
        display, prose = self.is_display * 1.0, self.is_prose * 1.0
        opens = display * (1 - _before(display) * ~self.starts_column)
        space = np.log2(1 + self.space.clip(0, 4))
        prose_above = np.minimum(sum(_before(prose, n) for n in (1, 2, 3, 4)), 2) / 2
        prose_below = np.minimum(sum(_before(prose, -n) for n in (1, 2, 3, 4, 5)), 2) / 2
        ended = _before((lines.last == STOP) * 1.0)
        is_signature = self.is_signature * 1.0
        run_in = lines.opens_in_capitals * (1 - display)
        step = np.where(self.starts_column | self.in_a_row, 1, lines.middle - _before(lines.middle))
        lead = np.log2(np.maximum(step, 0.1) / _around(np.maximum(step, 0.5))).clip(0, 1)
        is_short = self.shortfall > 1
        features = {
            "constant": np.ones(len(lines)),
            "display": display,
            "first_display": opens,
            "centred": self.is_centred * 1.0,
            "first_capitals": opens * self.is_capitals,
            "size": self.size.clip(0, 1),
            "crosshead": opens * self.is_centred * self.is_capitals * prose_above * prose_below,
            "larger_than_above": (self.size - _before(self.size)).clip(0, 1),
            "display_after_prose": display * prose_above,
            "display_before_prose": opens * prose_below,
            "display_above": _before(display) * ~self.starts_column,
            "large_above": _before(self.size).clip(0, 1) * ~self.starts_column,
            "prose_below": prose_below,
            "space": space,
            "some_space": self.space.clip(0, 0.8),
            "space_over_display": space * display,
            "more_space_below": (_before(space, -1) - space).clip(0, 1) * ~self.starts_column,
            "wider_space_soon": (np.max([_before(space, -n) for n in (1, 2, 3)], 0) - space).clip(
                0, 1
            )
            * (1 - prose_below),
            "new_measure": self.starts_leg * 1.0,
            "under_a_picture": (self.space > 6) * (self.size < 0.4),
            "lead": lead,
            "set_apart": np.minimum(lead, _before(lead, -1)),
            "open_ended": ((lines.last <= UPPER) & (lines.last != OTHER)) * is_short * ended,
            "indented_below": _before(prose * (self.indent > 0.5), -1) * display,
            "sentence_ended": ended,
            "short_line_above": _before((self.shortfall > 2) * 1.0),
            "word_broken_above": _before(lines.is_broken * 1.0),
            "signature": is_signature,
            "signature_above": _before(is_signature),
            "lower_case": (lines.first == LOWER) * 1.0,
            "lower_case_below": _before((lines.first == LOWER) * 1.0, -1) * display,
            "opens_in_capitals": run_in,
            "figures": lines.digits.clip(0, 0.3) / 0.3,
            "illegible": ~self.is_legible * 1.0,
            "in_a_row": np.maximum(self.in_a_row, _before(self.in_a_row * 1.0, -1)),
        }
        return {name: np.asarray(values, np.float64) for name, values in features.items()}


def start_odds(styles: LineStyles) -> Floats:
    """Log odds. The OCR's blocks count for as much as they agree with the clearest headings:
    some are paragraphs, and some are whole columns."""
    weights = _weights()
    odds = np.sum([weights[name] * values for name, values in styles.features().items()], axis=0)
    clear = (odds > 0) & ~styles.starts_column
    agreement = (styles.starts_block[clear].sum() + 0.5) / (clear.sum() + 1)
    trust = np.clip((agreement - 0.3) / 0.4, 0, 1) * np.clip(
        3 - 5 * styles.starts_block.mean(), 0, 1
    )
    # The fewer plain paragraphs start a block, the more it means that a line does.
    paragraphs = (odds < -3) & styles.is_prose & ~styles.starts_leg
    paragraphs &= _before((styles.lines.last == STOP) & (styles.shortfall > 2)) > 0
    rarity = np.log((paragraphs.sum() + 2) / (styles.starts_block[paragraphs].sum() + 1))
    at_a_block = _AT_A_BLOCK + _FOR_RARITY * min(rarity, 3)
    odds += trust * np.where(styles.starts_block, at_a_block, _WITHIN_A_BLOCK)
    # Large type with white above it and text below, even after a picture or a running title.
    is_headline = styles.is_display & (styles.size > 0.3) & (styles.lines.letters >= 10)
    is_headline &= (styles.space > 2) & (sum(_before(styles.is_prose, -n) for n in range(1, 7)) > 2)
    odds[is_headline] = np.maximum(odds[is_headline], 0)
    # Contractors differ most at the head of a column, so there a heading alone decides.
    is_heading = styles.is_display & styles.is_legible
    odds[styles.starts_column] = np.where(is_heading, 5, -5)[styles.starts_column]
    # A name set to the right, over the next article's heading, ends the one before.
    signs = styles.is_signature & (_before(styles.size, -1) > styles.size + 0.2)
    odds = np.where(_before(signs) > 0, np.maximum(odds, _before(odds)), odds)
    return np.where(styles.in_a_row | signs, -np.inf, odds)


def _before(values: NDArray[Any], lines: int = 1) -> Floats:
    """For each line, the value so many lines earlier; 0 beyond the page."""
    moved = np.zeros(len(values))
    if lines > 0:
        moved[lines:] = values[:-lines]
    else:
        moved[:lines] = values[-lines:]
    return moved


def _around(values: Floats) -> Floats:
    """For each line, the median of the eleven about it."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, 5, "edge"), 11)
    return np.sort(windows)[:, 5]


@cache
def _weights() -> dict[str, float]:
    return tomllib.loads((mappings_dir() / "layout" / "article_starts.toml").read_text("utf-8"))
