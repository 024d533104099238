"""Logs kept as on paper, where a blank or a ditto mark means the same as in the row above."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from geo_es.distinct import by_distinct
from geo_es.errors import quote
from geo_es.readers.tables.cells import Cells
from geo_es.readers.tables.table import Table
from geo_es.wording import counted

_MAY_BE_LEFT_OUT = ("date", "band", "freq")
_is_ditto = re.compile(r"""-? ?(?:["”“„〃″]|''|,,|//) ?-?|d(?:it)?to\.?|do\.|idem""", re.IGNORECASE).fullmatch


class Dittos:
    """Fills in such cells, block after block. Make one once the table's columns are settled."""

    def __init__(self, table: Table) -> None:
        self._table = table
        columns = {} if table.layout else table.columns
        # A blank band alone may mean that it is not known, so the dates must show the habit.
        has_habit = "date" in columns and "time" in columns and _omits_repeats(table, columns["date"])
        self._by_blanks = [name for name in _MAY_BE_LEFT_OUT if has_habit and name in columns]
        marked = [name for name, at in columns.items() if any(map(_is_ditto, table.column_values(at)))]
        self._above = dict.fromkeys([*self._by_blanks, *marked], b"")
        self._filled: dict[str, None] = {}
        self._undated_rows = 0

    def filled(self, cells: Cells) -> Cells:
        by_field = dict(cells.by_field)
        # A row that gives either its band or its frequency needs neither from above.
        is_tuned = (cells["band"] != b"") | (cells["freq"] != b"") if self._by_blanks else False
        for name, above in self._above.items():
            repeats = by_distinct(lambda cell: bool(_is_ditto(cell)), cells[name], bool)
            if name in self._by_blanks:
                repeats |= (cells[name] == b"") if name == "date" else np.logical_not(is_tuned)
            column = np.concatenate([np.array([above]), cells[name]])
            last_written = np.maximum.accumulate(np.where(repeats, 0, 1 + np.arange(len(repeats))))
            by_field[name] = column[last_written]
            self._above[name] = by_field[name][-1]
            self._filled |= {name: None} if (repeats & (by_field[name] != b"")).any() else {}
        if "date" in by_field:
            self._undated_rows += int(((by_field["date"] == b"") & (cells.widths > 1)).sum())
        return replace(cells, by_field=by_field)

    @property
    def notes(self) -> list[str]:
        headings = ", ".join(quote(self._table.column_names()[self._table.columns[name]]) for name in self._filled)
        said = [
            f"a blank or a ditto mark under {headings} is read as the same as above" if headings else "",
            f"the date is blank in {counted(self._undated_rows, 'row')}" if self._undated_rows else "",
        ]
        return [f"{self._table.source.name}: {words}." for words in said if words]


def _omits_repeats(table: Table, at: int) -> bool:
    """Say whether a column starts with a value and has blanks, and never has one value twice running."""
    cells = [row[at] if at < len(row) else "" for row in table.sample]
    return "" in cells and bool(cells[0]) and not any(cell and cell == below for cell, below in pairwise(cells))
