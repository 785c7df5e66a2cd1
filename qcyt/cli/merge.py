"""qcyt merge"""

from pathlib import Path

import click

from qcyt.cli import options


@click.command("merge")
@click.argument("folders", type=options.PATH, nargs=-1, required=True)
@click.option("--into", type=options.PATH, required=True, help="A new or existing dataset.")
def command(folders: tuple[Path, ...], into: Path) -> None:
    """Join datasets, keeping each run once."""
    from qcyt.cli.console import say
    from qcyt.dataset.dataset import Dataset, reader_of
    from qcyt.dataset.merging import merge

    merged = merge([Dataset(folder) for folder in folders], into)
    say(f"{into} holds {len(reader_of(merged).runs_without_orders):,} runs")
