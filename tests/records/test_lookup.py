"""Calls with no locator. The logs are made up; VK7RAE is in our beacon list, at QE38eu."""

import pytest

from geo_es import check_log, read_beacons
from tests.made_up import BEACONS, adif, file

CALL_LIST = "// made up\nQ7AAA,QE37pc,,,,,,01/09\n"


def placed(text, **options):
    log = check_log(file(text), home="QG62lp", **options)
    return [(contact["locator_b"], "looked_up" in contact["doubts"]) for contact in log.contacts()]


@pytest.mark.parametrize(
    "text",
    [
        "Date,UTC,Call\n2009-01-02,23:04,VK7RAE\n",
        "2009-01-02 23:04 VK7RAE 559\n",
        "2009/01/02,2304,VK7RAE\n",
        "date;time;beacon;MHz\n2009-01-02;2304;vk7rae/b;50,057\n",
        "callsign,de_pfx,de_cont,freq,band,dx,dx_pfx,dx_cont,mode,db,date,speed,tx_mode\n"
        "Q4OWN,VK,OC,50057.0,6m,VK7RAE,VK,OC,BEACON,9,2009-01-02 23:04:00,12,CW\n",
    ],
)
def test_a_beacon_listener_s_log(text):
    assert placed(text) == [("QE38eu", True)]
    assert check_log(file(text), home="QG62lp").columns()["time_utc"].tolist() == ["2009-01-02T23:04:00Z"]
    assert placed(text, look_up=False) == []


def test_the_user_s_own_lists():
    unplaced = adif(gridsquare=None)
    assert placed(unplaced) == []
    assert placed(unplaced, calls=file(CALL_LIST)) == [("QE37pc", True)]
    assert placed(unplaced, beacons=read_beacons(file(BEACONS["table"]))) == [("QE38eu", True)]


def test_the_record_nearest_in_time_on_any_band_beats_a_list():
    records = [
        adif(qso_date="20080101", gridsquare="QF22", freq="14.074"),
        adif(qso_date="20080301", gridsquare=None),
        adif(qso_date="20081201", gridsquare=None),
        adif(qso_date="20090102"),
    ]
    assert placed("".join(records), calls=file(CALL_LIST)) == [("QF22", True), ("QE38eu", True), ("QE38eu", False)]


@pytest.mark.parametrize("ending", ["/P", "/M", "/R", "/MM"])
def test_a_portable_call_is_never_put_at_its_home(ending):
    assert placed(adif() + adif(call=f"Q7AAA{ending}", gridsquare=None), calls=file(CALL_LIST)) == [("QE38eu", False)]


def test_a_portable_call_keeps_its_own_locator_only_for_the_day():
    records = [
        adif(call="Q7AAA/P", gridsquare=grid, qso_date=day)
        for grid, day in (("QE37", "20090102"), (None, "20090102"), (None, "20090109"))
    ]
    assert placed("".join(records)) == [("QE37", False), ("QE37", True)]


def test_listeners_that_differ_in_a_number_are_not_one_station():
    assert placed(adif(call="SWL-1") + adif(call="SWL-2", gridsquare=None)) == [("QE38eu", False)]


def test_the_flags(command, tmp_path):
    (tmp_path / "log.adi").write_text(adif(gridsquare=None))
    (tmp_path / "CALL3.TXT").write_text(CALL_LIST)
    words = ("check", tmp_path / "log.adi", "--calls", tmp_path / "CALL3.TXT")
    assert [len(command.json(*words, *more)["contacts"]) for more in ((), ("--no-lookup",))] == [1, 0]
