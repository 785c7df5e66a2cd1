"""What a user's script needs: the command, the stored inputs, and ways to read results."""

import json
import re
from importlib.metadata import entry_points
from pathlib import Path

from click.testing import CliRunner

DATA = Path(__file__).parent / "data"
FIVE, SHIP, ARRIVAL = DATA / "five.json", DATA / "ship.csv", DATA / "arrival.edi"

# The content of five.json, its one best order, and its schedule in the listed order.
FIVE_KEYS = {
    "name": "five",
    "trucks": 2,
    "stack": 10,
    "ids": ["A", "B", "007", "Ü 4", "E"],
    "unload": [30, 42.5, 25, 38, 51.125],
    "transport": [20, 75, 40, 15, 60],
    "first_reposition": [5, 9, 12, 7, 3],
    "reposition": [
        [0, 14, 6, 21, 9],
        [8, 0, 17, 4, 12],
        [19, 5, 0, 11, 7],
        [6, 13, 22, 0, 16],
        [10, 3, 8, 18, 0],
    ],
    "precedences": [["A", "007"]],
}
BEST_ORDER, OPTIMUM, LISTED = ["B", "Ü 4", "A", "E", "007"], 276.625, 360.625
LIFT_KEYS = ["container", "truck", "start", "ready", "depart", "complete"]
LISTED_ROWS = [
    dict(zip(LIFT_KEYS, values, strict=True))
    for values in [
        ("A", 1, 5, 35, 35, 65),
        ("B", 2, 49, 91.5, 91.5, 176.5),
        ("007", 1, 108.5, 133.5, 133.5, 183.5),
        ("Ü 4", 1, 144.5, 182.5, 223.5, 248.5),
        ("E", 2, 239.5, 290.625, 290.625, 360.625),
    ]
]

RUN_COLUMNS = [
    *("run_id", "instance", "instance_id", "family", "containers", "trucks", "solver", "method"),
    *("solver_version", "params", "time_limit", "threads", "variant_id", "seed", "status"),
    *("makespan", "lower_bound", "seconds", "cpu_seconds", "hit_limit", "order", "error"),
    *("details", "trace_seconds", "trace_makespan", "trace_bound", "hardware", "software"),
    "finished",
]


def command(*arguments, status=0):
    """Runs `qcyt ARGUMENTS`, and holds it to an exit status."""
    main = entry_points(group="console_scripts")["qcyt"].load()
    done = CliRunner().invoke(main, [str(word) for word in arguments], catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def answer(*arguments, status=0):
    return json.loads(command(*arguments, "--json", status=status).stdout)


def counts(*arguments):
    """The whole numbers that a command prints, whatever the words around them."""
    found = re.findall(r"(?<![\w.,])\d+(?:,\d{3})*(?!\w|\.\d)", command(*arguments).stdout)
    return {int(number.replace(",", "")) for number in found}


def holds(found, expected):
    """Whether the expected keys have their values. Further keys are allowed."""
    return {key: found[key] for key in expected} == expected


def rows_hold(found, expected):
    return all(holds(row, wanted) for row, wanted in zip(found, expected, strict=True))


def written(name, text, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding)
    return path
