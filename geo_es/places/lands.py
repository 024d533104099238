"""Names that mean a whole country, state or island. Villages all over the world bear them too."""

from functools import cache
from typing import NamedTuple

from geo_es.earth.geodesic import inverse
from geo_es.places.towns import OTHER_NAMES_OF_COUNTRIES, search_towns
from geo_es.readers.towns import Region, Town, islands, name_key, regions, towns_in

# Half of this is how far a reflection point can then be out: less than half of an ionosonde's view.
_SMALL_WITHIN_KM = 90.0
_CONTINENTS = ("africa", "america", "asia", "europe", "europa", "oceania")


class Land(NamedTuple):
    """`kind` has its article, as in 'an island'. A small land's main town can stand for it."""

    name: str
    kind: str
    main_town: Town | None = None
    is_small: bool = False


def find_land(text: str) -> Land | None:
    key = name_key(text)
    if key in _CONTINENTS:
        return Land(text.title(), "a continent")
    if island := next((island for island in islands() if key in map(name_key, island.names)), None):
        town = search_towns(island.main_town).taken if island.main_town else None
        return Land(island.names[0], "an island", town, island.is_small)
    if region := _regions_by_key().get(key):
        return _region_land(region)
    return None


def _region_land(region: Region) -> Land:
    towns = towns_in(region)
    if not towns:
        return Land(region.state or region.country, "a country")
    if region.state:  # some are vast, and have a single town
        return Land(region.state, "a whole region", towns[0])
    largest = towns[0]
    is_small = all(
        inverse(largest.lat_deg, largest.lon_deg, town.lat_deg, town.lon_deg).distance_km <= _SMALL_WITHIN_KM
        for town in towns
    )
    return Land(region.country, "a country", largest, is_small)


@cache
def _regions_by_key() -> dict[str, Region]:
    countries = {region.country_code: region for region in regions() if not region.state}
    return (
        {name_key(region.state): region for region in regions() if region.state}
        | {name_key(region.country): region for region in countries.values()}
        | {key: countries[code] for key, code in OTHER_NAMES_OF_COUNTRIES.items()}
    )
