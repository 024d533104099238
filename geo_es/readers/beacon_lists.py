"""Users' own beacon lists: a plain table, or the BeaconSpot, IARU Region 1 and MSHV layouts."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from geo_es.earth.locator import is_locator, locator_fault, tidy_locator
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Layout, Table, open_tables
from geo_es.readers.records import BadRecord, Unusable, parse_each
from geo_es.readers.stations import Beacon
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.times import iso_utc, parse_moment

_HEADINGS = {
    "call": "callsign call beacon beaconcall code rufzeichen",
    "freq": "freq frequency qrg mhz khz frequenz",
    "locator": "locator grid gridsquare loc qthlocator wwl",
    "place": "place qth location town name",
    "status": "status",
    "date": "asof updated lastupdate lastspotted date",
}
_MSHV = Layout(
    lambda cells: len(cells) >= 3 and re.fullmatch(r"\d+[MG]", cells[1], re.I) and cells[2].isdigit(),
    {"call": 0, "freq": 2, "locator": 3},
    "khz",
)
_STATUS_WORDS = {
    "off": r".*\b(?:off|dead|lost|qrt|closed|ceased|silent|inactive|maint|"
    r"down|out of|on hold|no[tn].?(?:op|act|qrv))|x$",
    "planned": r"plan|propos|p$",
    "testing": r"test|t$",
    "uncertain": r"uncertain|\?|u$",
    "operational": r"op|active|on\b|qrv|ok|running|o$",
}


def read_beacon_list(source: Source, date_order: str | None = None) -> Iterator[Beacon | Unusable]:
    tables = open_tables(source, _HEADINGS, date_order, (_MSHV,))
    if not any({"call", "freq", "locator"} <= table.columns.keys() for table in tables):
        raise InputError("not a beacon list: it needs columns for callsign, frequency and locator")
    for table in tables:
        yield from parse_each(table.rows(), partial(_beacon, table, table.frequency_unit(), _title_date(table)))


def _beacon(table: Table, unit: str, list_date: str, _: int, cells: list[str]) -> Beacon | None:
    if cells[0].startswith("---") and not any(cells[1:]):
        return None  # BeaconSpot's footer
    fields = table.fields(cells)
    for name, what in (("call", "callsign"), ("freq", "frequency"), ("locator", "locator")):
        if name not in fields:
            raise BadRecord(f"no {what}")
    locator = fields["locator"]
    if not is_locator(locator):
        raise BadRecord(f"{quote(locator)} is not a locator: {locator_fault(locator)}")
    freq_mhz = parse_frequency_mhz(fields["freq"], unit or ("mhz" if "beacon list for" in table.title.lower() else ""))
    if not freq_mhz:
        raise BadRecord("no frequency")
    status = fields.get("status", "").lower().partition(" - ")[0][:80]  # BeaconSpot adds remarks after a dash
    as_of = list_date
    if "date" in fields and not list_date:
        with suppress(BadRecord):  # 0000-00-00 and the like: the entry is still good, but undated
            as_of = iso_utc(table.moment(fields).time_s)[:10]
    return Beacon(
        re.sub(r"/(?:B|S|BCN)$", "", fields["call"].upper()),
        freq_mhz,
        tidy_locator(locator),
        fields.get("place", ""),
        next((name for name, words in _STATUS_WORDS.items() if re.match(words, status)), "unknown"),
        as_of,
    )


def _title_date(table: Table) -> str:
    """Return the day of a BeaconSpot download, which its title line gives."""
    if found := re.search(r"\d\d? [A-Za-z]{3},? \d{4}", table.title):
        with suppress(BadRecord):
            return iso_utc(parse_moment(found[0]).time_s)[:10]
    return ""
