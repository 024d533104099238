import pytest
from streamlit.testing.v1 import AppTest

from geo_es import read_soundings
from geo_es.app.parts.soundings_panel import _joined
from tests.app.without_browser import words_on
from tests.made_up import file
from tests.services.archive_servers import nict_server


def test_a_sounding_that_is_fetched_again_takes_its_newer_value():
    earlier = read_soundings(file("station,time,foEs\nCN53L,2009-01-02 23:00,5\nCN53L,2009-01-02 23:15,6\n"))
    fetched = read_soundings(file("station,time,foEs\nCN53L,2009-01-02 23:15,7\n"))
    assert _joined(earlier, fetched).table.foes_mhz.tolist() == [5, 7]


_BUTTON = """
import streamlit as st
from geo_es.analysis.soundings.fetching import fetch_for_path
from geo_es.app.parts.soundings_panel import current_soundings, fetch_button, is_worth_offering

def plan(day=st.session_state.get("day", 15)):
    return fetch_for_path("PM95", "PL36", f"2025-06-{day} 06:00", 105, 30, 1)

fetch_button(plan)
st.session_state["after"] = current_soundings() is not None, is_worth_offering(plan())
"""


@pytest.mark.parametrize(
    ("trouble", "words", "has_soundings"),
    [(500, "failed (NICT answered with HTTP 500)", False), (404, "has nothing", False), (None, "Readings came", True)],
)
def test_the_outcome_is_beside_the_button_and_only_for_its_own_question(monkeypatch, trouble, words, has_soundings):
    monkeypatch.setattr("geo_es.services.giro.pace.WAIT_S", 0)
    with nict_server() as nict:
        monkeypatch.setenv("GEO_ES_NICT_URL", nict.url)
        nict.troubles.append(trouble)
        app = AppTest.from_string(_BUTTON, default_timeout=60).run()
        assert ("1 download from NICT" in words_on(app), nict.requests) == (True, [])
        app.button[0].click().run()
    assert (words in words_on(app), app.session_state["after"]) == (True, (has_soundings, not has_soundings))
    app.session_state["day"] = 16
    assert (words in words_on(app.run()), app.session_state["after"][1]) == (False, True)
