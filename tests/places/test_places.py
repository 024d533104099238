import pytest
from pytest import approx

from geo_es import InputError, find_place
from geo_es.places.station_names import station_choices
from geo_es.readers.stations import ionosondes, station_rows
from scripts.update_gyrofrequency import gyro_mhz


@pytest.mark.parametrize(
    "text",
    [
        "-34.5,150.25",
        " -34.5 150.25 ",
        "(−34.5, +150.25)",
        "34.5S 150.25E",
        "34.5°S, 150.25°E",
        "s34.5 e150.25",
        "150.25E 34.5S",
        "34°30'S 150°15'E",
        "34°30′00″S 150°15′00″E",
        "34 30 0 S 150 15 0 E",
        "S 34 30.0 E 150 15.0",
        "-34:30:00 150:15:00",
        "-34°30', 150°15'",
        "-34 30 150 15",
        "-34,5 150,25",
        "-34,5; 150,25",
        "-34,5, 150,25",
        "-34,5,150,25",
        "34,5S 150,25E",
        "34.5S150.25E",
    ],
)
def test_coordinates_as_people_type_them(text):
    assert find_place(text).area == approx((-34.5, 150.25, 0, 0))


@pytest.mark.parametrize(
    ("text", "expected"),
    [("51,5", (51, 5)), ("-0 30 0 30", (-0.5, 0.5)), ("40,254.7", (40, -105.3)), ("0.5S 0.5W", (-0.5, -0.5))],
)
def test_awkward_coordinates(text, expected):
    assert find_place(text).area[:2] == approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("95,10", "latitude 95"),
        ("10,400", "longitude 400"),
        ("34 61 S 150 0 E", "under 60"),
        ("34N 35S", "not a latitude and longitude"),
        ("51,5,7", "two ways"),
        ("nan,nan", "not a known station"),
        ("IO9", "not 3"),
        ("IO91w", "not 5"),
        ("ZZ99", "character 1 must be A to R"),
        ("IO91zz", "character 5 must be A to X"),
        ("EN3", "not 3"),
        ("IO91,JN45", "adjoining"),
        ("", "no place"),
        ("Canbera", "did you mean Canberra"),
        ("VK7REA", "VK7RAE"),
        ("\N{CYRILLIC CAPITAL LETTER KA}\N{CYRILLIC CAPITAL LETTER O}85", "Cyrillic letters.*type KO85"),
        ("IO91 JN45", "not a known station"),
        ("Springfield", "more than one town.*'Springfield, Missouri' or 'Springfield, Massachusetts'"),
        ("Londno", "did you mean 'London, England'"),
        ("Paris, DE", "did you mean 'Paris, France'"),
    ],
)
def test_bad_places_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        find_place(text)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("sydney", "Camden"),
        ("cn53l", "Camden"),
        ("i cheon", "I-Cheon"),
        ("Tromsø", "Tromso"),
        ("vk7rae/b", "VK7RAE"),
        ("Devonport", "VK7RAE"),
    ],
)
def test_stations_by_code_or_name(text, name):
    assert find_place(text).name == name


@pytest.mark.parametrize(("text", "locator"), [("IO91 wm", "IO91wm"), ("\uff30\uff2d\uff19\uff15", "PM95")])
def test_a_locator_may_have_a_space_or_wide_letters(text, locator):
    assert find_place(text) == find_place(locator)


def test_adjoining_locators_mean_their_shared_edge_or_corner():
    assert find_place("EN34,EN35").area == (45, -93, 0, 1)
    assert find_place("IO91,JO01,IO92,JO02").area == (52, 0, 0, 0)
    assert find_place("RE96,AE06").area == (-43.5, -180, 0.5, 0)


def test_every_entry_of_the_list_finds_its_own_station():
    texts = list(station_choices().values())
    rows = [row for row in station_rows() if not row["site"] or row["code"] in texts]
    assert sorted(row["site"] for row in rows if row["site"]) == sorted({row["site"] for row in station_rows()} - {""})
    for row, text in zip(rows, texts, strict=True):
        place = find_place(text)
        assert row["source"] and row["status"]
        assert place.locator == row["locator"] if row["locator"] else place.lat_deg == float(row["lat_deg"])


def test_gyrofrequencies_are_those_of_igrf():
    for station in ionosondes()[::25]:
        assert station.gyro_mhz == approx(gyro_mhz(station.lat_deg, station.lon_deg), abs=0.0051)
