"""A function that reports in each possible way, and notes what it was given."""

import json
from pathlib import Path

from backwards import as_dictionary, last_free_first, timed

import qcyt


def solve(instance, run, answer, pair, seen):
    if seen and instance.name == "five":
        given = {key: getattr(run, key) for key in ("time_limit", "remaining", "threads", "seed")}
        given |= {
            "pair": pair,
            "types": [isinstance(instance, qcyt.Instance), isinstance(run, qcyt.Run)],
        }
        Path(seen, f"function-{answer}-{run.seed}.json").write_text(json.dumps(given))
    order = last_free_first(instance.ids, instance.precedences)
    if answer == "indices":
        run.report(order=[instance.ids.index(name) for name in order])
    elif answer == "rows":
        run.report(schedule=timed(as_dictionary(instance), order))
    else:
        run.report(order)
    # Only one instance fails, as each failure costs a new process.
    if instance.name == "five":
        if answer == "wrong":
            run.report(order[1:])
        if answer == "crash":
            raise RuntimeError("cannot count decimals")
        run.report(lower_bound=276.625)
