"""qcyt logs"""

from pathlib import Path

import click

from qcyt.cli import options
from qcyt.problem.errors import InputError


@click.command("logs")
@click.argument("folder", type=options.PATH)
@click.argument("run_id", default="")
def command(folder: Path, run_id: str) -> None:
    """Show what a run printed, and its traceback.

    The beginning of an id will do. Without one, the runs that printed or failed are listed.
    """
    from qcyt.cli.console import say, say_lines, show_table
    from qcyt.dataset.dataset import Dataset, reader_of

    reader = reader_of(Dataset(folder))
    runs = reader.runs_without_orders
    if not run_id:
        printed = runs["run_id"].isin({path.stem for path in reader.layout.logs.glob("*.txt")})
        shown = runs[printed | runs["error"].notna()]
        if shown.empty:
            return say("No run has printed anything or failed.")
        rows = shown[["run_id", "label", "instance", "seed", "status"]].astype(str).to_numpy()
        return show_table(["run", "solver", "instance", "seed", "status"], rows, [False] * 5)
    found = runs[runs["run_id"].str.startswith(run_id)]
    if len(found) != 1:
        raise InputError(f"{folder}: {len(found)} runs have an id that begins with {run_id!r}")
    run = found.fillna({"error": ""}).iloc[0]
    outcome = ": ".join(filter(None, [run["status"], run["error"]]))
    say(f"{run['label']} on {run['instance']}, seed {run['seed']}: {outcome}", "bold", stderr=True)
    if (path := reader.layout.log(run["run_id"])).exists():
        say_lines(path.read_text("utf-8", "replace"))
    else:
        say("It printed nothing.", stderr=True)
