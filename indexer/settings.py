"""An archive's `backnumber.toml`: what it remembers, and what a library may set."""

import codecs
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Final
from urllib.parse import urlsplit

import tomli_w

from indexer.errors import ArchiveError

FILE_NAME: Final = "backnumber.toml"
FORMAT: Final = 1
EMBEDDED: Final = "embedded"
SQLITE: Final = "sqlite"
MAX_EMAIL: Final = 254

# A string or a comment, which is left alone; or else a space that TOML does not take for one.
_ODD_SPACE: Final = re.compile(
    r"""("{3}(?s:\\.|.)*?"{3,5}|'{3}(?s:.)*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*)"""
    r"|[^\S\n\t ]|[\u200b\ufeff]"
)


@dataclass(frozen=True, kw_only=True)
class SiteSettings:
    name: str = "Backnumber"
    logo: Path | None = None
    colour: str = ""
    accent: str = ""
    about: str = ""
    languages: tuple[str, ...] = ("en",)  # the first is the default


@dataclass(frozen=True, kw_only=True)
class ReaderSettings:
    accounts: str = "off"
    writes_per_minute: int = 600
    smtp_host: str = ""
    smtp_port: int = 0  # the usual one for its security
    smtp_security: str = "starttls"
    mail_from: str = ""

    @property
    def are_accounts_on(self) -> bool:
        return self.accounts != "off"


@dataclass(frozen=True, kw_only=True)
class Settings:
    engine: str = EMBEDDED
    database: str = SQLITE
    public_url: str = ""
    trusted_proxies: int = 0
    cache_dir: Path
    cache_bytes: int = 5_000_000_000
    site: SiteSettings = SiteSettings()
    readers: ReaderSettings = ReaderSettings()
    weights: Mapping[str, float] = field(default_factory=dict)
    categories: Mapping[str, str] = field(default_factory=dict)
    find_articles: bool = False
    find_categories: bool = False


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_switch(value: object) -> bool:
    return isinstance(value, bool)


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0


def _is_positive(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 < value < 1e12


def _is_colour(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", value))


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_text, value))


def is_email(text: object) -> bool:
    """The pattern is that of HTML's email field, which leaves no way into a mail's headers."""
    label = r"[a-zA-Z0-9]([a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?"
    pattern = rf"[a-zA-Z0-9.!#$%&'*+/=?^_`{{|}}~-]+@{label}(\.{label})*"
    # "=?" opens an encoded word, which a mail library would decode into another address.
    is_safe = isinstance(text, str) and len(text) <= MAX_EMAIL and "=?" not in text
    return is_safe and bool(re.fullmatch(pattern, str(text)))


def _is_address(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"(https?://[^\s/?#@]+[^\s?#]*)?", value))


def _is_from_1_to(most: int) -> Callable[[object], bool]:
    return lambda value: type(value) is int and 1 <= value <= most


def _one_of(*choices: str) -> tuple[Callable[[object], bool], str]:
    return choices.__contains__, " or ".join(f'"{choice}"' for choice in choices)


# By key, its check and what the check wants. A star stands for any key of its table.
KEYS: Final[Mapping[str, tuple[Callable[[object], bool], str]]] = {
    "format": (_is_count, "a whole number"),
    "engine": (_is_text, "text"),
    "database": (_is_text, "text"),
    "public_url": (_is_address, 'an address such as "https://example.org/papers"'),
    "trusted_proxies": (_is_count, "a whole number"),
    "find_articles": (_is_switch, "true or false"),
    "find_categories": (_is_switch, "true or false"),
    "cache.directory": (_is_text, "a path"),
    "cache.megabytes": (_is_positive, "a number above 0"),
    "site.name": (_is_text, "text"),
    "site.logo": (_is_text, "a path"),
    "site.colour": (_is_colour, 'a colour such as "#7a1f1f"'),
    "site.accent": (_is_colour, 'a colour such as "#7a1f1f"'),
    "site.about": (_is_text, "text"),
    "site.languages": (_is_texts, 'a list such as ["fr", "en"]'),
    "readers.accounts": _one_of("off", "invited", "open"),
    "readers.writes_per_minute": (_is_from_1_to(10**9), "a whole number above 0"),
    "readers.smtp_host": (_is_text, "text"),
    "readers.smtp_port": (_is_from_1_to(65535), "a port's number"),
    "readers.smtp_security": _one_of("starttls", "tls", "none"),
    "readers.mail_from": (is_email, 'an address such as "papers@example.org"'),
    "weights.*": (_is_positive, "a number above 0"),
    "categories.*": (_is_text, "the name of a category"),
}


def read_settings(directory: Path) -> Settings:
    found = _load(directory / FILE_NAME)
    site, cache = found.get("site", {}), found.get("cache", {})
    if "logo" in site:
        site["logo"] = directory / site["logo"]
    if "languages" in site:
        site["languages"] = tuple(site["languages"])
    readers = ReaderSettings(**found.get("readers", {}))
    if readers.smtp_host and not (readers.mail_from and found.get("public_url")):
        raise ArchiveError(
            f"{directory / FILE_NAME}: readers.smtp_host needs readers.mail_from, and public_url "
            "for the links in the mail."
        )
    return Settings(
        engine=checked_engine(found.get("engine", EMBEDDED)),
        database=found.get("database", SQLITE),
        public_url=found.get("public_url", "").rstrip("/"),
        trusted_proxies=found.get("trusted_proxies", 0),
        cache_dir=directory / cache.get("directory", "cache"),
        cache_bytes=int(cache.get("megabytes", Settings.cache_bytes / 1e6) * 1e6),
        site=SiteSettings(**site),
        readers=readers,
        weights=found.get("weights", {}),
        categories=found.get("categories", {}),
        find_articles=found.get("find_articles", False),
        find_categories=found.get("find_categories", False),
    )


def remember(directory: Path, like: Path | None = None, **values: str | bool) -> None:
    """Set top-level keys. The library's own lines, here or in the archive `like`, are kept."""
    path, model = directory / FILE_NAME, (like or directory) / FILE_NAME
    text = _read_toml(model) if model.exists() else f"format = {FORMAT}\n"
    top, *tables = re.split(r"(?m)^(?=[ \t]*\[)", text, maxsplit=1)
    for key, value in values.items():
        top = re.sub(rf"(?m)^[ \t]*{key}[ \t]*=.*\n?", "", top).rstrip("\n")
        top += "\n" + tomli_w.dumps({key: value})
    draft = path.with_suffix(f".{os.getpid()}.new")
    draft.write_text("\n".join([top, *tables]), "utf-8")
    draft.replace(path)


def checked_engine(engine: str) -> str:
    if engine == EMBEDDED:
        return engine
    nodes = [node.strip().rstrip("/") for node in engine.split(",")]
    if any("@" in node for node in nodes):
        raise ArchiveError(
            "The engine's URL holds a password, which would be written to disk. Give it in "
            "BACKNUMBER_ELASTICSEARCH_USERNAME and BACKNUMBER_ELASTICSEARCH_PASSWORD instead."
        )
    if not all(map(_is_node, nodes)):
        raise ArchiveError(
            f"The engine must be {EMBEDDED!r}, or Elasticsearch's address such as "
            f"http://localhost:9200, not {engine!r}."
        )
    return ",".join(nodes)


def checked_database(database: str) -> str:
    if database != SQLITE and not re.match(r"postgres(ql)?(\+\w+)?://|sqlite:///[^:]", database):
        raise ArchiveError(
            f"The database must be {SQLITE!r}, or an address such as postgresql://user@host/name."
        )
    return database


def _is_node(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _read_toml(path: Path) -> str:
    """Text pasted from a web page or a document has no-break spaces, which nobody can see."""
    is_utf_16 = path.read_bytes().startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = path.read_text("utf-16" if is_utf_16 else "utf-8-sig")
    return _ODD_SPACE.sub(lambda found: found[1] or " ", text)


def _syntax_hint(text: str, error: tomllib.TOMLDecodeError) -> str:
    place = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1 if place else -1]
    if re.search("[“”„‘’]", line):
        return '. Write straight quotes ("), not curly ones.'
    return ". Put a path with backslashes in single quotes." if "\\" in line else ""


def _load(path: Path) -> dict[str, Any]:
    try:
        found = tomllib.loads(text := _read_toml(path))
    except (FileNotFoundError, NotADirectoryError):
        raise ArchiveError(
            f"There is no archive at {path.parent}. Make one with `backnumber ingest`, "
            "or name another with --archive."
        ) from None
    except UnicodeDecodeError:
        raise ArchiveError(f"{path}: save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise ArchiveError(f"{path}: {error}{_syntax_hint(text, error)}") from error
    except OSError as error:
        raise ArchiveError(f"{path} cannot be read: {error.strerror}.") from error
    if _is_count(found.get("format")) and found["format"] > FORMAT:
        raise ArchiveError(f"{path} was written by a newer Backnumber. Upgrade to open it.")
    for key, value in found.items():
        if isinstance(value, dict):
            for inner, inner_value in value.items():
                _check(path, f"{key}.{inner}", inner_value)
        else:
            _check(path, key, value)
    return found


def _check(path: Path, key: str, value: object) -> None:
    rule = KEYS.get(key) or ("." in key and KEYS.get(key.split(".")[0] + ".*"))
    if not rule:
        raise ArchiveError(f"{path}: there is no setting {key}. There are: {', '.join(KEYS)}.")
    is_right, wanted = rule
    if not is_right(value):
        raise ArchiveError(f"{path}: {key} must be {wanted}, not {value!r}.")
