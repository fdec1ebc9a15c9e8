"""Scores each line for how likely it is to start an article.

The score is the log odds from a logistic model of the line and its neighbours, adjusted by a few
rules. Distances are in heights of the page's body type, as in `TextLines`.
"""

import tomllib
from functools import cache, cached_property
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from indexer.layout.columns import ColumnOrder
from indexer.layout.text_lines import LONG_LINE, LOWER, STOP, UPPER, Floats, Mask
from indexer.resources import mappings_dir

# What is added to a line's log odds when the OCR starts a block there, and when it does not.
_AT_A_BLOCK: Final = 0.5
_FOR_RARITY: Final = 0.7  # more, the more rarely a plain paragraph starts a block
_WITHIN_A_BLOCK: Final = -2.0

_DECISIVE_ODDS: Final = 5


class LineStyles:
    """How each line is set in its column. Each attribute is an array, in reading order."""

    def __init__(self, columns: ColumnOrder) -> None:
        self.columns = columns
        lines = self.lines = columns.lines
        self.measure = np.maximum(columns.right - columns.left, 1)  # the column's width
        self.indent = lines.left - columns.left
        self.shortfall = columns.right - lines.right  # the white after the line's end
        self.starts_leg = np.diff(columns.leg, prepend=-1) != 0
        gap = lines.top - _before(lines.bottom)
        self.starts_column = self.starts_leg & ((gap < -2) | (lines.left > _before(columns.right)))
        self.starts_column[0] = True
        # Beside the line before, as a table's cell is.
        self.in_a_row = ~self.starts_leg & (lines.middle - _before(lines.middle) < 0.5)
        inner_gaps = gap[~self.starts_leg & ~self.in_a_row]
        usual_gap = np.median(inner_gaps) if len(inner_gaps) else 0
        # The white above the line, beyond what is usual on the page.
        self.space = np.where(self.starts_column, 0, np.maximum(gap - usual_gap, 0))

        self.is_legible = (lines.letters >= 3) & (lines.letters >= 0.5 * lines.characters)
        margin = np.minimum(self.indent, self.shortfall)
        is_balanced = np.abs(self.indent - self.shortfall) < 1.5 + 0.5 * margin
        self.is_centred = self.is_legible & (margin > 1) & is_balanced
        self.is_signature = self.indent > 3 + 2 * self.shortfall  # set to the right
        self.is_capitals = self.is_legible & (lines.capitals > 0.65)
        # The size of the type, in doublings of the body's: 0 is body type, and 1 is twice that.
        size = np.log2(np.sqrt(lines.height * lines.pitch)).clip(-0.5, 1.5)
        self.size = np.where(self.is_legible, size, 0)

        self.is_display = self._find_display_lines()
        self.is_prose = (
            ~self.is_display
            & (lines.letters >= LONG_LINE * 0.8)
            & (self.indent + self.shortfall < 0.3 * self.measure)
        )
        # Lines of prose that open, and that close, in the middle of a sentence.
        self.is_in_a_sentence = self.is_prose & (lines.first == LOWER) & (self.indent < 1)
        self.is_unfinished = self.is_prose & (lines.last != STOP) & (self.shortfall < 3)

    def _find_display_lines(self) -> Mask:
        """Mark the lines that are set like headings: centred, in capitals, large or set apart."""
        lines = self.lines
        # A line's size is uncertain, so a slightly larger one counts only with white above it.
        is_larger = (self.size > 0.2) & (lines.pitch > 1.15) & (lines.letters >= 10)
        is_larger &= self.starts_column | (self.space > 0.5)
        # OCR does not show bold type, but a short line with no stop between paragraphs is a sign.
        is_side_heading = (
            (self.indent < 1)
            & (self.shortfall > 3)
            & (self.space > 0.5)
            & (lines.first == UPPER)
            & np.isin(lines.last, (LOWER, UPPER))
            & (_after(lines.first) == UPPER)
            & (_after((self.shortfall < 2) & (lines.letters >= LONG_LINE)) > 0)
        )
        stands_out = (
            self.is_centred | self.is_capitals | is_larger | is_side_heading | (self.size > 0.4)
        )
        is_display: Mask = self.is_legible & (lines.first != LOWER) & stands_out
        is_display |= self.size > 0.8
        # A heading's second and third lines may open in lower case.
        runs_on = (_before(lines.last) != STOP) & ~self.starts_column & (self.space < 1.5)
        runs_on &= np.abs(self.size - _before(self.size)) < 0.25
        runs_on &= self.is_centred | ((self.size > 0.25) & (lines.pitch > 1.15))
        for _ in range(2):
            is_display |= runs_on & (_before(is_display) > 0)
        return is_display

    @cached_property
    def starts_block(self) -> Mask:
        """Whether each line is the first of one of the OCR's blocks."""
        return np.diff(self.lines.block, prepend=-1) != 0  # type: ignore[no-any-return]

    def features(self) -> dict[str, Floats]:
        """Return the model's inputs for each line, under their names in article_starts.toml."""
        lines, is_display = self.lines, self.is_display
        has_line_above = ~self.starts_column
        follows_display = (_before(is_display) > 0) & has_line_above
        opens_display = is_display & ~follows_display
        follows_stop = _before(lines.last == STOP) > 0
        ends_short_in_a_letter = np.isin(lines.last, (LOWER, UPPER)) & (self.shortfall > 1)
        is_lower_case = lines.first == LOWER
        # These two reach 1 when there are two lines of prose nearby.
        prose_above = np.minimum(sum(_before(self.is_prose, n) for n in range(1, 5)), 2) / 2
        prose_below = np.minimum(sum(_after(self.is_prose, n) for n in range(1, 6)), 2) / 2
        space = np.log2(1 + self.space.clip(0, 4))
        widest_space_below = np.max([_after(space, n) for n in range(1, 4)], axis=0)
        # The lead is how much further a line is from the line above than its neighbours are.
        step = np.where(self.starts_column | self.in_a_row, 1, lines.middle - _before(lines.middle))
        lead = np.log2(np.maximum(step, 0.1) / _running_median(np.maximum(step, 0.5))).clip(0, 1)
        opens_centred_capitals = opens_display & self.is_centred & self.is_capitals
        features = {
            "constant": np.ones(len(lines)),
            "display": is_display,
            "first_display": opens_display,
            "centred": self.is_centred,
            "first_capitals": opens_display & self.is_capitals,
            "size": self.size.clip(0, 1),
            "crosshead": np.where(opens_centred_capitals, prose_above * prose_below, 0),
            "larger_than_above": (self.size - _before(self.size)).clip(0, 1),
            "display_after_prose": np.where(is_display, prose_above, 0),
            "display_before_prose": np.where(opens_display, prose_below, 0),
            "display_above": follows_display,
            "large_above": np.where(has_line_above, _before(self.size).clip(0, 1), 0),
            "prose_below": prose_below,
            "space": space,
            "some_space": self.space.clip(0, 0.8),
            "space_over_display": np.where(is_display, space, 0),
            "more_space_below": np.where(has_line_above, (_after(space) - space).clip(0, 1), 0),
            "wider_space_soon": (widest_space_below - space).clip(0, 1) * (1 - prose_below),
            "new_measure": self.starts_leg,
            "under_a_picture": (self.space > 6) & (self.size < 0.4),
            "lead": lead,
            "set_apart": np.minimum(lead, _after(lead)),
            "open_ended": ends_short_in_a_letter & follows_stop,
            "indented_below": is_display & (_after(self.is_prose & (self.indent > 0.5)) > 0),
            "sentence_ended": follows_stop,
            "short_line_above": _before(self.shortfall > 2),
            "word_broken_above": _before(lines.is_broken),
            "signature": self.is_signature,
            "signature_above": _before(self.is_signature),
            "lower_case": is_lower_case,
            "lower_case_below": is_display & (_after(is_lower_case) > 0),
            "opens_in_capitals": lines.opens_in_capitals & ~is_display,
            "figures": lines.digits.clip(0, 0.3) / 0.3,
            "illegible": ~self.is_legible,
            "in_a_row": self.in_a_row | (_after(self.in_a_row) > 0),
        }
        return {name: np.asarray(values, np.float64) for name, values in features.items()}


def start_odds(styles: LineStyles) -> Floats:
    """Return the log odds that each line starts an article."""
    weights = _weights()
    odds = np.sum([weights[name] * values for name, values in styles.features().items()], axis=0)
    odds += _odds_from_blocks(styles, odds)
    # Large type with white above it and text below, even after a picture or a running title.
    is_headline = styles.is_display & (styles.size > 0.3) & (styles.lines.letters >= 10)
    is_headline &= (styles.space > 2) & (sum(_after(styles.is_prose, n) for n in range(1, 7)) > 2)
    odds[is_headline] = np.maximum(odds[is_headline], 0)
    # Contractors differ most at the head of a column, so there a heading alone decides.
    is_heading = (styles.is_display & styles.is_legible)[styles.starts_column]
    odds[styles.starts_column] = np.where(is_heading, _DECISIVE_ODDS, -_DECISIVE_ODDS)
    # A name set to the right, just over a heading, signs the article above. Its odds pass down.
    signs_off = styles.is_signature & (_after(styles.size) > styles.size + 0.2)
    odds = np.where(_before(signs_off) > 0, np.maximum(odds, _before(odds)), odds)
    return np.where(styles.in_a_row | signs_off, -np.inf, odds)


def _odds_from_blocks(styles: LineStyles, odds: Floats) -> Floats:
    """Return what the OCR's own division into blocks adds to each line's log odds.

    One engine's blocks are paragraphs and another's are whole columns, so the blocks are trusted
    only as far as they agree with the clearest headings, and not if most lines start one.
    """
    is_clear_start = (odds > 0) & ~styles.starts_column
    agreement = (styles.starts_block[is_clear_start].sum() + 0.5) / (is_clear_start.sum() + 1)
    trust = np.clip((agreement - 0.3) / 0.4, 0, 1)
    trust *= np.clip(3 - 5 * styles.starts_block.mean(), 0, 1)
    # The fewer plain paragraphs start a block, the more it means that a line does.
    opens_paragraph = (odds < -3) & styles.is_prose & ~styles.starts_leg
    opens_paragraph &= _before((styles.lines.last == STOP) & (styles.shortfall > 2)) > 0
    rarity = np.log((opens_paragraph.sum() + 2) / (styles.starts_block[opens_paragraph].sum() + 1))
    at_a_block = _AT_A_BLOCK + _FOR_RARITY * min(rarity, 3)
    added: Floats = trust * np.where(styles.starts_block, at_a_block, _WITHIN_A_BLOCK)
    return added


def _before(values: NDArray[Any], distance: int = 1) -> Floats:
    """Return, for each line, the value of the line `distance` earlier, or 0 if there is none."""
    shifted = np.zeros(len(values))
    shifted[distance:] = values[:-distance]
    return shifted


def _after(values: NDArray[Any], distance: int = 1) -> Floats:
    """Return, for each line, the value of the line `distance` later, or 0 if there is none."""
    shifted = np.zeros(len(values))
    shifted[:-distance] = values[distance:]
    return shifted


def _running_median(values: Floats) -> Floats:
    """Return, for each line, the median of its own value and the five on either side."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, 5, "edge"), 11)
    return np.sort(windows)[:, 5]


@cache
def _weights() -> dict[str, float]:
    """Load the model's weights, which benchmarks/segmentation/fit_starts.py fits."""
    return tomllib.loads((mappings_dir() / "layout" / "article_starts.toml").read_text("utf-8"))
