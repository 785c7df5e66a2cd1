"""A user's solver runs as it was when the sweep began, on time, and its output is kept."""

import random
import re
from pathlib import Path

import numpy as np
import pytest

import qcyt
from qcyt.runner.isolation.output import KEPT_BYTES
from qcyt.runner.isolation.supervisor import Limits, run_isolated
from qcyt.runner.plugins.packing import pack_command, pack_object, pack_target
from tests.support import cli, figure_6, write_files

pytestmark = pytest.mark.usefixtures("own_folder")


def run(packed, seconds=60, seed=0, instance=None, **settings):
    solver = packed.make(stated_version="1", settings=settings)
    return run_isolated(solver, instance or figure_6(), Limits(seconds), seed)


def sources(packed):
    return sorted(packed.make.keywords["bundle"].sources())


def test_every_way_of_importing_local_code_counts_and_no_library_does():
    write_files(
        {
            "solvers/main.py": """
                import importlib, json, sys
                import plain
                sys.path.insert(0, "lib")
                importlib.import_module("comp" + "uted")

                def solve(instance, run):
                    import numpy, qcyt
                    from package.inner import thing
                    import far
            """,
            "solvers/package/inner.py": "from . import sibling\nfrom .deep.down import thing",
            "solvers/package/__init__.py": "",
            **dict.fromkeys(["solvers/package/sibling.py", "solvers/package/deep/down.py"], ""),
            **dict.fromkeys(["solvers/plain.py", "solvers/unused.py"], ""),
            **dict.fromkeys(["lib/computed.py", "lib/far.py"], ""),
        }
    )
    everything = {str(path) for path in Path().rglob("*.py")}
    assert set(sources(pack_target("solvers/main.py:solve", []))) == everything - {
        "solvers/unused.py"
    }
    assert "solvers/plain.py" in sources(pack_command(["{python}", "solvers/main.py"], []))


def test_a_lone_file_keeps_the_identity_that_stored_runs_have():
    write_files({"one.py": "import json\ndef solve(instance, run): pass\n"})
    assert pack_target("one.py:solve", []).make.keywords["bundle"].digest == "43f62a528ed6"


def test_a_module_that_is_edited_under_a_run_is_run_as_it_was(own_folder, monkeypatch):
    write_files(
        {
            "lib/helper.py": "WORD = 'old'",
            "project/unnamed.txt": "data",
            "project/main.py": f"""
                import pathlib, sys
                sys.path.insert(0, {str(own_folder / "lib")!r})

                def solve(instance, run):
                    pathlib.Path({str(own_folder / "lib/helper.py")!r}).write_text("WORD = 'newer'")
                    import helper
                    print(helper.WORD, open("unnamed.txt").read())
                    return instance.ids
            """,
        }
    )
    monkeypatch.chdir("project")
    packed = pack_target("main.py:solve", [])
    assert sources(packed) == ["main.py", "outside/helper.py"]
    assert [run(packed).output for _ in range(2)] == ["old data\n"] * 2


@pytest.mark.parametrize("name", ["./solve.sh", "../project/solve.sh", "{}/solve.sh", "solve.sh"])
def test_a_program_that_is_edited_between_runs_is_run_as_it_was(name, own_folder, monkeypatch):
    script = """#!/bin/sh\necho {}; pwd >&2; echo '{{"order": [0, 1, 2]}}'\n"""
    write_files({"project/solve.sh": script.format("old")})
    monkeypatch.chdir("project")
    Path("solve.sh").chmod(0o755)
    monkeypatch.setenv("PATH", str(Path.cwd()), prepend=":")
    packed = pack_command([name.format(Path.cwd())], [])
    assert set(run(packed).output.split()) == {"old", str(own_folder / "project")}
    write_files({"solve.sh": script.format("new")})
    assert "old" in run(packed).output.split()


def test_a_program_on_the_path_counts_unless_it_is_the_systems_or_runs_a_file(monkeypatch):
    script = """#!/bin/sh\necho {}; echo '{{"order": [0, 1, 2]}}'\n"""
    write_files({"bin/mine": script.format("old"), "project/solve.jl": ""})
    (program := Path("bin/mine").resolve()).chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent), prepend=":")
    monkeypatch.chdir("project")
    packed = pack_command(["mine", "--fast"], [])
    program.write_text(script.format("new"))
    assert run(packed).output == "old\n" and sources(packed) == ["outside/mine"]
    assert sources(pack_command(["mine", "solve.jl"], [])) == ["solve.jl"]
    assert sources(pack_command(["sh", "-c", "true"], [])) == []


def test_what_comes_after_the_limit_does_not_count_and_fails_the_contract_test(monkeypatch):
    code = """
        import time

        def solve(instance, run, first=None):
            run.report(first)
            time.sleep(0.45)
            return [0, 1, 2]
    """
    write_files({"slow.py": code})
    packed, worse = pack_target("slow.py:solve", []), [1, 0, 2]
    uneven = figure_6(first_reposition=[0, 50, 50])
    nothing, earlier = run(packed, 0.3), run(packed, 0.3, instance=uneven, first=worse)
    assert (nothing.status, nothing.makespan) == ("timeout", None)
    assert (earlier.status, earlier.makespan) == ("feasible", qcyt.makespans(uneven, worse))
    assert re.fullmatch(
        r"late: \d+ came at .* s, and only what came by 0.40 s counts", earlier.error
    )

    monkeypatch.setattr("qcyt.runner.conformance._cases", lambda: {"three": figure_6()})
    slow = ["slow", "solvers.slow.python=slow.py:solve", "solvers.slow.first=[[0,1,2]]"]
    done = cli("test-solver", *slow, "time_limit=0.3")
    assert done.exit_code == 1 and "FAIL  three: late: it ran for" in done.stdout


def test_output_is_kept_for_each_run_with_its_counters_and_seeds():
    write_files(
        {
            "talker.py": """
                import logging, os, random, time
                import numpy as np

                def solve(instance, run, how):
                    moves = {"moves": np.int64(3), "heat": float("inf")}
                    draws = random.random(), np.random.rand()
                    print(run.report(instance.ids, counters=moves), *draws)
                    if how == "flood":
                        for _ in range(3):
                            os.write(1, b"x" * 2**21)
                            time.sleep(0.11)
                        print("the end")
                    if how == "hang":
                        time.sleep(600)
                    if how == "fail":
                        logging.getLogger(__name__).info("noted")
                        breakpoint()
                        1 / 0
            """
        }
    )
    packed = pack_target("talker.py:solve", [])
    flood = run(packed, how="flood").output
    assert flood.startswith("22 ") and flood.endswith("the end\n") and "bytes left out" in flood
    assert len(flood) < 2 * KEPT_BYTES + 50
    for seed in (1, 2):
        result = run(packed, seed=seed, how="")
        draws = random.Random(seed).random(), np.random.RandomState(seed).rand()
        assert result.output == "22 {} {}\n".format(*draws)
    failed = run(packed, how="fail")
    for words in ("INFO:talker:noted", "qcyt solve --solver", "    1 / 0", "ZeroDivisionError"):
        assert words in failed.output
    assert failed.output.count("  File ") == 1
    hung = run(packed, 0.1, how="hang")
    assert 'talker.py", line 14 in solve' in hung.output
    assert result.details == failed.details == hung.details == {"moves": 3, "heat": None}


NOTEBOOK = """
import numpy as np
TABLE, NAMES = np.arange(3), {"b", "a", "c"}

class Walk:
    step = 1
    def order(self, count):
        return TABLE[:: self.step][:count]

def solve(instance, run, heat=5):
    return Walk().order(len(NAMES))
"""


def defined(code):
    exec(code, cell := {"__name__": "__main__"})
    return pack_object(cell["solve"], [])


def test_a_function_without_a_file_is_known_by_all_that_it_uses():
    def digest(code):
        return defined(code).make.keywords["bundle"].digest

    assert run(defined(NOTEBOOK)).makespan == 22
    assert digest(NOTEBOOK) == digest(f"\n\nunused = 1{NOTEBOOK}")
    edits = [("step = 1", "step = -1"), ("arange(3)", "arange(4)"), ('"c"', '"d"'), ("=5", "=6")]
    edits += [("[:count]", "[count:]")]
    assert len({digest(NOTEBOOK), *(digest(NOTEBOOK.replace(*edit)) for edit in edits)}) == 6


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import threading; held = threading.Lock()", "no other process can be given"),
        ("import functools\n@functools.cache\ndef held(): pass", "held must be moved to a file"),
    ],
)
def test_what_cannot_be_sent_is_refused(code, message):
    with pytest.raises(qcyt.InputError, match=message):
        defined(f"{code}\ndef solve(instance, run): held")
