"""A table's cells as columns, a block of rows at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from geo_es.arrays import Array
from geo_es.readers.batch import in_lists
from geo_es.readers.decoding.cutting import Lines, column_of
from geo_es.readers.decoding.text import line_blocks, lines_of
from geo_es.readers.tables.limits import MAX_COLUMNS
from geo_es.readers.tables.rows import Row, text_rows
from geo_es.readers.tables.table import Table


@dataclass(frozen=True)
class Cells:
    """`widths` counts each row's cells, and `overfull` says that some lie past the header's last."""

    records: Array
    widths: Array
    overfull: Array
    by_field: dict[str, Array]

    def __getitem__(self, name: str) -> Array:
        """Return a field's cells as bytes; all empty if the table has no column for it."""
        return self.by_field[name] if name in self.by_field else np.zeros(len(self.records), dtype="S1")


def cell_blocks(table: Table) -> Iterator[Cells]:
    if table.delimiter in ("", " ") or (table.layout and table.layout.tidy):
        yield from plain_cells(table, table.rows())
        return
    blocks, first_number = line_blocks(table.source), 1
    for text in blocks:
        has_quotes = '"' in text  # a quoted cell may run on into the next block
        if not has_quotes and (cells := _quick_cells(table, Lines(text, first_number))):
            yield cells
        else:
            lines = lines_of(chain([text], blocks if has_quotes else ()), first_number)
            yield from plain_cells(table, table.data_rows(text_rows(lines, table.delimiter)))
        first_number += text.count("\n")


def plain_cells(table: Table, rows: Iterable[Row]) -> Iterator[Cells]:
    for some in in_lists(rows):
        fields = [table.fields(cells) for _, cells in some]
        yield Cells(
            np.array([number for number, _ in some]),
            np.array([len(cells) for _, cells in some]),
            np.array([any(cells[len(table.header) :]) for _, cells in some]),
            {name: column_of(row.get(name, "") for row in fields) for name in table.columns},
        )


def _quick_cells(table: Table, lines: Lines) -> Cells | None:
    """Return what the plain route would, or None unless every line is plain ASCII with the same number of cells."""
    block, below_header = lines.block, lines.numbers > table.header_line
    starts, ends, records = lines.starts[below_header], lines.ends[below_header], lines.numbers[below_header]
    if not len(starts) or not lines.is_plain[below_header].all() or not table.columns:
        return None
    marks = block.find(table.delimiter)
    marks = marks[np.searchsorted(marks, starts[0]) :]
    width = len(marks) // len(starts) + 1
    if (
        len(marks) % len(starts)
        or not 2 <= width <= MAX_COLUMNS
        or width <= max(table.columns.values())
        or width != (len(table.header) or width)
    ):
        return None
    bounds = [starts - 1, *marks.reshape(len(starts), width - 1).T, ends]
    if (bounds[1] < starts).any() or (bounds[-2] > ends).any():
        return None
    by_field = {name: block.cut(bounds[at] + 1, bounds[at + 1]) for name, at in table.columns.items()}
    if b" " in block.content or b"\t" in block.content:
        by_field = {name: np.strings.strip(column) for name, column in by_field.items()}
    # Blank rows and repeated headers are not records, and the plain route knows them.
    blank = np.logical_and.reduce([column == b"" for column in by_field.values()])
    name, at = next(iter(table.columns.items()))
    if blank.any() or (table.header and (by_field[name] == table.header[at].encode(errors="replace")).any()):
        return None
    return Cells(records, np.full(len(starts), width), np.full(len(starts), not table.header), by_field)
