"""What this machine lets a run do."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from qcyt.problem.errors import InputError


def available_cores() -> int:
    """The cores that this process may use, and can keep busy within its container's quota."""
    pinned = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(int(min(pinned or 1, cpu_quota())), 1)


def cpu_quota(root: Path = Path("/")) -> float:
    """In cores: the tightest limit on this process's control group and those above it."""
    least = math.inf
    with suppress(OSError, ValueError):
        for group in _cpu_groups(root):
            for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
                with suppress(OSError, ValueError):  # no limit is "max", or else -1
                    text = " ".join((group / name).read_text() for name in files)
                    quota, period = map(int, text.split())
                    least = min(least, quota / period) if quota > 0 else least
    return least


def _cpu_groups(root: Path) -> Iterator[Path]:
    """A container may see its own group at the top, under the name that the host gives it."""
    for line in (root / "proc/self/cgroup").read_text().splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            top = root / "sys/fs/cgroup" / ("cpu" if controllers else "")
            group = PurePosixPath(name.lstrip("/"))
            yield from (top / level for level in (group, *group.parents))


def can_isolate() -> bool:
    """Limits on a solver's process rest on fork and process groups, which Windows lacks."""
    return hasattr(os, "fork")


def require_isolation(what: str) -> None:
    if not can_isolate():
        raise InputError(f"{what} needs Linux or macOS; on Windows, run it under WSL")
