"""Folders that ship beside the code."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """`conf` or `examples`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / folder if (package / folder).is_dir() else package.parent / folder
