"""Finds the files that live at the top of a checkout and inside an installed wheel."""

from pathlib import Path


def bundled_file(name: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / "_bundled" / name
    return in_wheel if in_wheel.exists() else package.parent / name
