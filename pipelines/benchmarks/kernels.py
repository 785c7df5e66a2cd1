"""The speed of the EEA and the GA, as ratios measured in one run. Needs a C compiler."""

import math
import random
import subprocess
import tempfile
import time
from pathlib import Path

from targets import Targets

import qcyt

REPEATS = 3  # the best of these counts, as other work on the machine only ever slows a run
CONTAINERS, TRUCKS = 12, 3


def c_seconds(instance: qcyt.Instance, optimum: float, folder: Path) -> float:
    program, source = folder / "enumerate", Path(__file__).with_name("enumerate.c")
    subprocess.run(["cc", "-O3", "-march=native", "-o", program, source], check=True)
    numbers = [instance.containers, instance.trucks, instance.stack, *instance.unload]
    numbers += [*instance.transport, *instance.first_reposition, *instance.reposition.ravel()]
    text = " ".join(map(str, numbers))
    answers = [subprocess.check_output([program], input=text, text=True) for _ in range(REPEATS)]
    assert all(int(answer.split()[0]) == optimum for answer in answers)
    return min(float(answer.split()[1]) for answer in answers)


def thread_seconds(instance: qcyt.Instance, threads: int) -> float:
    runs = (qcyt.solve(instance, "eea", 600, threads=threads) for _ in range(REPEATS))
    return min(result.seconds for result in runs)


def ray_seconds(cpus: int, folder: Path) -> float:
    """A sweep's wall time for each run, less that of a sweep that only starts Ray."""

    def wall(containers: int) -> float:
        size = f"instances.sizes=[[{containers},{TRUCKS}]]"
        seeds = f"instances.seeds={list(range(REPEATS + 1))}"
        overrides = [size, seeds, "solvers=[eea]", "time_limit=600", f"ray.cpus={cpus}"]
        began, output = time.perf_counter(), folder / f"ray{cpus}-{containers}"
        runs = qcyt.run(*overrides, experiment="quick", output=output).runs
        assert (runs["status"] == "optimal").all()
        return time.perf_counter() - began

    return (wall(CONTAINERS) - wall(3)) / (REPEATS + 1)


def python_evaluations_per_second(instance: qcyt.Instance) -> float:
    unload, transport = instance.unload.tolist(), instance.transport.tolist()
    first, reposition = instance.first_reposition.tolist(), instance.reposition.tolist()
    stack, trucks, count = instance.stack, instance.trucks, instance.containers
    orders = [random.sample(range(count), count) for _ in range(20_000)]
    began = time.perf_counter()
    for order in orders:
        backs, moves, depart, makespan = [0] * trucks, first, 0, 0
        for box in order:
            back = min(backs)
            depart = max(depart + moves[box] + unload[box], back)
            makespan = max(makespan, depart + transport[box] + stack)
            backs[backs.index(back)] = depart + 2 * transport[box] + stack
            moves = reposition[box]
    return len(orders) / (time.perf_counter() - began)


def ga_evaluations_per_second(instance: qcyt.Instance) -> float:
    """Selection, crossover and mutation are inside this time; the Python loop only evaluates."""
    result = qcyt.solve(instance, "ga", 600, settings={"generations": 10_000})
    return result.details["evaluations"] / result.seconds


def main() -> None:
    targets, instance = Targets(), qcyt.generate("balanced", CONTAINERS, TRUCKS)
    with tempfile.TemporaryDirectory() as name:
        plain = c_seconds(instance, qcyt.solve(instance, "exact").makespan, Path(name))
        one, two = thread_seconds(instance, 1), thread_seconds(instance, 2)
        millions = math.factorial(CONTAINERS) / 1e6
        print(f"million orders a second: C {millions / plain:.0f}, EEA {millions / one:.0f}")
        targets.show("EEA on one thread, time over plain C", one / plain, most=1.5)
        targets.show("EEA on two threads, speed-up", one / two, least=1.7)
        turns = [[ray_seconds(cpus, Path(name, str(k))) for cpus in (1, 2)] for k in range(2)]
        speed_up = min(one for one, _ in turns) / min(two for _, two in turns)
        targets.show("EEA on two Ray workers, speed-up", speed_up, least=1.7)
    for containers in (15, 50):
        instance = qcyt.generate("balanced", containers, TRUCKS)
        python = max(python_evaluations_per_second(instance) for _ in range(REPEATS))
        ga = max(ga_evaluations_per_second(instance) for _ in range(REPEATS))
        what = f"GA evaluations over a Python loop's, {containers} containers"
        targets.show(what, ga / python, least=50)
    targets.exit()


if __name__ == "__main__":
    main()
