"""Writes a page's ALTO: version 1.4, in pixels of the deskewed image."""

import itertools
import random
from collections.abc import Iterator

from lxml import etree
from lxml.builder import ElementMaker

from sample_data.typesetter.delivery.articles import Part
from sample_data.typesetter.delivery.markup import AGENCY, MADE, SOFTWARE, XSI, Element
from sample_data.typesetter.line_breaking import Segment
from sample_data.typesetter.makeup import DPI, HEIGHT, WIDTH, Box, Placed, Zone
from sample_data.typesetter.pictures.scenes import SCENES
from sample_data.typesetter.plan import Frame

E = ElementMaker(nsmap={"xsi": XSI})
SCHEMA = {f"{{{XSI}}}noNamespaceSchemaLocation": "http://schema.ccs-gmbh.com/metae/alto-1-4.xsd"}


def alto(frame: Frame, parts: list[Part]) -> Element:
    writer = _Writer(random.Random(frame.copy))
    articles = [writer.article(part) for part in parts]
    space = Box.around(part.box for part in parts)
    software = E.processingSoftware(E.softwareCreator(AGENCY), E.softwareName(SOFTWARE))
    step = E.ocrProcessingStep(E.processingDateTime(MADE), E.processingAgency(AGENCY), software)
    root = E.alto(
        SCHEMA,
        E.Description(
            E.MeasurementUnit("pixel"),
            E.sourceImageInformation(E.fileName(str(frame.image))),
            E.OCRProcessing(step, ID="OCR1"),
        ),
        E.Styles(
            *(
                E.TextStyle(ID=f"TXT{size}", FONTSIZE=f"{size * 72 / DPI:.1f}")
                for size in sorted(writer.sizes)
            )
        ),
        E.Layout(
            E.Page(
                E.TopMargin(_at(Box(0, 0, WIDTH, space.top)), ID="TM1"),
                E.LeftMargin(_at(space._replace(left=0, right=space.left)), ID="LM1"),
                E.RightMargin(_at(space._replace(left=space.right, right=WIDTH)), ID="RM1"),
                E.BottomMargin(_at(Box(0, space.bottom, WIDTH, HEIGHT)), ID="BM1"),
                E.PrintSpace(_at(space), *articles, ID="PS1"),
                ID="PAGE1",
                PHYSICAL_IMG_NR=str(frame.number),
                WIDTH=str(WIDTH),
                HEIGHT=str(HEIGHT),
            )
        ),
    )
    etree.indent(root, space="")
    return root


def _at(box: Box) -> dict[str, str]:
    return {
        "HPOS": str(box.left),
        "VPOS": str(box.top),
        "WIDTH": str(box.right - box.left),
        "HEIGHT": str(box.bottom - box.top),
    }


class _Writer:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.serial = itertools.count(1)
        self.sizes: set[int] = set()

    def id(self, prefix: str) -> str:
        return f"{prefix}{next(self.serial)}"

    def article(self, part: Part) -> Element:
        article = E.ComposedBlock(_at(part.box), ID=part.id)
        for piece, group in itertools.groupby(part.zones.items(), lambda item: item[1].piece):
            zones = dict(group)
            parent = article
            if "scene" in piece.options:  # A picture and its caption share a block.
                box = Box.around(zone.box for zone in zones.values())
                parent = etree.SubElement(
                    article, "ComposedBlock", _at(box), ID=self.id("ILLBLOCK")
                )
            for number, zone in zones.items():
                parent.append(
                    E.ComposedBlock(_at(zone.box), *self.blocks(zone), ID=f"ZONE{number}")
                )
        return article

    def blocks(self, zone: Zone) -> Iterator[Element]:
        for paragraph, group in itertools.groupby(zone.rows, lambda placed: placed.row.paragraph):
            rows = list(group)
            if paragraph is None:
                kind = SCENES[zone.piece.options["scene"]].kind
                yield E.Illustration(_at(rows[0].box), ID=self.id("ILL"), TYPE=kind)
            else:
                box = Box.around(box for placed in rows for box in placed.word_boxes())
                yield E.TextBlock(_at(box), *map(self.line, rows), ID=self.id("TB"))

    def line(self, placed: Placed) -> Element:
        words, boxes = placed.row.words, placed.word_boxes()
        size = round(words[0].runs[0].font.size)
        self.sizes.add(size)
        line = E.TextLine(_at(Box.around(boxes)), ID=self.id("TL"), STYLEREFS=f"TXT{size}")
        for word, box, after in itertools.zip_longest(words, boxes, boxes[1:]):
            line.append(self.string(word.segment, box))
            if after:
                gap = str(max(after.left - box.right, 0))
                line.append(E.SP(HPOS=str(box.right), VPOS=str(box.top), WIDTH=gap))
        if words[-1].segment.half == 1:
            line.append(E.HYP(CONTENT="-"))
        return line

    def string(self, segment: Segment, box: Box) -> Element:
        right = bool(segment.half) or segment.read == segment.printed
        confidence = self.rng.uniform(0.86, 1) if right else self.rng.uniform(0.3, 0.7)
        string = E.String(
            {"ID": self.id("S"), "CONTENT": segment.read, **_at(box)},
            WC=f"{confidence:.2f}",
            CC=str(round(9 * (1 - confidence))) * len(segment.read),
        )
        if segment.half:
            string.set("SUBS_TYPE", f"HypPart{segment.half}")
            string.set("SUBS_CONTENT", segment.whole)
        return string
