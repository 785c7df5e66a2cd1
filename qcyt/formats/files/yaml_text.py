"""YAML with every value kept as text, because YAML would read the id 010204 as 4228."""

from typing import Any

import yaml

from qcyt.problem.errors import InputError, refuse_repeats

MAX_NESTING = 10
MAX_VALUES = 2_000_000
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def parse_yaml(text: str) -> dict[str, Any]:
    try:
        _refuse_runaways(text)
        loader = _Loader(text)
        root = loader.get_single_node()
        if isinstance(root, yaml.MappingNode):
            refuse_repeats(str(key.value) for key, _ in root.value)
        value = root and loader.construct_document(root)
    except yaml.YAMLError as error:
        raise InputError("not valid YAML: " + " ".join(str(error).split())) from None
    if not isinstance(value, dict):
        raise InputError("expected YAML keys and values")
    return value


def _refuse_runaways(text: str) -> None:
    """A few lines of nested aliases can stand for billions of values, so those are counted."""
    open_: list[tuple[str | None, int]] = []
    sizes: dict[str | None, int] = {}
    values = 0
    for event in yaml.parse(text, _Loader):
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if isinstance(event, yaml.CollectionStartEvent):
            open_.append((event.anchor, values))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_.pop()
            sizes[anchor] = values - before
        if len(open_) > MAX_NESTING or values > MAX_VALUES:
            limits = f"{MAX_NESTING} levels of nesting and {MAX_VALUES:,} values"
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise InputError(f"line {line}: beyond the limits of {limits}")
