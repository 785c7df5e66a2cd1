"""Figures against the size of the instance and of the fleet."""

from matplotlib.ticker import MaxNLocator

from qcyt.formats.safe_text import printable
from qcyt.report.figures.axes import logarithmic, panels
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.scores import Scores

_MAX_PANELS = 6


def against_size(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, (time, gap) = panels(styles, 2)
    runs = scores.runs[scores.runs["status"] != "too_large"]
    for label, own in runs.groupby("label"):
        means = own.groupby("containers")[["seconds", "gap"]].mean()
        time.plot(means["seconds"].clip(lower=1e-4), **styles[label])
        gap.plot(means["gap"], **styles[label])
    sizes = sorted(set(scores.runs["containers"]))
    for axes in (time, gap):
        axes.set_xlabel("containers")
        if sizes[-1] > 5 * sizes[0]:
            logarithmic(axes, "x")
        else:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if len(sizes) <= 8:
            axes.set_xticks(sizes)
    logarithmic(time, "y")
    logarithmic(gap, "y", linear_below=0.1)
    time.set_ylabel("mean time (s)")
    gap.set(ylabel="mean certified gap (%)", ylim=(-0.02, max(runs["gap"].max() * 1.5, 1)))
    caption = (
        "Time covers all runs that began, time-outs included. "
        "The certified gap, (makespan - own bound) / makespan, covers those with a schedule."
    )
    return CaptionedFigure("size", "Time and gap against size", caption, figure)


def against_trucks(scores: Scores, styles: LineStyles) -> CaptionedFigure | None:
    """None unless some family and size ran with several fleets."""
    groups = [
        (key, cells)
        for key, cells in scores.per_instance.groupby(["containers", "family"])
        if cells["trucks"].nunique() > 1
    ][-_MAX_PANELS:]
    if not groups:
        return None
    figure, panel = panels(styles, len(groups), across=2 if len(groups) in (2, 4) else 3)
    for axes, ((containers, family), cells) in zip(panel, groups, strict=True):
        for label, own in cells.groupby("label"):
            axes.plot(own.groupby("trucks")["mean"].mean(), **styles[label])
        axes.set(xlabel="trucks", title=printable(f"{family}, {containers:,} containers"))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel[0].set_ylabel("mean makespan")
    caption = (
        "Means over the runs with a schedule, at the largest sizes. In families with a fixed truck "
        "load the yard moves away as the fleet grows, so more trucks do not shorten those."
    )
    return CaptionedFigure("trucks", "Makespan against trucks", caption, figure)
