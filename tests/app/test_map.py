"""The map in a browser. Where the page adds nothing, these open a saved map, which needs no server."""

import re

import maidenhead
import pytest
from geographiclib.geodesic import Geodesic
from playwright.sync_api import expect

from geo_es import analyse_path, save_map
from tests.app.serving import ROOT, served, streamlit_run
from tests.app.visitor import centre_of


@pytest.fixture
def saved(visit, tmp_path):
    def open_map(a, b, **look):
        save_map(analyse_path(a, b), tmp_path / "map.html")
        visitor = visit((tmp_path / "map.html").as_uri(), **look)
        expect(visitor.drawn("reflection").locator(".name")).to_be_visible()
        return visitor

    return open_map


@pytest.mark.parametrize(
    ("ends", "names"),
    [
        (("EM12", "EN52"), ["Missouri", "Kansas", "Chicago", "UNITED STATES"]),
        (("QE38", "QG62"), ["New South Wales", "Melbourne", "Sydney"]),
        (("IO91", "KN47"), ["GERMANY", "POLAND", "Paris"]),
        (("QN03", "PM53"), ["JAPAN", "Osaka"]),
    ],
)
def test_the_base_map_names_what_a_stranger_knows(saved, ends, names):
    written = saved(*ends, width=900, height=650).map.locator(".geo-es-place-names").get_attribute("aria-label")
    assert set(names) <= set(re.split("[:;] ", written))


def test_smaller_towns_appear_on_zooming_in(saved):
    visitor = saved("EM12", "EN52", width=900, height=650)
    names = visitor.map.locator(".geo-es-place-names")
    assert "Rolla" not in names.get_attribute("aria-label")
    for _ in range(2):
        visitor.page.mouse.dblclick(*centre_of(visitor.drawn("reflection").locator(".symbol")))
        visitor.page.wait_for_timeout(600)
    expect(names).to_have_attribute("aria-label", re.compile("Rolla"))


def test_a_far_ionosonde_is_drawn_once_the_view_comes_near(saved):
    visitor = saved("JO31", "JO33", width=900, height=650)
    ionosondes = visitor.drawn("ionosonde")
    drawn = ionosondes.locator(".symbol:visible")
    assert 0 < drawn.count() < ionosondes.count() / 2
    for _ in range(6):
        visitor.map.locator(".leaflet-control-zoom-out").click(force=True)
        visitor.page.wait_for_timeout(400)
    expect(drawn).to_have_count(ionosondes.count())


def test_the_pointer_shows_its_locator(saved):
    visitor = saved("-33.52,150.04", "-33.9,151.2")
    visitor.drawn("end").first.locator(".symbol").hover()
    expect(visitor.map.locator(".geo-es-pointer")).to_have_text(maidenhead.to_maiden(-33.52, 150.04))


def test_on_a_phone_no_name_is_cut_and_the_legend_covers_nothing(saved):
    visitor = saved("London", "Kyiv", width=360, height=560)
    area = visitor.map.locator(".leaflet-container").bounding_box()
    expect(visitor.drawn("end").locator(".name:visible")).to_have_count(2)
    for name in visitor.map.locator(".name:visible").all():
        box = name.bounding_box()
        assert 0 <= box["x"] <= area["width"] - box["width"]
    assert visitor.map.locator(".geo-es-legend").bounding_box()["y"] >= area["y"] + area["height"]


def test_the_browsers_rings_are_geodesic_to_100_m(saved):
    page = saved("EM12", "EN52").page
    for lat_deg in (0, 35, -55, 78):
        points = page.evaluate("centre => geoEs.ringPoints(centre, 200)", {"lat_deg": lat_deg, "lon_deg": 179})
        distances_m = [Geodesic.WGS84.Inverse(lat_deg, 179, *point)["s12"] for point in points]
        assert distances_m == pytest.approx([200_000] * len(points), abs=100)


def test_picks_fading_and_the_beam_view_on_a_page(visit):
    with served(streamlit_run(ROOT / "tests/app/parts_page.py")) as url:
        visitor = visit(url)
        visitor.drawn("cloud").locator(".symbol").click()
        visitor.shows("picked [3, 5]")
        visitor.map.locator(".leaflet-control-zoom-in").click()
        visitor.page.wait_for_timeout(600)
        place = centre_of(visitor.drawn("home").locator(".symbol"))
        visitor.press("Fade")
        expect(visitor.drawn("cloud")).to_have_css("opacity", "0.4")
        assert centre_of(visitor.drawn("home").locator(".symbol")) == place
        expect(visitor.page.locator(".beam-view svg text").get_by_text("**a** <i>:red[b]")).to_be_visible()
        visitor.leave()
