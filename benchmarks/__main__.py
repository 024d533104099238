"""Runs geo-es and each peer side by side, and prints the ratios. Name benchmarks to run only those."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import CannotMeasure, Outcome

NAMES = ("geometry", "adif", "commands", "slider", "pages", "live", "towns", "memory")


def main(names: list[str]) -> int:
    if set(names) - set(NAMES):
        print(f"choose from {', '.join(NAMES)}", file=sys.stderr)
        return 2
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | geo-es | beside | result | target |\n|---|---|---|---|---|")
    missed = 0
    for name in names or NAMES:
        try:
            with TemporaryDirectory() as folder:
                for outcome in import_module(f"benchmarks.{name}").measure(Path(folder)):
                    _print_row(outcome)
                    missed += not outcome.holds
        except CannotMeasure as reason:
            print(f"| {name} | | | **not measured**: {reason} | |", flush=True)
    return 1 if missed else 0


def _print_row(outcome: Outcome) -> None:
    bounds = (("at most", outcome.at_most), ("at least", outcome.at_least))
    target = "".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None) or "none"
    result = f"{outcome.figure:.3g}{outcome.unit}" + ("" if outcome.holds else " **missed**")
    print(f"| {outcome.work} | {outcome.ours} | {outcome.peer} | {result} | {target} |", flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
