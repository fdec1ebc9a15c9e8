"""Time reading hOCR and PAGE XML beside ALTO, and measure the memory that a long PDF takes."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice
from pathlib import Path
from typing import Final
from xml.sax.saxutils import escape

import pypdfium2

from benchmarks.loading import CHECKOUT, load
from benchmarks.measurements import Measurements, Row, at_most, mb, median_row
from benchmarks.workspace import Workspace, alto_files
from indexer.formats.ocr import format_to_read
from indexer.formats.ocr.page import OcrPage
from indexer.model import Words, enclosing, paragraphs

_HOLDINGS: Final = CHECKOUT.parent / "shared" / "holdings"
_PAGES: Final = 40
_MEMORY_TARGET: Final = at_most(1.25)

_Word = tuple[str, list[int]]  # escaped text, and box


def run(workspace: Workspace) -> Measurements:
    return Measurements([*_speeds(workspace), *_memory(workspace)])


def _speeds(workspace: Workspace) -> Iterator[Row]:
    alto = alto_files(workspace.delivery(min(workspace.pages, _PAGES)))
    with workspace.scratch() as scratch:
        pairs = {
            "hOCR": (_rewritten(alto, scratch, "hocr", _hocr), alto),
            "PAGE XML": (_rewritten(alto, scratch, "xml", _page_xml), alto),
        }
        real_alto = list(_HOLDINGS.glob("czech-ndk/**/alto/*.xml"))
        pairs["real hOCR"] = list(_HOLDINGS.glob("hocr/*")), real_alto
        pairs["real PAGE XML of lines"] = list(_HOLDINGS.glob("transkribus/*/page/*")), real_alto
        for name, (files, alto_paths) in pairs.items():
            rounds = [
                (_microseconds_per_word(files), _microseconds_per_word(alto_paths))
                for _ in range(5 * workspace.rounds)
            ]
            show = "{:.2f} µs".format
            yield median_row(f"CPU time to read {name}", "ALTO", at_most(2), rounds, show, "a word")


def _memory(workspace: Workspace) -> Iterator[Row]:
    sizes = (4, 8) if workspace.tiny else (100, 1000)
    workspace.warm_up()
    for kind, has_text in (("scans", False), ("scans and text", True)):
        peaks = []
        for pages in sizes:
            with workspace.scratch() as scratch:
                _write_pdf(scratch / "in/Star/1901-03-02.pdf", pages, has_text=has_text)
                loaded = load(scratch / "archive", [scratch / "in"])
            if loaded.pages != pages:
                raise RuntimeError(f"{loaded.pages} of a PDF's {pages} pages were loaded.")
            peaks.append(loaded.peak_anonymous_bytes)
        yield Row(
            f"peak memory for a PDF of {sizes[1]:,} pages of {kind}",
            f"{sizes[0]} pages",
            peaks[1] / peaks[0],
            _MEMORY_TARGET,
            f"{mb(peaks[1])} and {mb(peaks[0])}; {loaded.words:,} words",
        )


def _read(path: Path) -> list[OcrPage]:
    return format_to_read(path).read(path, path.read_bytes()).pages


def _microseconds_per_word(paths: Sequence[Path]) -> float:
    began = time.process_time()
    words = sum(len(page.words.text) for path in paths for page in _read(path))
    return (time.process_time() - began) / words * 1e6


def _write_pdf(path: Path, pages: int, *, has_text: bool) -> None:
    """Write a long PDF by repeating real pages, each with its own copy of its scan."""
    sources = [pypdfium2.PdfDocument(file) for file in sorted(_HOLDINGS.glob("pdf-text/*/*/*"))]
    if not has_text:
        for source in sources:
            page = source[0]
            for text in list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])):
                page.remove_obj(text)
                text.close()
            page.gen_content()
    path.parent.mkdir(parents=True)
    whole = pypdfium2.PdfDocument.new()
    for source in islice(cycle(sources), pages):
        whole.import_pages(source)
    whole.save(path)
    for document in (whole, *sources):
        document.close()


def _rewritten(
    alto: Sequence[Path], folder: Path, suffix: str, write: Callable[[list[list[list[_Word]]]], str]
) -> list[Path]:
    """Write each ALTO file's words, lines and blocks in another format, and return the paths."""
    paths = [folder / f"{number}.{suffix}" for number in range(len(alto))]
    for source, path in zip(alto, paths, strict=True):
        text, boxes, confidence, flags, *_ = _read(source)[0].words
        words = Words(text, boxes.astype("int32"), confidence, flags)
        boxed_words = list(zip(map(escape, text), words.boxes.tolist(), strict=True))
        blocks = [
            [boxed_words[line.start : line.stop] for line in lines] for lines in paragraphs(words)
        ]
        path.write_text(write(blocks), "utf-8")
    return paths


def _edges(words: Sequence[_Word]) -> tuple[int, int, int, int]:
    """Return the left, top, right and bottom of these words."""
    x, y, w, h = enclosing(box for _, box in words) or (0, 0, 0, 0)
    return x, y, x + w, y + h


def _hocr(blocks: list[list[list[_Word]]]) -> str:
    """Return a page as hOCR, in the form that Tesseract writes."""

    def element(tag: str, kind: str, words: Sequence[_Word], properties: str, content: str) -> str:
        edges = _edges(words)
        title = "bbox {} {} {} {}".format(*edges) + properties
        name = f"{kind}_{edges[0]}_{edges[1]}"
        return f"\n     <{tag} class='{kind}' id='{name}' title='{title}'>{content}</{tag}>"

    def line(words: list[_Word]) -> str:
        spans = (element("span", "ocrx_word", [word], "; x_wconf 91", word[0]) for word in words)
        metrics = "; baseline 0 -9; x_size 41; x_descenders 9; x_ascenders 11"
        return element("span", "ocr_line", words, metrics, "".join(spans))

    body = "".join(
        element("p", "ocr_par", lines[0] + lines[-1], "", "".join(map(line, lines)))
        for lines in blocks
    )
    return (
        f"<html><body><div class='ocr_page' title='bbox 0 0 6400 8800'>{body}</div></body></html>"
    )


def _page_xml(blocks: list[list[list[_Word]]]) -> str:
    """Return a page as OCR-D writes PAGE XML, with the text repeated in each line and region."""

    def element(tag: str, words: Sequence[_Word], content: str = "") -> str:
        left, top, right, bottom = _edges(words)
        points = f"{left},{top} {right},{top} {right},{bottom} {left},{bottom}"
        text = " ".join(word for word, _ in words)
        return (
            f'\n<{tag} id="{tag}_{left}_{top}">\n  <Coords points="{points}"/>{content}\n  '
            f'<TextEquiv conf="0.91">\n    <Unicode>{text}</Unicode>\n  </TextEquiv>\n</{tag}>'
        )

    def line(words: list[_Word]) -> str:
        return element("TextLine", words, "".join(element("Word", [word]) for word in words))

    body = "".join(
        element("TextRegion", [w for words in lines for w in words], "".join(map(line, lines)))
        for lines in blocks
    )
    return f'<PcGts><Page imageWidth="6400" imageHeight="8800">{body}</Page></PcGts>'
