"""The Log page's conclusions, hints and fetch, for made-up contacts and readings."""

import pytest

from geo_es import fetch_soundings
from geo_es.app.parts.uploads import page_source
from tests.analysis.log.test_readings import IN_JAPAN, YAMAGAWA, camden
from tests.app.without_browser import open_page, words_on
from tests.made_up import adif
from tests.services.archive_servers import nict_server
from tests.services.giro_server import giro_server


@pytest.fixture
def services(monkeypatch):
    monkeypatch.setattr("geo_es.services.giro.pace.WAIT_S", 0)
    with giro_server() as giro, nict_server() as nict:
        monkeypatch.setenv("GEO_ES_GIRO_URL", giro.url)
        monkeypatch.setenv("GEO_ES_NICT_URL", nict.url)
        yield giro, nict


def page_with(log, state=None):
    return open_page("log", {"log-files": [page_source("log.adi", log.encode())]} | (state or {}))


def offers(app):
    return [button for button in app.button if button.label.startswith("Get ")]


def readings_say(app):
    return app.dataframe[0].value["conclusion"].tolist()


def test_the_table_and_its_filter_have_the_conclusion_or_the_hint():
    readings = [page_source("a.csv", camden(8.2, 3).encode()), page_source("b.csv", YAMAGAWA.encode())]
    app = page_with(adif() + adif(**IN_JAPAN), {"soundings-files": readings})
    concluded, hinted = readings_say(app)
    assert (concluded, offers(app)) == ("A flat layer nearly explains it", [])
    assert hinted.startswith("Nearby, not in view: Yamagawa")
    assert app.dataframe[0].value[["before", "after"]].to_numpy()[0].tolist() == ["foEs 8.2 MHz", "foEs 3.0 MHz"]
    next(box for box in app.multiselect if box.label == "Readings").select("Nearby, not in view").run()
    assert readings_say(app) == [hinted]


def test_cached_days_are_offered_after_another_fetch(services):
    fetch_soundings("CN53L", "2009-01-02", "2009-01-02")
    app = page_with(adif(), {"soundings-fetched": fetch_soundings("YG431", "2025-06-15", "2025-06-15")})
    assert "Get the ionosonde readings for 1 contact" in words_on(app)
    offers(app)[0].click().run()
    assert (readings_say(app), offers(app)) == (["A flat Es layer explains it"], [])


def test_a_failure_has_its_cause_and_can_be_tried_again(services):
    services[0].troubles += [403] * 5
    app = page_with(adif(), {"soundings-files": [page_source("b.csv", YAMAGAWA.encode())]})
    words = words_on(offers(app)[0].click().run())
    assert "The fetch for Camden failed. Try it again" in words
    assert "HTTP 403" in app.warning[0].value
    assert "There is no reading for" not in words
    assert "No contact has a sounding" not in words
    services[0].troubles.clear()
    assert readings_say(offers(app)[0].click().run()) == ["A flat Es layer explains it"]


def test_a_log_with_nothing_in_view_can_get_hints(services):
    app = page_with(adif(**IN_JAPAN))
    assert (offers(app)[0].label, services[1].requests) == ("Get nearby readings", [])
    assert "1 download from NICT" in words_on(app)
    assert "GIRO" not in words_on(app)
    assert readings_say(offers(app)[0].click().run())[0].endswith("foEs 9.4 MHz")
    assert offers(app) == []
