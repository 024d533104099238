"""Users' own beacon lists, as people find them: tables, pasted text and saved web pages.

No two published lists share a layout, so every row is read by one rule. A heading says what a cell is, and where no
heading does, the cell's shape says it.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import chain

from geo_es.earth.coordinates import looks_like_coordinates, parse_coordinates
from geo_es.earth.locator import is_locator, locator_at, locator_fault, tidy_locator
from geo_es.errors import InputError, quote
from geo_es.radio.stations import HEARD_LATELY_S, Beacon
from geo_es.radio.times import iso_utc
from geo_es.readers.batch import BadRecord, Remark, Unusable, parse_each
from geo_es.readers.beacon_lists.cells import bare_call, frequency_mhz, says_off, status_in
from geo_es.readers.beacon_lists.entries import HEADINGS, Entry, EntryFinder, is_beacon_row
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines, text_head
from geo_es.readers.tables.rows import Row
from geo_es.readers.tables.table import Layout, Table, open_tables
from geo_es.readers.tables.web_page import looks_like_web_page, web_page_rows
from geo_es.readers.values.dates import date_readings, proven_order
from geo_es.readers.values.times import date_part, parse_moment

MAX_BEACONS = 50_000
_MSHV = Layout(
    lambda cells: len(cells) >= 3 and re.fullmatch(r"\d+[MG]", cells[1], re.I) and cells[2].isdigit(),
    {"call": 0, "freq": 2, "locator": 3},
    "khz",
)
_MSHV_HEADINGS = ["call", "band", "kHz", "locator"]
_DATE_IN_TITLE = re.compile(r"\d\d? [A-Za-z]{3,9},? \d{4}|\d\d\.\d\d\.\d{4}|\d{4}-\d\d-\d\d")


def read_beacon_list(source: Source, date_order: str | None = None) -> Iterator[tuple[int, Beacon] | Unusable | Remark]:
    """Yield each beacon with the number of its row. One that the list places only by a town has no locator yet."""
    found_any = False
    for rows in _sheets(source):
        finder = EntryFinder()
        entries = []
        for entry in parse_each(rows, finder.parse):
            entries.append(entry)
            if len(entries) > MAX_BEACONS:
                raise InputError(f"more than the limit of {MAX_BEACONS:,} rows in a beacon list")
        sound = [entry for entry in entries if isinstance(entry, Entry)]
        if not sound and not (entries and finder.has_headings):
            continue
        found_any = True
        dates = _Dates(sound, finder.title, date_order)
        yield from (entry for entry in entries if isinstance(entry, Unusable))
        yield from parse_each(((entry.number, entry) for entry in sound), dates.numbered_beacon)
        if dates.unclear:
            yield Remark(
                f"{source.name}: a date such as {quote(dates.unclear)} could have the day or the month first, so it is "
                "not used. To use it, give the date order (--date-order dmy or mdy)."
            )
    if not found_any:
        raise InputError("not a beacon list: no row has a callsign and a frequency")


def _sheets(source: Source) -> list[Iterator[Row]]:
    """Return the rows of each sheet, headings and titles included. A line of plain text is a row of one cell."""
    if not source.is_workbook and looks_like_web_page(text_head(source)):
        return [web_page_rows(source)]
    tables = open_tables(source, HEADINGS, None, (_MSHV,))
    if tables[0].delimiter and not _is_delimited(tables[0]):
        return [((number, [line]) for number, line in numbered_lines(source))]
    return [chain(_unwritten_headings(table), table.read()) for table in tables]


def _is_delimited(table: Table) -> bool:
    """A comma in 'Dallas, TX' makes no table: the mark must part the callsign from the frequency."""
    has_columns = {"call", "freq"} <= table.columns.keys() or any(map(is_beacon_row, [table.header, *table.sample]))
    return table.delimiter != " " and has_columns


def _unwritten_headings(table: Table) -> list[Row]:
    """MSHV's list has no headings, and those of JSON are its keys."""
    if table.layout:
        return [(0, _MSHV_HEADINGS)]
    return [] if table.delimiter or table.sheet else [(0, table.header)]


class _Dates:
    """Dates a list's beacons: by their own cells, or else by the list's title."""

    def __init__(self, entries: list[Entry], title: str, order: str | None) -> None:
        texts = (entry.fields.get(name, "") for entry in entries for name in ("date", "heard"))
        self._order = order or proven_order(map(date_part, texts))
        self.unclear = ""
        in_title = _DATE_IN_TITLE.search(title)
        self._list_s = self._time_s(in_title[0]) if in_title else None

    def numbered_beacon(self, number: int, entry: Entry) -> tuple[int, Beacon]:
        beacon = _beacon(entry)
        heard_s = self._time_s(entry.fields.get("heard", ""))
        if beacon.status == "unknown" and heard_s and datetime.now(UTC).timestamp() - heard_s <= HEARD_LATELY_S:
            beacon = beacon._replace(status="operational")
        dated_s = self._time_s(entry.fields.get("date", "")) or self._list_s or heard_s
        return number, beacon._replace(as_of=iso_utc(dated_s)[:10] if dated_s else "")

    def _time_s(self, text: str) -> float | None:
        if not self._order and len(set(date_readings(date_part(text)).values())) > 1:
            self.unclear = text
        elif text:
            with suppress(BadRecord):  # 0000-00-00 and the like: the entry is still good, but undated
                return parse_moment(text, "", lambda _: self._order or "").time_s
        return None


def _beacon(entry: Entry) -> Beacon:
    fields = entry.fields
    status = status_in(fields.get("status", ""))
    if status == "unknown" and any(map(says_off, entry.remarks)):
        status = "off"
    place = ", ".join(fields[name] for name in ("place", "state", "country") if name in fields)
    locator, fault = _locator(fields)
    if fault and not place:
        raise BadRecord(fault)
    return Beacon(
        bare_call(fields["call"]), frequency_mhz(fields["freq"], entry.unit), locator, place, status, "", fault
    )


def _locator(fields: dict[str, str]) -> tuple[str, str]:
    """Return the locator that a row gives, if any; or else what is wrong with the position that it gives."""
    text, fault = fields.get("locator", ""), ""
    place = fields.get("place", "")
    for spelling in (text.replace(" ", ""), *re.findall(r"\w+", f"{text} {place}")):
        if is_locator(spelling):
            return tidy_locator(spelling), ""
    if re.search(r"\d", text):
        fault = f"{quote(text)} is not a locator: {locator_fault(text)}"
    position = fields.get("position") or ";".join(fields[name] for name in ("lat", "lon") if name in fields)
    position = position or next(filter(looks_like_coordinates, (text, place)), "")
    if re.search(r"\([\d.,]+\)", position):
        return "", f"{quote(position)} has brackets, which may mean a negative number; write a minus sign"
    if re.search("[1-9]", position):  # 0, 0 stands for a missing position
        try:
            return locator_at(*parse_coordinates(position)[:2]), ""
        except InputError as error:
            fault = str(error)
    return "", fault
