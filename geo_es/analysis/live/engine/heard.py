"""The stations lately heard here or nearby at the range of Es or beyond, whether or not they confirm anything."""

from geo_es.analysis.live.engine.points import ES, FAR, Points
from geo_es.analysis.live.engine.results import HeardStation
from geo_es.analysis.live.engine.window import WINDOW_S, is_ahead, recent
from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import locator_areas
from geo_es.places import Place
from geo_es.radio.spot import Spot
from geo_es.radio.times import iso_utc

MOST_STATIONS = 1000


class HeardStations:
    """Keeps each station's latest spot on each band. A neighbour's spot does not replace a recent one of our own."""

    def __init__(self) -> None:
        self._latest: dict[tuple[str, int], Spot] = {}

    def add(self, points: Points, now_s: float) -> None:
        heard = recent(points[points.is_heard_nearby & ((points.kind == ES) | (points.kind == FAR))], now_s)
        for spot, band in zip(heard.spot, heard.heard_on.tolist(), strict=True):
            known = self._latest.pop((spot.sender, band), spot)
            self._latest[spot.sender, band] = max(known, spot, key=_worth_s)
            if len(self._latest) > MOST_STATIONS:
                del self._latest[next(iter(self._latest))]

    def forget_the_future(self, now_s: float) -> None:
        self._latest = {key: spot for key, spot in self._latest.items() if not is_ahead(spot.time_s, now_s)}

    def listed(self, home: Place, now_s: float) -> list[HeardStation]:
        """Return them, the latest first."""
        spots = sorted((spot for spot in self._latest.values() if spot.time_s > now_s - WINDOW_S), reverse=True)
        squares = locator_areas([spot.sender_locator for spot in spots])
        distances_km, bearings_deg, _ = inverse(home.lat_deg, home.lon_deg, squares.lat_deg, squares.lon_deg)
        return [
            HeardStation(
                callsign=spot.sender,
                freq_mhz=spot.freq_mhz,
                locator=spot.sender_locator,
                distance_km=distance_km,
                bearing_deg=bearing_deg,
                last_heard_utc=iso_utc(spot.time_s),
                heard_in=spot.receiver_locator,
                is_own=bool(spot.is_own),
                heard_by=spot.receiver,
                snr_db=spot.snr_db,
            )
            for spot, distance_km, bearing_deg in zip(spots, distances_km.tolist(), bearings_deg.tolist(), strict=True)
        ]


def _worth_s(spot: Spot) -> float:
    return spot.time_s + (WINDOW_S / 3 if spot.is_own else 0)
