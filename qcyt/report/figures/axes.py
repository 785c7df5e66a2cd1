"""Axes and a legend for a figure with a line per solver."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

from qcyt.formats.files.safe_text import printable
from qcyt.report.figures.line_styles import LineStyles


def panels(
    styles: LineStyles, scope: str, count: int = 1, across: int = 2
) -> tuple[Figure, list[Axes]]:
    """`scope` says what is covered. It is drawn, as a figure travels without its caption."""
    across = min(count, across)
    down = -(-count // across)
    names = [textwrap.fill(printable(label), 40) for label in styles]
    per_line = max(min(len(names), 5, 75 // (max(map(len, names)) + 7)), 1)
    legend_height = 0.22 * -(-len(names) // per_line)
    heading = textwrap.wrap(printable(scope), 95)
    height = (3.4 if count == 1 else 2.7) * down + legend_height + 0.16 * len(heading)
    figure = Figure(figsize=(7, height))
    figure.suptitle("\n".join(heading), fontsize="medium")
    lines = [Line2D([], [], **style) for style in styles.values()]
    figure.legend(lines, names, loc="outside lower center", ncols=per_line, handlelength=3)
    axes = [figure.add_subplot(down, across, place + 1) for place in range(count)]
    for each in axes:
        each.grid()
    return figure, axes


def curve(axes: Axes, x: np.ndarray, y: np.ndarray, styles: LineStyles, label: str) -> None:
    """A step line. Each solver's markers fall elsewhere, so that equal lines stay visible."""
    spacing = max(len(x) // 6, 1)
    offset = spacing * list(styles).index(label) // len(styles)
    axes.plot(x, y, drawstyle="steps-post", markevery=(offset, spacing), **styles[label])


def logarithmic(axes: Axes, which: str, linear_below: float | None = None) -> None:
    """With plain numbers as ticks. `linear_below` makes room for zero."""
    set_scale, axis = (
        (axes.set_xscale, axes.xaxis) if which == "x" else (axes.set_yscale, axes.yaxis)
    )
    if linear_below:
        set_scale("symlog", linthresh=linear_below, linscale=0.5)
    else:
        set_scale("log")
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())
