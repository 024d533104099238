"""Which cell of a beacon list's row is which."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from geo_es.earth.coordinates import looks_like_coordinates
from geo_es.earth.locator import is_locator
from geo_es.readers.batch import BadRecord
from geo_es.readers.beacon_lists.cells import is_in_a_band, looks_like_call, looks_like_frequency
from geo_es.readers.tables.headings import match_headings, part_hemisphere

HEADINGS = {
    "call": "callsign call beacon beaconcall code rufzeichen indicatif indicativo nominativo station",
    "freq": "freq frequency qrg mhz khz frequenz fréquence frecuencia frequenza",
    "locator": "locator grid gridsquare loc qthlocator qthloc wwl maidenhead",
    "lat": "lat latitude breite",
    "lon": "lon long lng longitude länge",
    "position": "coordinates coords latlon latlong",
    "place": "place qth town city citystate location site ort standort ville lieu name",
    "state": "state st province prov",
    "country": "country land pays",
    "status": "status",
    "date": "asof updated lastupdate date",
    "heard": "lastheard lasthrd lastspotted heard",
}
_LONGEST_LINE = 500
_MOST_CELLS = 60
# A row's callsign or frequency stands near its start. One further in is part of a sentence.
_LEADING_CELLS = 3
_FILLERS = ("-", "–", "—", "*", "•", "on", "in", "at")
_PHRASE = re.compile(r"[^\s;|]+(?: [^\s;|]+)*")
_WORD = re.compile(r"\S+")
_ANGLE = r"[NSEW]?[-−+]?\d{1,3}(?:[.,]\d+°?|°[\d.'\"′″]*)[NSEW]?"
_POSITION = re.compile(rf"(?<![\w.]){_ANGLE}(?: [NS])?[,;/ ]+{_ANGLE}(?: [EW])?(?!\w)")


class Entry(NamedTuple):
    """One beacon's row. `remarks` are the cells that may say in passing that it is off; `unit` is the frequency's."""

    number: int
    fields: dict[str, str]
    remarks: list[str]
    unit: str


class _Cell(NamedTuple):
    """`start` and `end` count characters in a line of text, and columns in a table."""

    text: str
    start: int
    end: int


def is_beacon_row(cells: list[str]) -> bool:
    return any(map(looks_like_frequency, cells)) and any(looks_like_call(cell) for cell in cells if " " not in cell)


class EntryFinder:
    """Reads rows in order, each under the latest headings, since a page may hold several tables."""

    def __init__(self) -> None:
        self.title = ""
        self._headings: dict[str, _Cell] = {}
        self._all_headings: list[_Cell] = []
        self._headings_are_text = False
        self._has_entries = False

    @property
    def has_headings(self) -> bool:
        return {"call", "freq"} <= self._headings.keys()

    def parse(self, number: int, row: list[str]) -> Entry | None:
        """Return None for headings, titles and prose."""
        row = [unicodedata.normalize("NFKC", text[:_LONGEST_LINE]) for text in row[:_MOST_CELLS]]
        is_text = not any(row[1:])
        cells = _cut(row[0]) if is_text else [_Cell(text, at, at + 1) for at, text in enumerate(row) if text]
        if not any(map(_says_something, cells)) or self._take_headings(cells, is_text):
            return None
        named = self._under_headings(cells, is_text)
        shaped = _by_shape(cells, named)
        found = {name: cell for name, cell in named.items() if cell not in shaped.values()} | shaped
        if not (self._is_meant_as_beacon(cells, named) or {"call", "locator"} <= found.keys()):
            # Wherever it stands, the line that dates the list belongs to its title.
            if not (self._has_entries or self._headings) or "update" in row[0].lower():
                self.title = f"{self.title} {' '.join(row)}"[:_LONGEST_LINE]
            return None
        for name, what in (("call", "callsign"), ("freq", "frequency")):
            if name not in found or not _says_something(found[name]):
                raise BadRecord(f"no {what}")
        self._has_entries = True
        fields = {name: self._signed(name, cell.text) for name, cell in found.items()}
        rest = [cell for cell in cells if cell not in found.values()]
        if "place" in found and not is_text and len(row) > self._all_headings[-1].end:
            # A row that outruns its headings has an unquoted comma, as in Portland, ME.
            fields["place"] = ", ".join(filter(None, row[found["place"].start :][:2]))
        if "place" not in named and not (named and "place" in self._headings):
            fields = _place_and_position(rest, found.get("locator"), bool(named)) | fields
        return Entry(number, fields, [cell.text for cell in cells], self._unit())

    def _take_headings(self, cells: list[_Cell], is_text: bool) -> bool:
        if any(looks_like_frequency(cell.text) or looks_like_call(cell.text) for cell in cells):
            return False
        if is_text and len(cells) == 1:
            cells = _words(cells[0])
        columns = _match([cell.text for cell in cells])
        # Prose may hold two of our words too, but not as a third of all its own.
        if len(columns) < max(2, len(cells) / 3 if is_text else 0) or not columns.keys() & {"call", "freq"}:
            return False
        self._headings = {name: cells[at] for name, at in columns.items()}
        self._headings_are_text, self._all_headings = is_text, cells
        return True

    def _under_headings(self, cells: list[_Cell], is_text: bool) -> dict[str, _Cell]:
        if is_text != self._headings_are_text:
            return {}
        named = {}
        for name, heading in self._headings.items():
            if under := [cell for cell in cells if self._heading_over(cell) == heading]:
                named[name] = under[0]
        if not is_text or _fits(named):
            return named
        # Pasting may have lost the spaces that lined it up; then only the order is left.
        if len(cells) == len(self._all_headings):
            named = {name: cells[self._all_headings.index(heading)] for name, heading in self._headings.items()}
        return named if _fits(named) else {}

    def _heading_over(self, cell: _Cell) -> _Cell | None:
        def overlap(heading: _Cell) -> int:
            return min(heading.end, cell.end) - max(heading.start, cell.start)

        nearest = max(self._all_headings, key=overlap)
        return nearest if overlap(nearest) > 0 else None

    def _is_meant_as_beacon(self, cells: list[_Cell], named: dict[str, _Cell]) -> bool:
        leading = [cell.text for cell in cells[:_LEADING_CELLS]]
        has_call = any(map(looks_like_call, leading))
        has_frequency = any(looks_like_frequency(cell.text) and is_in_a_band(cell.text) for cell in cells)
        starts_like_one = bool(leading) and (looks_like_call(leading[0]) or looks_like_frequency(leading[0]))
        return len(named) > 1 or starts_like_one or (has_frequency and (has_call or self._has_entries))

    def _signed(self, name: str, text: str) -> str:
        """Under a heading such as "Lon (W)", a bare number counts westwards."""
        is_angle = name in ("lat", "lon") and name in self._headings and text[-1].isdigit() and text[0].isdigit()
        return f"-{text}" if is_angle and part_hemisphere(self._headings[name].text)[1] in ("s", "w") else text

    def _unit(self) -> str:
        heading = self._headings["freq"].text.lower() if "freq" in self._headings else ""
        unit = re.search("[kmg]?hz", heading)
        # BeaconSpot gives MHz even at 47 GHz, and says so nowhere.
        return unit[0] if unit else "mhz" if "beacon list for" in self.title.lower() else ""


def _match(headings: list[str]) -> dict[str, int]:
    """Return each field's column: by whole headings, then by their first words, as in 'MHz v=variable', then last."""
    columns: dict[str, int] = {}
    for part in (slice(None), slice(2), slice(1), slice(-1, None)):
        words = [re.findall(r"[^\W_]+", "" if at in columns.values() else text) for at, text in enumerate(headings)]
        columns = match_headings([" ".join(each[part]) for each in words], HEADINGS) | columns
    return columns


def _says_something(cell: _Cell) -> bool:
    return any(map(str.isalnum, cell.text))


def _fits(named: dict[str, _Cell]) -> bool:
    return is_beacon_row([named[name].text for name in ("call", "freq") if name in named])


def _words(cell: _Cell) -> list[_Cell]:
    return [_Cell(word[0], cell.start + word.start(), cell.start + word.end()) for word in _WORD.finditer(cell.text)]


def _cut(line: str) -> list[_Cell]:
    """Cut a line at wide gaps, and round each callsign, frequency and locator. A town's name keeps its spaces."""
    line = line.expandtabs()
    cells: list[_Cell] = []
    for phrase in _PHRASE.finditer(line):
        is_joinable = False
        for word in _words(_Cell(phrase[0], *phrase.span())):
            bare = word.text.strip("(),:")
            stands_alone = looks_like_frequency(bare) or looks_like_call(bare) or bool(is_locator(bare))
            if word.text in _FILLERS and not (is_joinable and word.text.isalpha()) and word.text != phrase[0]:
                is_joinable = False
                continue
            if stands_alone:
                cells.append(word._replace(text=bare))
            elif is_joinable:
                cells[-1] = _Cell(line[cells[-1].start : word.end], cells[-1].start, word.end)
            elif re.fullmatch("[kmg]hz,?", word.text, re.IGNORECASE) and cells and cells[-1].text[-1].isdigit():
                cells[-1] = cells[-1]._replace(text=f"{cells[-1].text} {bare}", end=word.end)
                continue
            else:
                cells.append(word)
            is_joinable = not stands_alone
    return cells


def _by_shape(cells: list[_Cell], named: dict[str, _Cell]) -> dict[str, _Cell]:
    """Find the callsign, frequency and locator that no heading has named."""
    shapes: list[tuple[str, Callable[[str], object]]] = [
        ("call", looks_like_call),
        ("freq", lambda text: looks_like_frequency(text) and is_in_a_band(text)),
        ("freq", looks_like_frequency),
        ("locator", is_locator),
    ]
    # A column headed QTH or Name may hold the locator or the callsign.
    taken = [cell for name, cell in named.items() if name != "place"]
    found: dict[str, _Cell] = {}
    for name, fits in shapes:
        fitting = [cell for cell in cells if cell not in taken and fits(cell.text)]
        if name == "freq" and (call := (named | found).get("call")):
            # A latitude may look like a frequency, but does not stand beside the callsign.
            fitting.sort(key=lambda cell: abs(cells.index(cell) - cells.index(call)))
        if fitting and name not in named | found:
            found[name] = fitting[0]
            taken.append(fitting[0])
    return found


def _place_and_position(rest: list[_Cell], locator: _Cell | None, has_headings: bool) -> dict[str, str]:
    """Find a town or coordinates among the cells that are left. Beside a locator, only what comes before is a town."""
    words = [cell for cell in rest if re.match(r"[^\W\d]\D", cell.text) and not looks_like_coordinates(cell.text)]
    if locator:
        before = [cell.text for cell in words if cell.start < locator.start and not has_headings]
        return {"place": ", ".join(before)} if before else {}
    if position := _POSITION.search(" ".join(cell.text for cell in rest)):
        return {"position": position[0]}
    return {"place": ", ".join(cell.text for cell in words)} if words else {}
