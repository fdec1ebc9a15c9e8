"""Invented pages of several columns, as loose ALTO that marks no articles."""

import random
import textwrap
from xml.sax.saxutils import quoteattr

from wordfreq import top_n_list

LETTER, HEIGHT, LEADING, MEASURE, GUTTER = 10, 20, 26, 36, 30
PITCH = MEASURE * LETTER + GUTTER
_VOCABULARY = [word for word in top_n_list("en", 900)[100:] if word.isalpha()]


def prose(marker, words=60):
    """Return a paragraph that starts and ends with a word that no other has."""
    middle = " ".join(random.Random(marker).choices(_VOCABULARY, k=words))
    return f"The {marker} was {middle} he said {marker}end."


class ColumnPage:
    def __init__(self, columns=3):
        self.lines = []  # each a list of (word, x, y, w, h)
        self.feet = [200] * columns

    def heading(self, text, column, span=1, size=1.5):
        top = max(self.feet[column : column + span]) + LEADING
        width = len(text) * LETTER * size
        self.line(text, 50 + column * PITCH + (span * PITCH - GUTTER - width) / 2, top, size)
        self.feet[column : column + span] = [top + size * LEADING + 10] * span
        return self

    def text(self, text, *columns):
        """Set justified text, shared equally among the columns."""
        lines = textwrap.wrap(text, MEASURE)
        for number, line in enumerate(lines):
            column = columns[number * len(columns) // len(lines)]
            slack = (MEASURE - len(line)) * LETTER if number < len(lines) - 1 else 0
            self.line(line, 50 + column * PITCH, self.feet[column], slack=slack)
            self.feet[column] += LEADING
        return self

    def story(self, heading, text, *columns):
        return self.heading(heading, columns[0]).text(text, *columns)

    def line(self, text, x, y, size=1.0, slack=0):
        words = []
        for word in text.split():
            words.append((word, x, y, len(word) * LETTER * size, HEIGHT * size))
            x += (len(word) + 1) * LETTER * size + slack / max(text.count(" "), 1)
        self.lines.append(words)
        return self

    def write(self, folder, blocks="lines", skew=0.0):
        """`blocks`: shuffled "lines"; the same in "one" block; or "rows" across the columns."""
        lines = random.Random(0).sample(self.lines, len(self.lines))
        if blocks == "rows":
            words = sorted((word for line in lines for word in line), key=lambda word: word[1])
            lines = [[w for w in words if w[2] == y] for y in sorted({w[2] for w in words})]
        marked = [
            "<TextLine>"
            + "<SP/>".join(
                f'<String CONTENT={quoteattr(word)} HPOS="{x - skew * y + 50:.0f}" '
                f'VPOS="{y + skew * x:.0f}" WIDTH="{w:.0f}" HEIGHT="{h:.0f}"/>'
                for word, x, y, w, h in line
            )
            + "</TextLine>"
            for line in lines
        ]
        body = ("</TextBlock><TextBlock>" if blocks == "lines" else "").join(marked)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "0001.xml").write_text(
            "<alto><Description><MeasurementUnit>pixel</MeasurementUnit></Description><Layout>"
            f'<Page WIDTH="{len(self.feet) * PITCH + 200}" HEIGHT="{max(self.feet) + 200:.0f}">'
            f"<PrintSpace><TextBlock>{body}</TextBlock></PrintSpace></Page></Layout></alto>",
            "utf-8",
        )
        return folder


LOOSE = {"publication": "The Test Gazette", "date": "1901-03-02", "allow_missing": True}


def front_page():
    """A masthead, and four stories, of which the second turns a column."""
    page = ColumnPage().line("THE TEST GAZETTE", 300, 40, size=4)
    page.line("Saturday, March 2, 1901", 500, 150)
    page.story("FIRE AT SEA", prose("schooner"), 0)
    page.story("THE BUDGET", prose("excise", 120), 0, 1)
    page.story("A LIBEL", prose("alderman"), 1)
    return page.story("THE SHOW", prose("merino", 150), 2)
