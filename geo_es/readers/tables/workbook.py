"""Rows of cells from an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, time
from functools import partial
from typing import Any

from geo_es.errors import InputError
from geo_es.readers.decoding.out_of_memory import raise_if_out_of_memory
from geo_es.readers.decoding.source import Source
from geo_es.readers.tables.limits import MAX_COLUMNS, MAX_ROWS, check_count, checked_cell, too_wide
from geo_es.readers.tables.rows import Row

_EXCEL_COLUMNS = 2**14
_CHUNK_BYTES = 2**20
_AROUND_TAG = ((b"<", b" "), (b"<", b">"), (b"<", b"/"), (b":", b" "), (b":", b"/"))


def workbook_sheets(source: Source) -> dict[str, Callable[[], Iterator[Row]]]:
    """Open the workbook once, and return for each sheet's name a way to read its rows."""
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # remarks on styles, which we do not read
    content = io.BytesIO(b"".join(source.chunks()))
    with _faults_named():
        _check_size(content)
        sheets = load_workbook(content, read_only=True, data_only=True, keep_links=False).worksheets
        strings = [checked_cell(text) for sheet in sheets[:1] for text in sheet._shared_strings]
        return {sheet.title: partial(_rows, sheet, strings) for sheet in sheets}


def _check_size(content: io.BytesIO) -> None:
    """Count tags, which is far quicker than parsing them."""
    rows = 0
    with zipfile.ZipFile(content) as archive:
        for member in (member for member in archive.infolist() if "worksheets/" in member.filename):
            with archive.open(member) as file:
                while chunk := file.read(_CHUNK_BYTES):
                    more_rows = _count_tags(chunk, b"row")
                    if _count_tags(chunk, b"c") > _EXCEL_COLUMNS * (more_rows + 1):
                        raise too_wide()
                    check_count(rows := rows + more_rows, MAX_ROWS, "the workbook", "rows")


def _count_tags(xml: bytes, name: bytes) -> int:
    return sum(xml.count(before + name + after) for before, after in _AROUND_TAG)


def _rows(sheet: Any, strings: list[str]) -> Iterator[Row]:
    """The public `iter_rows` makes up every row and cell that the file leaves out, so we use the parser under it."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with _faults_named(), sheet._get_source() as xml:
        parser = WorkSheetParser(xml, strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, row in parser.parse():
            given = (ReadOnlyCell(sheet, **cell) for cell in row if cell["value"] is not None)
            if filled := {cell.column: text for cell in given if (text := _cell_text(cell))}:
                if max(filled) > MAX_COLUMNS:
                    raise too_wide()
                width = max(*filled, min(row[-1]["column"], MAX_COLUMNS))
                yield number, [filled.get(column, "") for column in range(1, width + 1)]


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise_if_out_of_memory(error)
        raise InputError("the xlsx file is damaged, or declares XML entities, which are refused") from error


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.time() == time() and "h" not in cell.number_format.lower():
        return str(value.date())
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return checked_cell(str(value))
