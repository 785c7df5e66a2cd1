"""All figures of a dataset."""

from collections.abc import Iterator

from qcyt.report.figures.curves import convergence, performance_profile, proved_over_time
from qcyt.report.figures.frame import Plate
from qcyt.report.figures.looks import looks_for
from qcyt.report.figures.trends import against_size, against_trucks
from qcyt.report.plan.gantt import gantt
from qcyt.report.scores import Scores

_READABLE = 30  # containers


def plates(scores: Scores) -> Iterator[Plate]:
    if not scores.runs["scheduled"].any():
        return
    looks = looks_for(scores.labels)
    for draw in (performance_profile, proved_over_time, convergence, against_size, against_trucks):
        if plate := draw(scores, looks):
            yield plate
    yield _example(scores)


def _example(scores: Scores) -> Plate:
    runs = scores.runs[scores.runs["excess"] == 0]
    run = runs.loc[(runs["containers"] - _READABLE).abs().idxmin()]
    instance, schedule = (
        scores.dataset.instance(run["instance_id"]),
        scores.dataset.schedule(run["run_id"]),
    )
    caption = f"The best schedule of {run['instance']}, from {run['label']}."
    return Plate("gantt", "A schedule", caption, gantt(instance, schedule, run["instance"]))
