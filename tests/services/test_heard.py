"""Readings for what was heard, and not heard, from a stand-in. All of them are made up."""

from dataclasses import replace

from geo_es import read_soundings
from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.fetching import days_for, with_fetched, with_loaded
from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.cases.wording import conclusion_words
from geo_es.analysis.soundings.fetching import Fetch
from tests.made_up import file
from tests.services.giro_server import NO_DATA


def listened(b="ER1SIX", time="2024-06-15 12:05", heard=True):
    return replace(make_case(a="IO91wm", b=b, freq_mhz=50.02, time_utc=time), heard=heard)


def fetched(*cases):
    soundings = Fetch((day for case in cases for day in days_for(case)), controls=True).run()
    return [with_fetched(case, soundings) for case in cases]


def said(case):
    row = CaseRow.of(case)
    return conclusion_words(row), row.wants_readings


def test_one_request_serves_an_ionosonde_s_cases(server):
    server.foes_mhz = {"*": 12}
    cases = fetched(listened(), listened(time="2024-06-20 09:00", heard=False))
    assert list(map(said, cases)) == [
        ("Heard. A flat Es layer explains it", False),
        ("Not heard, though a flat Es layer could have carried it", False),
    ]
    assert len(server.requests) == 1


def test_the_outcomes_of_a_fetch_stay_apart(server):
    case = listened(heard=False)
    assert said(case) == ("Not heard. No reading yet", True)
    server.troubles = [404]
    (case,) = fetched(case)
    assert said(case) == ("Not heard. The fetch failed", True)
    server.foes_mhz = {"*": 0}
    (case,) = fetched(case)
    assert said(case) == ("Not heard, and the ionosonde saw no Es", False)
    # The ionosonde's readings for one case do not hide that there are none for another.
    server.silent = {"PQ052": NO_DATA}
    _, other = fetched(listened(), listened(time="2023-06-15 12:05"))
    assert said(other) == ("Heard. The service has no reading for that time", True)


def test_a_case_fetched_too_early_is_fetched_again_and_a_failure_takes_nothing(server):
    early = with_loaded(
        listened(time="2024-06-15 12:25"), read_soundings(file("station,time,foEs\nPQ052,2024-06-15 12:00,3"))
    )
    assert said(early) == ("Heard. The Es was too weak (so far)", True)
    server.troubles, server.foes_mhz = [404], {"*": 12}
    (early,) = fetched(early)
    assert said(early) == ("Heard. The Es was too weak (so far)", True)
    assert said(*fetched(early)) == ("Heard. A flat Es layer explains it", False)


def test_a_path_that_no_ionosonde_sees_gets_a_hint_or_is_not_asked_about(server):
    server.foes_mhz = {"*": 12}
    (case,) = fetched(listened("JN63"))
    words, wants_readings = said(case)
    assert words.startswith("Heard. No ionosonde to judge it by. Nearby, not in view: ")
    assert (words.endswith("read 12.0 MHz"), wants_readings, CaseRow.of(case).kind) == (True, False, "unjudged")
    assert said(listened("HP94")) == ("Heard. No ionosonde to judge it by", False)


def test_the_plan_fetches_for_a_file(server, command, tmp_path):
    server.foes_mhz = {"*": 3}
    (heard := tmp_path / "heard.csv").write_text(
        "time,call,RST\n2024-06-15 17:40,ER1SIX,559\n2024-06-17 08:00,ER1SIX,nil"
    )
    assert command("plan", "IO91wm", "--heard", heard) == 0
    assert ("--fetch gets the readings" in command.out, len(server.requests)) == (True, 0)
    assert command("plan", "IO91wm", "--heard", heard, "--fetch") == 0
    assert "Heard though the Es was too weak: 1 time" in command.out
    assert "The Es was too weak. foEs was 3.0 MHz." in command.out
    plan = command.json("plan", "IO91wm", "--heard", heard, "--fetch")
    assert [each["kind"] for each in plan["receptions"] + plan["not_heard"]] == ["heard_too_weak", "not_heard_too_weak"]
    assert ([each["state"] for each in plan["fetches"]], len(server.requests)) == (["ok"], 1)
    assert "--heard" in command.refusal("plan", "IO91wm", "--fetch")
