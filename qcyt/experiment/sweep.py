"""From a plan to a dataset: does the runs that are missing, and no others."""

import logging
import os
from collections.abc import Callable
from itertools import count, filterfalse
from pathlib import Path
from typing import NamedTuple

from qcyt.experiment.cluster import connect
from qcyt.experiment.composing import compose_config
from qcyt.experiment.dataset import Dataset
from qcyt.experiment.dispatch import Dispatcher
from qcyt.experiment.fan_out import fan_out, is_split
from qcyt.experiment.layout import Layout
from qcyt.experiment.ledger import Ledger
from qcyt.experiment.plan import Plan
from qcyt.experiment.store import Store, writing
from qcyt.problem.errors import InputError
from qcyt.solvers.contract import SplitSolver
from qcyt.solvers.solving import available_cores

log = logging.getLogger("qcyt")

Progress = Callable[[int, int], None]


class Estimate(NamedTuple):
    runs: int
    missing: int
    cpu_seconds: float  # if every missing run uses all its cores up to its limit


def run(
    *overrides: str,
    experiment: str | None = None,
    output: str | os.PathLike[str] | None = None,
    config_dir: str | os.PathLike[str] | None = None,
) -> Dataset:
    """Runs an experiment, given the same `key=value` overrides as `qcyt run`.

    Failures are logged to the "qcyt" logger as they happen.
    """
    if not all(isinstance(override, str) for override in overrides):
        raise InputError("each override must be a text of the form key=value")
    named = {"experiment": experiment, "output": output}
    everything = [*(f"{key}={value}" for key, value in named.items() if value), *overrides]
    return sweep(Plan.of(compose_config(everything, Path(config_dir) if config_dir else None)))


def sweep(plan: Plan, progress: Progress = lambda done, total: None) -> Dataset:
    folder = Path(plan.config.output).expanduser()
    with writing(folder) as store:
        done, to_retry = _stored_runs(plan, store.layout)
        store.add_sweep(plan)
        finished = count(len(plan) - sum(1 for _ in plan.missing(done)))
        progress(already := next(finished), len(plan))
        if already < len(plan):
            _execute(plan, done, to_retry, store, lambda: progress(next(finished), len(plan)))
        for run_id, error in store.withdraw_refuted().items():
            log.warning("run %s: invalid: %s", run_id, error)
    return Dataset(folder)


def estimate(plan: Plan) -> Estimate:
    layout = Layout(Path(plan.config.output).expanduser())
    if layout.manifest.exists():
        layout.read_manifest()
    cores = plan.config.ray.cpus or available_cores()
    costs = [
        run.variant.time_limit * (cores if run.variant.threads == "all" else run.variant.threads)
        for run in plan.missing(_stored_runs(plan, layout)[0])
    ]
    return Estimate(len(plan), len(costs), sum(costs))


def _stored_runs(plan: Plan, layout: Layout) -> tuple[set[str], set[str]]:
    """The ids of the runs that need no doing, and of this plan's failures that are to be redone."""
    stored = layout.read_runs(["run_id", "error"])
    done = set(stored["run_id"].to_pylist())
    if not plan.config.retry_failed:
        return done, set()
    failed = set(stored.filter(stored["error"].is_valid())["run_id"].to_pylist())
    to_retry = failed.intersection(run.id for run in plan.missing(()))
    return done - to_retry, to_retry


def _execute(
    plan: Plan, done: set[str], to_retry: set[str], store: Store, on_run: Callable[[], None]
) -> None:
    ledger = Ledger(store, plan.config.memory_mb, on_run)
    with connect(plan.config.ray) as workers:
        for variant in plan.variants:
            cores = workers.cpus if isinstance(variant.solver, SplitSolver) else workers.widest
            if variant.threads != "all" and variant.threads > cores:
                wish = f"{variant.label} asks for {variant.threads} threads"
                raise InputError(f"{wish}, but Ray can give one run only {cores}")
        store.forget(to_retry)
        try:
            Dispatcher(filterfalse(is_split, plan.missing(done)), workers, ledger).run()
            fan_out(filter(is_split, plan.missing(done)), workers, ledger)
        finally:
            store.flush()  # before Ray's slow shutdown, which a second Ctrl-C would cut short
