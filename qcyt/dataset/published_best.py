"""The published makespans of TSPLIB's and the crane benchmarks' cases, by instance content.

In published_best.csv, `starts` and `margin` are given where a value is for other cranes than its
file has. The id is then that of the instance so changed, and the file as it stands has no value.
pipelines/published_ids.py makes the ids, and docs/performance.md lists the corrected values.
"""

from pathlib import Path

import pandas as pd

CASES = Path(__file__).with_suffix(".csv")
TSPLIB_SETS = ("ATSP", "SOP")

_TSPLIB_CREDITS = {
    "ATSP": "ATSP optima are TSPLIB's (Reinelt, 1991).",
    "SOP": "SOP cases are TSPLIB's (Reinelt, 1991), with the optima listed at "
    "github.com/fontanf/treesearchsolver.",
}
_CRANES_CREDIT = (
    "Values for the crane benchmarks of Kim and Park (2004) and Meisel and Bierwirth (2011), and "
    "for larger cases, are from github.com/cdfsun/bidQCSP, with five corrected."
)


def published_cases() -> pd.DataFrame:
    """By instance id. Two cases of set E repeat others, with the same values."""
    cases = pd.read_csv(CASES, dtype={"instance_id": str})
    return cases.drop_duplicates("instance_id").set_index("instance_id")


def credit_for(benchmark_set: str) -> str:
    return _TSPLIB_CREDITS.get(benchmark_set, _CRANES_CREDIT)
