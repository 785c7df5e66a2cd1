"""A figure with its caption, and the sentences that captions share."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from qcyt.report.figures.chart import Panel, chart, has_band, parts_of
from qcyt.report.figures.line_styles import LineStyles


class CaptionedFigure(NamedTuple):
    name: str  # of its files
    title: str
    caption: str
    figure: Figure


def charted(
    panels: Sequence[Panel], styles: LineStyles, caption: str, band: str, scope: str
) -> tuple[str, Figure]:
    """The whole caption, and the figure. `band` says from where to where one runs."""
    styles = {label: style for label, style in styles.items() if label in panels[0].lines}
    parts = parts_of(styles, len(panels))
    coloured = [label for part in parts for label in part]
    if any(has_band(panel.lines[label]) for panel in panels for label in coloured):
        shape = "bar" if panels[0].kind == "points" else "band"
        caption += (
            f" A {shape} is a range over seeds, not a confidence interval. It runs from {band}."
        )
    if len(parts) > 1:
        scope += " Scales may differ."
        caption += " Grey lines are those of the other parts." * (panels[0].kind != "points")
    elif grey := len(styles) - len(coloured):
        scope += f" Grey lines are {grey} further variants."
    return f"{caption} {scope}", chart(panels, parts, scope)
