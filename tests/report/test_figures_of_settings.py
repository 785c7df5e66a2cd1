"""Quality against a swept setting."""

import pytest

from qcyt.report.figures.settings import against_settings
from qcyt.report.figures.variants import variants_of
from qcyt.report.scores import Scores
from tests.report.runs import INSTANCES, NOTHING, found, variant


@pytest.fixture
def drawn(tmp_path, dataset_of):
    def draw(*variants):
        """Each is a solver, its settings and its makespans. The best is always 100."""
        runs = [
            (instance, name, (found(result) if result else NOTHING) | variant(name, **settings))
            for name, settings, results in [*variants, ("baseline", {}, [100] * 2)]
            for instance, result in zip(INSTANCES, results, strict=False)
        ]
        scores = Scores(dataset_of(tmp_path, runs))
        return {one.name: one for one in against_settings(scores, variants_of(scores))}

    return draw


def points(captioned):
    (part,) = captioned.figure.subfigs
    names = [text.get_text() for text in part.legends[0].get_texts()]
    lines = [line.get_xydata().round(6).tolist() for line in part.axes[0].lines]
    return dict(zip(names, lines, strict=True))


def ticks(captioned):
    return [text.get_text() for text in captioned.figure.axes[0].get_xticklabels()]


def test_each_swept_setting_has_a_figure_with_the_others_held_fixed(drawn):
    figures = drawn(
        *(
            ("sa", {"t0": t0, "move": move, "fixed": 1}, [100 + t0 + worse] * 2)
            for t0 in (50, 5)
            for move, worse in (("swap", 1), ("insert", 0))
        )
    )
    assert set(figures) == {"setting_t0", "setting_move"}
    assert points(figures["setting_t0"]) == {
        "sa (move=insert)": [[5, 5], [50, 50]],
        "sa (move=swap)": [[5, 6], [50, 51]],
    }
    assert figures["setting_t0"].figure.axes[0].get_xscale() == "log"
    assert ticks(figures["setting_move"]) == ["insert", "swap"]
    assert [y for _, y in points(figures["setting_move"])["sa (t0=5)"]] == [5, 6]
    assert figures["setting_move"].figure.axes[0].lines[0].get_linestyle() == "None"


def test_solvers_share_a_figure_and_its_points_share_their_instances(drawn):
    (figure,) = drawn(
        ("a", {"limit": 1}, [110, None]),
        ("a", {"limit": 2}, [105, 300]),
        ("b", {"limit": 1}, [120, 300]),
        ("b", {"limit": 2}, [115, 300]),
    ).values()
    assert figure.name == "setting_time_limit"
    assert points(figure) == {"a": [[1, 10], [2, 5]], "b": [[1, 20], [2, 15]]}
    assert "Excess covers 1 of 2 instances" in figure.caption and "1 s or 2 s" in figure.caption


def test_threads_are_a_setting_and_seeds_give_a_band(tmp_path, dataset_of):
    runs = [
        (INSTANCES[0], "a", found(makespan, threads=threads, variant_id=str(threads)))
        for threads, makespans in ((1, [110, 130]), (2, [100, 104]))
        for makespan in makespans
    ]
    scores = Scores(dataset_of(tmp_path, runs))
    (figure,) = against_settings(scores, variants_of(scores))
    assert (figure.name, points(figure)) == ("setting_threads", {"a": [[1, 20], [2, 2]]})
    corners = figure.figure.axes[0].collections[0].get_paths()[0].vertices.round(6)
    assert set(map(tuple, corners)) == {(1, 10), (1, 30), (2, 0), (2, 4)}


def test_an_edit_is_no_setting_and_is_never_joined_to_the_old_code(drawn):
    (figure,) = drawn(
        ("a", {"t0": 1}, [110]), ("a", {"t0": 2}, [120]), ("a", {"t0": 2, "version": "2"}, [105])
    ).values()
    assert list(points(figure).values()) == [[[1, 10], [2, 20]], [[2, 5]]]


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([0.999, 0.9, 0.99], ["0.9", "0.99", "0.999"]),
        ([None, 100, 20], ["20", "100", "not set"]),
        ([True, False, [1, 2]], ["[1, 2]", "false", "true"]),
    ],
)
def test_every_value_is_named_in_order(drawn, values, shown):
    (figure,) = drawn(*(("a", {"x": value}, [110]) for value in values)).values()
    assert ticks(figure) == shown


def test_a_settings_name_never_becomes_a_path(drawn):
    figures = drawn(*(("a", {"../X": value, "..\\x": value}, [110]) for value in (1, 2)))
    assert list(figures) == ["setting__x", "setting__x_"]


def test_variants_with_no_instance_in_common_give_no_figure(drawn):
    assert drawn(("a", {"x": 1}, [110, None]), ("a", {"x": 2}, [None, 110])) == {}
