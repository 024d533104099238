"""A beacon list's lines of plain text as rows of cells, so that the table reader can take them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from geo_es.earth.locator import is_locator
from geo_es.readers.beacon_lists.cells import looks_like_call, looks_like_frequency
from geo_es.readers.tables.rows import Row
from geo_es.readers.tables.schema import Layout, Schema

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
_MSHV = Layout(
    lambda cells: len(cells) >= 3 and re.fullmatch(r"\d+[MG]", cells[1], re.I) and cells[2].isdigit(),
    {"call": 0, "freq": 2, "locator": 3},
    "khz",
)
SCHEMA = Schema(HEADINGS, (_MSHV,), has_loose_headings=True)
_LONGEST_LINE = 500
_MOST_CELLS = 60
_FILLERS = ("-", "–", "—", "*", "•", "on", "in", "at")
_PHRASE = re.compile(r"[^\s;|]+(?: [^\s;|]+)*")
_WORD = re.compile(r"\S+")


class _Cell(NamedTuple):
    """`start` and `end` count characters in the line."""

    text: str
    start: int
    end: int


def aligned_lines(rows: Iterable[Row]) -> Iterator[Row]:
    """Cut each line of text that is a header, or that stands under one. Any other line stays a row of one cell."""
    headings: list[_Cell] = []
    for number, row in rows:
        row = [unicodedata.normalize("NFKC", text[:_LONGEST_LINE]) for text in row[:_MOST_CELLS]]
        if any(row[1:]):
            headings = []
        elif found := _as_headings(cells := _cut(row[0])):
            headings, row = found, [cell.text for cell in found]
        elif headings:
            row = _under(headings, cells) or row
        yield number, row


def line_cells(line: str) -> list[str]:
    return [cell.text for cell in _cut(line)]


def _as_headings(cells: list[_Cell]) -> list[_Cell]:
    if any(looks_like_frequency(cell.text) or looks_like_call(cell.text) for cell in cells):
        return []
    cells = _words(cells[0]) if len(cells) == 1 else cells
    columns = SCHEMA.match([cell.text for cell in cells])
    # Prose may hold two of our words too, but not as a third of all its own.
    return cells if len(columns) >= max(2, len(cells) / 3) and columns.keys() & {"call", "freq"} else []


def _under(headings: list[_Cell], cells: list[_Cell]) -> list[str]:
    """Return a cell for each heading and then the rest, or nothing if the callsign and frequency do not line up."""
    by_place = [""] * len(headings)
    for cell in cells:
        overlaps = [min(heading.end, cell.end) - max(heading.start, cell.start) for heading in headings]
        at = overlaps.index(max(overlaps))
        if overlaps[at] > 0 and not by_place[at]:
            by_place[at] = cell.text
        else:
            by_place.append(cell.text)
    # Pasting may have lost the spaces that lined it up; then only the order is left.
    by_order = [[cell.text for cell in cells]] * (len(cells) == len(headings))
    columns = SCHEMA.match([heading.text for heading in headings])
    needed = [columns[name] for name in ("call", "freq") if name in columns]
    return next((row for row in (by_place, *by_order) if is_beacon_row([row[at] for at in needed])), [])


def is_beacon_row(cells: list[str]) -> bool:
    return any(map(looks_like_frequency, cells)) and any(looks_like_call(cell) for cell in cells if " " not in cell)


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
