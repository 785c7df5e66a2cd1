"""A program that reads a request, keeps a copy of it, and answers in JSON lines."""

import json
import sys
from pathlib import Path

from backwards import last_free_first, timed

request = json.load(sys.stdin.buffer)
instance, settings = request["instance"], request["settings"]
answer = settings["answer"]
if settings["seen"]:
    name = f"program-{instance['name']}-{answer}-{request['seed']}.json"
    Path(settings["seen"], name).write_text(json.dumps([sys.argv[1:], request]))
if answer == "crash" and any(time % 1 for time in instance["unload"]):
    sys.exit("cannot count decimals")

order = last_free_first(instance["ids"], instance["precedences"])
print("Other lines are ignored.")
report = {"schedule": timed(instance, order)} if answer == "schedule" else {"order": order}
print(json.dumps(report), flush=True)
if instance["name"] == "five":
    print(json.dumps({"lower_bound": 276.625}), flush=True)
