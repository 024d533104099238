"""A beacon list that gives only towns, beside the same list with locators."""

import csv
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import Outcome, beside, race
from geo_es import read_beacons
from geo_es.earth.locator import locator_at
from geo_es.places.written import town_meant
from geo_es.readers.towns import name_key, town_of, town_table

ROWS = 5000


def _read(path: Path) -> None:
    town_meant.cache_clear()
    name_key.cache_clear()
    assert len(read_beacons(path).own) > 0.9 * ROWS  # a few towns have a namesake in their own state


def measure(folder: Path) -> Iterator[Outcome]:
    towns = [town_of(record) for record in np.random.default_rng(5).choice(town_table(), ROWS, replace=False)]
    places = {
        "town": [town.full_name for town in towns],
        "locator": [locator_at(town.lat_deg, town.lon_deg) for town in towns],
    }
    for heading, cells in places.items():
        with (folder / heading).open("w", encoding="utf-8", newline="") as file:
            rows = [(f"Q{at}AA", "50.050", cell) for at, cell in enumerate(cells)]
            csv.writer(file).writerows([("call", "freq", heading), *rows])
    seconds = race(3, **{heading: partial(_read, folder / heading) for heading in places})
    yield beside("placing 5,000 beacons by town", "the same list with locators", seconds, 3)
