import re
import subprocess
import sys
from contextlib import suppress

import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

from geo_es import InputError, analyse_path, find_place
from geo_es.places.towns import describe_position, search_towns
from geo_es.readers.towns import islands, regions, towns_in

MUNICH, DALLAS = (48.14, 11.58), (32.78, -96.80)


@pytest.mark.parametrize(
    ("text", "name", "position"),
    [
        ("London", "London, England", (51.51, -0.13)),
        ("london, on", "London, Ontario", (42.98, -81.25)),
        ("London, UK", "London, England", (51.51, -0.13)),
        ("Dallas, TX", "Dallas, Texas", DALLAS),
        ("dallas texas", "Dallas, Texas", DALLAS),
        ("Dallas, TX, USA", "Dallas, Texas", DALLAS),
        ("Perth, GB", "Perth, Scotland", (56.40, -3.43)),
        ("Sydney, AU", "Sydney, New South Wales", (-33.87, 151.21)),
        ("münchen", "Munich, Germany", MUNICH),
        ("Muenchen", "Munich, Germany", MUNICH),
        ("Munich", "Munich, Germany", MUNICH),
        ("Roma", "Rome, Italy", (41.89, 12.50)),
        ("lodz", "Łódź, Poland", (51.77, 19.46)),
        ("Saint Louis, MO", "St. Louis, Missouri", (38.63, -90.20)),
        ("Springfield, EM37", "Springfield, Missouri", (37.21, -93.29)),
        ("東京", "Tokyo, Japan", (35.69, 139.69)),
    ],
)
def test_towns_as_people_type_them(text, name, position):
    place = find_place(text)
    assert place.name == name
    assert place.area[:2] == approx(position, abs=0.03)
    assert find_place(place.text) == place


def test_the_result_says_which_town_was_taken():
    result = analyse_path("London", "Munich").to_dict()
    assert result["notes"][0].startswith("'London' is taken as London, England. For another, type 'London, Ontario'")
    assert result["a"].keys() == analyse_path("IO91", "JN58").to_dict()["a"].keys()
    assert find_place("London, GB").notes == []


@pytest.mark.parametrize("text", ["Springfield", "San Jose", "Richmond, CA", "Newcastle", "St Louis"])
def test_each_choice_in_a_close_call_finds_a_town_of_its_own(text):
    with pytest.raises(InputError, match="more than one town") as refusal:
        find_place(text)
    choices = re.findall(r"'([^']+)'", str(refusal.value))[1:]
    assert len({find_place(choice).locator for choice in choices}) == len(choices) > 1


def test_an_old_name_does_not_beat_a_towns_own():
    with pytest.raises(InputError, match="type 'Manchester, New Hampshire' or 'Manchester, Connecticut'"):
        find_place("Manchester, US")  # Richmond, Virginia, is larger, and took in a Manchester in 1910


@pytest.mark.parametrize(
    ("start", "bearing_deg", "distance_km", "words"),
    [
        ((37.21, -93.29), 0, 40, "40 km north of Springfield, Missouri"),  # Bolivar, of 10,000 people, is nearer
        (MUNICH, 90, 3, "near Munich, Germany"),
        ((40.65, -73.95), 0, 0, "near New York City, New York"),  # and not its borough of Brooklyn
        ((-23.70, 133.88), 225, 300, "300 km south-west of Alice Springs, Northern Territory"),
        ((-16.43, 179.37), 90, 90, "90 km east of Labasa, Fiji"),  # across 180°
        ((30, -40), 0, 0, ""),
        ((90, 0), 0, 0, ""),
    ],
)
def test_positions_are_described_by_a_town_that_a_stranger_would_know(start, bearing_deg, distance_km, words):
    end = Geodesic.WGS84.Direct(*start, bearing_deg, 1000 * distance_km)
    assert describe_position(end["lat2"], end["lon2"]) == words


def test_locators_stations_and_descriptions_do_not_load_the_names():
    program = """
from geo_es import find_place
from geo_es.places.towns import describe_position
from geo_es.readers.towns import _name_index
find_place("IO91wm"), find_place("Sydney"), find_place("51.5,0"), describe_position(48, 11)
print(_name_index.cache_info().currsize, end="")
find_place("London")
print(_name_index.cache_info().currsize, end="")
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout == "01"


def test_a_village_with_the_population_of_its_namesake_is_no_landmark():
    """GeoNames has a Shinagawa on Shikoku, with the 422,000 people of the ward in Tokyo."""
    assert "Matsuyama" in describe_position(33.64, 133.0)


def test_a_town_s_name_that_finds_a_station_says_so():
    (note,) = find_place("Sydney").notes
    assert note == "'Sydney' is taken as the station Camden. For the town, type 'Sydney, New South Wales'."
    assert not any("is taken as" in note for text in ("Camden", "CN53L") for note in find_place(text).notes)


@pytest.mark.parametrize(
    ("text", "square"),
    [("Malta", "JM75"), ("madeira", "IM12"), ("Andorra", "JN02"), ("Åland", "JP90"), ("Orkney", "IO88")],
)
def test_a_small_country_or_island_is_that_place(text, square):
    place = find_place(text)
    assert place.locator[:4] == square
    assert f"is taken as {place.locator}" in place.notes[0]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Poland", "a country: type a locator or a town there, such as 'Warsaw, Poland'"),
        ("USA", "'New York City, New York'"),
        ("Nederland", ", Netherlands'"),
        ("Sicily", "an island: .*'Palermo, Italy'"),
        ("Skye", "an island: type a locator or a town there$"),
        ("Wales", "'Cardiff, Wales'"),
        ("Armenia", "'Yerevan, Armenia'. For the city of that name, type 'Armenia, Colombia'"),
        ("Africa", "a continent"),
    ],
)
def test_a_large_one_is_refused_with_what_to_type(text, advice):
    with pytest.raises(InputError, match=advice):
        find_place(text)


def test_a_namesake_is_still_found_by_its_region_and_a_great_city_keeps_its_name():
    names = [find_place(text).name for text in ("Poland, Maine", "Washington", "New York", "Mexico")]
    assert names == [
        "Poland, Maine",
        "Washington, District of Columbia",
        "New York City, New York",
        "Mexico City, Mexico",
    ]


def test_no_country_or_island_is_ever_a_place_elsewhere():
    countries = [region for region in regions() if not region.state]
    homes = {region.country: towns_in(region) for region in countries}
    for island in filter(lambda island: island.main_town, islands()):
        homes |= {name: [search_towns(island.main_town).taken] for name in island.names}
    found = 0
    for name, towns in homes.items():
        with suppress(InputError):
            place = find_place(name)
            if towns:
                apart_m = (Geodesic.WGS84.Inverse(*place.area[:2], *town[2:4])["s12"] for town in towns)
                assert any(metres < 300_000 for metres in apart_m), name
                found += 1
    assert found > 100
