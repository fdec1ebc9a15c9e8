"""An issue as METS in each profile but the ANDP's, written from its specification."""

from tests.support.deliveries.mets import (
    area,
    coords,
    div,
    dmd,
    document,
    file,
    mods,
    numbering,
    tag,
    title,
)

ENMAP_CLASSES = {
    "News": "Information",
    "Advertising": "Job offers",
    "Family Notices": "Death notices",
    "Detailed Lists, Results, Guides": "Railway tables",
}
DOCWORKS_TYPES = {
    "News": "ARTICLE",
    "Advertising": "ADVERTISEMENT",
    "Family Notices": "DEATH_NOTICE",
    "Detailed Lists, Results, Guides": "TABLE",
}


def docworks(spec):
    files = _files(spec, "ALTO/{:05}.xml", "images/{:05}", "file://./")
    day = ".".join(reversed(spec.date.split("-")))

    def article(n, story):
        zones = []
        for block in spec.blocks(n):
            pointer = area(f"ALTO{block.page}", BETYPE="IDREF", BEGIN=block.id)
            if block.kind == "heading":
                zones.append(div("HEADING", div("TITLE", pointer)))
            elif block.kind == "body":
                zones.append(div("PARAGRAPH", div("TEXT", pointer), ORDER=block.serial))
            else:
                zones.append(div("IMAGE" if block.picture else "CAPTION", pointer))
        kind = DOCWORKS_TYPES.get(story.category, story.category)
        return div(kind, *zones, ID=f"DIVL{n}", DMDID=f"MODSMD_ARTICLE{n}")

    masthead = div("TITLE_SECTION", *(div("HEADLINE", p) for p in _masthead(spec)))
    content = div("CONTENT", *(article(*numbered) for numbered in enumerate(spec.stories)))
    issue = div("ISSUE", masthead, content, DMDID="MODSMD_ISSUE1")
    return "issue-METS.xml", document(
        dmd("MODSMD_ELEC", mods("titleInfo/title", "Scans"), mods("originInfo/dateIssued", "2014")),
        dmd("MODSMD_PRINT", mods("titleInfo/title", spec.name), _issn(spec), _language(spec)),
        dmd("MODSMD_ISSUE1", mods("originInfo/dateIssued", day), numbering(spec)),
        *(dmd(f"MODSMD_ARTICLE{n}", *_described(story)) for n, story in enumerate(spec.stories)),
        files,
        _physical(spec, "Newspaper", "CONTENT_PAGE"),
        _logical(div("Newspaper", div("VOLUME", issue, DMDID="MODSMD_PRINT MODSMD_ELEC"))),
    )


def enmap(spec):
    """ENMAP (full): every area is given by COORDS alone."""
    files = _files(spec, "alto/{:08}.xml", "OCRmaster/{:08}", "file:///")
    types = {"body": "paragraph", "picture": "illustration", "masthead": "title-section"}

    def elements(blocks):
        return [
            div(
                types.get(block.kind, block.kind),
                area(f"IMG{block.page}", COORDS=coords(block.box, " ")),
                area(f"ALTO{block.page}", COORDS=coords(block.box, " ")),
                ORDER=block.serial,
            )
            for block in blocks
        ]

    items = [
        div("newspaper_content_item", *elements(spec.blocks(n)), ID=f"LS{n}", DMDID=f"DMD_LS{n}")
        for n in range(len(spec.stories))
    ]
    if masthead := elements(spec.blocks(kind="masthead")):
        items.insert(0, div("newspaper_content_item", *masthead, ID="LS-title"))
    owner = tag("mets:agent", tag("mets:name", "LFT"), ROLE="OTHER", OTHERROLE="OWNER")
    return "LFT_00001_mets.xml", document(
        tag("mets:metsHdr", owner),
        dmd("MODS_ISSUE", *_issue(spec), mods("identifier", "LFT_00001", type="ENP")),
        *(
            dmd(
                f"DMD_LS{n}",
                *_described(s),
                mods("genre", ENMAP_CLASSES.get(s.category, s.category)),
            )
            for n, s in enumerate(spec.stories)
        ),
        files,
        _physical(spec, "physSequence", "page", DMDID="MODS_ISSUE"),
        _logical(div("newspaper_issue", *items, DMDID="MODS_ISSUE"), "logical_structure"),
        TYPE="Newspaper",
    )


def blue_mountain(spec):
    name = f"bmtnzzz_{spec.date}_01"
    files = _files(spec, f"alto/{name}_{{:03}}.alto.xml", f"delivery/{name}_{{:03}}", "file://./")
    types = {"heading": "Head", "body": "Paragraph", "picture": "Graphic", "caption": "Caption"}
    kinds = ["SponsoredAd" if s.category == "Advertising" else "TextContent" for s in spec.stories]
    constituents = [
        tag(
            "mods:relatedItem",
            *_described(story),
            mods("genre", kinds[n], type="CCS"),
            type="constituent",
            ID=f"c{n:03}",
        )
        for n, story in enumerate(spec.stories)
    ]
    items = [
        div(
            kind,
            *(div(types[b.kind], area(f"ALTO{b.page}", BEGIN=b.id)) for b in spec.blocks(n)),
            ID=f"L.1.{n}",
            DMDID=f"c{n:03}",
        )
        for n, kind in enumerate(kinds)
    ]
    information = div("PublicationInfo", *(div("Nameplate", p) for p in _masthead(spec)))
    issue = div("Issue", information, div("EditorialContent", *items), DMDID="dmd1")
    return f"{name}.mets.xml", document(
        dmd("dmd1", *_issue(spec), *constituents),
        files,
        _physical(spec, "Magazine", "INSIDE"),
        _logical(div("Magazine", div("Volume", issue))),
        TYPE="Magazine",
        OBJID=f"urn:PUL:bluemountain:{name}",
    )


def ndnp(spec):
    files = _files(spec, "{:04}.xml", "{:04}", "./")
    host = tag(
        "mods:relatedItem",
        mods("identifier", "sn99999999", type="lccn"),
        numbering(spec),
        type="host",
    )
    articles = [
        div(
            "Article",
            *(
                area(f"ALTO{block.page}", BETYPE="IDREF", BEGIN=block.id, END=block.id)
                + area(f"IMG{block.page}", SHAPE="RECT", COORDS=coords(block.box))
                for block in spec.blocks(n)
            ),
            ID=f"d{n}",
            DMDID=f"art{n}",
        )
        for n in range(len(spec.stories))
    ]
    return spec.date.replace("-", "") + "01.xml", document(
        dmd("issueModsBib", host, mods("originInfo/dateIssued", spec.date)),
        *(
            dmd(f"art{n}", *_described(story), mods("classification", story.category))
            for n, story in enumerate(spec.stories)
        ),
        files,
        _physical(spec, "np:issue", "np:page", map_type="", DMDID="issueModsBib"),
        _logical(div("Issue", *articles, DMDID="issueModsBib")),
        TYPE="urn:library-of-congress:ndnp:mets:newspaper:issue",
        LABEL=f"{spec.name} (Nowhere, Utah), {spec.date}",
    )


def british_library(spec):
    files = _files(spec, "0009999_{:04}.xml", "0009999_{:04}", "")
    labels = {"heading": "Headline", "picture": "Illustration", "caption": "Caption"}

    def page_area(block):
        ends = [f"S{word.box.y}-{word.box.x}" for word in block.words] or [block.id]
        return div(
            "pagearea",
            area(f"IMG{block.page}", SHAPE="RECT", COORDS=coords(block.box)),
            area(f"ALTO{block.page}", BETYPE="IDREF", BEGIN=ends[0], END=ends[-1]),
            ID=f"pa{block.serial}",
            LABEL=labels.get(block.kind, "Textblock"),
        )

    def links(n):
        names = [f"art{n}", *(f"pa{block.serial}" for block in spec.blocks(n))]
        return tag(
            "mets:smLinkGrp",
            *(tag("mets:smLocatorLink", xlink__href=f"#{x}", xlink__label=x) for x in names),
            *(tag("mets:smArcLink", xlink__from=names[0], xlink__to=x) for x in names[1:]),
        )

    items = [
        div(DOCWORKS_TYPES.get(story.category, story.category), ID=f"art{n}", DMDID=f"mods{n}")
        for n, story in enumerate(spec.stories)
    ]
    return "0009999_mets.xml", document(
        dmd("MODS_ISSUE", *_issue(spec), mods("identifier", "0009999-00000", type="NLP")),
        *(dmd(f"mods{n}", *_described(story)) for n, story in enumerate(spec.stories)),
        files,
        _logical(div("ISSUE", *items, DMDID="MODS_ISSUE")),
        _physical(
            spec, "physSequence", "page", within=lambda layout: map(page_area, layout.blocks)
        ),
        tag("mets:structLink", *map(links, range(len(spec.stories)))),
    )


def _files(spec, alto, image, scheme):
    for layout in spec.layouts:
        layout.alto = alto.format(layout.number)
        layout.image = f"{image.format(layout.number)}.{spec.image_format}"
    images = [file(f"IMG{s.number}", scheme + s.image, GROUPID=s.number) for s in spec.layouts]
    texts = [file(f"ALTO{s.number}", scheme + s.alto, GROUPID=s.number) for s in spec.layouts]
    return tag(
        "mets:fileSec",
        tag("mets:fileGrp", *images, USE="Images"),
        tag("mets:fileGrp", *texts, USE="Text"),
    )


def _physical(spec, top, page, map_type="PHYSICAL", within=lambda layout: (), **attributes):
    pages = [
        div(
            page,
            tag("mets:fptr", FILEID=f"IMG{layout.number}"),
            tag("mets:fptr", FILEID=f"ALTO{layout.number}"),
            *within(layout),
            ID=f"phys{layout.number}",
            ORDER=layout.number,
            LABEL=layout.label,
        )
        for layout in spec.layouts
    ]
    return tag("mets:structMap", div(top, *pages, **attributes), TYPE=map_type)


def _logical(top, map_type="LOGICAL"):
    return tag("mets:structMap", top, TYPE=map_type)


def _issue(spec):
    issued = mods("originInfo/dateIssued", spec.date, keyDate="yes")
    return mods("titleInfo/title", spec.name), issued, _language(spec), numbering(spec)


def _issn(spec):
    return mods("identifier", spec.issn, type="issn")


def _language(described):
    return mods("language/languageTerm", described.language)


def _described(story):
    authors = (mods("name/displayForm", author) for author in story.authors)
    return title(story), *authors, mods("abstract", story.abstract), _language(story)


def _masthead(spec):
    return [area("ALTO1", BEGIN=block.id) for block in spec.blocks(kind="masthead")]
