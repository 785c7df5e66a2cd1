"""The only module that imports Hydra. It leaves a Hydra app that calls qcyt as it was."""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.singleton import Singleton
from hydra.core.utils import JobRuntime
from hydra.errors import HydraException
from hydra.version import VersionBase
from omegaconf import DictConfig, OmegaConf, open_dict
from omegaconf.errors import OmegaConfBaseException

from qcyt.problem.errors import InputError

log = logging.getLogger("qcyt")

_ERRORS = (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError)
_STATE: tuple[type, ...] = (GlobalHydra, HydraConfig, JobRuntime, VersionBase)
_LONGEST_SWEEP = 100_000


@contextmanager
def composed(path: Path, overrides: Sequence[str]) -> Iterator[DictConfig]:
    """Resolve it inside the block, where ${hydra:...} has a meaning."""
    instances = Singleton._instances  # noqa: SLF001
    theirs = {kind: instances.pop(kind) for kind in _STATE if kind in instances}
    try:
        with explaining("config"), initialize_config_dir(str(path.parent), "qcyt", "1.3"):
            config = compose(path.name, list(overrides), return_hydra_config=True)
            if "${now:" not in str(OmegaConf.to_container(config.hydra.run)):
                log.warning("hydra.run.dir has no effect here; the key `output` names the folder")
            HydraConfig.instance().set_config(config)
            with open_dict(config):
                del config["hydra"]
            OmegaConf.set_struct(config, False)
            yield config
    finally:
        for kind in _STATE:
            instances.pop(kind, None)
        instances.update(theirs)


def as_list_if_sweep(value: str) -> str:
    """`1,2`, `choice(1,2)` and `range(1,3)` are all the list [1,2]."""
    override = OverridesParser.create().parse_override(f"key={value}")
    if not override.is_sweep_override():
        return value
    if not (override.is_choice_sweep() or override.is_range_sweep()):
        raise InputError("list the values, as in 1,2,5 or range(0,10)")
    items = list(islice(override.sweep_string_iterator(), _LONGEST_SWEEP + 1))
    if len(items) > _LONGEST_SWEEP:
        raise InputError(f"that is more than {_LONGEST_SWEEP:,} values")
    return f"[{','.join(items)}]"


def launch_folder() -> Path:
    """Where the command was typed, which a Hydra app may have left for its output folder."""
    if HydraConfig in Singleton._instances and HydraConfig.initialized():  # noqa: SLF001
        return Path(HydraConfig.get().runtime.cwd)
    return Path.cwd()


@contextmanager
def explaining(source: str) -> Iterator[None]:
    """Hydra's errors, as one line."""
    try:
        yield
    except _ERRORS as error:
        lines = [line.strip() for line in str(error or error.__cause__).splitlines()]
        text = " ".join(lines[: lines.index("")] if "" in lines else lines)
        raise InputError(f"{source}: " + re.sub(r" See https://\S+.*", "", text)) from None
