"""A dataset that is being written: other tools read it, and other writers stay out."""

import errno
import signal
import subprocess
import sys
from contextlib import contextmanager
from unittest.mock import patch

import duckdb
import pandas as pd
import polars
import pyarrow.parquet as pq
import pytest

import qcyt
from qcyt.dataset.writer import writing

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")

WRITER_WITHOUT_LOCKS = """
import errno, fcntl, sys
from pathlib import Path
from unittest.mock import Mock
from qcyt.dataset.writer import writing

fcntl.flock = Mock(side_effect=OSError(errno.ENOSYS, "Function not implemented"))
with writing(Path(sys.argv[1])) as writer:
    print(flush=True)
    sys.stdin.read()
    writer.add({"run_id": "theirs"})
"""


def ids_as_others_read_them(folder):
    runs = folder / "runs"
    return [
        sorted(pd.read_parquet(runs)["run_id"]),
        sorted(polars.read_parquet(runs)["run_id"]),
        sorted(polars.read_parquet(runs / "*.parquet")["run_id"]),
        sorted(duckdb.read_parquet(f"{runs}/*.parquet").df()["run_id"]),
        sorted(duckdb.read_parquet(f"{folder}/**/*.parquet").df()["run_id"]),
    ]


def test_pandas_polars_and_duckdb_never_see_a_draft(tmp_path):
    seen, write_table = [], pq.write_table

    def write_while_others_read(rows, file, **options):
        seen.extend(ids_as_others_read_them(tmp_path))
        write_table(rows, file, **options)
        file.flush()
        seen.extend(ids_as_others_read_them(tmp_path))

    with writing(tmp_path) as writer:
        writer.add({"run_id": "first"})
        writer.flush()
        writer.add({"run_id": "second"})
        with patch.object(pq, "write_table", write_while_others_read):
            writer.flush()
    assert seen == [["first"]] * 10
    assert ids_as_others_read_them(tmp_path) == [["first", "second"]] * 5


@pytest.mark.parametrize("step", ["os.fsync", "pathlib.Path.unlink"], ids=["before", "after"])
def test_a_signal_around_the_renaming_neither_loses_a_row_nor_doubles_it(tmp_path, step):
    with writing(tmp_path) as writer:
        writer.add({"run_id": "only"})
        with patch(step, side_effect=KeyboardInterrupt), pytest.raises(KeyboardInterrupt):
            writer.flush()
    assert list(pd.read_parquet(tmp_path / "runs")["run_id"]) == ["only"]


@contextmanager
def other_writer_and_no_locks(folder):
    command = [sys.executable, "-c", WRITER_WITHOUT_LOCKS, folder]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with (
        subprocess.Popen(command, text=True, **pipes) as other,
        patch("fcntl.flock", side_effect=OSError(errno.ENOSYS, "Function not implemented")),
    ):
        try:
            assert other.stdout.readline()
            yield other
        finally:
            other.kill()


def test_without_locks_a_live_writer_keeps_others_out_and_a_silent_one_does_not(tmp_path):
    with other_writer_and_no_locks(tmp_path) as other:
        with pytest.raises(qcyt.InputError, match="another qcyt is writing"), writing(tmp_path):
            pass
        other.send_signal(signal.SIGSTOP)
        with patch("qcyt.dataset.locking._SILENT_SECONDS", 0), writing(tmp_path) as writer:
            writer.add({"run_id": "ours"})
        other.send_signal(signal.SIGCONT)
        assert "another qcyt took over" in other.communicate()[1]
    assert list(pd.read_parquet(tmp_path / "runs")["run_id"]) == ["ours"]
    assert not list(tmp_path.glob(".writer-*"))
