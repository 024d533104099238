"""Limits on a table's size. Real files stay far below them, but a small file can describe a vast table."""

from geo_es.errors import InputError

MAX_COLUMNS = 1000
# These two are Excel's own limits for a cell and a sheet.
MAX_CELL_CHARS = 32_767
MAX_ROWS = 2**20
# No field that we read is longer, and one cell's text may be repeated in every row.
_KEPT_CHARS = 1000


def too_wide() -> InputError:
    return InputError(f"the table is wider than the limit of {MAX_COLUMNS:,} columns")


def check_count(count: int, limit: int, what: str, things: str) -> None:
    if count > limit:
        raise InputError(f"{what} has more than the limit of {limit:,} {things}; save the table as CSV")


def checked_cell(text: str) -> str:
    """Return as much of a cell as can matter."""
    if len(text) > MAX_CELL_CHARS:
        raise InputError(f"a cell is longer than the limit of {MAX_CELL_CHARS:,} characters")
    return text.strip()[:_KEPT_CHARS]
