"""A table as people save it: finds the delimiter, the header and which column is which."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import partial
from itertools import islice
from typing import NamedTuple, Self, TypeAlias

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines, text_head
from geo_es.readers.tables.headings import match_headings, plain_heading
from geo_es.readers.tables.json_rows import json_rows, looks_like_json
from geo_es.readers.tables.rows import DELIMITERS, Row, aligned_rows, column_starts, text_rows
from geo_es.readers.tables.workbook import workbook_sheets
from geo_es.readers.values.dates import AmbiguousDates, check_date_order, proven_order, with_year
from geo_es.readers.values.times import date_part
from geo_es.readers.values.zones import parse_zone

_SAMPLE_ROWS = 80
# East Asian keyboards type these wide forms of the ASCII characters.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}


# A column for each of some fields; and under a file's name, the same for that file alone.
ColumnChoices: TypeAlias = Mapping[str, str | Mapping[str, str]]


class Layout(NamedTuple):
    """A program's table with no header, known by the shape of its rows. `tidy` mends a row before it is read."""

    fits: Callable[[list[str]], object]
    columns: dict[str, int]
    frequency_unit: str
    tidy: Callable[[list[str]], list[str]] | None = None
    name: str = ""


@dataclass(frozen=True)
class TableOptions:
    """What the user says of their tables. `columns` gives a field's heading or number, or nothing for no column.

    `file_columns` does the same for single files, by their names.
    """

    date_order: str | None = None
    zone: tzinfo | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    file_columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @classmethod
    def checked(
        cls, date_order: str | None, zone: str | None, columns: ColumnChoices | None, fields: Iterable[str]
    ) -> Self:
        given = dict(columns or {})
        by_file = {name: choices for name, choices in given.items() if isinstance(choices, Mapping)}
        for_all = {name: str(column) for name, column in given.items() if name not in by_file}
        if unknown := set(for_all).union(*by_file.values()) - set(fields):
            raise InputError(f"unknown field {quote(min(unknown))}; choose from {', '.join(fields)}")
        return cls(check_date_order(date_order), parse_zone(zone), for_all, by_file)

    def columns_of(self, file: str) -> dict[str, str]:
        return {**self.columns, **{name: str(column) for name, column in self.file_columns.get(file, {}).items()}}


@dataclass
class Table:
    source: Source
    read: Callable[[], Iterator[Row]]
    date_order: str | None
    delimiter: str = ""  # of a text
    sheet: str = ""  # of a workbook
    sample: list[list[str]] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    header_line: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    layout: Layout | None = None
    title: str = ""

    def rows(self) -> Iterator[Row]:
        return self.data_rows(self.read())

    def data_rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        tidy = self.layout.tidy if self.layout else None
        for number, cells in rows:
            if number > self.header_line and cells != self.header:
                yield number, tidy(cells) if tidy else cells

    def fields(self, cells: list[str]) -> dict[str, str]:
        """Return a row's cells by field, without the empty ones."""
        found = {name: cells[at] for name, at in self.columns.items() if at < len(cells) and cells[at]}
        return {name: text if text.isascii() else text.translate(_FULL_WIDTH) for name, text in found.items()}

    def unused_columns(self) -> list[int]:
        return [at for at in range(len(self.column_names())) if at not in self.columns.values()]

    def mostly(self, at: int, fits: Callable[[str], object]) -> bool:
        values = self.column_values(at)
        return 2 * sum(bool(fits(value)) for value in values) > len(values)

    def column_names(self) -> list[str]:
        width = max(map(len, [self.header, *self.sample]))
        return [(self.header[at : at + 1] or [""])[0] or f"column {at + 1}" for at in range(width)]

    def column_values(self, at: int) -> list[str]:
        return [cells[at] for cells in self.sample if at < len(cells) and cells[at]]

    def frequency_unit(self) -> str:
        if self.layout:
            return self.layout.frequency_unit
        heading = plain_heading(self.column_names()[self.columns["freq"]]) if "freq" in self.columns else ""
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

    def order_of_dates(self, asking: str) -> str:
        """Return the order that the user gave, or else the one that the file's other dates prove."""
        self.date_order = self.date_order or proven_order(_date_text(self.fields(cells)) for _, cells in self.rows())
        if not self.date_order:
            raise AmbiguousDates(
                f"{self.source.name}: the date {quote(asking)} could have the day or the month first, "
                "or even the year; give the date order (--date-order dmy, mdy or ymd)"
            )
        return self.date_order


def open_tables(
    source: Source, headings: Mapping[str, str], date_order: str | None, layouts: tuple[Layout, ...] = ()
) -> list[Table]:
    """Return the table in a text, or one for each sheet that has rows.

    `headings` lists, for each field, the headings that mean it, best first.
    """
    head = "" if source.is_workbook else text_head(source)
    if looks_like_json(head):
        return [_json_table(source, headings, date_order)]
    if source.is_workbook:
        sheets = [Table(source, read, date_order, sheet=name) for name, read in workbook_sheets(source).items()]
        starts = [(table, table.read()) for table in sheets]
    else:
        lines = [(number, line) for number, line in enumerate(head.split("\n"), 1) if line.strip()]
        texts = [Table(source, partial(_rows, source, mark), date_order, mark) for mark in DELIMITERS]
        starts = [(table, text_rows(lines, table.delimiter)) for table in texts]
    samples = ((table, list(islice(rows, _SAMPLE_ROWS))) for table, rows in starts)
    guesses = [(_lay_out(table, rows, headings, layouts), table) for table, rows in samples if rows]
    if not guesses:
        raise InputError("the file is empty")
    if source.is_workbook:
        return [table for _, table in guesses]
    # Spaces part the columns only if nothing else does, since titles and headings hold them too.
    best = max(guesses, key=lambda guess: (guess[0] > (0, 0, 0) and guess[1].delimiter != " ", guess[0]))[1]
    if best.delimiter == " " and best.header and any(len(cells) != len(best.header) for cells in best.sample):
        _read_by_alignment(best, [(number, line) for number, line in lines if number >= best.header_line])
    return [best]


def _read_by_alignment(table: Table, lines: list[tuple[int, str]]) -> None:
    """Where some cells are blank or hold spaces, only their places under the headings tell them apart."""
    starts = column_starts([line for _, line in lines[:_SAMPLE_ROWS]])
    if len(starts) == len(table.header):
        table.read = lambda: aligned_rows(numbered_lines(table.source), starts)
        table.sample = [cells for _, cells in aligned_rows(lines[1:_SAMPLE_ROWS], starts)]


def correct_columns(tables: list[Table], choices: Mapping[str, str]) -> None:
    """Take the user's word for which column is which. A column need not be on every sheet."""
    for column in choices.values():
        if column and tables and all(table.find(column) is None for table in tables):
            raise InputError(f"no column {quote(column)}; the columns are {quote(', '.join(tables[0].column_names()))}")
    for table in tables:
        for name, column in choices.items():
            table.place(name, table.find(column))


def _json_table(source: Source, headings: Mapping[str, str], date_order: str | None) -> Table:
    (_, header), *rows = json_rows(source)
    sample = [cells for _, cells in rows[:_SAMPLE_ROWS]]
    return Table(
        source, partial(iter, rows), date_order, sample=sample, header=header, columns=match_headings(header, headings)
    )


def _rows(source: Source, delimiter: str) -> Iterator[Row]:
    return text_rows(numbered_lines(source), delimiter)


def _lay_out(
    table: Table, rows: list[Row], headings: Mapping[str, str], layouts: tuple[Layout, ...]
) -> tuple[int, int, int]:
    """Find a table's header and columns in its first rows, and return how well they fit."""
    cells_only = [cells for _, cells in rows]
    matches = [match_headings(cells, headings) for cells in cells_only]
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


def _holds_data(cells: list[str]) -> bool:
    return any(is_locator(cell) or re.fullmatch(r"[-\d.,:/ ]*\d", cell[:40]) for cell in cells)


def _date_text(fields: Mapping[str, str]) -> str:
    return date_part(with_year(fields.get("date", ""), fields.get("year", "")) or fields.get("time", ""))
