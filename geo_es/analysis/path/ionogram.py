"""Whose ionogram to look at, for a path."""

from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.views.network import catalogue
from geo_es.radio.stations import Ionosonde


def is_same_site(code: str, other: str) -> bool:
    """One site may have had several codes."""
    network = catalogue()
    are_listed = code in network.index and other in network.index
    return code == other or (are_listed and network.sites[network.index[code]] == network.sites[network.index[other]])


def may_see(path: PathResult, code: str) -> bool:
    """Say whether an ionosonde may see one of the reflection points."""
    ionosondes = (each for point in path.reflections for each in point.ionosondes)
    return any(each.view != "out" and is_same_site(each.code, code) for each in ionosondes)


def evidence_station(path: PathResult) -> Ionosonde | None:
    """Return the ionosonde whose reading was used, else the best that sees a point, else the nearest within 400 km.

    Of those nearby, one with a reading comes first, and one that publishes nothing last. None that was closed counts.
    """
    _, leading = path.leading()
    network, readings = catalogue(), sorted(path.readings(), key=lambda each: each.offset_km)
    codes = [leading.code] if leading.view != "out" and leading.running is not False else []
    codes += [each.ionosonde for each in readings]
    nearby = [
        each
        for point in path.reflections
        for each in point.ionosondes
        if each.offset_km <= HINT_REACH_KM and each.running is not False and each.code in network.index
    ]
    nearby.sort(
        key=lambda each: (
            not (each.ionogram_url and network.station(each.code).is_counted_on(path.time_s())),
            each.offset_km,
        )
    )
    codes += [each.code for each in nearby]
    return next((network.station(code) for code in codes if code in network.index), None)
