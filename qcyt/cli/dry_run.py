"""What `qcyt run --dry-run` prints."""

from collections import Counter

import msgspec
import yaml

from qcyt.cli.console import say, show_table
from qcyt.dataset.ids import canonical
from qcyt.experiment.design.run_list import RunList
from qcyt.experiment.sweep import still_to_do
from qcyt.runner.machine import available_cores

_SHOWN_INSTANCES = 12


def show_runs(run_list: RunList) -> None:
    config, cases = run_list.config, run_list.cases
    left = Counter(run.variant.id for run in still_to_do(run_list))
    rows, seconds = [], 0.0
    for variant in run_list.variants:
        cores = (
            variant.threads if variant.threads != "all" else config.ray.cpus or available_cores()
        )
        seconds += left[variant.id] and left[variant.id] * variant.time_limit * cores
        settings = variant.solver.describe()[1]
        swept = (
            key for key in settings if isinstance(config.solvers[variant.label].get(key), list)
        )
        rows.append(
            [variant.label, ", ".join(f"{key}={canonical(settings[key])}" for key in swept)]
            + [f"{variant.time_limit:g}", str(variant.threads)]
            + [
                f"{n:,}"
                for n in (len(variant.seeds), len(cases) * len(variant.seeds), left[variant.id])
            ]
        )
    worst = f"{seconds:,.0f} CPU seconds ({seconds / 3600:,.1f} hours)"
    say(f"{len(run_list):,} runs, {left.total():,} of them to do, in at most {worst}", "bold")
    say()
    values = msgspec.to_builtins(config)
    text = yaml.safe_dump(values, sort_keys=False, allow_unicode=True, default_flow_style=None)
    for line in text.splitlines():
        say(line)
    say()
    names = [case.name for case in cases[:_SHOWN_INSTANCES]] + ["..."] * (
        len(cases) > _SHOWN_INSTANCES
    )
    say(f"Instances ({len(cases):,}): {', '.join(names)}")
    say()
    headings = ["solver", "swept", "time limit", "threads", "seeds", "runs", "to do"]
    show_table(headings, rows, [False, False, *[True] * 5])
