"""The fast route through ADI: a block of regular records is cut up with numpy, and not field by field."""

from contextlib import suppress
from functools import partial
from itertools import repeat

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from geo_es.arrays import Array
from geo_es.readers.logs.adi_tags import END_OF_HEADER, END_OF_RECORD, LONGEST_TAG, fills, parse_tag
from geo_es.readers.logs.adif_fields import PLAIN_FIELDS, USED_FIELDS, adif_report
from geo_es.readers.logs.report import LogItem, Report
from geo_es.readers.records import BadRecord, parse_each
from geo_es.readers.values.numbers import KHZ_FROM
from geo_es.readers.values.times import parse_moment

_MIX = np.random.default_rng(0).integers(2**62, size=LONGEST_TAG // 8, dtype=np.uint64) * 2 + 1
_KEEP_FIRST = np.tri(LONGEST_TAG + 1, LONGEST_TAG, -1, dtype=np.uint8) * 255


def quick_reports(block: str, first_number: int) -> list[LogItem] | None:
    """Return what the plain route would, or None if the block has anything irregular in its layout."""
    columns = _columns(block)
    if columns is None:
        return None
    count = len(columns["CALL"])
    dates, clocks = columns["QSO_DATE"], columns["TIME_ON"]
    days_s = {date: _midnight_s(date) for date in set(dates)}
    time_s = np.fromiter(map(days_s.__getitem__, dates), float, count) + _clocks_s(clocks)
    freq_mhz = np.array([float(text) if text.replace(".", "", 1).isdecimal() else 0 for text in columns["FREQ"]])
    own_calls = [
        call or operator for call, operator in zip(columns["STATION_CALLSIGN"], columns["OPERATOR"], strict=True)
    ]
    rows = zip(
        range(first_number, first_number + count),
        time_s.tolist(),
        repeat(True),
        own_calls,
        columns["CALL"],
        columns["MY_GRIDSQUARE"],
        columns["GRIDSQUARE"],
        freq_mhz.tolist(),
        columns["PROP_MODE"],
    )
    items: list[LogItem] = list(map(partial(tuple.__new__, Report), rows))

    needs_care = np.isnan(time_s) | ~((freq_mhz > 0) & (freq_mhz < KHZ_FROM))
    for name in USED_FIELDS - PLAIN_FIELDS:
        if any(columns[name]):
            needs_care |= np.array(list(map(bool, columns[name])))
    careful = np.flatnonzero(needs_care).tolist()
    records = ((first_number + row, {name: texts[row] for name, texts in columns.items()}) for row in careful)
    for row, item in zip(careful, parse_each(records, adif_report), strict=True):
        items[row] = item
    return items


def _columns(block: str) -> dict[str, list[str]] | None:
    """Return each used field's value in every record, empty where a record lacks it.

    Every '<' opens a tag. Each distinct tag is parsed once, which gives all their names and lengths; counting the
    <EOR> tags before each gives its record. Anything that breaks those assumptions returns None.
    """
    # One byte for each character, so that positions hold in the text too.
    data = np.frombuffer(block.encode("ascii", "replace") + b">" * (LONGEST_TAG + 1), np.uint8)
    opens, closes = np.flatnonzero(data == ord("<")), np.flatnonzero(data == ord(">"))
    closes = closes[np.searchsorted(closes, opens)]
    head_sizes = closes - opens - 1
    if not len(opens) or head_sizes.max() > LONGEST_TAG or block[-5:].upper() != f"<{END_OF_RECORD}>":
        return None

    # A log has few distinct tags. They are grouped by a hash, and then checked to be truly alike.
    width = 8 * (int(head_sizes.max()) // 8 + (head_sizes.max() < LONGEST_TAG))
    heads = (sliding_window_view(data, width)[opens + 1] & _KEEP_FIRST[head_sizes, :width]).view(np.uint64)
    _, first, which = np.unique(heads @ _MIX[: width // 8], return_index=True, return_inverse=True)
    texts = [block[opens[at] + 1 : closes[at]] for at in first]
    if not np.array_equal(heads, heads[first][which]) or any(
        "?" in text or "\0" in text or not text.isascii() for text in texts
    ):
        return None
    names, sizes = (np.array(part) for part in zip(*map(parse_tag, texts), strict=True))
    ends = closes + 1 + sizes[which]
    if END_OF_HEADER in names or np.any(closes[:-1] > opens[1:]):
        return None
    for field in np.flatnonzero(ends[:-1] > opens[1:]).tolist():
        if not fills(block[closes[field] + 1 : opens[field + 1]], int(sizes[which[field]])):
            return None
        ends[field] = opens[field + 1]  # its length counts bytes

    ends_record = ((names == END_OF_RECORD) & (sizes == 0))[which]
    record, count = np.cumsum(ends_record), int(ends_record.sum())
    columns = dict.fromkeys(USED_FIELDS, [""] * count)
    for name in USED_FIELDS.intersection(names.tolist()):
        at = np.flatnonzero(((names == name) & (sizes > 0))[which])
        if np.any(np.diff(record[at]) == 0):
            return None
        spans = zip((closes[at] + 1).tolist(), ends[at].tolist(), strict=True)
        columns[name] = [block[start:end].strip() for start, end in spans]
        if len(at) < count:
            spread = np.full(count, "", dtype=object)
            spread[record[at]] = columns[name]
            columns[name] = spread.tolist()
    return columns


def _midnight_s(date: str) -> float:
    with suppress(BadRecord):
        if len(date) == 8 and date.isdecimal():
            return parse_moment(date).time_s
    return np.nan


def _clocks_s(clocks: list[str]) -> Array:
    """Return the seconds in each HHMM or HHMMSS, and NaN for anything else."""
    length = np.fromiter(map(len, clocks), int, len(clocks))
    digits = np.array(clocks, dtype="U6").view(np.uint32).reshape(-1, 6) - ord("0")
    digits[length == 4, 4:] = 0
    hours, minutes, seconds = (10 * digits[:, ::2] + digits[:, 1::2]).T
    valid = np.isin(length, (4, 6)) & (digits < 10).all(axis=1) & (hours < 24) & (minutes < 60) & (seconds < 60)
    return np.where(valid, 3600 * hours + 60 * minutes + seconds, np.nan)
