import pytest

from geo_es import analyse_path
from tests.app.without_browser import open_page, type_in, words_on
from tests.made_up import file

NO_HOME = "date,time,call,locator,MHz\n2024-06-15,14:30,Q7AAA,KN47,50.313\n"


@pytest.mark.parametrize(
    ("page", "query", "state", "words"),
    [
        ("path", {"a": "FN42", "b": "FM02"}, {}, "Give the time of the contact"),
        ("path", {"a": "PM95", "b": "PL36"}, {}, "Next:"),
        ("opening", {}, {}, "Give your home"),
        ("plan", {"home": "IO91wm", "month": "12"}, {}, "Next:"),
        ("plan", {"home": "QF56", "band": "4m"}, {}, "your own beacon list"),
        ("log", {}, {"log-files": [file(NO_HOME)]}, "give a home locator"),
        ("log", {"home": "IO91wm"}, {"log-files": [file(NO_HOME)]}, "Get the ionosonde readings"),
        ("log", {}, {"log-files": [file("date,call,grid\n03/04/24,Q7AAA,KN47")]}, "give the date order"),
    ],
)
def test_the_page_names_no_flag_of_the_commands(page, query, state, words):
    shown = words_on(open_page(page, state, **query))
    assert words in shown
    assert "(--" not in shown


def test_the_page_s_verdict_is_that_of_json():
    first, sentence = analyse_path("JO10xa", "JO30ca", freq_mhz=50.3).verdict.split(". ", 1)
    assert "too short for Es" in first
    assert f"{first} {sentence}" in words_on(open_page("path", a="JO10xa", b="JO30ca", freq="50.3"))


def test_a_pasted_record_s_doubt_stays_until_an_end_changes():
    app = open_page("path", a="IO91wm", b="KN47")
    type_in(app, "To", "<call:5>Q7AAA <freq:6>50.313 <my_gridsquare:4>IO91 <gridsquare:4>JN61 <mode:6>MSK144 <eor>")
    assert "may well be meteor scatter" in words_on(app)
    type_in(app, "To", "JN62")
    assert "meteor" not in words_on(app)
