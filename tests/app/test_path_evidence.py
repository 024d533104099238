"""The evidence on the Path page. Every reading and picture here is made up, by the stand-ins or by the test."""

from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from geo_es.readers.ionograms.files import read_ionogram_file
from tests.app.test_first_screen import serious_faults
from tests.app.test_ionogram_parts import Viewer
from tests.app.without_browser import open_page, type_in, words_on
from tests.made_up_ionograms import sao_record
from tests.services.archive_servers import nict_server
from tests.services.giro_server import NO_DATA, giro_server
from tests.services.made_up_ionogram import HEIGHT_KM, SIZE, ionogram_png, pixel_of

SPOT = "50313.0  Q4XXX  15-Jun-2024 1404Z  FN42<ES>FM02  <Q1XXX>"
CONTACT = {"a": "FN42", "b": "FM02", "freq": "50.313", "time": "2024-06-15 14:04"}
CAMDEN = {"a": "VK7RAE", "b": "VK4CZ", "freq": "50.057", "time": "2009-01-02T23:04"}
BOTH = "Get the ionogram and readings"


@pytest.fixture
def services(monkeypatch):
    """Stand-ins for a page that runs with no browser, and so in this process."""
    monkeypatch.setattr("geo_es.services.giro.pace.WAIT_S", 0)
    monkeypatch.setattr("geo_es.services.web.TIMEOUT_S", 0.5)
    with giro_server() as giro, nict_server() as nict:
        monkeypatch.setenv("GEO_ES_GIRO_URL", giro.url)
        monkeypatch.setenv("GEO_ES_NICT_URL", nict.url)
        yield giro, nict


def buttons(app):
    return [button.label for button in app.button]


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception
    return words_on(app)


def mark_axes(viewer):
    for mhz in (2, 14):
        viewer.tick(*pixel_of(mhz, 50), SIZE[0], mhz)
    viewer.visitor.press("Linear")
    for km in (100, 500):
        viewer.tick(*pixel_of(1, km), SIZE[0], km)
    viewer.visitor.press("Linear")
    viewer.visitor.settle()
    viewer.click(*pixel_of(16, 300), SIZE[0])
    viewer.says("end of the Es trace")


def test_nothing_goes_out_unasked_and_the_picture_stays_with_its_contact(services):
    app = open_page("path", **CONTACT)
    press(app, "Use your own ionogram")
    assert services[0].requests == []
    words = press(app, BOTH)
    assert "Wallops Island, 2024-06-15 14:00 UTC" in words
    assert "4 min before the contact" in words
    assert "Ionogram from GIRO" in words
    assert not any(label.startswith("Get") for label in buttons(app))
    assert "2024-06-15 14:30 UTC" in press(app, "Later")
    assert "not used for this path" in press(app, "Later")
    assert "15:00 UTC" in press(app, "Swap")
    type_in(app, "Time, UTC", "2024-06-15 18:04")
    assert "Ionogram from GIRO" not in press(app, "Use your own ionogram")
    assert BOTH in buttons(app)


@pytest.mark.parametrize("trouble", ["refuse", "hang", "empty", "html", 403])
def test_after_a_failure_the_button_stays_and_a_typed_foes_gives_its_muf(services, trouble):
    giro, app = services[0], open_page("path", **CONTACT)
    giro.always["/"] = trouble
    words = press(app, BOTH)
    assert "failed (" in words
    assert "The ionogram could not be fetched (" in words
    assert not any(claim in words for claim in ("has nothing", "has no ionogram", "saw no Es"))
    type_in(app, "foEs, MHz", "12")
    assert "with foEs 12 MHz" in words_on(app)
    giro.always.clear()
    assert "Ionogram from GIRO" in press(app, BOTH)
    assert not app.warning


def test_no_data_is_not_a_failure_and_no_es_is_not_no_data(services):
    services[0].silent["WP937"] = NO_DATA
    app = open_page("path", **CONTACT)
    words = press(app, BOTH)
    assert "GIRO has nothing from Wallops Island" in words
    assert "GIRO has no ionogram from Wallops Island" in words
    assert not app.warning
    services[0].silent.clear()
    app = open_page("path", {"max-gap": 5.0}, **CONTACT | {"time": "2023-06-15 14:30"})
    assert "Wallops Island saw no Es" in press(app, BOTH)


def test_a_nearby_station_of_nict_gives_its_day_and_its_link(services):
    app = open_page("path", a="PM95", b="PL36", freq="50.313", time="2025-06-15 06:00")
    assert "Get the readings from nearby, as a hint." in words_on(app)
    words = press(app, next(label for label in buttons(app) if label.startswith("Get")))
    assert "Not in view" in words
    assert "Get the readings from nearby" not in words
    assert [each.value.replace("\\", "") for each in app.subheader] == ["The day at Yamagawa (nearby, not in view)"]
    assert "2025-06-15 15:00 JST" in words
    assert "wdc.nict.go.jp" in words


@pytest.mark.parametrize(
    ("query", "is_asked_for"),
    [(CONTACT | {"time": ""}, True), (CONTACT | {"time": "2024-06-15"}, True), ({"a": "HO20", "b": "HN25"}, False)],
)
def test_with_no_time_or_no_ionosonde_there_is_no_button(query, is_asked_for):
    app = open_page("path", **query)
    assert not any(label.startswith("Get") for label in buttons(app))
    assert ("give the date and the time of day" in words_on(app)) == is_asked_for


@pytest.mark.parametrize(
    ("query", "counts"),
    [(CAMDEN, True), (CAMDEN | {"time": "2009-01-03T23:04"}, False), (CONTACT | {"time": CAMDEN["time"]}, False)],
)
def test_an_sao_record_counts_only_for_its_own_place_and_time(query, counts):
    record = sao_record()
    chosen = read_ionogram_file(record if isinstance(record, bytes) else record.encode())
    words = press(open_page("path", {"path-own-ionogram-chosen": chosen}, **query), "Show the ionogram")
    assert "2009-01-02 23:03 UTC" in words
    assert ("not used for this path" not in words) == counts


def test_the_trace_is_in_the_link_and_goes_with_the_contact():
    app = open_page("path", **CAMDEN | {"freq": "70", "foes": "9.5", "trace": "spread"})
    assert "A rippled layer could explain it" in words_on(app)
    type_in(app, "Time, UTC", "2009-01-03 01:00")
    assert "see if the trace is spread" in words_on(app)
    assert "trace" not in app.query_params
    app.button_group(key="path-trace-answer").set_value("flat").run()
    assert "the trace shows no ripples" in words_on(app)
    assert "The link's trace is not used" in words_on(open_page("path", **CAMDEN, trace="wavy"))


def test_the_example_s_foes_is_no_evidence_for_another_time():
    app = open_page("path")
    type_in(app, "Time, UTC", "2015-01-01 12:00")
    assert (app.session_state["path-foes"], "explains it" in words_on(app)) == ("", False)


def test_a_lower_bound_can_show_only_that_foes_was_enough():
    assert "A flat Es layer explains it" in words_on(open_page("path", **CAMDEN, foes=">12"))
    assert "too weak" in words_on(open_page("path", **CAMDEN, foes="3"))
    words = words_on(open_page("path", **CAMDEN, foes="≥3"))
    assert ("too weak" in words, "proves nothing" in words) == (False, True)


def test_only_the_example_has_the_sketch(visit):
    visitor = visit(width=1440, height=900)
    sketch = visitor.page.locator("svg").filter(has_text="A sketch from the article's figures")
    expect(sketch).to_be_in_viewport(ratio=1)
    visitor.type("To", "QG63")
    expect(sketch).to_have_count(0)


def test_one_click_leads_from_a_spot_to_the_conclusion_and_its_ionogram(visit):
    visitor = visit(width=1440, height=900)
    viewer = Viewer(visitor)
    visitor.says("Camden")
    visitor.type("To", SPOT)
    visitor.says("Wallops Island")
    visitor.page.get_by_role("button", name=BOTH).click()
    expect(viewer.sheet.locator("img")).to_be_in_viewport(ratio=1)
    visitor.says("A flat layer nearly explains it")
    expect(visitor.verdict).to_be_in_viewport(ratio=1)
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    assert visitor.page.locator("iframe").last.bounding_box()["width"] > 350
    visitor.page.wait_for_timeout(700)  # Streamlit fades what it has just drawn
    assert serious_faults(visitor.page) == []

    visitor.press("Details")
    visitor.shows("a flat layer's MUF is")
    mark_axes(viewer)
    expect(viewer.sheet).to_contain_text("foEs")
    visitor.page.get_by_label("Which trace you click").select_option("ordinary")
    viewer.click(*pixel_of(7, HEIGHT_KM), SIZE[0])
    visitor.says("see if the trace is spread")
    visitor.press("Spread: thick, fuzzy")
    visitor.says("A rippled layer could explain it")
    visitor.says("Press Keep this case")
    query = dict(parse_qsl(urlsplit(visitor.page.url).query))
    assert float(query["foes"]) == pytest.approx(7, abs=0.11)
    assert (float(query["height"]), query["trace"]) == (pytest.approx(HEIGHT_KM, abs=3), "spread")

    visitor.type("Time, UTC", "2024-06-16 10:00")
    expect(viewer.sheet).to_have_count(0)
    visitor.settle()
    query = dict(parse_qsl(urlsplit(visitor.page.url).query))
    assert (query.keys() & {"foes", "trace"}, query["height"]) == (set(), "100")


def test_on_a_phone_each_fault_is_beside_the_button_and_an_own_picture_is_read(visit, giro):
    visitor = visit(f"?{urlencode(CONTACT)}", width=390, height=844)
    viewer, actions = Viewer(visitor), visitor.page.locator(".st-key-path-actions")
    get = actions.get_by_role("button", name="Get the ionogram")
    try:
        for trouble, words in (("empty", "could not be fetched"), ("html", "a web page"), ("hang", "Fetching the")):
            giro.always["ionoimage"] = trouble
            get.click()
            expect(actions).to_contain_text(words)
        visitor.press("Cancel")
        giro.always["ionoimage"] = "refuse"
        get.click()
        expect(actions).to_contain_text("could not be fetched (could not reach GIRO")
    finally:
        giro.always.clear()
    visitor.settle()
    viewer.open(ionogram_png("Made up"))
    visitor.shows("Your ionogram")
    mark_axes(viewer)
    viewer.click(*pixel_of(15.95, HEIGHT_KM), SIZE[0])
    visitor.shows("is a lower bound")
    visitor.says("A flat Es layer explains it")
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
