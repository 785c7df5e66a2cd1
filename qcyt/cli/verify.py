"""qcyt verify"""

import sys
from pathlib import Path

import click

from qcyt.cli import options


@click.command("verify")
@click.argument("folder", type=options.PATH)
def command(folder: Path) -> None:
    """Recheck every schedule and bound in a dataset. The exit status is 1 on a fault."""
    from qcyt.cli.console import say
    from qcyt.dataset.dataset import Dataset
    from qcyt.dataset.verifying import verify

    runs, faults = verify(Dataset(folder))
    for fault in faults:
        say(fault)
    say(f"{runs:,} runs checked, {len(faults):,} faults")
    sys.exit(1 if faults else 0)
