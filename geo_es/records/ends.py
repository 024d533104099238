"""Finds the places that records lack."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.earth.locator import is_locator, locator_at
from geo_es.places.written import town_meant
from geo_es.radio.placeholders import are_lacking
from geo_es.readers.logs.record import DECODED, SPOTTED, RecordBlock
from geo_es.readers.skimmers import SKIMMERS_CREDIT, skimmer_locator
from geo_es.records.calls.as_heard import AsHeard
from geo_es.records.calls.index import CallIndex
from geo_es.records.own_station import OwnStation

_TOWN_NOTE = "A station that only a town places is put at the town's centre."


class Ends(NamedTuple):
    """A place is blank if nothing gives it."""

    a: DictionaryColumn
    b: DictionaryColumn
    is_keeper: Array
    looked_up: Array
    notes: list[str]


def find_ends(records: RecordBlock, own: OwnStation, calls: CallIndex | AsHeard | None) -> Ends:
    """In order, an end is placed by: its record; its call; the list of skimmers; the home; a town.

    A placeholder counts as no place. With no `calls`, nothing is looked up.
    """
    blank = DictionaryColumn.filled("", len(records))
    stated_a, stated_b = (blank.where(are_lacking(places), places) for places in (records.place_a, records.place_b))
    a, b, is_keeper, notes = stated_a, stated_b, own.is_keeper(records), []
    # A radio program is often set to four characters of the home's six.
    is_decode = records.origin == DECODED
    is_home = is_decode.copy()
    is_home[is_decode] = a[is_decode].each(own.is_home_inside, bool)
    if calls:
        is_remote = ((records.origin == SPOTTED) | ~is_keeper) & ~own.has_our_call(records)
        # A home of four characters is shared with too many neighbours to cast doubt on their locators.
        fine_home = own.home.locator if own.home and len(own.home.locator) > 4 else ""
        own_places = a.where((a.is_given | is_remote) & ~is_home, DictionaryColumn.filled(fine_home, len(a)))
        found_a, found_b = calls.locate(replace(records, place_a=a, place_b=b), is_remote, own_places)
        a, b = found_a.or_else(a), found_b.or_else(b)
        unplaced = np.flatnonzero(is_remote & ~a.is_given)
        skimmers = records.call_a[unplaced].mapped(skimmer_locator)
        a = a.with_rows(unplaced, skimmers)
        notes += [SKIMMERS_CREDIT] if skimmers.is_given.any() else []
    looked_up = (a.is_given & ~stated_a.is_given) | (b.is_given & ~stated_b.is_given)

    homeless = np.flatnonzero(is_keeper & ~a.is_given)
    homes, home_notes = own.places(records[homeless])
    a = a.with_rows(homeless, homes).where(~is_home, DictionaryColumn.filled(own.home and own.home.text, len(a)))
    (a, by_town_a), (b, by_town_b) = _with_fallback(a, records.fallback_a), _with_fallback(b, records.fallback_b)
    notes += [*home_notes, *([_TOWN_NOTE] if (by_town_a | by_town_b).any() else [])]
    return Ends(a, b, is_keeper, looked_up | by_town_a | by_town_b, notes)


def _with_fallback(places: DictionaryColumn, fallback: DictionaryColumn) -> tuple[DictionaryColumn, Array]:
    rows = np.flatnonzero(~places.is_given & fallback.is_given)
    filled = places.with_rows(rows, fallback[rows].mapped(_locator_of))
    return filled, filled.is_given & ~places.is_given


def _locator_of(place: str) -> str:
    if is_locator(place):
        return place
    town = town_meant(place)
    return locator_at(town.lat_deg, town.lon_deg) if town else ""
