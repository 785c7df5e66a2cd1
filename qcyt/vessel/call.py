"""The port call that is planned, which may go by several codes."""

from collections.abc import Iterator, Sequence

from qcyt.problem.errors import InputError, some
from qcyt.problem.validation import checked_texts
from qcyt.vessel.bay_plan import BayPlan, plain_port


def port_codes(given: str | Sequence[str] | None) -> tuple[str, ...]:
    """From one text or several, each of which may list codes with commas."""
    texts = checked_texts("port", [given] if isinstance(given, str) else given) if given else ()
    codes = [plain_port(code) for text in texts for code in text.replace(";", ",").split(",")]
    if texts and not any(codes):
        raise InputError(f"port {texts[0]!r:.40} holds no port's code")
    return tuple(dict.fromkeys(filter(None, codes)))


def called_ports(plan: BayPlan, wanted: Sequence[str]) -> tuple[str, ...]:
    """The wanted codes, or else the next or only port. A plain discharge list needs none."""
    counts = plan.counts
    ports = tuple(wanted or filter(None, [plan.next_port]))
    if not wanted and len(counts) == 1:
        ports = tuple(counts)
    if any(box.leaves_at(ports) for box in plan.boxes) and (ports or not counts):
        return ports
    if any(box.move for box in plan.boxes) and (not counts or counts.keys() & ports):
        raise InputError(f"no box for {' or '.join(ports) or 'this port'} is marked for discharge")
    if not counts:
        raise InputError(
            "no box has a discharge port; if all in a table leave, give --column port="
        )
    cause = f"no box is bound for {'' if wanted else 'the next port, '}{' or '.join(ports)}"
    cause = cause if ports else "the file names no usable next port"
    raise InputError(f"{cause}; choose one with --port: {plan.ports}")


def call_warnings(plan: BayPlan, ports: Sequence[str]) -> Iterator[str]:
    counts, planned = plan.counts, " and ".join(ports)
    if counts and (unused := [port for port in ports if port not in counts]):
        yield f"no box is bound for {some(unused)}"
    if plan.next_port and plan.next_port not in ports:
        head = f"the file's next port is {plan.next_port}"
        if count := counts[plan.next_port]:
            yield (
                f"{head}, which comes before {planned}. Its {count} boxes are taken to be aboard "
                "still, and nothing to be loaded there. If both are one call, give "
                f"--port {plan.next_port},{','.join(ports)}"
            )
        else:
            yield f"{head}, but no box is bound for it; this plan is for {planned}"
    if marked := [b.cell for b in plan.boxes if b.move == "discharge" and not b.leaves_at(ports)]:
        yield (
            f"boxes marked for discharge but bound for other ports stay on board, at "
            f"{some(marked)}. With --column port= the marks alone decide"
        )
    if nowhere := [box.cell for box in plan.boxes if not box.port and not box.move]:
        yield f"boxes with no discharge port are taken to stay on board, at {some(nowhere)}"
