"""The look that all figures share. No pyplot, so no window and no global state."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from warnings import catch_warnings, filterwarnings

import matplotlib
from matplotlib.figure import Figure

from qcyt.formats.files.atomic import replacing

_STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "text.parse_math": False,  # a "$" in a user's name is a dollar sign
    "svg.hashsalt": "qcyt",
    "pdf.fonttype": 42,
}
_NO_DATES = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


@contextmanager
def styled() -> Iterator[None]:
    """Figures are both drawn and saved inside this."""
    with matplotlib.rc_context(_STYLE), catch_warnings():  # type: ignore[arg-type]
        filterwarnings("ignore", "Glyph .* missing from font")
        yield


def save(figure: Figure, path: Path) -> None:
    with replacing(path, durable=False) as draft:
        figure.savefig(draft, dpi=140, metadata=_NO_DATES.get(path.suffix.lower()))
