"""Rows of cells from delimited text."""

import csv
import re
from bisect import bisect
from collections.abc import Iterable, Iterator

from geo_es.readers.tables.limits import MAX_COLUMNS, too_wide
from geo_es.readers.values.dates import DAY_AND_MONTH_PATTERN

Row = tuple[int, list[str]]
DELIMITERS = {"\t": "TSV", ";": "CSV", ",": "CSV", "|": "CSV", " ": "text table"}

_MOST_LINES_IN_ROW = 50
_WIDEST_ALIGNED = 1000
# Between spaces, a number and its unit are one cell, and so are the words of a date.
_WORD = re.compile(
    rf"(?i:{DAY_AND_MONTH_PATTERN})(?:,? (?:19|20)\d\d)?(?!\S)|\S+(?:(?<=\d) (?:c?m\.?|[kM]Hz|km|dB)(?!\S))?"
)


def text_rows(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """Split numbered lines into trimmed cells. A quoted cell may span lines, but a stray quote spoils only its own."""
    remaining = iter(lines)
    put_back: list[tuple[int, str]] = []
    width = 0

    def next_line() -> tuple[int, str] | None:
        return put_back.pop() if put_back else next(remaining, None)

    def is_whole_row(line: str) -> bool:
        return line.count(delimiter) + 1 >= width > 1

    while numbered := next_line():
        number, line = numbered
        cells = _quoted_cells(line, delimiter) if '"' in line else _split(line, delimiter)
        taken: list[tuple[int, str]] = []
        while cells is None and len(taken) < _MOST_LINES_IN_ROW:
            more = next_line()
            if not more:
                break
            taken.append(more)
            if is_whole_row(line) and is_whole_row(more[1]):
                break
            if more[1].replace('""', "").count('"') % 2:
                cells = _quoted_cells("\n".join([line, *(text for _, text in taken)]), delimiter)
        if cells is None:
            put_back.extend(reversed(taken))
            cells = [cell.strip().strip('"') for cell in line.split(delimiter)]
        cells = [cell.strip() for cell in (cells if len(cells) <= MAX_COLUMNS else _narrowed(cells, delimiter))]
        if any(cells):
            width = len(cells)
            yield number, cells


def column_starts(lines: list[str]) -> list[int]:
    """Return where each column starts, in lines that are aligned under the headings of the first."""
    written = {at for line in lines for at, symbol in enumerate(line[:_WIDEST_ALIGNED]) if not symbol.isspace()}
    starts = [at for at in sorted(written) if at - 1 not in written]
    ends = [*starts[1:], _WIDEST_ALIGNED]
    return [start for start, end in zip(starts, ends, strict=True) if lines[0][start:end].strip()]


def aligned_rows(lines: Iterable[tuple[int, str]], starts: list[int]) -> Iterator[Row]:
    for number, line in lines:
        cells: list[list[str]] = [[] for _ in starts]
        for word in _WORD.finditer(line):
            cells[max(0, bisect(starts, (word.start() + word.end()) // 2) - 1)].append(word[0])
        yield number, list(map(" ".join, cells))


def _narrowed(cells: list[str], delimiter: str) -> list[str]:
    """Excel may save thousands of empty columns, and so many words are a remark. Anything else is too wide."""
    if delimiter == " ":
        return [*cells[: MAX_COLUMNS - 1], " ".join(cells[MAX_COLUMNS - 1 :])]
    if "".join(cells[MAX_COLUMNS:]).strip():
        raise too_wide()
    return cells[:MAX_COLUMNS]


def _split(line: str, delimiter: str) -> list[str]:
    return _WORD.findall(line) if delimiter == " " else line.split(delimiter)


def _quoted_cells(text: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader([text.rstrip(" ")], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        return None
