"""Signing in and saving over HTTPS, at an address with accents."""

import ssl
import threading
from contextlib import contextmanager

import pytest
import trustme
from lxml import html
from werkzeug.serving import make_server

from indexer.archive import Archive, ArchiveError
from indexer.settings import save_settings
from tests.support.browser import watched_page
from tests.support.readers import PASSWORD
from tests.support.serving import free_port
from webapp.app import create_app

ORIGIN, PREFIX = "https://xn--strae-oqa.example", "/p%C3%A9riodiques"


def app_at(gazette, public_url):
    gazette.accounts.add("Ada", PASSWORD)
    save_settings(gazette.directory, public_url=public_url)
    gazette._stores.reread_settings()
    return create_app(gazette)


def test_a_form_needs_no_referer_but_is_refused_from_another_site(gazette):
    app = app_at(gazette, "https://Straße.example:443/périodiques/")

    def sign_in(headers, *, has_token=True):
        client = app.test_client(use_cookies=False)
        form = client.get(f"{PREFIX}/sign-in")
        fields = dict(html.fromstring(form.text).xpath("//main//form")[0].form_values())
        fields = (fields if has_token else {}) | {"name": "Ada", "password": PASSWORD}
        cookie = {"Cookie": form.headers["Set-Cookie"].partition(";")[0]}
        return client.post(f"{PREFIX}/sign-in", data=fields, headers=headers | cookie).status_code

    for own in ({}, {"Origin": "null"}, {"Origin": ORIGIN}, {"Referer": f"{ORIGIN}{PREFIX}/"}):
        assert (sign_in(own), sign_in(own, has_token=False)) == (303, 403), own
    for foreign in (
        {"Origin": f"{ORIGIN}.test"},
        {"Origin": ORIGIN.replace("https", "http")},
        {"Origin": "null", "Referer": "https://other.example/"},
        {"Origin": "null", "Sec-Fetch-Site": "same-site"},
    ):
        assert sign_in(foreign) == 403, foreign

    page = f"{PREFIX}/articles/{gazette.races}"
    client = app.test_client()
    signed_out = client.post(f"{page}/tags", headers={"Referer": ORIGIN + page})
    assert signed_out.location == f"{PREFIX}/sign-in?next={page.replace('%', '%25')}"


def test_a_host_that_no_browser_could_ask_for_is_refused(gazette):
    save_settings(gazette.directory, public_url="https://é..example")
    with pytest.raises(ArchiveError, match="public_url must be"):
        Archive.open(gazette.directory)


@contextmanager
def served_with_tls(app, port):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    with make_server("127.0.0.1", port, app, threaded=True, ssl_context=context) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield
        finally:
            server.shutdown()
            thread.join()


def test_a_browser_that_sends_no_referer_signs_in_and_saves(gazette, browser):
    port = free_port()
    site = f"https://127.0.0.1:{port}/périodiques"
    app, referers = app_at(gazette, site), set()

    def withholding_referer(environ, start_response):
        def start(status, headers):
            return start_response(status, [*headers, ("Referrer-Policy", "no-referrer")])

        if environ["REQUEST_METHOD"] == "POST":
            referers.add(environ.get("HTTP_REFERER"))
        return app(environ, start)

    with (
        served_with_tls(withholding_referer, port),
        watched_page(browser, ignore_https_errors=True) as page,
    ):
        page.goto(f"{site}/articles/{gazette.races}/correct")
        page.fill("main [name=name]", "Ada")
        page.fill("main [name=password]", PASSWORD)
        page.press("main [name=password]", "Enter")
        page.get_by_role("textbox", name="Line 3").fill("at the Treasury grounds.")
        page.click("text=Save and close")
        page.locator(".transcript", has_text="Treasury").wait_for()
    assert referers == {None}
