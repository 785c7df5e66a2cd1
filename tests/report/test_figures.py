"""What the figures show: bands, the clock, many variants, and their life outside a report."""

import math
from io import BytesIO

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.colors import rgb_to_hsv, to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

import qcyt
from qcyt.planning.charts.style import styled
from qcyt.report.figures.all_figures import all_figures
from qcyt.report.figures.line_styles import line_styles
from qcyt.report.figures.step_curves import convergence, performance_profile
from qcyt.report.figures.trends import against_size
from qcyt.report.figures.variants import variants_of
from qcyt.report.scores import Scores
from tests.report.runs import INSTANCES, found, runs_of, variant

DOLLARS = r"$\nonsense{$"
COLUMN_INCHES = 3.3


def band(axes, at):
    """The lowest and the highest value of the only band, at an x where it has corners."""
    (only,) = axes.collections
    points = np.vstack([path.vertices for path in only.get_paths()])
    heights = points[np.isclose(points[:, 0], at), 1]
    return pytest.approx((heights.min(), heights.max()))


@pytest.fixture(scope="module")
def seeded(tmp_path_factory, dataset_of):
    """One solver's two seeds take turns to be the better. The other solver has one seed."""
    proved = found(100, at=1, status="optimal", lower_bound=100)
    runs = runs_of(a=[proved, found(200, at=1)], **{DOLLARS: [100, 100]})
    runs += runs_of(a=[found(125, at=1, seconds=6), found(125, at=1, seconds=4)])
    scores = Scores(dataset_of(tmp_path_factory.mktemp("seeded"), runs))
    with styled():
        return {one.name: one for one in all_figures(scores, ["a", DOLLARS])}


def test_a_band_runs_from_each_instances_best_seed_to_its_worst(seeded):
    assert band(seeded["convergence"].figure.axes[0], at=10) == ((0 + 20) / 2, (20 + 50) / 2)
    assert band(seeded["proved"].figure.axes[0], at=10) == (0, 1)
    assert band(seeded["profile"].figure.axes[0], at=0) == (0, 50)
    (bar,) = seeded["size"].figure.axes[0].collections
    assert bar.get_segments()[0][:, 1].tolist() == [2, 5]
    for name in ("convergence", "proved", "profile", "size"):
        assert "range over seeds" in seeded[name].caption


def test_every_caption_gives_the_time_limit(seeded):
    assert all("Time limit per run: 10 s." in one.caption for one in seeded.values())
    assert "Time limit per run: 10 s." in seeded["convergence"].figure.get_suptitle()


def test_the_clock_runs_from_10_ms_to_the_limit(seeded):
    for name in ("convergence", "proved"):
        assert seeded[name].figure.axes[0].get_xlim() == pytest.approx((0.01, 10))


def test_a_line_ends_at_its_own_limit_with_what_the_tables_count(tmp_path, dataset_of):
    short = found(125, at=0.31, time_limit=0.3)
    scores = Scores(dataset_of(tmp_path, runs_of(a=[short], b=[found(100, time_limit=math.inf)])))
    drawn = convergence(scores, line_styles(["a", "b"]))
    ends = np.array([line.get_xydata()[-1] for line in drawn.figure.axes[0].lines])
    assert ends == pytest.approx(np.array([[0.3, 20], [2, 0]]))
    assert "drawn at the limit" in drawn.caption and "band" not in drawn.caption
    left, right = performance_profile(scores, line_styles(["a", "b"])).figure.axes[0].get_xlim()
    assert left <= 0 and right > 25


def test_figures_cope_with_a_best_that_no_run_reached_and_with_a_record(tmp_path, dataset_of):
    known = {INSTANCES[0].name: 50, INSTANCES[1].name: 100}
    scores = Scores(dataset_of(tmp_path, runs_of(a=[100, 90])), best_known=known)
    drawn = convergence(scores, line_styles(["a"]))
    assert drawn.figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx((50 + 0) / 2)
    assert scores.best_in_words in drawn.caption


def test_a_figure_is_a_picture_in_a_notebook_and_keeps_its_look(seeded):
    figure = seeded["convergence"].figure
    assert isinstance(figure, Figure) and type(seeded["gantt"].figure) is type(figure)
    assert figure._repr_png_().startswith(b"\x89PNG")
    with rc_context({"font.size": 20, "grid.color": "red"}):
        figure.savefig(saved := BytesIO(), format="pdf")
    assert b"/CIDFontType2" in saved.getvalue() and b"/Type3" not in saved.getvalue()
    assert {text.get_fontsize() for text in figure.axes[0].get_yticklabels()} == {8}


@pytest.fixture(scope="module")
def crowd(tmp_path_factory, dataset_of):
    """18 variants with long labels, with one crane and with two."""
    instances = [INSTANCES[0], qcyt.generate("paper", 5, 2, cranes=2)]
    settings = [("auto", {}), ("greedy", {})] + [
        ("ga", {"population": n}) for n in (5, 20, 50, 100)
    ]
    settings += [
        ("simulated_annealing", {"initial_temperature": heat, "neighbourhood": move})
        for heat in (1, 5, 25, 125)
        for move in ("or_opt", "swap_adjacent", "reverse_segment")
    ]
    runs = [
        (instance, name, found(100 + place, **variant(name, **own)))
        for instance in instances
        for place, (name, own) in enumerate(settings)
    ]
    scores = Scores(dataset_of(tmp_path_factory.mktemp("crowd"), runs))
    solver_of = {label: one.solver for label, one in variants_of(scores).items()}
    return scores, line_styles(list(solver_of), solver_of)


def test_variants_share_a_hue_and_differ_without_colour(crowd):
    _, styles = crowd
    assert len({(one["marker"], one["linestyle"]) for one in styles.values()}) == 18
    shades = np.array([to_rgb(styles[f"ga (population={n})"]["color"]) for n in (5, 20, 50, 100)])
    assert np.ptp(rgb_to_hsv(shades)[:, 0]) < 0.1
    assert np.diff(shades @ [0.3, 0.59, 0.11]).min() > 0.1


def test_18_variants_are_all_named_and_legible_in_a_papers_column(crowd):
    with styled():
        figure = convergence(*crowd).figure
        figure.draw_without_rendering()
    legends = [part.legends[0] for part in figure.subfigs]
    names = [text.get_text().replace("\n", " ") for one in legends for text in one.get_texts()]
    assert sorted(names) == sorted(crowd[1])
    assert [len(axes.lines) for axes in figure.axes] == [6, 6, 6]
    for legend in legends:
        box = legend.get_window_extent()
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
        assert not any(box.overlaps(axes.get_tightbbox()) for axes in figure.axes)
    scale = COLUMN_INCHES / figure.get_figwidth()
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) * scale > 6
    assert figure.get_figheight() * scale < 9


def test_a_figure_of_many_panels_picks_out_every_solver_and_says_so(crowd):
    drawn = against_size(*crowd)
    names = [text.get_text() for text in drawn.figure.subfigs[0].legends[0].get_texts()]
    assert {name.split()[0] for name in names} == {"auto", "ga", "greedy", "simulated_annealing"}
    assert len(names) == 6 and "12 further variants" in drawn.caption
