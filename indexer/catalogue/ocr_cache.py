"""Store Tesseract's output by the digest of the picture that it read. Readers never see it."""

from collections.abc import Collection

import zstandard
from sqlalchemy import Connection, insert, select

from indexer.catalogue.tables import ocr_results


def models_used(db: Connection, stamps: Collection[str]) -> dict[str, dict[str, str]]:
    """Return the language models of each stored result, by scan stamp and then picture digest."""
    by_stamp: dict[str, dict[str, str]] = {}
    columns = ocr_results.c
    query = select(columns.stamp, columns.digest, columns.models).where(columns.stamp.in_(stamps))
    for stamp, digest, models in db.execute(query):
        by_stamp.setdefault(stamp, {})[digest] = models
    return by_stamp


def load_hocr(db: Connection, digest: str) -> bytes:
    """Return the hOCR of a picture, which must have been stored."""
    query = select(ocr_results.c.hocr).where(ocr_results.c.digest == digest)
    return zstandard.decompress(db.execute(query).scalar_one())


def store_hocr(db: Connection, stamp: str, digest: str, models: str, hocr: bytes) -> None:
    """Store the hOCR of a picture, replacing any that was made with other models."""
    db.execute(ocr_results.delete().where(ocr_results.c.digest == digest))
    row = {"digest": digest, "stamp": stamp, "models": models, "hocr": zstandard.compress(hocr)}
    db.execute(insert(ocr_results), row)
