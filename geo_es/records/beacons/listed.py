"""The beacons to plan with: ours, the user's, or both."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from geo_es.earth.locator import locator_at
from geo_es.errors import InputError, quote
from geo_es.model.bands import band_name
from geo_es.places.written import town_meant
from geo_es.radio.stations import Beacon
from geo_es.readers.batch import BadRecord, batch_of, parse_each
from geo_es.readers.beacon_lists import MAX_BEACONS, read_beacon_list
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.stations import beacons
from geo_es.readers.values.dates import check_date_order
from geo_es.records.skips import SkipList
from geo_es.wording import counted

# A beacon heard within this of its listed frequency is taken to be at its listed site.
ON_FREQUENCY_MHZ = 0.01
# The parts of the bands that the IARU regions' plans keep for beacons.
_BEACON_SEGMENTS_MHZ = (
    (28.15, 28.3),
    (40.66, 40.7),
    (50.0, 50.1),
    (50.4, 50.5),
    (70.0, 70.1),
    (144.275, 144.3),
    (144.4, 144.5),
)


@dataclass(frozen=True)
class BeaconList:
    """`own` are those of the beacons that come from the user's lists."""

    beacons: tuple[Beacon, ...] = field(default_factory=beacons)
    skipped: SkipList = field(default_factory=SkipList)
    notes: tuple[str, ...] = ()
    own: tuple[Beacon, ...] = ()


def read_beacons(files: Files, *, replace: bool = False, date_order: str | None = None) -> BeaconList:
    """Read your own beacon lists, to pass as `beacons`.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        replace: Use only these lists. Otherwise they join ours, and supersede ours for the same call and band.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
    """
    own: list[Beacon] = []
    skipped, ours_by_call = SkipList(), beacons_by_call(BeaconList())
    read = partial(read_beacon_list, date_order=check_date_order(date_order))
    for name, batches in read_files(as_sources(files), read):
        for batch in batches:
            placed = batch_of(parse_each(batch.records or [], lambda _, beacon: _placed(beacon, ours_by_call)), list)
            own += placed.records or []
            skipped.take(name, batch)
            skipped.take(name, placed)
        if len(own) + len(skipped) > MAX_BEACONS:
            raise InputError(f"{name}: more than the limit of {MAX_BEACONS:,} rows in a beacon list")
    distinct = tuple(dict.fromkeys(own))
    if repeats := len(own) - len(distinct):
        skipped.note(f"{counted(repeats, 'row')} of your list only repeated another.")
    return with_own(distinct, replace=replace, skipped=skipped)


def with_own(
    own: Sequence[Beacon], *, replace: bool, skipped: SkipList | None = None, called: str = "Your list"
) -> BeaconList:
    """Join the user's beacons to ours, with notes that say so. `called` names their list in those."""
    skipped = SkipList() if skipped is None else skipped
    listed = tuple(own) if replace else superseding(own, beacons())
    how = "in place of ours" if replace else f"of which {len(beacons()) + len(own) - len(listed):,} replace ours"
    notes = [f"{called} gave {counted(len(own), 'beacon')}, {how}."]
    if rough := sum(beacon.is_rough for beacon in own):
        notes.append(f"{rough:,} of them had no locator, and got a rough position from the name of a town.")
    return BeaconList(listed, skipped, (*notes, *skipped.notes), tuple(own))


def superseding(newer: Sequence[Beacon], older: Sequence[Beacon]) -> tuple[Beacon, ...]:
    """Return the newer beacons, and the older that none of them replaces, by having the same call and band."""
    replaced = {(beacon.callsign, band_name(beacon.freq_mhz)) for beacon in newer}
    return (*newer, *(beacon for beacon in older if (beacon.callsign, band_name(beacon.freq_mhz)) not in replaced))


def beacons_by_call(listed: BeaconList) -> dict[str, list[Beacon]]:
    by_call: dict[str, list[Beacon]] = {}
    for beacon in listed.beacons:
        by_call.setdefault(beacon.callsign, []).append(beacon)
    return by_call


def is_beacon_frequency(freq_mhz: float) -> bool:
    return any(low_mhz <= freq_mhz < high_mhz for low_mhz, high_mhz in _BEACON_SEGMENTS_MHZ)


def _placed(beacon: Beacon, ours_by_call: dict[str, list[Beacon]]) -> Beacon:
    """Place a beacon that its list does not: by its town, or by our own entry for it.

    A town with no state or country may be a namesake, so our entry comes before that.
    """
    if beacon.locator:
        return beacon
    ours = ours_by_call.get(beacon.callsign, [])
    ours = [b for b in ours if abs(b.freq_mhz - beacon.freq_mhz) <= ON_FREQUENCY_MHZ]
    town = town_meant(beacon.place) if beacon.place else None
    if ours and not (town and "," in beacon.place):
        return beacon._replace(locator=ours[0].locator, doubt="your list gives none, so it is from ours")
    if town:
        return beacon._replace(locator=locator_at(town.lat_deg, town.lon_deg), place=town.full_name, is_rough=True)
    unknown_town = f"{beacon.callsign} has no locator, and {quote(beacon.place)} is not clearly a town that we know"
    raise BadRecord(beacon.doubt or (unknown_town if beacon.place else "no locator, position or town"))
