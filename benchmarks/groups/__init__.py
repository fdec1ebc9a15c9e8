"""Every benchmark, by the name that the command takes."""

from collections.abc import Callable
from typing import Final

from benchmarks import ocr_recall
from benchmarks.groups import (
    alto2txt,
    cluster,
    correcting,
    finding,
    images,
    ingest,
    national,
    ocr_formats,
    papers,
    phone,
    restricted,
    results,
    scale,
    search_kinds,
    soak,
    tiles,
)
from benchmarks.measurements import Measurements, Row, Table, at_least, at_most
from benchmarks.segmentation import accuracy
from benchmarks.workspace import Workspace


def _tiles(workspace: Workspace) -> Measurements:
    ours, *peers = tiles.run(tiny=workspace.tiny, seed=workspace.seed)
    work, target = "prepared tiles a second", at_least(tiles.TARGET)
    return Measurements(
        [
            Row(work, peer, ours / theirs, target, f"{ours:,.0f} and {theirs:,.0f}")
            for peer, theirs in zip(("IIPImage", "IIPImage with memcached"), peers, strict=True)
        ]
    )


def _images(workspace: Workspace) -> Measurements:
    screens, clippings = [], []
    for kind, found in images.run(tiny=workspace.tiny, seed=workspace.seed).items():
        screens.append(
            Row(
                f"first screen of a cold page, {kind}",
                "one full decode",
                found.first_screen,
                at_most(images.FIRST_SCREEN_TARGET),
                f"{found.first_screen * found.decode_ms:,.0f} ms and {found.decode_ms:,.0f} ms",
            )
        )
        clippings.append(
            Row(
                f"clippings from cold pages, {kind}",
                "as many full decodes",
                found.clippings,
                at_most(images.CLIPPINGS_TARGET),
                f"{found.clippings * found.decode_ms:,.0f} ms and {found.decode_ms:,.0f} ms each",
            )
        )
    return Measurements(screens + clippings)


def _recall(workspace: Workspace) -> Measurements:
    heads = ("text", "query", "method", "articles", "recall", "precision", "misses recovered")
    rows = [
        (
            *(found.file, found.kind, found.method, f"{found.articles:,}"),
            *(f"{share:.1%}" for share in (found.recall, found.precision, found.recovered)),
        )
        for found in ocr_recall.run(tiny=workspace.tiny)
    ]
    return Measurements(details=[Table("Recall in real OCR", heads, rows)])


GROUPS: Final[dict[str, Callable[[Workspace], Measurements]]] = {
    "ingest": ingest.run,
    "real": ingest.run_real,
    "alto2txt": alto2txt.run,
    "formats": ocr_formats.run,
    "scale": scale.run,
    "embedded": results.run,
    "elasticsearch": cluster.run,
    "national": national.run,
    "kinds": search_kinds.run,
    "papers": papers.run,
    "phone": phone.run,
    "tiles": _tiles,
    "images": _images,
    "restricted": restricted.run,
    "corrections": correcting.run,
    "soak": soak.run,
    "recall": _recall,
    "finding": finding.run,
    "segmentation": accuracy.run,
}
