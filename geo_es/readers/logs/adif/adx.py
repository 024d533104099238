"""ADIF as XML."""

import re
from collections.abc import Iterator

from geo_es.readers.batch import Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.xml_records import parse_fragment, xml_fragments
from geo_es.readers.logs.adif.fields import adif_record
from geo_es.readers.logs.record import Record

looks_like_adx = re.compile(r"<(?:!DOCTYPE )?ADX[\s>]", re.IGNORECASE).search


def read_adx(source: Source) -> Iterator[Record | Unusable]:
    return parse_each(xml_fragments(source, "RECORD"), _record)


def _record(number: int, fragment: str) -> Record:
    record = parse_fragment(fragment, "RECORD")
    return adif_record(number, {field.tag.upper(): (field.text or "").strip() for field in record})
