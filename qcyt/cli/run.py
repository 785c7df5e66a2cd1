"""qcyt run"""

import sys
from pathlib import Path

import click

from qcyt.cli import options


@click.command("run")
@click.argument("overrides", metavar="[KEY=VALUE]...", nargs=-1)
@options.config_dir
@click.option(
    "--repeat", type=options.PATH, metavar="FOLDER", help="Start from a dataset's config."
)
@click.option("--dry-run", is_flag=True, help="Count the runs and their worst-case CPU time.")
@click.option("--no-report", is_flag=True, help="Leave out the report at the end.")
def command(
    overrides: tuple[str, ...],
    config_dir: Path | None,
    repeat: Path | None,
    dry_run: bool,
    no_report: bool,
) -> None:
    """Run an experiment, or what is missing of it, and report on it.

    \b
    qcyt run experiment=quick
    qcyt run experiment=quick 'instances.containers=[8,50]' 'solvers=[auto,ga]' time_limit=5
    qcyt run 'instances.files=ships/*.edi' 'solvers=[auto]' output=results/ships

    The experiments are paper (the default), quick, tripoli, comparison, ships and cranes.
    """
    from qcyt.cli.console import progress, say
    from qcyt.cli.report import report_on
    from qcyt.dataset.dataset import Dataset, reader_of
    from qcyt.experiment.design.hydra_config import compose_config
    from qcyt.experiment.design.run_list import RunList
    from qcyt.experiment.execution.termination import unwinding_on_sigterm
    from qcyt.experiment.sweep import estimate, sweep

    stored = reader_of(Dataset(repeat)).layout.config if repeat else None
    config = compose_config(overrides, options.own_configs(config_dir), stored)
    if dry_run:
        runs, missing, seconds = estimate(RunList.of(config))
        worst = f"{seconds:,.0f} CPU seconds ({seconds / 3600:,.1f} hours)"
        return say(f"{runs:,} runs, {missing:,} of them to do, in at most {worst}")

    def say_how_to_go_on() -> None:
        go_on = "submit the job or run again to go on"
        say(f"Stopped by SIGTERM. Finished runs are in {config.output}; {go_on}.", stderr=True)

    try:
        with unwinding_on_sigterm(say_how_to_go_on), progress("runs") as update:
            dataset = sweep(RunList.of(config), update)
    except KeyboardInterrupt:
        say(f"Interrupted. Finished runs are in {config.output}; run again to go on.", stderr=True)
        sys.exit(130)
    if not no_report:
        report_on(dataset)
