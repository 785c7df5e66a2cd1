"""Config files and overrides to a Config."""

import logging
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import GrammarParseError, InterpolationKeyError

from qcyt.experiment.design.config import Config, checked
from qcyt.experiment.design.config_folders import ConfigFolders
from qcyt.experiment.design.hydra_calls import as_list_if_sweep, composed
from qcyt.experiment.design.overrides import Overrides
from qcyt.problem.errors import InputError, unknown

log = logging.getLogger("qcyt")

Entries = Mapping[str, Mapping[str, Any]]


def compose_config(
    overrides: Sequence[str],
    config_dir: Path | None = None,
    repeat: Path | None = None,
    *,
    solvers: Entries | None = None,
    tolerant: bool = False,
) -> Config:
    """`config_dir` holds the user's own files. `repeat` is a stored config to start from.

    `solvers` are chosen too, with these keys, unless an override sets them.
    """
    folders, given = ConfigFolders(config_dir, tolerant), solvers or {}
    typed = Overrides(overrides, folders)
    chosen = [*given, *(typed.chosen or ())] if given else typed.chosen
    if repeat:
        values = _resolved(repeat.resolve(), typed.for_hydra, typed)
    else:
        filed = folders.options("solvers")
        first = [] if chosen is None else [_list_of("solvers", chosen, filed)]
        first += [_list_of("+solvers", typed.added, filed)] * bool(typed.added)
        search = []
        if folders.own:
            quoted = folders.own.resolve().as_posix().replace("'", r"\'")
            search.append(f"hydra.searchpath=['file://{quoted}']")
        with folders.built_in() as built_in:
            values = _resolved(built_in / "config.yaml", [*first, *typed.for_hydra, *search], typed)
    if isinstance(entries := values.get("solvers") or {}, dict):
        for name, keys in ((name, keys) for name, keys in given.items() if keys):
            own = {k: v for k, v in entries.get(name, {}).items() if (name, k) in typed.settings}
            # Code that is given is not the code of a file that happens to have its name.
            base = own if {"python", "command", "method"} & keys.keys() else entries.get(name, {})
            entries[name] = base | dict(keys) | own
        values["solvers"] = _chosen(entries, chosen, typed, folders)
    return checked(values, Config)


def _list_of(key: str, names: Sequence[str], filed: Sequence[str]) -> str:
    return f"{key}=[{','.join(name for name in dict.fromkeys(names) if name in filed)}]"


def _resolved(path: Path, for_hydra: Sequence[str], typed: Overrides) -> dict[str, Any]:
    """Texts and defaults are set first, as other keys may refer to them."""
    with composed(path, for_hydra) as config:
        for key, default in {"name": typed.experiment, "output": "results/${name}"}.items():
            unset = OmegaConf.to_container(config).get(key) is None  # type: ignore[union-attr]
            if not typed.texts.get(key, not unset):
                config[key] = default
        for key, text in typed.texts.items():
            if text or key not in ("name", "output"):
                OmegaConf.update(config, key, literally(text), merge=False)
        for key, text in typed.texts.items():
            if "${" in str(text):
                _interpolate(config, key, text)
        values: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
        for section in (values, values.get("instances")):
            for key, value in section.items() if isinstance(section, dict) else ():
                if isinstance(value, str) and re.fullmatch(r"range\([-\d\s.,]+\)", value):
                    section[key] = yaml.safe_load(as_list_if_sweep(value))
    return values


def _interpolate(config: DictConfig, key: str, text: Any) -> None:
    """A path may really hold such characters, so what refers to no key stays as typed."""
    try:
        OmegaConf.update(config, key, text, merge=False)
        if OmegaConf.is_config(value := OmegaConf.select(config, key)):
            OmegaConf.resolve(value)
        elif isinstance(value, int | float):
            OmegaConf.update(config, key, str(value))
    except (InterpolationKeyError, GrammarParseError):
        log.warning("%s=%s refers to no key, and is taken as it stands", key, text)
        OmegaConf.update(config, key, literally(text), merge=False)


def literally(text: Any) -> Any:
    """Text, or a list of texts, in which nothing will be interpolated."""
    if isinstance(text, list):
        return list(map(literally, text))
    return text and re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def _chosen(
    entries: Entries, chosen: list[str] | None, typed: Overrides, folders: ConfigFolders
) -> Entries:
    for name in [*(chosen or ()), *typed.added]:
        if name not in entries:
            raise unknown("solver", name, sorted({*folders.options("solvers"), *entries}))
    if chosen is None:
        return entries
    chosen = [*chosen, *typed.added]
    for (name, _), override in typed.settings.items():
        if name not in chosen:
            raise InputError(f"{override}: {name} is not among solvers=[{','.join(chosen)}]")
    return {name: entries[name] for name in chosen}
