"""GIRO's tables of characteristics, from the old DIDBGetValues and the new FastChar."""

import re
from collections.abc import Iterator

from geo_es.errors import InputError
from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.soundings.reading import Reading, Site, digisonde_row, site_at

looks_like_giro = re.compile(r"^# ?(?:Global Ionospheric Radio|Time\s+CS\b|STATUS:)", re.I | re.M).search
giro_status = re.compile(r"^#\s*STATUS:\s*(ERROR|WARNING)(.{0,200})", re.I | re.M).findall
giro_columns = re.compile(r"^# ?Time\s+(CS\b.*)", re.I | re.M).search

_POSITION = re.compile(r"GEO[ (]*(-?[\d.]+) *([NS]) +(-?[\d.]+) *([EW])", re.IGNORECASE)
_CODE = re.compile(r"URSI-Code +(\w+),? *(.*)", re.IGNORECASE)


def read_giro_text(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(numbered_lines(source), _Reply().parse)


class _Reply:
    """Reads lines in order; a file may hold several replies one after another."""

    def __init__(self) -> None:
        self._site = Site("")
        self._columns: list[str] = []

    def parse(self, number: int, line: str) -> Reading | None:
        line = line.strip()
        if line.startswith("#"):
            self._read_header(line[:1000])
            return None
        cells = line.split()
        if len(cells) != len(self._columns):
            raise BadRecord("the row does not have the columns that the header names")
        return digisonde_row(number, self._site, self._columns, cells)._replace(from_giro=True)

    def _read_header(self, line: str) -> None:
        if columns := giro_columns(line):
            self._columns = ["time", *re.sub("[`'’]", "", columns[1].lower()).split()]
        elif code := _CODE.search(line):
            position = _POSITION.search(line)
            lat, north, lon, east = position.groups() if position else ("",) * 4
            lat = f"-{lat.lstrip('-')}" if north.upper() == "S" else lat
            lon = f"-{lon.lstrip('-')}" if east.upper() == "W" else lon
            self._site = site_at(code[1], code[2].strip().title(), lat, lon)
        for level, detail in giro_status(line):
            if level.upper() == "ERROR":
                fault = BadRecord if self._columns else InputError
                raise fault(f"GIRO answered with an error:{detail}")
