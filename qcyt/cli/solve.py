"""qcyt solve"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qcyt.cli import options
from qcyt.formats.files.safe_text import printable
from qcyt.problem.errors import InputError

if TYPE_CHECKING:
    from qcyt.problem.instance import Instance
    from qcyt.problem.schedule import Schedule
    from qcyt.runner.result import Result

_SHOWN_LIFTS = 60


@click.command("solve")
@click.argument("file", type=options.PATH)
@options.solving()
@options.cranes
@options.trucks
@options.reading
@options.as_json
@click.option("--out", type=options.PATH, help="Write the work list: .csv, .xlsx or .json.")
@click.option("--gantt", type=options.PATH, help="Draw cranes and trucks: .png, .svg or .pdf.")
@click.option("--bay-view", type=options.PATH, help="Ships: draw the order in each bay.")
def command(
    file: Path,
    as_json: bool,
    out: Path | None,
    gantt: Path | None,
    bay_view: Path | None,
    **given: Any,
) -> None:
    """Plan one instance, bay plan or spreadsheet."""
    from qcyt.formats.plans.work_list import SUFFIXES, write_work_list
    from qcyt.planning.summary import answer_of, summary_lines

    options.check_output(out, SUFFIXES, file, given["yard"], given["terminal"])
    options.check_output(gantt, options.PICTURES, bay_view)
    options.check_output(bay_view, options.PICTURES)
    instance = options.read_instance(file, given)
    if bay_view and not instance.cells:
        raise InputError(f"{file}: --bay-view needs a ship, and this file has no cells")
    result = options.solve_instance(instance, given)
    answer = answer_of(instance, result)
    if as_json:
        click.echo(json.dumps(answer))
        for note in instance.notes:
            click.echo(printable(note), err=True)
    else:
        _show(instance, result, answer, given["solver"])
    if not result.schedule:
        sys.exit(1)
    if out:
        write_work_list(out, answer, summary_lines(instance, result, answer["summary"]))
    if gantt or bay_view:
        _draw(instance, result.schedule, gantt, bay_view)


def _show(instance: "Instance", result: "Result", answer: dict[str, Any], solver: str) -> None:
    from qcyt.cli.console import say, show_facts, show_table
    from qcyt.planning.crane_work import needs_trucks
    from qcyt.planning.summary import duration, summary_lines

    if rows := answer["schedule"]:
        shown = rows if len(rows) <= _SHOWN_LIFTS else rows[:10]
        names = ["container", *["cell"] * bool(instance.cells)]
        names += ["crane"] * (instance.cranes > 1) + ["truck"] * needs_trucks(instance)
        times = ["start", "ready", "depart", "complete"]
        lines = [
            [str(number), *(str(row[key]) for key in names)]
            + [duration(instance, row[key]) for key in times]
            + ["restow" if row.get("restow") else ""]
            for number, row in enumerate(shown, start=1)
        ]
        headings = ["lift", *names, *times, ""]
        show_table(headings, lines, [heading != "container" for heading in headings])
        if len(shown) < len(rows):
            say(f"... and {len(rows) - len(shown):,} more lifts; --out writes them all.")
        say()
    say(f"{instance.name}: {result.status}, by {solver} in {result.seconds:.2f} s", "bold")
    if rows:
        details = [
            (k.replace("_", " ").capitalize(), f"{v:,.9g}") for k, v in result.details.items()
        ]
        show_facts(summary_lines(instance, result, answer["summary"]) + details)
    for note in [*filter(None, [result.error]), *instance.notes]:
        say(note)


def _draw(
    instance: "Instance", schedule: "Schedule", gantt_path: Path | None, bays_path: Path | None
) -> None:
    from qcyt.planning.charts.bay_view import bay_view
    from qcyt.planning.charts.gantt import gantt
    from qcyt.planning.charts.style import save, styled

    with styled():
        if gantt_path:
            save(gantt(instance, schedule), gantt_path)
        if bays_path:
            save(bay_view(instance, schedule), bays_path)
