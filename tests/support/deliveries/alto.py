"""A laid-out page as ALTO, nested as the ANDP profile nests it."""

from itertools import groupby
from xml.sax.saxutils import quoteattr

from indexer.model import enclosing

UNITS_PER_PIXEL = {"pixel": 1, "inch1200": 3, "mm10": 254 / 400}


def alto_xml(layout, unit, hyphens):
    scale = UNITS_PER_PIXEL[unit]

    def place(box):
        return 'HPOS="{:g}" VPOS="{:g}" WIDTH="{:g}" HEIGHT="{:g}"'.format(
            *(v * scale for v in box)
        )

    def string(block, word):
        text, extra, hyphen = word.text, "", ""
        if hyphens == "subs" and word in block.broken_words:
            half, whole = block.broken_words[word]
            extra = f' SUBS_TYPE="HypPart{half}" SUBS_CONTENT={quoteattr(whole)}'
        if word.broken and hyphens == "trailing":
            text += "-"
        elif word.broken:
            hyphen = '<HYP CONTENT="-"/>'
        return (
            f'<String ID="S{word.box.y}-{word.box.x}" {place(word.box)} CONTENT={quoteattr(text)}'
            f' WC="{block.confidence}"{extra}/>{hyphen}'
        )

    def zone(block):
        xml = [f'<ComposedBlock ID="{block.id}" {place(block.box)}>']
        if block.picture:
            xml.append(
                f'<Illustration ID="I{block.id}" TYPE="{block.picture}" {place(block.box)}/>'
            )
        for index, lines in enumerate(block.paragraphs):
            xml.append(f'<TextBlock ID="{block.id}-{index}" {place(_around(lines))}>')
            for line in lines:
                strings = "<SP/>".join(string(block, word) for word in line)
                xml.append(f"<TextLine {place(_around([line]))}>{strings}</TextLine>")
            xml.append("</TextBlock>")
        return "\n".join([*xml, "</ComposedBlock>"])

    body = []
    for story, run in groupby(layout.blocks, lambda block: block.story):
        blocks = list(run)
        zones = [zone(block) for block in blocks if block.kind not in ("picture", "caption")]
        if figure := [block for block in blocks if block.kind in ("picture", "caption")]:
            opening = f'<ComposedBlock ID="ILLBLOCK{figure[0].serial}" {place(union(figure))}>'
            zones += [opening, *map(zone, figure), "</ComposedBlock>"]
        if story is not None:
            opening = f'<ComposedBlock ID="ART{story + 1}" {place(union(blocks))}>'
            zones = [opening, *zones, "</ComposedBlock>"]
        body += zones
    width, height = layout.size
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<alto xmlns="http://schema.ccs-gmbh.com/ALTO">',
            f"<Description><MeasurementUnit>{unit}</MeasurementUnit></Description>",
            f'<Layout><Page ID="P{layout.number}" PHYSICAL_IMG_NR="{layout.number}"'
            f' WIDTH="{width * scale:g}" HEIGHT="{height * scale:g}">',
            f'<PrintSpace ID="PS" {place((0, 0, width, height))}>',
            *body,
            "</PrintSpace></Page></Layout></alto>",
        ]
    )


def union(things):
    return enclosing(thing.box for thing in things)


def _around(lines):
    return union([word for line in lines for word in line])
