"""Text for people. Users' names are never read as markup."""

import logging
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.table import Table

from qcyt.formats.files.safe_text import printable

_QUIET_PROGRESS_SECONDS = 15


def _console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: str = "", style: str | None = None, stderr: bool = False) -> None:
    _console(stderr).print(printable(text), style=style, soft_wrap=True)


def say_lines(text: str, stderr: bool = False) -> None:
    for line in text.splitlines():
        say(line.expandtabs(), stderr=stderr)


def show_facts(facts: Sequence[tuple[str, str]]) -> None:
    width = max(len(label) for label, _ in facts)
    for label, text in facts:
        say(f"  {label:{width}}  {text}")


def show_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], numeric: Sequence[bool]
) -> None:
    """Headings wrap, but values are never cut, even in a narrow terminal."""
    lines = [[printable(cell) for cell in row] for row in rows]
    table, total = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0)), 0
    for k, heading in enumerate(headings):
        width = min(max(map(len, [*heading.split(), *(line[k] for line in lines)])), 70)
        side = "right" if numeric[k] else "left"
        table.add_column(printable(heading), justify=side, width=width, overflow="fold")  # type: ignore[arg-type]
        total += width + 2
    for line in lines:
        table.add_row(*line)
    console = _console()
    console.width = max(console.width, total)
    console.print(table)


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), "yellow", stderr=True)


@contextmanager
def showing_warnings() -> Iterator[None]:
    logging.getLogger("qcyt").addHandler(handler := _Warnings())
    try:
        yield
    finally:
        logging.getLogger("qcyt").removeHandler(handler)


@contextmanager
def progress(what: str) -> Iterator[Callable[[int, int], None]]:
    """A bar in a terminal, and a line now and then in a log. Failures appear at once in both."""
    from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

    live, due = sys.stderr.isatty(), 0.0
    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())

    def update(done: int, total: int) -> None:
        nonlocal due
        bar.update(task, completed=done, total=total)
        if not live and (time.monotonic() > due or done == total):
            say(f"{done:,} of {total:,} {what} done", stderr=True)
            due = time.monotonic() + _QUIET_PROGRESS_SECONDS

    bar = Progress(*columns, console=_console(stderr=True), refresh_per_second=2)
    task = bar.add_task(what, total=None)
    if live:
        bar.start()
    try:
        with showing_warnings():
            yield update
    finally:
        if live:
            bar.stop()
