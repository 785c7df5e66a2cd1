"""What each label stands for: a solver, its settings and its code."""

import json
from typing import Any, NamedTuple

from qcyt.dataset.dataset import reader_of
from qcyt.dataset.ids import canonical
from qcyt.dataset.labels import Facts, variant_facts
from qcyt.report.scores import Scores


class Variant(NamedTuple):
    solver: str
    settings: dict[str, Any]  # with the time limit and the threads
    facts: Facts  # all that tells namesakes apart, as labels word it


def variants_of(scores: Scores) -> dict[str, Variant]:
    """By label, in the order of solvers and then of their settings' values."""
    facts = variant_facts(reader_of(scores.dataset).runs_without_orders)
    variants = {
        row["label"]: Variant(
            row["solver"],
            json.loads(row["params"]) | {key: row[key] for key in ("time_limit", "threads")},
            facts[row["variant_id"]],
        )
        for row in scores.runs.drop_duplicates("label").to_dict("records")
    }
    names = list(dict.fromkeys(name for one in variants.values() for name in one.settings))

    def order(label: str) -> tuple[Any, ...]:
        solver, settings, _ = variants[label]
        return solver, *(value_order(settings.get(name)) for name in names), label

    return {label: variants[label] for label in sorted(variants, key=order)}


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def value_order(value: Any) -> tuple[bool, float, str]:
    """Numbers by size, and then all else by its text."""
    return (False, value, "") if is_number(value) else (True, 0, value_in_words(value))


def value_in_words(value: Any) -> str:
    return "not set" if value is None else value if isinstance(value, str) else canonical(value)
