"""How many cores one driver keeps busy. The workers are SIMULATED; the driver is the real one.

The driver lists the runs, makes and stores the instances, sends each task through a real Ray, and
writes each row. One actor stands for all the cores: it holds one for a run's time limit, and
returns a real run's outcome. Ray's scheduling over nodes, and the network, are left out.
"""

import asyncio
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple
from unittest.mock import patch

from targets import Targets

import qcyt
from qcyt.dataset.outcomes import Outcome, outcome_of
from qcyt.experiment.design.config import Ray
from qcyt.experiment.execution.cluster import connect
from qcyt.experiment.execution.tasks import Job
from qcyt.experiment.execution.workers import Workers

NODE_CORES = 50
CONTAINERS = 50
SEEDS = 10


class Load(NamedTuple):
    busy_percent: float
    runs_a_second: float
    driver_ms_a_run: float  # of CPU time, in all its threads


class SimulatedCores:
    def __init__(self, cores: int, outcome: Outcome) -> None:
        self._free, self._outcome = asyncio.Semaphore(cores), outcome
        self._spans: list[tuple[float, float]] = []

    async def run_batch(self, _version: str, jobs: list[Job], *_things: Any) -> list[Outcome]:
        seconds = jobs[0].limits.seconds
        async with self._free:
            began = time.monotonic()
            self._spans.append((began, began + seconds))
            await asyncio.sleep(seconds)
        return [self._outcome | {"seconds": seconds}]

    async def spans(self) -> list[tuple[float, float]]:
        return self._spans


class SimulatedWorkers(Workers):
    def __init__(self, ray: Any, cores: int, actor: Any) -> None:
        self._nodes, self._actor = [NODE_CORES] * (cores // NODE_CORES), actor
        super().__init__(ray)

    def cores_by_node(self) -> list[int]:
        return self._nodes

    def launch(self, cpus: int, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._actor.run_batch.remote(*arguments)


def load(ray: Any, cores: int, seconds: float, runs: int) -> Load:
    """From the first run's start to the last one's, after which no driver could fill the cores."""
    # No bound, as this outcome stands for other instances too.
    result = qcyt.solve(qcyt.generate("balanced", CONTAINERS, 4), "listed")
    outcome = outcome_of(result) | {"lower_bound": 0, "status": "feasible"}
    actor = ray.remote(max_concurrency=4 * cores)(SimulatedCores).remote(cores, outcome)
    ray.get(actor.spans.remote())

    @contextmanager
    def simulated(_config: Ray) -> Iterator[Workers]:
        yield SimulatedWorkers(ray, cores, actor)

    grid = [f"instances.sizes=[[{CONTAINERS},4]]", f"instances.seeds={list(range(runs // SEEDS))}"]
    solver = ["solvers=[ga]", f"seeds={list(range(SEEDS))}", f"time_limit={seconds}"]
    cpu_before = time.process_time()
    with tempfile.TemporaryDirectory() as folder, patch("qcyt.experiment.sweep.connect", simulated):
        stored = qcyt.run(*grid, *solver, experiment="quick", output=folder).runs
    driver_ms = 1000 * (time.process_time() - cpu_before) / runs
    assert len(stored) == stored["run_id"].nunique() == runs
    spans = ray.get(actor.spans.remote())
    ray.kill(actor)
    first, last = spans[0][0], spans[-1][0]
    busy = sum(min(end, last) - began for began, end in spans)
    return Load(100 * busy / (cores * (last - first)), runs / (last - first), driver_ms)


def main() -> None:
    targets = Targets()
    with connect(Ray(address=None, cpus=1)):
        import ray

        large = load(ray, cores=2000, seconds=10, runs=14_000)
        what = "2,000 simulated cores on 10-second runs, busy (%)"
        targets.show(what, large.busy_percent, least=95)
        print(f"  the driver's CPU time, ms a run: {large.driver_ms_a_run:.2f}", flush=True)
        # These runs end faster than any driver can send them.
        most = load(ray, cores=2000, seconds=0.2, runs=10_000).runs_a_second
        print(f"at most {most:,.0f} runs a second, or {10 * most:,.0f} cores on 10-second runs")
    targets.exit()


if __name__ == "__main__":
    main()
