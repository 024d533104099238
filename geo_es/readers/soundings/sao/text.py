"""Digisonde SAO-4: an index of group sizes, then the groups in fixed-width fields."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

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
# Any other group has 15 fields of 8 characters.
_FIELDS_PER_LINE = {
    **{_CONSTANTS: 16, _DESCRIPTION: 1, 5: 60, 6: 16, 40: 6},
    **dict.fromkeys((9, 14, 19, 23, 27, 31, 34, 35, 36, 44, 48), 40),
    **dict.fromkeys((_TIME, 10, 15, 20, 24, 28, 32, 41, 45, 49, 54, 55, 56), 120),
    **dict.fromkeys((37, 38, 39, 42, 57), 10),
}
_LAST_GROUP = 60


def read_sao(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(enumerate(sao_records(source), 1), sao_reading)


def sao_records(source: Source) -> Iterator[str]:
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


def _counts(lines: list[str], groups: Iterable[int]) -> dict[int, int]:
    index = "".join(line.rstrip().rjust(120)[:120] for line in lines[:2])
    try:
        return {group: int(index[3 * group - 3 : 3 * group]) for group in groups}
    except ValueError:
        raise BadRecord("the SAO index is damaged") from None


def _line_count(group: int, count: int) -> int:
    return math.ceil(count / _FIELDS_PER_LINE.get(group, 15))


def sao_groups(record: str, last: int) -> tuple[dict[int, int], dict[int, list[str]]]:
    """Return the number of fields that the index gives each group up to `last`, and the group's lines."""
    lines = _lines(record)
    counts = _counts(lines, range(1, last + 1))
    ends = accumulate((_line_count(*each) for each in counts.items()), initial=2)
    return counts, {group: lines[start:end] for group, (start, end) in zip(counts, pairwise(ends), strict=True)}


def _lines(record: str) -> list[str]:
    return [line for line in record.split("\n") if line]


def number_fields(lines: list[str]) -> list[str]:
    return [line[at : at + 8] for line in lines for at in range(0, len(line[:120]) - 7, 8)]


def sao_reading(number: int, record: str) -> Reading:
    counts, groups = sao_groups(record, _CHARACTERISTICS)
    lines = _lines(record)
    last_counts = _counts(lines, range(_QUALIFIERS, _LAST_GROUP + 1))
    values = number_fields(groups[_CHARACTERISTICS])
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
    # The letters are found from the end, so that a fault in the fifty groups between costs nothing.
    from_end = sum(_line_count(*each) for each in last_counts.items())
    letters = lines[-from_end] if last_counts[_QUALIFIERS] and from_end < len(lines) else ""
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
