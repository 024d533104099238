"""Rows of cells from an xlsx workbook."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, time
from functools import partial
from itertools import islice
from typing import Any

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.tables.rows import Row

_MOST_COLUMNS = 256
_MOST_ROWS = 2**20  # Excel's own limit


def workbook_sheets(source: Source) -> dict[str, Callable[[], Iterator[Row]]]:
    """Open the workbook once, and return for each sheet's name a way to read its rows."""
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # remarks on styles, which we do not read
    content = io.BytesIO(b"".join(source.chunks()))
    with _faults_named():
        book = load_workbook(content, read_only=True, data_only=True, keep_links=False)
        return {sheet.title: partial(_rows, sheet) for sheet in book.worksheets}


def _rows(sheet: Any) -> Iterator[Row]:
    with _faults_named():
        sheet.reset_dimensions()  # some writers state a wrong size, which would hide rows
        for number, row in enumerate(islice(sheet.iter_rows(), _MOST_ROWS), 1):
            cells = [_cell_text(cell) for cell in row[:_MOST_COLUMNS]]
            if any(cells):
                yield number, cells


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise InputError("the xlsx file is damaged, or declares XML entities, which are refused") from error


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.time() == time() and "h" not in cell.number_format.lower():
        return str(value.date())
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()
