"""Joining datasets."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import pyarrow.compute as pc

from qcyt.dataset.dataset import Dataset, reader_of
from qcyt.dataset.layout import Layout, read_part
from qcyt.dataset.writer import Writer, writing
from qcyt.formats.files.atomic import replacing


def merge(sources: Sequence[Dataset], folder: Path) -> Dataset:
    """Adds the sources' runs to `folder`. Of two copies the first stays, unless only it failed."""
    with writing(folder) as writer:
        for source in sources:
            if source.folder.resolve() != folder.resolve():
                _copy_files(reader_of(source).layout, writer.layout)
                _copy_runs(reader_of(source).layout, writer)
        writer.withdraw_refuted()
    return Dataset(folder)


def _copy_files(source: Layout, target: Layout) -> None:
    paths = [*source.instances.glob("[!.]*"), *source.sweeps.glob("[!.]*"), source.config]
    for path in [*paths, *source.sources.rglob("*")]:
        if not (copy := target.folder / path.relative_to(source.folder)).exists():
            _copy(path, copy)


def _copy(path: Path, copy: Path) -> None:
    if path.is_file():
        with replacing(copy, durable=False) as draft:
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, draft)


def _copy_runs(source: Layout, writer: Writer) -> None:
    ours, theirs = _failed_by_id(writer.layout), _failed_by_id(source)
    mended = {name for name, failed in theirs.items() if ours.get(name) and not failed}
    writer.forget(mended)
    wanted = mended | (theirs.keys() - ours.keys())
    for name in wanted:
        writer.layout.log(name).unlink(missing_ok=True)
        _copy(source.log(name), writer.layout.log(name))
    for path in source.run_files():
        part = read_part(path)
        if new := wanted.intersection(part["run_id"].to_pylist()):
            writer.add_table(part.filter(pc.field("run_id").isin(list(new))))
            wanted -= new


def _failed_by_id(layout: Layout) -> dict[str, bool]:
    runs = layout.read_runs(["run_id", "error"])
    return dict(zip(runs["run_id"].to_pylist(), runs["error"].is_valid().to_pylist(), strict=True))
