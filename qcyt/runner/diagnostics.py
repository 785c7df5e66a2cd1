"""What a user's solver says besides its reports: its logging, and its traceback."""

import logging
import traceback
from pathlib import Path

_PLUGINS = Path(__file__).with_name("plugins")


def show_logging() -> None:
    """From INFO up, on standard error, and in such a way that a solver can still set up its own."""
    logging.root.setLevel(logging.INFO)
    logging.getLogger("mip").setLevel(logging.WARNING)
    logging.lastResort = logging.StreamHandler()
    logging.lastResort.setFormatter(logging.Formatter(logging.BASIC_FORMAT))


def print_traceback(error: BaseException) -> None:
    """From where qcyt called the user's code, if it did."""
    frames, called = error.__traceback__, False
    while frames:
        ours = Path(frames.tb_frame.f_code.co_filename).parent == _PLUGINS
        if called and not ours:
            break
        frames, called = frames.tb_next, ours
    traceback.print_exception(type(error), error, frames or error.__traceback__)
