"""What has changed since a dataset was made."""

from collections.abc import Iterator
from pathlib import Path

from qcyt.dataset.dataset import Dataset, reader_of
from qcyt.experiment.design.run_list import RunList
from qcyt.runner.plugins.base import Bundled
from qcyt.solvers.contract import Solver


def changes_since(dataset: Dataset, run_list: RunList) -> Iterator[str]:
    """A sentence for each solver whose code is not that of the dataset's latest command."""
    reader = reader_of(dataset)
    runs = reader.layout.read_runs(["variant_id", "solver_version"]).to_pydict()
    stored = dict(zip(runs["variant_id"], runs["solver_version"], strict=True))
    solvers = {variant.label: variant.solver for variant in run_list.variants}
    for variant in reader.sweeps[-1]["plan"]["variants"] if reader.sweeps else ():
        if variant["id"] in stored and (solver := solvers.pop(variant["solver"], None)):
            old, new = stored[variant["id"]], solver.describe()[0]
            if old != new:
                kept = reader.layout.sources / old.rpartition("+")[2]
                yield (
                    f"{variant['solver']} has changed since {dataset.folder} was made, from "
                    f"version {old} to {new}, so these are other runs.{_edits(solver, kept)}"
                )


def _edits(solver: Solver, kept: Path) -> str:
    if not (isinstance(solver, Bundled) and kept.is_dir()):
        return ""
    files = (path for path in kept.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    old = {path.relative_to(kept).as_posix(): path.read_bytes() for path in files}
    edited = sorted({name for name, _ in old.items() ^ solver.bundle.sources().items()})
    return f" What differs: {', '.join(edited)}. The old files are in {kept}." if edited else ""
