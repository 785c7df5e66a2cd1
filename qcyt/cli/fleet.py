"""qcyt fleet"""

import json
import sys
from itertools import count
from pathlib import Path
from typing import Any

import click

from qcyt.cli import options
from qcyt.problem.errors import InputError
from qcyt.problem.ranges import parse_ranges

_MAX_FLEETS = 100
_BAR_WIDTH = 36


@click.command("fleet")
@click.argument("file", type=options.PATH)
@options.cranes
@click.option("--trucks", "fleets", help="A range, or a list. Default: 2 to 10 for each crane.")
@options.solving(seconds=3, limit_help="Seconds for each fleet.")
@options.reading
@options.as_json
@click.option("--plot", type=options.PATH, help="Draw the table: .png, .svg or .pdf.")
def command(file: Path, fleets: str | None, as_json: bool, plot: Path | None, **given: Any) -> None:
    """Show finish time against the number of trucks."""
    from qcyt.cli.console import progress, say, show_table
    from qcyt.planning.fleet_sizing import size_fleet, smallest_sufficient, usual_fleets
    from qcyt.planning.summary import duration
    from qcyt.problem.gaps import certified_gap, excess

    options.check_output(plot, options.PICTURES)
    numbers, done = [] if fleets is None else _numbers(fleets), count()
    instance = options.read_instance(file, given | {"trucks": min(numbers, default=1)})
    numbers = numbers or usual_fleets(instance.cranes)
    with progress("fleets") as update:

        def solve(one: Any) -> Any:
            update(next(done), len(numbers))
            return options.solve_instance(one, given)

        sizes = size_fleet(instance, numbers, solve)
        update(len(numbers), len(numbers))
    if not sizes:
        say(f"{given['solver']} found no schedule for any fleet", stderr=True)
        sys.exit(1)
    enough = smallest_sufficient(sizes)
    if as_json:
        answer = {"fleets": [size._asdict() for size in sizes], "smallest": enough.trucks}
        click.echo(json.dumps(answer | {"notes": instance.notes}))
    else:
        rows = [
            [
                str(trucks),
                duration(instance, makespan),
                f"{excess(makespan, sizes[-1].makespan):.1%}",
                f"{certified_gap(makespan, bound):.2%}",
                "#" * round(_BAR_WIDTH * makespan / (sizes[0].makespan or 1)),
            ]
            for trucks, makespan, bound in sizes
        ]
        show_table(
            ["trucks", "finish", "above best", "certified gap", ""], rows, [True] * 4 + [False]
        )
        say(f"The smallest fleet within 1% of the best: {enough.trucks}", "bold")
        fewer = max((number for number in numbers if number < enough.trucks), default=0)
        if fleets is None and 0 < fewer < enough.trucks - 1:
            say(f"--trucks {fewer}-{enough.trucks} tries the fleets between.")
        for note in instance.notes:
            say(note)
    if plot:
        from qcyt.planning.charts.fleet_plot import fleet_plot
        from qcyt.planning.charts.style import save, styled

        with styled():
            save(fleet_plot(instance, sizes), plot)


def _numbers(text: str) -> list[int]:
    numbers = {number for part in parse_ranges("--trucks", text) for number in part}
    if len(numbers) > _MAX_FLEETS:
        raise InputError(f"--trucks {text}: that is more than {_MAX_FLEETS} fleets")
    return sorted(numbers)
