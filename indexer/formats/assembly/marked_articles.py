"""The articles that the OCR itself marks, for an issue whose package describes none."""

from collections.abc import Sequence
from pathlib import Path

from indexer.formats.assembly.page_layout import PageLayout
from indexer.formats.ocr.page import BlockKind, OcrBlock
from indexer.formats.packages.description import Area, Item, ItemPart, PartContext


def marked_items(layouts: Sequence[PageLayout]) -> list[Item]:
    """An article's id holds within its file: Transkribus counts from `a1` on every page."""
    items: dict[tuple[Path | None, str], Item] = {}
    for number, layout in enumerate(layouts):
        ocr, page = layout.ocr, layout.page
        marked = [block for block in ocr.blocks if block.article and _is_innermost(block)]
        for block in sorted(marked, key=lambda block: ocr.reading_places[block]):
            name = f"{page.id.rpartition('_')[2]}-{block.article}"
            item = items.setdefault((page.alto, block.article), Item(name=name))
            # A heading may be set as several blocks.
            last = item.parts[-1].context if item.parts else None
            element = last.element if last and last.role is block.role else len(item.parts)
            area = Area(layout.physical.ocr_files[0].id, ocr.give_address(block, number))
            item.parts.append(ItemPart([area], PartContext(block.role, element)))
    return list(items.values())


def _is_innermost(block: OcrBlock) -> bool:
    has_content = block.stop > block.start or block.kind is BlockKind.PICTURE
    return block.last == block.position and has_content
