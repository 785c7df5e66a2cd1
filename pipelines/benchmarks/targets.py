"""Printing measured figures beside their targets."""

import math
import sys


class Targets:
    def __init__(self) -> None:
        self._missed = False

    def show(self, what: str, value: float, least: float = 0, most: float = math.inf) -> None:
        met = least <= value <= most
        self._missed |= not met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        print(f"{what:62} {value:8.2f}  ({target}){'' if met else '  MISSED'}", flush=True)

    def exit(self) -> None:
        sys.exit(1 if self._missed else 0)
