"""The instance file, `qcyt-instance/1`."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from qcyt.formats.files.atomic import replacing
from qcyt.problem.errors import InputError, refuse_repeats, unknown
from qcyt.problem.instance import Instance

FORMAT = "qcyt-instance/1"
_LONG_ROW = 1500  # from here a compiled reader repays its loading
_KEY = re.compile(r'"(\w+)"\s*:')
_REQUIRED = ("trucks", "stack", "unload", "transport", "first_reposition", "reposition")
_OPTIONAL = ("name", "ids", "precedences", "wait_for_truck", "cells", "restows", "notes")


class _LazyRows(Sequence[Any]):
    """Decodes a row when asked: a whole matrix of Python numbers would take gigabytes."""

    def __init__(self, rows: list[msgspec.Raw]) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, row: Any) -> Any:
        raw = self._rows[row]
        if len(self._rows) >= _LONG_ROW and memoryview(raw)[:1] == b"[":
            from qcyt.formats.instances.long_rows import whole_numbers

            if len(numbers := whole_numbers(np.frombuffer(raw, np.uint8)[1:-1])):
                return numbers
        return msgspec.json.decode(raw)


def parse_instance(text: str, default_name: str = "") -> Instance:
    try:
        fields = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        refuse_repeats(_KEY.findall(text))
        body = {key: _decoded(key, raw) for key, raw in fields.items()}
        return instance_from(body, default_name)
    except msgspec.DecodeError as error:
        raise InputError(f"not a JSON instance: {_located(str(error), text)}") from None
    except RecursionError:
        raise InputError("not a JSON instance: it is nested too deeply") from None


def _located(message: str, text: str) -> str:
    """With the line and the key in place of the parser's byte count."""
    if not (found := re.fullmatch(r"(.*) \(byte (\d+)\)", message)):
        return message
    before = text.encode()[: int(found[2])].decode(errors="ignore")
    keys, line = _KEY.findall(before), before.count("\n") + 1
    key = f", in or after {keys[-1]}" if keys else ""
    return f"{found[1]} at line {line}{key}: {text[len(before) : len(before) + 12]!r}"


def _decoded(key: str, raw: msgspec.Raw) -> Any:
    if key == "reposition" and memoryview(raw)[:1] == b"[":
        return _LazyRows(msgspec.json.decode(raw, type=list[msgspec.Raw]))
    return msgspec.json.decode(raw)


def instance_from(body: Mapping[str, Any], default_name: str = "") -> Instance:
    fields = {key: value for key, value in body.items() if value is not None}
    fields.setdefault("name", default_name)
    if (stated := fields.pop("format", None)) != FORMAT:
        if str(stated).startswith("qcyt-instance/"):
            raise InputError(f"format {stated!r} needs a newer qcyt; this one reads {FORMAT!r}")
        raise InputError(f'format must be "{FORMAT}", but is {stated or "missing"!s:.40}')
    for key in fields:
        if key not in _REQUIRED + _OPTIONAL:
            raise unknown("key", key, _REQUIRED + _OPTIONAL)
    for key in _REQUIRED:
        if key not in fields:
            raise InputError(f"the key {key!r} is missing")
    return Instance(**fields)


def instance_lines(instance: Instance, defaults: bool = False) -> Iterator[bytes]:
    """The file's content, with a line per key and per row of the matrix.

    `defaults` also spells out the optional keys that are empty.
    """
    encode = msgspec.json.encode
    fields = {"format": FORMAT} | {key: getattr(instance, key) for key in _OPTIONAL}
    fields = {key: value for key, value in fields.items() if value or defaults}
    fields |= {"trucks": instance.trucks, "stack": instance.stack}
    for key in ("unload", "transport", "first_reposition"):
        fields[key] = getattr(instance, key).tolist()
    yield b"{\n"
    for key, value in fields.items():
        yield b' "%s": %s,\n' % (key.encode(), encode(value))
    yield b' "reposition": [\n'
    for number, row in enumerate(instance.reposition, start=1):
        yield b"  %s%s\n" % (encode(row.tolist()), b"," * (number < instance.containers))
    yield b" ]\n}\n"


def write(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Saves an instance as JSON."""
    with replacing(Path(path)) as draft, draft.open("wb") as file:
        file.writelines(instance_lines(instance))
