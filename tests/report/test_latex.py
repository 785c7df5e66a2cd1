"""The tables fit an article as they are, with booktabs alone."""

import re
import shutil
import subprocess

import pytest

import qcyt
from qcyt.report.contents import Report
from qcyt.report.tables import latex
from tests.report.runs import NOTHING, found, runs_of, variant
from tests.support import needs

LONG = "Adaptive_Large_Neighbourhood_Search_With_Warm_Starts"
SYMBOLS = '[x] *b* $\\input{z}_^~#%& <|> "Ünï" ąę 港'


@pytest.fixture(scope="module")
def tables(tmp_path_factory, dataset_of):
    """Eighteen variants, with long labels."""
    instances = [qcyt.generate("paper", size, 2) for size in (5, 6, 7)]
    failure = NOTHING | {"status": "crashed", "error": f"Traceback: {'/a/long/path' * 40}"}
    runs = runs_of(instances, eea=[123450] * 3, ga=[123451, 123452, failure])
    runs += runs_of(instances, **{SYMBOLS: [234567] * 3})
    for number in range(15):
        own = variant(LONG, temperature=number, neighbourhood="or-opt" * (number % 3 + 1))
        runs += runs_of(instances, **{LONG: [found(123460 + number) | own] * 3})
    dataset = dataset_of(tmp_path_factory.mktemp("wide"), runs)
    report = Report.of(dataset, best_known={instances[0].name: 123455}, variation=0)
    return {table.name: latex.floats(table) for table in report.tables}


@needs(shutil.which("pdflatex"))
@pytest.mark.parametrize("option", ["onecolumn", "twocolumn"])
def test_every_table_fits_an_article(tables, tmp_path, option):
    head = rf"\documentclass[{option}]{{article}}\usepackage{{booktabs}}\begin{{document}}Text."
    (tmp_path / "paper.tex").write_text("\n".join([head, *tables.values(), r"\end{document}"]))
    arguments = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True)
    log = (tmp_path / "paper.log").read_text(errors="replace")
    assert done.returncode == 0, log[-1500:]
    assert re.findall("Overfull.*|Float too large.*|Missing character.*", log) == []
    numbers = re.findall(
        r"newlabel\{tab:qcyt-(\w+)\}\{\{(\d+)", (tmp_path / "paper.aux").read_text()
    )
    assert {name: int(number) for name, number in numbers} == {
        name: number for number, name in enumerate(tables, start=1)
    }


def test_a_table_that_is_cut_into_panels_keeps_every_value(tables):
    text = tables["by_instance"]
    assert text.count(r"\toprule") > 1
    assert [text.count(str(123460 + number)) for number in range(15)] == [3] * 15


def test_the_caption_has_the_limit_and_the_best_is_bold(tables):
    assert r"\caption{Makespan by instance. Time limit per run: 10 s.}" in tables["by_instance"]
    assert re.findall(r"\\textbf\{(.*?)\}", tables["by_instance"]) == ["123450"] * 3
    assert r"\textbf{1.00}" in tables["ranking"]
