"""Instances, and the columns of runs with chosen results."""

import json
from datetime import UTC, datetime

import qcyt
from qcyt.dataset.ids import digest, run_id
from qcyt.dataset.layout import write_json
from qcyt.dataset.writer import writing
from qcyt.problem.internals import id_of

INSTANCES = [qcyt.generate("paper", 5, 2, seed) for seed in range(100)]
NOTHING = {"status": "timeout", "makespan": None, "order": None, "hit_limit": True, "seconds": 10}
NOTHING |= {"trace_seconds": [], "trace_makespan": []}


def found(makespan, at=0.0, **columns):
    return {
        "makespan": makespan,
        "trace_seconds": [at],
        "trace_makespan": [makespan],
        "seconds": 2,
    } | columns


def refused(status="too_large"):
    return NOTHING | {"status": status, "error": "not for me", "hit_limit": False, "seconds": 0}


def runs_of(instances=INSTANCES, **solvers):
    """For each solver, a makespan or a run's columns on each instance. None is a missing run."""
    return [
        (instance, solver, result if isinstance(result, dict) else found(result))
        for solver, results in solvers.items()
        for instance, result in zip(instances, results, strict=False)
        if result is not None
    ]


def variant(name, version="1", limit=10, **settings):
    """The columns of one variant of a solver."""
    columns = {"solver_version": version, "time_limit": limit, "params": json.dumps(settings)}
    return columns | {"variant_id": digest(name, columns)}


def command(folder, runs, missing=(), **record):
    """Records a command that asked for these runs, and gives them the ids that it would."""
    runs = [(instance, name, {"variant_id": name, "seed": 0} | own) for instance, name, own in runs]
    names = {own["variant_id"]: name for _, name, own in runs}
    plan = {
        "instances": sorted({id_of(one) for one in [*(run[0] for run in runs), *missing]}),
        "variants": [{"id": key, "solver": name, "seeds": [0]} for key, name in names.items()],
    }
    record |= {"origin": "here", "config": {}, "plan": plan}
    with writing(folder) as writer:
        started = {"started": datetime.now(UTC).isoformat()}
        write_json(writer.layout.sweeps / f"{digest(record)}.json", started | record)
    return [
        (instance, name, own | {"run_id": run_id(id_of(instance), own["variant_id"], 0)})
        for instance, name, own in runs
    ]
