"""Config files and overrides to a Config. The only module that imports Hydra."""

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from qcyt.experiment.design.config import Config, checked
from qcyt.formats.files.shipped import shipped
from qcyt.problem.errors import InputError, unknown

_GROUPS = ("experiment", "instances", "ray")
# Paths and codes skip Hydra's grammar, which rejects "=" and "é" and reads 22E1 as a number.
_TEXT_KEYS = re.compile(
    r"output|name|ray\.address|instances\.(files|port|terminal|bays|yard|covers)"
)
# Users may have had files of these names before they were built in, so theirs come first.
_YIELDING = ("experiment/cranes.yaml", "ray/slurm.yaml")
_CONFIG_ERRORS = (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError)


def compose_config(
    overrides: Sequence[str], config_dir: Path | None = None, repeat: Path | None = None
) -> Config:
    """`config_dir` adds the user's own files. `repeat` is a stored config to start from."""
    if config_dir and config_dir.resolve() == shipped("conf"):
        config_dir = None
    folders = [shipped("conf"), *([_checked_folder(config_dir)] if config_dir else [])]
    for_hydra, texts, chosen = _sorted_overrides(overrides, folders)
    try:
        if repeat:
            values = _compose_file(repeat.resolve(), for_hydra)
        else:
            if chosen is not None:
                filed = [name for name in chosen if name in _options("solvers", folders)]
                for_hydra.insert(0, f"solvers=[{','.join(filed)}]")
            if config_dir:
                for_hydra.append(f"hydra.searchpath=[{_quoted(folders[1].as_posix())}]")
            with _built_ins(config_dir) as built_in:
                values = _compose_file(built_in / "config.yaml", for_hydra)
    except _CONFIG_ERRORS as error:
        raise InputError(f"config: {_explained(error)}") from None
    for key, text in texts.items():
        section, _, name = key.rpartition(".")
        (values[section] if section else values)[name] = text
    values["solvers"] = _chosen_solvers(values.get("solvers") or {}, chosen, overrides, folders)
    if repeat is None:
        _add_defaults(values, overrides)
    return checked(values, Config)


@contextmanager
def _built_ins(own: Path | None) -> Iterator[Path]:
    """Hydra always looks in its main folder first, so a file can only yield by being absent."""
    hidden = [name for name in _YIELDING if own and (own / name).exists()]
    if not hidden:
        yield shipped("conf")
        return
    with tempfile.TemporaryDirectory() as folder:
        for path in shipped("conf").rglob("*.yaml"):
            if (name := path.relative_to(shipped("conf")).as_posix()) not in hidden:
                Path(folder, name).parent.mkdir(exist_ok=True)
                shutil.copyfile(path, Path(folder, name))
        yield Path(folder)


def _compose_file(path: Path, overrides: list[str]) -> dict[str, Any]:
    with initialize_config_dir(str(path.parent), version_base="1.3"):
        config = compose(path.name, overrides)
    values: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    return values


def _sorted_overrides(
    overrides: Sequence[str], folders: list[Path]
) -> tuple[list[str], dict[str, Any], list[str] | None]:
    """Those for Hydra, those taken as plain text, and the solvers that `solvers=` chooses."""
    for_hydra: list[str] = []
    texts: dict[str, Any] = {}
    chosen = None
    for override in overrides:
        key, equals, value = override.partition("=")
        if not equals and not key.startswith("~"):
            raise InputError(f"{override!r} is not of the form key=value")
        if key in _GROUPS and value not in _options(key, folders):
            raise unknown(key, value, _options(key, folders))
        if key == "solvers":
            chosen = _items(value)
        elif _TEXT_KEYS.fullmatch(key):
            listed = key == "instances.files" and value[:1] + value[-1:] == "[]"
            texts[key] = _items(value) if listed else None if value == "null" else value
        else:
            if "," in value and value[0] not in "[{'\"":
                value = f"[{value}]"
            # "++" lets a setting be added; misspelt keys are caught later, with a better message.
            prefix = "" if key in _GROUPS or key[:1] in "+~" else "++"
            for_hydra.append(f"{prefix}{key}{equals}{value}")
            try:
                OverridesParser.create().parse_overrides(for_hydra[-1:])
            except HydraException as error:
                raise InputError(f"{override}: {_explained(error)}") from None
    return for_hydra, texts, chosen


def _chosen_solvers(
    solvers: Any, chosen: list[str] | None, overrides: Sequence[str], folders: list[Path]
) -> Any:
    if chosen is None or not isinstance(solvers, dict):
        return solvers
    for name in chosen:
        if name not in solvers:
            raise unknown("solver", name, sorted({*_options("solvers", folders), *solvers}))
    for override in overrides:
        if (match := re.match(r"\+*solvers\.([^.=]+)", override)) and match[1] not in chosen:
            raise InputError(f"{override}: {match[1]} is not among solvers=[{','.join(chosen)}]")
    return {name: solvers[name] for name in chosen}


def _add_defaults(values: dict[str, Any], overrides: Sequence[str]) -> None:
    experiments = [item.partition("=")[2] for item in overrides if item.startswith("experiment=")]
    values["name"] = values["name"] or (experiments or ["paper"])[-1]
    values["output"] = values["output"] or f"results/{values['name']}"


def _items(value: str) -> list[str]:
    items = value.removeprefix("[").removesuffix("]").split(",")
    return [item.strip().strip("'\"") for item in items if item.strip()]


def _options(group: str, folders: Sequence[Path]) -> list[str]:
    return sorted({path.stem for folder in folders for path in (folder / group).glob("*.yaml")})


def _checked_folder(folder: Path) -> Path:
    if not folder.is_dir():
        raise InputError(f"{folder}: no such config folder")
    for path in folder.glob("*/*.yaml"):
        name = path.relative_to(folder).as_posix()
        if name not in _YIELDING and (shipped("conf") / name).exists():
            raise InputError(f"{path} has a built-in config's name and would be ignored; rename it")
        # Without this line Hydra would file the keys under `experiment`.
        if path.parent.name == "experiment" and b"@package _global_" not in path.read_bytes():
            raise InputError(f"{path} must begin with the line '# @package _global_'")
    return folder.resolve()


def _quoted(text: str) -> str:
    return "'file://" + text.replace("'", r"\'") + "'"


def _explained(error: Exception) -> str:
    lines = [line.strip() for line in str(error or error.__cause__).splitlines()]
    text = " ".join(lines[: lines.index("")] if "" in lines else lines)
    return re.sub(r" See https://\S+.*", "", text)
