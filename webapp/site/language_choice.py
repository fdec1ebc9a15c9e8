"""Which language a request is answered in. A reader's choice is in the address, not a cookie."""

from typing import Any, Final, cast
from urllib.parse import urlencode

from babel import Locale
from babel.support import NullTranslations
from flask import Flask, Response, current_app, g, has_request_context, request
from flask_babel import Babel, Domain

from indexer.archive import Archive
from webapp import translations
from webapp.responses import is_for_programs
from webapp.translations import SiteLanguage, current_language

PARAMETER: Final = "lang"

# Endpoints that are the same in every language, by how their names begin.
_NEUTRAL: Final = (
    "api.", "iiif.", "image.", "health.", "site.asset", "site.theme", "site.logo", "site.alto",
    "site.robots", "site.sitemap", "site.papers_sitemap",
)  # fmt: skip


class _PoDomain(Domain):  # type: ignore[misc]
    """Gives Flask-Babel's own functions, such as `lazy_gettext`, our messages."""

    def get_translations(self) -> NullTranslations:
        return current_language().messages


def set_up_languages(app: Flask, archive: Archive) -> None:
    languages = app.extensions["languages"] = translations.offered(archive)
    Babel(app, locale_selector=_locale).domain_instance = _PoDomain()
    app.jinja_env.globals.update(
        translations.TEMPLATE_FUNCTIONS,
        languages=languages,
        chosen_language=chosen_language,
        switch_url=switch_url,
    )
    if len(languages) > 1:
        app.url_defaults(_carry_choice)
        app.after_request(_vary)


def offered_languages() -> list[SiteLanguage]:
    return cast(list[SiteLanguage], current_app.extensions["languages"])


def chosen_language() -> str:
    """The tag that links and forms must pass on; empty unless the reader has chosen."""
    if "chosen_language" not in g:
        asked = _asked() if has_request_context() and not _is_neutral() else None
        g.chosen_language = asked.tag if asked and len(offered_languages()) > 1 else ""
    return cast(str, g.chosen_language)


def switch_url(language: SiteLanguage) -> str:
    """This page in another language. It is relative, so that it serves on an error page too."""
    kept = [pair for pair in request.args.items(multi=True) if pair[0] != PARAMETER]
    return "?" + urlencode([*kept, (PARAMETER, language.tag)])


def _locale() -> Locale:
    default = offered_languages()[0]
    if not has_request_context():
        return default.locale
    if request.endpoint == "image.image":  # a tile is asked for by its address alone
        return (_asked() or default).locale
    if is_for_programs(request.path):
        return translations.site_language(translations.ENGLISH).locale
    return (_asked() or _accepted() or default).locale


def _asked() -> SiteLanguage | None:
    return _nearest(request.args.get(PARAMETER, ""))


def _accepted() -> SiteLanguage | None:
    """Werkzeug's `best_match` would give English for `fr-CA, en;q=0.5`."""
    wanted = (_nearest(tag) for tag, quality in request.accept_languages if quality)
    return next(filter(None, wanted), None)


def _nearest(tag: str) -> SiteLanguage | None:
    tag = tag.lower().replace("_", "-")
    alike = [each for each in offered_languages() if each.locale.language == tag.split("-")[0]]
    return min(alike, key=lambda each: each.tag.lower() != tag, default=None)


def _is_neutral() -> bool:
    return (request.endpoint or "").startswith(_NEUTRAL)


def _carry_choice(endpoint: str, values: dict[str, Any]) -> None:
    """A permanent link opts out with `lang=None`."""
    if not endpoint.startswith(_NEUTRAL) and (tag := chosen_language()):
        values.setdefault(PARAMETER, tag)


def _vary(response: Response) -> Response:
    # An asset's error is a page too.
    is_same_for_all = _is_neutral() and response.status_code < 400
    if not (is_same_for_all or is_for_programs(request.path) or _asked()):
        response.vary.add("Accept-Language")
    return response
