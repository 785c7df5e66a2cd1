"""The solver's process: `python -m qcyt.runner.isolation.child CHANNEL LIFELINE SCRATCH`.

It answers each job with ("ready", ...), any number of ("best", ...), and ("ended", ...).
"""

import faulthandler
import gc
import os
import resource
import shutil
import signal
import sys
from multiprocessing.connection import Connection
from typing import Any


def _guard(channel: int, lifeline: int, scratch: str) -> None:
    """Forks a guard that ends this process group when the parent goes, even by SIGKILL.

    A thread would not do: native code can hang while it holds the GIL.
    """
    if os.fork() == 0:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Slurm sends it to all of a job
        os.close(channel)
        os.read(lifeline, 1)
        shutil.rmtree(scratch, ignore_errors=True)
        os.killpg(0, signal.SIGKILL)
    os.close(lifeline)
    os.set_inheritable(channel, False)


def _cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _no_breakpoint(*_: Any, **__: Any) -> None:
    print("breakpoint() is skipped here; it works in `qcyt solve --solver NAME`", file=sys.stderr)


def _serve(channel: Connection) -> None:
    from qcyt.runner.checking import Best
    from qcyt.runner.diagnostics import print_traceback, show_logging
    from qcyt.runner.in_process import attempt, failure_of, warm_up
    from qcyt.solvers.budget import Budget
    from qcyt.solvers.incumbent import Incumbent

    def tell(best: Incumbent) -> None:
        channel.send(("best", Best.of(best), best.details.copy()))

    show_logging()
    instance: Any = None
    while True:
        solver, sent, seconds, threads, seed = channel.recv()
        instance = sent or instance
        incumbent, failure, before = Incumbent(instance, tell), None, None
        try:
            warm_up(solver, instance, threads)
            channel.send(("ready", before := _cpu_seconds()))
            channel.recv()  # the parent's clock now runs
            with Budget(seconds, threads) as budget:
                attempt(solver, instance, budget, seed, incumbent)
        except Exception as error:
            failure = failure_of(error)
            if not isinstance(error, ChildProcessError):  # a program has said it all
                print_traceback(error)
        used = 0.0 if before is None else _cpu_seconds() - before
        channel.send(("ended", failure, incumbent.hit_limit, incumbent.details, used))


if __name__ == "__main__":
    _guard(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
    gc.set_threshold(100_000)  # or loading libraries takes a fifth longer
    faulthandler.enable(all_threads=False)
    faulthandler.register(signal.SIGUSR1, all_threads=False)
    sys.breakpointhook = _no_breakpoint
    _serve(Connection(int(sys.argv[1])))
