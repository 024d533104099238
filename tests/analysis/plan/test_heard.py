"""What a plan learns from what was heard. The receptions are made up, and it is December 2026."""

import random

import pytest

from geo_es import plan_beacons, read_beacons
from geo_es.drawing.charts.heard import heard_chart
from tests.made_up import file

LIST = (
    "call,MHz,grid,status\nQ1ON,50.020,KN47jg,on\nQ2OFF,50.450,IM76qo,off\nQ3QUIET,50.060,JM77,on\n"
    "Q4NEAR,50.016,IO91ps,on\nQ1ON,28.250,KN47jg,on\n"
)
RBN = "callsign,de_pfx,de_cont,freq,band,dx,dx_pfx,dx_cont,mode,db,date,speed,tx_mode\n"
TIMES = ["2026-06-14 10:05", "2026-06-14 10:25", "2026-06-15 17:40"]


def rbn(skimmer, call="Q1ON", khz=50020.1, time=TIMES[0]):
    return f"{skimmer},Q,EU,{khz},6m,{call},Q,EU,BEACON,9,{time}:00,18,CW\n"


def wire(time):
    return f"DX de Q9OWN-#:   50020.1  Q1ON/B    12 dB  18 WPM     {time[-5:].replace(':', '')}Z\n"


FILES = {
    "a listener's table": "Date,UTC,Beacon,MHz\n" + "".join(f"{t.replace(' ', ',')},Q1ON/B,50.020\n" for t in TIMES),
    "with no frequency": "Time,Call\n" + "".join(f"{time},q1on\n" for time in TIMES),
    "with a band": "Time,Call,Band\n" + "".join(f"{time},Q1ON,6m\n" for time in TIMES),
    "one skimmer's part of an archive": RBN + "".join(rbn("Q9OWN-2", time=time) for time in TIMES),
    "a skimmer's log": "".join(f"{time}:00Z  50020.1  Q1ON/B  12 dB  18 WPM  <Q9OWN-#>\n" for time in TIMES),
    "stamped spots": "".join(f"{time}:00 {wire(time)}" for time in TIMES),
    "a telnet capture": "Welcome to the CW Skimmer!\nQ9OWN de SKIMMER 2026-06-14 09:00Z CwSkimmer >\n"
    + "".join(map(wire, TIMES[:2]))
    + "DX de Q9OWN-#:   50090.0  Q7CQ    5 dB  25 WPM  CQ  0310Z\n"
    + wire(TIMES[2]),
}


def plan_for(*texts, **options):
    beacons = read_beacons(file(LIST), replace=True)
    return plan_beacons("IO91wm", beacons=beacons, heard=[file(text) for text in texts], month=6, **options)


def days(plan):
    return {beacon.callsign: beacon.days_heard for beacon in plan.beacons}


@pytest.mark.parametrize("kind", FILES)
def test_days_heard_and_the_last_time(kind):
    plan = plan_for(FILES[kind]).to_dict()
    for name in ("beacons", "watch_list"):
        found = {row["callsign"]: (row["days_heard"], row["last_heard_utc"]) for row in plan[name]}
        assert found == {"Q1ON": (2, "2026-06-15T17:40:00Z"), "Q3QUIET": (0, None)}
    assert (plan["unlisted"], plan["skipped"]) == ([], [])


def test_the_same_receptions_in_every_form_count_once():
    assert days(plan_for(*FILES.values()))["Q1ON"] == 2


def test_silence_changes_nothing():
    beacons = read_beacons(file(LIST), replace=True)
    before, after = plan_beacons("IO91wm", beacons=beacons, month=6), plan_for(FILES["a listener's table"])
    assert [(b.callsign, b.status, b.open_share) for b in before.beacons] == [
        (b.callsign, b.status, b.open_share) for b in after.beacons
    ]
    assert any("may still be on the air" in note for note in after.notes)
    assert "days_heard" not in before.to_dict()["beacons"][0]


@pytest.mark.parametrize(("day", "status"), [("2026-06-14", "operational"), ("2021-06-14", "off")])
def test_a_beacon_heard_lately_is_on_the_air(day, status):
    plan = plan_for(f"date,call,freq\n{day},Q2OFF,50.450\n")
    beacon = next(beacon for beacon in plan.beacons if beacon.callsign == "Q2OFF")
    assert (beacon.status, beacon.days_heard, beacon.last_heard_utc) == (status, 1, day)
    assert ("Q2OFF" in {pick.callsign for pick in plan.watch_list}) is (status == "operational")


def test_only_receivers_near_home_count_but_any_shows_a_beacon_to_be_on(monkeypatch):
    monkeypatch.setattr("geo_es.readers.skimmers._locators", lambda: {"Q5NEAR": "IO92ab", "Q6FAR": "JN58td"})
    archive = (
        RBN
        + rbn("Q5NEAR")
        + rbn("Q6FAR", time=TIMES[2])
        + rbn("Q6FAR", "Q2OFF", 50450)
        + rbn("Q9OWN-2", "Q3QUIET", 50060)
    )
    plan = plan_for(archive)
    assert days(plan) == {"Q1ON": 1, "Q2OFF": 0, "Q3QUIET": 0}
    assert any("give your call" in note for note in plan.notes)
    assert any("list of June 2026" in note for note in plan.notes)
    assert days(plan_for(archive, call="q9own"))["Q3QUIET"] == 1


def test_beacons_on_no_list_are_named_and_operators_are_not():
    rows = [
        "Q8NEW,50.432",
        "Q8NEW,50.432",
        "Q7ODD/B,50.200",
        "Q6OP,50.313",
        "Q1ON,50.313",
        "Q4NEAR,50.016",
        "Q5X/B,70.03",
    ]
    plan = plan_for("date,call,freq\n" + "".join(f"2026-06-{10 + at},{row}\n" for at, row in enumerate(rows)))
    assert [(b.callsign, b.freq_mhz, b.days_heard) for b in plan.unlisted] == [("Q8NEW", 50.432, 2), ("Q7ODD", 50.2, 1)]
    assert days(plan)["Q1ON"] == 0  # on 50.313 it is the keeper
    assert any("Q4NEAR on 1 day" in note for note in plan.notes)


def test_a_reception_that_an_ionosonde_could_see_leads_to_that_day_s_ionograms():
    plan = plan_for(FILES["a listener's table"] + "2026-06-16,09:00,Q3QUIET,50.060\n")
    assert [(each.callsign, each.time_utc[8:16], each.ionosonde) for each in plan.receptions] == [
        ("Q3QUIET", "16T09:00", None),
        ("Q1ON", "15T17:40", "PQ052"),
        ("Q1ON", "14T10:25", "PQ052"),
    ]
    assert plan.receptions[1].ionogram_url == "https://giro.uml.edu/ionoweb/"
    (cells,) = heard_chart(plan.receptions).to_dict()["datasets"].values()
    assert [(cell["UTC"], cell["hour"]) for cell in cells][1:] == [("2026-06-15 17:00", 17), ("2026-06-14 10:00", 10)]


@pytest.mark.parametrize("seed", range(10))
def test_every_record_is_counted_or_skipped(seed):
    chance = random.Random(seed)
    calls, frequencies = ["Q1ON", "Q2OFF", "Q8NEW/B", "Q6OP", ""], ["50.020", "50.450", "28.25", "14.1", "x", ""]
    dates = ["2026-06-14", "2026-06-15", "2026-06-15", ""]
    rows = [f"{chance.choice(dates)},{chance.choice(calls)},{chance.choice(frequencies)},559\n" for _ in range(60)]
    plan = plan_for("date,call,freq,rst\n2026-06-01,Q1ON,50.020,559\n" + "".join(rows))
    total, *fates = (int(word) for word in plan.notes[0].split() if word.isdigit())
    assert (total + len(plan.skipped), sum(fates)) == (61, total)
