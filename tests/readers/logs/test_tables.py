"""Tables that could be misread without a word."""

import maidenhead
import pytest

from geo_es import InputError, check_log
from geo_es.drawing.exports.columns_csv import columns_csv
from tests.made_up import LOGS, file, workbook


def column(text, name, **options):
    return [contact[name] for contact in check_log(file(text), **{"home": "IO91wm"} | options).contacts()]


def test_a_bare_band_is_in_metres_unless_it_is_a_vhf_frequency():
    rows = "".join(f"JN88,{band},0\n" for band in (160, 80, 40, 30, 10, 6, 70, 144))
    assert column("grid,band,freq\n" + rows, "freq_mhz") == [28, 50, 70, 144]


@pytest.mark.parametrize("notes", [('"strong', "", "", 'dish 24"'), ("fine", '"', '"', '"')])
def test_stray_quotes_swallow_no_rows(notes):
    rows = "".join(f"JN8{n},50.1,{note}\n" for n, note in enumerate(notes))
    assert column("grid,freq,note\n" + rows, "locator_b") == ["JN80", "JN81", "JN82", "JN83"]


def test_a_spare_locator_column_does_not_pass_for_the_owner_s():
    assert column("Locator,Midpoint\nJN88ee,JO40\n", "locator_a") == ["IO91wm"]
    assert column("Locator,Square\nJN88ee,JN88\n", "locator_a", home=None) == []
    assert column("My Call,Grid,Call,Grid\nQ1,JO01,Q2,JN88\n", "locator_a") == ["JO01"]
    note = check_log(file("Eigener,Locator\nJO01,JN88\n")).notes[0]
    assert "took the own or receiver's locator from 'Eigener'" in note


def test_unfamiliar_headings_are_guessed_or_remarked_on():
    text = "Tag,Beginn,Grid,Dial freq,Km\n2024-06-15,12:05,JN88,50.313,1234.5\n2024-06-15,12:06,JN88,14.074,1234.5\n"
    assert column(text, "time_utc") == ["2024-06-15T12:05:00Z"]
    assert "no column for a time or a frequency" in check_log(file("grid,x\nJN88,1205\n"), home="IO91").notes[0]


def test_rows_above_a_second_header_are_not_a_title():
    log = check_log(file("Call,Grid\nA,JN88\nB,JN77\n\nDate,Call,Grid\n2024-06-15,C,JN66\n"), home="IO91")
    assert (len(log), [skip.record for skip in log.skipped]) == (2, [5, 6])


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["24/06/15,1200", "24/06/16,1200"], "2024-06-15T12:00:00Z"),
        (["15/06/24,1200", "16/06/24,1200"], "2024-06-15T12:00:00Z"),
        (["6/15/24,1200"], "2024-06-15T12:00:00Z"),
        (["15.06.24,1530", "15.06.24,235900"], "2024-06-15T00:15:30Z"),
        (["2024061512,"], "2024-06-15T12:00:00Z"),
        ([",120515"], None),
    ],
)
def test_dates_and_clocks_that_only_the_column_settles(cells, first):
    assert column("date,time,grid\n" + "".join(f"{row},JN88\n" for row in cells), "time_utc")[0] == first


def test_a_lone_date_with_a_short_year_is_asked_about():
    with pytest.raises(InputError, match="ymd"):
        column("date,grid\n24/06/15,JN88\n", "time_utc")


def test_a_column_need_not_be_on_every_sheet():
    book = workbook([["a", "b"], ["JN88", "JN77"]], [["Notes"]])
    assert column(book, "locator_b", columns={"locator_b": "a"}) == ["JN88"]


def test_other_modes_by_name():
    modes = ["Troposcatter", "Tropo?", "Meteor-scatter", "Aurora-E", "TR/AS", "Sat.", "Es", "Es/Tropo", "Sporadic E"]
    assert column("grid,prop\n" + "".join(f"JN88,{mode}\n" for mode in modes), "record") == [8, 9, 10]


def test_a_signal_report_is_not_a_position():
    assert column("grid,call\nJN88,A\n59 001,B\n5/9,C\n", "call_b") == ["A"]


def test_our_own_export_reads_back():
    log = check_log(file('from,to\n"-41.2,146.3",QG62lp\n'))
    assert column(columns_csv(log.columns()), "distance_km") == log.columns()["distance_km"].tolist()


def test_spots_in_another_layout_keep_their_frequency_and_time():
    text = "Spotter,Freq,Date,Time,Comment\n" + "".join(
        f"Q1,{khz},2024-06-15,12:00,IO91<>JN77\n" for khz in (14074.0, 50313.0)
    )
    assert column(text, "time_utc") == ["2024-06-15T12:00:00Z"]


def test_an_old_all_txt_passes_midnight():
    decodes = "".join(f"{clock} -10  0.1 1234 ~  CQ Q1ABC JN88\n" for clock in ("235945", "235930", "000015", "000030"))
    days = [time[:10] for time in column("2018-Jun-01 23:50  50.313 MHz  FT8\n" + decodes, "time_utc")]
    assert days == ["2018-06-01"] * 2 + ["2018-06-02"] * 2


def test_records_in_odd_places_are_used_or_reported():
    assert len(column(LOGS["edi"].replace("\n090125", "\n[END;x]\n090125"), "record")) == 2
    log = check_log(file(LOGS["adx"].replace("</RECORD>", "</RECORD><!--", 1)))
    assert "never closes" in next(iter(log.skipped)).reason


def test_latitude_and_longitude_columns():
    log = check_log(file("station,tx_lat,tx_lon\nOne,-41.15,146.38\nTwo,(41.15),146.38\n"), home="QG62lp")
    assert log.columns()["locator_b"].tolist() == ["QE38eu"]
    assert ["brackets" in skip.reason for skip in log.skipped] == [True]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Lat,N/S,Lon,E/W", "37.52,N,5.2,W"),
        ("E/W,Lat,Lon,N/S", "W,37.52,5.2,N"),
        ("Lat (°N),Lon (°E)", "37.52,-5.2"),
        ("Latitude,Longitude (W)", "37.52,5.2"),
        ("Lat N,Lon W", "37.52,-5.2"),
        ("lat_deg,lat_min,NS,lon_deg,lon_min,EW", "37,31.2,north,5,12,west"),
    ],
)
def test_a_position_s_hemisphere_and_minutes_count_wherever_they_stand(headings, cells):
    assert column(f"Call,{headings}\nQ7AAA,{cells}\n", "locator_b") == [maidenhead.to_maiden(37.52, -5.2)]


@pytest.mark.parametrize("blank", ["", "-", "?", "n/a", "Unknown"])
def test_a_locator_cell_that_says_nothing_is_looked_up(blank):
    text = f"Date,UTC,Call,Locator\n2024-06-15,1100,Q7AAA,IM77\n2024-06-15,1200,Q7AAA,{blank}\n"
    assert column(text, "locator_b") == ["IM77", "IM77"]
