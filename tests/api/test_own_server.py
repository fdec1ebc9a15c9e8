"""`create_app` in a library's own server, with its own hooks."""

import subprocess
import sys

from flask import request

from tests.support.routes import addresses, parameters_in
from webapp.app import create_app


def test_a_hook_that_refuses_stops_every_route_and_cached_tiles_too(gazette):
    app = create_app(gazette)
    app.before_request(lambda: None if "X-Reader" in request.headers else ("Sign in", 401))
    client, allowed = app.test_client(), set()

    for url in addresses(app, parameters_in(gazette)):
        for _ in range(2):  # a picture is drawn, and then read from the cache
            with client.get(url, headers={"X-Reader": "known"}) as admitted:
                if admitted.status_code == 200:
                    allowed.add(url)
        for headers in ({}, {"If-None-Match": admitted.headers.get("ETag", "*")}):
            refused = client.get(url, headers=headers)
            assert (refused.status_code, refused.text) == (401, "Sign in"), url

    assert "/api/v1/search" in allowed
    assert any(url.endswith("/0,0,512,512/512,512/0/default.jpg") for url in allowed)


UNTUNED = """
import gc, sys
state = lambda: (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count())
before = state()
from backnumber import Archive, create_app
with Archive.open(sys.argv[1]) as archive:
    assert create_app(archive).test_client().get("/api/v1/search?q=wool").status_code == 200
assert state() == before
"""


def test_the_garbage_collector_is_left_alone(gazette):
    subprocess.run([sys.executable, "-c", UNTUNED, gazette.directory], check=True)
