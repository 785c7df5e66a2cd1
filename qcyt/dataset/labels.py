"""Names for tables, such that one name never covers two different things."""

import json
from collections import Counter
from typing import Any

import pandas as pd

from qcyt.dataset.ids import canonical

_BUDGET_AND_METHOD = ["time_limit", "threads", "method"]
_CODE = _VERSION, _EDIT = " version", " edit"  # keys that no setting has

Facts = dict[str, str]  # each as a label shows it, by its key


def variant_facts(runs: pd.DataFrame) -> dict[str, Facts]:
    """By variant id. The digests of a user's source are counted as edits, from the first to run."""
    facts: dict[str, Facts] = {}
    digests: dict[tuple[str, str], list[str]] = {}
    for row in runs.sort_values("finished").drop_duplicates("variant_id").to_dict("records"):
        settings = json.loads(row["params"]) | {key: row[key] for key in _BUDGET_AND_METHOD}
        own = {key: f"{key}={_shown(value)}" for key, value in settings.items()}
        stated, plus, digest = row["solver_version"].rpartition("+")
        own[_VERSION] = f"version {stated if plus else digest}"
        if plus:
            seen = digests.setdefault((row["method"], stated), [])
            seen += [digest] * (digest not in seen)
            own[_EDIT] = f"edit {seen.index(digest) + 1}"
        facts[row["variant_id"]] = own
    return facts


def solver_names(runs: pd.DataFrame) -> dict[str, str]:
    """By variant id: the name under which it ran last."""
    return _latest(runs, "variant_id", "solver")


def solver_labels(names: dict[str, str], facts: dict[str, Facts]) -> dict[str, str]:
    """By variant id: the solver's name, with the facts that differ among its namesakes."""
    labels = {}
    for name in set(names.values()):
        namesakes = {variant: facts[variant] for variant in facts if names.get(variant) == name}
        keys = dict.fromkeys(key for own in namesakes.values() for key in own)
        unset = {key: f"{key}=null" for key in keys if key not in _CODE}
        namesakes = {variant: unset | own for variant, own in namesakes.items()}
        differing = [
            key for key in (*unset, *_CODE) if len({own.get(key) for own in namesakes.values()}) > 1
        ]
        for variant, own in namesakes.items():
            shown = ", ".join(own[key] for key in differing if key in own)
            labels[variant] = f"{name} ({shown})" if shown else name
    return made_distinct(labels)


def instance_names(runs: pd.DataFrame) -> dict[str, str]:
    """By instance id: the name under which it ran last."""
    return _latest(runs, "instance_id", "instance")


def made_distinct(names: dict[str, str]) -> dict[str, str]:
    """With part of the id where a name has several, as when a file's content has changed."""
    uses = Counter(names.values())
    return {key: f"{name} [{key[:6]}]" if uses[name] > 1 else name for key, name in names.items()}


def _latest(runs: pd.DataFrame, key: str, column: str) -> dict[str, str]:
    latest = runs[[key, column, "finished"]].sort_values("finished")
    return dict(zip(latest[key].tolist(), latest[column].tolist(), strict=True))


def _shown(value: Any) -> str:
    return value if isinstance(value, str) else canonical(value)
