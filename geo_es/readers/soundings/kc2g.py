"""stations.json from prop.kc2g.com: the latest record of each station, however old. It has no h'Es."""

from collections.abc import Iterator
from typing import Any

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.soundings.reading import NO_ES_COLUMN, Reading, scaled_value, site_at, sounding_time_s
from geo_es.readers.tables.json_rows import json_text, json_values


def read_kc2g(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(enumerate(json_values(source), 1), _reading)


def _reading(number: int, record: Any) -> Reading:
    station = record.get("station") if isinstance(record, dict) else None
    if not isinstance(station, dict):
        raise BadRecord("not a kc2g station record")
    if "foes" not in record:
        raise BadRecord(NO_ES_COLUMN)
    return Reading(
        number,
        site_at(*(_text(station, key) for key in ("code", "name", "latitude", "longitude"))),
        sounding_time_s(_text(record, "time")),
        scaled_value(_text(record, "foes"), "foEs"),
        fbes_mhz=scaled_value(_text(record, "fbes"), "fbEs"),
        from_giro=_text(record, "source").startswith("giro"),
    )


def _text(record: dict[str, Any], key: str) -> str:
    return json_text(record.get(key))
