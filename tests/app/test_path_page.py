import json

import pytest
from playwright.sync_api import expect

from tests.made_up import SOUNDINGS

LIGHT, DARK = ("#f8f6f0", "#dce9f2"), ("#2a343e", "#101b26")


def assert_drawn(visitor, land, sea):
    visitor.drawn("path")
    visitor.page.wait_for_timeout(500)
    colours = visitor.map_colours()
    assert min(colours.get(land, 0), colours.get(sea, 0)) > 0.1
    assert colours["#dc4b3e"] > 0  # the reflection point is in sight


def test_it_opens_on_the_case_study_with_the_map_really_drawn(visit):
    visitor = visit()
    visitor.says("in view of Camden (73 km away), but not of Canberra")
    assert_drawn(visitor, *LIGHT)
    assert [visitor.drawn(kind).count() for kind in ("end", "end-square", "uncertainty")] == [2, 2, 1]
    expect(visitor.map.locator(".geo-es-legend")).to_contain_text("60° beam")
    expect(visitor.map.locator(".leaflet-control-scale")).to_contain_text("km")
    expect(visitor.page.get_by_test_id("stVegaLiteChart").locator("svg.marks, canvas")).to_have_count(2)
    visitor.map.get_by_text("Layers").hover(force=True)
    visitor.map.get_by_text("Locator grid").click()
    expect(visitor.map.locator(".geo-es-grid canvas").first).to_be_attached()


@pytest.mark.parametrize("address", ["", "log", "plan", "opening", "model"])
def test_every_page_fits_a_phone_in_the_dark(visit, address):
    visitor = visit(address, width=390, dark=True)
    visitor.says(" ")
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    if not address:
        assert_drawn(visitor, *DARK)


def test_typing_picking_and_clicking_change_the_result(visit):
    visitor = visit()
    visitor.says("QF45xq")
    visitor.type("From", "qe38")
    visitor.says("possibly in view of Camden")
    visitor.page.get_by_role("button", name="List").first.click()
    visitor.page.get_by_role("combobox", name="Station").fill("hobart")
    visitor.page.get_by_role("option", name="Hobart ionosonde").click()
    expect(visitor.page.get_by_role("textbox", name="From", exact=True)).to_have_value("HO54K")
    visitor.settle()
    before = visitor.verdict.inner_text()
    visitor.map.locator(".leaflet-container").click(position={"x": 150, "y": 150})
    expect(visitor.verdict).not_to_have_text(before)
    visitor.settle()
    lat, lon = map(float, visitor.page.get_by_role("textbox", name="To", exact=True).input_value().split(","))
    assert -35 < lat < -25
    assert 125 < lon < 148


def test_the_slider_resizes_the_rings_and_keeps_the_view(visit):
    visitor = visit("?a=VK7RAE&b=VK4CZ&height=100")
    visitor.says("Camden")
    visitor.map.locator(".leaflet-control-zoom-in").click()
    visitor.page.wait_for_timeout(600)
    ring, point = visitor.drawn("view").last, visitor.drawn("reflection").locator(".symbol")
    width, place = ring.bounding_box()["width"], point.bounding_box()
    requests = []
    visitor.page.on("request", lambda request: requests.append(request.url))
    visitor.page.get_by_role("slider").press("End")
    visitor.says("and of Canberra")
    assert ring.bounding_box()["width"] == pytest.approx(2 * width, rel=0.08)
    assert point.bounding_box() == place
    assert [url for url in requests if "/component/" in url] == []


def test_a_shared_link_and_the_saved_map_both_open(visit, tmp_path):
    first = visit()
    first.says("Camden")
    first.type("From", "RE66")
    first.says("2 hops")
    first.type("To", "AH45")
    first.shows("3558.0 km")
    first.settle()
    second = visit(first.page.url)
    second.says(first.verdict.inner_text())
    line = second.drawn("path")
    assert line.get_attribute("d").count("M") == 1
    assert line.bounding_box()["width"] < 400

    second.map.locator(".leaflet-container").click(position={"x": 600, "y": 100})
    to = second.page.get_by_role("textbox", name="To", exact=True)
    expect(to).not_to_have_value("AH45")
    assert -180 <= float(to.input_value().split(",")[1]) < -140

    assert json.loads(first.download("GeoJSON", tmp_path).read_text())["type"] == "FeatureCollection"
    assert "<kml" in first.download("KML", tmp_path).read_text(encoding="utf-8")
    case_study = visit()
    case_study.says("Camden")
    assert_drawn(visit(case_study.download("HTML map", tmp_path).as_uri()), *LIGHT)


def test_the_back_button_goes_back(visit):
    visitor = visit()
    visitor.says("QF45xq")
    visitor.type("To", "PF95")
    expect(visitor.verdict).not_to_contain_text("QF45xq")
    visitor.settle()
    visitor.go_to("Model")
    visitor.page.go_back()
    expect(visitor.page.get_by_role("textbox", name="To", exact=True)).to_have_value("PF95")
    visitor.settle()
    visitor.page.go_back()
    visitor.says("QF45xq")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("a=IO9&b=JN45", "'IO9' is not a known station, nor a locator"),
        ("a=IO91&b=IO91", "same place"),
        ("a=0,0&b=0,180", "antipodal"),
        ("a=IO91&b=JN45&height=nan", "height must be a number from 60 to 200 km, not 'nan'"),
        ("a=IO91&b=JN45&freq=-1", "must be a number from 1 to 1000 MHz, not '-1'"),
        ("a=**x** [y](http://x.test) www.x.test :red[z] $a$&b=JN45", "**x** [y](http"),
    ],
)
def test_bad_input_gets_a_clear_message(visit, query, message):
    alert = visit(f"?{query}").page.get_by_test_id("stAlert")
    expect(alert).to_contain_text(message)
    expect(alert.locator("a, strong, .katex")).to_have_count(0)


def test_soundings_from_a_file_and_from_giro(visit):
    address = "?a=VK7RAE&b=VK4CZ&freq=100&time=2009-01-02T23:04"
    by_file, by_fetch = visit(address), visit(address)
    by_file.press("Ionosonde readings")
    by_file.upload("Sounding files", SOUNDINGS["sao"])
    by_file.says("A rippled layer could explain it")
    by_file.shows("The day at Camden")
    by_fetch.press("Ionosonde readings")
    by_fetch.press("Fetch from GIRO")
    by_fetch.says("at 23:00 UTC, 4 min before")
    by_fetch.shows("CC BY-NC-SA 4.0")
    for chart in range(3):
        expect(by_fetch.page.get_by_test_id("stVegaLiteChart").nth(chart)).to_contain_text("18:00")


def test_the_model_page_computes_the_tables_for_any_foes(visit):
    visitor = visit("model")
    visitor.shows("2141.8")
    visitor.type("foEs for the tables, MHz", "20")
    visitor.shows("120.7")  # eq. 1.3 at 90 km: 20 × √(1 + 6371 / 180)
