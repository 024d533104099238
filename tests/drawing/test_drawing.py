import csv
import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from geo_es import analyse_opening, analyse_path, check_log, plan_beacons, read_beacons, read_soundings, save_map
from geo_es.analysis.path.sounded_day import sounded_day
from geo_es.drawing.charts.ladder import ladder
from geo_es.drawing.charts.log import measured_against_needed, timeline
from geo_es.drawing.charts.path import day_charts, m_factor_curves, muf_against_height
from geo_es.drawing.exports.columns_csv import columns_csv
from geo_es.drawing.exports.map_file import map_text
from geo_es.drawing.exports.spreadsheet import beacons_csv, chirp_csv, watch_list_csv
from geo_es.drawing.maps.log_scene import MOST_CELLS, log_scene
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.maps.planning_scenes import plan_scene
from geo_es.earth.locator import locators_at
from tests.made_up import LOGS, SOUNDINGS, adif, file


def shapes(scene, kind):
    return [shape["coordinates"] for shape in scene.shapes if shape["kind"] == kind]


def data_of(chart):
    """Check the chart against Vega-Lite's schema, and return its rows."""
    return [row for rows in chart.to_dict()["datasets"].values() for row in rows]


def test_a_path_over_180_degrees_is_one_line_on_the_map_and_cut_in_geojson():
    path = analyse_path("RE66", "AH45")
    scene = path_scene(path)
    (line,) = np.array(shapes(scene, "path"))
    assert (line[0, 0], line[-1, 0]) == (173, 189)
    assert np.abs(np.diff(line[:, 0])).max() < 1
    assert all(173 < lon < 189 for lon, _ in shapes(scene, "reflection"))
    (feature,) = [f for f in json.loads(map_text(path, ".geojson"))["features"] if f["properties"]["kind"] == "path"]
    east, west = sorted(feature["geometry"]["coordinates"])
    assert (west[-1][0], east[0][0], west[-1][1]) == (180, -180, east[0][1])


@pytest.mark.parametrize(
    "ends",
    [("RE66", "AH45"), ("RJ90", "AJ20"), ("QE38", "QG62"), ("JQ78", "BQ50"), ("89,0", "80,170"), ("IO91", "RE78")],
)
def test_geojson_and_kml_are_valid_anywhere(ends):
    path = analyse_path(*ends)
    features = json.loads(map_text(path, ".geojson"))["features"]
    for feature in features:
        geometry = shapely.geometry.shape(feature["geometry"])
        assert geometry.is_valid, feature["properties"]
        assert shapely.box(-180, -90, 180, 90).covers(geometry)
    assert len(ElementTree.fromstring(map_text(path, ".kml")).findall(".//{*}Placemark")) == len(features)


def test_the_area_of_uncertainty_holds_the_point_wherever_the_stations_are():
    (area,) = shapes(path_scene(analyse_path("QE38", "QG62")), "uncertainty")
    outline = shapely.Polygon(area[0])
    for a, b in (("QE38aa", "QG62aa"), ("QE38xx", "QG62xx"), ("QE38ax", "QG62ax"), ("QE38xa", "QG62ax")):
        point = analyse_path(a, b).midpoint
        assert outline.buffer(0.005).contains(shapely.Point(point.lon_deg, point.lat_deg))
    assert outline.area == pytest.approx(2, rel=0.1)  # about that of one square, 2° by 1°


def test_a_large_log_is_aggregated_and_loses_no_contact():
    random = np.random.default_rng(1)
    far = locators_at(random.uniform(36, 48, 20_000), random.uniform(0, 20, 20_000))
    log = check_log(file("from,to\n" + "".join(f"IO93,{end}\n" for end in far)))
    scene = log_scene(log)
    cells = [shape for shape in scene.shapes if shape["kind"].startswith("cell")]
    assert 20 < len(cells) <= MOST_CELLS
    assert sum(int(n.replace(",", "")) for cell in cells for n in re.findall(r": ([\d,]+)", cell["text"])) == 20_000
    assert sorted(np.concatenate(scene.picks)) == list(range(20_000))
    busiest = max(cells, key=lambda cell: len(scene.picks[cell["pick"]]))
    inside = log.select(scene.picks[busiest["pick"]]).columns()
    assert shapely.intersects_xy(shapely.Polygon(*busiest["coordinates"]), inside["lon_deg"], inside["lat_deg"]).all()
    assert len(map_text(log, ".html").encode()) < 3_000_000


def test_a_logs_map_has_its_home_and_the_path_of_what_is_picked():
    log = check_log(file("from,to\nIO91,IO92\nIO91,JN45\nIO91,KN47\nIO91,JN45\n"))  # the first is too short for Es
    scene = log_scene(log, picked=[2])
    assert shapes(scene, "home") == [[-1, 51.5]]
    assert [rows.tolist() for rows in scene.picks] == [[1, 3], [2]]
    (line,) = shapes(scene, "picked-path")
    assert (line[0], line[-1]) == ([-1, 51.5], [29, 47.5])


def test_of_many_receivers_only_a_busy_one_is_a_home():
    spots = [f"JO{square},IM98\n" for square in range(10, 40)] + ["IO91,JN45\n"] * 10
    assert shapes(log_scene(check_log(file("from,to\n" + "".join(spots)))), "home") == [[-1, 51.5]]


@pytest.mark.parametrize("ends", [("EM12", "EN52"), ("JN45", "JN85"), ("OF78", "PG66"), ("FN31", "EN52")])
def test_the_opening_view_holds_the_ionosonde_that_the_sentence_names(ends):
    path = analyse_path(*ends)
    (south, west), (north, east) = path_scene(path).bounds()
    named = [witness for witness in path.reflections[0].ionosondes if witness.name in path.verdict]
    assert named
    assert all(south < witness.lat_deg < north and west < witness.lon_deg < east for witness in named)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@X"])
def test_no_exported_cell_starts_a_formula(text):
    plan = plan_beacons(
        "QG62lp", beacons=read_beacons(file(f"call,freq,locator\n{text},50.057,QE38eu\n"), replace=True)
    )
    log = check_log(file(adif(call=text), name=text))
    for export in (columns_csv(log.columns()), beacons_csv(plan), watch_list_csv(plan), chirp_csv(plan)):
        _, row = csv.reader(io.StringIO(export))
        assert f"'{text}" in row
        assert text not in row
    assert next(csv.DictReader(io.StringIO(columns_csv(log.columns()))))["lat_deg"].startswith("-34.29")


def test_kml_keeps_text_as_text():
    text = map_text(check_log(file(adif(call="<b>&\x01]]>"))), ".kml")
    descriptions = [item.text for item in ElementTree.fromstring(text).findall(".//{*}description")]
    assert any("&lt;b&gt;&amp;]]&gt;" in description for description in descriptions)


def test_every_result_has_a_map_that_links_to_nothing(tmp_path):
    empty = check_log(file(adif(freq="14")))
    for result in (
        analyse_path("IO91", "JN45"),
        empty,
        plan_beacons("AA00"),
        analyse_opening("RE66", "AF05", 50, home="RF70"),
    ):
        save_map(result, tmp_path / "map.html")
        links = re.findall(r'(?:src|href)="([^"]{5})', (tmp_path / "map.html").read_text(encoding="utf-8"))
        assert set(links) == {"data:"}
        assert (tmp_path / "map.html").stat().st_size < 3_000_000


def test_the_charts_hold_the_right_figures():
    soundings = read_soundings(file(SOUNDINGS["table"]))
    path = analyse_path("VK7RAE", "VK4CZ", freq_mhz=50.057, time_utc="2009-01-02T23:04", soundings=soundings)
    at_92 = [row["y"] for row in data_of(muf_against_height(path)) if row["x"] == 92 and "y" in row]
    assert at_92 == pytest.approx([54.0, 107.6, 50.057], abs=0.05)
    assert {"elevation": 4, "M": pytest.approx(5.32, abs=0.005), "height": "100 km"} in data_of(m_factor_curves())
    mufs, foes, heights = map(data_of, day_charts(sounded_day(path, soundings), 50.057))
    assert [row["y"] for row in mufs if "y" in row] == pytest.approx(at_92, abs=0.01)
    assert (9.4, 92) in [(row.get("foEs"), row.get("height")) for row in foes + heights]

    table = check_log(file(LOGS["table"]), soundings=soundings).table
    assert sum(row["contacts"] for row in data_of(timeline(table))) == 2
    assert {"x": 8.72, "y": 9.4, "conclusion": "A flat Es layer explains it", "contacts": 1} in data_of(
        measured_against_needed(table)
    )
    needed = [row["foEs"] for row in data_of(ladder(plan_beacons("QG62lp", band="all").beacons))]
    assert needed == sorted(needed, reverse=True)


@pytest.mark.parametrize(
    "ends", [("JR00", "AR00"), ("JR00aa", "AR00aa"), ("JA02", "AA02"), ("DR62", "MR72"), ("HA73", "QA83")]
)
def test_a_reflection_at_a_pole_gives_valid_polygons(ends):
    features = json.loads(map_text(analyse_path(*ends), ".geojson"))["features"]
    assert "uncertainty" in {feature["properties"]["kind"] for feature in features}
    assert all(shape(feature["geometry"]).is_valid for feature in features)


def test_the_plan_s_map_names_every_watched_beacon():
    plan = plan_beacons("IO91wm")
    named = {shape.get("name") for shape in plan_scene(plan).unexpanded_shapes}
    assert len(plan.watch_list) == 8
    assert {entry.callsign for entry in plan.watch_list} <= named


def test_the_plan_s_geojson_gives_every_beacon_a_kind_of_the_first_release():
    plan = plan_beacons("IO91wm")
    kinds = [feature["properties"]["kind"] for feature in json.loads(map_text(plan, ".geojson"))["features"]]
    assert sum(kind in ("beacon-in", "beacon-possible", "beacon-out") for kind in kinds) == len(plan.beacons)
