"""qcyt report"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from qcyt.cli import options

if TYPE_CHECKING:
    from qcyt.dataset.dataset import Dataset

_SHOWN_ROWS = 40
_LOOK_UP_TABLES = ("pairs", "by_family", "instances", "published_3_to_5", "published_6")


@click.command("report")
@click.argument("folder", type=options.PATH)
@click.option("--all", "everything", is_flag=True, help="Print every row of every table.")
def command(folder: Path, everything: bool) -> None:
    """Print a dataset's tables, and write FOLDER/report with its page."""
    from qcyt.dataset.dataset import Dataset

    report_on(Dataset(folder), everything)


def report_on(dataset: "Dataset", everything: bool = False) -> None:
    from qcyt.cli.console import say, show_table
    from qcyt.report.contents import Report
    from qcyt.report.files import publish

    report = Report.of(dataset)
    own_files = not report.scores.all_generated
    # The most telling come last, where a terminal leaves them in view.
    for table in sorted(report.tables, key=lambda table: table.name in ("summary", "failures")):
        wanted = table.name not in _LOOK_UP_TABLES or (own_files and table.name == "instances")
        if len(table.frame) and (everything or wanted):
            rows = table.shown_rows(None if everything else _SHOWN_ROWS)
            say(table.title, "bold")
            show_table(table.headings, rows, table.numeric)
            if len(rows) < len(table.frame):
                say(f"... and {len(table.frame) - len(rows):,} more rows in the report.")
            say(table.note, "dim")
            say()
    say(report.findings[0], "bold")
    for sentence in report.findings[1:]:
        say(sentence)
    for caution in report.cautions:
        say(f"Caution: {caution}", "yellow")
    say(f"Report: {publish(report)}")
