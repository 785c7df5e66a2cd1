"""An experiment's settings, typed and checked. docs/configs.md describes each key."""

import re
from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Meta

from qcyt.problem.errors import InputError, unknown
from qcyt.runner.solve import MAX_SEED, MAX_THREADS
from qcyt.solvers.contract import Count

Seed = Annotated[int, Meta(ge=0, le=MAX_SEED)]
Seconds = Annotated[float, Meta(gt=0)]
Threads = Annotated[int, Meta(ge=1, le=MAX_THREADS)] | Literal["all"]
Size = Annotated[tuple[Count, ...], Meta(min_length=2, max_length=3)]  # containers, trucks, cranes


class Section(msgspec.Struct, kw_only=True):
    pass


class Instances(Section, kw_only=True):
    families: list[str]
    sizes: list[Size]
    containers: list[Count]
    trucks: list[Count]
    cranes: list[Count] = []  # the configs of format-1 datasets lack it
    loads: list[float]
    seeds: list[Seed]
    files: list[str]
    port: str | None
    terminal: str | None
    bays: str | None
    yard: str | None
    covers: str | None = None  # older datasets' configs lack these four too
    max_step: Count | None = None
    twin_lift: bool = False
    columns: dict[str, str] = {}


class Ray(Section):
    address: str | None
    cpus: Count | None
    wait_seconds: Annotated[float, Meta(ge=0)] = 600  # older datasets' configs lack it


class Config(Section):
    name: str
    output: str
    instances: Instances
    solvers: dict[str, dict[str, Any]]
    seeds: list[Seed]
    time_limit: Seconds
    threads: Threads
    memory_mb: Count
    retry_failed: bool
    ray: Ray


SectionType = TypeVar("SectionType", bound=Section)


def checked(values: Any, section: type[SectionType], path: str = "") -> SectionType:
    """Converts plain values. One value may stand for a list of one, and null for an empty list."""
    if not isinstance(values, dict):
        raise InputError(f"{path.rstrip('.')}: expected keys and values, not {values!r:.40}")
    fields = {field.name: field for field in msgspec.structs.fields(section)}
    converted = {}
    for key, value in values.items():
        if key not in fields:
            raise unknown("key", f"{path}{key}", (path + name for name in fields))
        converted[key] = _converted(value, fields[key].type, path + key)
    for key, field in fields.items():
        if field.required and key not in values:
            raise InputError(f"the key {path}{key} is missing")
    return section(**converted)


def _converted(value: Any, kind: Any, key: str) -> Any:
    if isinstance(kind, type) and issubclass(kind, Section):
        return checked(value, kind, key + ".")
    if getattr(kind, "__origin__", None) is list and not isinstance(value, list):
        value = [] if value is None else [value]
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        cause = re.sub(r" - at `.*", "", str(error))
        raise InputError(f"{key}={value!r:.60}: {cause[0].lower()}{cause[1:]}") from None
