from functools import cache

from geo_es.analysis.live.headline import headline
from geo_es.analysis.live.replay import replay_spots
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.drawing.maps.live_scene import live_scene
from geo_es.drawing.tables.live import heard_links_html
from geo_es.messages import Tone
from tests.made_up_air import HOME, NOON_S, away, call, heard, own_opening

watching = cache(what_to_watch)


def snapshot(spots, after_s):
    return replay_spots(sorted(spots), watching(HOME)).snapshot_at(spots[0].time_s + after_s)


def test_the_three_states():
    spots = own_opening()
    states = [headline(snapshot(spots, after_s)) for after_s in (-60, 45, 240, 1000, 1200)]
    assert [(state.words, state.tone) for state in states] == [
        ("Quiet", Tone.PLAIN),
        ("Heard, but not confirmed", Tone.UNLIKELY),
        ("6 m looks open: beam 120°", Tone.ALERT),
        ("Heard, but not confirmed", Tone.UNLIKELY),
        ("Quiet", Tone.PLAIN),
    ]


def test_a_dozen_stations_in_one_minute_are_drawn_and_fade_though_they_confirm_nothing():
    dozen = [heard(NOON_S, number, 90 + 3 * number)._replace(receiver="Q0ME", snr_db=-12) for number in range(12)]
    local, neighbours = heard(NOON_S, 20, distance_km=200), heard(NOON_S + 1, 21, 200)
    neighbours = neighbours._replace(is_own=False, receiver="Q1NB", receiver_locator=away(HOME, 0, 100))
    strangers = neighbours._replace(sender=call(22), receiver_locator=away(HOME, 0, 400))
    seen = snapshot([*dozen, local, neighbours, strangers], 450)
    marks = [shape for shape in live_scene(seen).shapes if shape["kind"] == "heard"]
    assert {mark["text"].split()[0] for mark in marks} == {*map(call, range(12)), call(21)}
    assert {mark["opacity"] for mark in marks} == {0.5}
    assert "13 stations heard" in headline(seen).sentence
    own = next(mark for mark in marks if mark["text"].startswith(call(0)))
    assert own["card"]["path"] == {
        "a": HOME,
        "b": dozen[0].sender_locator,
        "call_a": "Q0ME",
        "call_b": call(0),
        "report": "-12",
        "freq": "50.313",
        "time": "2024-06-15T12:00:00Z",
    }


def test_f2_on_10_m_is_not_shown_as_an_es_opening():
    seen = snapshot(own_opening(1_736_078_400.0, freq_mhz=28.074), 240)  # noon in January
    assert (headline(seen).words, headline(seen).tone) == ("10 m is open, but it may be F2", Tone.UNLIKELY)
    assert {"heard"} == {shape["kind"] for shape in live_scene(seen).shapes} & {"heard", "open-cloud", "target"}


def test_a_far_opening_leads_and_is_brought_into_view():
    far = [heard(NOON_S + 30 * turn, 10 + turn % 4, 288, 5270) for turn in range(8)]
    seen = snapshot(own_opening() + far, 240)
    assert headline(seen).words == "6 m is open to Massachusetts, United States: beam 288°"
    assert "Also try 6 m at 120°" in headline(seen).sentence
    assert live_scene(seen).bounds()[0][1] < -71


def test_an_alert_stays_on_the_page_for_a_while_though_its_evidence_has_aged():
    slow = [heard(NOON_S + 280 * turn, turn) for turn in range(4)]
    assert snapshot(slow, 1000)["clouds"] == []
    assert [headline(snapshot(slow, after_s)).tone for after_s in (800, 1000, 1500)] == [
        Tone.UNLIKELY,
        Tone.ALERT,
        Tone.UNLIKELY,
    ]


def test_a_call_stays_text_in_its_link():
    (station,) = snapshot([heard(NOON_S, 1)], 10)["heard"]
    assert "<img" not in heard_links_html([station | {"callsign": "<img>", "locator": '"><img>'}])
