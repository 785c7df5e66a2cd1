"""qcyt init"""

from pathlib import Path

import click

from qcyt.cli import options


@click.command("init")
@click.argument("folder", type=options.PATH, default=".")
def command(folder: Path) -> None:
    """Write a starter: an experiment, two solvers, example files and a Slurm job."""
    from qcyt.cli.console import say
    from qcyt.experiment.starter import write_starter

    for path in write_starter(folder):
        say(str(path))
    say("In that folder, try: qcyt run experiment=mine", "bold")
