"""Names for tables, such that one name never covers two different things."""

import json
from collections import Counter
from typing import Any

import pandas as pd

from qcyt.dataset.ids import canonical

_BUDGET_AND_CODE = ["time_limit", "threads", "method", "solver_version"]


def solver_labels(runs: pd.DataFrame) -> dict[str, str]:
    """By variant id: the solver's name, with the settings that differ among its namesakes."""
    labels = {}
    latest = runs.sort_values("finished").drop_duplicates("variant_id", keep="last")
    for name, variants in latest.groupby("solver"):
        facts: dict[str, dict[str, Any]] = {
            row["variant_id"]: json.loads(row["params"]) | {k: row[k] for k in _BUDGET_AND_CODE}
            for row in variants.to_dict("records")
        }
        keys = dict.fromkeys(key for fact in facts.values() for key in fact)
        differing = [k for k in keys if len({canonical(f.get(k)) for f in facts.values()}) > 1]
        for variant, fact in facts.items():
            shown = ", ".join(f"{key}={_shown(fact.get(key))}" for key in differing)
            labels[variant] = f"{name} ({shown})" if shown else name
    return _made_distinct(labels)


def instance_labels(runs: pd.DataFrame) -> dict[str, str]:
    """By instance id: its name, with part of the id where a file's content has changed."""
    latest = runs.sort_values("finished").drop_duplicates("instance_id", keep="last")
    return _made_distinct(dict(zip(latest["instance_id"], latest["instance"], strict=True)))


def _shown(value: Any) -> str:
    return value if isinstance(value, str) else canonical(value)


def _made_distinct(labels: dict[str, str]) -> dict[str, str]:
    uses = Counter(labels.values())
    return {key: f"{name} [{key[:6]}]" if uses[name] > 1 else name for key, name in labels.items()}
