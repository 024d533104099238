"""The base map's outlines, for maps that are drawn in Python. They come from the file that the browser reads."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.earth.geodesic import unit_vector

_FILE = Path(__file__).parent / "assets/vendor/world.js"


class World(NamedTuple):
    """Each outline is an array of local verticals, with x, y and z on the first axis."""

    countries: list[Array]
    lakes: list[Array]
    state_lines: list[Array]


def local_axes(lat_deg: float, lon_deg: float) -> Array:
    """Return the matrix that turns an outline into its parts east, north and up from a place."""
    return np.array([unit_vector(0, lon_deg + 90), unit_vector(lat_deg + 90, lon_deg), unit_vector(lat_deg, lon_deg)])


@cache
def world() -> World:
    script = _FILE.read_text(encoding="utf-8")
    content = json.loads(script[script.index("{") : script.rindex("}") + 1])

    def unpack(steps: list[int]) -> Array:
        lon_deg, lat_deg = np.cumsum(np.reshape(steps, (-1, 2)), axis=0).T / content["stepsPerDeg"]
        return unit_vector(lat_deg, lon_deg)

    def join(ring: list[int]) -> Array:
        return np.hstack([arcs[number] if number >= 0 else arcs[~number][:, ::-1] for number in ring])

    arcs = [unpack(arc) for arc in content["arcs"]]
    return World(
        countries=[join(ring) for polygon in content["countries"] for ring in polygon],
        lakes=[unpack(shore) for shore, *_islands in content["lakes"]],
        state_lines=[unpack(line) for line in content["stateLines"]],
    )
