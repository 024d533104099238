import csv
import re
import threading

import pytest
from playwright.sync_api import expect

from benchmarks.made_up import locator_pairs
from tests.made_up import LOGS, SOUNDINGS, adif


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_a_log_and_soundings_go_through_to_verdicts_and_a_download(visit, tmp_path):
    visitor = visit("log")
    visitor.upload("Log files", LOGS["jtdx_all"])
    visitor.shows("Give your home to use them")
    visitor.type("Home, for records without it", "QG62lp")
    visitor.says("In view: 1 station heard2 stations heard are probably Es")
    visitor.shows(
        "1 in view, 0 probably in view, 0 probably not in view, 1 not in view. In view, or probably: 1 at Camden"
    )
    assert (visitor.drawn("in").count(), visitor.drawn("out").count()) == (1, 1)
    visitor.press("Ionosonde readings")
    visitor.upload("Sounding files", SOUNDINGS["giro"])
    visitor.says("By the readings, a flat Es layer can carry 1 of 1")
    visitor.choose("Map", "Map of the readings")
    visitor.drawn("plane")
    visitor.shows("Measured against needed foEs")
    assert [(row["call_b"], row["mode"]) for row in rows_of(visitor.download("CSV", tmp_path))] == [
        ("Q7AAA", "plane"),
        ("Q5BBB", "no_data"),
    ]

    table = visitor.page.get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    table.click(position={"x": 17, "y": 52})
    visitor.drawn("picked-path")
    visitor.press("Open this path")
    visitor.says("Camden read foEs 9.40 MHz")
    expect(visitor.page.get_by_role("textbox", name="To", exact=True)).to_have_value("QE38EU")
    visitor.page.go_back()
    visitor.says("By the readings, a flat Es layer can carry 1 of 1")
    visitor.upload("Log files", LOGS["edi"])
    visitor.shows("the same contact is in")


def test_a_bad_link_is_named_before_any_log_is_added(visit):
    visit("log?band=7m").shows("unknown band '7m'")


def test_a_second_fetch_adds_to_the_first(visit):
    visitor = visit("log")
    visitor.upload("Log files", adif())
    visitor.says("1 contact")
    visitor.says("the readings of 1 day, from Camden")
    visitor.shows("This takes 2 requests to GIRO")
    visitor.press("Get the readings")
    visitor.says("By the readings, a flat Es layer can carry 1 of 1")
    visitor.go_to("Path")
    visitor.type("Time, UTC", "2015-01-01 12:00")
    visitor.says("1 January 2015")
    visitor.press("Get the ionogram and readings")
    visitor.says("Camden read")
    visitor.go_to("Log")
    visitor.says("By the readings, a flat Es layer can carry 1 of 1")


def test_a_long_fetch_shows_its_progress_and_can_be_cancelled_and_resumed(visit, giro):
    # Unless the second reply is held back, "1 of 13" shows for only 1.5 s, and a busy browser can miss it.
    giro.troubles += [None, second_reply := threading.Event()]
    visitor = visit("log")
    visitor.upload("Log files", "".join(adif(qso_date=f"2012{month:02}10") for month in range(1, 13, 2)))
    visitor.says("6 contacts")
    visitor.press("Ionosonde readings")
    visitor.shows("This takes 12 requests to GIRO")
    visitor.press("Fetch the readings")
    visitor.shows("1 of 13 requests")
    visitor.press("Cancel")
    visitor.shows(re.compile(r"The fetch was stopped.*This takes 11 requests"))
    second_reply.set()
    visitor.press("Fetch the readings")
    visitor.says("By the readings, a flat Es layer can carry 6 of 6")


def test_a_click_on_a_point_picks_its_contacts(visit):
    visitor = visit("log")
    visitor.upload("Log files", adif() + adif(time_on="2310") + adif(gridsquare="PF95mk"))
    visitor.says("3 contacts")
    visitor.drawn("home")
    visitor.drawn("in").locator(".symbol").click()
    visitor.shows("2 contacts picked")
    visitor.drawn("picked-path")
    visitor.press("Clear")
    expect(visitor.map.locator(".geo-es-picked-path")).to_have_count(0)


def test_a_picked_path_comes_wholly_into_view_and_the_view_goes_back(visit):
    visitor = visit("log")
    visitor.upload("Log files", adif())
    visitor.says("1 contact")
    visitor.settle()

    def share_down_the_map(marker):
        area = visitor.map.locator(".leaflet-container").bounding_box()
        return (marker.locator(".symbol").bounding_box()["y"] - area["y"]) / area["height"]

    point, ends = visitor.drawn("in"), visitor.map.locator(".geo-es-reporter")
    at_first = share_down_the_map(point)
    point.locator(".symbol").click()
    expect(ends).to_have_count(2)
    assert all(0 < share_down_the_map(end) < 1 for end in ends.all())
    assert share_down_the_map(point) != pytest.approx(at_first, abs=0.1)
    visitor.press("Clear")
    expect(ends).to_have_count(0)
    assert share_down_the_map(point) == pytest.approx(at_first, abs=0.02)


def test_a_beacon_listener_s_log_in_local_time(visit, tmp_path):
    visitor = visit("log?home=QG62lp")
    visitor.upload("Log files", "Date,Local time,Call\n2009-01-03,09:04,VK7RAE\n")
    visitor.shows("give the zone")
    visitor.press("Bands, modes and dates")
    visitor.type("Time zone", "Australia/Brisbane")
    visitor.says("1 contact")
    (row,) = rows_of(visitor.download("CSV", tmp_path))
    assert (row["time_utc"], row["doubts"]) == ("2009-01-02T23:04:00Z", "looked_up")
    visitor.press("Calls with no locator")
    visitor.press("Look them up")
    visitor.says("No contacts")


def test_the_example_its_filters_and_the_replay(visit, tmp_path):
    visitor = visit("log")
    visitor.press("Try a made-up example")
    visitor.says("45 of 49 contacts")
    visitor.shows("This example is made up")
    visitor.shows("The soundings are the example's")
    visitor.choose("Map", "Map of the MUF")
    visitor.drawn("muf-6m")
    visitor.settle()
    assert '"muf-6m"' in visitor.download("GeoJSON", tmp_path).read_text()
    first = visitor.drawn("caption").first.locator(".symbol").bounding_box()
    visitor.page.get_by_role("slider", name="Replay, UTC").press("End")
    visitor.shows("30 minutes to 17:")
    visitor.settle()
    assert visitor.drawn("caption").first.locator(".symbol").bounding_box()["y"] > first["y"] + 50
    visitor.press("More filters")
    visitor.press("All")
    visitor.choose("Band", "2 m")
    visitor.shows("2 of 49 contacts")
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    assert {row["band"] for row in rows_of(visitor.download("CSV", tmp_path))} == {"2m"}
    visitor.upload("Log files", adif(qso_date="20240615", time_on="1200", my_gridsquare="IO91wm", gridsquare="KN47jg"))
    visitor.shows("1 contact probably Es: 1 in view")
    expect(visitor.verdict).not_to_contain_text("flat Es layer")
    visitor.choose("Map", "Map of the views")
    visitor.drawn("in")


def test_pasted_text_an_ambiguous_date_and_a_corrected_column(visit):
    visitor = visit("log")
    visitor.press("Or paste text")
    visitor.page.get_by_role("textbox", name="Records", exact=True).fill(
        "date,one,two,three\n03/04/2024,QG62lp,PF95,QE38eu"
    )
    visitor.press("Bands, modes and dates")
    visitor.shows("could have the day or the month first")
    for label, choice, verdict in (
        ("Date order", "Day first", "0 in view"),
        ("Other station's locator", "three", "1 in view"),
    ):
        visitor.choose(label, choice)
        visitor.shows(verdict)


def test_text_from_a_file_stays_text_on_the_map_and_in_the_saved_one(visit, tmp_path):
    call = "</script><img src=x onerror=oops()>`${oops()}`{{7*7}}{%x_div"
    visitor = visit("log")
    visitor.upload("Log files", adif(call=call) + adif(gridsquare="<b>x</b>"), name="**[a](b)**.adi")
    visitor.says("1 contact")
    visitor.shows("'<b>x</b>' is not a locator")
    saved = visitor.download("HTML map", tmp_path)
    visitor.verdict.scroll_into_view_if_needed()
    for viewer in (visitor, visit(saved.as_uri())):
        viewer.drawn("in").locator(".symbol").hover()
        expect(viewer.map.locator(".leaflet-tooltip").last).to_contain_text(call)


def test_a_hundred_thousand_contacts_are_drawn_as_cells(visit):
    pairs = zip(*locator_pairs(100_000, 6), strict=True)
    visitor = visit("log")
    visitor.upload("Log files", "from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    visitor.shows("100,000 contacts of no known band")
    assert 100 < visitor.drawn("cell-out").count() <= 1500


def test_a_real_season_shows_its_points_over_korea(visit, samples):
    visitor = visit("log?band=6m")
    visitor.upload("Log files", (samples / "logs/jtdx_bi1niz.adi").read_text())
    visitor.says("of 334 contacts")  # 343 records, of which 9 were logged twice
    expect(visitor.map.get_by_text("I-Cheon")).to_be_in_viewport()
    station = visitor.map.get_by_text("I-Cheon").bounding_box()
    points = [
        point.bounding_box()
        for point in visitor.map.locator(".geo-es-probably, .geo-es-probably-not").locator(".symbol:visible").all()
    ]
    assert sum(abs(point["x"] - station["x"]) + abs(point["y"] - station["y"]) < 100 for point in points) >= 4


def test_the_filter_selects_what_the_headline_counts_and_a_ticked_row_is_beside_its_path(visit, tmp_path):
    squares = ("PF95mk", "QE38", "QE38eu", "QG63", "PM95")  # out, probably in, in, too short, trans-equatorial
    visitor = visit("log", width=1440, height=900)
    visitor.upload("Log files", "".join(adif(call=f"Q{n}A", gridsquare=square) for n, square in enumerate(squares)))
    visitor.says("1 contact in view, and 1 probably in view3 of 5 contacts are probably Es")
    assert [row["call_b"] for row in rows_of(visitor.download("CSV", tmp_path))] == ["Q2A", "Q1A", "Q0A"]
    expect(visitor.map.locator(".geo-es-legend")).to_contain_text("In viewProbably in viewNot in view")
    expect(visitor.page.get_by_test_id("stVegaLiteChart")).to_contain_text("Probably not in view")
    visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    table = visitor.page.get_by_test_id("stDataFrame").first.bounding_box()
    assert table["y"] + 70 < 900
    visitor.page.mouse.click(table["x"] + 17, table["y"] + 52)
    expect(visitor.drawn("reporter").filter(has_text="Q2A").locator(".symbol")).to_be_in_viewport()
    visitor.press("Probably in view")
    visitor.shows("1 of 5 contacts")
    assert [row["call_b"] for row in rows_of(visitor.download("CSV", tmp_path))] == ["Q1A"]
