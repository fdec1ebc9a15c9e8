# ruff: noqa: E501
import textwrap

import pytest

from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS
from tests.support.columns import prose
from tests.support.deliveries import Story, write_issue

PRICES = "\n".join(f"Preferred {n} {90 + n} {91 + n}" for n in range(8))

# fmt: off
CASES = [
    (FAMILY_NOTICES, "DIED.", "On the 4th inst., at Millbrook, Ann, wife of John Reed, aged 61."),
    (FAMILY_NOTICES, "DIEO.", "On Monday, at her late resldence, Ann, bcloved wife of John Reed, aged 61."),
    (FAMILY_NOTICES, "ÉTAT-CIVIL", "Naissances. Jean Morel, rue Haute. Décès. Marie Roux, 71 ans, veuve Petit."),
    (FAMILY_NOTICES, "Todes-Anzeige.", "Heute verschied nach langem Leiden unser lieber Vater Karl Roth."),
    (FAMILY_NOTICES, "", "Heden overleed onze geliefde Vader, Jan Smit, in den ouderdom van 70 jaren."),
    (FAMILY_NOTICES, "", "VERLOBTE:\nANNA ROTH\nKARL MEIER\nBeehren sich ihre Verlobung anzuzeigen.\nHalle,\n3. Mai 1889."),
    (FAMILY_NOTICES, "", "SMITH—JONES.\nGOLDEN WEDDING.\nCongratulations to Mum and Dad\non their wedding anniversary.\nLove from Ann."),
    (NEWS, "DIED AT HIS POST", "The driver was found yesterday, and the police said that he had died of cold."),
    (NEWS, "THE BUDGET", prose("excise")),
    (NEWS, "", "Eilen kaupungin valtuusto kokoontui ja päätti rakentaa uuden sillan joen yli."),
    (LISTS, "PRICE OF STOCKS.", PRICES),
    (LISTS, "Pörssi", PRICES),
    (ADVERTISING, "", "FOR SALE, a superior Piano, cheap. Apply to Mrs. Lane, King Street."),
    (ADVERTISING, "", "A VENDRE, belle maison avec jardin, prix modérés. S'adresser au notaire."),
    (ADVERTISING, "", "Eine Wohnung ist sofort billig zu vermiethen. Näheres in der Expedition."),
    (ADVERTISING, "", "TE KOOP een puike Piano, billijke prijzen. Te bevragen bij den Makelaar."),
]
# fmt: on


def categories(archive):
    return [(view.article.category, view.article.derived) for view in archive.articles()]


def test_articles_that_are_no_more_than_articles_get_categories(make_archive, tmp_path):
    stories = [
        Story(text if "\n" in text else textwrap.fill(text, 40), heading, page=page)
        for page, (_, heading, text) in enumerate(CASES, 1)
    ]
    write_issue(tmp_path / "in", stories, profile="british-library", images=False)
    archive = make_archive(tmp_path / "in", find_categories=True, allow_missing=True)
    assert categories(archive) == [(category, ("category",)) for category, _, _ in CASES]


@pytest.mark.parametrize(
    ("profile", "category"), [("andp", NEWS), ("andp", LISTS), ("enmap", ADVERTISING)]
)
def test_a_category_that_the_delivery_states_stands(make_archive, tmp_path, profile, category):
    _, heading, text = CASES[0]
    write_issue(tmp_path / "in", [Story(text, heading, category)], profile=profile)
    assert categories(make_archive(tmp_path / "in", find_articles=True)) == [(category, ())]
