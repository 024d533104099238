"""The engine: reflection points and the time go in, and alerts come out. `live` and `replay` both run this."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geo_es.analysis.live.engine.advice import Adviser
from geo_es.analysis.live.engine.clouds import NEARLY_IN_REACH_KM, RARE_FROM_MHZ
from geo_es.analysis.live.engine.conditions import Conditions, conditions_of
from geo_es.analysis.live.engine.heard import HeardStations
from geo_es.analysis.live.engine.openings import Opening, hops_of
from geo_es.analysis.live.engine.past_alerts import Claim, PastAlerts
from geo_es.analysis.live.engine.points import ES, FAR, NO_BAND, Points, reflection_points
from geo_es.analysis.live.engine.results import AlertName, Raised, WatchedBeacon
from geo_es.analysis.live.engine.window import EARLY_BY_S, WINDOW_S, Window
from geo_es.analysis.live.engine.wording import is_everyday
from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import locator_area
from geo_es.model.bands import BANDS
from geo_es.places import Place
from geo_es.radio.spot import Spot
from geo_es.radio.stations import Beacon
from geo_es.radio.times import iso_utc
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.doubts import doubt_names

# Spots that can raise no alert only keep an opening alive, which can wait.
_UPDATE_EVERY_S = 60.0
_FRESH_FOR_S = 1.0


class WhatToWatch(NamedTuple):
    """`bands` are those to alert on, from the lowest up."""

    home: Place
    bands: tuple[str, ...]
    watch_list: tuple[Beacon, ...]
    beacons: BeaconList


class Watch:
    """`conditions` are as of the latest update, and `heard` the stations that were heard meanwhile."""

    def __init__(self, watching: WhatToWatch, past_alerts: PastAlerts | None = None) -> None:
        self.watching, self.past_alerts = watching, past_alerts or PastAlerts()
        self.adviser = Adviser(watching.home, watching.bands, watching.beacons)
        self.conditions, self.heard = Conditions([], []), HeardStations()
        self._active_openings: list[tuple[AlertName, Points]] = []
        self._watched_calls = {beacon.callsign for beacon in watching.watch_list}
        self._window = Window(self.locate([]))
        self._updated_s, self._has_unseen_points = -math.inf, False
        self._taken_s = math.inf  # the alerts of an earlier run may bear any time

    def locate(self, spots: Sequence[Spot]) -> Points:
        return reflection_points(spots, self.watching.home, self.watching.bands, self._watched_calls)

    def take(self, points: Points, now_s: float) -> list[Raised]:
        if now_s < self._taken_s:
            self.past_alerts.forget_the_future(now_s)
            self.heard.forget_the_future(now_s)
        self._taken_s = now_s
        self.heard.add(points, now_s)
        added = self._window.add(points, now_s)
        self._has_unseen_points |= len(added) > 0
        is_due = self._has_unseen_points and abs(now_s - self._updated_s) >= _UPDATE_EVERY_S
        raised = self._update(now_s) if is_due or self._may_be_news(added, now_s) else []
        return raised + self._beacon_alerts(points, now_s)

    def pop_active_openings(self) -> list[tuple[AlertName, Points]]:
        """Return, once, the latest update's evidence for each opening that has had an alert."""
        active_openings, self._active_openings = self._active_openings, []
        return active_openings

    def conditions_at(self, now_s: float) -> Conditions:
        """Update the conditions, unless that has only just been done. This raises no alert."""
        is_fresh = 0 <= now_s - self._updated_s <= _FRESH_FOR_S
        return self.conditions if is_fresh else conditions_of(self._window.points, now_s)

    def watched_beacons(self) -> list[WatchedBeacon]:
        watched = []
        for beacon in self.watching.watch_list:
            heard_s = self.past_alerts.beacons_heard_s.get(_name(beacon))
            entry = WatchedBeacon(
                callsign=beacon.callsign,
                freq_mhz=beacon.freq_mhz,
                locator=beacon.locator,
                bearing_deg=self._bearing_deg(beacon.locator),
                last_heard_utc=None if heard_s is None else iso_utc(heard_s),
            )
            watched.append(entry)
        return watched

    def _may_be_news(self, added: Points, now_s: float) -> bool:
        """Say whether any of the points, if confirmed, would tell the user something new."""
        bands, is_far = self.watching.bands, added.kind == FAR
        is_rare = (added.kind == ES) & (added.freq_mhz >= RARE_FROM_MHZ) & (added.from_home_km <= NEARLY_IN_REACH_KM)
        hops = np.where(is_far, hops_of(added.path_km), 1)
        proven = np.where(is_far, added.heard_on, added.opens)
        for band, is_proven in ((proven, True), (np.where(is_rare, added.heard_on, NO_BAND), False)):
            columns = (band, added.bearing_deg.round(), hops, added.is_everyday)
            ways = set(zip(*(column[band != NO_BAND].tolist() for column in columns), strict=True))
            claims = (Claim(bands[at], bearing_deg, count, is_proven, daily) for at, bearing_deg, count, daily in ways)
            if not all(self.past_alerts.covering(claim, now_s) for claim in claims):
                return True
        return False

    def _update(self, now_s: float) -> list[Raised]:
        self._updated_s, self._has_unseen_points = now_s, False
        self._window.forget_the_old(now_s)
        self.conditions, self._active_openings = conditions_of(self._window.points, now_s), []
        chances = [(cloud, cloud.chance(self.watching.bands)) for cloud in self.conditions.clouds]
        found = [(cloud, opening) for cloud in self.conditions.clouds if (opening := cloud.opening)]
        found += [(cloud, chance) for cloud, chance in chances if chance]
        raised, told_of = [], set()
        # The highest band goes first, since it covers the lower ones in its direction.
        for cloud, opening in sorted(found, key=lambda each: -each[1].band):
            if id(cloud) in told_of:
                self.past_alerts.add(self._claim(opening), float(opening.points.time_s[-1]), None)
            elif self._is_news(opening, now_s):
                told_of.add(id(cloud))  # its alert names the proven band too
                raised.append(self.adviser.cloud_alert(cloud, opening, now_s))
        return raised + [self.adviser.far_alert(far, now_s) for far in self.conditions.far if self._is_news(far, now_s)]

    def _is_news(self, opening: Opening, now_s: float) -> bool:
        claim = self._claim(opening)
        is_news = self.past_alerts.note_opening(claim, float(opening.points.time_s[-1]), now_s)
        covering = self.past_alerts.covering(claim, now_s)
        told_s = [each.told_s for each in covering if each.band == claim.band and each.told_s is not None]
        if told_s and not claim.is_everyday:
            self._active_openings.append((AlertName(claim.band, iso_utc(told_s[-1])), opening.points))
        return is_news

    def _claim(self, opening: Opening) -> Claim:
        band = self.watching.bands[opening.band]
        is_daily = is_everyday(band, doubt_names(opening.doubts))
        return Claim(band, opening.bearing_deg, opening.hops, opening.is_proven, is_daily)

    def _beacon_alerts(self, points: Points, now_s: float) -> list[Raised]:
        raised = []
        for row, spot in enumerate(points.spot):
            if spot.sender not in self._watched_calls or spot.time_s > now_s + EARLY_BY_S:
                continue
            if not points.is_heard_nearby[row]:
                continue
            for beacon, band in self._watched_as(spot):
                is_news = self.past_alerts.note_beacon(_name(beacon), spot.time_s)
                if is_news and points.kind[row] == ES and spot.time_s > now_s - WINDOW_S:
                    raised.append(self.adviser.beacon_alert(beacon, band, points[row : row + 1], now_s))
        return raised

    def _watched_as(self, spot: Spot) -> list[tuple[Beacon, str]]:
        """A beacon may share its keeper's call, so its square and band must fit too."""
        return [
            (beacon, band)
            for beacon in self.watching.watch_list
            for band in self.watching.bands
            if (beacon.callsign, beacon.locator[:4]) == (spot.sender, spot.sender_locator[:4])
            and BANDS[band].holds(beacon.freq_mhz)
            and BANDS[band].holds(spot.freq_mhz)
        ]

    def _bearing_deg(self, locator: str) -> float:
        home, square = self.watching.home, locator_area(locator)
        return float(inverse(home.lat_deg, home.lon_deg, square.lat_deg, square.lon_deg).bearing_deg)


def _name(beacon: Beacon) -> str:
    return f"{beacon.callsign} {beacon.freq_mhz:g}"
