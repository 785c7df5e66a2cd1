"""What is done, failed and missing."""

from collections import Counter

import pandas as pd

from qcyt.dataset.dataset import Dataset, reader_of
from qcyt.dataset.ids import run_id


def status(dataset: Dataset) -> pd.DataFrame:
    """A row per solver. Missing runs are those of the latest command on each merged dataset."""
    runs = reader_of(dataset).runs_without_orders
    stored = set(runs["run_id"])
    labels: dict[str, str] = dict(zip(runs["variant_id"], runs["label"], strict=True))
    missing: dict[str, str] = {}
    for sweep in {sweep["origin"]: sweep for sweep in reader_of(dataset).sweeps}.values():
        for variant in sweep["plan"]["variants"]:
            taken = variant["solver"] in labels.values()
            unstarted = f"{variant['solver']} [{variant['id'][:6]}]" if taken else variant["solver"]
            label = labels.setdefault(variant["id"], unstarted)
            for instance in sweep["plan"]["instances"]:
                wanted = (run_id(instance, variant["id"], seed) for seed in variant["seeds"])
                missing |= {name: label for name in wanted if name not in stored}
    failed = runs["error"].notna()
    counts = {
        "done": Counter(runs["label"][~failed]),
        "failed": Counter(runs["label"][failed]),
        "missing": Counter(missing.values()),
    }
    rows = [
        [label, *(count[label] for count in counts.values())] for label in sorted(labels.values())
    ]
    return pd.DataFrame(rows, columns=["solver", *counts])
