"""Small bay plans, written for each test."""

import qcyt


def message(*segments, next_port="XXONE"):
    body = [f"LOC+61+{next_port}", *(part for group in segments for part in group.split("'"))]
    lines = ["UNB+UNOA:2+A+B+1+1", "UNH+1+BAPLIE:D:95B:UN", *body, f"UNT+{len(body) + 2}+1"]
    return "'\n".join([*lines, "UNZ+1+1", ""])


def box(cell, number, port="XXONE", *more, kind="CN"):
    return "'".join([f"LOC+147+{cell}::5", *more, f"LOC+11+{port}", f"EQD+{kind}+{number}+22G1"])


def read(folder, content, name="plan.edi", **options):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return qcyt.read(folder / name, **options)


def said(instance):
    return " ".join(instance.notes)


def drives(instance):
    return dict(zip(instance.ids, instance.transport.tolist(), strict=True))
