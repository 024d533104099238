"""Digisonde SAO-XML."""

import re
from collections.abc import Iterator

from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.xml_records import parse_fragment, xml_fragments
from geo_es.readers.records import BadRecord, Unusable, parse_each
from geo_es.readers.soundings.reading import Reading, qualifier_letter, scaled_value, site_at, sounding_time_s
from geo_es.readers.values.times import parse_moment

looks_like_sao_xml = re.compile(r"<(?:!DOCTYPE )?SAORecord", re.IGNORECASE).search
_FOES, _FBES, _HEIGHT = "30", "32", "34"


def read_sao_xml(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(xml_fragments(source, "SAORecord"), _reading)


def _reading(number: int, fragment: str) -> Reading:
    record = parse_fragment(fragment, "SAORecord")
    scaled = {item.get("ID", "").strip(): item.attrib for item in record.iter("URSI")}
    if record.find("CharacteristicList") is None:
        raise BadRecord("the record has no list of characteristics")
    foes, fbes, height = (scaled.get(key, {}) for key in (_FOES, _FBES, _HEIGHT))
    # The day of the year may stand between the date and the time.
    start = re.sub(r" -?\d{3} ", " ", record.get("StartTimeUTC", ""))
    return Reading(
        number,
        site_at(*(record.get(name, "") for name in ("URSICode", "StationName", "GeoLatitude", "GeoLongitude"))),
        sounding_time_s(parse_moment(start), start),
        scaled_value(foes.get("Val", ""), "foEs"),
        scaled_value(height.get("Val", ""), "h'Es"),
        scaled_value(fbes.get("Val", ""), "fbEs"),
        qualifier_letter(foes.get("QL", "")),
    )
