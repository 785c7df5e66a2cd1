"""qcyt test-solver"""

import sys
from pathlib import Path

import click

from qcyt.cli import options


@click.command("test-solver")
@click.argument("name")
@click.argument("overrides", metavar="[KEY=VALUE]...", nargs=-1)
@options.config_dir
def command(name: str, overrides: tuple[str, ...], config_dir: Path | None) -> None:
    """Hold a solver to the contract, on small awkward instances."""
    from qcyt.cli.console import say, say_lines
    from qcyt.experiment.design.hydra_config import compose_config
    from qcyt.experiment.design.solver_variants import variants_of
    from qcyt.runner.conformance import conformance

    config = compose_config([*overrides, f"solvers=[{name}]"], config_dir)
    variant, faults = variants_of(config)[0], 0
    for case, fault, output in conformance(variant.solver, variant.time_limit):
        say(f"FAIL  {case}: {fault}" if fault else f"ok    {case}", "red" if fault else None)
        if fault and not faults:  # one traceback is enough
            say_lines(output)
        faults += bool(fault)
    sys.exit(1 if faults else 0)
