"""From what a user types to a place on the Earth."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.area import Area, Areas
from geo_es.earth.coordinates import format_coordinates, looks_like_coordinates, parse_coordinates
from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import (
    boundary_area,
    is_locator,
    locator_area,
    locator_areas,
    locator_at,
    locator_fault,
    tidy_locator,
)
from geo_es.errors import InputError, quote
from geo_es.places.lands import Land, find_land
from geo_es.places.station_names import own_text, similar_stations, station_key, stations_by_key
from geo_es.places.towns import describe_position, search_towns, similar_towns, town_texts
from geo_es.radio.callsigns import FROM_FULL_WIDTH
from geo_es.radio.stations import code_for_year
from geo_es.readers.stations import ionosondes
from geo_es.readers.towns import CITY_POPULATION, Town

_SAME_SITE_KM = 5.0
_LONGEST_TEXT = 100
_MOST_CHOICES = 6
_GREAT_CITY_POPULATION = 500_000
_LIKE_A_LOCATOR = re.compile(r"[A-Za-z]{2}(?:\d\w*)?|[A-Za-z]\d\d\w*")
_FROM_CYRILLIC = str.maketrans("АВСЕНІЈКМОРТХ", "ABCEHIJKMOPTX")  # noqa: RUF001


@dataclass(frozen=True)
class Place:
    """A place on the Earth, as `find_place` returns it.

    Attributes:
        text: What to type to find this place again.
        name: Its name, for people.
        locator: Its Maidenhead locator.
        lat_deg: Latitude of its centre, in degrees north.
        lon_deg: Longitude of its centre, in degrees east.
        half_lat_deg: Half the height of its square, in degrees; 0 for an exact point.
        half_lon_deg: Half the width of its square, in degrees; 0 for an exact point.
        doubt: Why the position may be wrong; empty if nothing is known against it.
    """

    text: str
    name: str
    locator: str
    lat_deg: float
    lon_deg: float
    half_lat_deg: float
    half_lon_deg: float
    doubt: str = ""

    @property
    def area(self) -> Area:
        return Area(self.lat_deg, self.lon_deg, self.half_lat_deg, self.half_lon_deg)

    @property
    def notes(self) -> list[str]:
        return doubt_notes(self.name, self.doubt)


class _TownPlace(Place):
    @property
    def notes(self) -> list[str]:
        """Say which town was taken, if the text fits others too."""
        taken, towns = search_towns(self.text)
        others = [town for town in towns if town != taken]
        if not others:
            return []
        return [f"{quote(self.text)} is taken as {self.name}. For another, type {_town_choices(others[:2])}."]


class _LandPlace(Place):
    @property
    def notes(self) -> list[str]:
        where = describe_position(self.lat_deg, self.lon_deg)
        return [f"{self.name} is taken as {self.locator}, {where}. The station's own locator would be more exact."]


class _StationByOtherName(Place):
    @property
    def notes(self) -> list[str]:
        """Say that a station was taken, if the text is a town's name too."""
        town = search_towns(self.text).taken
        taken = f"{quote(self.text)} is taken as the station {self.name}."
        return super().notes + ([f"{taken} For the town, type {_town_choices([town])}."] if town else [])


@dataclass(frozen=True)
class Point:
    lat_deg: float
    lon_deg: float
    locator: str


def point_at(lat_deg: Numbers, lon_deg: Numbers) -> Point:
    return Point(float(lat_deg), float(lon_deg), locator_at(float(lat_deg), float(lon_deg)))


def point_words(locator: str, lat_deg: float, lon_deg: float) -> str:
    """Return 'EM37in, 40 km north of Springfield, Missouri'; the locator alone where no town is near."""
    return ", ".join(filter(None, (locator, describe_position(lat_deg, lon_deg))))


def doubt_notes(name: str, doubt: str) -> list[str]:
    return [f"The position of {name} is doubtful: {doubt}."] if doubt else []


def find_place(text: str | Place) -> Place:
    """Find a place from what a user would type.

    Args:
        text: A locator, a station's code or name, a latitude and longitude in degrees, or a town ("Dallas, TX"),
            tried in that order. A Place is returned as it is.
    """
    if isinstance(text, Place):
        return text
    text = " ".join(text.split())
    if not text:
        raise InputError("no place was given: type a locator, a town, a station or lat,lon")
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{quote(text)} is too long to be a place")
    stations = stations_by_key().get(station_key(text), [])
    if is_locator(text):
        doubt = f"it is read as a locator; for the beacon, type {own_text(stations[0])}" if stations else ""
        locator = tidy_locator(text)
        return Place(locator, locator, locator, *locator_area(text), doubt)
    if stations:
        return _station_or_its_town(text, stations)
    text = text.translate(FROM_FULL_WIDTH)
    if _is_spaced_locator(text):
        return find_place(text.replace(" ", ""))
    if area := _unnamed_area(text):
        locator = locator_at(area.lat_deg, area.lon_deg)
        return Place(text, f"{area.lat_deg:.3f}, {area.lon_deg:.3f}", locator, *area)
    if _LIKE_A_LOCATOR.fullmatch(text):
        fault = f"is not a known station, nor a locator ({locator_fault(text)})"
        raise InputError(f"{quote(text)} {fault}{_hint(similar_stations(text))}")
    _refuse_cyrillic_locator(text)
    return _town_place(text)


def find_home(text: str | Place) -> Place:
    try:
        return find_place(text)
    except InputError as fault:
        raise InputError(f"home: {fault}") from None


def place_areas(texts: Sequence[str]) -> Areas:
    """Return the areas of locators and coordinates from a file; NaN for anything else, names included."""
    areas = locator_areas(texts)
    others: dict[int, Area] = {}
    for row in np.flatnonzero(np.isnan(areas.lat_deg)).tolist():
        if re.fullmatch(r"[\d\s/]*", texts[row]):
            continue  # a signal report in the wrong column, such as 59 001
        with suppress(InputError):
            if area := _unnamed_area(texts[row][:_LONGEST_TEXT]):
                others[row] = area
    return areas.with_rows(np.array(list(others), dtype=int), Areas.of(list(others.values())))


def _is_spaced_locator(text: str) -> bool:
    """'IO91 wm' is one locator, but 'IO91 JN45' is two, though it would pass for one of 8 characters."""
    words = text.split()
    return bool(is_locator("".join(words))) and not any(map(is_locator, words[1:]))


def _refuse_cyrillic_locator(text: str) -> None:
    latin = text.upper().translate(_FROM_CYRILLIC).replace(" ", "")
    if is_locator(latin) and not text.isascii():
        raise InputError(f"{quote(text)} has Cyrillic letters that look like Latin ones: type {tidy_locator(latin)}")


def _town_place(text: str) -> Place:
    town, towns = search_towns(text)
    if (land := find_land(text)) and not _means_the_city(land, town):
        return _land_place(text, land, towns)
    if town:
        locator = locator_at(town.lat_deg, town.lon_deg)
        return _TownPlace(text, town.full_name, locator, *Area(town.lat_deg, town.lon_deg))
    if towns:
        more = f"; {len(towns) - _MOST_CHOICES} smaller ones fit too" if len(towns) > _MOST_CHOICES else ""
        raise InputError(f"{quote(text)} fits more than one town: type {_town_choices(towns[:_MOST_CHOICES])}{more}")
    guesses = similar_stations(text) + [quote(_town_text(town)) for town in similar_towns(text)]
    fault = "is not a known station or town, a locator or a latitude and longitude"
    raise InputError(f"{quote(text)} {fault}{_hint(guesses)}")


def _means_the_city(land: Land, town: Town | None) -> bool:
    """Say whether a land's name means a town: a city there, as for Mexico, or a great one, as for Washington."""
    if town is None or land.main_town is None:
        return False
    if town.region == land.main_town.region:
        return town.population >= CITY_POPULATION
    return bool(land.main_town.region.state == land.name) and town.population >= _GREAT_CITY_POPULATION


def _land_place(text: str, land: Land, namesakes: list[Town]) -> Place:
    town = land.main_town
    if town and land.is_small:
        return _LandPlace(text, land.name, locator_at(town.lat_deg, town.lon_deg), *Area(town.lat_deg, town.lon_deg))
    example = f", such as {_town_choices([town])}" if town else ""
    cities = [city for city in namesakes if city.population >= CITY_POPULATION and city != town][:1]
    other = f". For the city of that name, type {_town_choices(cities)}" if cities else ""
    raise InputError(f"{quote(text)} is {land.kind}: type a locator or a town there{example}{other}")


def _town_choices(towns: list[Town]) -> str:
    return " or ".join(quote(_town_text(town)) for town in towns)


def _town_text(town: Town) -> str:
    """Return what to type to get this town, and not a namesake or a station."""
    for text in town_texts(town):
        if station_key(text) not in stations_by_key() and search_towns(text).taken == town:
            return text
    return format_coordinates(town.lat_deg, town.lon_deg)


def _unnamed_area(text: str) -> Area | None:
    if all(is_locator(part.strip()) for part in text.split(",")):
        if area := boundary_area(text):
            return area
        raise InputError(f"{quote(text)} are not two or four adjoining locators")
    if looks_like_coordinates(text) and not re.fullmatch(r"[A-Za-z]{2}\d\w*", text):
        return parse_coordinates(text)
    return None


def _station_or_its_town(text: str, rows: list[dict[str, str]]) -> Place:
    """A town's name may be given for several beacons around it, and then means the town."""
    try:
        station = _one_site(text, rows)
    except InputError:
        is_place_of_beacons = all(
            row["kind"] == "beacon" and not station_key(text).startswith(station_key(row["code"])) for row in rows
        )
        if is_place_of_beacons and search_towns(text).towns:
            return _town_place(text)
        raise
    is_own_name = station_key(text).startswith((station_key(station.name), *(station_key(row["code"]) for row in rows)))
    return station if is_own_name else _StationByOtherName(**vars(station))


def _one_site(text: str, rows: list[dict[str, str]]) -> Place:
    sites = {row["site"] for row in rows}
    if len(rows) > 1 and len(sites) == 1 and sites != {""}:
        today = code_for_year([station for station in ionosondes() if station.site in sites], None)
        return replace(_station_place(stations_by_key()[station_key(today.code)][0]), text=text)
    places = [_station_place(row) for row in rows]
    areas = Areas.of([place.area for place in places])
    apart_km: Array = inverse(areas.lat_deg[0], areas.lon_deg[0], areas.lat_deg, areas.lon_deg).distance_km
    if apart_km.max() > _SAME_SITE_KM:
        options = " or ".join(f"{quote(p.text)} ({p.name}, {p.locator})" for p in places)
        raise InputError(f"{quote(text)} fits more than one site: type {options}")
    best = min(range(len(rows)), key=lambda at: (rows[at]["status"] != "running", places[at].half_lat_deg))
    return replace(places[best], text=text)


def _station_place(row: dict[str, str]) -> Place:
    if row["kind"] == "ionosonde":
        area = Area(float(row["lat_deg"]), float(row["lon_deg"]))
        return Place(row["code"], row["name"], locator_at(*area[:2]), *area, doubt=row["doubt"])
    return Place(own_text(row), row["code"], row["locator"], *locator_area(row["locator"]), doubt=row["doubt"])


def _hint(guesses: list[str]) -> str:
    return f"; did you mean {' or '.join(dict.fromkeys(guesses))}?" if guesses else ""
