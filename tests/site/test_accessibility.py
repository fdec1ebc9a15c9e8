"""Every kind of page, under axe-core and on the narrowest screen that WCAG names."""

import pytest

from tests.support.browser import DESKTOP, NARROWEST, accessibility_faults, violations, watched_page
from tests.support.town import kinds_of_page


@pytest.mark.parametrize(
    ("screen", "language"),
    [(DESKTOP, "en"), (NARROWEST, "fr"), (NARROWEST, "de")],
    ids=["desktop", "phone-fr", "phone-de"],
)
def test_no_page_breaks_a_rule_or_scrolls_sideways(
    browser, reader, multilingual_url, screen, language
):
    with watched_page(browser, allow=["status of 404"], locale=language, **screen) as page:
        faults = accessibility_faults(page, multilingual_url, kinds_of_page(reader).values())
        page.evaluate("document.querySelector('h1').append(new Image())")
        assert "image-alt" in [violation["id"] for violation in violations(page)]
    assert not faults, "\n".join(faults)
