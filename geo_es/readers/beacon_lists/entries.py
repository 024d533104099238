"""Which cell of a beacon list's row is which. A heading says what a cell is, and where none does, its shape says it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from geo_es.earth.coordinates import looks_like_coordinates
from geo_es.earth.locator import is_locator
from geo_es.readers.batch import BadRecord
from geo_es.readers.beacon_lists.cells import is_in_a_band, looks_like_call, looks_like_frequency
from geo_es.readers.beacon_lists.lines import line_cells
from geo_es.readers.tables.table import Table

# A row's callsign or frequency stands near its start. One further in is part of a sentence.
_LEADING_CELLS = 3
_ANGLE = r"[NSEW]?[-−+]?\d{1,3}(?:[.,]\d+°?|°[\d.'\"′″]*)[NSEW]?"
_POSITION = re.compile(rf"(?<![\w.]){_ANGLE}(?: [NS])?[,;/ ]+{_ANGLE}(?: [EW])?(?!\w)")
_LONGEST_TITLE = 500
_is_band = re.compile(r"\d{1,3} ?(?:c?m|mhz)(?:\W.*)?", re.IGNORECASE).fullmatch
# No beacon stands this near a pole, so AR10 is an antenna.
_is_polar_square = re.compile(r"[A-R][ABR]\d\d", re.IGNORECASE).fullmatch


class Entry(NamedTuple):
    """One beacon's row. `remarks` are the cells that may say in passing that it is off."""

    number: int
    table: Table
    fields: dict[str, str]
    remarks: list[str]


def is_site_locator(text: str) -> bool:
    return bool(is_locator(text)) and not _is_polar_square(text)


class EntryFinder:
    """Reads the rows of a sheet's tables in order. `title` gathers what is said of the list as a whole."""

    def __init__(self) -> None:
        self.title = ""
        self._has_entries = False

    def parse(self, table: Table, number: int, row: list[str]) -> list[Entry] | None:
        """Return an entry for each frequency in the row; None for titles and prose."""
        is_text = not any(row[1:])
        cells = {at: text for at, text in enumerate(line_cells(row[0]) if is_text else row) if text}
        named = {} if is_text else {name: at for name, at in table.columns.items() if at in cells}
        by_band = [] if is_text else [at for at in _band_columns(table) if at in cells]
        named |= {"freq": by_band[0]} if by_band else {}
        shaped = _by_shape(cells, named)
        found = {name: at for name, at in named.items() if at not in shaped.values()} | shaped
        if not any(map(_says_something, cells.values())):
            return None
        if not (self._is_meant_as_beacon(list(cells.values()), named) or {"call", "locator"} <= found.keys()):
            # Wherever it stands, the line that dates the list belongs to its title.
            if not (self._has_entries or table.header) or "update" in row[0].lower():
                self.title = f"{self.title} {' '.join(row)}"[:_LONGEST_TITLE]
            return None
        for name, what in (("call", "callsign"), ("freq", "frequency")):
            if name not in found or not (_says_something(cells[found[name]]) or by_band):
                raise BadRecord(f"no {what}")
        self._has_entries = True
        fields = {name: cells[at] for name, at in found.items()}
        if "place" in found and table.delimiter == "," and len(row) > len(table.header):
            # A row that outruns its headings has an unquoted comma, as in Portland, ME.
            fields["place"] = ", ".join(filter(None, row[found["place"] :][:2]))
        if "place" not in named and not (named and "place" in table.columns):
            rest = {at: text for at, text in cells.items() if at not in found.values()}
            fields = _place_and_position(rest, found.get("locator"), bool(named)) | fields
        frequencies = [cells[at] for at in by_band if _says_something(cells[at])] or [fields["freq"]]
        return [Entry(number, table, fields | {"freq": freq}, list(cells.values())) for freq in frequencies]

    def _is_meant_as_beacon(self, cells: list[str], named: dict[str, int]) -> bool:
        has_call = any(map(looks_like_call, cells[:_LEADING_CELLS]))
        has_frequency = any(looks_like_frequency(cell) and is_in_a_band(cell) for cell in cells)
        starts_like_one = looks_like_call(cells[0]) or looks_like_frequency(cells[0])
        return len(named) > 1 or starts_like_one or (has_frequency and (has_call or self._has_entries))


def _band_columns(table: Table) -> list[int]:
    """Return the columns that are headed by a band, as in a list with one row for each site."""
    found = [at for at, heading in enumerate(table.header) if _is_band(heading.strip())]
    return found if table.columns.get("freq") in (None, *found) else []


def _says_something(cell: str) -> bool:
    return any(map(str.isalnum, cell))


def _by_shape(cells: dict[int, str], named: dict[str, int]) -> dict[str, int]:
    """Find the callsign, frequency and locator that no heading has named."""
    shapes: list[tuple[str, Callable[[str], object]]] = [
        ("call", looks_like_call),
        ("freq", lambda text: looks_like_frequency(text) and is_in_a_band(text)),
        ("freq", looks_like_frequency),
        ("locator", lambda text: is_locator(text) and len(text) > 4),
        ("locator", is_site_locator),
    ]
    # A column headed QTH or Name may hold the locator or the callsign.
    taken = [at for name, at in named.items() if name != "place"]
    found: dict[str, int] = {}
    for name, fits in shapes:
        fitting = [at for at, text in cells.items() if at not in taken and fits(text)]
        if name == "freq" and (call := (named | found).get("call")) is not None:
            # A latitude may look like a frequency, but does not stand beside the callsign.
            fitting.sort(key=lambda at: abs(at - call))
        if fitting and name not in named | found:
            found[name] = fitting[0]
            taken.append(fitting[0])
    return found


def _place_and_position(rest: dict[int, str], locator_place: int | None, has_headings: bool) -> dict[str, str]:
    """Find a town or coordinates among the cells that are left. Beside a locator, only what comes before is a town."""
    words = {at: text for at, text in rest.items() if re.match(r"[^\W\d]\D", text) and not looks_like_coordinates(text)}
    if locator_place is not None:
        before = [text for at, text in words.items() if at < locator_place and not has_headings]
        return {"place": ", ".join(before).partition("#")[0].strip(" ,")} if before else {}
    if position := _POSITION.search(" ".join(rest.values())):
        return {"position": position[0]}
    return {"place": ", ".join(words.values())} if words else {}
