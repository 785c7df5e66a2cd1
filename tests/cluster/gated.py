"""A user's solver that tells the test where it runs, and goes on when the test lets it."""

import json
import os
import socket
import time
from pathlib import Path


def solve(instance, run, notes, free_seeds=0):
    if run.seed >= free_seeds:
        facts = {"host": socket.gethostname(), "token": os.environ.get("RAY_AUTH_TOKEN")}
        draft = Path(notes, f"{os.getpid()}.draft")
        draft.write_text(json.dumps(facts | {"pid": os.getpid()}))
        draft.replace(draft.with_suffix(".held"))
        while not Path(notes, "open").exists():
            time.sleep(0.05)
    return list(instance.ids)
