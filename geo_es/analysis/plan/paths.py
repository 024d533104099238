"""From a beacon of a plan to its own path."""

from geo_es.analysis.plan.pairs import Pair
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.tuning import dial_mhz
from geo_es.places.station_names import own_text, station_key, stations_by_key


def beacon_place(beacon: PlannedBeacon | Pair) -> str:
    """Return what to type for a beacon's site: its call if we list it there, and else its locator."""
    listed = stations_by_key().get(station_key(beacon.callsign), [])
    same = [row for row in listed if (row["code"], row["locator"]) == (beacon.callsign, beacon.locator)]
    return own_text(same[0]) if same else beacon.locator


def path_query(plan: PlanResult, beacon: PlannedBeacon | Pair, time_utc: str = "", start: str = "") -> dict[str, str]:
    """Return the Path page's URL parameters. With no `start`, a path starts from a pair's first square, or home."""
    query = {
        "a": start or (beacon.locators[0] if isinstance(beacon, Pair) else plan.home.text),
        "b": beacon_place(beacon),
        "freq": dial_mhz(beacon.freq_mhz),
        "call_b": beacon.callsign,
    }
    return query | {"height": f"{plan.height_km:g}"} | ({"time": time_utc} if time_utc else {})
