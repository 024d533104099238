"""NICT's files of scaled values, automatic and manual. Their times are Japan's."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.soundings.reading import NO_ES_COLUMN, NOTHING_SCALED, Reading, Site, missing_value_reason
from geo_es.readers.values.times import parse_moment

_ROW = r"([A-Z]{2}\d\d[A-Z\d]),(\d{8})(\d{6}):"
looks_like_nict = re.compile(rf"^{_ROW}", re.IGNORECASE | re.MULTILINE | re.ASCII).search
_row = re.compile(_ROW, re.ASCII).match
_field = re.compile(r"\s*(\d{0,5})-*(.*)", re.ASCII).fullmatch
_JST_AHEAD_S = 9 * 3600
_FIRST_COLUMNS = ["fmin", "foe", "he", "foes", "hes"]  # the same in both kinds
_WIDEST_MANUAL_FIELD = 6
# How many of a file's units make a MHz, and how many a km.
_AUTOMATIC, _MANUAL = (100, 10), (10, 1)


def read_nict(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(numbered_lines(source), _File().parse)


class _File:
    """The two kinds have different columns, so the header is followed. The width of a field shows the kind."""

    def __init__(self) -> None:
        self._columns = _FIRST_COLUMNS

    def parse(self, number: int, line: str) -> Reading | None:
        line = line[:1000].upper()
        if line.lstrip().startswith("#"):
            self._read_header(line)
            return None
        start = _row(line)
        if not start:
            raise BadRecord("not a row of NICT's")
        texts = line[start.end() :].split(",")
        if "foes" not in self._columns:
            raise BadRecord(NO_ES_COLUMN)
        if len(texts) <= self._columns.index("foes") + 1:
            raise BadRecord("the row is cut short")
        per_mhz, per_km = _MANUAL if max(map(len, texts[:4])) <= _WIDEST_MANUAL_FIELD else _AUTOMATIC
        fields = {name: _value_and_letters(text) for name, text in zip(self._columns, texts, strict=False)}
        (foes, letters), (height, _), (fbes, _), (fxes, _) = (
            fields.get(name, (math.nan, "")) for name in ("foes", "hes", "fbes", "fxes")
        )
        if math.isnan(foes):
            _check_that_it_looked(letters, texts)
        return Reading(
            number,
            Site(start[1]),
            parse_moment(start[2], start[3]).time_s - _JST_AHEAD_S,
            foes / per_mhz,
            height / per_km,
            fbes / per_mhz,
            # A lone letter only describes the value; of two, the first qualifies it.
            letters[0] if len(letters) == 2 and not math.isnan(foes) else "",
            fxes / per_mhz,
        )

    def _read_header(self, line: str) -> None:
        names = [
            re.sub("[^a-z0-9]", "", (cell.lower().replace(":", " ").split() or [""])[-1]) for cell in line.split(",")
        ]
        if "fmin" in names:
            self._columns = names[names.index("fmin") :]


def _value_and_letters(text: str) -> tuple[float, str]:
    field = _field(text)
    digits, letters = field.groups() if field else ("", "")
    return (int(digits) if digits and int(digits) else math.nan), re.sub("[^A-Z]", "", letters)


def _check_that_it_looked(letters: str, texts: list[str]) -> None:
    if reason := missing_value_reason(letters[-1:]):
        raise BadRecord(reason)
    if not letters and not any(symbol.isdigit() for text in texts for symbol in text):
        raise BadRecord(NOTHING_SCALED)
