"""Users' own beacon lists, as people find them: tables, pasted text and saved web pages."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from itertools import chain, islice

from geo_es.earth.coordinates import looks_like_coordinates, parse_coordinates
from geo_es.earth.locator import is_locator, locator_at, locator_fault, tidy_locator
from geo_es.errors import InputError, quote
from geo_es.messages import Code, Note
from geo_es.radio.stations import HEARD_LATELY_S, Beacon
from geo_es.radio.times import iso_utc
from geo_es.readers.batch import BadRecord, Batch, batch_of, parse_each
from geo_es.readers.beacon_lists.cells import bare_call, bare_frequency, says_off, status_in
from geo_es.readers.beacon_lists.entries import Entry, EntryFinder, is_site_locator
from geo_es.readers.beacon_lists.lines import SCHEMA, aligned_lines, is_beacon_row
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines, text_head
from geo_es.readers.tables.opening import find_tables, settle_columns, split_at_headers
from geo_es.readers.tables.positions import position_notes, position_of
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.columns import zone_words
from geo_es.readers.tables.web_page import looks_like_web_page, web_page_rows
from geo_es.readers.values.dates import date_readings, proven_order
from geo_es.readers.values.times import date_part, read_time
from geo_es.readers.values.zones import find_zone, seconds_ahead

MAX_BEACONS = 50_000
MAX_CALL_CHARS, MAX_REMARK_CHARS = 64, 300
# Radio from the longest waves to the top of the highest amateur band, with room to spare.
_LEAST_MHZ, _MOST_MHZ = 0.001, 300_000
_DATE_IN_TITLE = re.compile(r"\d\d? [A-Za-z]{3,9},? \d{4}|\d\d\.\d\d\.\d{4}|\d{4}-\d\d-\d\d")


def read_beacon_list(source: Source, date_order: str | None = None) -> Iterator[Batch[list[tuple[int, Beacon]]]]:
    """Yield each beacon with the number of its row. One that the list places only by a town has no locator yet."""
    found_any = False
    for tables in _sheets(source):
        settle_columns([table for table in tables if not table.layout], {})
        finder = EntryFinder()
        parsed = chain.from_iterable(parse_each(table.rows(), partial(finder.parse, table)) for table in tables)
        rows = batch_of(parsed, lambda lists: list(chain.from_iterable(lists)))
        entries = rows.records or []
        if not entries and not (rows.skips and any({"call", "freq"} <= table.columns.keys() for table in tables)):
            continue
        found_any = True
        dates = _Dates(entries, finder.title, date_order)
        beacons = batch_of(parse_each(((entry.number, entry) for entry in entries), dates.numbered_beacon), list)
        notes = [dates.note(source.name), _status_note(source.name, entries), *chain(*map(position_notes, tables))]
        yield Batch(beacons.records, [*rows.skips, *beacons.skips], notes)
    if not found_any:
        raise InputError("not a beacon list: no row has a callsign and a frequency")


def _sheets(source: Source) -> Iterator[list[Table]]:
    """Yield the tables of each sheet, or of the whole file."""
    if not source.is_workbook and looks_like_web_page(text_head(source)):
        wholes = [Table(source, partial(web_page_rows, source), None)]
    else:
        wholes = find_tables(source, SCHEMA, None)
    for whole in wholes:
        if whole.delimiter and not _is_delimited(whole):
            whole = Table(source, lambda: ((number, [line]) for number, line in numbered_lines(source)), None)
        rows = list(islice(whole.read(), MAX_BEACONS + 1))
        if len(rows) > MAX_BEACONS:
            raise InputError(f"more than the limit of {MAX_BEACONS:,} rows in a beacon list")
        has_fixed_columns = whole.layout or (whole.header and not whole.header_line)
        yield (
            [whole]
            if has_fixed_columns
            else split_at_headers(replace(whole, read=partial(aligned_lines, rows)), SCHEMA)
        )


def _is_delimited(table: Table) -> bool:
    """A comma in 'Dallas, TX' makes no table: the mark must part the callsign from the frequency."""
    has_columns = {"call", "freq"} <= table.columns.keys() or any(map(is_beacon_row, [table.header, *table.sample]))
    return table.delimiter != " " and has_columns


class _Dates:
    """Dates a list's beacons: by their own cells, or else by the list's title."""

    def __init__(self, entries: list[Entry], title: str, order: str | None) -> None:
        texts = (entry.fields.get(name, "") for entry in entries for name in ("date", "heard"))
        self._order, self._unclear = order or proven_order(map(date_part, texts)), ""
        self._title = title
        in_title = _DATE_IN_TITLE.search(title)
        self._list_s = self._time_s(in_title[0], "") if in_title else None

    def numbered_beacon(self, number: int, entry: Entry) -> tuple[int, Beacon]:
        beacon = _beacon(entry, self._title)
        heard_s, own_s = (
            self._time_s(entry.fields.get(name, ""), zone_words(entry.table, name)) for name in ("heard", "date")
        )
        if beacon.status == "unknown" and heard_s and datetime.now(UTC).timestamp() - heard_s <= HEARD_LATELY_S:
            beacon = beacon._replace(status="operational")
        dated_s = own_s or self._list_s or heard_s
        return number, beacon._replace(as_of=iso_utc(dated_s)[:10] if dated_s else "")

    def note(self, file: str) -> str:
        text = (
            f"{file}: a date such as {quote(self._unclear)} could have the day or the month first, so it is not used."
        )
        return self._unclear and Note(
            f"{text} To use it, give the date order.", "--date-order dmy or mdy", Code.DATE_ORDER
        )

    def _time_s(self, text: str, zone_in_heading: str) -> float | None:
        if not self._order and len(set(date_readings(date_part(text)).values())) > 1:
            self._unclear = text
        elif text:
            with suppress(BadRecord):  # 0000-00-00 and the like: the entry is still good, but undated
                shown_s, has_clock, zone = read_time(text, "", lambda _: self._order or "")
                zone = zone or find_zone(zone_in_heading)
                return shown_s - seconds_ahead(zone, shown_s) if zone and has_clock else shown_s
        return None


def _status_note(file: str, entries: list[Entry]) -> str:
    words = dict.fromkeys(entry.fields.get("status", "") for entry in entries)
    unknown = [word for word in words if re.search(r"[^\W\d]", word) and status_in(word) == "unknown"]
    named = ", ".join(quote(word) for word in unknown[:5] if word.lower() != "unknown")
    return (
        named and f"{file}: a status such as {named} was not understood, so those beacons may or may not be on the air."
    )


def _beacon(entry: Entry, title: str) -> Beacon:
    fields = entry.fields
    status = status_in(fields.get("status", ""))
    if status == "unknown" and any(map(says_off, entry.remarks)):
        status = "off"
    place = ", ".join(fields[name] for name in ("place", "state", "country") if name in fields)
    locator, fault = _locator(entry.table, fields)
    if fault and not place:
        raise BadRecord(fault)
    # BeaconSpot gives MHz even at 47 GHz, and says so nowhere.
    freq_mhz = entry.table.frequency_mhz(bare_frequency(fields["freq"]), "mhz" * ("beacon list for" in title.lower()))
    if not freq_mhz:
        raise BadRecord("no frequency")
    if not _LEAST_MHZ <= freq_mhz <= _MOST_MHZ:
        raise BadRecord(
            f"frequency {quote(fields['freq'])} reads as {freq_mhz:.12g} MHz, which no beacon has; check its unit"
        )
    if len(call := bare_call(fields["call"])) > MAX_CALL_CHARS:
        raise BadRecord(f"the callsign is longer than the limit of {MAX_CALL_CHARS} characters")
    return Beacon(call, round(freq_mhz, 6), locator, place[:MAX_REMARK_CHARS], status, "", fault)


def _locator(table: Table, fields: dict[str, str]) -> tuple[str, str]:
    """Return the locator that a row gives, if any; or else what is wrong with the position that it gives."""
    text, fault = fields.get("locator", ""), ""
    place = fields.get("place", "")
    under_heading = filter(is_locator, (text.replace(" ", ""), *re.findall(r"\w+", text)))
    if spelling := next(chain(under_heading, filter(is_site_locator, re.findall(r"\w+", place))), ""):
        return tidy_locator(spelling), ""
    if re.search(r"\d", text):
        fault = f"{quote(text)} is not a locator: {locator_fault(text)}"
    try:
        in_one_cell = fields.get("position") or next(filter(looks_like_coordinates, (text, place)), "")
        position = position_of(table, fields) or in_one_cell
        if re.search("[1-9]", position):  # 0, 0 stands for a missing position
            return locator_at(*parse_coordinates(position)[:2]), ""
    except InputError as error:
        fault = str(error)
    return "", fault
