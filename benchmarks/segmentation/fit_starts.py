"""Fits the weights in mappings/layout/article_starts.toml, on the tuning papers alone.

python -m benchmarks.segmentation.fit_starts
"""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from benchmarks.segmentation.article_scores import true_pages
from benchmarks.segmentation.zoned_papers import TUNING, ZonedIssue, read_zoned, shuffled
from indexer.layout.found_articles import PageText
from indexer.layout.text_lines import Floats
from indexer.resources import mappings_dir

_PENALTY = 30.0
# Four papers have their accidents, so the weights are drawn towards what printers' custom suggests.
_EXPECTED = {
    "crosshead": 2.0,
    **dict.fromkeys(("display", "centred", "size", "larger_than_above"), 1.0),
    **dict.fromkeys(("display_after_prose", "space", "sentence_ended", "new_measure"), 1.5),
    **dict.fromkeys(
        ("display_above", "large_above", "lower_case_below", "illegible", "wider_space_soon"), -1.0
    ),
    **dict.fromkeys(("lower_case", "word_broken_above", "in_a_row", "under_a_picture"), -2.0),
}
_HEAD = """\
# Log odds that a line starts an article, for each feature in indexer/layout/article_starts.py.
# Written by `python -m benchmarks.segmentation.fit_starts`, from the zoning of The Statesman
# (British Library, CC0), the Journal des Débats and L'Ouest-Éclair (BnF, CC0), and the Beaver
# County News (University of Utah, Apache-2.0).
"""


def fit(issues: Sequence[ZonedIssue]) -> dict[str, float]:
    """Logistic regression by Newton's method. A paper counts by the root of its length."""
    pages = [(issue.paper, *page) for issue in issues for page in _examples(issue)]
    sizes = Counter[str]()
    for paper, _, starts, _ in pages:
        sizes[paper] += len(starts)
    names = list(pages[0][1])
    x = np.vstack([np.column_stack(list(features.values())) for _, features, _, _ in pages])
    y = np.concatenate([starts for _, _, starts, _ in pages])
    counts = np.concatenate([c * (len(y) / len(sizes) / sizes[p]) ** 0.5 for p, _, _, c in pages])
    penalty = np.diag([_PENALTY * (name != "constant") for name in names])
    expected = np.array([_EXPECTED.get(name, 0.0) for name in names])
    weights = np.zeros(len(names))
    for _ in range(20):
        p = 1 / (1 + np.exp(-x @ weights))
        slope = x.T @ (counts * (p - y)) + penalty @ (weights - expected)
        weights -= np.linalg.solve((x.T * counts * p * (1 - p)) @ x + penalty, slope)
    return dict(zip(names, weights.round(2).tolist(), strict=True))


def _examples(issue: ZonedIssue) -> Iterator[tuple[dict[str, Floats], Floats, Floats]]:
    """For each page: its lines' features, which start an article, and how much each counts."""
    truth = true_pages(issue.delivered)
    for page in shuffled(issue.bare, "lines").articles:
        if (true := truth.get(page.pages[0])) and (
            text := PageText.measured(page, issue.bare.issue)
        ):
            boxes = text.words.boxes[text.styles.lines.start].tolist()
            owners = [word.article if (word := true.get(tuple(box))) else "" for box in boxes]
            first_lines = {owner: line for line, owner in reversed(list(enumerate(owners)))}
            starts = np.zeros(len(owners))
            starts[list(first_lines.values())] = 1
            # Where an article is taken up again, a cut is neither right nor wrong.
            goes_on = np.array([a == b for a, b in zip(owners, ["", *owners], strict=False)])
            counts = (
                (goes_on | (starts > 0)) & (np.array(owners) != "") & ~text.styles.starts_column
            )
            yield text.styles.features(), starts, counts * 1.0


if __name__ == "__main__":
    fitted = fit([issue for folder in TUNING for issue in read_zoned(folder)])
    rows = "".join(f"{name} = {weight}\n" for name, weight in fitted.items())
    (mappings_dir() / "layout" / "article_starts.toml").write_text(_HEAD + rows, "utf-8")
