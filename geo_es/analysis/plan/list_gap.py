"""Where our beacon list is too thin to plan with, and who publishes a fuller one."""

from collections.abc import Sequence
from dataclasses import dataclass

from geo_es.model.bands import Band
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
    own_in_range: int = 0

    @property
    def needs_a_list(self) -> bool:
        """Say whether there is no plan worth having until the user adds a list."""
        return (self.is_certain and not self.own_in_range) or not self.beacons_in_range


def find_list_gap(home: Place, band: Band, listed: BeaconList, in_range: Sequence[Beacon]) -> ListGap | None:
    """Return None if our list serves, or if the user's own takes its place, or is a full one and has beacons here."""
    in_range = [beacon for beacon in in_range if beacon.status != "off"]
    uses_ours = len(listed.beacons) > len(listed.own)
    # Over four hundred beacons are on 10 m, and we have a few dozen, so it is thin everywhere.
    is_thin = band.name == "10m" or len(in_range) < _FEWEST_IN_A_FULL_LIST
    own_in_range = len(set(listed.own).intersection(in_range))
    own_on_band = sum(band.holds(beacon.freq_mhz) for beacon in listed.own)
    if not (uses_ours and is_thin) or (own_in_range and own_on_band >= _FEWEST_IN_A_FULL_LIST):
        return None
    is_american = _AMERICAS_LON_DEG[0] < home.lon_deg < _AMERICAS_LON_DEG[1]
    url = _REGION_2_LIST if band.name == "10m" or (is_american and band.name not in _LOCAL_BANDS) else _VHF_LIST
    return ListGap(len(in_range), band.name == "10m", url, own_in_range)
