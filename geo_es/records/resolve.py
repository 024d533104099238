"""Decides what records mean. Every command, page and the listener ask here, so that they agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.distinct import DictionaryColumn, distinct_rows, distinct_values
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM
from geo_es.earth.locator import locator_fault
from geo_es.earth.paths import Paths
from geo_es.errors import quote
from geo_es.messages import Code, Note
from geo_es.model.bands import ALL, VHF, Band
from geo_es.places import Place, place_areas
from geo_es.radio import modes
from geo_es.radio.callsigns import is_wspr_telemetry
from geo_es.radio.placeholders import is_placeholder
from geo_es.readers.batch import BadRecord, Faults, Skips
from geo_es.readers.logs.decodes.lines import OWN_TRANSMISSION
from geo_es.readers.logs.record import DECODED, RecordBlock, out_of_band_reason
from geo_es.readers.values.reports import says_not_heard
from geo_es.records.calls.as_heard import AsHeard
from geo_es.records.calls.index import CallIndex
from geo_es.records.doubts import Doubt, doubt_names, doubt_where, mode_doubts, path_doubts
from geo_es.records.ends import find_ends
from geo_es.records.merging.identity import are_heard
from geo_es.records.own_station import OwnStation

NO_HOME = Note("the owner's locator is missing; give a home locator", "--home", Code.NO_HOME)
NO_RECEIVER = Note("the spotter's locator is not known; give a list of calls and locators", "--calls", Code.NO_RECEIVER)
NO_LOCATOR = Note("the other station's locator is missing", code=Code.NO_LOCATOR)
NOT_HEARD = Note("the report says that nothing was heard", code=Code.NOT_HEARD)
NO_FREQUENCY = "the frequency is not known"
_LONGEST_CALL = 100


@dataclass(frozen=True)
class ResolvedRecords(Columns):
    """`time_s` is as in Moment, and `freq_mhz` NaN if unknown. An end with no place has NaN in `paths`.

    `heard` says that the station was only received, and not worked.
    """

    file: DictionaryColumn
    record: Array
    time_s: Array
    has_clock: Array
    call_a: DictionaryColumn
    call_b: DictionaryColumn
    place_a: DictionaryColumn
    place_b: DictionaryColumn
    freq_mhz: Array
    paths: Paths
    doubts: Array
    report: DictionaryColumn
    heard: Array
    receptions: Array

    @property
    def instant_s(self) -> Array:
        return np.where(self.has_clock, self.time_s, np.nan)


class Resolution(NamedTuple):
    """`records` has a row for every record that was given, and `skips` names the rows that are no contacts."""

    records: ResolvedRecords
    skips: list[Skips]
    notes: list[str]


def resolve(
    records: RecordBlock,
    own: OwnStation,
    calls: CallIndex | AsHeard | None,
    band: Band = ALL,
    *,
    all_modes: bool = True,
    files: Sequence[str] = ("",),
) -> Resolution:
    """Place the ends of each record, and give its doubts or the reason why it is no contact.

    Args:
        records: Receptions, as a reader gave them.
        own: The user's home and call, and what the files say of them.
        calls: What is known of where calls were; None to look nothing up.
        band: Records outside it are skipped.
        all_modes: Keep the records that name another propagation mode, with a doubt.
        files: The name of each file, by its number.
    """
    faults = _unwanted(records, band, all_modes)
    ends, call_a = find_ends(records, own, calls), own.calls(records)
    is_echo = (records.origin == DECODED) & records.call_b.is_given
    is_echo[is_echo] = call_a[is_echo].equals(records.call_b[is_echo])
    faults.add(is_echo, OWN_TRANSMISSION)
    # End B goes first, since it would be no use to ask for a home on its account.
    place_a, place_b = ends.a.or_else(records.place_a), ends.b.or_else(records.place_b)
    faults.add(~place_b.is_given, NO_LOCATOR)
    b, which_b = _areas(place_b, own.home, faults)
    faults.add(~place_a.is_given & ~ends.is_keeper, NO_RECEIVER)
    faults.add(~place_a.is_given, NO_HOME)
    a, which_a = _areas(place_a, own.home, faults)

    example, which = distinct_rows(which_a, which_b)
    paths = Paths.between(a[which_a[example]], b[which_b[example]])[which]
    faults.add(paths.distance_km > ANTIPODAL_KM, "the ends are antipodal, so no one route joins them")
    for found, stated in ((ends.a, place_a), (ends.b, place_b)):
        rows = np.flatnonzero(~found.is_given & faults.is_valid)
        faults.parsed(_refuse_place, stated[rows], rows=rows)
    freq_mhz = np.where(records.freq_mhz > 0, records.freq_mhz, np.nan)
    doubts = mode_doubts(records.mode, records.propagation, freq_mhz) | doubt_where(Doubt.LOOKED_UP, ends.looked_up)
    resolved = ResolvedRecords(
        DictionaryColumn(files, records.file),
        records.record,
        records.time_s,
        records.has_clock,
        _cut_short(call_a),
        _cut_short(records.call_b),
        ends.a.compact(),
        ends.b.compact(),
        freq_mhz,
        paths,
        doubts | path_doubts(paths, freq_mhz, records.time_s, records.has_clock),
        _cut_short(records.report),
        are_heard(records),
        records.receptions,
    )
    by_band = [
        f"{files[file]}: where the frequency lies outside the band, as behind a transverter, the band is used."
        for file in np.unique(records.file[records.band_won & faults.is_valid]).tolist()
    ]
    return Resolution(resolved, faults.skips, ends.notes + by_band)


def say_not_heard(reports: DictionaryColumn) -> Array:
    return reports.each(lambda text: bool(says_not_heard(text)), bool)


def _unwanted(records: RecordBlock, band: Band, all_modes: bool) -> Faults:
    faults = Faults(np.arange(len(records)))
    faults.add(band.excludes(records.freq_mhz), out_of_band_reason(band))
    if band != ALL:
        faults.add((records.freq_mhz == 0) | (np.isnan(records.freq_mhz) & (band != VHF)), NO_FREQUENCY)
    faults.add(say_not_heard(records.report), NOT_HEARD)
    if not all_modes:
        faults.add_each(records.propagation.mapped(_other_mode_fault))
    is_wspr = records.mode.each(lambda mode: mode.upper() == "WSPR", bool)
    is_wspr[is_wspr] = records.call_b[is_wspr].each(is_wspr_telemetry, bool)
    faults.add(is_wspr, "a balloon's telemetry, whose locator is not a position")
    return faults


def _areas(places: DictionaryColumn, home: Place | None, faults: Faults) -> tuple[Areas, Array]:
    """Return the distinct places' areas and which each row has, and fault the rows that have none."""
    texts, which = distinct_values(places)
    areas = place_areas(texts)
    if home and home.text in texts:
        areas = areas.with_rows(np.array([texts.index(home.text)]), Areas.of([home.area]))
    rows = np.flatnonzero(np.isnan(areas.lat_deg)[which] & faults.is_valid)
    faults.parsed(_refuse_place, places[rows], rows=rows)
    return areas, which


def _refuse_place(place: str) -> None:
    if place.upper() == "RR73":
        raise BadRecord("RR73 is a sign-off, not a locator")
    if is_placeholder(place):
        raise BadRecord(f"{quote(place)} is a logger's placeholder for an unknown position")
    raise BadRecord(f"{quote(place)} is not a locator: {locator_fault(place)}")


def _other_mode_fault(text: str) -> str:
    mode = modes.other_mode(text)
    return f"names another propagation mode: {mode}" if mode else ""


def record_doubt_names(records: ResolvedRecords, row: int = 0) -> list[str]:
    """Return those of a record's doubts that its path would not raise by itself."""
    one = records[row : row + 1]
    return doubt_names((one.doubts & ~path_doubts(one.paths, one.freq_mhz, one.time_s, one.has_clock))[0])


def _cut_short(calls: DictionaryColumn) -> DictionaryColumn:
    is_short = max(map(len, calls.values.tolist()), default=0) <= _LONGEST_CALL
    return calls if is_short else calls.mapped(lambda call: call[:_LONGEST_CALL])
