"""TSPLIB's ATSP and SOP files (Reinelt, 1991), as instances whose makespan is the tour's length."""

import re

import numpy as np

from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.times import Times
from qcyt.problem.validation import refuse_too_many


def parse_tsplib(text: str, name: str) -> Instance:
    """Node 1 is where the crane starts, and ids are node numbers.

    An ATSP tour returns to node 1, which is therefore also the last container.
    """
    head, found, body = text.partition("EDGE_WEIGHT_SECTION")
    if not found:
        raise InputError("there is no EDGE_WEIGHT_SECTION")
    header = dict(re.findall(r"([A-Z_]+)\s*:[ \t]*(\S*)", head))
    kind, layout = header.get("TYPE"), header.get("EDGE_WEIGHT_FORMAT")
    if kind not in ("ATSP", "SOP"):
        raise InputError(f"TYPE must be ATSP or SOP, not {kind}")
    if layout != "FULL_MATRIX":
        raise InputError(f"EDGE_WEIGHT_FORMAT must be FULL_MATRIX, not {layout}")
    cost = _matrix(body, header.get("DIMENSION", ""), kind)

    nodes = list(range(1, len(cost)))
    if kind == "ATSP":
        pairs = [(node, 0) for node in nodes]
        nodes.append(0)
    else:
        pairs = [(j, i) for i, j in np.argwhere(cost == -1).tolist() if i and j]
        cost[cost == -1] = 0
    nothing = [0] * len(nodes)
    return Instance(
        name=name,
        trucks=1,
        stack=0,
        unload=nothing,
        transport=nothing,
        first_reposition=cost[0, nodes],
        reposition=cost[np.ix_(nodes, nodes)],
        ids=[str(node + 1) for node in nodes],
        precedences=[(str(a + 1), str(b + 1)) for a, b in pairs],
    )


def _matrix(body: str, dimension: str, kind: str) -> Times:
    if not re.fullmatch("[0-9]{1,9}", dimension) or (size := int(dimension)) < 2:
        raise InputError(f"DIMENSION must be a whole number of at least 2, not {dimension!r}")
    refuse_too_many(size - (kind == "SOP"))
    words = body.lstrip(": \t").partition("EOF")[0].split()
    if kind == "SOP" and words[:1] == [dimension]:
        del words[0]  # these files repeat the dimension
    if len(words) != size * size:
        raise InputError(
            f"DIMENSION {size} needs {size * size} weights, but there are {len(words)}"
        )
    try:
        cost = np.array(words, dtype=float).reshape(size, size)
    except ValueError as error:
        raise InputError(f"a weight is not a number ({error})") from None
    np.fill_diagonal(cost, 0)
    return cost
