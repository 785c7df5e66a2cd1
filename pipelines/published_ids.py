"""Makes the instance ids in qcyt/dataset/published_best.csv from your own downloads.

To add a case, write its row without an id, and run this on the folder that holds its file.
"""

import argparse
from pathlib import Path

import pandas as pd

import qcyt
from qcyt.dataset.published_best import CASES
from qcyt.problem.internals import id_of


def instance_of(case: pd.Series, folder: Path) -> qcyt.Instance | None:
    """Some published values are for other start bays, or another margin, than their file's."""
    if not (paths := sorted(folder.rglob(case["file"]))):
        return None
    filed = qcyt.read(paths[0])
    if pd.isna(case["starts"]):
        return filed
    return qcyt.Instance(
        **{key: getattr(filed, key) for key in ("unload", "position", "gantry", "precedences")},
        cranes=[{"position": int(bay), "ready": 0} for bay in case["starts"].split()],
        separation=int(case["margin"]) + 1,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the unpacked files, at any depth")
    folder, cases = parser.parse_args().folder, pd.read_csv(CASES, dtype=str)
    instances = {row: instance_of(case, folder) for row, case in cases.iterrows()}
    ids = pd.Series({row: id_of(one) for row, one in instances.items() if one}, dtype=str)
    stored = cases["instance_id"].reindex(ids.index)
    # A value is true of one content, so an id that is there is checked and never replaced.
    if len(changed := ids.index[stored.notna() & (stored != ids)]):
        parser.error(f"these differ from the published files: {', '.join(cases['case'][changed])}")
    cases.fillna({"instance_id": ids}).to_csv(CASES, index=False)
    print(f"{len(ids)} of {len(cases)} cases were found, and {stored.isna().sum()} ids added.")


if __name__ == "__main__":
    main()
