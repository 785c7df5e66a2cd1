"""The hardware and software behind a run. No host or user names, as datasets get published."""

import json
import platform
import re
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import psutil

from qcyt import __version__

_LIBRARIES = ("cbcbox", "highspy", "hydra-core", "mip", "numba", "numpy", "ortools", "ray", "scipy")


@cache
def hardware() -> str:
    model = platform.processor() or platform.machine()
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            model = found[1]
    memory = psutil.virtual_memory().total / 2**30
    return f"{model}, {psutil.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}"


@cache
def software() -> dict[str, str | None]:
    versions = {"qcyt": __version__, "commit": _commit(), "python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions


def _commit() -> str | None:
    """From the checkout, or from what pip noted of a git URL. A plain wheel has none."""
    root = Path(__file__).resolve().parents[2]
    if (root / ".git").exists():
        git = ["git", "--no-optional-locks", "-C", str(root)]
        with suppress(OSError, subprocess.CalledProcessError):
            commit = subprocess.check_output([*git, "rev-parse", "HEAD"], stderr=subprocess.DEVNULL)
            edits = subprocess.check_output([*git, "status", "--porcelain", "qcyt", "conf"])
            return commit.decode().strip() + ("-dirty" if edits else "")
    with suppress(metadata.PackageNotFoundError):
        origin = json.loads(metadata.distribution("qcyt").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id")
    return None
