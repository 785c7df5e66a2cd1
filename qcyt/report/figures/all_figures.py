"""All figures of a dataset."""

from collections.abc import Iterator

from qcyt.planning.charts.gantt import gantt
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import line_styles
from qcyt.report.figures.step_curves import convergence, performance_profile, proved_over_time
from qcyt.report.figures.trends import against_cranes, against_size, against_trucks
from qcyt.report.scores import Scores

_READABLE = 30  # containers


def all_figures(scores: Scores, labels: list[str]) -> Iterator[CaptionedFigure]:
    if not scores.runs["scheduled"].any():
        return
    styles = line_styles(labels)
    curves = performance_profile, proved_over_time, convergence
    for draw in (*curves, against_size, against_cranes, against_trucks):
        if captioned := draw(scores, styles):
            yield captioned
    yield _example(scores)


def _example(scores: Scores) -> CaptionedFigure:
    runs = scores.runs[scores.runs["excess"] == 0]
    # Of equally readable ones, that with the most cranes, and with trucks that are shared.
    runs = runs.assign(shared=runs["trucks"] < runs["containers"])
    runs = runs.sort_values(["cranes", "shared"], ascending=False)
    run = runs.loc[(runs["containers"] - _READABLE).abs().idxmin()]
    instance, schedule = (
        scores.dataset.instance(run["instance_id"]),
        scores.dataset.schedule(run["run_id"]),
    )
    caption = f"The best schedule of {run['instance']}, from {run['label']}."
    return CaptionedFigure(
        "gantt", "A schedule", caption, gantt(instance, schedule, run["instance"])
    )
