"""A table as people save it: finds the delimiter, the header and which column is which."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.rows import DELIMITERS, Row, text_rows
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines, text_head
from geo_es.readers.decoding.workbook import workbook_sheets
from geo_es.readers.values.dates import AmbiguousDates, proven_order
from geo_es.readers.values.times import Moment, date_part, parse_moment

_SAMPLE_ROWS = 80
# East Asian keyboards type these twins of the ASCII characters.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_UNIT = re.compile(r"(?:in)?([kmg]?hz|km|utc|gmt|deg)$")


class Layout(NamedTuple):
    """A program's table with no header, known by the shape of its rows."""

    fits: Callable[[list[str]], object]
    columns: dict[str, int]
    frequency_unit: str


@dataclass
class Table:
    source: Source
    part: str  # the delimiter of a text, or the sheet of a workbook
    read: Callable[[], Iterator[Row]]
    date_order: str | None
    sample: list[list[str]] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    header_line: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    layout: Layout | None = None
    title: str = ""
    remark: str = ""

    def rows(self) -> Iterator[Row]:
        return (row for row in self.read() if row[0] > self.header_line and row[1] != self.header)

    def fields(self, cells: list[str]) -> dict[str, str]:
        """Return a row's cells by field, without the empty ones."""
        found = {name: cells[at] for name, at in self.columns.items() if at < len(cells) and cells[at]}
        return {name: text if text.isascii() else text.translate(_FULL_WIDTH) for name, text in found.items()}

    def column_names(self) -> list[str]:
        width = max(map(len, [self.header, *self.sample]))
        return [(self.header[at : at + 1] or [""])[0] or f"column {at + 1}" for at in range(width)]

    def column_values(self, at: int) -> list[str]:
        return [cells[at] for cells in self.sample if at < len(cells) and cells[at]]

    def frequency_unit(self) -> str:
        if self.layout:
            return self.layout.frequency_unit
        heading = _plain(self.column_names()[self.columns["freq"]]) if "freq" in self.columns else ""
        unit = re.search("[kmg]?hz$", heading)
        return unit[0] if unit else ""

    def find(self, column: str) -> int | None:
        """Return the place of the column with this heading or number."""
        names = [heading.casefold() for heading in self.column_names()]
        numbers = [str(number) for number in range(1, len(names) + 1)]
        return next((known.index(column.casefold()) for known in (names, numbers) if column.casefold() in known), None)

    def place(self, name: str, at: int | None) -> None:
        """Take a field from a column, which then serves no other; or from none."""
        self.columns = {other: place for other, place in self.columns.items() if place != at and other != name}
        if at is not None:
            self.columns[name] = at

    def moment(self, fields: Mapping[str, str]) -> Moment:
        clock = fields.get("time", "")
        if clock.isdecimal() and len(clock) <= self._clock_digits:
            clock = clock.zfill(self._clock_digits).ljust(4, "0")
        return parse_moment(fields.get("date", ""), clock, lambda: self._order_of_dates(fields))

    @cached_property
    def _clock_digits(self) -> int:
        """Spreadsheets drop leading zeros, so only the whole column shows whether 1530 is HHMM or HHMMSS."""
        clocks = self.column_values(self.columns["time"])
        longest = max((len(clock) for clock in clocks if clock.isdecimal()), default=4)
        return 6 if longest > 4 else 2 if longest <= 2 else 4

    def _order_of_dates(self, asking: Mapping[str, str]) -> str:
        """Return the order that the user gave, or else the one that the file's other dates prove."""
        self.date_order = self.date_order or proven_order(_date_text(self.fields(cells)) for _, cells in self.rows())
        if not self.date_order:
            raise AmbiguousDates(
                f"{self.source.name}: the date {quote(_date_text(asking))} could have the day or the month first, "
                "or even the year; give the date order (--date-order dmy, mdy or ymd)"
            )
        return self.date_order


def open_tables(
    source: Source, headings: Mapping[str, str], date_order: str | None, layouts: tuple[Layout, ...] = ()
) -> list[Table]:
    """Return the table in a text, or one for each sheet that has rows.

    `headings` lists, for each field, the headings that mean it, best first.
    """
    starts: list[tuple[Table, Iterator[Row]]]
    if source.is_workbook:
        starts = [(Table(source, name, read, date_order), read()) for name, read in workbook_sheets(source).items()]
    else:
        lines = [(number, line) for number, line in enumerate(text_head(source).split("\n"), 1) if line.strip()]
        starts = [
            (Table(source, mark, partial(_rows, source, mark), date_order), text_rows(lines, mark))
            for mark in DELIMITERS
        ]
    samples = ((table, list(islice(rows, _SAMPLE_ROWS))) for table, rows in starts)
    guesses = [(_lay_out(table, rows, headings, layouts), table) for table, rows in samples if rows]
    if not guesses:
        raise InputError("the file is empty")
    if source.is_workbook:
        return [table for _, table in guesses]
    # Spaces part the columns only if nothing else does, since titles and headings hold them too.
    return [max(guesses, key=lambda guess: (guess[0] > (0, 0, 0) and guess[1].part != " ", guess[0]))[1]]


def _rows(source: Source, delimiter: str) -> Iterator[Row]:
    return text_rows(numbered_lines(source), delimiter)


def _lay_out(
    table: Table, rows: list[Row], headings: Mapping[str, str], layouts: tuple[Layout, ...]
) -> tuple[int, int, int]:
    """Find a table's header and columns in its first rows, and return how well they fit."""
    cells_only = [cells for _, cells in rows]
    matches = [_match_headings(cells, headings) for cells in cells_only]
    for layout in layouts:
        fitting = sum(bool(layout.fits(cells)) for cells in cells_only)
        if fitting and 2 * fitting >= len(rows) - 1 and max(map(len, matches[:5])) < 3:
            table.sample, table.columns, table.layout = cells_only, dict(layout.columns), layout
            return len(headings) + 1, 0, 0

    width, even_rows = Counter(map(len, cells_only)).most_common(1)[0]
    has_data = [*map(_holds_data, cells_only), False]
    familiar = [at for at in range(len(rows)) if len(matches[at]) > 1 and not has_data[at]]
    if familiar:
        # The first that heads data wins, since all above the header is taken for a title.
        at = next((at for at in familiar if has_data[at + 1]), max(familiar, key=lambda at: len(matches[at])))
    else:
        at = has_data.index(True) - 1 if any(has_data) else 0
    if familiar or (at >= 0 and len(cells_only[at]) >= max(2, width)):
        (table.header_line, table.header), table.columns = rows[at], matches[at]
        table.title = " ".join(cell for cells in cells_only[:at] for cell in cells)
    table.sample = [cells for number, cells in rows if number > table.header_line]
    locators = sum(bool(is_locator(cell)) for cells in table.sample for cell in cells)
    return (len(table.columns), locators, even_rows) if width > 1 else (len(table.columns), 0, 0)


def _match_headings(cells: list[str], headings: Mapping[str, str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for at, cell in enumerate(cells):
        plain = _plain(cell)
        places.setdefault(_UNIT.sub("", plain) or plain, at)
    columns = {}
    for name, spellings in headings.items():
        found = [places[spelling] for spelling in spellings.split() if spelling in places]
        if found:
            columns[name] = found[0]
    return columns


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:80].casefold())


def _holds_data(cells: list[str]) -> bool:
    return any(is_locator(cell) or re.fullmatch(r"[-\d.,:/ ]*\d", cell[:40]) for cell in cells)


def _date_text(fields: Mapping[str, str]) -> str:
    return date_part(fields.get("date") or fields.get("time", ""))
