"""qcyt solve"""

import json
import sys
from dataclasses import asdict

import click


@click.command("solve")
@click.argument("file")
@click.option("--solver", default="auto", show_default=True)
@click.option("--time-limit", type=float, default=10, show_default=True, help="Seconds.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--threads", type=int, help="Default: the machine's cores.")
@click.option("--trucks", type=int, help="Replaces the file's number of trucks.")
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="A solver setting.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
def command(
    file: str,
    solver: str,
    time_limit: float,
    seed: int,
    threads: int | None,
    trucks: int | None,
    settings: tuple[str, ...],
    as_json: bool,
) -> None:
    """Plan one instance."""
    from qcyt.formats.reading import read
    from qcyt.solvers.solving import solve

    instance = read(file, trucks=trucks)
    chosen = dict(setting.partition("=")[::2] for setting in settings)
    result = solve(instance, solver, time_limit, seed, threads=threads, settings=chosen)
    keys = ("status", "makespan", "lower_bound", "gap", "seconds", "error", "details")
    answer = {key: getattr(result, key) for key in keys}
    click.echo(json.dumps(answer | {"schedule": [asdict(lift) for lift in result.schedule or ()]}))
    sys.exit(0 if result.schedule else 1)
