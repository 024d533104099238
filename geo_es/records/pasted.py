"""One pasted spot, decode line or log record, as the inputs of a path."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass

from geo_es.earth.locator import is_locator, tidy_locator
from geo_es.errors import InputError
from geo_es.model.bands import ALL
from geo_es.places import find_place
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.radio.modes import other_mode
from geo_es.radio.times import DAY_S, moment_text
from geo_es.readers.batch import Skips
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs import read_log
from geo_es.readers.logs.record import SPOTTED, ReadOptions, RecordBlock

_LONGEST_TEXT = 10_000
_MOST_WORDS_IN_A_PLACE = 4
_CLOCKS_DIFFER_BY_S = 300
_adif_tag = re.compile(r"<\w+:\d+").search
# As a cluster, a decode window and a web page write it.
_clock = re.compile(r"\b(\d\d)(\d\d)Z\b|^(\d\d)(\d\d)(?:\d\d)?\s+[-+]?\d|\b(\d\d?):(\d\d)\b", re.IGNORECASE).search


@dataclass(frozen=True)
class PastedContact:
    """Each input is as it would be typed, and empty if the record does not give it. A is the receiver.

    `missing` says which end has no place, if one has none, and `needs_only_home` whether a home would mend that.
    """

    a: str
    b: str
    freq: str
    time: str
    notes: list[str]
    missing: str
    needs_only_home: bool


def read_pasted(text: str, home: str = "", now_s: float | None = None) -> PastedContact | None:
    """Return None if the text is a place, or is no record. `home` stands for the owner of a log or of a decode."""
    with suppress(InputError):
        find_place(text)
        return None
    text = text.strip()[:_LONGEST_TEXT]
    reports = _reports(text)
    if reports is None:
        return None
    notes = [f"Only the first of the {len(reports)} records is used; a log check takes them all."] * (len(reports) > 1)
    if mode := other_mode(reports.propagation[0]):
        notes.append(f"The record names {mode} as the propagation mode, not Es.")
    when = moment_text(reports.time_s[0], reports.has_clock[0])
    if not when and (when := _latest_time(text, time.time() if now_s is None else now_s)):
        notes.append(
            f"The record has no full date, so {when[:10]} is taken. Change the time (--time) if that is wrong."
        )
    is_own = reports.origin[0] != SPOTTED
    a = _place(reports.place_a[0], reports.call_a[0]) or (home if is_own else "")
    b = _place(reports.place_b[0], reports.call_b[0])
    unplaced = [] if a else ["your own station" if is_own else reports.call_a[0] or "the spotter"]
    unplaced += [] if b else [reports.call_b[0] or "the other station"]
    missing = f"The record gives no locator for {' or '.join(unplaced)}" if unplaced else ""
    freq = f"{reports.freq_mhz[0]:.10g}" if reports.freq_mhz[0] > 0 else ""
    return PastedContact(a, b, freq, when, notes, missing, needs_only_home=bool(is_own and b and not a))


def _reports(text: str) -> RecordBlock | None:
    if _adif_tag(text) and "<eor>" not in text.lower():
        text += "<eor>"  # easily left behind when a record is copied
    try:
        items = list(read_log(Source.from_bytes("record", text.encode(errors="replace")), ReadOptions(ALL)))
    except InputError:
        return None
    for item in items:
        # One locator and nothing else is likelier a mistyped place.
        if isinstance(item, RecordBlock) and len(item) and (item.call_b[0] or (item.place_a[0] and item.place_b[0])):
            return item
    reasons = [item.reason for item in items if isinstance(item, Skips)]
    if reasons and (_adif_tag(text) or len(text.split()) > _MOST_WORDS_IN_A_PLACE):
        raise InputError(f"the record cannot be used: {reasons[0]}")
    return None


def _place(place: str, call: str) -> str:
    if place:
        return tidy_locator(place) if is_locator(place) else place
    beacon = call.removesuffix("/B")
    return beacon if station_key(beacon) in stations_by_key() else ""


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
