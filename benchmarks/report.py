"""Format a run's measurements for a terminal, as Markdown and as JSON."""

import json
import os
import platform
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import psutil
from rich import box
from rich.console import Console
from rich.table import Table as RichTable

from benchmarks.measurements import Measurements, Table
from benchmarks.sizing import sizing


def show(measurements: Measurements) -> None:
    """Print the tables to the terminal."""
    console = Console(markup=False, highlight=False)
    if not console.is_terminal:
        console.width = 200
    for table in _tables(measurements):
        rich_table = RichTable(
            *table.heads, title=table.title, title_justify="left", box=box.SIMPLE
        )
        for row in table.rows:
            rich_table.add_row(*row)
        console.print(rich_table)


def as_markdown(measurements: Measurements, arguments: Sequence[str]) -> str:
    command = f'make bench BENCH_ARGS="{" ".join(arguments)}"' if arguments else "make bench"
    tables = [table.markdown() for table in _tables(measurements)]
    return "\n\n".join([f"`{command}` on {_machine()}.", *tables]) + "\n"


def as_json(measurements: Measurements, arguments: Sequence[str]) -> str:
    document = {
        "arguments": arguments,
        "machine": _machine(),
        "rows": [
            asdict(row) | {"target": row.target and str(row.target), "result": row.result or None}
            for row in measurements.rows
        ],
        "tables": [table._asdict() for table in measurements.details],
        "costs_per_article": measurements.costs,
    }
    return json.dumps(document, indent=2) + "\n"


def _tables(measurements: Measurements) -> list[Table]:
    return [table for table in (*measurements.tables(), sizing(measurements.costs)) if table.rows]


def _machine() -> str:
    """Describe this machine's processor, memory and software."""
    model_line = Path("/proc/cpuinfo").read_text().partition("model name")[2].partition("\n")[0]
    processor = model_line.strip("\t :") or platform.machine()
    return (
        f"{os.cpu_count()} cores of {processor}, {psutil.virtual_memory().total / 2**30:.0f} GiB,"
        f" {platform.system()}, Python {platform.python_version()}"
    )
