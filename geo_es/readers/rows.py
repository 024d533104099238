"""Rows of cells, from delimited text or an xlsx workbook."""

import csv
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice
from typing import Any

from geo_es.errors import InputError
from geo_es.readers.source import Source

Row = tuple[int, list[str]]
DELIMITERS = ("\t", ";", ",", "|", " ")

MAX_WORKBOOK_COLUMNS = 256
MAX_WORKBOOK_ROWS = 2**20  # Excel's own limit
_MOST_LINES_IN_ROW = 50


def text_rows(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """Split numbered lines into trimmed cells. A quote that never closes spoils only its own line."""
    remaining = iter(lines)
    put_back: list[tuple[int, str]] = []
    while numbered := (put_back.pop() if put_back else next(remaining, None)):
        number, line = numbered
        if '"' not in line:
            cells: list[str] | None = line.split(None if delimiter == " " else delimiter)
        elif (cells := _quoted_cells(line, delimiter)) is None:
            taken: list[tuple[int, str]] = []
            while len(taken) < _MOST_LINES_IN_ROW and (more := put_back.pop() if put_back else next(remaining, None)):
                taken.append(more)
                if more[1].replace('""', "").count('"') % 2:
                    cells = _quoted_cells("\n".join([line, *(text for _, text in taken)]), delimiter)
                    if cells is not None:
                        break
            if cells is None:
                put_back.extend(reversed(taken))
                cells = [cell.strip().strip('"') for cell in line.split(delimiter)]
        cells = [cell.strip() for cell in cells or ()]
        if any(cells):
            yield number, cells


def _quoted_cells(text: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader([text.rstrip(" ")], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        return None


def workbook_sheets(source: Source) -> list[str]:
    with _workbook(source) as book:
        return [sheet.title for sheet in book.worksheets]


def workbook_rows(source: Source, sheet_name: str) -> Iterator[Row]:
    with _workbook(source) as book:
        sheet = book[sheet_name]
        sheet.reset_dimensions()  # some writers state a wrong size, which would hide rows
        for number, row in enumerate(islice(sheet.iter_rows(), MAX_WORKBOOK_ROWS), 1):
            cells = [_cell_text(cell) for cell in row[:MAX_WORKBOOK_COLUMNS]]
            if any(cells):
                yield number, cells


@contextmanager
def _workbook(source: Source) -> Iterator[Any]:
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # remarks on styles, which we do not read
    with source.open_seekable() as file:
        try:
            yield load_workbook(file, read_only=True, data_only=True, keep_links=False)
        except Exception as error:  # openpyxl lets out whatever its parsers raise
            raise InputError("the xlsx file is damaged, or declares XML entities, which are refused") from error


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.time() == time() and "h" not in cell.number_format.lower():
        return str(value.date())
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()
