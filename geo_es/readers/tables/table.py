"""A table: its rows, which column is which, and what a heading makes of the cells under it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from geo_es.errors import quote
from geo_es.messages import Note
from geo_es.model.bands import has_band
from geo_es.radio.callsigns import FROM_FULL_WIDTH
from geo_es.readers.decoding.source import Source
from geo_es.readers.tables.headings import frequency_unit
from geo_es.readers.tables.rows import Row
from geo_es.readers.tables.schema import Layout
from geo_es.readers.values.dates import AmbiguousDates, proven_order, with_year
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.times import date_part


@dataclass
class Table:
    source: Source
    read: Callable[[], Iterator[Row]]
    date_order: str | None
    delimiter: str = ""  # of a text
    kind: str = ""  # in words, for the user
    sheet: str = ""  # of a workbook
    sample: list[list[str]] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    header_line: int = 0
    columns: dict[str, int] = field(default_factory=dict)
    layout: Layout | None = None
    title: str = ""
    key: str = ""  # for the columns chosen for it, and for the tables of its file that have the same header
    guessed: list[str] = field(default_factory=list)  # the fields that no heading names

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
        return {name: text if text.isascii() else text.translate(FROM_FULL_WIDTH) for name, text in found.items()}

    def heading(self, name: str) -> str:
        at = self.columns.get(name, len(self.header))
        return self.header[at] if at < len(self.header) else ""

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

    def frequency_mhz(self, text: str, unit: str = "") -> float:
        """Read a cell of "freq" in its heading's unit, or else `unit`, unless only another unit puts it in a band."""
        if self.layout:
            return parse_frequency_mhz(text, self.layout.frequency_unit)
        named_unit, scale = frequency_unit(self.heading("freq"))
        freq_mhz = parse_frequency_mhz(text, named_unit or unit) * scale
        if has_band(freq_mhz) or not has_band(by_size_mhz := parse_frequency_mhz(text)):
            return freq_mhz
        return by_size_mhz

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
                Note(
                    f"{self.source.name}: the date {quote(asking)} could have the day or the month first, "
                    "or even the year; give the date order",
                    "--date-order dmy, mdy or ymd",
                )
            )
        return self.date_order


def _date_text(fields: Mapping[str, str]) -> str:
    return date_part(with_year(fields.get("date", ""), fields.get("year", "")) or fields.get("time", ""))
