"""The report's files, with names that would do harm if they were not kept as text."""

import csv
import shutil
import subprocess

import pytest
from markdown_it import MarkdownIt
from playwright.sync_api import sync_playwright

import qcyt
from qcyt.report.figures.line_styles import line_styles
from tests.support import cli, figure_6, needs

SCRIPT = "<img src=x onerror=window.hit=1></script>"
SYMBOLS = "=cmd|'a' [x](y) *b* $\\input{z}_^~#%& Ünï 港"
BROWSER = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)


@pytest.fixture(scope="module")
def report(tmp_path_factory, dataset_of):
    instances = [qcyt.generate("paper", size, trucks) for size in (5, 9, 10) for trucks in (1, 2)]
    instances.append(figure_6(name=SYMBOLS, ids=["$", "<b", "_"]))
    folder = tmp_path_factory.mktemp("dataset")
    dataset_of(
        folder, [(one, name, {}) for one in instances for name in (SCRIPT, SYMBOLS, "eea", "ga")]
    )
    assert cli("report", folder).exit_code == 0
    return folder / "report"


def test_every_figure_comes_in_three_formats(report):
    names = ["profile", "proved", "convergence", "size", "trucks", "gantt"]
    expected = {f"{name}.{suffix}" for name in names for suffix in ("pdf", "svg", "png")}
    assert {path.name for path in (report / "figures").iterdir()} == expected


def test_solvers_differ_in_more_than_colour_and_keep_their_styles():
    styles = line_styles(["ga", "mine", "auto", "eea", "yours"])
    assert len({style["marker"] for style in styles.values()}) == 5
    assert styles["ga"] == line_styles(["ga"])["ga"]


def test_names_stay_text_in_markdown_and_csv(report):
    tokens = MarkdownIt("js-default", {"html": True}).parse(
        (report / "tables" / "summary.md").read_text()
    )
    pieces = [piece for token in tokens for piece in token.children or ()]
    assert {piece.type for piece in pieces} == {"text"}
    assert {SCRIPT, SYMBOLS} < {piece.content for piece in pieces}
    with (report / "tables" / "summary.csv").open() as file:
        assert f"'{SYMBOLS}" in [row["solver"] for row in csv.DictReader(file)]


@needs(shutil.which("pdflatex"))
def test_the_latex_compiles(report):
    arguments = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(arguments, cwd=report / "tables", capture_output=True)
    assert done.returncode == 0, done.stdout[-1500:]


@needs(BROWSER)
def test_the_page_works_offline_in_chromium_at_phone_width(report):
    requests, errors = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_page(viewport={"width": 375, "height": 700}, offline=True)
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((report / "index.html").as_uri())
        assert page.evaluate("window.hit") is None
        assert SCRIPT in page.inner_text("#summary")
        assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 6
        assert page.evaluate("document.documentElement.scrollWidth") <= 375

        sizes = page.locator("#instances tbody tr:visible td:nth-child(2)")
        for first in ("3", "10"):
            page.click("#instances th:nth-child(2)")
            assert sizes.first.inner_text() == first
        page.fill("#instances input", "c9 eea")
        assert sizes.all_inner_texts() == ["9", "9"]
    assert (errors, [url for url in requests if not url.startswith("data:")]) == (
        [],
        [(report / "index.html").as_uri()],
    )
