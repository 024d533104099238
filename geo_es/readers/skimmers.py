"""Where the Reverse Beacon Network's skimmers are. docs/data.md gives the list's source."""

import csv
from functools import cache
from pathlib import Path

from geo_es.radio.callsigns import station_call

SKIMMERS_CREDIT = "Skimmers are placed by the Reverse Beacon Network's list of June 2026."


def skimmer_locator(name: str) -> str:
    """Return a listed skimmer's locator, or nothing."""
    return _locators().get(station_call(name), "")


@cache
def _locators() -> dict[str, str]:
    with (Path(__file__).parents[1] / "data" / "skimmers.csv").open(encoding="utf-8", newline="") as file:
        return {row["call"]: row["locator"] for row in csv.DictReader(file)}
