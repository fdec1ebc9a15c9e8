"""Finds the articles that the OCR itself marks, for an issue whose package describes none."""

from collections.abc import Sequence
from pathlib import Path

from indexer.formats.assembly.page_layout import PageLayout
from indexer.formats.ocr.page import BlockKind, OcrBlock
from indexer.formats.packages.description import Area, Item, ItemPart, PartContext


def marked_items(layouts: Sequence[PageLayout]) -> list[Item]:
    """Return an item for each article id in the OCR, with a part for each of its blocks.

    An article id is unique only within its file: Transkribus counts from `a1` on every page.
    """
    items: dict[tuple[Path | None, str], Item] = {}
    for number, layout in enumerate(layouts):
        ocr, page = layout.ocr, layout.page
        marked = [block for block in ocr.blocks if block.article and _is_innermost(block)]
        for block in sorted(marked, key=lambda block: ocr.reading_ranks[block]):
            name = f"{page.id.rpartition('_')[2]}-{block.article}"
            item = items.setdefault((page.alto, block.article), Item(name=name))
            # A heading may be set as several blocks.
            previous = item.parts[-1].context if item.parts else None
            element = (
                previous.element if previous and previous.role is block.role else len(item.parts)
            )
            area = Area(layout.physical.ocr_files[0].id, ocr.assign_id(block, number))
            item.parts.append(ItemPart([area], PartContext(block.role, element)))
    return list(items.values())


def _is_innermost(block: OcrBlock) -> bool:
    """Return whether a block has words or is a picture, and contains no other block."""
    has_content = block.stop > block.start or block.kind is BlockKind.PICTURE
    return block.last == block.position and has_content
