import json
import re
from urllib.parse import parse_qs, urlencode, urlsplit

import maidenhead
import pytest
from playwright.sync_api import expect

from tests.analysis.path.test_verdict import passing_dourbes
from tests.app.visitor import centre_of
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
    visitor.says("In view of Camden")
    assert_drawn(visitor, *LIGHT)
    assert [visitor.drawn(kind).count() for kind in ("end", "end-square", "uncertainty")] == [2, 2, 1]
    expect(visitor.map.locator(".geo-es-legend")).to_contain_text("What it sees")
    expect(visitor.map.locator(".leaflet-control-scale")).to_contain_text("km")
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


def test_the_sections_are_drawn_once_opened_and_follow_the_slider(visit):
    visitor = visit()
    visitor.says("Camden")
    charts = visitor.page.get_by_test_id("stVegaLiteChart").locator("svg.marks, canvas")
    expect(charts).to_have_count(0)
    for title in ("MUF against height", "All the figures", "Side view, to scale", "Who sees it"):
        visitor.press(title)
        visitor.settle()
    expect(charts).to_have_count(1)
    visitor.shows("incidence i = 80.0°")
    visitor.shows("Canberra (CB53N)")
    height = visitor.page.get_by_role("row", name="Es height")
    expect(height).to_contain_text("92 km")
    visitor.page.get_by_role("slider").press("End")
    expect(height).to_contain_text("200 km")
    visitor.shows("with the layer 200 km up")
    expect(charts).to_have_count(1)
    expect(visitor.page.get_by_role("heading").first).to_have_text("Who sees it")
    visitor.press("MUF against height")
    expect(charts).to_have_count(0)


def test_a_section_opens_in_sight_and_says_once_why_it_has_no_odds(visit):
    visitor = visit("?a=EM12&b=EN52", height=900)
    visitor.says("EM37in")
    visitor.press("Who sees it")
    expect(visitor.page.get_by_role("row", name="Austin")).to_be_in_viewport()
    visitor.press("When it is likely to open")
    expect(visitor.page.get_by_role("heading")).to_have_count(2)
    expect(visitor.page.get_by_text("No odds are given")).to_have_count(1)


def test_the_first_screen_holds_a_long_sentence_the_map_and_the_figures(visit):
    visitor = visit("?a=VK7RAE&b=VK4CZ&height=92&foes=9.4&freq=144&time=2009-01-02", height=900)
    visitor.says("Layer trapping")
    visitor.shows("This is an example")
    assert len(visitor.verdict.inner_text()) > 330
    figures = visitor.page.locator(".key-figures")
    expect(figures).to_be_in_viewport(ratio=1)
    assert figures.locator("dt").all_inner_texts() == ["Distance", "Bearing", "Elevation", "MUF", "Reflection point"]


def test_on_a_phone_the_figures_are_directly_under_the_map(visit):
    visitor = visit("?a=EM12&b=EN52&freq=50.313", width=390)
    visitor.says("EM37in")
    figures = visitor.page.locator(".key-figures")
    expect(figures).to_contain_text("EM37in40 km north of Springfield, Missouri")
    frame = visitor.page.locator("iframe").bounding_box()
    assert 0 <= figures.bounding_box()["y"] - frame["y"] - frame["height"] < 40


def test_towns_are_searched_for(visit):
    visitor = visit("?a=IO91&b=JN45")
    visitor.type("From", "London")
    visitor.shows("is taken as London, England")
    visitor.type("To", "Springfield")
    visitor.shows("Springfield, Missouri")
    visitor.type("To", "münchen")
    expect(visitor.drawn("end")).to_have_text(["London, England", "Munich, Germany"])
    expect(visitor.page.locator(".key-figures")).to_contain_text(re.compile(r"Distance9[12]\d\.\d km"))


def test_an_end_is_dragged_and_the_ends_are_swapped(visit):
    visitor = visit("?a=40,-100&b=40,-90")
    visitor.says("EN20")
    west, east = (visitor.drawn("end").filter(has_text=lon).locator(".symbol") for lon in ("-100", "-90"))
    visitor.hold(west, (centre_of(east)[0] - centre_of(west)[0]) / 5)
    line = visitor.drawn("path").bounding_box()
    assert line["x"] == pytest.approx(centre_of(west)[0], abs=4)  # it follows before the end is let go
    visitor.page.mouse.up()
    expect(visitor.box("From")).not_to_have_value("40,-100")
    visitor.settle()
    dragged = visitor.box("From").input_value()
    assert maidenhead.to_location(dragged, center=True) == pytest.approx((40, -98), abs=0.1)
    expect(visitor.box("To")).to_have_value("40,-90")
    visitor.press("Swap")
    expect(visitor.box("To")).to_have_value(dragged)
    expect(visitor.page.locator(".key-figures")).to_contain_text("Bearing272.")


def test_the_rings_move_before_the_slider_is_released_and_the_figures_after(visit):
    visitor = visit()
    visitor.says("Camden")
    ring, figures = visitor.drawn("view").last, visitor.page.locator(".key-figures")
    width = ring.bounding_box()["width"]
    thumb = visitor.page.get_by_role("slider")
    visitor.hold(thumb.locator("xpath=../.."), 150)
    visitor.settle()
    height_km = float(thumb.input_value())
    assert height_km > 140
    assert ring.bounding_box()["width"] == pytest.approx(width * height_km / 92, rel=0.1)
    expect(figures).to_contain_text("Es at 92 km")
    visitor.page.mouse.up()
    expect(figures).to_contain_text(f"Es at {height_km:g} km")
    expect(visitor.page).to_have_url(re.compile(f"height={height_km:g}"))
    visitor.settle()
    visitor.page.go_back()
    expect(figures).to_contain_text("Es at 92 km")
    expect(thumb).to_have_value("92")


def type_an_end(visitor):
    visitor.type("To", "PF95")


def pick_an_end(visitor):
    visitor.page.get_by_role("button", name="List").first.click()
    visitor.page.get_by_role("combobox", name="Station").fill("hobart")
    visitor.page.get_by_role("option", name="Hobart ionosonde").click()


def click_an_end(visitor):
    visitor.map.locator(".leaflet-container").click(position={"x": 150, "y": 150})
    visitor.map.get_by_role("button", name="To here").click()


def drag_an_end(visitor):
    visitor.hold(visitor.drawn("end").first.locator(".symbol"), -60, -40)
    visitor.page.mouse.up()


@pytest.mark.parametrize("change", [type_an_end, pick_an_end, click_an_end, drag_an_end])
def test_the_examples_readings_go_when_an_end_changes(visit, change):
    visitor = visit()
    visitor.says("With foEs 9.40 MHz")
    change(visitor)
    visitor.shows("foEs needed")
    visitor.settle()
    query = parse_qs(urlsplit(visitor.page.url).query)
    assert (query.keys(), query["height"]) == ({"a", "b", "height", "freq"}, ["100"])


def test_a_swap_keeps_the_example_and_typed_readings_stay(visit):
    visitor = visit()
    visitor.says("With foEs 9.40 MHz")
    visitor.press("Swap")
    expect(visitor.box("From")).to_have_value("VK4CZ")
    visitor.says("With foEs 9.40 MHz")
    for foes in ("12", "9.4"):
        visitor.type("foEs, MHz", foes)
        visitor.says(f"With foEs {foes}")
    visitor.type("To", "PF95")
    visitor.shows("Es at 100 km")
    visitor.says("With foEs 9.40 MHz")


def test_typing_picking_and_clicking_change_the_result(visit):
    visitor = visit("?a=VK7RAE&b=VK4CZ&time=2009-06-01")
    visitor.says("QF45xq")
    visitor.type("From", "qe38")
    visitor.says("Probably in view of Camden")
    pick_an_end(visitor)
    expect(visitor.page.get_by_role("textbox", name="From", exact=True)).to_have_value("HO54K")
    visitor.settle()
    before = visitor.verdict.text_content()
    expect(visitor.verdict).to_have_text(before)
    click_an_end(visitor)
    expect(visitor.box("To")).not_to_have_value("VK4CZ")
    expect(visitor.verdict).not_to_have_text(before)
    visitor.settle()
    lat, lon = maidenhead.to_location(visitor.box("To").input_value())
    assert -35 < lat < -25
    assert 125 < lon < 148


def test_the_slider_resizes_the_rings_and_keeps_the_view(visit):
    visitor = visit("?a=VK7RAE&b=VK4CZ&height=100&time=2009-01-02T23:04")
    visitor.says("Camden")
    visitor.map.locator(".leaflet-control-zoom-in").click()
    visitor.page.wait_for_timeout(600)
    ring, point = visitor.drawn("view").last, visitor.drawn("reflection").locator(".symbol")
    width, place = ring.bounding_box()["width"], point.bounding_box()
    requests = []
    visitor.page.on("request", note := lambda request: requests.append(request.url))
    visitor.page.get_by_role("slider").press("End")
    visitor.says("Ionograms of Camden")
    visitor.shows("Es at 200 km")
    assert ring.bounding_box()["width"] == pytest.approx(2 * width, rel=0.08)
    assert point.bounding_box() == place
    visitor.page.remove_listener("request", note)
    assert [url for url in requests if "/component/" in url] == []


def test_a_shared_link_and_the_saved_map_both_open(visit, tmp_path):
    first = visit()
    first.says("Camden")
    first.type("From", "RE66")
    first.shows("2 hops")
    first.type("To", "AH45")
    first.shows("3558.0 km")
    first.settle()
    second = visit(first.page.url)
    second.says(first.verdict.text_content())
    line = second.drawn("path")
    assert line.get_attribute("d").count("M") == 1
    assert line.bounding_box()["width"] < 400

    second.map.locator(".leaflet-container").click(position={"x": 600, "y": 100})
    second.map.get_by_role("button", name="To here").click()
    to = second.page.get_by_role("textbox", name="To", exact=True)
    expect(to).not_to_have_value("AH45")
    assert -180 <= maidenhead.to_location(to.input_value())[1] < -140

    first.press("Save the map")
    assert json.loads(first.download("GeoJSON", tmp_path).read_text())["type"] == "FeatureCollection"
    assert "<kml" in first.download("KML", tmp_path).read_text(encoding="utf-8")
    case_study = visit()
    case_study.says("Camden")
    case_study.press("Save the map")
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
    by_file.says("Too weak for a flat layer: see if the trace is spread")
    by_file.shows("The day at Camden")
    by_fetch.press("Get the ionogram and readings")
    by_fetch.says("at 23:00 UTC (4 min before)")
    by_fetch.shows("CC BY-NC-SA 4.0")
    for chart in range(3):
        expect(by_fetch.page.get_by_test_id("stVegaLiteChart").nth(chart)).to_contain_text("18:00")


def test_the_model_page_computes_the_tables_for_any_foes(visit):
    visitor = visit("model")
    visitor.shows("2141.8")
    visitor.type("foEs for the tables, MHz", "20")
    visitor.shows("120.7")  # eq. 1.3 at 90 km: 20 × √(1 + 6371 / 180)


def test_the_address_of_an_archive_is_a_link(visit):
    link = visit("").page.get_by_role("link", name="downloads.sws.bom.gov.au")
    expect(link).to_have_attribute("href", "https://downloads.sws.bom.gov.au/wdc/wdc_ion_archive/")


def test_a_pasted_spot_fills_the_inputs_and_a_missing_end_is_asked_for(visit):
    visitor = visit()
    visitor.says("Camden")
    visitor.type("To", "50313.0  Q4XXX  15-Jun-2024 1432Z  FN42<ES>FM02  <Q1XXX>")
    visitor.says("Probably in view of Wallops Island")
    values = [visitor.box(label).input_value() for label in ("From", "To", "Frequency, MHz", "Time, UTC", "foEs, MHz")]
    assert values == ["FN42", "FM02", "50.313", "2024-06-15 14:32", ""]
    assert parse_qs(urlsplit(visitor.page.url).query)["time"] == ["2024-06-15 14:32"]
    visitor.type("From", "240616_100000 70.154 Rx FT8 -10 0.2 1234 CQ Q4XXX KN47")
    visitor.shows("no locator for your own station. Type a locator or a town under From")
    visitor.type("From", "IO91wm")
    visitor.says("16 June 2024, 10:00 UTC")


def test_one_click_tries_the_height_that_brings_the_path_into_view(visit):
    a, b = passing_dourbes(111.5)
    visitor = visit(f"?{urlencode({'a': a, 'b': b})}")
    visitor.says("With the Es layer at 112 km, it would be in view of Dourbes")
    visitor.press("Try 112 km")
    visitor.says("In view of Dourbes")
    expect(visitor.page).to_have_url(re.compile("height=112"))
    visitor.type("To", "JN45")
    visitor.shows("Es at 100 km")


def test_a_click_on_an_ionosonde_opens_its_card_and_moves_no_end(visit):
    visitor = visit("?a=IO91wm&b=JN16nh&time=2024-06-15")
    visitor.says("Not in view")
    visitor.drawn("ionosonde").filter(has_text="Dourbes").locator(".symbol").click()
    card = visitor.map.locator(".geo-es-card")
    expect(card).to_contain_text("Dourbes ionosonde (DB049)254 km from the reflection point")
    expect(card.get_by_role("link")).to_have_attribute("href", "https://giro.uml.edu/ionoweb/")
    visitor.settle()
    expect(visitor.box("To")).to_have_value("JN16nh")
    card.get_by_role("button", name="From here").click()
    expect(visitor.box("From")).to_have_value("DB049")


def test_an_ionosonde_beside_the_reflection_point_has_its_own_card(visit):
    visitor = visit("?a=FN42&b=FM02")
    visitor.says("Wallops Island")
    for kind, name in (("ionosonde", "Wallops Island"), ("reflection", "")):
        box = visitor.drawn(kind).filter(has_text=name).first.locator(".symbol").bounding_box()
        visitor.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        card = visitor.page.frame_locator("iframe").last.locator(".geo-es-card .title").last
        expect(card).to_contain_text(name or "Reflection point")


def test_the_list_s_search_has_the_focus_each_time_that_it_opens(visit):
    visitor = visit()
    visitor.says("Camden")
    for at in (0, 1, 0):
        visitor.page.get_by_role("button", name="List").nth(at).press("Enter")
        search = visitor.page.get_by_role("combobox", name="Station")
        expect(search).to_be_focused()
        visitor.page.get_by_text("Frequency, MHz").first.click()
        expect(search).to_have_count(0)
