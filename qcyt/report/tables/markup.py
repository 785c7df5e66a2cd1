"""Tables as Markdown and CSV, in which names stay text."""

import re

from qcyt.formats.files.safe_text import csv_safe
from qcyt.report.tables.table import Table

_MARKDOWN_SPECIALS = re.compile(r"[\\`*\[\]<>|~&$!#@]|(?<![^\W_])_|_(?![^\W_])|(?<=www)\.|:(?=//)")


def markdown(table: Table) -> str:
    rule = "|" + "|".join("--:" if numeric else ":--" for numeric in table.numeric) + "|"
    head, *body = (
        "| " + " | ".join(map(markdown_text, row)) + " |"
        for row in [table.headings, *table.shown_rows()]
    )
    grid = ["", head, rule, *body] if body else []
    note = markdown_text(f"{table.conditions} {table.note}".strip())
    return "\n".join([f"## {table.title}", "", note, *grid, ""])


def markdown_text(text: str) -> str:
    return _MARKDOWN_SPECIALS.sub(r"\\\g<0>", text)


def csv(table: Table) -> str:
    return str(table.frame.rename(columns=csv_safe).map(csv_safe).to_csv(index=False))
