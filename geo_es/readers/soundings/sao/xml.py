"""Digisonde SAO-XML."""

import math
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.xml_records import parse_fragment, xml_fragments
from geo_es.readers.soundings.reading import (
    NOTHING_SCALED,
    Reading,
    qualifier_letter,
    reaches_top_of_sweep,
    scaled_value,
    site_at,
    sounding_time_s,
)
from geo_es.readers.soundings.sao.text import at_top_of_sweep

looks_like_sao_xml = re.compile(r"<(?:!DOCTYPE )?SAORecord", re.IGNORECASE).search
_FOES, _FBES, _HEIGHT = "30", "32", "34"
_USUAL_STEP_MHZ = 0.05


def read_sao_xml(source: Source) -> Iterator[Reading | Unusable]:
    return parse_each(xml_fragments(source, "SAORecord"), _reading)


def _reading(number: int, fragment: str) -> Reading:
    record = parse_fragment(fragment, "SAORecord")
    scaled = {item.get("ID", "").strip(): item.attrib for item in record.iter("URSI")}
    if record.find("CharacteristicList") is None:
        raise BadRecord("the record has no list of characteristics")
    if all(math.isnan(scaled_value(item.get("Val", ""), "a value")) for item in scaled.values()):
        raise BadRecord(NOTHING_SCALED)
    foes, fbes, height = (scaled.get(key, {}) for key in (_FOES, _FBES, _HEIGHT))
    # The day of the year may stand between the date and the time.
    start = re.sub(r" -?\d{3} ", " ", record.get("StartTimeUTC", ""))
    foes_mhz = scaled_value(foes.get("Val", ""), "foEs")
    return Reading(
        number,
        site_at(*(record.get(name, "") for name in ("URSICode", "StationName", "GeoLatitude", "GeoLongitude"))),
        sounding_time_s(start),
        foes_mhz,
        scaled_value(height.get("Val", ""), "h'Es"),
        scaled_value(fbes.get("Val", ""), "fbEs"),
        qualifier_letter(foes.get("QL", "")) or ("D" if _at_top_of_sweep(foes_mhz, record) else ""),
    )


def _at_top_of_sweep(foes_mhz: float, record: Element) -> bool:
    sweep, steps = record.find(".//FrequencyStepping"), record.find(".//LinearStepping")
    if sweep is None:
        return at_top_of_sweep(foes_mhz, record.findtext(".//DigisondePreface", "").strip())
    step_mhz = math.nan if steps is None else scaled_value(steps.get("Step", ""), "the step")
    stop_mhz = scaled_value(sweep.get("StopFrequency", ""), "the top of the sweep")
    return reaches_top_of_sweep(foes_mhz, stop_mhz, step_mhz if step_mhz < 1 else _USUAL_STEP_MHZ)
