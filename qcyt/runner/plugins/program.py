"""Any program that reads one JSON request and prints a JSON line for each result."""

import json
import math
import subprocess
import sys
import tempfile
from typing import IO

from qcyt.formats.instances.json_file import instance_lines
from qcyt.problem.errors import ScheduleError
from qcyt.problem.instance import Instance
from qcyt.runner.isolation.process import describe_exit
from qcyt.runner.plugins.base import Plugin
from qcyt.runner.plugins.run import Run

_REPORT_KEYS = ("order", "cranes", "schedule", "lower_bound")


class ProgramSolver(Plugin, frozen=True, kw_only=True):
    command: tuple[str, ...]

    def library(self) -> str:
        return f"{self.command} {self.bundle.digest}"

    def call(self, instance: Instance, run: Run) -> None:
        command = [sys.executable if word == "{python}" else word for word in self.command]
        # Files, not pipes: a program that reads or prints in any order cannot block us.
        with tempfile.TemporaryFile() as request, tempfile.TemporaryFile() as errors:
            self._write_request(request, instance, run)
            program = subprocess.Popen(
                command, cwd=self.folder, stdin=request, stdout=subprocess.PIPE, stderr=errors
            )
            assert program.stdout
            for line in program.stdout:
                if line.lstrip().startswith(b"{"):
                    run.report(**_parse_report(line))
            program.stdout.close()
            if program.wait():
                errors.seek(max(errors.seek(0, 2) - 4096, 0))
                raise ChildProcessError(describe_exit(program.returncode, errors.read()))

    def _write_request(self, file: IO[bytes], instance: Instance, run: Run) -> None:
        head = {
            "format": "qcyt-request/1",
            "time_limit": run.remaining if math.isfinite(run.remaining) else 1e9,
            "threads": run.threads,
            "seed": run.seed,
            "settings": self.settings,
        }
        file.write(json.dumps(head).encode()[:-1] + b', "instance": ')
        file.writelines(line.replace(b"\n", b"") for line in instance_lines(instance, True))
        file.write(b"}\n")
        file.seek(0)


def _parse_report(line: bytes) -> dict:
    try:
        report = json.loads(line)
    except ValueError as error:
        raise ScheduleError("format", f"a line is not JSON ({error}): {line[:60]!r}") from None
    return {key: report[key] for key in _REPORT_KEYS if key in report}
