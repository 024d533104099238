"""A log's conclusions, hints and fetches. The contacts and the readings are made up."""

import csv
import random
from datetime import date, timedelta

import pytest

from geo_es import check_log, read_soundings
from geo_es.analysis.log import fetching
from geo_es.analysis.log.fetching import fetch_for_logs, needs_of
from geo_es.analysis.log.result import short_verdict
from geo_es.drawing.maps.log_scene import log_scene
from tests.made_up import adif, file
from tests.services.archive_servers import nict_server

# Its midpoint is about 200 km from Yamagawa.
IN_JAPAN = {"my_gridsquare": "PM95", "gridsquare": "PL36", "qso_date": "20250615", "time_on": "0600"}
YAMAGAWA = "station,time,foEs\nYG431,2025-06-15 05:45,5\nYG431,2025-06-15 06:05,12.3\n"
OVER_WALLOPS = {"my_gridsquare": "FM21gw", "gridsquare": "FN23gw", "qso_date": "20250615"}


def camden(before, after):
    """The usual contact is at 23:04, and needs a foEs of 8.7 MHz at this height."""
    return f"station,time,foEs,h'Es\nCN53L,2009-01-02 23:03,{before},92\nCN53L,2009-01-02 23:15,{after},92\n"


def checked(log, readings):
    return check_log(file(log), soundings=read_soundings(file(readings)))


@pytest.mark.parametrize(
    ("before", "after", "mode", "conclusion"),
    [
        (9.4, 3, "plane", "A flat Es layer explains it"),
        (8.2, 3, "chordal", "A flat layer nearly explains it"),
        (3, 9.4, "unexplained", "A flat layer nearly explains it"),
        (6, 6, "chordal", "Too weak for a flat layer: see if the trace is spread"),
        (3, 3, "unexplained", "The Es was too weak"),
    ],
)
def test_a_reading_gives_one_conclusion_everywhere(command, tmp_path, before, after, mode, conclusion):
    (log := tmp_path / "log.adi").write_text(adif())
    (readings := tmp_path / "readings.csv").write_text(camden(before, after))
    words = "check", log, "--soundings", readings
    (contact,) = command.json(*words)["contacts"]
    assert (contact["mode"], contact["conclusion"], contact["hint"]) == (mode, conclusion, None)
    command(*words, "--csv")
    assert [row["conclusion"] for row in csv.DictReader(command.out.splitlines())] == [conclusion]
    assert f"{conclusion}: 1 contact." in command.err
    command(*words, "--all")
    assert f"{conclusion} foEs {before:.1f} MHz foEs {after:.1f} MHz" in " ".join(command.out.split())
    shapes = log_scene(checked(adif(), camden(before, after)), by_mode=True).shapes
    assert sum(shape["text"].startswith(conclusion) for shape in shapes) == 1


def test_a_hint_is_the_nearest_reading_and_its_csv_reads_back(command, tmp_path):
    (log := tmp_path / "log.adi").write_text(adif(**IN_JAPAN) + adif())
    (readings := tmp_path / "readings.csv").write_text(YAMAGAWA)
    hinted, other = command.json("check", log, "--soundings", readings)["contacts"]
    expected = {"view": "out", "mode": "no_data", "conclusion": None, "hint": "nearby, not in view"}
    expected |= {"nearby_ionosonde": "YG431", "nearby_foes_mhz": 12.3, "nearby_gap_min": 5}
    assert {key: hinted[key] for key in expected} == expected
    assert (hinted["nearby_offset_km"], other["hint"]) == (pytest.approx(200, abs=30), None)
    command("check", log, "--soundings", readings)
    assert f"Nearby, not in view: Yamagawa, {hinted['nearby_offset_km']:.0f} km, foEs 12.3 MHz" in command.out
    command("check", log, "--soundings", readings, "--csv")
    keys = "time_utc", "call_b", "locator_a", "locator_b", "freq_mhz"
    again = check_log(file(command.out)).contacts()
    assert [[row[key] for key in keys] for row in again] == [[row[key] for key in keys] for row in (hinted, other)]


def test_hints_change_no_verdict():
    rng, days = random.Random(3), [date(2009, 6, 1) + timedelta(day) for day in range(20)]
    log = "".join(adif(**ends | {"qso_date": f"{day:%Y%m%d}"}) for day in days for ends in ({}, IN_JAPAN))
    in_view = "station,time,foEs\n" + "".join(f"CN53L,{day} 23:00,{rng.uniform(2, 14):.1f}\n" for day in days)
    nearby = "".join(f"YG431,{day} 06:00,{rng.uniform(2, 20):.1f}\n" for day in days)
    without, hinted = checked(log, in_view).to_dict(), checked(log, in_view + nearby).to_dict()
    assert (hinted["summary"], hinted["verdict"]) == (without["summary"], without["verdict"])
    assert hinted["summary"]["evidence"]["matched"] == sum(bool(row["hint"]) for row in hinted["contacts"]) == 20
    for old, new in zip(without["contacts"], hinted["contacts"], strict=True):
        assert all(key.startswith(("nearby_", "hint")) for key in old if old[key] != new[key])


def test_nearby_days_give_way_to_those_in_view(monkeypatch):
    years = [adif(**IN_JAPAN | {"qso_date": f"{year}0615"}) for year in range(1990, 2025)]
    busiest = adif(**IN_JAPAN) + adif(**IN_JAPAN | {"gridsquare": "PL37"})
    log = check_log(file("".join(years) + busiest + adif()))
    in_view, needs = needs_of([log], 30, nearby=False).in_view, needs_of([log], 30, nearby=True)
    assert (needs.in_view, len(needs.nearby)) == (in_view, 20)
    assert ("YG431", date(2025, 6, 15)) in needs.nearby
    assert "on the log's busiest days only" in fetch_for_logs([log], 30, nearby=True).forecast()
    monkeypatch.setattr(fetching, "MAX_FETCH_DAYS", len(in_view))
    assert needs_of([log], 30, nearby=True) == (in_view, set(), False)


def test_the_command_fetches_a_hint(command, tmp_path, monkeypatch):
    (log := tmp_path / "log.adi").write_text(adif(**IN_JAPAN))
    with nict_server() as nict:
        monkeypatch.setenv("GEO_ES_NICT_URL", nict.url)
        found = command.json("check", log, "--fetch")
    assert found["fetches"] == [{"ionosonde": "YG431", "service": "NICT", "state": "ok", "cause": None}]
    assert found["contacts"][0]["nearby_foes_mhz"] == 9.4


def test_a_failed_fetch_is_not_a_lack_of_soundings(command, tmp_path):
    (log := tmp_path / "log.adi").write_text(adif())
    found = command.json("check", log, "--fetch")  # every service is a closed port
    assert {each["state"] for each in found["fetches"]} == {"failed"}
    command("check", log, "--fetch")
    assert "The fetch for Camden failed" in command.out
    assert "There is no reading for" not in command.out


def test_an_ionosonde_that_is_long_unseen_is_not_counted_on_until_it_replies():
    log = check_log(file(adif(**OVER_WALLOPS)))
    assert "beacon plan" in short_verdict(log).next_step
    assert any("no public data from Wallops" in note for note in log.notes)
    assert not fetch_for_logs([log], 30).is_empty
    earlier = check_log(file(adif(**OVER_WALLOPS | {"qso_date": "20230615"})))
    assert "Wallops" in short_verdict(earlier).next_step
    both = adif(**OVER_WALLOPS) + adif(gridsquare="QE38", my_gridsquare="QG62")
    old, new = (f"station,time,foEs\nWP937,{year}-01-01 12:00,5\n" for year in (2023, 2025))
    assert checked(both, old).table.best_first().tolist() == [1, 0]
    assert checked(both, new).table.best_first().tolist() == [0, 1]


@pytest.mark.parametrize(("athens_mhz", "words"), [(12, "A flat layer nearly explains it"), (6, "The Es was too weak")])
def test_two_hops_are_nearly_flat_only_if_both_are(athens_mhz, words):
    """It reflects over Dourbes, whose next reading is enough, and over Athens. Each hop needs about 9 MHz."""
    readings = "station,time,foEs\nDB049,2024-06-15 12:00,3\nDB049,2024-06-15 12:15,12\n"
    log = adif(my_gridsquare="IO54uo", gridsquare="KM51ga", qso_date="20240615", time_on="1202")
    (contact,) = checked(log, f"{readings}AT138,2024-06-15 12:00,{athens_mhz}\n").contacts()
    assert (contact["hops_sounded"], contact["conclusion"]) == (2, words)
