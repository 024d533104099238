"""What a beam-heading view shows: marks around a home."""

from typing import NamedTuple

from geo_es.analysis.opening.result import OpeningResult
from geo_es.analysis.plan.result import PlanResult
from geo_es.earth.locator import locator_area
from geo_es.places import Place

_MOST_OTHER_BEACONS = 400
_FAINT = 0.55


class BeamMark(NamedTuple):
    """`kind` is a key of STYLES. The bearing and the distance are added to `tooltip`. Later marks are drawn on top."""

    kind: str
    lat_deg: float
    lon_deg: float
    name: str = ""
    tooltip: str = ""
    has_bearing_line: bool = False
    opacity: float = 1.0


class BeamView(NamedTuple):
    """With no `radius_km`, the view reaches just beyond its furthest mark."""

    home: Place
    marks: list[BeamMark]
    radius_km: float | None = None


def plan_beam_view(plan: PlanResult) -> BeamView:
    watched = {(entry.callsign, entry.freq_mhz) for entry in plan.watch_list}
    others = [beacon for beacon in plan.beacons if (beacon.callsign, beacon.freq_mhz) not in watched]
    marks = [
        BeamMark("beacon-out", *_centre(b.locator), tooltip=f"{b.callsign}, {b.freq_mhz:g} MHz", opacity=_FAINT)
        for b in others[:_MOST_OTHER_BEACONS]
    ]
    for entry in reversed(plan.watch_list):
        tooltip = f"{entry.callsign}, {entry.freq_mhz:g} MHz"
        marks.append(BeamMark("watched", *_centre(entry.locator), entry.callsign, tooltip, has_bearing_line=True))
    return BeamView(plan.home, marks)


def opening_beam_view(opening: OpeningResult) -> BeamView | None:
    """Return None if the opening has no home."""
    home, view, cloud = opening.home, opening.from_home, opening.cloud
    if home is None or view is None:
        return None
    marks = [
        BeamMark("beacon", *_centre(b.locator), tooltip=f"{b.callsign}, {b.freq_mhz:g} MHz") for b in view.try_beacons
    ]
    for end in (opening.a, opening.b):
        is_tried = bool(view.try_band and view.reported_station and view.reported_station.locator == end.locator)
        marks.append(BeamMark("reporter", end.lat_deg, end.lon_deg, end.name, "An end of the reported path", is_tried))
    tooltip = f"foEs at least {opening.min_foes_mhz:.1f} MHz"
    # One line will do, since the target lies straight beyond the cloud.
    marks.append(BeamMark("cloud", cloud.lat_deg, cloud.lon_deg, cloud.locator, tooltip, view.target is None))
    if target := view.target:
        tooltip = f"MUF at least {view.muf_mhz:.1f} MHz"
        marks.append(BeamMark("target", target.lat_deg, target.lon_deg, target.locator, tooltip, has_bearing_line=True))
    return BeamView(home, marks)


def _centre(locator: str) -> tuple[float, float]:
    square = locator_area(locator)
    return square.lat_deg, square.lon_deg
