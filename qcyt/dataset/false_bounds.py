"""Bounds that another run's schedule shows to be false."""

import pyarrow as pa
import pyarrow.compute as pc

BOUND_COLUMNS = ["run_id", "instance_id", "makespan", "lower_bound"]


def refutations(runs: pa.Table) -> dict[str, str]:
    """An error message for each refuted run, by its id."""
    claims = runs.select(BOUND_COLUMNS)
    best = claims.group_by("instance_id").aggregate([("makespan", "min")])
    false = claims.join(best, "instance_id").filter(
        pc.field("lower_bound") > pc.field("makespan_min")
    )
    return {
        row["run_id"]: f"bound: {row['lower_bound']:.15g} is refuted by another run's "
        f"schedule of {row['makespan_min']:.15g}"
        for row in false.to_pylist()
    }


def withdrawn(runs: pa.Table, errors: dict[str, str]) -> pa.Table:
    """The table with these runs invalid, and without the figures that they claimed."""
    if not errors:
        return runs
    error = pa.array([errors.get(name) for name in runs["run_id"].to_pylist()], pa.string())
    claims = ("makespan", "lower_bound", "trace_seconds", "trace_makespan", "trace_bound")
    for name, value in {"status": "invalid", "error": error, **dict.fromkeys(claims)}.items():
        if name in runs.column_names:
            field = runs.schema.field(name)
            new = pa.scalar(None, field.type) if value is None else value
            column = pc.if_else(error.is_valid(), new, runs[name])
            runs = runs.set_column(runs.column_names.index(name), field, column.cast(field.type))
    return runs
