"""A table as people save it: finds the delimiter, the header and which column is which."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.rows import DELIMITERS, Row, text_rows, workbook_rows, workbook_sheets
from geo_es.readers.source import Source
from geo_es.readers.text import numbered_lines, text_head
from geo_es.readers.times import DATE_ORDERS, AmbiguousDates, Moment, date_order_shown, parse_moment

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
    header: list[str]
    header_line: int
    sample: list[list[str]]
    columns: dict[str, int]
    layout: Layout | None = None
    title: str = ""
    date_order: str | None = field(default=None, repr=False)

    def rows(self) -> Iterator[Row]:
        if self.source.is_workbook:
            rows = workbook_rows(self.source, self.part)
        else:
            rows = text_rows(numbered_lines(self.source), self.part)
        return (row for row in rows if row[0] > self.header_line and row[1] != self.header)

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
        return unit[0] if (unit := re.search("[kmg]?hz$", heading)) else ""

    def assign(self, name: str, column: str) -> None:
        """Take a field from the column with this heading or number; from none if `column` is empty."""
        names = [heading.casefold() for heading in self.column_names()]
        self.columns.pop(name, None)
        if column.casefold() in names:
            at = names.index(column.casefold())
        elif column.isdecimal() and 1 <= int(column) <= len(names):
            at = int(column) - 1
        elif column:
            raise InputError(f"no column {quote(column)}; the columns are {quote(', '.join(self.column_names()))}")
        else:
            return
        self.columns = {other: place for other, place in self.columns.items() if place != at} | {name: at}

    def moment(self, fields: Mapping[str, str]) -> Moment:
        return parse_moment(fields.get("date", ""), fields.get("time", ""), lambda: self.order_of_dates(fields))

    def order_of_dates(self, asking: Mapping[str, str]) -> str:
        """Return the order that the user gave, or else the one that the file's other dates prove."""
        if not self.date_order:
            shown = {date_order_shown(_date_text(self.fields(cells))) for _, cells in self.rows()}
            orders = [order for order in DATE_ORDERS if order in shown]
            if len(orders) != 1:
                raise AmbiguousDates(
                    f"{self.source.name}: the date {quote(_date_text(asking))} could have the day or the "
                    "month first; give the date order (--date-order dmy or mdy)"
                )
            self.date_order = orders[0]
        return self.date_order


def open_tables(source: Source, headings: Mapping[str, str], layouts: tuple[Layout, ...] = ()) -> list[Table]:
    """Return the table in a text, or one for each sheet that has rows.

    `headings` lists, for each field, the headings that mean it, best first.
    """
    if source.is_workbook:
        samples = {name: list(islice(workbook_rows(source, name), _SAMPLE_ROWS)) for name in workbook_sheets(source)}
        if not any(samples.values()):
            raise InputError("the workbook is empty")
        return [_guess(source, name, rows, headings, layouts)[1] for name, rows in samples.items() if rows]
    lines = [(number, line) for number, line in enumerate(text_head(source).split("\n"), 1) if line.strip()]
    samples = {delimiter: list(text_rows(lines[:_SAMPLE_ROWS], delimiter)) for delimiter in DELIMITERS}
    guesses = [_guess(source, delimiter, rows, headings, layouts) for delimiter, rows in samples.items() if rows]
    if not guesses:
        raise InputError("the file is empty")
    # Spaces part the columns only if nothing else does, since titles and headings hold them too.
    return [max(guesses, key=lambda guess: (guess[0] > (0, 0, 0) and guess[1].part != " ", guess[0]))[1]]


def _guess(
    source: Source, part: str, rows: list[Row], headings: Mapping[str, str], layouts: tuple[Layout, ...]
) -> tuple[tuple[int, int, int], Table]:
    """Return how well a way of splitting fits, and the table that it gives."""
    cells_only = [cells for _, cells in rows]
    for layout in layouts:
        if fitting := sum(bool(layout.fits(cells)) for cells in cells_only):
            top = max(cells_only[:5], key=lambda cells: len(_match_headings(cells, headings)))
            if 2 * fitting >= len(rows) - 1 and len(_match_headings(top, headings)) < 3:
                return (len(headings) + 1, 0, 0), Table(source, part, [], 0, cells_only, dict(layout.columns), layout)

    width, even_rows = Counter(map(len, cells_only)).most_common(1)[0]
    at = max(range(len(rows)), key=lambda at: len(_match_headings(cells_only[at], headings)))
    columns = _match_headings(cells_only[at], headings)
    if len(columns) < 2 or _holds_data(cells_only[at]):
        # No familiar header: take the row just above the data, if it is as wide.
        at = next((at for at, cells in enumerate(cells_only) if _holds_data(cells)), 1) - 1
        at = at if at >= 0 and len(cells_only[at]) > 1 and len(cells_only[at]) >= width else -1
        columns = _match_headings(cells_only[at], headings) if at >= 0 else {}
    line, header = rows[at] if at >= 0 else (0, [])
    title = " ".join(cell for cells in cells_only[: max(at, 0)] for cell in cells)
    table = Table(source, part, header, line, cells_only[at + 1 :], columns, title=title)
    locators = sum(bool(is_locator(cell)) for cells in table.sample for cell in cells)
    return (len(columns) * (len(header) > 1), locators * (width > 1), even_rows * (width > 1)), table


def _match_headings(cells: list[str], headings: Mapping[str, str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for at, cell in enumerate(cells):
        plain = _plain(cell)
        places.setdefault(_UNIT.sub("", plain) or plain, at)
    return {
        name: found[0]
        for name, spellings in headings.items()
        if (found := [places[spelling] for spelling in spellings.split() if spelling in places])
    }


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:80].casefold())


def _holds_data(cells: list[str]) -> bool:
    return any(is_locator(cell) or re.fullmatch(r"[-\d.,:/ ]*\d", cell[:40]) for cell in cells)


def _date_text(fields: Mapping[str, str]) -> str:
    return fields.get("date") or fields.get("time", "")
