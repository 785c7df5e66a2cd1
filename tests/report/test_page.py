"""What the page shows first, and what it marks."""

import re
from base64 import b64decode
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

from qcyt.report.contents import Report
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.page import page
from tests.report.runs import INSTANCES, found, variant
from tests.report.test_files import BROWSER
from tests.support import needs

NAME = "<b>simulated_annealing"


@pytest.fixture(scope="module")
def report(tmp_path_factory, dataset_of):
    """Of 18 variants with long labels, 17 tie. A further solver is not selected."""
    runs = [
        (
            instance,
            NAME,
            found(150 if heat == 0 else 100, **variant(NAME, initial_temperature=heat)),
        )
        for instance in INSTANCES[:2]
        for heat in range(18)
    ]
    runs.append((INSTANCES[0], "other", found(120)))
    dataset = dataset_of(tmp_path_factory.mktemp("page"), runs)
    known = {INSTANCES[0].name: 101, INSTANCES[1].name: 80}
    return Report.of(dataset, solvers=[f"{NAME} (initial_temperature=0)", NAME], best_known=known)


@needs(BROWSER)
def test_a_phone_shows_the_limit_and_the_first_numbers_without_scrolling(report):
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=BROWSER).new_page(offline=True)
        tab.set_content(page(report, []))
        for width, height, rows in ((390, 844, 5), (320, 568, 3)):
            tab.set_viewport_size({"width": width, "height": height})
            number = tab.locator("#leaders tbody td:nth-child(2)").nth(rows - 1)
            for part in (number, tab.locator(".about").get_by_text("Time limit per run: 10 s.")):
                box = part.bounding_box()
                assert box["y"] + box["height"] < height and box["x"] + box["width"] < width
            assert number.inner_text() == "12.50"
            assert tab.evaluate("document.documentElement.scrollWidth") <= width

        assert NAME in tab.inner_text("#leaders td")
        assert report.scores.best_in_words in tab.inner_text("#leaders")
        assert tab.get_by_role("paragraph").get_by_text(report.findings[0]).count() == 1
        assert "36 of the folder's 37 runs" in tab.inner_text("#selection")
        assert set(tab.locator("#by_instance .best").all_inner_texts()) == {"100"}
        assert tab.locator("#by_instance .best").count() == 2 * 17
        assert tab.locator("#by_instance .record").all_inner_texts() == ["100", ""]


def test_a_picture_is_embedded_smaller_with_the_same_shapes(report):
    figure = Figure()
    figure.add_subplot(xticks=[], yticks=[]).plot([0, 1 / 3, 1], [1 / 7, 1, 0])
    figure.savefig(saved := BytesIO(), format="svg")
    text = page(report, [(CaptionedFigure("x", "X", "", figure), saved.getvalue())])
    embedded = b64decode(re.search(r"svg\+xml;base64,([^\"]+)", text)[1])

    def coordinates(svg):
        paths = " ".join(part.get("d", "") for part in ElementTree.fromstring(svg).iter())
        return np.array(re.findall(r"-?[\d.]+", paths), float)

    assert len(embedded) < len(saved.getvalue())
    assert coordinates(embedded) == pytest.approx(coordinates(saved.getvalue()), abs=0.01)
