"""One pasted spot, decode line, log record or sentence, as the inputs of a path."""

import math
import re
import time
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from geo_es.earth.locator import is_locator, tidy_locator
from geo_es.errors import InputError
from geo_es.messages import Code, Note, as_note
from geo_es.model.bands import ALL, band_label, band_name, has_band
from geo_es.places import Place, find_home, find_place
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.radio.modes import other_mode
from geo_es.radio.placeholders import is_placeholder
from geo_es.radio.times import Moment, moment_text
from geo_es.readers.batch import BadRecord
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs import guessed_table
from geo_es.readers.logs.decodes.lines import MODE_SYMBOLS, OWN_TRANSMISSION
from geo_es.readers.logs.record import SENT, ReadOptions, Record, RecordBlock
from geo_es.readers.logs.spots.cluster import looks_like_node_spot, spot_clock_s
from geo_es.readers.logs.spots.comments import PAIR_PATTERN
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.headings import match_headings
from geo_es.records.calls.index import CallIndex
from geo_es.records.own_station import OwnStation
from geo_es.records.pasted.copied_case import CopiedCase, find_copied_case
from geo_es.records.pasted.frequency import find_frequency
from geo_es.records.pasted.sentence import sentence_record
from geo_es.records.pasted.when import When, find_when
from geo_es.records.pasted.words import Kind, Word, split_words
from geo_es.records.reading import LogReading
from geo_es.records.resolve import record_doubt_names, resolve

_LONGEST_TEXT, _LONGEST_SENTENCE = 10_000, 2000
_MOST_WORDS_IN_A_PLACE = 4
_adif_tag = re.compile(r"<\w+:\d+").search
_decode_clock = re.compile(r"^\d{4}(?:\d\d)?(?=\s*[-+]?\d+\s*[-+]?\d+\.\d)|(?<=\|)\d{6}(?=\|)", re.MULTILINE).search
_is_own_transmission = re.compile(rf"\d{{4,6}}\s+Tx\s+\d+\s+[{MODE_SYMBOLS}].*", re.IGNORECASE).fullmatch
_is_json = re.compile(r'[\[\s]*\{\s*"').match
_OWN_TRANSMISSION = f"the record cannot be used: it is {OWN_TRANSMISSION}; paste a line that you received"


@dataclass(frozen=True)
class PastedContact:
    """Each input is as it would be typed, and empty if the record does not give it. A is the receiver.

    `doubts` are those that the path cannot show by itself. `missing` says why an end has no place, if one has none.
    `unclear` says why "freq" or "time" is left empty though the text speaks of it. `shown` has the words for "a",
    "b", "freq" and "time", with whatever we supplied in brackets.
    """

    a: str
    b: str
    freq: str
    time: str
    doubts: list[str]
    notes: list[str]
    missing: str
    call_a: str
    call_b: str
    report: str
    unclear: dict[str, str]
    shown: dict[str, str]

    def understood(self, freq: str, time_utc: str) -> str:
        """Say it all in one line, given the frequency and the time that are in use."""
        parts = [f"{self.shown['a']} to {self.shown['b']}"]
        for name, label, used in (("freq", "frequency", freq), ("time", "time", time_utc)):
            is_ours = used == getattr(self, name)
            parts.append(
                f"no {label}" if not used else self.shown[name] if is_ours else f"{label} {used} (as you set it)"
            )
        return f"Read as: {'; '.join([*parts, *([f'report {self.report}'] if self.report else [])])}."


def read_pasted(text: str, home: str = "", now_s: float | None = None) -> PastedContact | None:
    """Return None if the text is a place, or is no report. `home` stands for a log's owner, or a nameless writer."""
    if copied := find_copied_case(text[:_LONGEST_TEXT]):
        return _from_copied_case(copied)
    with suppress(InputError):
        find_place(text)
        return None
    text = text.strip()[:_LONGEST_TEXT]
    if _is_own_transmission(text):
        raise InputError(_OWN_TRANSMISSION)
    own = OwnStation(find_home(home) if home else None, has_files=False)
    unclear: dict[str, str] = {}
    is_band = False
    if _has_a_reader(text):
        records, words = _records(text, own), _time_words(text)
    elif len(text) > _LONGEST_SENTENCE:
        raise InputError("the text is too long to be one report; paste only the part about the contact")
    elif sentence := sentence_record(text, own.home):
        (record, words), freq_mhz = sentence, math.nan
        try:
            freq_mhz, is_band = find_frequency(words)
        except BadRecord as fault:
            unclear["freq"] = as_note(fault).text
        records = RecordBlock.of([record._replace(freq_mhz=freq_mhz)])
    else:
        records = None
    if not records:
        return None

    first = records[np.flatnonzero(records.is_reception)[:1]]
    when = When(Moment(float(first.time_s[0]), bool(first.has_clock[0])))
    if math.isnan(when.moment.time_s):
        try:
            when = find_when(words, time.time() if now_s is None else now_s)
        except BadRecord as fault:
            unclear["time"] = as_note(fault).text
    calls = CallIndex()
    calls.add(records)
    resolved, skips, notes = resolve(first, own, calls)
    (record,), reason = first.rows(), as_note(skips[0].reason if skips else "")
    if reason and not reason.code:
        raise InputError(f"the record cannot be used: {reason}")
    notes += _notes(record, int(np.count_nonzero(records.is_reception)), when)
    call_a, call_b, place_a, place_b = resolved.call_a[0], resolved.call_b[0], resolved.place_a[0], resolved.place_b[0]
    freq = f"{record.freq_mhz:.10g}" if record.freq_mhz > 0 else ""
    shown = {
        "a": _end_words(call_a, place_a, record.place_a, own.home),
        "b": _end_words(call_b, place_b, record.place_b, None),
        "freq": _frequency_words(record.freq_mhz, is_band),
        "time": _time_in_words(when),
    }
    a, b = _typed(place_a, record.place_a, record.call_a), _typed(place_b, record.place_b, record.call_b)
    inputs = a, b, freq, moment_text(*when.moment), record_doubt_names(resolved)
    return PastedContact(*inputs, notes, _missing(reason, record), call_a, call_b, record.report, unclear, shown)


def _from_copied_case(case: CopiedCase) -> PastedContact:
    shown = {
        "a": " in ".join(filter(None, (case.call_a, case.a))),
        "b": " in ".join(filter(None, (case.call_b, case.b))),
        "freq": _frequency_words(float(case.freq), False) if case.freq else "",
        "time": case.time + " UTC" * (":" in case.time),
    }
    notes = ["The station was not heard, so there is no contact to explain."] if case.is_unheard else []
    labels = case.call_a, case.call_b, case.report
    return PastedContact(case.a, case.b, case.freq, case.time, [], notes, "", *labels, {}, shown)


def _has_a_reader(text: str) -> bool:
    """Say whether a program wrote the text: a spot, a decode, a log's record, or a table's row."""
    is_row = any(len(re.findall(mark, text)) >= 3 for mark in (r"\t", r"\|(?! )", r";(?! )", r",(?! )"))
    if is_row or _adif_tag(text) or _is_json(text) or looks_like_node_spot(text):
        return True
    with suppress(InputError):
        # A pair of locators would make a cluster spot of any sentence.
        table = guessed_table(_source(re.sub(PAIR_PATTERN, "", text, flags=re.IGNORECASE)))
        return table is None or len(match_headings(table.header, HEADINGS)) > max(1, len(table.header) / 3)
    return False


def _source(text: str) -> Source:
    return Source.from_bytes("record", text.encode(errors="replace"))


def _time_words(text: str) -> list[Word]:
    """Return the words that give the time of a record with no date. A spot's or a decode's has a field of its own."""
    line = next((line for line in text.splitlines() if looks_like_node_spot(line)), "")
    if (clock_s := spot_clock_s(line)) is not None:
        return [Word(Kind.CLOCK, f"{clock_s // 3600}:{clock_s // 60 % 60:02}z", "")]
    if decode := _decode_clock(text):
        return [Word(Kind.CLOCK, f"{decode[0]}z", "")]
    return split_words(text[:_LONGEST_SENTENCE])


def _notes(record: Record, count: int, when: When) -> list[str]:
    notes = [f"Only the first of the {count} records is used; a log check takes them all."] if count > 1 else []
    if mode := other_mode(record.propagation):
        notes.append(f"The record names {mode} as the propagation mode, not Es.")
    if {"date", "year"} & set(when.assumed):
        day = moment_text(when.moment.time_s, False)
        notes.append(
            Note(f"The record has no full date, so {day} is taken. If that is wrong, change the time.", "--time")
        )
    return notes


def _end_words(call: str, place: str, stated: str, home: Place | None) -> str:
    if not place:
        return f"{call or 'a station'} (place not known)"
    where = tidy_locator(place) if is_locator(place) else place
    if place.upper() != stated.upper() or is_placeholder(stated):
        is_beacon = _typed(place, stated, call) != where
        where += " (your home)" if home and place == home.text else " (listed site)" if is_beacon else " (looked up)"
    return f"{call} in {where}" if call else where


def _frequency_words(freq_mhz: float, is_band: bool) -> str:
    if not has_band(freq_mhz):
        return f"{freq_mhz:.10g} MHz{' (assumed)' if is_band else ''}"
    band = band_label(band_name(freq_mhz))
    return f"{band} ({freq_mhz:g} MHz assumed)" if is_band else f"{band}, {freq_mhz:.10g} MHz"


def _time_in_words(when: When) -> str:
    assumed = f" ({' and '.join(when.assumed)} assumed)" if when.assumed else ""
    return f"{moment_text(*when.moment)}{' UTC' if when.moment.has_clock else ''}{assumed}"


def _records(text: str, own: OwnStation) -> RecordBlock | None:
    if _adif_tag(text) and "<eor>" not in text.lower():
        text += "<eor>"  # easily left behind when a record is copied
    reading = LogReading([_source(text)], ReadOptions(ALL), own)
    try:
        records, skipped = next(reading.blocks())
    except InputError:
        return None
    # One locator and nothing else is likelier a mistyped place.
    if any(each.call_b or (each.place_a and each.place_b) for each in records[records.is_reception][:1].rows()):
        return records
    if (records.origin == SENT).any():
        raise InputError(_OWN_TRANSMISSION)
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
