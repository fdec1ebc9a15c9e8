"""Every kind of page, under axe-core and on the narrowest screen that WCAG names."""

import pytest

from tests.support.browser import DESKTOP, PHONE, node_file, watched_page
from tests.support.town import link

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
NARROWEST = {**PHONE, "viewport": {"width": 320, "height": 640}}


def violations(page):
    options = {"runOnly": RULES, "resultTypes": ["violations"], "preload": False}
    return page.evaluate("async options => (await axe.run(options)).violations", options)


@pytest.fixture(scope="module")
def kinds_of_page(reader):
    def article(query):
        return link(reader.open("/", q=query), ".result a")

    wreck = reader.article("schooner")
    issue = reader.follow(wreck, ".breadcrumbs a", "March")
    return {
        "home": "/",
        "results": "/?q=Treasury+OR+harbour&category=News&year=1901&limit=2",
        "nothing found": "/?q=schooner+zeppelin",
        "advanced": "/advanced",
        "help": "/help",
        "papers": "/papers",
        "calendar": link(wreck, ".breadcrumbs a", "Gazette"),
        "issue": link(wreck, ".breadcrumbs a", "March"),
        "missing issue": link(issue, "a[rel=next]"),
        "page": link(wreck, ".breadcrumbs a", "Page 3"),
        "missing page": link(issue, ".thumbnails a", "Missing"),
        "page with no image": link(reader.article("lighthouse"), ".breadcrumbs a", "Page"),
        "article": article("schooner"),
        "article with no image": article("lighthouse"),
        "markup": article("hostile"),
        "not found": "/nowhere",
    }


@pytest.mark.parametrize("screen", [DESKTOP, NARROWEST], ids=["desktop", "phone"])
def test_no_page_breaks_a_rule_or_scrolls_sideways(browser, town_url, kinds_of_page, screen):
    faults = []
    with watched_page(browser, allow=["status of 404"], **screen) as page:
        page.add_init_script(path=node_file("axe-core/axe.min.js"))
        for kind, url in kinds_of_page.items():
            page.goto(town_url + url)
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
