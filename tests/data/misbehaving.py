"""Solvers that fail in every way a real one can."""

import ctypes
import os
import subprocess
import sys
import time
from pathlib import Path


def misbehave(instance, run, how, note=""):
    listed = list(range(instance.containers))
    if note:
        with Path(note).open("a") as file:
            print(os.getpid(), file=file)
    if how == "hang_silently":
        ctypes.PyDLL(None).sleep(600)
    run.report(listed)
    match how:
        case "hang":
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
            with Path(note).open("a") as file:
                print(child.pid, file=file)
            ctypes.PyDLL(None).sleep(600)  # native code that holds the GIL
        case "segfault":
            ctypes.string_at(0)
        case "eat_memory":
            eaten = b"x" * 2**30
            time.sleep(600 + len(eaten))
        case "raise":
            print("this must not reach the sweep's output")
            raise KeyError("no such luck")
        case "repeat_a_container":
            run.report([0] * len(listed))
        case "wrong_times":
            times = {"start": 0, "ready": 0, "depart": 0, "complete": 0}
            run.report(schedule=[{"container": name, "truck": 1, **times} for name in instance.ids])
        case "bound_above_own_schedule":
            run.report(lower_bound=10**9)
        case "false_proof":
            import qcyt

            run.report(lower_bound=qcyt.solve(instance, "listed").makespan)
        case "fail_once" if len(Path(note).read_text().split()) == 1:
            raise RuntimeError("the first time only")


class Dawdler:
    def __init__(self, seconds):
        self.seconds = seconds

    def solve(self, instance, run):
        time.sleep(self.seconds)
        return list(instance.ids)
