"""Puts a cloud, a far opening, or a beacon that was heard, into figures and words."""

from collections import Counter

import numpy as np

from geo_es.analysis.live.engine.clouds import Cloud, best_ionosonde
from geo_es.analysis.live.engine.openings import Opening
from geo_es.analysis.live.engine.points import HEIGHT_KM, Points, opening_mhz, shortest_path_km
from geo_es.analysis.live.engine.results import (
    OPEN,
    POSSIBLE,
    UNLIKELY,
    Advice,
    Alert,
    BeaconThere,
    CloudSummary,
    Evidence,
    Position,
    Raised,
)
from geo_es.analysis.live.engine.wording import how_sure, is_everyday, what_to_do, where_to_beam
from geo_es.analysis.opening.target import beacons_around
from geo_es.earth.geodesic import forward, inverse
from geo_es.model.bands import BANDS, band_label
from geo_es.model.plane import fewest_hops
from geo_es.places import Place, Point, find_place, point_at
from geo_es.places.towns import describe_position, describe_region
from geo_es.radio.stations import Beacon, Ionosonde
from geo_es.radio.times import iso_utc
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.doubts import LONGEST_HOP_KM, Doubt, doubt_names
from geo_es.wording import counted

_MOST_BEACONS = 10
_MOST_REGIONS, _STATIONS_LOOKED_UP = 2, 7


class Adviser:
    def __init__(self, home: Place, bands: tuple[str, ...], beacons: BeaconList) -> None:
        self._home, self._bands = home, bands
        self._beacons = {
            band: BeaconList(tuple(beacon for beacon in beacons.beacons if BANDS[band].holds(beacon.freq_mhz)))
            for band in bands
        }

    def summary(self, cloud: Cloud) -> CloudSummary:
        chance = cloud.chance(self._bands)
        return CloudSummary(
            **_position(cloud.centre),
            **_evidence(cloud.points),
            name=describe_position(cloud.centre.lat_deg, cloud.centre.lon_deg),
            first_utc=iso_utc(cloud.points.time_s[0]),
            last_utc=iso_utc(cloud.points.time_s[-1]),
            min_foes_mhz=cloud.min_foes_mhz,
            ionosonde=_code(cloud.ionosonde),
            opening=self._through(cloud.opening) if cloud.opening else None,
            may_open=self._through(chance) if chance else None,
            doubts=doubt_names(Doubt.F2 if cloud.may_be_f2 else 0),
        )

    def cloud_alert(self, cloud: Cloud, opening: Opening, now_s: float) -> Raised:
        advice, evidence = self._through(opening), _evidence(cloud.points)
        sentences = [what_to_do(advice), how_sure(advice)]
        if cloud.opening and not opening.is_proven:
            sentences.append(f"{band_label(self._bands[cloud.opening.band])} looks open that way.")
        if not advice["doubts"]:
            over, strength = cloud.centre.locator[:4], f"a foEs of at least {cloud.min_foes_mhz:.1f} MHz"
            sentences.append(f"The cloud over {over} has {strength}, by {_evidence_words(evidence)}.")
            if opening.points.freq_mhz.max() < BANDS[advice["band"]].low_mhz:
                sentences.append("This is worked out from spots on lower bands.")
            if cloud.ionosonde:
                sentences.append(f"The {cloud.ionosonde.name} ionosonde sees part of it.")
        return _raised(advice, cloud.points, sentences, now_s, cloud.min_foes_mhz, cloud.ionosonde)

    def far_alert(self, opening: Opening, now_s: float) -> Raised:
        advice = self.towards(opening)
        also = [f"Some stations are in {region}." for region in advice["regions"][1:]]
        grounds = f"It rests on {_evidence_words(_evidence(opening.points))}."
        sentences = [what_to_do(advice), *also, how_sure(advice), grounds]
        return _raised(advice, opening.points, sentences, now_s, None, None)

    def beacon_alert(self, beacon: Beacon, band: str, heard: Points, now_s: float) -> Raised:
        """`heard` is the one spot of it."""
        spot, site = heard.spot[0], find_place(beacon.locator)
        course = inverse(self._home.lat_deg, self._home.lon_deg, site.lat_deg, site.lon_deg)
        hop_km = min(float(course.distance_km), LONGEST_HOP_KM - 1)
        advice = self._advice("beacon", band, float(course.bearing_deg), hop_km, heard.doubts[0])
        advice["beacons"] = [BeaconThere(callsign=beacon.callsign, freq_mhz=beacon.freq_mhz, locator=beacon.locator)]
        where = "here" if spot.is_own else f"nearby, in {spot.receiver_locator[:4]}"
        news = f"The beacon {beacon.callsign}, {beacon.freq_mhz:g} MHz, was heard {where}: {where_to_beam(advice)}."
        return _raised(advice, heard, [news, how_sure(advice)], now_s, float(heard.foes_mhz[0]), best_ionosonde(heard))

    def towards(self, far: Opening) -> Advice:
        """Aim at the middle station of an opening beyond one hop."""
        distance_km = float(far.points.from_home_km[far.aim])
        advice = self._advice("far", self._bands[far.band], far.bearing_deg, distance_km, far.doubts)
        advice["regions"] = _regions(far.points)
        return advice

    def _through(self, opening: Opening) -> Advice:
        band = self._bands[opening.band]
        hop_km = min(2 * float(opening.points.from_home_km[opening.aim]), LONGEST_HOP_KM - 1)
        advice = self._advice("cloud", band, opening.bearing_deg, hop_km, opening.doubts)
        if not opening.is_proven:
            advice["chance"] = POSSIBLE if hop_km >= shortest_path_km(opening_mhz(band)) else UNLIKELY
        if advice["chance"] != UNLIKELY:
            advice["beacons"] = self._beacons_around(advice["target"], band)
        return advice

    def _advice(self, kind: str, band: str, bearing_deg: float, distance_km: float, doubts: int) -> Advice:
        along_km = np.array([distance_km / (2 * fewest_hops(distance_km, HEIGHT_KM)), distance_km])
        lat_deg, lon_deg, _ = forward(self._home.lat_deg, self._home.lon_deg, bearing_deg, along_km)
        cloud, target = point_at(lat_deg[0], lon_deg[0]), point_at(lat_deg[1], lon_deg[1])
        return Advice(
            kind=kind,
            band=band,
            bearing_deg=bearing_deg,
            distance_km=distance_km,
            cloud=_position(cloud),
            target=_position(target),
            target_locator=target.locator,
            target_name=describe_position(target.lat_deg, target.lon_deg),
            beacons=[],
            chance=OPEN,
            doubts=doubt_names(doubts),
            regions=[],
        )

    def _beacons_around(self, target: Position, band: str) -> list[BeaconThere]:
        nearest = beacons_around(target["lat_deg"], target["lon_deg"], self._beacons[band])[:_MOST_BEACONS]
        return [BeaconThere(callsign=b.callsign, freq_mhz=b.freq_mhz, locator=b.locator) for b in nearest]


def _raised(
    advice: Advice,
    points: Points,
    sentences: list[str],
    now_s: float,
    min_foes_mhz: float | None,
    ionosonde: Ionosonde | None,
) -> Raised:
    if advice["kind"] != "beacon" and is_everyday(advice["band"], advice["doubts"]):
        sentences = [*sentences, "F2 opens many directions at once, so this is not repeated for each."]
    alert = Alert(
        time_utc=iso_utc(now_s),
        **advice,
        **_evidence(points),
        min_foes_mhz=min_foes_mhz,
        ionosonde=_code(ionosonde),
        text=" ".join(filter(None, sentences)),
    )
    return Raised(alert, points.spot.tolist())


def _regions(far: Points) -> list[str]:
    """Name the states or countries that have most of the far stations, by a sample of their squares."""
    _, rows = np.unique(far.square, return_index=True)
    sample = rows[:: len(rows) // _STATIONS_LOOKED_UP + 1]
    names = Counter(filter(None, map(describe_region, far.lat_deg[sample].tolist(), far.lon_deg[sample].tolist())))
    return [name for name, _ in names.most_common(_MOST_REGIONS)]


def _evidence_words(evidence: Evidence) -> str:
    return f"{counted(evidence['senders'], 'sender')} and {counted(evidence['receivers'], 'receiver')}"


def _code(ionosonde: Ionosonde | None) -> str | None:
    return ionosonde.code if ionosonde else None


def _position(point: Point) -> Position:
    return Position(lat_deg=point.lat_deg, lon_deg=point.lon_deg, locator=point.locator)


def _evidence(points: Points) -> Evidence:
    return Evidence(spots=len(points), senders=len(np.unique(points.sender)), receivers=len(np.unique(points.receiver)))
