"""Digisonde SAO-4: an index of group sizes, then the groups in fixed-width fields."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import MAX_RECORD_CHARS, line_blocks, record_too_long
from geo_es.readers.soundings.reading import (
    NO_ES_COLUMN,
    NOTHING_SCALED,
    Reading,
    qualifier_letter,
    reaches_top_of_sweep,
    scaled_value,
    site_at,
)
from geo_es.readers.values.times import parse_moment

# The end of one line of forty counts; a second, whose last is the format's version; then the gyrofrequency.
_RECORD_START = re.compile(r"\d[ \t]*\n+[ \d]{115,117}  \d[ \t]*\n+ +\d?\.\d{3}", re.ASCII)
looks_like_sao = _RECORD_START.search

_is_index_start = re.compile(r"(?:  \d| \d\d|\d{3}){5}", re.ASCII).match

_FOES, _HEIGHT, _FBES = 5, 13, 47
# The values up to h'Es are read off the ionogram. Many of the later ones are settings, or come from models.
_READ_OFF = (*range(_HEIGHT + 1), _FBES)
_CONSTANTS, _DESCRIPTION, _TIME, _CHARACTERISTICS, _QUALIFIERS = 1, 2, 3, 4, 54
_FIELDS_PER_LINE = {1: 16, 2: 1, 3: 120, 4: 15, 54: 120, 55: 120, 56: 120, 57: 10, 58: 15, 59: 15, 60: 15}


def read_sao(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(enumerate(_records(source), 1), _reading)


def _records(source: Source) -> Iterator[str]:
    text = ""
    for block in line_blocks(source):
        text += block
        # A record that was cut short may leave the next to start in the middle of a line.
        ends = [found.start() + 1 for found in _RECORD_START.finditer(text)]
        starts = [_index_start(text, end) for end in ends]
        yield from (text[start:end] for start, end in pairwise(starts))
        text = text[starts[-1] if starts else 0 :]
        if len(text) > MAX_RECORD_CHARS:
            raise record_too_long()
    yield text


def _index_start(text: str, line_end: int) -> int:
    """A line of the index is longer than 120 characters if a count has overflowed, or the tail of a record is on it."""
    line_start = text.rfind("\n", 0, line_end) + 1
    last_120 = max(line_end - 120, line_start)
    overflows = (
        line_end - line_start < 140 and _is_index_start(text, line_start) and not text.startswith("  ", last_120)
    )
    return line_start if overflows else last_120


def _reading(number: int, record: str) -> Reading:
    lines = [line for line in record.split("\n") if line]
    index = "".join(line.rstrip().rjust(120)[:120] for line in lines[:2])
    try:
        counts = {group: int(index[3 * group - 3 : 3 * group]) for group in _FIELDS_PER_LINE}
    except ValueError:
        raise BadRecord("the SAO index is damaged") from None
    line_counts = {group: math.ceil(counts[group] / fields) for group, fields in _FIELDS_PER_LINE.items()}
    groups, at = {}, 2
    for group in (_CONSTANTS, _DESCRIPTION, _TIME, _CHARACTERISTICS):
        groups[group], at = lines[at : at + line_counts[group]], at + line_counts[group]
    values = [line[at : at + 8] for line in groups[_CHARACTERISTICS] for at in range(0, len(line[:120]) - 7, 8)]
    if len(values) < counts[_CHARACTERISTICS] or not groups[_CONSTANTS] or not groups[_TIME]:
        raise BadRecord("the SAO record is cut short")
    if counts[_CHARACTERISTICS] <= _FOES:
        raise BadRecord(NO_ES_COLUMN)

    def value(at: int, what: str) -> float:
        return scaled_value(values[at], what) if at < counts[_CHARACTERISTICS] else math.nan

    constants, description, stamp = groups[_CONSTANTS][0], " ".join(groups[_DESCRIPTION]), groups[_TIME][0]
    if not re.fullmatch(r"\d{17}", stamp[2:19]):
        raise BadRecord("the SAO time stamp is damaged")
    code, name = re.search(r"/(\w{5})", description), re.search(r"NAME ([^,]+)", description)
    if all(math.isnan(value(at, "a value")) for at in _READ_OFF):
        raise BadRecord(NOTHING_SCALED)
    site = site_at(code[1] if code else "", name[1].strip() if name else "", constants[14:21], constants[21:28])
    serial = re.search(r"(\d{3})/", description)
    foes_mhz = value(_FOES, "foEs")
    # The letters are found from the end, which spares us the widths of the fifty groups between.
    from_end = sum(count for group, count in line_counts.items() if group >= _QUALIFIERS)
    letters = lines[-from_end] if counts[_QUALIFIERS] and from_end < len(lines) else ""
    return Reading(
        number,
        site._replace(serial=serial[1] if serial else ""),
        parse_moment(stamp[2:6] + stamp[9:13], stamp[13:19]).time_s,
        foes_mhz,
        value(_HEIGHT, "h'Es"),
        value(_FBES, "fbEs"),
        qualifier_letter(letters[_FOES : _FOES + 1]) or ("D" if at_top_of_sweep(foes_mhz, stamp) else ""),
    )


def at_top_of_sweep(foes_mhz: float, stamp: str) -> bool:
    """A DPS states its sweep in the preface that follows its time stamp."""
    step_khz, stop_khz = stamp[32:36], stamp[36:41]
    if not stamp.upper().startswith("FF") or not re.fullmatch(r"\d{9}", step_khz + stop_khz):
        return False
    return reaches_top_of_sweep(foes_mhz, int(stop_khz) / 1000, int(step_khz) / 1000)
