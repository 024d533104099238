"""The positions that loggers write when they do not know one."""

import re

import numpy as np

from geo_es.arrays import Array
from geo_es.earth.area import Areas

# Made from a latitude and longitude of 0, 0, or of a pole.
_is_placeholder = re.compile(
    r"(?:JJ00|[A-R]A\d0|[A-R]R\d9)\w*|(?:IJ90XA|II99XX|JI09AX)\w*|-?0(?:\.0*)?, ?-?0(?:\.0*)?|-?90(?:\.0*)?,.*",
    re.IGNORECASE,
).fullmatch


def is_placeholder(place: str) -> bool:
    return bool(_is_placeholder(place))


def may_be_placeholder(areas: Areas) -> Array:
    """A quick sift, which lets through every placeholder, and RR73 too."""
    return (np.abs(areas.lat_deg) > 83) | ((np.abs(areas.lat_deg) <= 1) & (np.abs(areas.lon_deg) <= 2))
