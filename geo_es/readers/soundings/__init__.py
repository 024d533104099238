"""Ionosonde readings, recognised by their content."""

from collections.abc import Iterator

from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.records import Unusable
from geo_es.readers.soundings.giro_text import looks_like_giro, read_giro_text
from geo_es.readers.soundings.kc2g import looks_like_kc2g, read_kc2g
from geo_es.readers.soundings.reading import Reading
from geo_es.readers.soundings.sao import looks_like_sao, read_sao
from geo_es.readers.soundings.sao_xml import looks_like_sao_xml, read_sao_xml
from geo_es.readers.soundings.tables import read_sounding_tables

_FORMATS = (
    (looks_like_sao_xml, read_sao_xml),
    (looks_like_giro, read_giro_text),
    (looks_like_kc2g, read_kc2g),
    (looks_like_sao, read_sao),
)


def read_readings(source: Source, date_order: str | None = None) -> Iterator[Reading | Unusable]:
    """Yield one item for every sounding in an unpacked file."""
    head = "" if source.is_workbook else text_head(source)
    for looks_like, read in _FORMATS:
        if looks_like(head):
            return read(source)
    return read_sounding_tables(source, date_order)
