"""Fetching pictures and reading their pixels."""

import io

import numpy as np
from PIL import Image

from webapp.app import create_server_app


class Viewer:
    """A reader's browser on an archive's first issue, as `backnumber serve` answers it."""

    def __init__(self, archive):
        self.archive = archive
        self.client = create_server_app(archive).test_client()
        self.issue = archive.issues()[0].id
        self.pages = [page.id for page in archive.issue(self.issue).pages]
        self.articles = [article.id for article in archive.contents(self.issue)]

    def get(self, url, **headers):
        return self.client.get(url, headers=headers, buffered=True)

    def picture(self, url):
        response = self.get(url)
        assert response.status_code == 200, response.text
        return opened(response.data)

    def iiif(self, request, page=1):
        return self.picture(f"/iiif/3/{self.pages[page - 1]}/{request}")


def opened(data):
    image = Image.open(io.BytesIO(data))
    image.load()
    return image


def ink(image, box=None):
    """Which pixels are nearly black, in the whole picture or in an x, y, w, h box."""
    if box:
        x, y, w, h = box
        image = image.crop((x, y, x + w, y + h))
    return np.asarray(image.convert("L")) < 24


def difference(one, other):
    """The mean difference of two pictures of one size, out of 255."""
    assert one.size == other.size
    return np.abs(np.asarray(one.convert("RGB"), int) - np.asarray(other.convert("RGB"))).mean()
