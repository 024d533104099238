"""From what the user asks for to what is watched."""

from collections.abc import Sequence

from geo_es.analysis.live.engine.points import opening_mhz
from geo_es.analysis.live.engine.watch import WhatToWatch
from geo_es.analysis.plan.planner import plan_beacons
from geo_es.model.bands import BANDS, MARKER_MHZ, VHF, Band
from geo_es.places import Place, find_home
from geo_es.radio.stations import Beacon
from geo_es.readers.values.typed import select_band
from geo_es.records.beacons.listed import BeaconList

_USUAL_BEACON_BAND = "6m"


def what_to_watch(home: str | Place, bands: Sequence[str] = (), beacons: BeaconList | None = None) -> WhatToWatch:
    """With no band named, watch all that have a marker frequency, and the 6 m watch list of `geo-es plan`."""
    home, beacons, named = find_home(home), beacons or BeaconList(), _named(bands)
    watch_list = tuple(
        Beacon(entry.callsign, entry.freq_mhz, entry.locator)
        for band in named or [_USUAL_BEACON_BAND]
        for entry in plan_beacons(home, band=band, beacons=beacons).watch_list
    )
    return WhatToWatch(home, alert_bands(bands), watch_list, beacons)


def alert_bands(bands: Sequence[str]) -> tuple[str, ...]:
    return tuple(_named(bands) or MARKER_MHZ)


def heard_bands(bands: Sequence[str]) -> list[Band]:
    """Return the ranges from which spots are taken."""
    return [BANDS[name] for name in _named(bands)] or [VHF]


def _named(bands: Sequence[str]) -> list[str]:
    names = {select_band(band).name for band in bands}
    return sorted(names, key=opening_mhz) if names <= BANDS.keys() else []
