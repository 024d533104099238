"""One pasted spot, decode line or log record, as the inputs of a path."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from geo_es.earth.locator import is_locator, tidy_locator
from geo_es.errors import InputError
from geo_es.messages import Code, Note, as_note
from geo_es.model.bands import ALL
from geo_es.places import find_home, find_place
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.radio.modes import other_mode
from geo_es.radio.times import DAY_S, moment_text
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import ReadOptions, Record, RecordBlock
from geo_es.records.calls.index import CallIndex
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.records.resolve import record_doubt_names, resolve

_LONGEST_TEXT = 10_000
_MOST_WORDS_IN_A_PLACE = 4
_CLOCKS_DIFFER_BY_S = 300
_adif_tag = re.compile(r"<\w+:\d+").search
# As a cluster, a decode window and a web page write it.
_clock = re.compile(r"\b(\d\d)(\d\d)Z\b|^(\d\d)(\d\d)(?:\d\d)?\s+[-+]?\d|\b(\d\d?):(\d\d)\b", re.IGNORECASE).search


@dataclass(frozen=True)
class PastedContact:
    """Each input is as it would be typed, and empty if the record does not give it. A is the receiver.

    `doubts` are those that the path cannot show by itself. `missing` says why an end has no place, if one has none.
    """

    a: str
    b: str
    freq: str
    time: str
    doubts: list[str]
    notes: list[str]
    missing: str


def read_pasted(text: str, home: str = "", now_s: float | None = None) -> PastedContact | None:
    """Return None if the text is a place, or is no record. `home` stands for the owner of a log or of a decode."""
    with suppress(InputError):
        find_place(text)
        return None
    text = text.strip()[:_LONGEST_TEXT]
    own = OwnStation(find_home(home) if home else None, has_files=False)
    if not (records := _records(text, own)):
        return None
    first = records[np.flatnonzero(records.is_reception)[:1]]
    calls = CallIndex()
    calls.add(records)
    resolved, skips, notes = resolve(first, own, calls)
    (record,), reason = first.rows(), as_note(skips[0].reason if skips else "")
    if reason and not reason.code:
        raise InputError(f"the record cannot be used: {reason}")
    if (count := np.count_nonzero(records.is_reception)) > 1:
        notes.append(f"Only the first of the {count} records is used; a log check takes them all.")
    if mode := other_mode(record.propagation):
        notes.append(f"The record names {mode} as the propagation mode, not Es.")
    when = moment_text(record.time_s, record.has_clock)
    if not when and (when := _latest_time(text, time.time() if now_s is None else now_s)):
        notes.append(
            Note(f"The record has no full date, so {when[:10]} is taken. If that is wrong, change the time.", "--time")
        )
    a, b = (
        _typed(resolved.place_a[0], record.place_a, record.call_a),
        _typed(resolved.place_b[0], record.place_b, record.call_b),
    )
    freq = f"{record.freq_mhz:.10g}" if record.freq_mhz > 0 else ""
    return PastedContact(a, b, freq, when, record_doubt_names(resolved), notes, _missing(reason, record))


def _records(text: str, own: OwnStation) -> RecordBlock | None:
    if _adif_tag(text) and "<eor>" not in text.lower():
        text += "<eor>"  # easily left behind when a record is copied
    reading = LogReading([Source.from_bytes("record", text.encode(errors="replace"))], ReadOptions(ALL), own)
    try:
        records, skipped = next(reading.blocks())
    except InputError:
        return None
    # One locator and nothing else is likelier a mistyped place.
    if any(each.call_b or (each.place_a and each.place_b) for each in records[records.is_reception][:1].rows()):
        return records
    if skipped and (_adif_tag(text) or len(text.split()) > _MOST_WORDS_IN_A_PLACE):
        raise InputError(f"the record cannot be used: {as_note(skipped.kinds()[0].reason).text}")
    return None


def _typed(place: str, stated: str, call: str) -> str:
    """A beacon that was looked up goes by its call, which says more than its locator."""
    beacon = call.removesuffix("/B")
    with suppress(InputError):
        if not stated and station_key(beacon) in stations_by_key() and find_place(beacon).locator == place:
            return beacon
    return tidy_locator(place) if is_locator(place) else place


def _missing(reason: Note, record: Record) -> str:
    if not reason:
        return ""
    if reason.code == Code.NO_HOME:
        return Note("The record gives no locator for your own station", code=reason.code)
    call = record.call_b if reason.code == Code.NO_LOCATOR else record.call_a
    return Note(f"The record gives no locator for {call or 'one of the stations'}", code=reason.code)


def _latest_time(text: str, now_s: float) -> str:
    """Date a bare time of day by the last time that the clock showed it."""
    found = _clock(text)
    if not found:
        return ""
    hours, minutes = (int(part) for part in found.groups() if part)
    if hours > 23 or minutes > 59:
        return ""
    latest_s = now_s + _CLOCKS_DIFFER_BY_S
    return moment_text(round(latest_s - (latest_s - 3600 * hours - 60 * minutes) % DAY_S))
