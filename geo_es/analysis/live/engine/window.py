"""The recent reflection points, within a bound however fast spots come."""

from collections import Counter, defaultdict

import numpy as np

from geo_es.analysis.live.engine.points import OWN_RECEIVER, Points
from geo_es.arrays import Array

# PSK Reporter delivers 99% of its spots within 8 minutes, and repeats a pair only every 5 or 6.
WINDOW_S = 15 * 60.0
# A square that has this many spots in a minute on one band is proven; more would only cost time and memory.
MOST_IN_SQUARE_AND_MINUTE = 8
# Other people's clocks may run a little fast.
EARLY_BY_S = 120.0


def is_recent(time_s: Array, now_s: float) -> Array:
    return (time_s > now_s - WINDOW_S) & (time_s <= now_s + EARLY_BY_S)


def recent(points: Points, now_s: float) -> Points:
    return points[is_recent(points.time_s, now_s)]


def is_ahead(time_s: float, now_s: float) -> bool:
    """Say whether a time was noted by a clock that was well fast, and has since been put right."""
    return time_s > now_s + WINDOW_S


class Window:
    def __init__(self, empty: Points) -> None:
        self.points = empty
        self._counts: defaultdict[int, Counter[tuple[int, ...]]] = defaultdict(Counter)

    def add(self, points: Points, now_s: float) -> Points:
        """Take the points that are recent and not surplus, and return them."""
        points = recent(points, now_s)
        columns = (points.time_s // 60, points.square, points.freq_mhz // 10, points.opens, points.kind)
        keys = np.column_stack([*columns, points.receiver == OWN_RECEIVER]).astype(np.int64).tolist()
        has_room = []
        for minute, *rest in keys:
            counts, key = self._counts[minute], tuple(rest)
            counts[key] += 1
            has_room.append(counts[key] <= MOST_IN_SQUARE_AND_MINUTE)
        points = points[np.array(has_room, dtype=bool)]
        if len(points):
            self.points = Points.concatenate([self.points, points])
        return points

    def forget_the_old(self, now_s: float) -> None:
        self.points = recent(self.points, now_s)
        for minute in [minute for minute in self._counts if abs(60 * minute - now_s) > WINDOW_S + 60]:
            del self._counts[minute]
