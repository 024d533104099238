"""Sorts a log's records into contacts and skips, a batch at a time."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from geo_es.analysis.places import Place, place_areas
from geo_es.analysis.skips import SkipList
from geo_es.analysis.views.reflections import Paths
from geo_es.arrays import Array, Columns
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM
from geo_es.earth.locator import locator_fault
from geo_es.errors import quote
from geo_es.model.bands import ALL, VHF
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs import read_log
from geo_es.readers.logs.report import LogItem, OutOfBand, ReadOptions, Remark, Report
from geo_es.readers.records import Unusable

NO_HOME = "the owner's locator is missing; give a home locator (--home)"
_BATCH_RECORDS = 4096
_BATCH_SKIPS = 200_000
_LONGEST_CALL = 100

# Each mode's ADIF code, then what else logs and spots call it.
_OTHER_MODES = {
    spelling: name
    for name, spellings in {
        "aircraft scatter": "AS ACS AIRCRAFT",
        "aurora": "AUR AU AURORA",
        "auroral E": "AUE",
        "backscatter": "BS BACKSCATTER",
        "EME": "EME MOON MOONBOUNCE",
        "F2": "F2",
        "field-aligned irregularities": "FAI",
        "ground wave": "GWAVE GW",
        "internet link": "INTERNET ECH ECHOLINK IRL IRLP",
        "ionoscatter": "ION IONO IONOSCATTER",
        "line of sight": "LOS",
        "meteor scatter": "MS METEOR",
        "rain scatter": "RS RAIN",
        "repeater": "RPT REPEATER",
        "satellite": "SAT SATELLITE",
        "trans-equatorial": "TEP",
        "tropo": "TR TROPO TRS TRD",
    }.items()
    for spelling in spellings.split()
}


@dataclass(frozen=True)
class Reports(Columns):
    """Records that have passed screening. `time_s` is as in Moment, and `freq_mhz` NaN if unknown."""

    file: Array
    record: Array
    time_s: Array
    has_clock: Array
    call_a: Array
    call_b: Array
    place_a: Array
    place_b: Array
    freq_mhz: Array
    paths: Paths
    doubts: Array

    @property
    def instant_s(self) -> Array:
        return np.where(self.has_clock, self.time_s, np.nan)


def screen_logs(
    sources: list[Source], options: ReadOptions, home: Place | None, all_modes: bool
) -> Iterator[tuple[Reports, SkipList]]:
    """Yield at least one batch, and in them every record, as a report or as a skip."""
    for file, items in read_files(sources, partial(read_log, options=options)):
        more = True
        while more:
            skipped = SkipList()
            kept, more = _take_batch(file, items, options, all_modes, skipped)
            yield _locate(file, kept, home, skipped), skipped


def _take_batch(
    file: str, items: Iterator[LogItem], options: ReadOptions, all_modes: bool, skipped: SkipList
) -> tuple[list[Report], bool]:
    """Return the next reports that are wanted, and whether the file may have more."""
    kept, by_reason, taken, is_full = [], defaultdict(list), 0, False
    for item in islice(items, _BATCH_RECORDS):
        taken += 1
        if isinstance(item, OutOfBand):
            skipped.add(file, _out_of_band(options), item.records)
            is_full = len(skipped) > _BATCH_SKIPS
            if is_full:
                break
        elif isinstance(item, Remark):
            skipped.remarks.append(item.text)
        elif isinstance(item, Unusable):
            by_reason[item.reason].append(item.record)
        elif reason := _why_unwanted(item, options, all_modes):
            by_reason[reason].append(item.record)
        else:
            kept.append(item)
    for reason, records in by_reason.items():
        skipped.add(file, reason, records)
    return kept, is_full or taken == _BATCH_RECORDS


def _out_of_band(options: ReadOptions) -> str:
    return f"outside the band, {options.band}"


def _why_unwanted(report: Report, options: ReadOptions, all_modes: bool) -> str:
    if not options.band.holds(report.freq_mhz) and not (math.isnan(report.freq_mhz) and options.band in (VHF, ALL)):
        return _out_of_band(options) if report.freq_mhz > 0 else "the frequency is not known"
    other_mode = _other_mode(report.propagation[:40]) if report.propagation and not all_modes else None
    if other_mode:
        return f"names another propagation mode: {other_mode}"
    if not report.place_b:
        return "the other station's locator is missing"
    if "RR73" in (report.place_a.upper(), report.place_b.upper()):
        return "RR73 is a sign-off, not a locator"
    return "" if report.place_a or options.has_home else NO_HOME


def _other_mode(text: str) -> str | None:
    """Return the mode that a text names, unless it allows Es too. A long spelling may start a longer word."""
    words = re.findall("[A-Z0-9]+", text.upper())
    if "ES" in words:
        return None
    spellings = (spelling for word in words for spelling in (word, word[:5], word[:6]))
    return next((_OTHER_MODES[spelling] for spelling in spellings if spelling in _OTHER_MODES), None)


def _locate(file: str, kept: list[Report], home: Place | None, skipped: SkipList) -> Reports:
    home_text = home.text if home else ""
    places = [[report.place_a or home_text for report in kept], [report.place_b for report in kept]]
    # Home is known already. A locator holds its rows, so that its text is not parsed again for each.
    a = place_areas([report.place_a or (home.locator if home else "") for report in kept])
    b = place_areas(places[1])
    if home:
        a = a.with_rows(np.flatnonzero([not report.place_a for report in kept]), Areas.of([home.area]))
    unreadable = np.isnan(a.lat_deg) | np.isnan(b.lat_deg)
    for row in np.flatnonzero(unreadable):
        text = places[0 if np.isnan(a.lat_deg[row]) else 1][row]
        skipped.add(file, f"{quote(text)} is not a locator: {locator_fault(text)}", [kept[row].record])
    rows = np.flatnonzero(~unreadable)
    kept = [kept[row] for row in rows]
    freq_mhz = np.array([report.freq_mhz for report in kept], dtype=float)
    reports = Reports(
        np.full(len(kept), file, dtype=object),
        np.array([report.record for report in kept], dtype=np.int64),
        np.array([report.time_s for report in kept], dtype=float),
        np.array([report.has_clock for report in kept], dtype=bool),
        np.array([report.call_a[:_LONGEST_CALL] for report in kept], dtype=object),
        np.array([report.call_b[:_LONGEST_CALL] for report in kept], dtype=object),
        np.array([places[0][row] for row in rows], dtype=object),
        np.array([places[1][row] for row in rows], dtype=object),
        np.where(freq_mhz > 0, freq_mhz, np.nan),
        Paths.between(a[rows], b[rows]),
        np.zeros(len(kept), dtype=np.uint8),
    )
    antipodal = reports.paths.distance_km > ANTIPODAL_KM
    if antipodal.any():
        skipped.add(file, "the ends are antipodal, so no one route joins them", reports.record[antipodal])
    return reports[~antipodal]
