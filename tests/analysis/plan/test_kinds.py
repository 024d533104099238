"""Heard or not, with the Es enough or not. All is made up.

From IO91wm, ER1SIX is one hop of 2,137 km over Pruhonice. At 105 km its M is about 5.6, so 50.02 MHz needs 9.0 MHz.
"""

import random
from dataclasses import replace

import pytest

from geo_es import plan_beacons, read_soundings
from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.for_plan import listened_with_cases
from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.plan.kinds import count_kinds, listening_kind
from geo_es.drawing.tables.heard import worth_a_look
from tests.made_up import file


def readings(*foes_mhz):
    """One at noon on each day from 10 June."""
    rows = (f"PQ052,2026-06-{10 + at} 12:00,{mhz or ''},{105 if mhz else ''}\n" for at, mhz in enumerate(foes_mhz))
    return read_soundings(file("station,time,foEs,h'Es\n" + "".join(rows)))


def plan_with(reports, soundings):
    rows = "".join(f"2026-06-{10 + at} 12:05,ER1SIX,50.0205,{report}\n" for at, report in enumerate(reports))
    return plan_beacons("IO91wm", month=6, heard=file(f"time,call,MHz,RST\n{rows}"), soundings=soundings)


def test_each_kind_is_counted_and_the_mystery_leads():
    reports = ["559", "559", "559", "nil", "not heard", "nil", "559", "nil"]
    plan = plan_with(reports, readings(3, 12, 0, 12, 3, 8.5, 8.5))
    counts = {"heard_too_weak": 2, "heard_enough": 1, "not_heard_enough": 1, "not_heard_too_weak": 1, "unjudged": 3}
    assert plan.to_dict()["kinds"] == [{"callsign": "ER1SIX", "freq_mhz": 50.0205} | counts]
    assert [each.conclusion for each in reversed(plan.not_heard)] == [
        "Not heard, though a flat Es layer could have carried it",
        "Not heard, and the Es was too weak",
        "Not heard, and the Es was nearly enough",
        None,
    ]
    assert [each.time_utc[8:10] for each, _ in worth_a_look(plan, plan.receptions)] == ["12", "10", "16", "11"]
    assert plan.receptions[0].required_foes_mhz == pytest.approx(9.0, abs=0.1)
    assert (plan.beacons[0].days_heard, plan.skipped) == (4, [])


def test_readings_of_another_time_judge_nothing():
    plan = plan_beacons("IO91wm", heard=file("time,call\n2025-06-10 12:05,ER1SIX\n"), soundings=readings(12))
    assert [(each.kind, each.conclusion) for each in plan.receptions] == [("unjudged", None)]


def test_nil_shows_no_beacon_to_be_on_the_air():
    plan = plan_beacons(
        "IO91wm", heard=file("date,call,MHz,RST\n2026-06-14,ER1SIX,50.02,nil\n2026-06-14,Q8NEW/B,50.43,nil")
    )
    assert (plan.receptions, plan.unlisted, len(plan.not_heard)) == ([], [], 1)
    assert plan.beacons == [replace(b, days_heard=0) for b in plan_beacons("IO91wm").beacons]


def test_one_strong_hop_of_two_is_not_enough_but_one_weak_hop_is_too_weak():
    assert listening_kind("A flat Es layer explains it", False, False) == "unjudged"
    assert listening_kind("The Es was too weak", True, False) == "heard_too_weak"


def test_a_neighbour_s_reception_is_judged_by_its_own_path():
    """JO03ad is within 200 km of home, but has another midpoint."""
    heard = file("time,call,MHz,my_gridsquare\n2026-06-10 12:05,ER1SIX,50.0205,JO03ad\n")
    (reception,) = plan_beacons("IO91wm", heard=heard, soundings=readings(12)).receptions
    path = make_case(
        a="JO03ad", b="ER1SIX", freq_mhz=50.0205, time_utc=reception.time_utc, soundings=readings(12)
    ).path()
    assert (reception.heard_at, reception.conclusion) == ("JO03ad", path.conclusion)


@pytest.mark.parametrize("seed", range(3))
def test_files_and_cases_agree(seed):
    chance = random.Random(seed)
    reports = chance.choices(["559", "nil"], k=12)
    soundings = readings(*(round(chance.uniform(2, 13), 1) * (chance.random() > 0.15) for _ in range(11)))
    plan, rows = plan_with(reports, soundings), []
    for each in plan.listened():
        case = make_case(a="IO91wm", b="ER1SIX", freq_mhz=50.0205, time_utc=each.time_utc, soundings=soundings)
        rows.append(row := CaseRow.of(replace(case, heard=each.heard)))
        assert (row.conclusion, row.kind, row.foes_mhz) == (each.conclusion, each.kind, each.foes_mhz)
    far = [replace(row, place_a="JN58", time_utc=row.time_utc.replace("-06-", "-07-")) for row in rows]
    for its_plan in (plan, plan_beacons("IO91wm")):
        assert count_kinds(listened_with_cases(its_plan, rows + far)) == count_kinds(plan.listened())
