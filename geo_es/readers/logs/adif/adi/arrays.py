"""The fast route through ADI: a block of regular records is cut up with numpy, and not field by field."""

from functools import partial

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, by_distinct, distinct_values
from geo_es.readers.batch import Batch, batch_of, parse_each, parsed_or
from geo_es.readers.decoding.cutting import LONGEST_CELL, Block, byte_grid, clocks_s, column_of
from geo_es.readers.logs.adif.adi.tags import END_OF_HEADER, END_OF_RECORD, LONGEST_TAG, fills, parse_tag
from geo_es.readers.logs.adif.fields import PLAIN_FIELDS, USED_FIELDS, adif_record
from geo_es.readers.logs.record import LogBatch, RecordBlock, contact_duration_s
from geo_es.readers.values.numbers import KHZ_FROM, band_frequency_mhz, band_span_mhz
from geo_es.readers.values.times import bare_day_s

_ROW_BY_ROW = USED_FIELDS - PLAIN_FIELDS


def quick_records(text: str, first_number: int) -> LogBatch | None:
    """Return what the plain route would, or None if the block has anything irregular in its layout."""
    columns = _columns(text)
    if columns is None:
        return None
    time_s = by_distinct(bare_day_s, columns["QSO_DATE"], float) + clocks_s(columns["TIME_ON"])
    end_s = by_distinct(bare_day_s, _either(columns["QSO_DATE_OFF"], columns["QSO_DATE"]), float)
    end_s += clocks_s(columns["TIME_OFF"])
    freq_mhz = _plain_numbers(columns["FREQ"])
    low_mhz, high_mhz = by_distinct(_span_mhz, columns["BAND"], (float, 2)).T
    by_band = columns["FREQ"] == b""
    freq_mhz[by_band] = by_distinct(partial(parsed_or, np.nan, band_frequency_mhz), columns["BAND"][by_band], float)
    records = RecordBlock.filled(
        first_number + np.arange(len(time_s)),
        time_s=time_s,
        has_clock=True,
        call_a=DictionaryColumn.of(_either(columns["STATION_CALLSIGN"], columns["OPERATOR"])),
        call_b=DictionaryColumn.of(columns["CALL"]),
        place_a=DictionaryColumn.of(columns["MY_GRIDSQUARE"]),
        place_b=DictionaryColumn.of(columns["GRIDSQUARE"]),
        freq_mhz=freq_mhz,
        propagation=DictionaryColumn.of(columns["PROP_MODE"]),
        mode=DictionaryColumn.of(_either(columns["SUBMODE"], columns["MODE"])),
        report=DictionaryColumn.of(columns["RST_SENT"]),
        duration_s=contact_duration_s(time_s, end_s),
        operator=DictionaryColumn.of(columns["OPERATOR"]),
    )
    needs_care = np.isnan(time_s) | ~((freq_mhz >= low_mhz) & (freq_mhz <= high_mhz))
    needs_care |= np.isnan(end_s) & (columns["TIME_OFF"] != b"")
    for name in _ROW_BY_ROW:
        needs_care |= columns[name] != b""
    return _with_care(records, columns, np.flatnonzero(needs_care))


def _with_care(records: RecordBlock, columns: dict[str, Array], rows: Array) -> LogBatch:
    """Give the plain parser the records that hold anything but the usual fields in their usual form."""
    if not len(rows):
        return Batch(records)
    texts = {name: DictionaryColumn.of(column[rows]).tolist() for name, column in columns.items()}
    fields = (
        {name: value for name, value in zip(texts, row, strict=True) if value}
        for row in zip(*texts.values(), strict=True)
    )
    careful = batch_of(parse_each(zip(records.record[rows].tolist(), fields, strict=True), adif_record), RecordBlock.of)
    is_usable = np.ones(len(records), dtype=bool)
    is_usable[rows] = False
    if careful.records:
        usable = careful.records.record - records.record[0]
        records, is_usable[usable] = records.with_rows(usable, careful.records), True
    return Batch(records[is_usable], careful.skips)


def _columns(text: str) -> dict[str, Array] | None:
    """Return each used field's value in every record, empty where a record lacks it.

    Every '<' opens a tag. Each distinct tag is parsed once, which gives all their names and lengths; counting the
    <EOR> tags before each gives its record. Anything that breaks those assumptions returns None.
    """
    if text[-5:].upper() != f"<{END_OF_RECORD}>" or "\0" in text:
        return None
    # One byte for each character, so that positions hold in the text too.
    block = Block(text.encode("ascii", "replace"))
    opens, closes = block.find("<"), block.find(">")
    if len(opens) != len(closes) or (closes < opens).any():
        closes = closes[np.searchsorted(closes, opens)]
    if (closes - opens).max() > LONGEST_TAG or (closes[:-1] > opens[1:]).any():
        return None
    heads, which = distinct_values(block.cut(opens + 1, closes))
    names, sizes = (np.array(part) for part in zip(*map(parse_tag, heads), strict=True))
    if END_OF_HEADER in names or any("?" in head for head in heads):
        return None
    ends = closes + 1 + sizes[which]
    for field in np.flatnonzero(ends[:-1] > opens[1:]).tolist():
        if not fills(text[closes[field] + 1 : opens[field + 1]], int(sizes[which[field]])):
            return None
        ends[field] = opens[field + 1]  # its length counts bytes

    ends_record = ((names == END_OF_RECORD) & (sizes == 0))[which]
    record, count = np.cumsum(ends_record), int(ends_record.sum())
    columns = dict.fromkeys(USED_FIELDS, np.zeros(count, dtype="S1"))
    for name in USED_FIELDS.intersection(names.tolist()):
        at = np.flatnonzero(((names == name) & (sizes > 0))[which])
        if (np.diff(record[at]) == 0).any() or sizes[which[at]].max(initial=0) > LONGEST_CELL // 4:
            return None
        values = _values(text, block, closes[at] + 1, ends[at])
        columns[name] = np.zeros(count, dtype=values.dtype)
        columns[name][record[at]] = values
    return columns


def _values(text: str, block: Block, starts: Array, ends: Array) -> Array:
    values = block.cut(starts, ends)
    if text.isascii() or b"?" not in values.tobytes():
        return np.strings.strip(values)
    return column_of(text[start:end].strip() for start, end in zip(starts.tolist(), ends.tolist(), strict=True))


def _either(first: Array, second: Array) -> Array:
    return np.where(first == b"", second, first)


def _plain_numbers(column: Array) -> Array:
    """Return each number that is only digits and at most one point, and NaN for the rest."""
    grid = byte_grid(column, column.itemsize)
    digits, points = (grid - np.uint8(ord("0")) < 10).sum(axis=1), (grid == ord(".")).sum(axis=1)
    is_plain = (digits > 0) & (points <= 1) & (digits + points == np.strings.str_len(column))
    return np.where(is_plain, column, b"nan").astype(float)


def _span_mhz(band: str) -> tuple[float, float]:
    return parsed_or((np.nan, np.nan), band_span_mhz, band) if band else (float(np.finfo(float).tiny), KHZ_FROM - 1)
