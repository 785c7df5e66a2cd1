"""Brute force that shares no code with qcyt, and instances made to be awkward."""

import json
import os
import random
import subprocess
import sys
import textwrap
from functools import cache
from itertools import permutations, product
from pathlib import Path

import pytest
from click.testing import CliRunner

import qcyt
from qcyt.cli import main
from qcyt.problem.internals import scale_of

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples" / "data"
QCYT = [sys.executable, "-m", "qcyt"]
FIGURE_6 = json.loads((EXAMPLES / "figure-6.json").read_text())


def figure_6(**changes):
    return qcyt.Instance(**{k: v for k, v in FIGURE_6.items() if k != "format"} | changes)


def cli(*arguments):
    """The command, in this process. An uncaught exception fails the test."""
    return CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)


def needs(program):
    """CI installs these, so there a missing one is a failure."""
    return pytest.mark.skipif(not program and not os.environ.get("CI"), reason="not installed")


def write_files(texts):
    for name, text in texts.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(textwrap.dedent(text).lstrip("\n"))


def command(*arguments, **options):
    return subprocess.run([*QCYT, *map(str, arguments)], capture_output=True, text=True, **options)


@cache
def awkward(seed, fewest=1, most=7):
    """Zero times, ties, decimals, spare trucks, bays, precedences and the safety rule, mixed."""
    chance = random.Random(seed)
    count = chance.randint(fewest, most)
    trucks = chance.choice([1, 2, 2, 3, 3, 4, count + 1])
    divisor = chance.choice([1, 1, 1, 10, 1000])
    zeros = chance.choice([0, 0, 0, 0.3, 0.8])
    scale = chance.choice([2, 8, 60, 5000])

    def times(top, size=count):
        draws = [chance.randint(0, int(top * scale)) for _ in range(size)]
        return [0 if chance.random() < zeros else draw / divisor for draw in draws]

    bays = [chance.randrange(chance.choice([1, 3])) for _ in range(count)]
    gantry, moves = chance.choice([0, 2]) * scale, chance.choice([0, 0.3, 1])
    ranked = chance.sample(range(1, count + 1), count)
    density = chance.choice([0, 0, 0.15, 0.5])
    return qcyt.Instance(
        name=f"awkward-{seed}",
        trucks=trucks,
        stack=times(0.5, 1)[0],
        unload=times(1),
        transport=times(chance.choice([0.3, 0.6, 1, 2]) * trucks),
        first_reposition=times(1),
        reposition=[
            [t + gantry * abs(a - b) / divisor for t, b in zip(times(moves), bays, strict=True)]
            for a in bays
        ],
        precedences=[
            (str(ranked[i]), str(ranked[j]))
            for j in range(count)
            for i in range(j)
            if chance.random() < density
        ],
        wait_for_truck=chance.random() < 0.3,
    )


@cache
def _thousandths(instance):
    def whole(values):
        return [round(1000 * value) for value in values.tolist()]

    moves = [*map(whole, instance.reposition), whole(instance.first_reposition)]
    return whole(instance.unload), whole(instance.transport), round(1000 * instance.stack), moves


def simulate(instance, order, trucks=None):
    """The makespan, with the first truck back or with the given truck for each lift."""
    unload, transport, stack, moves = _thousandths(instance)
    back, previous, depart, makespan = [0] * instance.trucks, -1, 0, 0
    for place, box in enumerate(order):
        truck = trucks[place] if trucks else back.index(min(back))
        start = depart + moves[previous][box]
        if instance.wait_for_truck:
            start = max(start, back[truck])
        depart = max(start + unload[box], back[truck])
        makespan = max(makespan, depart + transport[box] + stack)
        back[truck], previous = depart + 2 * transport[box] + stack, box
    return makespan / 1000


def valid_orders(instance):
    pairs = [tuple(map(instance.ids.index, pair)) for pair in instance.precedences]
    orders = permutations(range(instance.containers))
    return [order for order in orders if all(order.index(a) < order.index(b) for a, b in pairs)]


@cache
def optimum(instance):
    return min(simulate(instance, order) for order in valid_orders(instance))


def optimum_in_ticks(instance):
    return round(optimum(instance) * scale_of(instance))


def literal_optimum(instance):
    """The paper's own search: every order, times every assignment of trucks."""
    assignments = list(product(range(instance.trucks), repeat=instance.containers))
    return min(simulate(instance, *both) for both in product(valid_orders(instance), assignments))
