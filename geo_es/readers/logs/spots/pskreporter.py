"""PSK Reporter's XML query reply."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.xml_records import parse_fragment, xml_fragments
from geo_es.readers.logs.record import Record
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.reports import db_report
from geo_es.readers.values.times import parse_moment

looks_like_pskreporter = re.compile(r"<(?:!DOCTYPE )?receptionReports?[\s>]", re.IGNORECASE).search


def read_pskreporter(source: Source) -> Iterator[Record | Unusable]:
    return parse_each(xml_fragments(source, "receptionReport"), _record)


def _record(number: int, fragment: str) -> Record:
    get = {name.lower(): text.strip() for name, text in parse_fragment(fragment, "receptionReport").items()}.get
    hertz = get("frequency")
    return Record(
        number,
        *parse_moment(get("flowstartseconds", "")),
        get("receivercallsign", ""),
        get("sendercallsign", ""),
        get("receiverlocator", ""),
        get("senderlocator", ""),
        parse_frequency_mhz(hertz, "hz") if hertz else math.nan,
        mode=get("mode", ""),
        report=db_report(get("snr", "")),
        heard=True,
    )
