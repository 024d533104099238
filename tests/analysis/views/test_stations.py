"""What the station list claims, and what it does not."""

import pytest

from geo_es import analyse_path, check_log, find_place
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.maps.path_scene import path_scene
from tests.made_up import adif, file


@pytest.mark.parametrize(
    ("code", "year", "ran"),
    [("JI91J", None, True), ("CN53L", 2009, True), ("CN53L", None, False), ("TO535", 2010, False)],
)
def test_years(code, year, ran):
    assert catalogue().station(code).ran_in(year) is ran


def test_the_start_of_an_archive_is_not_the_start_of_a_station():
    assert catalogue().station("DB049").ran_in(1995) is not False
    assert "not running" not in analyse_path("IO91wm", "JN48", time_utc="1995-06-15 12:00").verdict


def test_uppsala():
    (point,) = analyse_path("JO59", "KP20").reflections
    assert catalogue().station(point.best_witness).name == "Uppsala"


@pytest.mark.parametrize("name", ["Rome", "Wallops", "Learmonth", "Tromso", "Wakkanai"])
def test_a_site_is_one_name_one_row_and_one_ring(name):
    site = find_place(name)
    path = analyse_path(*(f"{site.lat_deg + north_deg},{site.lon_deg}" for north_deg in (-5, 5)))
    assert sum(name in witness.name for witness in path.reflections[0].ionosondes) == 1
    assert sum(name in shape.get("name", "") for shape in path_scene(path).shapes) == 1


@pytest.mark.parametrize(("year", "code"), [(1995, "TO535"), (2015, "TO536")])
def test_the_date_chooses_the_code(year, code):
    log = check_log(file(adif(my_gridsquare="PN90rr", gridsquare="PM90rr", qso_date=f"{year}0601")))
    assert log.columns()["ionosonde"].tolist() == [code]


def test_where_data_are_not_on_giro_the_note_names_the_file():
    path = analyse_path("PN90rr", "PM90rr", time_utc="2015-06-01 03:00")
    assert any("factor-auto-TO536-2015" in note for note in path.notes)
