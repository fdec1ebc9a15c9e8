"""The command that regenerates the sample: `python -m sample_data.typesetter [OUT]`."""

from pathlib import Path

import click

from sample_data.typesetter.delivery.batch import write_batch, write_unzoned
from sample_data.typesetter.pictures.logo import draw_logo
from sample_data.typesetter.plan import read_plan


@click.command()
@click.argument(
    "out", type=click.Path(file_okay=False, path_type=Path), default=Path(__file__).parent.parent
)
def main(out: Path) -> None:
    """Typeset the sample batch and its library's logo into OUT (default: sample_data).

    The issue that has no articles goes into sample_pages, beside OUT.
    """
    plan = read_plan()
    click.echo(write_batch(plan, out))
    write_unzoned(plan, out.resolve().with_name("sample_pages"))
    draw_logo(plan.library).save(out / "logo.png", optimize=True)


if __name__ == "__main__":
    main()
