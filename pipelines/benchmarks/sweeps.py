"""What a sweep costs around its runs, and what a report on a large one costs."""

import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from targets import Targets

import qcyt
from qcyt.experiment.design.config import Ray
from qcyt.experiment.execution.cluster import connect

SEEDS = 10


class Cost(NamedTuple):
    seconds: float  # from the call to its return, with Ray's start and end
    steady_seconds: float  # for each run, once the first tenth is done
    memory_mb: float
    started_ray: bool


def tiny_sweep(runs: int, folder: Path) -> Cost:
    """Two variants of a one-generation GA, on five containers."""
    grid = ["instances.sizes=[[5,2]]", f"instances.seeds={list(range(runs // SEEDS // 2))}"]
    solvers = ["solvers=[ga]", "solvers.ga.generations=1", "solvers.ga.population=[4,8]"]
    began = time.perf_counter()
    dataset = qcyt.run(
        *grid,
        *solvers,
        f"seeds={list(range(SEEDS))}",
        "ray.cpus=2",
        experiment="quick",
        output=folder,
    )
    seconds = time.perf_counter() - began
    memory_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    finished = dataset.runs["finished"].sort_values()
    assert len(finished) == runs and dataset.runs["error"].isna().all()
    steady = (finished.iloc[-1] - finished.iloc[runs // 10]).total_seconds() / (0.9 * runs)
    return Cost(seconds, steady, memory_mb, "ray" in sys.modules)


def bare_tasks(count: int) -> Cost:
    """Tasks that do nothing, all submitted at once."""
    began = time.perf_counter()
    with connect(Ray(address=None, cpus=2)):
        import ray

        nothing = ray.remote(max_retries=0)(lambda: None)
        ray.get([nothing.remote() for _ in range(count // 10)])
        warm = time.perf_counter()
        ray.get([nothing.remote() for _ in range(count - count // 10)])
        steady = (time.perf_counter() - warm) / (0.9 * count)
    return Cost(time.perf_counter() - began, steady, 0, True)


def busy_share(folder: Path) -> float:
    """The solvers' share of two cores, from the first run's start to the last one's end."""
    endless = ["solvers=[ga]", "solvers.ga.generations=1000000000", "time_limit=1", "ray.cpus=2"]
    runs = qcyt.run(*endless, f"seeds={list(range(15))}", experiment="quick", output=folder).runs
    span = (runs["finished"].max() - runs["finished"].min()).total_seconds() + 1
    return runs["cpu_seconds"].sum() / (2 * span)


def afresh(function: object, *arguments: object) -> Cost:
    """In a new process, so that imports are paid for and memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    targets = Targets()
    qcyt.solve(qcyt.generate("paper", 5, 2), "ga")  # compiles, if need be
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bare, sweep = afresh(bare_tasks, 3000), afresh(tiny_sweep, 3000, folder / "3000")
        targets.show("3,000 tiny runs, ms a run with Ray's start", sweep.seconds / 3, most=10)
        targets.show("  over as many bare Ray tasks", sweep.seconds / bare.seconds, most=3)
        print(f"  once started, ms a run: {1000 * sweep.steady_seconds:.2f}")
        targets.show(
            "  over a bare task, once started", sweep.steady_seconds / bare.steady_seconds, most=3
        )
        targets.show("one-second runs, cores busy (%)", 100 * busy_share(folder / "busy"), least=90)

        small, large = (afresh(tiny_sweep, runs, folder / str(runs)) for runs in (5000, 50_000))
        print(f"5,000 runs take {small.seconds:.0f} s, and 50,000 take {large.seconds:.0f} s")
        growth = large.steady_seconds / small.steady_seconds
        targets.show("time a run, 50,000 over 5,000, once started", growth, most=1.3)
        targets.show("driver memory at 50,000 runs (MB)", large.memory_mb, most=1024)
        again = afresh(tiny_sweep, 50_000, folder / "50000")
        targets.show(
            f"Ray starts in a second, finished run ({again.seconds:.0f} s)",
            again.started_ray,
            most=0,
        )

        began = time.perf_counter()
        report = [sys.executable, "-m", "qcyt", "report", folder / "50000"]
        subprocess.run(report, check=True, stdout=subprocess.DEVNULL)
        targets.show("report on 50,000 runs (s)", time.perf_counter() - began, most=60)
        page = folder / "50000" / "report" / "index.html"
        targets.show("  its page (MB)", page.stat().st_size / 1e6, most=10)
    targets.exit()


if __name__ == "__main__":
    main()
