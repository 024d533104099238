"""The Australian Bureau of Meteorology's hourly files: one characteristic to a file, and one UT day to a line."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.soundings.reading import NO_ES_COLUMN, Reading, Site, missing_value_reason, qualifier_letter
from geo_es.readers.stations import ionosondes
from geo_es.readers.values.times import parse_moment

_START = r"(\d{4})(\d\d)(\d\d)([01]\d[0-3]\d)"
looks_like_bom = re.compile(rf"\A\s*{_START}(?:[A-Z ][\d ]{{3}}[A-Z ]){{12}}", re.IGNORECASE | re.ASCII).search
_start = re.compile(_START, re.ASCII).match
_FOES, _FBES, _HEIGHT = "30", "32", "34"
_FIELD_WIDTH = 5
_FIRST_YEAR = "35"  # the oldest series is from 1935
_MACQUARIE_ISLAND, _ITS_LOCAL_YEARS = "4072", range(1950, 1959)


def read_bom(source: Source) -> Iterator[Reading | Unusable]:
    codes = {station.bom_number: station.code for station in ionosondes()}
    for day in parse_each(numbered_lines(source), lambda number, line: _day(number, line.upper(), codes)):
        yield from [day] if isinstance(day, Unusable) else day


def _day(number: int, line: str, codes: dict[str, str]) -> list[Reading | Unusable]:
    start = _start(line)
    if not start:
        raise BadRecord("not a line of an hourly file")
    station, characteristic, year, month_and_day = start.groups()
    full_year = ("19" if year >= _FIRST_YEAR else "20") + year
    if characteristic not in (_FOES, _FBES, _HEIGHT):
        raise BadRecord(NO_ES_COLUMN)
    if station == _MACQUARIE_ISLAND and int(full_year) in _ITS_LOCAL_YEARS:
        raise BadRecord("Macquarie Island's files from 1950 to 1958 are in local time, and do not say which")
    midnight_s, fields = parse_moment(full_year + month_and_day).time_s, line[start.end() :].ljust(24 * _FIELD_WIDTH)
    blank = Reading(number, Site(codes.get(station, f"BoM {station}")), midnight_s, math.nan)

    def hour_of_day(_: int, hour: int) -> Reading | None:
        field = fields[hour * _FIELD_WIDTH : (hour + 1) * _FIELD_WIDTH]
        return _filled(blank._replace(time_s=midnight_s + 3600 * hour), characteristic, field)

    return list(parse_each(((number, hour) for hour in range(24)), hour_of_day))


def _filled(reading: Reading, characteristic: str, field: str) -> Reading | None:
    """A field is a qualifying letter, three digits and a describing letter. Frequencies are in 0.1 MHz."""
    qualifier, digits, descriptor = field[0], field[1:4].strip(), field[4].strip()
    if digits and not (digits.isascii() and digits.isdigit()):
        raise BadRecord("an hour's value is not a number")
    value = int(digits or 0)
    if characteristic != _FOES:
        scaled = (
            reading._replace(height_km=value) if characteristic == _HEIGHT else reading._replace(fbes_mhz=value / 10)
        )
        return scaled if value else None
    if value:
        return reading._replace(foes_mhz=value / 10, qualifier=qualifier_letter(qualifier.strip()))
    if not descriptor or missing_value_reason(descriptor):
        raise BadRecord(
            missing_value_reason(descriptor) or "an hour has no value, and no letter to say that there was no Es"
        )
    return reading
