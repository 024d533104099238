"""Pasted reports and typed ends, on the Path and Opening pages. The contacts are made up."""

import pytest

from geo_es import analyse_path
from geo_es.drawing.maps.path_scene import path_scene
from tests.app.without_browser import open_page, type_in, words_on

SPOT = "DX de Q1AAA: 50313.0 Q7AAA IO91<ES>IM76 -12 dB 1432Z"
DECODE = "143215 -10  0.2 1234 ~  CQ Q7BBB KN47"


def inputs(app, *names, page="path"):
    return [app.session_state[f"{page}-{name}"] for name in names]


def test_the_calls_swap_with_the_ends_and_go_when_one_is_changed():
    app = open_page("path")
    type_in(app, "To", SPOT)
    assert "Read as: Q1AAA in IO91 to Q7AAA in IM76; 6 m, 50.313 MHz;" in words_on(app)
    app.button(key="swap").click().run()
    assert inputs(app, "a", "call_a", "call_b", "report") == ["IM76", "Q7AAA", "Q1AAA", "-12"]
    type_in(app, "To", "JO62")
    assert inputs(app, "call_a", "call_b", "report") == ["", "", ""]
    assert "Read as" not in words_on(app)


def test_an_earlier_paste_fills_no_end_and_the_answer_keeps_the_call():
    app = open_page("path")
    type_in(app, "To", SPOT)
    type_in(app, "To", DECODE)
    assert "no locator for your own station" in words_on(app)
    type_in(app, "From", "JO62")
    assert inputs(app, "a", "b", "call_b") == ["JO62", "KN47", "Q7BBB"]
    type_in(app, "To", DECODE.replace("KN47", "KN48"))
    assert inputs(app, "a", "b") == ["JO62", "KN48"]


@pytest.mark.parametrize(("page", "box"), [("path", "To"), ("opening", "Reported to")])
def test_a_typed_frequency_outlasts_a_decode_and_6_is_offered_as_a_band(page, box):
    app = open_page(page, a="IO91", b="IM76", freq="6", home="IO91")
    app.button(key="band-meant").click().run()
    type_in(app, box, DECODE)
    assert inputs(app, "b", "freq", page=page) == ["KN47", "50"]


def test_an_unclear_time_is_asked_for_until_it_is_typed():
    app = open_page("path")
    type_in(app, "To", "IO91 to IM76 16:32 local")
    assert "does not say which time zone. Type the time in UTC." in words_on(app)
    type_in(app, "Time, UTC", "2024-06-14 14:32")
    assert "time zone" not in words_on(app)


def test_a_beacon_brings_its_frequency_unless_one_was_typed():
    app = open_page("path")
    type_in(app, "To", "GB3MCB")
    assert inputs(app, "freq") == ["50.443"]
    type_in(app, "Frequency, MHz", "70.2")
    type_in(app, "To", "ER1SIX")
    assert inputs(app, "freq") == ["70.2"]


def test_a_time_to_come_has_no_ionogram():
    words = words_on(open_page("path", a="FN42", b="FM02", time="2130-06-01 12:00"))
    assert "in the future" in words
    assert "Open the ionogram" not in words


def test_the_map_names_the_calls_and_the_report():
    scene = path_scene(analyse_path("IO91", "IM76", call_a="Q1AAA", call_b="Q7AAA", report="-12"))
    assert [shape["name"] for shape in scene.shapes if shape["kind"] == "end"] == ["Q1AAA in IO91", "Q7AAA in IM76"]
    assert any("report -12" in shape["text"] for shape in scene.shapes if shape["kind"] == "path")
