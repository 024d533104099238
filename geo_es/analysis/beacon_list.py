"""The beacons to plan with: ours, the user's, or both."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from geo_es.analysis.skips import SkipList
from geo_es.errors import InputError
from geo_es.model.bands import band_names
from geo_es.readers.beacon_lists import read_beacon_list
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.records import Unusable
from geo_es.readers.stations import Beacon, beacons
from geo_es.readers.values.dates import check_date_order

MAX_BEACONS = 50_000
# A beacon heard within this of its listed frequency is taken to be at its listed site.
ON_FREQUENCY_MHZ = 0.01


@dataclass(frozen=True)
class BeaconList:
    beacons: tuple[Beacon, ...] = field(default_factory=beacons)
    skipped: SkipList = field(default_factory=SkipList)
    notes: tuple[str, ...] = ()


def read_beacons(files: Files, *, replace: bool = False, date_order: str | None = None) -> BeaconList:
    """Read your own beacon lists, to pass as `beacons`.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        replace: Use only these lists. Otherwise they join ours, and supersede ours for the same call and band.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
    """
    theirs: dict[Beacon, None] = {}
    skipped = SkipList()
    read = partial(read_beacon_list, date_order=check_date_order(date_order))
    for name, entries in read_files(as_sources(files), read):
        for entry in entries:
            if isinstance(entry, Unusable):
                skipped.add(name, entry.reason, [entry.record])
            else:
                theirs[entry] = None
            if len(theirs) + len(skipped) > MAX_BEACONS:
                raise InputError(f"{name}: more than the limit of {MAX_BEACONS:,} rows in a beacon list")
    superseded = set(_calls_and_bands(tuple(theirs)))
    ours = (
        []
        if replace
        else [b for b, key in zip(beacons(), _calls_and_bands(beacons()), strict=True) if key not in superseded]
    )
    how = "in place of ours" if replace else f"of which {len(beacons()) - len(ours):,} supersede ours"
    return BeaconList((*theirs, *ours), skipped, (f"Your list gave {len(theirs):,} beacons, {how}.",))


def beacons_by_call(listed: BeaconList) -> dict[str, list[Beacon]]:
    by_call: dict[str, list[Beacon]] = {}
    for beacon in listed.beacons:
        by_call.setdefault(beacon.callsign, []).append(beacon)
    return by_call


def _calls_and_bands(entries: tuple[Beacon, ...]) -> list[tuple[str, str]]:
    bands = band_names(np.array([beacon.freq_mhz for beacon in entries]))
    return [(beacon.callsign, str(band)) for beacon, band in zip(entries, bands, strict=True)]
