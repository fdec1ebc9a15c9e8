"""What Tesseract has read, by the picture that it was given. No route gives these out."""

from collections.abc import Collection

import zstandard
from sqlalchemy import Connection, insert, select

from indexer.catalogue.tables import ocr_results


def kept_models(db: Connection, stamps: Collection[str]) -> dict[str, dict[str, str]]:
    """For each of these scans' stamps, the digest of each picture read, and in what languages."""
    found: dict[str, dict[str, str]] = {}
    columns = ocr_results.c
    wanted = select(columns.stamp, columns.digest, columns.models).where(columns.stamp.in_(stamps))
    for stamp, digest, models in db.execute(wanted):
        found.setdefault(stamp, {})[digest] = models
    return found


def kept_hocr(db: Connection, digest: str) -> bytes:
    found = select(ocr_results.c.hocr).where(ocr_results.c.digest == digest)
    return zstandard.decompress(db.execute(found).scalar_one())


def keep_hocr(db: Connection, stamp: str, digest: str, models: str, hocr: bytes) -> None:
    db.execute(ocr_results.delete().where(ocr_results.c.digest == digest))
    row = {"digest": digest, "stamp": stamp, "models": models, "hocr": zstandard.compress(hocr)}
    db.execute(insert(ocr_results), row)
