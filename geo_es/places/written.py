"""The town that a list's or a log's words for a place mean."""

import re
from difflib import get_close_matches
from functools import cache, lru_cache

import numpy as np

from geo_es.places.towns import search_towns
from geo_es.readers.towns import CITY_POPULATION, Town, name_key, town_of, town_table

_NEAR = re.compile(r"^(?:(?:\d+ ?(?:km|mi|miles) )?(?:[nsew]{1,3}|north|south|east|west) of|near|nr\.?|off) ", re.I)
# What follows a place in the same cell: its power, its height, or a remark.
_AFTER_THE_PLACE = re.compile(r"\s*(?:[#(\[]| - |\b\d).*")
_LONGEST_ABBREVIATION = 4
_MOST_PARTS = 3


@lru_cache(maxsize=4096)
def town_meant(place: str) -> Town | None:
    """Return the town in words such as 'nr Dallas, TX, 5 W', or None if we do not have it or it is a close call.

    A state or country is never dropped to make a name fit: we lack Paris, Idaho, but it is not in France.
    """
    text = re.sub(r"\(([^\W\d]{2,3})\)", r", \1", _NEAR.sub("", place[:120].strip()))
    name, *regions = [part.strip(" .") for part in _AFTER_THE_PLACE.sub("", text).split(",")[:_MOST_PARTS]]
    known = [region for region in regions if _is_region(region)]
    town = search_towns(", ".join([name, *known])).taken
    if town and not known and _is_region(name) and name_key(name) not in map(name_key, town.region.names):
        return None  # Malta is not the village in Brazil
    if town is None or known or not any(regions) or name_key(town.name) != name_key(name):
        return town
    # The words after the name are a remark, or a province of a country whose provinces we do not hold.
    if town.population < CITY_POPULATION:
        return None
    is_misspelt_region = len(regions[0]) <= _LONGEST_ABBREVIATION or _is_like_region(regions[0])
    return None if is_misspelt_region else town


def _is_region(text: str) -> bool:
    return name_key(text) in _region_keys()


@lru_cache(maxsize=1024)
def _is_like_region(text: str) -> bool:
    key = name_key(text)
    starts = [region for region in _region_keys() if len(region) > _LONGEST_ABBREVIATION and key.startswith(region)]
    return bool(starts or get_close_matches(key, _region_keys(), 1, 0.75))


@cache
def _region_keys() -> frozenset[str]:
    table = town_table()
    one_town_each = np.unique(table["region"], return_index=True)[1]
    return frozenset({"uk", *(name_key(name) for row in one_town_each for name in town_of(table[row]).region.names)})
