import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic

from geo_es import analyse_opening, find_place, plan_beacons
from geo_es.drawing.maps.beam.marks import BeamMark, BeamView, opening_beam_view, plan_beam_view
from geo_es.drawing.maps.beam.view import beam_view_html

RIM = 180


def picture(view):
    return ElementTree.fromstring(beam_view_html(view)).find("svg")


def texts(view):
    return [text.text for text in picture(view).iter("text")]


def position_on_paper(home, lat_deg, lon_deg, radius_km):
    course = Geodesic.WGS84.Inverse(home.lat_deg, home.lon_deg, lat_deg, lon_deg)
    radius, angle = RIM * course["s12"] / 1000 / radius_km, math.radians(course["azi1"])
    return radius * math.sin(angle), -radius * math.cos(angle)


@pytest.mark.parametrize(("home", "mark"), [("IO91wm", (41.9, 12.5)), ("RE78", (-25, -175)), ("89,0", (75, 170))])
def test_a_mark_lies_at_its_true_bearing_and_distance(home, mark):
    view = BeamView(find_place(home), [BeamMark("cloud", *mark, tooltip="here")], radius_km=2500)
    (symbol,) = [path for path in picture(view).iter("path") if path.findtext("title", "").startswith("here")]
    drawn = [float(number) for number in re.findall(r"[-\d.]+", symbol.get("transform"))[:2]]
    assert drawn == pytest.approx(position_on_paper(view.home, *mark, 2500), abs=0.1)
    assert {"N", "E", "S", "W", "30°", "2,500 km"} <= set(texts(view))


@pytest.mark.parametrize(
    ("home", "land", "sea"),
    [
        ("IO91wm", [(40.4, -3.7), (52.2, 21), (65, -18)], [(56, 3), (45.5, -5), (40, 12)]),
        ("EN10", [(40.5, -97), (33, -112)], [(26, -90), (47.6, -87.5)]),
        ("RE78", [(-43.5, 171.5), (-33, 150)], [(-40, 160), (-40, -170)]),
    ],
)
def test_land_and_water_are_where_they_belong(home, land, sea):
    view = BeamView(find_place(home), [], radius_km=2500)
    shores = picture(view).find("g")[1].get("d").split("M")[1:]
    outlines = [np.array(shore.split(), dtype=float).reshape(-1, 2) for shore in shores]
    polygons = [shapely.Polygon(outline) for outline in outlines if len(outline) > 3]

    def is_land(place):
        return shapely.contains_xy(polygons, *position_on_paper(view.home, *place, 2500)).sum() % 2 == 1

    assert all(map(is_land, land))
    assert not any(map(is_land, sea))


def test_a_plan_names_its_watch_list_and_no_other_beacon():
    plan = plan_beacons("QG62lp", watch_count=3)
    names = {text.split()[0] for text in texts(plan_beam_view(plan))}
    assert names & {beacon.callsign for beacon in plan.beacons} == {entry.callsign for entry in plan.watch_list}


def test_an_opening_shows_where_to_beam_if_it_has_a_home():
    report = ("IO91sv", "JN05", 144.3)
    assert "IN95rh 191°" in texts(opening_beam_view(analyse_opening(*report, home="JO02pb", height_km=110)))
    assert opening_beam_view(analyse_opening(*report)) is None


def test_names_stay_text():
    assert '<a b="&">' in texts(BeamView(find_place("IO91"), [BeamMark("cloud", 48, 5, '<a b="&">', "</title>")]))
