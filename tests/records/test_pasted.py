"""The records here are made up."""

from datetime import UTC, datetime

import pytest

from geo_es import InputError
from geo_es.records.pasted import read_pasted

NOW_S = datetime(2024, 6, 16, 9, tzinfo=UTC).timestamp()
ADIF = "<call:5>Q7XXX <gridsquare:4>IM76 <freq:6>50.313 <qso_date:8>20240615 <time_on:6>143215"


@pytest.mark.parametrize(
    ("text", "a"),
    [
        ("DX de Q4XXX:     50313.0  Q7XXX       IO91<ES>IM76 FT8 -10           1432Z", "IO91"),
        ("DX de Q4XXX: 50313.0 Q7XXX FT8 IM76 1432Z IO91", "IO91"),
        ("50313.0  Q7XXX  15-Jun-2024 1432Z  IO91<ES>IM76  <Q4XXX>", "IO91"),
        ("240615_143215    50.313 Rx FT8    -10  0.2 1234 CQ Q7XXX IM76", "JO01"),
        ("2024-06-15,14:32:15,2024-06-15,14:33:15,Q7XXX,IM76,50.313000,FT8,-10,-12,,,", "JO01"),
        (f"{ADIF} <my_gridsquare:6>IO91WM <eor>", "IO91wm"),
        (ADIF, "JO01"),
    ],
)
def test_each_kind_of_record_fills_the_ends_the_frequency_and_the_time(text, a):
    contact = read_pasted(text, "JO01", NOW_S)
    assert (contact.a, contact.b, contact.freq, contact.time) == (a, "IM76", "50.313", "2024-06-15 14:32")
    assert (contact.missing, bool(contact.notes)) == ("", text.startswith("DX"))


@pytest.mark.parametrize(("clock", "time"), [("085900", "16 08:59"), ("090200", "16 09:02"), ("093000", "15 09:30")])
def test_a_bare_time_of_day_is_the_last_one_and_says_so(clock, time):
    contact = read_pasted(f"{clock} -10  0.2 1234 ~  CQ Q7XXX IM76", "JO01", NOW_S)
    assert (contact.time, contact.freq) == (f"2024-06-{time}", "")
    assert "no full date" in contact.notes[0]


def test_a_spotter_is_never_taken_to_be_at_home_and_a_beacon_is_placed_by_our_list():
    contact = read_pasted("DX de Q4XXX:     50057.0  VK7RAE/B       559           0832Z", "JO01", NOW_S)
    assert (contact.a, contact.b, contact.missing) == ("", "VK7RAE", "The record gives no locator for Q4XXX")


def test_more_records_and_another_mode_are_noted():
    notes = read_pasted(f"{ADIF} <prop_mode:2>TR <eor> {ADIF} <eor>", "JO01").notes
    assert ["first of the 2 records" in notes[0], "tropo" in notes[1]] == [True, True]


@pytest.mark.parametrize("text", ["", "IO91", "IO9", "Dallas, TX", "Springfieldd, EM37", "OZ7IGY 50.471", "1,2"])
def test_a_place_or_a_mistyped_one_is_no_record(text):
    assert read_pasted(text) is None


def test_a_bad_record_is_refused_with_its_cause():
    with pytest.raises(InputError, match="20241315"):
        read_pasted(ADIF.replace("20240615", "20241315"))


def test_a_station_on_our_list_is_placed_in_a_sentence_as_it_is_in_a_box():
    contact = read_pasted("VK4CZ heard VK7RAE 2 Jan 2009 23:04Z on 50.057")
    assert (contact.a, contact.b, contact.time, contact.missing) == ("VK4CZ", "VK7RAE", "2009-01-02 23:04", "")
