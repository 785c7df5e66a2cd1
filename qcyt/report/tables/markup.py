"""Tables as Markdown, CSV and LaTeX, in which names stay text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from qcyt.formats.files.safe_text import csv_safe
from qcyt.report.tables.table import Table

_MARKDOWN_SPECIALS = re.compile(r"[\\`*\[\]<>|~&$!#@]|(?<![^\W_])_|_(?![^\W_])|(?<=www)\.|:(?=//)")
_LATEX = (
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*-`"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
_LATEX_WRAP = 45  # characters, from which a column wraps


def markdown(table: Table) -> str:
    rule = "|" + "|".join("--:" if numeric else ":--" for numeric in table.numeric) + "|"
    head, *body = (
        "| " + " | ".join(map(markdown_text, row)) + " |"
        for row in [table.headings, *table.shown_rows()]
    )
    grid = ["", head, rule, *body] if body else []
    return "\n".join([f"## {table.title}", "", markdown_text(table.note), *grid, ""])


def markdown_text(text: str) -> str:
    return _MARKDOWN_SPECIALS.sub(r"\\\g<0>", text)


def csv(table: Table) -> str:
    return str(table.frame.rename(columns=csv_safe).map(csv_safe).to_csv(index=False))


def latex(table: Table) -> str:
    """Needs the packages booktabs and longtable."""
    rows = table.shown_rows()
    longest = [max((len(row[k]) for row in rows), default=0) for k in range(len(table.headings))]
    columns = "".join(
        "r" if numeric else "p{7cm}" if length > _LATEX_WRAP else "l"
        for numeric, length in zip(table.numeric, longest, strict=True)
    )
    lines = [
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption{{{_latex_text(table.title)}. {_latex_text(table.note)}}}\\",
        r"\toprule",
        _latex_row(table.headings),
        r"\midrule\endfirsthead\toprule",
        _latex_row(table.headings),
        r"\midrule\endhead",
        *map(_latex_row, rows),
        r"\bottomrule",
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"


def latex_document(tables: Sequence[Table]) -> str:
    lines = [
        r"\documentclass{article}",
        r"\usepackage[landscape,margin=15mm]{geometry}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{booktabs,longtable}",
        r"\setlength{\LTcapwidth}{\textwidth}",
        r"\begin{document}\footnotesize",
        *(rf"\input{{{table.name}.tex}}" for table in tables),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(map(_latex_text, cells)) + r" \\"


def _latex_text(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9 .,()/=:;-]|-(?=-)", lambda found: _latex_char(found[0]), text)


def _latex_char(char: str) -> str:
    """pdfLaTeX stops at a letter that it has no font for, so those are spelt by their number."""
    accented = char < "\u0180" and unicodedata.normalize("NFD", char)[0].isascii()
    if accented or char in "ßæÆøØłŁœŒ":
        return _LATEX.get(char, char)
    return f"(U+{ord(char):04X})"
