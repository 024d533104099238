"""What a listener's files say was heard, before it is set against any beacon list."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from geo_es.earth.locator import area_locators
from geo_es.messages import Code
from geo_es.places import Place
from geo_es.radio.callsigns import station_call
from geo_es.readers.beacon_lists.cells import BEACON_SUFFIX
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.logs.record import ReadOptions
from geo_es.readers.tables.schema import TableOptions
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls.index import CallIndex
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.records.resolve import ResolvedRecords, say_not_heard
from geo_es.records.skips import SkipList

_HOUR_S = 3600


class Sender(NamedTuple):
    """`freq_mhz` is 0 if the file gives none. `signs_as_beacon` says that the call ended in /B or the like."""

    call: str
    freq_mhz: float
    place: str
    signs_as_beacon: bool


class Hearing(NamedTuple):
    """One receiver's records of one sender within one hour. With no time of day, `hour_s` is the day's start.

    `receiver_place` is a locator, or empty if nothing places the receiver. `heard` is false for reports of "nil".
    """

    sender: Sender
    receiver: str
    receiver_place: str
    hour_s: float
    has_clock: bool
    doubts: int
    heard: bool


@dataclass(eq=False)
class Receptions:
    """The time of the last record of each hearing, and how many it has. A skimmer repeats itself every few minutes.

    Nearly all of an archive is on HF, so those records are only counted, in `out_of_band`.
    """

    last_s: dict[Hearing, float] = field(default_factory=dict)
    records: Counter[Hearing] = field(default_factory=Counter)
    skipped: SkipList = field(default_factory=SkipList)
    out_of_band: int = 0


def read_receptions(
    files: Files, home: Place, call: str = "", beacons: BeaconList | None = None, tables: TableOptions | None = None
) -> Receptions:
    """Read any log that `check` reads: a journal, a skimmer's log, an RBN archive or a listener's table.

    A record needs no locator to show that a beacon is on the air, so one with an end unplaced is kept.
    """
    receptions = Receptions()
    reading = LogReading(as_sources(files), ReadOptions(tables=tables or TableOptions()), OwnStation(home, call))
    kept = Code.NO_LOCATOR, Code.NO_RECEIVER, Code.NOT_HEARD
    for records, skipped in reading.resolved(CallIndex(beacons), keep=kept):
        receptions.out_of_band += skipped.count(Code.OUT_OF_BAND)
        receptions.skipped.extend(skipped.without(Code.OUT_OF_BAND))
        _add(receptions, records)
    return receptions


def _add(receptions: Receptions, records: ResolvedRecords) -> None:
    here, there = area_locators(records.paths.a), area_locators(records.paths.b)
    sent = records.file, records.record, records.call_b, np.nan_to_num(records.freq_mhz).round(4), there
    heard = records.call_a, here, records.time_s, records.has_clock, records.doubts, ~say_not_heard(records.report)
    for row in zip(*(column.tolist() for column in (*sent, *heard)), strict=True):
        file, number, call, freq_mhz, place, own_call, own_place, time_s, has_clock, doubts, was_heard = row
        if not call or math.isnan(time_s):
            receptions.skipped.add(file, "no date, so it counts for no day" if call else "no callsign", [number])
            continue
        bare_call, suffixes = BEACON_SUFFIX.subn("", call.upper())
        sender = Sender(station_call(bare_call), freq_mhz, place, bool(suffixes))
        hour_s = time_s - time_s % _HOUR_S
        hearing = Hearing(sender, station_call(own_call), own_place, hour_s, has_clock, doubts, was_heard)
        receptions.last_s[hearing] = max(time_s, receptions.last_s.get(hearing, -math.inf))
        receptions.records[hearing] += 1
