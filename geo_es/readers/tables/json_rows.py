"""JSON, and rows of cells from JSON that holds a table."""

import json
import re
from collections.abc import Iterator
from typing import Any

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import whole_text
from geo_es.readers.tables.limits import MAX_COLUMNS, MAX_ROWS, check_count, checked_cell, too_wide
from geo_es.readers.tables.rows import Row

MAX_JSON_CHARS = 32 * 2**20
looks_like_json = re.compile(r"\s*(?:\[\s*[\]{]|\{\s*\")").match
MAX_JSON_CELLS = 10_000_000
_LONGEST_OUTER_KEY = 100
_BLANK = re.compile(r"\s*")


def json_values(source: Source) -> list[Any]:
    """Return the items of a list, or each of the values that follow one another, as in JSON Lines."""
    text = whole_text(source, MAX_JSON_CHARS, "the JSON")
    values, at, decoder, text = [], 0, json.JSONDecoder(), text.strip()
    while at < len(text):
        try:
            value, end = decoder.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            raise InputError(f"the JSON is damaged: {error}") from None
        values += value if isinstance(value, list) else [value]
        at = _BLANK.match(text, end).end()  # type: ignore[union-attr]
    return values


def json_text(value: Any) -> str:
    # JSON can spell half of a surrogate pair, which no file or terminal could then take.
    return "" if value is None else str(value).encode(errors="replace").decode().strip()


def json_rows(source: Source) -> Iterator[Row]:
    """Yield the keys as row 0, and then each record.

    A service's reply may hold them under a key of its own, as wspr.live's does under `data`.
    """
    records = json_values(source)
    is_one_object = len(records) == 1 and isinstance(records[0], dict)
    reply = {key.lower(): value for key, value in records[0].items()} if is_one_object else {}
    if isinstance(reply.get("data"), list):
        meta, records = reply.get("meta"), reply["data"]
        names = (
            [json_text(column.get("name")) for column in meta if isinstance(column, dict)]
            if isinstance(meta, list)
            else []
        )
        records = [dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in records]
    elif len(lists := [value for value in reply.values() if _holds_objects(value)]) == 1:
        records = lists[0]
    check_count(len(records), MAX_ROWS, "the JSON", "rows")
    records = [_flat(record) if isinstance(record, dict) else {} for record in records]
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) > MAX_COLUMNS:
        raise too_wide()
    check_count(len(keys) * len(records), MAX_JSON_CELLS, "the JSON", "cells")
    yield 0, [checked_cell(json_text(key)) for key in keys]
    for number, record in enumerate(records, 1):
        yield number, [checked_cell(json_text(record[key])) if key in record else "" for key in keys]


def _holds_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Give the keys of an inner object columns of their own, such as dx.grid."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key[:_LONGEST_OUTER_KEY]}.{name}": inner for name, inner in value.items()}
        else:
            flat[key] = value
    return flat
