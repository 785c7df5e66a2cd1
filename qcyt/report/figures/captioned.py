"""A figure with its caption."""

from typing import NamedTuple

from matplotlib.figure import Figure


class CaptionedFigure(NamedTuple):
    name: str  # of its files
    title: str
    caption: str
    figure: Figure
