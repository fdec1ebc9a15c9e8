"""The words on one page, as every OCR format's reader gives them."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from math import nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.model import Role

Rectangle = tuple[float, float, float, float]  # x, y, w, h, in the file's own unit


class OcrWords(NamedTuple):
    """A page's words in the file's order, as parallel arrays like the model's `Words`."""

    text: list[str]
    boxes: NDArray[np.float64]  # a Rectangle each; NaN where the file gives none
    confidence: NDArray[np.uint8]
    flags: NDArray[np.uint8]
    alternatives: dict[int, tuple[str, ...]]
    wholes: dict[int, str]  # for each half of a broken word, the word, where the file gives it


class BlockKind(Enum):
    TEXT = auto()
    PICTURE = auto()
    GROUP = auto()  # of other blocks, such as a picture and its caption
    OTHER = auto()  # the page, a margin, a rule


@dataclass(eq=False, slots=True)
class OcrBlock:
    """Any part of a page above the line. It holds the page's words from `start` up to `stop`."""

    kind: BlockKind
    parent: "OcrBlock | None"
    position: int  # among the page's blocks; its descendants follow, up to `last`
    start: int
    stop: int = 0
    last: int = 0
    id: str = ""
    type: str = ""  # the producer's own word for what it holds
    box: Rectangle | None = None
    rotation: int = 0  # of the text, in degrees anticlockwise
    language: str = ""  # as written
    role: Role = Role.BODY
    article: str = ""  # the file's own id for the article that it is part of


class WordRange(NamedTuple):
    """What an id names: some of a page's words, and the block if it is one."""

    start: int
    stop: int
    block: OcrBlock | None = None


class PagePicture(NamedTuple):
    """The picture of a page whose file has that as well as its words, as a PDF does."""

    width: int
    height: int
    dpi: int
    stamp: str
    frame: int
    needs_ocr: bool


@dataclass(eq=False)
class OcrPage:
    words: OcrWords
    blocks: list[OcrBlock]  # in the file's order, the page itself first
    size: tuple[float, float] = (nan, nan)  # NaN where it is not given
    units_per_inch: int | None = None  # None for pixels
    dpi: int | None = None
    image_name: str = ""
    reading_order: tuple[str, ...] = ()  # ids of blocks
    was_in_visual_order: bool = False  # whether right-to-left lines had to be turned round
    # Looks up a word or a line by id. Few packages ask, so a reader may put the work off.
    find_words: Callable[[str], WordRange | None] = field(default=lambda _: None, repr=False)
    markup_size: int = 0  # of what `find_words` keeps in memory
    picture: PagePicture | None = None
    is_derived: bool = False  # read from the scan here, and not delivered

    def find(self, identifier: str) -> WordRange | None:
        if block := self._blocks_by_id.get(identifier):
            return WordRange(block.start, block.stop, block)
        return self.find_words(identifier)

    def give_address(self, block: OcrBlock, page_number: int) -> str:
        """A name for `find` that no other page has. The file's own may be absent, or repeated."""
        address = f"#{page_number}.{block.position}"
        self._blocks_by_id[address] = block
        return address

    def text_block_at(self, index: int) -> OcrBlock:
        """The innermost block around a word."""
        block = self.blocks[bisect_right(self._starts, index) - 1]
        while block.stop <= index and block.parent:
            block = block.parent
        return block

    def next_block_after(self, index: int) -> int:
        """The first word beyond this one at which a block starts."""
        following = bisect_right(self._starts, index)
        return self._starts[following] if following < len(self.blocks) else self.blocks[0].stop

    @cached_property
    def reading_places(self) -> dict[OcrBlock, int]:
        """Each block's place in `reading_order`: its own, else that of the block around it."""
        listed = {name: place for place, name in enumerate(self.reading_order) if name}
        places: dict[OcrBlock, int] = {}
        for block in self.blocks:
            outer = places[block.parent] if block.parent else len(self.reading_order)
            places[block] = listed.get(block.id, outer)
        return places

    @cached_property
    def _starts(self) -> list[int]:
        return [block.start for block in self.blocks]

    @cached_property
    def _blocks_by_id(self) -> dict[str, OcrBlock]:
        return {block.id: block for block in reversed(self.blocks)}


class OcrFile(NamedTuple):
    pages: list[OcrPage]  # nearly always one, and never none
    mended: str = ""  # what had to be assumed or repaired to read it


def empty_page() -> OcrPage:
    nothing = np.zeros(0, np.uint8)
    words = OcrWords([], np.zeros((0, 4)), nothing, nothing, {}, {})
    return OcrPage(words, [OcrBlock(BlockKind.OTHER, None, 0, 0)])
