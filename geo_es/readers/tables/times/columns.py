"""Settles how a table writes its times: in which columns, zone and style. Nothing is settled silently."""

import re
from collections.abc import Iterator
from datetime import UTC, timedelta, tzinfo

from geo_es.distinct import distinct_values
from geo_es.errors import quote
from geo_es.messages import Note
from geo_es.readers.batch import NeedsAnswer, parsed_or
from geo_es.readers.tables.cells import cell_blocks
from geo_es.readers.tables.headings import TIME_HEADINGS, TIME_SPELLINGS, is_utc, read_heading
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.zones import may_hide_zone, speaks_of_times, zone_in_heading, zone_in_title
from geo_es.readers.values.clocks import parse_clock
from geo_es.readers.values.dates import lacks_year
from geo_es.readers.values.zones import UNCLEAR_WORDS, find_zone

# How a column of bare numbers gives the time of day.
AS_WRITTEN, HHMM, HHMMSS = "as written", "HHMM", "HHMMSS"
WHOLE_HOURS, DECIMAL_HOURS, HOURS_POINT_MINUTES, DAY_FRACTIONS = (
    "whole hours",
    "decimal hours",
    "hours and minutes",
    "fractions of a day",
)
RANGES, OFFSETS = "ranges, each by its start", "times with their offsets from UTC"
LOCAL_TIME, HALF_OF_DAY = "local_time", "half_of_day"

_NUMBER = re.compile(r"(\d{1,6})(?:[.,](\d+))?")
# A spreadsheet may group the digits of 1530.
_GROUPED_HHMM = re.compile(r"(?:1[.,]\d|2[.,][0-3])[0-5]\d|\d{3}")
_PART_OF_A_TIME = re.compile(
    r"\d\d?[:h]\d\d.*|1\d{9}|\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*|[ap]\.?m\.?", re.IGNORECASE
)
_HALF_OF_DAY = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)
# Such a cell may be a range, or a time and its offset.
DASHED = re.compile(r"(\d\d?:\d\d|\d{4}) ?- ?(\d\d?:\d\d|\d{4})")
# A table's clocks may change between summer and winter.
_MOST_OFFSETS = 2


def settle_time_columns(table: Table) -> None:
    """Keep only the time fields that will be used, so that the rest can be remarked on."""
    columns = table.columns

    def rename(old: str, new: str) -> None:
        columns[new] = columns.pop(old)

    def is_small_number(name: str) -> bool:
        return name in columns and table.mostly(columns[name], re.compile(r"\d\d?(?:\.0+)?").fullmatch)

    if "year" in columns and "month" in columns and "day" not in columns and is_small_number("date"):
        rename("date", "day")
    date_parts = [
        parts for parts in (("year", "month", "day"), ("year", "day_of_year")) if columns.keys() >= set(parts)
    ]
    if "date" not in columns and "day" in columns and not date_parts:
        rename("day", "date")
    if "hour" in columns and "time" in columns and "date" not in columns and not date_parts:
        rename("time", "date")  # a "time" that holds only the date is no rarity
    if "time" not in columns and "hour" in columns:
        rename("hour", "time")
    used = {"date", "time", *(date_parts[0] if date_parts and "date" not in columns else ())}
    if "date" in columns and any(map(lacks_year, table.column_values(columns["date"]))):
        used.add("year")
    if is_small_number("time") and "minute" in columns:
        used |= {"minute", "second"}
    if "zone" in columns and _holds_zones(table, columns["zone"]):
        used.add("zone")
    for name in TIME_HEADINGS.keys() - used:
        columns.pop(name, None)
    after_time = columns.get("second", columns.get("minute", columns.get("time", -2))) + 1
    if after_time in table.unused_columns() and table.mostly(after_time, _HALF_OF_DAY.fullmatch):
        columns[HALF_OF_DAY] = after_time
        after_time += 1
    if "zone" not in columns and after_time in table.unused_columns() and table.mostly(after_time, _names_zone):
        columns["zone"] = after_time
    if is_utc(zone_words(table, "time")):
        local_clocks = [at for at in table.unused_columns() if _is_other_clock(table, at)]
        if local_clocks:
            columns[LOCAL_TIME] = local_clocks[0]


def _names_zone(cell: str) -> bool:
    """A bare offset could be a signal report, and a column of MSK a mode."""
    return cell[0].isalpha() and cell.lower() != "msk" and bool(find_zone(cell) or cell.lower() in UNCLEAR_WORDS)


def _is_other_clock(table: Table, at: int) -> bool:
    heading = table.column_names()[at]
    zone = zone_in_heading(heading)
    return not is_utc(zone) and (read_heading(heading)[0] == "time" or bool(zone and _looks_like_time(table, at)))


def _holds_zones(table: Table, at: int) -> bool:
    """Under a heading of just "zone", a bare number is likelier to be a CQ zone than hours ahead of UTC."""
    numbers_count = read_heading(table.column_names()[at])[0] != "zone"
    return table.mostly(at, lambda cell: find_zone(cell) or (numbers_count and find_zone(f"+{cell}")))


def zone_words(table: Table, name: str) -> str:
    return zone_in_heading(table.heading(name))


def table_zone(table: Table, given: tzinfo | None) -> tuple[tzinfo, str]:
    """Return the zone of the times that name none, and who says so: the heading, or the user, or the title."""
    if table.layout or not table.columns.keys() & {"time", "date"}:
        return UTC, ""
    in_heading = zone_words(table, "time") or zone_words(table, "date")
    in_title = zone_in_title(table.title) or zone_in_title(table.sheet)
    claims = [(find_zone(in_heading), "the heading says"), (given, "you say")]
    if not in_heading or not is_utc(in_title):  # under a heading of "local", a title may say what that means
        claims.append((find_zone(in_title), "the title says"))
    for zone, who in claims:
        if zone:
            return zone, who
    if (in_heading or in_title) and "zone" not in table.columns:
        raise NeedsAnswer(
            Note(
                f"{table.source.name}: its times are marked {quote(in_heading or in_title)}, "
                "which is not one time zone; give the zone",
                "--zone +09:00 or --zone Asia/Tokyo",
            )
        )
    return UTC, ""


def clock_style(table: Table) -> str:
    """Only the whole column shows whether 1530 is HHMM or HHMMSS, or whether 12.25 is 12:15 or 12:25."""
    if "time" not in table.columns or "minute" in table.columns:
        return AS_WRITTEN
    has_numbers = table.mostly(table.columns["time"], _NUMBER.fullmatch)
    if not has_numbers and not any(map(DASHED.fullmatch, table.column_values(table.columns["time"]))):
        return AS_WRITTEN
    clocks = {clock for cells in cell_blocks(table) for clock in distinct_values(cells["time"])[0]}
    if not has_numbers:
        return _dashed_style(clocks)
    numbers = [(number[1], number[2] or "") for number in map(_NUMBER.fullmatch, clocks) if number]
    longest = max((len(whole) for whole, _ in numbers), default=4)
    fractions = {fraction for _, fraction in numbers} - {""}
    if fractions and all(_GROUPED_HHMM.fullmatch(number[0]) for number in map(_NUMBER.fullmatch, clocks) if number):
        return HHMM
    if longest > 2:
        return AS_WRITTEN if fractions - {"0"} else HHMMSS if longest > 4 else HHMM
    if not fractions:
        return WHOLE_HOURS
    heading = table.column_names()[table.columns["time"]].lower()
    if re.search(r"dec|frac|\(h\)|\[h]", heading):
        return DECIMAL_HOURS
    if any(len(fraction) > 2 for fraction in fractions):
        return DECIMAL_HOURS if any(int(whole) for whole, _ in numbers) or "hour" in heading else DAY_FRACTIONS
    hundredths = {int(fraction.ljust(2, "0")) for fraction in fractions}
    return DECIMAL_HOURS if max(hundredths) >= 60 or hundredths <= {0, 25, 50} else HOURS_POINT_MINUTES


def _dashed_style(clocks: set[str]) -> str:
    """They are offsets only if all could be, if they are few, and if something in the column is no range."""
    ends = {dashed[2] for dashed in map(DASHED.fullmatch, clocks) if dashed}
    if len(ends) > _MOST_OFFSETS or not all(find_zone(f"-{end}") for end in ends):
        return RANGES
    signed = (parsed_or(None, parse_clock, clock) for clock in clocks if "-" in clock or "+" in clock)
    return OFFSETS if any(clock and clock.zone for clock in signed) else RANGES


def time_notes(table: Table, zone: tzinfo, who_says: str, style: str) -> Iterator[str]:
    names = table.column_names()
    ahead = zone.utcoffset(None)
    if ahead != timedelta():
        offset = f" (UTC{ahead.total_seconds() / 3600:+g})" if ahead and not str(zone).startswith("UTC") else ""
        yield f"times that name no zone are read as {zone}{offset}, as {who_says}"
    elif not who_says and (unread := _unread_words(table)):
        yield Note(f"times with no zone are read as UTC; if {unread} means local time, give the time zone", "--zone")
    if style in (DECIMAL_HOURS, HOURS_POINT_MINUTES, DAY_FRACTIONS, RANGES, OFFSETS):
        yield f"{quote(names[table.columns['time']])} is read as {style}"
    if LOCAL_TIME in table.columns:
        yield f"{quote(names[table.columns[LOCAL_TIME]])} is not used, except where the UTC is blank"
    unused = [quote(names[at]) for at in table.unused_columns() if _looks_like_time(table, at)]
    if unused and not table.layout:
        yield f"{', '.join(unused[:5])} may be part of a time, but {'is' if len(unused) == 1 else 'are'} not used"


def _looks_like_time(table: Table, at: int) -> bool:
    spelling = read_heading(table.column_names()[at])[0]
    by_heading = spelling != "zone" and spelling in TIME_SPELLINGS
    return (by_heading and bool(table.column_values(at))) or table.mostly(at, _PART_OF_A_TIME.fullmatch)


def _unread_words(table: Table) -> str:
    """Name the heading or title that may give a zone in words that we do not know."""
    if table.layout or "zone" in table.columns or not table.columns.keys() & {"time", "date"}:
        return ""
    heading = table.heading("time" if "time" in table.columns else "date")
    if may_hide_zone(heading):
        return quote(heading)
    return "the title" if speaks_of_times(table.title) else ""
