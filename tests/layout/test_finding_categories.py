import textwrap
import tomllib
from pathlib import Path

import pytest

from indexer.model import ADVERTISING, LISTS, NEWS
from tests.support.deliveries import Story, write_issue

ITEMS = [
    (category, *map(str.strip, item.split("|", 1)))
    for category, items in tomllib.loads(
        Path(__file__).with_name("invented_items.toml").read_text("utf-8")
    ).items()
    for item in items
]
# By heading, the items that are known to get a wrong category.
MISJUDGED = {"POMPES FUNÈBRES", "Lokales.", "Brand in der Altstadt"}


def categories(archive):
    return [(view.article.category, view.article.derived) for view in archive.articles()]


def test_articles_that_are_no_more_than_articles_get_categories(make_archive, tmp_path):
    stories = [
        Story("\n".join(textwrap.fill(line, 40) for line in text.split(" / ")), heading, page=page)
        for page, (_, heading, text) in enumerate(ITEMS, 1)
    ]
    write_issue(tmp_path / "in", stories, profile="british-library", images=False)
    archive = make_archive(tmp_path / "in", find_categories=True, allow_missing=True)
    pairs = zip(ITEMS, categories(archive), strict=True)
    assert {item[1] for item, found in pairs if found != (item[0], ("category",))} == MISJUDGED


@pytest.mark.parametrize(
    ("profile", "category"), [("andp", NEWS), ("andp", LISTS), ("enmap", ADVERTISING)]
)
def test_a_category_that_the_delivery_states_stands(make_archive, tmp_path, profile, category):
    _, heading, text = ITEMS[0]
    write_issue(tmp_path / "in", [Story(text, heading, category)], profile=profile)
    assert categories(make_archive(tmp_path / "in", find_articles=True)) == [(category, ())]
