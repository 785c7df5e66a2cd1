"""The whole way: a solver of two files, from its first traceback to a table in a paper."""

import re
import shutil
import subprocess
from contextlib import chdir
from pathlib import Path

import pytest

import qcyt
from tests.support import QCYT, cli, needs, write_files

PROJECT = {
    "solvers/descent.py": """
        import moves

        def descent(instance, run, steps):
            order = list(range(instance.containers))
            best = run.report(order)
            print("starting from", best)
            for step in range(steps):
                breakpoint() if step == 0 else None
                other = moves.neighbour(order)
                if (makespan := run.report(other, counters={"steps": step + 1})) < best:
                    order, best = other, makespan
    """,
    "solvers/moves.py": """
        import random

        def neighbour(order):
            other, place = order.copy(), len(order)
            other.insert(0, other.pop(place))
            return other
    """,
    "conf/solvers/descent.yaml": "descent: {python: 'solvers/descent.py:descent', steps: 40}",
    "conf/experiment/mine.yaml": """
        # @package _global_
        defaults: [{override /solvers: [descent, listed]}]
        instances: {families: [balanced], sizes: [[7, 2]], seeds: [0, 1], unload: [30, 180]}
        seeds: [0, 1]
    """,
}


def edit(old, new):
    path = Path("solvers/moves.py")
    path.write_text(path.read_text().replace(old, new))


@needs(shutil.which("pdflatex"))
@pytest.mark.usefixtures("own_folder", "shared_ray")
def test_a_solver_is_debugged_swept_edited_and_set_in_two_columns(caplog, monkeypatch):
    monkeypatch.delenv("PYTHONBREAKPOINT", raising=False)  # which the tests' own Ray has set
    write_files(PROJECT)
    instances = [
        qcyt.generate("balanced", 7, 2, seed, ranges={"unload": (30, 180)}) for seed in (0, 1)
    ]
    qcyt.write(instances[0], "one.json")

    solve = [*QCYT, "solve", "one.json", "--solver", "descent"]
    done = subprocess.run(solve, input="p steps + 2\nc\n", capture_output=True, text=True)
    assert "(Pdb) 42" in done.stdout and 'moves.py", line 5, in neighbour' in done.stderr

    pilot = ["run", "experiment=mine", "seeds=0", "instances.seeds=0", "output=pilot"]
    assert cli(*pilot, "--no-report", "--fail-on-error").exit_code == 1
    (run_id,) = re.findall(r"`qcyt logs pilot (\w+)`", caplog.text)
    assert re.match(r"(?s)starting from \d+.*IndexError", cli("logs", "pilot", run_id[:8]).stdout)

    edit("len(order)", "len(order) - 1")
    assert cli(*pilot, "--no-report", "--fail-on-error").exit_code == 0
    cli("run", "experiment=mine", "--no-report")
    edit("len(order) - 1", "random.randrange(len(order))")
    changed = cli("run", "--repeat", "results/mine", "--dry-run")
    assert (
        "What differs: solvers/moves.py" in changed.stderr and "4 of them to do" in changed.stdout
    )
    (kept,) = Path("results/mine/sources").iterdir()
    with chdir(kept):
        old = cli("run", "--repeat", "../..", "output=../..", "--dry-run")
    assert "0 of them to do" in old.stdout and not old.stderr

    optimum = qcyt.solve(instances[0]).makespan
    write_files(
        {"best.csv": f"instance,makespan\n{instances[0].name},{optimum}\n{instances[1].name},9999"}
    )
    done = cli("run", "experiment=mine", "best_known=best.csv")
    assert "New record" in done.stdout and "edit" not in done.stdout
    table = qcyt.tables("results/mine")["by_instance"]
    assert {"descent (edit 1)", "descent (edit 2)", "listed"} < set(table)
    assert list(table["best known"]) == [optimum, 9999]
    assert cli("merge", "pilot", "results/mine", "--into", "all").exit_code == 0
    assert "IndexError" in cli("logs", "all", run_id).stdout
    assert len(list(Path("all/sources").glob("*/solvers/moves.py"))) == 3

    tables = [
        rf"\input{{results/mine/report/tables/{name}}}" for name in ("summary", "by_instance")
    ]
    head = r"\documentclass[twocolumn]{article}\usepackage{booktabs}\begin{document}Results."
    Path("paper.tex").write_text("\n".join([head, *tables, r"\end{document}"]))
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "paper.tex"], capture_output=True
    )
    assert done.returncode == 0 and b"Overfull" not in Path("paper.log").read_bytes()
    assert r"\textbf" in Path("results/mine/report/tables/by_instance.tex").read_text()
