"""Brute force for several cranes that shares no code with qcyt, and awkward instances for it."""

import random
from functools import cache
from itertools import combinations, product

import qcyt
from tests.support import _thousandths, awkward, valid_orders

KEYS = ("trucks", "stack", "unload", "transport", "first_reposition", "reposition", "precedences")


@cache
def awkward_quay(seed, fewest=1, most=5, together=False):
    """As `awkward`, with idle, late and placed cranes and a rail. One in five has cranes alone."""
    chance, base = random.Random(f"quay {seed}"), awkward(seed, fewest, most)
    cranes, separation = chance.choice([2, 2, 2, 3, 3, 1]), chance.choice([1, 1, 2, 3])
    length = separation * cranes + chance.choice([0, 1, 3, 6])
    unit = max(round(float(base.unload.mean()) / 4, 1), 0.1)
    spare = length - 1 - separation * (cranes - 1)
    shifts = sorted(chance.randint(0, spare) for _ in range(cranes))
    placed, late = chance.choice([0, 0.5, 1, 1]), chance.choice([0, 0, 3, 30]) * (not together)
    keys = ("unload", "precedences") if chance.random() < 0.2 else (*KEYS, "wait_for_truck")
    return qcyt.Instance(
        name=f"awkward-quay-{seed}",
        cranes=[
            {
                "position": 1 + shift + separation * k if chance.random() < placed else None,
                "ready": round(unit * chance.randint(0, late), 1),
            }
            for k, shift in enumerate(shifts)
        ],
        position=[chance.randint(1, length) for _ in base.ids],
        gantry=chance.choice([0, unit, unit, 1]),
        separation=separation,
        rail=[1, length] if chance.random() < 0.3 else None,
        **{key: getattr(base, key) for key in keys},
    )


def cranes_for(instance, box):
    low, high = instance.rail or (-(10**9), 10**9)
    apart, count, here = instance.separation, instance.cranes, instance.position[box]
    return [k for k in range(count) if low + apart * k <= here <= high - apart * (count - 1 - k)]


@cache
def _rules(instance):
    pairs = {tuple(map(instance.ids.index, pair)) for pair in instance.precedences}
    return instance.position.tolist(), round(1000 * instance.gantry), pairs


def simulate_quay(instance, order, cranes, trucks=None):
    """The makespan, with each lift held against every earlier one. `cranes` is by container."""
    unload, transport, stack, moves = _thousandths(instance)
    position, gantry, pairs = _rules(instance)
    back, departs, last, makespan = [0] * instance.trucks, {}, {}, 0
    for place, j in enumerate(order):
        w = cranes[j]
        origin, ready = instance.crane_starts[w]
        arrive = round(1000 * ready) + (0 if origin is None else gantry * abs(position[j] - origin))
        for i, depart in departs.items():
            (v, low), (u, high) = sorted([(cranes[i], position[i]), (w, position[j])])
            overlap = abs(low - high) if u == v else low - high + instance.separation * (u - v)
            if u == v or overlap > 0 or (i, j) in pairs:
                arrive = max(arrive, depart + gantry * max(overlap, 0))
        truck = trucks[place] if trucks else back.index(min(back))
        start = max(arrive + moves[last.get(w, -1)][j], back[truck] * instance.wait_for_truck)
        departs[j], last[w] = max(start + unload[j], back[truck]), j
        back[truck] = departs[j] + 2 * transport[j] + stack
        makespan = max(makespan, departs[j] + transport[j] + stack)
    return makespan / 1000


def assignments(instance):
    return list(product(*(cranes_for(instance, box) for box in range(instance.containers))))


@cache
def quay_optimum(instance):
    everything = product(valid_orders(instance), assignments(instance))
    return min(simulate_quay(instance, order, cranes) for order, cranes in everything)


def random_choice(instance, chance):
    """A valid order, and a crane for each container."""
    pairs, order = _rules(instance)[2], []
    while left := set(range(instance.containers)).difference(order):
        blocked = {second for first, second in pairs if first in left}
        order.append(chance.choice(sorted(left - blocked)))
    return order, [chance.choice(cranes_for(instance, box)) for box in sorted(order)]


@cache
def crane_only(seed, fewest, most):
    """As in the published benchmarks, but cranes may be late, unplaced or held by a rail."""
    chance = random.Random(f"alone {seed}")
    count, cranes = chance.randint(fewest, most), chance.choice([2, 2, 3, 3, 4 if most > 6 else 2])
    separation, placed = chance.choice([1, 2, 2, 3]), chance.choice([0, 0.5, 1, 1, 1])
    length = separation * cranes + chance.choice([0, 1, 3, 6])
    shifts = sorted(
        chance.randint(0, length - 1 - separation * (cranes - 1)) for _ in range(cranes)
    )
    position, late = [chance.randint(1, length) for _ in range(count)], chance.choice([0, 0, 0, 20])
    across = chance.choice([0, 0, 0.1])
    return qcyt.Instance(
        name=f"crane-only-{seed}",
        ids=[f"c{box}" for box in range(count)],
        unload=[chance.randint(1, 30) for _ in range(count)],
        position=position,
        cranes=[
            {
                "position": 1 + shift + separation * k if chance.random() < placed else None,
                "ready": chance.randint(0, late),
            }
            for k, shift in enumerate(shifts)
        ],
        gantry=chance.choice([0, 1, 1, 4]),
        separation=separation,
        rail=[1, length] if chance.random() < 0.25 else None,
        precedences=[
            (f"c{first}", f"c{second}")
            for first, second in combinations(range(count), 2)
            if chance.random() < (0.7 if position[first] == position[second] else across)
        ],
    )
