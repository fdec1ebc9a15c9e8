"""A page's lines, grouped into articles that run on from column to column."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final, NamedTuple

import numpy as np

from indexer.layout.article_starts import LineStyles, start_odds
from indexer.layout.text_lines import Indexes, Mask

_LEAST_ODDS: Final = -1.1
_FOR_A_CROSSHEAD: Final = 1.5  # more log odds, to end a story whose heading is much larger
_FEWEST_CHARACTERS: Final = 60  # less is a heading, or a scrap of an advertisement
_HEADING_LINES: Final = 8
_INTRODUCTION_LINES: Final = 24
_LOOK_BACK: Final = 24  # stretches
# Sizes of type, as doublings of the body's.
_HEADLINE: Final = 0.5
_CROSSHEAD: Final = 0.3


class _Stretch(NamedTuple):
    """The lines of one leg from a heading, or the leg's top, to the next."""

    start: int
    stop: int


@dataclass(eq=False)
class _Story:
    headline: int  # the line in the largest type, of those that open it
    # The story with a headline that this one is set under, if its own heading is small.
    parent: "_Story | None" = None
    stretches: list[_Stretch] = field(default_factory=list)


def group_lines(styles: LineStyles, is_free: Mask) -> list[Indexes]:
    """Each article's lines, in reading order. Only lines that are free are given."""
    groups: list[Indexes] = []
    characters = styles.lines.characters
    for story in _StoryFinder(styles).stories(is_free):
        chosen = np.concatenate([np.arange(*each) for each in sorted(story.stretches)])
        # Specks and stray marks are no article.
        if groups and characters[chosen].sum() < _FEWEST_CHARACTERS / 4:
            chosen = np.append(groups.pop(), chosen)
        elif len(groups) == 1 and characters[groups[0]].sum() < _FEWEST_CHARACTERS / 4:
            chosen = np.append(chosen, groups.pop())
        groups.append(chosen)
    return groups


class _StoryFinder:
    def __init__(self, styles: LineStyles) -> None:
        self._styles, self._lines, self._columns = styles, styles.lines, styles.columns
        self._odds = start_odds(styles)
        self._size = styles.size * styles.is_display
        self._characters = np.append(0, np.cumsum(self._lines.characters))
        self._plain = np.append(0, np.cumsum(self._lines.characters * ~styles.is_display))
        self._column_width = self._lines.column_width
        self._read: list[_Stretch] = []
        self._owners: dict[_Stretch, _Story] = {}

    def stories(self, is_free: Mask) -> list[_Story]:
        styles = self._styles
        changes = np.diff(is_free, prepend=False)
        resumes = styles.is_in_a_sentence & (styles.space > 1)
        cuts = np.flatnonzero((self._odds > _LEAST_ODDS) | styles.starts_leg | changes | resumes)
        for stretch in map(_Stretch._make, pairwise([*cuts.tolist(), len(is_free)])):
            if is_free[stretch.start]:
                story = (
                    _Story(self._headline(stretch))
                    if changes[stretch.start]
                    else self._story_of(stretch)
                )
                story.stretches.append(stretch)
                self._read.append(stretch)
                self._owners[stretch] = story
        return list(dict.fromkeys(self._owners.values()))

    def _story_of(self, stretch: _Stretch) -> _Story:
        styles, start = self._styles, stretch.start
        before = self._owners[self._read[-1]]
        headline = self._headline(stretch)
        if not styles.starts_column[start] and self._is_only_a_heading(before):
            if self._size[before.headline] < _CROSSHEAD and (story := self._continued(stretch)):
                return story
            before.headline = max(before.headline, headline, key=self._size.__getitem__)
            return before
        if self._odds[start] <= _LEAST_ODDS:
            return self._continued(stretch) or before
        if self._size[headline] >= _CROSSHEAD - 0.1 * (styles.space[start] > 2):
            return _Story(headline)
        # What is left opens with a crosshead, a caption, a byline or white space alone.
        if self._is_introduced_by(before, start) or self._is_a_crosshead_of(before, start):
            return before
        if self._goes_on(stretch):
            return self._continued(stretch) or before
        if story := self._block_around(stretch):
            return story
        parent = before.parent or before
        is_under = self._size[parent.headline] > _HEADLINE and not styles.starts_column[start]
        return _Story(headline, parent if is_under else None)

    def _headline(self, stretch: _Stretch) -> int:
        """A smaller line may be set over it."""
        return stretch.start + int(self._size[stretch.start : stretch.stop][:3].argmax())

    def _is_only_a_heading(self, story: _Story) -> bool:
        if len(story.stretches) > _HEADING_LINES:
            return False
        size, plain = (
            sum(running[stop] - running[start] for start, stop in story.stretches)
            for running in (self._characters, self._plain)
        )
        return bool(size < _FEWEST_CHARACTERS or plain < _FEWEST_CHARACTERS / 3)

    def _is_introduced_by(self, story: _Story, line: int) -> bool:
        """Whether all of the story so far is a heading and its lead, set wider than this line."""
        styles, first = self._styles, story.headline
        return bool(
            line - first <= _INTRODUCTION_LINES
            and not styles.starts_column[line]
            and styles.is_display[first]
            and (not styles.is_display[line] or self._size[first] > _HEADLINE)
            and styles.measure[first:line].min() > 1.4 * styles.measure[line]
        )

    def _is_a_crosshead_of(self, story: _Story, line: int) -> bool:
        return bool(
            self._size[story.headline] > _HEADLINE
            and self._odds[line] < _LEAST_ODDS + _FOR_A_CROSSHEAD
        )

    def _first_prose(self, stretch: _Stretch) -> int:
        return stretch.start + int(self._styles.is_prose[stretch.start : stretch.stop][:4].argmax())

    def _goes_on(self, stretch: _Stretch) -> bool:
        """Whether its text opens in the middle of a sentence, as under a caption."""
        styles, line = self._styles, self._first_prose(stretch)
        is_apart = line == stretch.start or styles.starts_column[stretch.start]
        return bool(styles.is_in_a_sentence[line] and is_apart)

    def _is_under(self, story: _Story, line: int) -> bool:
        """Whether the story has a headline over several columns, and the line's is one."""
        columns, headline = self._columns, story.headline
        return bool(
            self._size[headline] > _HEADLINE
            and columns.left[headline] + 0.5 * self._column_width < columns.left[line]
            and columns.right[headline] > columns.left[line] + 0.4 * self._column_width
            and self._lines.top[headline] < self._lines.top[line]
        )

    def _block_around(self, stretch: _Stretch) -> _Story | None:
        """The story with a headline whose earlier legs go further down the page than this."""
        styles, line = self._styles, stretch.start
        for each in self._beside(stretch):
            story = self._owners[each]
            headline = story.headline
            if styles.starts_column[line]:
                under_a_picture = (
                    self._lines.top[line] - self._lines.top[story.stretches[0].stop - 1] > 8
                )
                is_within = under_a_picture and self._is_under(story, line)
            else:
                is_within = (
                    story is self._owners[self._read[-1]]
                    and self._size[headline] > _HEADLINE
                    and styles.measure[headline] > 1.4 * self._column_width
                )
            if is_within and self._lines.bottom[each.stop - 1] > self._lines.top[line] + 2:
                return story
        return None

    def _beside(self, stretch: _Stretch) -> list[_Stretch]:
        """The latest stretches of text in the column before that end below the top of this."""
        columns, start = self._columns, stretch.start
        return [
            each
            for each in self._read[: -_LOOK_BACK - 1 : -1]
            if abs(columns.right[each.stop - 1] - columns.left[start]) < 4
            and self._lines.bottom[each.stop - 1] > self._lines.top[start]
            and self._styles.is_prose[max(each.start, each.stop - 3) : each.stop].any()
        ]

    def _continued(self, stretch: _Stretch) -> _Story | None:
        """The story that text with no heading carries on, where that may not be the last one."""
        styles, start = self._styles, stretch.start
        if not styles.starts_column[start]:
            if (
                not styles.is_in_a_sentence[self._first_prose(stretch)]
                or styles.is_unfinished[start - 1]
            ):
                return None
            candidates = [
                each for each in self._beside(stretch) if styles.is_unfinished[each.stop - 1]
            ]
        else:
            candidates = [self._read[-1], *self._beside(stretch)]
        if not candidates:
            return None
        story = self._owners[max(candidates, key=lambda each: self._fit(each, stretch))]
        parent = story.parent
        if parent and self._is_under(parent, start):
            # It comes back under the headline, so the small headings on the way were crossheads.
            last = story.stretches[0]
            for each in self._read[-2 * _LOOK_BACK :]:
                owner = self._owners[each]
                if owner.parent is parent and owner.stretches[0] <= last:
                    parent.stretches.append(each)
                    self._owners[each] = parent
            return parent
        return story

    def _fit(self, earlier: _Stretch, later: _Stretch) -> float:
        """How well one stretch is carried on by another."""
        styles, lines = self._styles, self._lines
        last, first = earlier.stop - 1, self._first_prose(later)
        story = self._owners[earlier]
        if styles.is_in_a_sentence[first]:
            sense = 2.0 if styles.is_unfinished[last] else 0
        else:
            opens_paragraph = styles.indent[first] > 0.7
            sense = 1.2 * (styles.is_unfinished[last] != opens_paragraph) * styles.is_prose[first]
        # Set as a block under one heading, a story's legs start level and end level.
        ends_level = abs(lines.bottom[last] - lines.bottom[later.stop - 1]) < 2.5
        starts_level = abs(lines.top[earlier.start] - lines.top[later.start]) < 6
        return float(
            sense
            + 1.3 * (earlier is self._read[-1])
            + ends_level * (1.0 + 1.5 * starts_level)
            + 1.5 * self._is_under(story.parent or story, later.start)
        )
