"""A kept case, opened on the Path page, is the case that the page would keep."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from geo_es.analysis.cases.case import KeptIonogram, make_case
from geo_es.app.parts.to_path import WantedCase, case_query
from geo_es.drawing.ionograms.traces import draw_traces
from geo_es.readers.ionograms.marks import Clicks
from tests.app.without_browser import open_page, type_in, words_on
from tests.made_up_cases import ARTICLE, CONTACT, marked_picture, month_at_wallops, whole_case
from tests.made_up_ionograms import sao_record

_SCRIPT = """
import streamlit as st
from geo_es.app import main
from geo_es.app.pages.path.keeping import current_case
main.settle_home()
main.path.show()
link = main.path.Link("path", main.path.PARAMETERS, {})
st.session_state["on-the-page"] = current_case(link, main.path.current_evidence(link))
"""


def with_sao_record():
    case, record = make_case(**ARTICLE), KeptIonogram(sao_record()).read()
    axes = draw_traces(record, case.path().required_foes_mhz).axes
    return replace(case, ionogram=KeptIonogram(record.text.encode(), axes=axes, clicks=Clicks((200, 250), None, True)))


@pytest.mark.parametrize(
    "make",
    [
        whole_case,
        with_sao_record,
        lambda: replace(whole_case(), ionogram=replace(marked_picture(), ionosonde="", time_utc="", credit="")),
        lambda: make_case(**CONTACT, ftes_mhz=6.25, gyro_mhz=1.3, is_lower_bound=True, chord_km=50, doubts=["meteor"]),
        lambda: make_case(**CONTACT | {"time_utc": "2024-06-15 14:04:15"}, soundings=month_at_wallops(), max_gap_min=5),
        lambda: replace(make_case(a="Boston, MA", b="EL96", hops=2, time_utc="2024-06-15"), heard=True),
        lambda: replace(whole_case(), a=replace(whole_case().a, text="Q1GONE", name="Q1GONE")),
    ],
)
def test_an_opened_case_is_on_the_page_whole(make):
    case, app = make(), AppTest.from_string(_SCRIPT, default_timeout=60)
    app.query_params.update({name: value for name, value in case_query(case).items() if value})
    app.session_state["path-wanted-case"] = WantedCase("an-id", case, "")
    assert not app.run().run().exception
    assert app.session_state["on-the-page"] == case


def test_a_case_s_evidence_and_notes_go_with_its_contact():
    case = whole_case("A made-up note.")
    query = {name: value for name, value in case_query(case).items() if value}
    app = open_page("path", {"path-wanted-case": WantedCase("an-id", case, "")}, **query)
    assert "Wallops Island read foEs 11.00 MHz" in words_on(app)
    assert [each.value for each in app.text] == [case.notes]
    type_in(app, "Time, UTC", "2024-06-15 14:19")
    assert not any(words in words_on(app) for words in ("read foEs", "A made-up picture"))
    assert not app.text


def test_no_layer_explains_a_beacon_that_was_not_heard():
    case = replace(make_case(**CONTACT, soundings=month_at_wallops(), doubts=["meteor"]), heard=False)
    query = {name: value for name, value in case_query(case).items() if value}
    words = words_on(open_page("path", {"path-wanted-case": WantedCase("an-id", case, "")}, **query))
    assert "Not heard, though a flat Es layer could have carried it" in words
    assert not any(word in words for word in ("explains", "meteor"))
