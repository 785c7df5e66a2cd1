"""Tables as LaTeX floats that fit an article of one or two columns, and need only booktabs."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from qcyt.report.tables.latex_text import FONT_SIZE, escaped
from qcyt.report.tables.panels import COLUMN_GAP, COLUMN_WIDTH, PAGE_LINES, Lines, Panel, panels_of
from qcyt.report.tables.table import Table

_HEADER = (
    r"% Needs \usepackage{booktabs}. With graphicx too, it shrinks if your page is narrower than "
    "an article's."
)
_FONT = rf"\fontsize{{{FONT_SIZE}}}{{{FONT_SIZE + 1.5}}}\selectfont"
_SHRUNK_IF_NEEDED = (
    r"\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi"
    r"\usebox0\par\smallskip"
)
_WAITING_FLOATS = 10  # LaTeX stops if too many are not yet placed


def floats(table: Table) -> str:
    """One float, or for a long table several with one number."""
    panels, same = panels_of(table) if len(table.frame) else ([], [])
    kind = "table*" if any(panel.width > COLUMN_WIDTH for panel in panels) else "table"
    has_bold = table.best is not None and table.best.any(axis=None)
    notes = ["The best values are bold."] * bool(has_bold)
    notes += [f"In every row: {', '.join(same)}."] * bool(same)
    caption = escaped(f"{table.title}. {table.conditions}".strip())
    lines = [_HEADER]
    for number, page in enumerate(_pages(panels)):
        lines += [r"\clearpage"] * (number > 0 and number % _WAITING_FLOATS == 0)
        lines.append(rf"\begin{{{kind}}}[tp]")
        if number:
            lines.append(r"\addtocounter{table}{-1}")
            lines.append(rf"\caption[]{{{escaped(table.title)}, continued.}}")
        else:
            lines.append(rf"\caption{{{caption}}}\label{{tab:qcyt-{table.name}}}")
        lines.append(
            rf"\smallskip\centering{_FONT}\setlength{{\tabcolsep}}{{{COLUMN_GAP / 2:g}pt}}"
        )
        lines += (line for panel in page for line in _tabular(panel))
        if not number:
            note = escaped(" ".join([*notes, table.note]))
            lines.append(rf"\parbox{{\linewidth}}{{\raggedright {note}}}")
        lines.append(rf"\end{{{kind}}}")
    return "\n".join(lines) + "\n"


def document(tables: Sequence[Table]) -> str:
    lines = [
        r"\documentclass{article}",
        r"\usepackage{booktabs,graphicx}",
        r"\begin{document}",
        *(rf"\input{{{table.name}.tex}}\clearpage" for table in tables),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _pages(panels: list[Panel]) -> list[list[Panel]]:
    pages: list[list[Panel]] = [[]]
    for panel in panels:
        if sum(one.lines for one in [*pages[-1], panel]) > PAGE_LINES:
            pages.append([])
        pages[-1].append(panel)
    return pages


def _tabular(panel: Panel) -> Iterator[str]:
    columns = panel.columns
    sides = ["r" if column.numeric else "l" for column in columns]
    yield rf"\sbox0{{\begin{{tabular}}{{@{{}}{''.join(sides)}@{{}}}}"
    yield r"\toprule"
    headings = (_cell(one.heading, side, "b") for one, side in zip(columns, sides, strict=True))
    yield " & ".join(headings) + r" \\"
    yield r"\midrule"
    for row in panel.rows:
        cells = (
            _cell(one.cells[row], side, "t", one.bold[row])
            for one, side in zip(columns, sides, strict=True)
        )
        yield " & ".join(cells) + r" \\"
    yield r"\bottomrule"
    yield r"\end{tabular}}%"
    yield _SHRUNK_IF_NEEDED


@lru_cache(maxsize=2**16)
def _cell(lines: Lines, side: str, anchor: str, bold: bool = False) -> str:
    text = r"\\".join(map(escaped, lines))
    if len(lines) > 1:
        text = rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{text}\end{{tabular}}"
    return rf"\textbf{{{text}}}" if bold else text
