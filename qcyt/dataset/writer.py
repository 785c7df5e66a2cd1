"""The one writer of a dataset. Each file appears whole or not at all."""

import gzip
import json
import logging
import os
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import yaml

from qcyt.dataset.false_bounds import BOUND_COLUMNS, refutations, withdrawn
from qcyt.dataset.ids import digest
from qcyt.dataset.layout import FORMAT, RUN_SCHEMA, Layout, read_part, write_json, write_part
from qcyt.dataset.locking import sole_writer
from qcyt.dataset.migration import migrate
from qcyt.dataset.provenance import hardware, software
from qcyt.formats.files.atomic import replacing, writing_to
from qcyt.formats.instances.json_file import instance_lines
from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.internals import id_of

log = logging.getLogger("qcyt")

FLUSH_SECONDS = 2.0
_LARGEST_SOURCE_BYTES = 20 * 2**20
_FULL_PART_BYTES = 2**21


class Writer:
    """Rewrites its newest file until that is full, so a long sweep leaves few files."""

    _part: pa.Table
    _part_path: Path

    def __init__(self, layout: Layout, require_claim: Callable[[], None]) -> None:
        self.layout = layout
        self._require_claim = require_claim
        self._pending: list[dict[str, Any]] = []
        self._flushed = 0.0
        self._logged = {path.stem for path in layout.logs.glob("*.txt")}
        self._start_part()

    def add(self, row: dict[str, Any]) -> None:
        """The row's `output`, if it has any, goes to a file of its own."""
        if output := row.pop("output", ""):
            _write_file(self.layout.log(row["run_id"]), output.encode(errors="replace"))
            self._logged.add(row["run_id"])
        elif row["run_id"] in self._logged:  # by an attempt that left no row, or is being redone
            self.layout.log(row["run_id"]).unlink(missing_ok=True)
        self._pending.append(row)

    def add_table(self, rows: pa.Table) -> None:
        """Stores these rows and the pending ones. If it is interrupted, it can be done again."""
        self._require_claim()
        pending = pa.Table.from_pylist(self._pending, RUN_SCHEMA)
        part = pa.concat_tables([self._part, pending, rows]).combine_chunks()
        write_part(part, self._part_path)
        self._part, self._pending = part, []
        if part.nbytes > _FULL_PART_BYTES:
            self._start_part()

    def flush(self, only_if_due: bool = False) -> None:
        if self._pending and not (only_if_due and time.monotonic() < self._flushed + FLUSH_SECONDS):
            self.add_table(RUN_SCHEMA.empty_table())
            self._flushed = time.monotonic()

    def add_instance(self, instance: Instance) -> None:
        if not (path := self.layout.instance(id_of(instance))).exists():
            level = 6 if instance.containers <= 2000 else 1
            with (
                replacing(path, durable=False) as draft,
                draft.open("wb") as raw,
                gzip.GzipFile("", "wb", level, raw, mtime=0) as file,
            ):
                file.writelines(instance_lines(instance))

    def add_source(self, digest: str, files: Mapping[str, bytes]) -> None:
        """Keeps the files of one version of a user's solver."""
        for name, content in files.items():
            if len(content) > _LARGEST_SOURCE_BYTES:
                log.warning("%s is too large to be kept in the dataset", name)
            elif not (path := self.layout.sources / digest / name).exists():
                _write_file(path, content)
                if os.access(name, os.X_OK):
                    path.chmod(0o755)

    def add_sweep(
        self,
        config: dict[str, Any],
        outline: dict[str, Any],
        best_known: Mapping[str, float] | None = None,
    ) -> None:
        """Records a command. From `outline`, `status` works out which runs are missing."""
        origin = self.layout.read_manifest()["id"]
        record = {"origin": origin, "config": config, "hardware": hardware()}
        record |= {"software": software(), "plan": outline}
        record |= {"best_known": best_known} if best_known else {}
        started = {"started": datetime.now(UTC).isoformat()}
        write_json(self.layout.sweeps / f"{digest(record)}.json", started | record)
        text = yaml.safe_dump(json.loads(json.dumps(config)), sort_keys=False, allow_unicode=True)
        with replacing(self.layout.config) as draft:
            # Resolved text must not be resolved again when the run is repeated.
            draft.write_text(text.replace("${", "\\${"), "utf-8")

    def forget(self, run_ids: set[str]) -> None:
        """Makes these runs missing."""
        doomed = pc.field("run_id").isin(list(run_ids))
        self._rewrite(run_ids, lambda part: part.filter(~doomed))

    def withdraw_refuted(self) -> dict[str, str]:
        """Marks as invalid each run whose bound another run's schedule refutes."""
        self.flush()
        errors = refutations(self.layout.read_runs(BOUND_COLUMNS))
        self._rewrite(set(errors), lambda part: withdrawn(part, errors))
        return errors

    def _rewrite(self, run_ids: set[str], change: Callable[[pa.Table], pa.Table]) -> None:
        self._require_claim()
        self._start_part()
        for path in self.layout.run_files() if run_ids else ():
            if not run_ids.isdisjoint(read_part(path, ["run_id"])["run_id"].to_pylist()):
                write_part(change(read_part(path)), path)

    def _start_part(self) -> None:
        stamp = datetime.now(UTC).strftime("%Y%m%dT%H%M%S%f")
        path = self.layout.runs / f"{stamp}-{uuid.uuid4().hex[:8]}.parquet"
        self._part, self._part_path = RUN_SCHEMA.empty_table(), path


def _write_file(path: Path, content: bytes) -> None:
    with replacing(path, durable=False) as draft:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)


@contextmanager
def writing(folder: Path) -> Iterator[Writer]:
    """Opens, migrates or creates a dataset."""
    layout = Layout(folder)
    with writing_to(folder):
        _refuse_foreign(layout)
        folder.mkdir(parents=True, exist_ok=True)
    with sole_writer(folder) as require_claim:
        writer = _prepared(layout, require_claim)
        try:
            yield writer
        finally:
            writer.flush()


def _refuse_foreign(layout: Layout) -> None:
    if layout.manifest.exists():
        layout.read_manifest()
        return
    for path in (layout.config, layout.runs, layout.instances, layout.folder / "report"):
        if path.exists():
            raise InputError(f"{layout.folder}: not a dataset, and {path.name} is in the way")


def _prepared(layout: Layout, require_claim: Callable[[], None]) -> Writer:
    if not layout.manifest.exists():
        write_json(layout.manifest, {"format": FORMAT, "id": uuid.uuid4().hex[:16]})
    for folder in (layout.runs, layout.instances, layout.sweeps, layout.checkpoints):
        with writing_to(folder):
            folder.mkdir(exist_ok=True)
        for draft in folder.glob(".draft-*"):
            draft.unlink()
    for draft in layout.folder.glob(".draft-*.tmp"):
        draft.unlink()
    migrate(layout)
    writer = Writer(layout, require_claim)
    if not layout.run_files():
        writer.add_table(RUN_SCHEMA.empty_table())
    return writer
