"""The cases of a plan's beacons, in the form that the plan gives to what a file says was heard."""

from collections.abc import Iterable

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.plan.heard import Reception
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import dial_mhz
from geo_es.analysis.views.archives import ionogram_url
from geo_es.analysis.views.network import catalogue
from geo_es.earth.geodesic import inverse
from geo_es.errors import InputError
from geo_es.model.limits import NEARBY_KM
from geo_es.places import Place, find_place
from geo_es.readers.values.times import parse_utc


def listened_with_cases(plan: PlanResult, rows: Iterable[CaseRow]) -> list[Reception]:
    """Return the plan's own with those of cases from near its home, the latest first. What is in both counts once."""
    beacons = {(beacon.callsign, dial_mhz(beacon.freq_mhz)): beacon for beacon in plan.beacons}
    rows = [row for row in rows if row.kind and row.time_utc]
    near = {place for place in {row.place_a for row in rows} if _is_near(place, plan.home)}
    of_cases = [
        _reception(row, beacon.callsign, beacon.freq_mhz)
        for row in rows
        if row.place_a in near and (beacon := beacons.get((row.call_b or "", dial_mhz(row.freq_mhz or 0))))
    ]
    in_order = sorted([*plan.listened(), *of_cases], key=lambda each: each.conclusion is not None)
    once = {(each.time_utc[:16], each.callsign, each.freq_mhz, each.heard): each for each in in_order}
    return [once[key] for key in sorted(once, reverse=True)]


def _is_near(text: str, home: Place) -> bool:
    try:
        place = home if text == home.text else find_place(text)
    except InputError:
        return False
    return bool(inverse(home.lat_deg, home.lon_deg, place.lat_deg, place.lon_deg).distance_km <= NEARBY_KM)


def _reception(row: CaseRow, callsign: str, freq_mhz: float) -> Reception:
    network, time_utc = catalogue(), row.time_utc or ""
    station = network.station(row.ionosonde) if row.ionosonde and row.ionosonde in network.index else None
    return Reception(
        callsign,
        freq_mhz,
        time_utc,
        row.ionosonde,
        station.name if station else row.ionosonde,
        ionogram_url(station, parse_utc(time_utc).time_s) if station else None,
        heard=bool(row.heard),
        heard_at=row.place_a,
        kind=str(row.kind),
        conclusion=row.conclusion,
        foes_mhz=row.foes_mhz,
        foes_bound=row.foes_bound,
        required_foes_mhz=row.required_foes_mhz,
    )
