"""Opens tables as people save them: finds the delimiter, the header and which column is which."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines, text_head
from geo_es.readers.tables.headings import match_headings
from geo_es.readers.tables.json_rows import json_rows, looks_like_json
from geo_es.readers.tables.positions import settle_position_columns
from geo_es.readers.tables.rows import DELIMITERS, Row, aligned_rows, column_starts, text_rows
from geo_es.readers.tables.schema import Schema, TableOptions
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.columns import settle_time_columns
from geo_es.readers.tables.web_page import looks_like_web_page, web_page_rows
from geo_es.readers.tables.workbook import workbook_sheets

_SAMPLE_ROWS, _TITLE_ROWS = 80, 5


def open_tables(
    source: Source, schema: Schema, options: TableOptions, guess: Callable[[Table], None] | None = None
) -> list[Table]:
    """Return the table in a text or in JSON, or those of a workbook or a web page, with their columns settled.

    A column is what the user says, else what its heading says, else what `guess` makes of its cells.
    """
    tables = find_tables(source, schema, options.date_order)
    numbers: dict[tuple[str, ...], int] = {}
    for number, table in enumerate(tables, 1):
        # Tables with no header may have nothing in common.
        table.key = f"{source.name}#{numbers.setdefault(tuple(table.header), number) if table.header else number}"
    settle_columns([table for table in tables if not table.layout], options.columns_of(source.name), guess, options)
    return tables


def settle_columns(
    tables: list[Table],
    choices: Mapping[str, str],
    guess: Callable[[Table], None] | None = None,
    options: TableOptions | None = None,
) -> None:
    """A column that the user names need not be on every sheet: a sheet that lacks it keeps its own."""
    for column in choices.values():
        if column and tables and all(table.find(column) is None for table in tables):
            raise InputError(f"no column {quote(column)}; the columns are {quote(', '.join(tables[0].column_names()))}")
    for table in tables:
        if guess:
            guess(table)
        chosen = {name: column for name, column in choices.items() if not column or table.find(column) is not None}
        chosen |= options.columns_only_of(table.key) if options else {}
        for name, column in chosen.items():
            table.place(name, table.find(column))
        table.guessed = [name for name in table.guessed if name in table.columns and name not in chosen]
        settle_position_columns(table)
        settle_time_columns(table)


def find_tables(source: Source, schema: Schema, date_order: str | None) -> list[Table]:
    """Return the tables with only the columns that their headings name."""
    head = "" if source.is_workbook else text_head(source)
    if looks_like_json(head):
        (_, header), *rows = json_rows(source)
        return [_table_of(Table(source, partial(iter, rows), date_order, kind="JSON"), header, schema)]
    if looks_like_web_page(head):
        return split_at_headers(Table(source, partial(web_page_rows, source), date_order, kind="web page"), schema)
    if source.is_workbook:
        sheets = workbook_sheets(source).items()
        tables = [Table(source, read, date_order, kind="xlsx", sheet=name) for name, read in sheets]
        starts = [(table, table.read()) for table in tables]
    else:
        lines = [(number, line) for number, line in enumerate(head.split("\n"), 1) if line.strip()]
        tables = [
            Table(source, partial(_rows, source, mark), date_order, mark, kind)
            for mark, kind in DELIMITERS.items()
            if mark in head or mark == "\t"
        ]
        starts = [(table, text_rows(lines, table.delimiter)) for table in tables]
    samples = ((table, list(islice(rows, _SAMPLE_ROWS))) for table, rows in starts)
    guesses = [(_lay_out(table, rows, schema), table) for table, rows in samples if rows]
    if not guesses:
        raise InputError("the file is empty")
    if source.is_workbook:
        return [table for _, table in guesses]
    best = max(guesses, key=lambda guess: _merit(*guess))[1]
    if best.delimiter == " " and best.header and any(len(cells) != len(best.header) for cells in best.sample):
        _read_by_alignment(best, [(number, line) for number, line in lines if number >= best.header_line])
    return [best]


def _merit(fit: tuple[int, int, int], table: Table) -> tuple[object, ...]:
    """Spaces part the columns only if nothing else finds a heading or a locator, since titles hold them too."""
    (columns, locators, even_rows), is_mark = fit, table.delimiter != " "
    return is_mark and columns + locators > 0, not is_mark and locators > 0, is_mark and even_rows > 0, fit


def split_at_headers(whole: Table, schema: Schema) -> list[Table]:
    """Cut rows that fit in memory into a table under each header, since a page or a list may hold several.

    What comes before the first header is a table with none. Its lines of text are the title of them all.
    """
    sections: list[tuple[list[str], list[Row]]] = [([], [])]
    for number, cells in whole.read():
        if sum(map(bool, cells)) > 1 and not _holds_data(cells) and len(schema.match(cells)) > 1:
            sections.append((cells, []))
        else:
            sections[-1][1].append((number, cells))
    title = " ".join(cell for _, cells in sections[0][1] if not _holds_data(cells[1:]) for cell in cells)
    return [
        _table_of(replace(whole, read=partial(iter, rows), title=title, header_line=0), header, schema)
        for header, rows in sections
        if rows or header or len(sections) == 1
    ]


def _table_of(table: Table, header: list[str], schema: Schema) -> Table:
    sample = [cells for _, cells in islice(table.read(), _SAMPLE_ROWS)]
    return replace(table, sample=sample, header=header, columns=schema.match(header), guessed=[])


def _read_by_alignment(table: Table, lines: list[tuple[int, str]]) -> None:
    """Where some cells are blank or hold spaces, only their places under the headings tell them apart."""
    starts = column_starts([line for _, line in lines[:_SAMPLE_ROWS]])
    if len(starts) == len(table.header):
        table.read = lambda: aligned_rows(numbered_lines(table.source), starts)
        table.sample = [cells for _, cells in aligned_rows(lines[1:_SAMPLE_ROWS], starts)]


def _rows(source: Source, delimiter: str) -> Iterator[Row]:
    return text_rows(numbered_lines(source), delimiter)


def _lay_out(table: Table, rows: list[Row], schema: Schema) -> tuple[int, int, int]:
    """Find a table's header and columns in its first rows, and return how well they fit."""
    cells_only = [cells for _, cells in rows]
    has_data = [*map(_holds_data, cells_only), False]
    matches = [
        match_headings(cells, schema.headings) if at < _TITLE_ROWS or (len(cells) > 1 and not has_data[at]) else {}
        for at, cells in enumerate(cells_only)
    ]
    for layout in schema.layouts:
        fitting = sum(bool(layout.fits(cells)) for cells in cells_only)
        if fitting and 2 * fitting >= len(rows) - 1 and max(map(len, matches[:_TITLE_ROWS])) < 3:
            table.sample, table.columns, table.layout = cells_only, dict(layout.columns), layout
            return len(schema.headings) + 1, 0, 0

    width, even_rows = Counter(map(len, cells_only)).most_common(1)[0]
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
