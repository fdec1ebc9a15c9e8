"""Keeps a column's run of advertisements together, as contractors zone them.

Inside a display advertisement every line looks like a heading, so a cut there is often wrong.
"""

from dataclasses import replace

from indexer.model import ADVERTISING, Article, IssueText, in_one


def join_advertisements(content: IssueText) -> IssueText:
    runs: list[list[Article]] = []
    for article in content.articles:
        if runs and _follows(runs[-1][-1], article):
            runs[-1].append(article)
        else:
            runs.append([article])
    return replace(content, articles=tuple(in_one(run) if run[1:] else run[0] for run in runs))


def _follows(upper: Article, lower: Article) -> bool:
    if not all(each.is_found and each.category == ADVERTISING for each in (upper, lower)):
        return False
    above, below = upper.zones[-1].box, lower.zones[0].box
    shared = min(above.x + above.w, below.x + below.w) - max(above.x, below.x)
    widths = [max(zone.box.w for zone in each.zones) for each in (upper, lower)]
    is_near = above.y < below.y < above.y + above.h + min(widths) / 2
    return upper.pages == lower.pages and shared > 0 and is_near and max(widths) < 1.6 * min(widths)
