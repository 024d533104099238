"""A table's times, as columns of seconds since 1970 UTC."""

import math
from datetime import UTC, datetime, tzinfo
from functools import partial

import numpy as np

from geo_es.arrays import Array, nearest_sorted
from geo_es.distinct import by_distinct
from geo_es.errors import quote
from geo_es.messages import join_notes
from geo_es.radio.times import DAY_S
from geo_es.readers.batch import BadRecord, Faults, parsed_or
from geo_es.readers.decoding.cutting import LONGEST_CELL, byte_grid, column_of, joined, split_joined
from geo_es.readers.tables.cells import Cells
from geo_es.readers.tables.headings import is_utc
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times import columns as styles
from geo_es.readers.tables.times.columns import LOCAL_TIME, clock_style, table_zone, time_notes, zone_words
from geo_es.readers.values.clocks import parse_clock
from geo_es.readers.values.dates import with_latest_year, with_year, year_in_full
from geo_es.readers.values.times import bare_day_s, read_time
from geo_es.readers.values.zones import find_zone, seconds_ahead

_ISO_DATE_LENGTH = 10
_QUARTER_HOUR_S = 900
_MOST_BEHIND_S = 10 * 3600
_WHICH_DATE = "the local time and the UTC fall on different days, and the date's heading does not say whose it is"


class TableTimes:
    """Make one once the table's columns are settled."""

    def __init__(self, table: Table, given_zone: tzinfo | None) -> None:
        self._table, self._given_zone = table, given_zone
        self._zone, who_says = table_zone(table, given_zone)
        self._style = clock_style(table)
        self._shares_date = "date" in table.columns and not is_utc(zone_words(table, "date"))
        self._local_zone = find_zone(zone_words(table, LOCAL_TIME)) or given_zone
        self._local_ahead_s = math.nan
        self._said = list(time_notes(table, self._zone, who_says, self._style))
        self._supplied_year = False

    @property
    def notes(self) -> list[str]:
        said = self._said + ["a date with no year is taken as the latest that it can be"] * self._supplied_year
        note = join_notes(f"{self._table.source.name}: ", join_notes(*said, between="; "), ".", between="")
        return [note] if said else []

    def moments(self, cells: Cells, faults: Faults) -> tuple[Array, Array]:
        """Return each row's time and whether it has a time of day, as in Moment."""
        dates, clocks = self._dates(cells), self._clocks(cells)
        shown_s, ahead_s = self._usual(dates, clocks)
        has_clock = ~np.isnan(shown_s)
        odd = np.flatnonzero(~has_clock)
        if len(odd):
            pairs = joined(dates[odd], clocks[odd])
            shown_s[odd], has_clock[odd], ahead_s[odd] = faults.parsed(self._any_time, pairs, (np.nan, 0, 0), odd).T
        unzoned = np.flatnonzero(np.isnan(ahead_s) & has_clock)
        ahead_s[unzoned] = self._table_ahead_s(shown_s[unzoned], unzoned, faults)
        time_s = shown_s - np.nan_to_num(ahead_s)
        if LOCAL_TIME in self._table.columns:
            self._fill_from_local_time(time_s, has_clock, dates, cells[LOCAL_TIME], faults)
        if LOCAL_TIME in self._table.columns and self._shares_date:
            time_s -= self._days_out_s(time_s, cells[LOCAL_TIME], faults)
        return time_s, has_clock

    def _dates(self, cells: Cells) -> Array:
        columns = self._table.columns
        if "year" in columns and "date" not in columns:
            year = by_distinct(lambda text: year_in_full(text).encode(), cells["year"], "S8")
            month, day, day_of_year = (
                by_distinct(_whole, cells[name], "S16") for name in ("month", "day", "day_of_year")
            )
            if "day_of_year" in columns:
                return joined(year, np.strings.zfill(day_of_year, 3), "-")
            return joined(joined(year, month, "-"), day, "-")
        dates = cells["date"]
        if "year" in columns:
            dates = column_of(by_distinct(lambda pair: with_year(*split_joined(pair)), joined(dates, cells["year"])))
        return self._with_zone(dates, cells) if "time" not in columns else dates

    def _clocks(self, cells: Cells) -> Array:
        clocks = cells["time"]
        if "minute" in self._table.columns:
            hours, minutes, seconds = (
                by_distinct(_two_digits, cells[name], "S8") for name in ("time", "minute", "second")
            )
            clocks = np.where(clocks == b"", b"", joined(joined(hours, minutes, ":"), seconds, ":"))
        elif self._style != styles.AS_WRITTEN:
            clocks = column_of(by_distinct(self._in_usual_style, clocks))
        if styles.HALF_OF_DAY in self._table.columns:
            clocks = np.where(clocks == b"", b"", joined(clocks, cells[styles.HALF_OF_DAY], " "))
        return self._with_zone(clocks, cells)

    def _with_zone(self, times: Array, cells: Cells) -> Array:
        if "zone" not in self._table.columns:
            return times
        zones = by_distinct(_after_a_clock, cells["zone"], "S64")
        return np.where(times == b"", times, np.strings.add(times, zones))

    def _in_usual_style(self, clock: str) -> str:
        if self._style in (styles.RANGES, styles.OFFSETS):
            dashed = styles.DASHED.fullmatch(clock)
            return (" to " if self._style == styles.RANGES else " UTC-").join(dashed.groups()) if dashed else clock
        whole, point, fraction = clock.replace(",", ".").partition(".")
        if not (whole + fraction).isdecimal() or not whole or len(whole) > 6:
            return clock
        if self._style in (styles.HHMM, styles.HHMMSS):
            return (whole + fraction * (len(fraction) == 3)).zfill(len(self._style))  # from 1530.0, or 1,530
        if self._style == styles.HOURS_POINT_MINUTES:
            return f"{whole}:{fraction.ljust(2, '0')}"
        hours = float(whole + point + fraction) * (24 if self._style == styles.DAY_FRACTIONS else 1)
        # Two decimals of an hour cannot give the seconds.
        seconds = 60 * round(60 * hours) if len(fraction) <= 3 else round(3600 * hours)
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    def _usual(self, dates: Array, clocks: Array) -> tuple[Array, Array]:
        """Read the dates apart from the clocks, since each has few distinct values. NaN marks what needs more care."""
        beside_date = not (dates != b"").any() or not (clocks != b"").any()
        if beside_date:
            dates, clocks = _part_iso(dates if (dates != b"").any() else clocks)
        midnight_s = by_distinct(lambda text: bare_day_s(text, self._table.order_of_dates), dates, float)
        seconds, ahead_s = by_distinct(lambda text: _fixed_clock(text, beside_date), clocks, (float, 2)).T
        return midnight_s + seconds, ahead_s.copy()

    def _any_time(self, pair: str) -> tuple[float, bool, float]:
        date, clock = split_joined(pair)
        read = partial(read_time, order=self._table.order_of_dates, local=self._given_zone)
        try:
            shown_s, has_clock, zone = read(date, clock)
        except BadRecord as fault:
            try:
                shown_s, has_clock, zone = read(
                    *(with_latest_year(text, datetime.now(UTC).date()) for text in (date, clock))
                )
            except BadRecord:
                raise fault from None
            self._supplied_year = True
        return shown_s, has_clock, seconds_ahead(zone, shown_s) if zone else math.nan

    def _table_ahead_s(self, shown_s: Array, rows: Array, faults: Faults) -> Array | float:
        fixed = self._zone.utcoffset(None)
        if fixed is not None:
            return fixed.total_seconds()
        quarters = shown_s // _QUARTER_HOUR_S
        return faults.parsed(lambda quarter: seconds_ahead(self._zone, quarter * _QUARTER_HOUR_S), quarters, 0.0, rows)

    def _fill_from_local_time(
        self, time_s: Array, has_clock: Array, dates: Array, local_clocks: Array, faults: Faults
    ) -> None:
        """Fill in the rows whose UTC is blank. The local clock's zone is named, or the rows with both show it."""
        written = np.flatnonzero(local_clocks != b"")
        shown_s = np.full(len(local_clocks), np.nan)
        shown_s[written] = by_distinct(self._local_shown_s, joined(dates[written], local_clocks[written]), float)
        both = np.flatnonzero(has_clock & ~np.isnan(shown_s))
        apart_s = np.round((shown_s[both] - time_s[both]) / _QUARTER_HOUR_S) * _QUARTER_HOUR_S
        apart_s = (apart_s + _MOST_BEHIND_S) % DAY_S - _MOST_BEHIND_S
        rows = np.flatnonzero(~has_clock & ~np.isnan(shown_s))
        if self._local_zone:
            ahead_s = faults.parsed(partial(seconds_ahead, self._local_zone), shown_s[rows], 0.0, rows)
        else:
            ahead_s = apart_s[nearest_sorted(both, rows)] if len(both) else np.full(len(rows), self._local_ahead_s)
        self._local_ahead_s = apart_s[-1] if len(both) else self._local_ahead_s
        rows, utc_s = rows[~np.isnan(ahead_s)], (shown_s[rows] - ahead_s)[~np.isnan(ahead_s)]
        # Beside a date, only the time of day is taken, just as if the UTC had been written.
        time_s[rows], has_clock[rows] = np.where(np.isnan(time_s[rows]), utc_s, time_s[rows] + utc_s % DAY_S), True

    def _local_shown_s(self, pair: str) -> float:
        shown_s, has_clock, _ = parsed_or((math.nan, False, math.nan), self._any_time, pair)
        return shown_s if has_clock else math.nan

    def _days_out_s(self, time_s: Array, local_clocks: Array, faults: Faults) -> Array:
        """Where a UTC and a local clock share one date, return how far a local date is ahead of the UTC one."""
        local_s = by_distinct(lambda text: _fixed_clock(text, False)[0], local_clocks, float)
        apart_h = (local_s - time_s % DAY_S) / 3600
        days = np.select([apart_h < -10, apart_h > 14], [1, -1], 0)  # zones lie from 10 hours behind to 14 ahead
        if not zone_words(self._table, "date"):
            faults.add(days != 0, f"{_WHICH_DATE}; head it {quote('Date (UTC)')} or {quote('Date (local)')}")
        return days * DAY_S


def _after_a_clock(zone: str) -> bytes:
    signed = f"+{zone}" if zone[:1].isdigit() else zone
    return (f" UTC{signed}" if signed.startswith(("+", "-")) else f" {signed}").encode()


def _whole(number: str) -> bytes:
    """pandas writes a column of whole numbers as 6.0 once it has a gap."""
    return number.removesuffix(".0").encode()


def _two_digits(number: str) -> bytes:
    return number.partition(".")[0].zfill(2).encode()


def _part_iso(stamps: Array) -> tuple[Array, Array]:
    """Cut each ISO 8601 stamp before its T or space. Any other text gets no clock."""
    width = min(LONGEST_CELL, max(stamps.itemsize, _ISO_DATE_LENGTH + 2))
    grid = byte_grid(stamps, width)
    between = grid[:, _ISO_DATE_LENGTH]
    is_iso = (
        (grid[:, 4] == ord("-")) & ((between == ord("T")) | (between == ord(" "))) & (grid[:, 13 % width] == ord(":"))
    )
    clocks = np.ascontiguousarray(grid[:, _ISO_DATE_LENGTH:]).view(f"S{width - _ISO_DATE_LENGTH}").ravel()
    return np.where(is_iso, stamps.astype(f"S{_ISO_DATE_LENGTH}"), b""), np.where(is_iso, clocks, b"")


def _fixed_clock(text: str, beside_date: bool) -> tuple[float, float]:
    """Return the seconds, and how far the clock's own zone is ahead of UTC; NaN for what is not there or not plain."""
    clock = parsed_or(None, parse_clock, text, beside_date)
    if clock and clock.zone is None:
        return clock.seconds, math.nan
    if clock and clock.zone and (ahead := clock.zone.utcoffset(None)) is not None:
        return clock.seconds, ahead.total_seconds()
    return math.nan, math.nan
