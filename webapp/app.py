"""Puts the web application together."""

from flask import Flask

from indexer.archive import Archive
from webapp import api, health, iiif, pictures, site
from webapp.addresses import at_public_address
from webapp.context import attach
from webapp.failures import handle_failures
from webapp.headers import add_headers
from webapp.iiif import image
from webapp.imaging import Pictures
from webapp.monitoring import Monitor, note_route
from webapp.prepared_tiles import PreparedTiles


def create_app(archive: Archive) -> Flask:
    """The site, the JSON API and IIIF for one archive. Flask's hooks see every request."""
    return _assemble(archive, tiles_skip_flask=False)


def create_server_app(archive: Archive) -> Flask:
    """What `backnumber serve` runs: the same, but prepared tiles are sent ahead of Flask."""
    return _assemble(archive, tiles_skip_flask=True)


def _assemble(archive: Archive, *, tiles_skip_flask: bool) -> Flask:
    app = Flask("webapp", static_folder=None)
    service = Pictures(archive)
    attach(app, archive, service)

    for part in (site, pictures, api, iiif, image, health):
        app.register_blueprint(part.blueprint)
    handle_failures(app)
    app.before_request(note_route)
    app.after_request(add_headers)

    inner = PreparedTiles(app.wsgi_app, service) if tiles_skip_flask else app.wsgi_app
    outer = at_public_address(Monitor(inner), archive.settings, app.url_map)
    app.wsgi_app = outer  # type: ignore[method-assign,assignment]
    return app
