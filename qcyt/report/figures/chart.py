"""Panels of lines become a figure for a paper's column, or a phone."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D

from qcyt.formats.files.safe_text import printable
from qcyt.report.figures.line_styles import MOST_SHADES, LineStyle, LineStyles, pen

# Inches. In a column of 3.3, the smallest text is still over 6 points.
_WIDTH = 4.2
_TALL_PANEL, _LOW_PANEL, _TEXT_LINE = 2.6, 2.0, 0.165
_SMALL_TEXT = 8
# In letters of small text.
_ACROSS, _LEGEND_KEY, _LONGEST_HEADING, _LONGEST_NAME = 64, 9, 250, 160
_MOST_LINES_TOGETHER = 9
_MOST_PARTS = 5
_MOST_PANELS_IN_A_PART = 2
_MARKERS_ON_A_CURVE = 5


@dataclass(frozen=True)
class Panel:
    """A line has a row for each x, with its `mean` and the `low` and `high` ends of its band."""

    lines: dict[str, pd.DataFrame]
    dress: Callable[[Axes, pd.DataFrame], None]  # scales and names axes for the rows in colour
    kind: Literal["lines", "curves", "points"] = "lines"
    extra_height: float = 0


def parts_of(styles: LineStyles, panels: int) -> list[LineStyles]:
    """Many lines are shared out. Where there is no room for that, the first ones are picked."""
    if len(styles) <= _MOST_LINES_TOGETHER:
        return [styles]
    families: dict[str, list[str]] = {}
    for label, style in styles.items():
        families.setdefault(style["solver"], []).append(label)
    if panels > _MOST_PANELS_IN_A_PART:
        firsts = [family[0] for family in families.values()]
        others = [label for label in styles if label not in firsts]
        parts = [firsts + others[: max(MOST_SHADES - len(firsts), 0)]]
    else:
        parts = _packed(
            [sorted(one, key=lambda label: styles[label]["shade"]) for one in families.values()]
        )
    return [{label: style for label, style in styles.items() if label in part} for part in parts]


def chart(panels: Sequence[Panel], parts: list[LineStyles], scope: str) -> Figure:
    """Each part has all the panels, its own legend, and the lines that are not its own in grey.

    `scope` says what is covered. It is drawn, as a figure travels without its caption.
    """
    across = 2 if len(panels) * len(parts) > 2 and len(panels) > 1 else 1
    down = math.ceil(len(panels) / across)
    row = _TALL_PANEL if len(panels) * len(parts) == 1 else _LOW_PANEL
    legends = [_legend_layout(part) for part in parts]
    heights = [
        down * (row + panels[0].extra_height) + _TEXT_LINE * (lines + 1) for *_, lines in legends
    ]
    heading = wrapped(scope, _ACROSS, _LONGEST_HEADING)
    figure = Figure(figsize=(_WIDTH, sum(heights) + _TEXT_LINE * len(heading.splitlines())))
    figure.suptitle(heading, fontsize=_SMALL_TEXT)
    areas = figure.subfigures(len(parts), squeeze=False, height_ratios=heights)[:, 0]
    for area, part, (names, columns, _) in zip(areas, parts, legends, strict=True):
        grid = area.add_gridspec(down, across)
        for place, panel in enumerate(panels):
            _draw(area.add_subplot(grid[place]), panel, part)
        _legend(area, part, names, columns, joined=panels[0].kind != "points")
    return figure


def wrapped(text: str, width: int, longest: int) -> str:
    """Beyond `longest` letters it loses its middle, as names tend to differ at their ends."""
    text = printable(text)
    if len(text) > longest:
        text = f"{text[: longest // 2]}…{text[-longest // 2 :]}"
    return textwrap.fill(text, width)


def _packed(families: list[list[str]]) -> list[list[str]]:
    """Solvers without variants come first. A solver is split only if it must be."""
    most = max(MOST_SHADES, math.ceil(sum(map(len, families)) / _MOST_PARTS))
    parts: list[list[str]] = [[]]
    for family in sorted(families, key=len):
        for first in range(0, len(family), most):
            piece = family[first : first + most]
            if len(parts[-1]) + len(piece) > most:
                parts.append([])
            parts[-1] += piece
    return parts


def _legend_layout(styles: LineStyles) -> tuple[list[str], int, int]:
    """The names, and how many columns and lines of text they take."""
    names = [wrapped(label, _ACROSS - _LEGEND_KEY, _LONGEST_NAME) for label in styles]
    columns = max(min(len(names), _ACROSS // (max(map(len, names)) + _LEGEND_KEY)), 1)
    columns = math.ceil(len(names) / math.ceil(len(names) / columns))  # evenly filled
    return names, columns, math.ceil(sum(name.count("\n") + 1 for name in names) / columns)


def _legend(
    area: SubFigure, styles: LineStyles, names: list[str], columns: int, joined: bool
) -> None:
    keys = [Line2D([], [], **_pen(style, joined)) for style in styles.values()]
    area.legend(
        keys,
        names,
        loc="outside lower center",
        ncols=columns,
        fontsize=_SMALL_TEXT,
        handlelength=3.2,
        columnspacing=1.2,
        labelspacing=0.35,
    )


def _draw(axes: Axes, panel: Panel, styles: LineStyles) -> None:
    own, joined = [panel.lines[label] for label in styles], panel.kind != "points"
    others = [line["mean"] for label, line in panel.lines.items() if label not in styles]
    if others and joined:
        paths = [_corners(means.to_frame()).reset_index().to_numpy(float) for means in others]
        axes.add_collection(LineCollection(paths, colors="#d0d0d0", linewidths=0.6, zorder=0.8))
    opacity = min(0.18, 0.55 / max(sum(map(has_band, own)), 1))  # bands add up where they overlap
    for place, (line, style) in enumerate(zip(own, styles.values(), strict=True)):
        # Each line's markers fall elsewhere, so that equal lines stay visible.
        spacing = max(len(line) // _MARKERS_ON_A_CURVE, 1) if panel.kind == "curves" else 1
        marked = [*range(spacing * place // len(styles), len(line) - 1, spacing), len(line) - 1]
        axes.plot(line["mean"], markevery=marked, **_pen(style, joined))
        if has_band(line):
            _band(axes, _corners(line) if joined else line, style["color"], opacity, joined)
    axes.grid()
    axes.tick_params(labelsize=_SMALL_TEXT)
    panel.dress(axes, pd.concat(own))


def has_band(line: pd.DataFrame) -> bool:
    return bool((line["high"] > line["low"]).any())


def _band(axes: Axes, line: pd.DataFrame, colour: str, opacity: float, joined: bool) -> None:
    """A point without a neighbour gets a bar, as its band would have no width."""
    present = line["mean"].notna() & joined
    alone = ~(present.shift(1, fill_value=False) | present.shift(-1, fill_value=False))
    if len(bars := line[alone].dropna()):
        axes.vlines(bars.index, bars["low"], bars["high"], color=colour, alpha=0.35, linewidth=3)
    if not alone.all():
        low, high = line["low"], line["high"]
        axes.fill_between(line.index, low, high, color=colour, alpha=opacity, linewidth=0)


def _corners(line: pd.DataFrame) -> pd.DataFrame:
    """Without the insides of level stretches, which only make files larger."""
    return line[((line != line.shift(1)) | (line != line.shift(-1))).any(axis=1)]


def _pen(style: LineStyle, joined: bool) -> dict[str, Any]:
    return pen(style) if joined else pen(style) | {"linestyle": "none"}
