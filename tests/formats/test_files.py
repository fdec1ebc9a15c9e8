"""Encodings, hrefs and images as they really come, and files that are absent or damaged."""

import codecs
import gzip
import os
import shutil
import unicodedata

import pytest
from PIL import Image

from indexer.errors import DeliveryError
from indexer.formats.discovery.image_headers import read_header
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.reading import edit, notices, read, texts

STORY = [Story("some news")]


def first_page(folder, **options):
    return read(folder, **options).content.issue.pages[0]


@pytest.mark.parametrize(
    ("text", "declared", "encoding", "mark", "mended"),
    [
        ("café “x”", "UTF-8", "utf-8", codecs.BOM_UTF8, ""),
        ("café “x”", "UTF-8", "utf-8", b"\r\n ", ""),
        ("café “x”", "UTF-16", "utf-16", b"", ""),
        ("café “x”", "UTF-8", "utf-16-be", codecs.BOM_UTF16_BE, ""),
        ("café “x”", "UTF-16", "utf-16-le", b"", ""),
        ("café “x”", "UTF-32", "utf-32", b"", ""),
        ("café “x”", "UTF-16", "utf-8", b"", ""),
        ("café “x”", "ISO-8859-1", "cp1252", b"", ""),
        ("Łódź", "ISO-8859-2", "iso8859-2", b"", ""),
        ("газета", "KOI8-R", "koi8-r", b"", ""),
        ("café “x”", "UTF-8", "cp1252", b"", "windows-1252"),
        ("Où est le cœur à Noël", "UTF-8", "cp1252", b"", "windows-1252"),
        ("Grüße aus Württemberg", "UTF-8", "cp1252", b"", "windows-1252"),
        ("price £5", "UTF-8", "cp1252", b"", "windows-1252"),
        ("sœurs œuvres", "UTF-8", "cp1252", b"", "windows-1252"),
        ("£5 ¥ellow", "UTF-8", "cp1252", b"", "windows-1252"),
        ("1¼d 2¾d", "UTF-8", "cp1252", b"", "windows-1252"),
        ("wiadomości bieżące", "UTF-8", "cp1250", b"", "windows-1250"),
        ("газета", "UTF-8", "cp1251", b"", "windows-1251"),
        ("była książka", "UTF-8", "cp1250", b"", "windows-1250"),
        ("café", "ISO-8859-1", "utf-8", b"", "is UTF-8"),
    ],
)
def test_encodings(tmp_path, text, declared, encoding, mark, mended):
    written = write_issue(tmp_path, [Story(text)], name=text)
    for path in (written.mets, *written.alto):
        path.write_bytes(mark + path.read_text("utf-8").replace("UTF-8", declared).encode(encoding))
    reading = read(tmp_path)
    assert (texts(reading), reading.content.issue.publication.name) == ([text], text)
    assert [mended in notice.message for notice in reading.notices] == [True, True] * bool(mended)


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(tmp_path):
    alto = write_issue(tmp_path, [Story("Łódź café")]).alto[0]
    alto.write_bytes(alto.read_bytes().replace("é".encode(), b"\xe9"))
    reading = read(tmp_path)
    assert (texts(reading), list(notices(reading))) == (["Łódź café"], ["mended"])


def test_control_characters_are_left_out_and_reported(tmp_path):
    edit(write_issue(tmp_path, STORY).alto[0], '"news"', '"ne\x0cws"')
    reading = read(tmp_path)
    assert (texts(reading), list(notices(reading))) == (["some news"], ["mended"])


@pytest.mark.parametrize(("suffix", "in_href"), [(".gz", ""), (".gz", ".gz"), ("", "")])
def test_gzipped_alto(tmp_path, suffix, in_href):
    written = write_issue(tmp_path, STORY)
    packed = gzip.compress(written.alto[0].read_bytes())
    written.alto[0].unlink()
    written.alto[0].with_name(written.alto[0].name + suffix).write_bytes(packed)
    edit(written.mets, r'(href="[^"]*\.xml)', rf"\1{in_href}")
    assert texts(read(tmp_path)) == ["some news"]


@pytest.mark.parametrize(
    "prefix",
    [
        "Pâges 1/",
        "file://./Pâges 1/",
        "file:///./P%C3%A2ges%201/",
        "file:P%E2ges%201/",
        ".\\Pâges 1\\",
        "PÂGES 1/",
        unicodedata.normalize("NFD", "Pâges 1/"),
        "D:\\jobs\\71\\Pâges 1\\",
        "file:///mnt/elsewhere/Pâges 1/",
        "\\\\server\\share\\Pâges 1\\",
        "https://library.example/files/Pâges 1/",
        "../Le Père/Pâges 1/",
    ],
)
def test_hrefs(tmp_path, prefix):
    folder = tmp_path / "Le Père"
    written = write_issue(folder, STORY)
    (folder / "pages").rename(folder / "Pâges 1")
    edit(written.mets, 'href="pages/nla', lambda _: f'href="{prefix}NLA')
    reading = read(tmp_path)
    assert texts(reading) == ["some news"]
    assert reading.content.issue.pages[0].scan.path == folder / "Pâges 1" / written.images[0].name


@pytest.mark.parametrize(("kind", "code"), [("alto", "absent-alto"), ("images", "absent-image")])
def test_an_absent_file_refuses_the_issue_unless_that_is_allowed(tmp_path, kind, code):
    written = write_issue(tmp_path, [Story("one\ftwo", "Head")])
    absent = getattr(written, kind)[0]
    absent.unlink()
    with pytest.raises(DeliveryError, match=r"is absent.*--allow-missing") as refusal:
        read(tmp_path)
    assert refusal.value.path == absent
    reading = read(tmp_path, allow_missing=True)
    assert ([(n.code, n.path) for n in reading.notices], reading.complete) == (
        [(code, absent)],
        False,
    )
    (article,) = reading.content.articles
    assert (article.heading, len(article.pages), article.words.text[-1]) == ("Head", 2, "two")


@pytest.mark.parametrize("allow_missing", [False, True])
@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"<alto>\n<Layout>", "line 2: .*not well-formed"), (b"<html/>", "not ALTO")],
)
def test_broken_alto_refuses_the_issue(tmp_path, content, cause, allow_missing):
    path = write_issue(tmp_path, STORY).alto[0]
    path.write_bytes(content)
    with pytest.raises(DeliveryError, match=f"{path.name}.*{cause}"):
        read(tmp_path, allow_missing=allow_missing)


def test_a_page_that_lists_no_image_is_unavailable_without_any_option(tmp_path):
    mets = write_issue(tmp_path, STORY, profile="enmap", images=False).mets
    edit(mets, '<mets:fileGrp USE="Images">.*?</mets:fileGrp>', "")
    reading = read(tmp_path)
    assert (reading.content.issue.pages[0].status, reading.complete) == ("unavailable", True)
    assert texts(reading) == ["some news"]


@pytest.mark.parametrize(
    ("mode", "suffix"),
    [("1", "tif"), ("L", "jp2"), ("I;16", "tif"), ("I;16", "png"), ("P", "png"), ("CMYK", "jpg")],
)
def test_any_kind_of_image_at_any_size_in_place_of_the_one_listed(tmp_path, mode, suffix):
    listed = write_issue(tmp_path, STORY).images[0]
    listed.unlink()
    Image.new(mode, (600, 800)).save(listed.with_suffix(f".{suffix}"))
    content = read(tmp_path).content
    assert (content.issue.pages[0].status, content.issue.pages[0].width) == ("present", 600)
    assert content.articles[0].words.boxes[0].tolist() == [30, 30, 24, 10]


@pytest.mark.parametrize("image_format", ["tif", "png", "jpg", "jp2"])
@pytest.mark.parametrize("kept", [0, 0.01, 0.6])
def test_a_damaged_image_is_named_and_its_page_unavailable(tmp_path, image_format, kept):
    image = write_issue(tmp_path, STORY, image_format=image_format, size=(400, 300)).images[0]
    whole = image.read_bytes()
    image.write_bytes(whole[: int(len(whole) * kept)])
    reading = read(tmp_path)
    page = reading.content.issue.pages[0]
    assert (page.status, page.scan, reading.complete) == ("unavailable", None, False)
    assert [(notice.code, notice.path) for notice in reading.notices] == [("damaged-image", image)]


def test_a_scans_stamp_follows_its_content_and_not_its_time(tmp_path):
    image = write_issue(tmp_path, STORY).images[0]
    stamp = read_header(image).stamp
    os.utime(image, (0, 0))
    assert read_header(image).stamp == stamp
    write_issue(tmp_path, [Story("other words")])
    assert read_header(image).stamp != stamp


@pytest.mark.parametrize("suffix", ["xml", "tif"])
def test_a_wrong_checksum_is_reported(tmp_path, suffix):
    mets = write_issue(tmp_path, STORY).mets
    edit(mets, rf'(file ID="[^"]*\.{suffix}")', rf'\1 CHECKSUMTYPE="MD5" CHECKSUM="{"a" * 32}"')
    assert [(n.code, n.path.suffix) for n in read(tmp_path).notices] == [("checksum", f".{suffix}")]
    assert read(tmp_path, check_sums=False).notices == ()


@pytest.fixture
def stored(tmp_path):
    """Reads an issue whose one image, `0001.tif`, is only at the given places in a store."""
    folder = tmp_path / "batch" / "sn99999999" / "1901030201"
    image = write_issue(folder, STORY, profile="ndnp").images[0].rename(tmp_path / "scan")

    def stored(*places):
        for place in places:
            (tmp_path / "store" / place).mkdir(parents=True, exist_ok=True)
            shutil.copy(image, tmp_path / "store" / place / "0001.tif")
        scan = first_page(folder, image_roots=(tmp_path / "store",), allow_missing=True).scan
        return scan and str(scan.path.parent.relative_to(tmp_path / "store"))

    return stored


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        (["."], "."),
        (["sn99999999/1901030101", "sn99999999/1901030201"], "sn99999999/1901030201"),
        (["x/sn11111111/1901030201", "x/sn99999999/1901030201/tif"], "x/sn99999999/1901030201/tif"),
        (["sn99999999/1901030901"], None),
        (["sn11111111/1901030201"], None),
        ([f"x/sn99999999/19010{n}01" for n in range(301, 399)], "x/sn99999999/1901030201"),
        ([f"x/sn99999999/19010{n}01" for n in range(303, 399)], None),
    ],
)
def test_another_issues_first_page_is_never_taken_for_this_ones(stored, places, expected):
    assert stored(*places) == expected


def test_two_images_that_fit_equally_are_both_left(tmp_path, stored):
    for place in ("echo", "courier"):
        write_issue(tmp_path / "store" / place, [Story(place)], profile="ndnp")
    assert stored() is None
