"""Every kind of page, under axe-core and on the narrowest screen that WCAG names."""

import pytest

from tests.support.browser import DESKTOP, PHONE, node_file, watched_page
from tests.support.town import kinds_of_page

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
NARROWEST = {**PHONE, "viewport": {"width": 320, "height": 640}}


def violations(page):
    options = {"runOnly": RULES, "resultTypes": ["violations"], "preload": False}
    return page.evaluate("async options => (await axe.run(options)).violations", options)


@pytest.mark.parametrize(
    ("screen", "language"),
    [(DESKTOP, "en"), (NARROWEST, "fr"), (NARROWEST, "de")],
    ids=["desktop", "phone-fr", "phone-de"],
)
def test_no_page_breaks_a_rule_or_scrolls_sideways(
    browser, reader, multilingual_url, screen, language
):
    faults = []
    with watched_page(browser, allow=["status of 404"], locale=language, **screen) as page:
        page.add_init_script(path=node_file("axe-core/axe.min.js"))
        for kind, url in kinds_of_page(reader).items():
            page.goto(multilingual_url + url)
            if page.locator(".stage").count():
                page.wait_for_selector(".viewer-page.shown", state="attached")
            page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            faults += [
                f"{kind}: {violation['id']}: {node['html'][:120]}: {node['failureSummary']}"
                for violation in violations(page)
                for node in violation["nodes"]
            ]
            if page.evaluate("document.documentElement.scrollWidth") > screen["viewport"]["width"]:
                faults.append(f"{kind}: wider than the screen")

        page.evaluate("document.querySelector('h1').append(new Image())")
        assert [violation["id"] for violation in violations(page)] == ["image-alt"]
    assert not faults, "\n".join(faults)
