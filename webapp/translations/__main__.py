"""`make translations`: updates the .po files from the source, and creates new ones."""

from pathlib import Path

import click
from babel import Locale, UnknownLocaleError
from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po

from webapp import translations

_ROOT = Path(__file__).resolve().parents[2]
_SOURCES = [("**.py", "python"), ("templates/**", "jinja2")]
# By default, Jinja silently skips a template that it cannot parse.
_OPTIONS = {"templates/**": {"silent": "false", "newstyle_gettext": "true"}}


def source_messages() -> Catalog:
    """Extract every translatable message from the Python source and the templates."""
    catalogue = Catalog()
    for package in ("webapp", "indexer"):
        for file, _, text, comments, context in extract_from_dir(
            _ROOT / package,
            _SOURCES,
            _OPTIONS,
            keywords={**DEFAULT_KEYWORDS, "Message": None},
            comment_tags=["Translators:"],
        ):
            places = [(f"{package}/{file}", 0)]
            catalogue.add(text, locations=places, auto_comments=comments, context=context)
    return catalogue


def renew(tag: str) -> list[str]:
    """Update or create a language's .po file. Return the messages that still need translating."""
    path = translations.FOLDER / f"{tag}.po"
    if path.exists():
        with path.open("rb") as file:
            catalogue = read_po(file, abort_invalid=True)
    else:
        catalogue = Catalog(Locale.parse(tag, sep="-"), header_comment="", project="Backnumber")
    # No date and no line numbers, so that a file changes only when its messages do.
    catalogue.update(source_messages(), update_creation_date=False)
    catalogue.fuzzy = False
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    return [
        str(message.id)
        for message in catalogue
        if message.fuzzy or not (all(message.string or [""]))
    ]


@click.command()
@click.argument("new", nargs=-1)
def main(new: tuple[str, ...]) -> None:
    """Renew every translation, and begin one for each NEW language, such as nl or pt-BR."""
    try:
        tags = [str(Locale.parse(tag.replace("-", "_"))).replace("_", "-") for tag in new]
    except (ValueError, UnknownLocaleError) as error:
        raise click.UsageError(f"{error}. Give a language's tag, such as nl or pt-BR.") from None
    for tag in sorted({*translations.shipped(), *tags} - {translations.ENGLISH}):
        click.echo(f"{translations.FOLDER / tag}.po: {len(renew(tag))} to translate")


if __name__ == "__main__":
    main()
