"""Instances, and the columns of runs with chosen results."""

import qcyt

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
