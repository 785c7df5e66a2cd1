"""Writes FOLDER/report."""

import shutil
from pathlib import Path

from qcyt.formats.files.atomic import replacing, writing_to
from qcyt.planning.charts.style import save, styled
from qcyt.report.contents import Report
from qcyt.report.figures.all_figures import all_figures
from qcyt.report.page import page
from qcyt.report.tables import latex, markup

_TABLE_FORMATS = {".md": markup.markdown, ".csv": markup.csv, ".tex": latex.floats}
_FIGURE_FORMATS = (".pdf", ".svg", ".png")


def publish(report: Report) -> Path:
    """Returns the page's path."""
    folder = report.scores.dataset.folder / "report"
    tables, figures = _emptied(folder / "tables"), _emptied(folder / "figures")
    for table in report.tables:
        for suffix, render in _TABLE_FORMATS.items():
            _write(tables / (table.name + suffix), render(table))
    _write(tables / "all.tex", latex.document(report.tables))
    sentences = map(markup.markdown_text, [*report.findings, *report.cautions])
    _write(folder / "findings.md", "\n\n".join(["## Findings", *sentences]) + "\n")
    with styled():
        drawn = list(all_figures(report.scores, report.labels))
        for captioned in drawn:
            for suffix in _FIGURE_FORMATS:
                save(captioned.figure, figures / (captioned.name + suffix))
    pictures = [
        (captioned, (figures / f"{captioned.name}.svg").read_bytes()) for captioned in drawn
    ]
    _write(folder / "index.html", page(report, pictures))
    return folder / "index.html"


def _emptied(folder: Path) -> Path:
    """A table of an earlier report must not pass for a current one."""
    with writing_to(folder):
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
    return folder


def _write(path: Path, text: str) -> None:
    with replacing(path, durable=False) as draft:
        draft.write_text(text, "utf-8")
