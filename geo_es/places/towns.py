"""Towns: which one a name means, and which one to describe a position by."""

from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geo_es.earth.geodesic import MEAN_RADIUS_KM, inverse, unit_vector
from geo_es.earth.locator import is_locator, locator_at
from geo_es.readers.towns import CITY_POPULATION, Town, name_key, town_of, town_table, towns_between, towns_called

_MUCH_LARGER = 5
# Another name may be an old one, as Salisbury is of Harare, so it takes far more to beat a town's own name.
_MUCH_LARGER_BY_ANOTHER_NAME = 100
_MOST_WORDS_IN_REGION = 3
_OTHER_NAMES = {
    "AE": "UAE",
    "AM": "Armenien, Arménie",
    "AX": "Åland, Ahvenanmaa",
    "BA": "Bosnia",
    "CU": "Kuba",
    "CV": "Cape Verde",
    "CZ": "Czech Republic",
    "DE": "Deutschland",
    "EC": "Equador",
    "ES": "España",
    "FK": "Falklands, Malvinas",
    "FO": "Faroes, Faroe, Føroyar",
    "GB": "UK, Britain, Great Britain",
    "IM": "Man",
    "IR": "Irã",
    "IT": "Italia",
    "JM": "Jamaika",
    "JO": "Jordania",
    "LB": "Líbano",
    "MA": "Marruecos",
    "MK": "Macedonia",
    "NL": "Holland, Nederland",
    "PL": "Polska",
    "PS": "Palestine",
    "SR": "Surinam",
    "SY": "Siria",
    "TH": "Tailandia",
    "US": "USA",
}
# The everyday names, and those in other languages that a town elsewhere bears too. The values are country codes.
OTHER_NAMES_OF_COUNTRIES = {name_key(name): code for code, names in _OTHER_NAMES.items() for name in names.split(",")}


# The least population, and the reach in km.
# In order of preference: the larger a town, the further away it still tells a stranger where a place is.
_LANDMARKS = (
    (1_000_000, 70),
    (100_000, 100),
    (1_000_000, 200),
    (20_000, 100),
    (100_000, 250),
    (20_000, 250),
    (0, 250),
    (20_000, 600),
    (0, 600),
)
_NEAR_KM = 10.0
_DIRECTIONS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class TownSearch(NamedTuple):
    """`towns` all fit, the largest first. `taken` is None if there are none, or if it is a close call."""

    taken: Town | None
    towns: list[Town]


def search_towns(text: str) -> TownSearch:
    """Search for a name, which a state, a country or a locator may follow: 'Dallas, TX', 'Perth Scotland'."""
    for name, regions in _readings(text):
        towns = [town for town in towns_called(name) if all(_lies_in(town, region) for region in regions)]
        if towns:
            towns = _likely(name, towns)
            return TownSearch(_clear_winner(name, towns), towns)
    return TownSearch(None, [])


def town_texts(town: Town) -> list[str]:
    """Return ways to type a town, the most natural first."""
    square = locator_at(town.lat_deg, town.lon_deg)
    regions = (town.region.state or town.region.country, town.region.country_code, square[:4], square)
    return [f"{town.name}, {region}" for region in regions]


def similar_towns(text: str) -> list[Town]:
    """Return the towns that a text which found none may have meant: in another region, or spelt a little otherwise."""
    name = text.partition(",")[0]
    if towns := towns_called(name):
        return _likely(name, towns)[:3]
    table = town_table()
    cities = [city.decode() for city in table["name"][table["population"] >= CITY_POPULATION]]
    return [towns_called(city)[0] for city in get_close_matches(name.title(), set(cities), 2, 0.82)]


@lru_cache(maxsize=256)
def describe_position(lat_deg: float, lon_deg: float) -> str:
    """Return '40 km north of Springfield, Missouri' or 'near Munich, Germany'; empty if no town is within 600 km."""
    town = _landmark(lat_deg, lon_deg)
    if town is None:
        return ""
    course = inverse(town.lat_deg, town.lon_deg, lat_deg, lon_deg)
    distance_km = float(course.distance_km)
    if distance_km < _NEAR_KM:
        return f"near {town.full_name}"
    step_km = 5 if distance_km < 100 else 10
    direction = _DIRECTIONS[round(float(course.bearing_deg) / 45) % len(_DIRECTIONS)]
    return f"{step_km * round(distance_km / step_km)} km {direction} of {town.full_name}"


def describe_region(lat_deg: float, lon_deg: float) -> str:
    """Return the region that a position is in or near, as 'Victoria, Australia' or 'Germany'; empty far out at sea."""
    town = _landmark(lat_deg, lon_deg)
    return ", ".join(filter(None, (town.region.state, town.region.country))) if town else ""


def _landmark(lat_deg: float, lon_deg: float) -> Town | None:
    reach_deg = np.degrees(max(within_km for _, within_km in _LANDMARKS) / MEAN_RADIUS_KM)
    band = towns_between(lat_deg - reach_deg, lat_deg + reach_deg)
    rows = np.flatnonzero(~band["is_suburb"])
    verticals = unit_vector(band["lat_deg"][rows], band["lon_deg"][rows])
    distance_km = MEAN_RADIUS_KM * np.linalg.norm(verticals - unit_vector(lat_deg, lon_deg)[:, None], axis=0)
    population = band["population"][rows]
    for least_population, within_km in _LANDMARKS:
        fitting = np.flatnonzero((population >= least_population) & (distance_km <= within_km))
        if len(fitting):
            return town_of(band[rows[fitting[distance_km[fitting].argmin()]]])
    return None


def _readings(text: str) -> list[tuple[str, list[str]]]:
    """Return the ways to cut a text into a town's name and its regions, the whole text as a name first."""
    readings: list[tuple[str, list[str]]] = [(text, [])]
    if "," in text:
        name, *regions = text.split(",")
        return [*readings, (name, regions)]
    words = text.split()
    for count in range(1, min(len(words), _MOST_WORDS_IN_REGION + 1)):
        readings.append((" ".join(words[:-count]), [" ".join(words[-count:])]))
    return readings


def _lies_in(town: Town, region: str) -> bool:
    key = name_key(region)
    if is_locator(key):
        return locator_at(town.lat_deg, town.lon_deg, len(key)).casefold() == key
    return OTHER_NAMES_OF_COUNTRIES.get(key) == town.region.country_code or key in map(name_key, town.region.names)


def _likely(name: str, towns: list[Town]) -> list[Town]:
    """Leave out towns that go by the name only as an old or foreign one, as Paterson does by Manchester.

    The largest stays unless a city bears the name, so that Roma can mean Rome.
    """
    bearers = [town for town in towns if name_key(name) in name_key(town.name)]
    if not bearers:
        return towns
    if bearers[0] == towns[0] or bearers[0].population >= CITY_POPULATION:
        return bearers
    return [towns[0], *bearers]


def _clear_winner(name: str, towns: list[Town]) -> Town | None:
    own_name = [town for town in towns if name_key(town.name) == name_key(name)]
    largest, *rivals = towns
    for rival in rivals:
        lead = _MUCH_LARGER_BY_ANOTHER_NAME if rival in own_name and largest not in own_name else _MUCH_LARGER
        if largest.population < lead * rival.population:
            return None
    return largest
