"""A solver as a program, which could be in any language: the farthest container goes first."""

import json
import sys

instance = json.load(sys.stdin)["instance"]
left = dict(zip(instance["ids"], instance["transport"], strict=True))
order = []
while left:
    covered = {second for first, second in instance["precedences"] if first in left}
    order.append(max((name for name in left if name not in covered), key=left.__getitem__))
    del left[order[-1]]

print(json.dumps({"order": order, "lower_bound": round(sum(instance["unload"]), 3)}), flush=True)
