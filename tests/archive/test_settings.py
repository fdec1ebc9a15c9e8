import pytest

from indexer.archive import ArchiveError
from indexer.settings import read_settings, save_settings


def test_settings_as_notepad_saves_them(tmp_path):
    lines = ["[site]", 'name = "Bücherei"', 'logo = "logo.png"', "[cache]", "megabytes = 0.5"]
    (tmp_path / "backnumber.toml").write_text("\r\n".join(lines), "utf-8-sig")
    settings = read_settings(tmp_path)
    assert (settings.site.name, settings.site.logo) == ("Bücherei", tmp_path / "logo.png")
    assert (settings.cache_bytes, settings.engine) == (500_000, "embedded")


def test_remembering_keeps_comments_and_layout(tmp_path):
    text = '# Ours\nformat = 1\nengine  = "embedded"  # for now\n\n[site]  # looks\n  name = "A"\n'
    (tmp_path / "backnumber.toml").write_text(text)
    save_settings(tmp_path, engine="http://localhost:9200", find_articles=True)
    expected = text.replace("embedded", "http://localhost:9200")
    expected = expected.replace("now\n", "now\nfind_articles = true\n")
    assert (tmp_path / "backnumber.toml").read_text() == expected


def test_a_remembered_key_stays_out_of_the_tables(tmp_path):
    (tmp_path / "backnumber.toml").write_text('site.name = "A"\n[cache]\nmegabytes = 1')
    save_settings(tmp_path, find_articles=True)
    settings = read_settings(tmp_path)
    assert (settings.site.name, settings.find_articles) == ("A", True)


def test_settings_in_a_code_page_are_refused(tmp_path):
    (tmp_path / "backnumber.toml").write_text('[site]\nname = "Bücherei"', "cp1252")
    with pytest.raises(ArchiveError, match="save it as UTF-8"):
        read_settings(tmp_path)


@pytest.mark.parametrize("space", ["\u00a0", "\u202f", "\u3000", "\u200b"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_invisible_space_is_a_space_except_within_text(tmp_path, space, encoding):
    text = "engine_=_'embedded'_# it's\n_[site]_\nname_=_\"A_\\\"#\"_\nabout =_'''B\n_'C''''_"
    (tmp_path / "backnumber.toml").write_text(text.replace("_", space), encoding)
    save_settings(tmp_path, engine="http://localhost:9200")
    settings = read_settings(tmp_path)
    assert (settings.site.name, settings.site.about) == (f'A{space}"#', f"B\n{space}'C'")
    assert settings.engine == "http://localhost:9200"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("format = 2\nnovelty = 1", "newer Backnumber"),
        ("[site]\ncolor = '#fff'", "no setting site.color"),
        ("[site]\ncolour = 'red;}'", "site.colour must be a colour"),
        ("[weights]\nNews = -1", "weights.News must be a number above 0"),
        ("weights = 3", "no setting weights"),
        ("public_url = 'example.org'", "public_url must be an address"),
        ("engine = 'localhost:9200'", "such as http://localhost:9200"),
        ("engine = 'http://me:secret@localhost'", "BACKNUMBER_ELASTICSEARCH_PASSWORD"),
        ("engine = ", r"backnumber\.toml: Invalid value"),
        ("[site]\nname = “Papers”", "line 2.*straight quotes"),
        ('[cache]\ndirectory = "D:\\papers"', "single quotes"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, text, complaint):
    (tmp_path / "backnumber.toml").write_text(text)
    with pytest.raises(ArchiveError, match=complaint):
        read_settings(tmp_path)
