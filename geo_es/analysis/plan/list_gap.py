"""Where our beacon list is too thin to plan with, and who publishes a fuller one."""

from collections.abc import Sequence
from dataclasses import dataclass

from geo_es.places import Place
from geo_es.radio.stations import Beacon
from geo_es.records.beacons.listed import BeaconList

# Where the list is good, as on 6 m in Europe, about a hundred are in range.
_FEWEST_IN_A_FULL_LIST = 20
_AMERICAS_LON_DEG = (-170.0, -30.0)
# IARU Region 2's beacon coordinator, and BeaconSpot.
_REGION_2_LIST, _VHF_LIST = "https://wi5v.net", "https://www.beaconspot.uk"
# Few countries have these bands, so a short list may well be the whole truth.
_LOCAL_BANDS = ("8m", "5m", "4m", "11m", "fm", "1.25m")


@dataclass(frozen=True)
class ListGap:
    """docs/commands.md describes each field."""

    beacons_in_range: int
    is_certain: bool
    fuller_list_url: str


def find_list_gap(home: Place, band: str, listed: BeaconList, in_range: Sequence[Beacon]) -> ListGap | None:
    """Return None if our list serves, or if the user's own has beacons here or takes its place."""
    in_range = [beacon for beacon in in_range if beacon.status != "off"]
    uses_ours = len(listed.beacons) > len(listed.own)
    # Over four hundred beacons are on 10 m, and we have a few dozen, so it is thin everywhere.
    is_thin = band == "10m" or len(in_range) < _FEWEST_IN_A_FULL_LIST
    if not (uses_ours and is_thin) or not set(listed.own).isdisjoint(in_range):
        return None
    is_american = _AMERICAS_LON_DEG[0] < home.lon_deg < _AMERICAS_LON_DEG[1]
    url = _REGION_2_LIST if band == "10m" or (is_american and band not in _LOCAL_BANDS) else _VHF_LIST
    return ListGap(len(in_range), band == "10m", url)
