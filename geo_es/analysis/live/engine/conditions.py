"""What the recent points show: the clouds, and the openings beyond one hop."""

from typing import NamedTuple

import numpy as np

from geo_es.analysis.live.engine.clouds import Cloud, find_clouds
from geo_es.analysis.live.engine.openings import Opening, find_far_openings
from geo_es.analysis.live.engine.points import Points
from geo_es.analysis.live.engine.rivals import with_f2_by_distances, without_wrong_dials
from geo_es.analysis.live.engine.window import is_recent


class Conditions(NamedTuple):
    clouds: list[Cloud]
    far: list[Opening]


def conditions_of(points: Points, now_s: float) -> Conditions:
    """The points may be in any order."""
    rows = np.flatnonzero(is_recent(points.time_s, now_s))
    in_order = points[rows[np.argsort(points.time_s[rows], kind="stable")]]
    usable = with_f2_by_distances(without_wrong_dials(in_order))
    return Conditions(find_clouds(usable), find_far_openings(usable))
