"""A time is never guessed silently: in logs, in soundings, or as typed. All the files are made up."""

from datetime import UTC, datetime

import pytest

from geo_es import InputError, analyse_path, check_log, read_soundings
from tests.made_up import file

# Headings, cells, and the zone given; each means 23:15 UTC on 2 January 2009.
SPELLINGS = [
    ("Date,Time (JST)", "2009-01-03,08:15", None),
    ("Date,Time UTC+10", "2009-01-03,09:15", None),
    ("Date,Time [CET]", "2009-01-03,00:15", None),
    ("Date,Time (+09:00)", "2009-01-03,08:15", None),
    ("Date,Time\uff08+09:00\uff09", "2009-01-03,08:15", None),  # full-width brackets
    ("Date,Time -0500", "2009-01-02,18:15", None),
    ("Date,Time (WIB)", "2009-01-03,06:15", None),
    ("Date,Time (Japan Standard Time)", "2009-01-03,08:15", None),
    ("Date,Time (Eastern)", "2009-01-02,18:15", "America/New_York"),
    ("Date,Time,UTC offset", "2009-01-03,08:15,9", None),
    ("Date,Time,Zone", "2009-01-02,23:15,9", None),  # a CQ zone
    ("Date,Time,AM/PM", "2009-01-02,11:15,PM", None),
    ("YYYYMMDD,HHMM", "20090102,2315", None),
    ("Date,Time", "2009-01-03,09:15 AEST", None),
    ("Time", "2009-01-02T18:15-05:00", None),
    ("Date,Local time,UTC", "2009-01-02,18:15,23:15", None),
    ("Date,Time,Time (UTC)", "2009-01-02,18:15,23:15", "-05:00"),
    ("Date,UTC", "2009-01-02,23:15-23:40", None),
    ("Date,UTC", "2009-01-02,2315-2340", None),
    ("Date,Hour,Minute", "2009-01-02,23,15", None),
    ("Year,Month,Day,Hour,Min", "2009,1,2,23,15", None),
    ("Year,Month,Day,Hour,Min", "2009.0,1.0,2.0,23.0,15.0", None),
    ("Date,UT", "2009-01-02,\uff12\uff13.\uff12\uff15", None),  # decimal hours in full-width digits
    ("Year,Date,Time", "2009,2 Jan,23:15", None),
    ("Year,Date,Time", "09,Jan 2nd,23:15", None),
    ("Year,Day,Time", "2009.0,02-Jan,23:15", None),
    ("Jahr,Datum,Zeit", "2009,2.1.,23:15", None),
    ("Year,Date,Time", "2008,2009-01-02,23:15", None),  # a southern season, named for its start
    ("Year,DOY,Time", "2009,2,23:15", None),
    ("Date,Time", "2009-01-03,08:15", "+09:00"),
    ("Date,Time", "2009-01-03,10:15", "Australia/Sydney"),  # summer time
    ("Date,Time", "2009-01-02,23:15Z", "Australia/Sydney"),
]


def log_times(text, **options):
    return check_log(file(text), **options).columns()["time_utc"].tolist()


def sounding_times(text, **options):
    return [row["time_utc"] for row in read_soundings(file(text), **options).to_dict()["soundings"]]


@pytest.mark.parametrize(("headings", "cells", "zone"), SPELLINGS)
def test_logs_and_soundings_alike(headings, cells, zone):
    assert log_times(f"{headings},from,to\n{cells},QG62,QE38\n", zone=zone) == ["2009-01-02T23:15:00Z"]
    assert sounding_times(f"station,{headings},foEs\nCN53L,{cells},9.4\n", zone=zone) == ["2009-01-02T23:15:00Z"]


@pytest.mark.parametrize(
    ("title", "clock"),
    [
        ("Made up; times in AEST", "02:00"),
        ("Time zone: +09:00", "03:00"),
        ("Times are Japan Standard Time", "03:00"),
        ("135E mean time", "03:00"),
        ("Times are 10 hours ahead of UTC", "02:00"),
        ("Times are local (UTC+2)", "10:00"),
        ("Times in CST (UTC+8)", "04:00"),
        ("Times in JST; take off 9 h for UTC", "03:00"),
        ("Times in MSK", "09:00"),
        ("All times UTC and not BST", "12:00"),
        ("Times in UTC (local time is UTC+2)", "12:00"),
        ("All times UTC (JST-9)", "12:00"),
        ("My log of MSK contacts", "12:00"),
        ("Station EST 1985", "12:00"),
        ("L'heure est en UTC", "12:00"),
    ],
)
def test_a_zone_in_the_title(title, clock):
    text = f"{title}\nstation,date,time,foEs\nCN53L,2009-01-03,12:00,9.4\n"
    assert sounding_times(text) == [f"2009-01-03T{clock}:00Z"]


@pytest.mark.parametrize(
    "title",
    [
        "All times are Eastern Daylight Time",
        "Times are Pacific",
        "Times are local and not UTC",
        "Time went from JST to UTC",
    ],
)
def test_a_title_that_fits_several_zones_is_asked_about(title):
    with pytest.raises(InputError, match="--zone"):
        log_times(f"{title}\nDate,Time,from,to\n2009-01-02,18:15,QG62,QE38\n")


@pytest.mark.parametrize(
    ("title", "heading", "is_noted"),
    [
        ("", "Time (Tokyo)", True),
        ("Times are those of my wall clock\n", "Time", True),
        ("", "Time (hh:mm)", False),
        ("", "QSO time", False),
        ("Times are UTC\n", "Time (approx)", False),
    ],
)
def test_words_that_could_name_a_zone_get_a_note(title, heading, is_noted):
    log = check_log(file(f"{title}Date,{heading},from,to\n2009-01-02,18:15,QG62,QE38\n"))
    assert any("read as UTC" in note for note in log.notes) == is_noted


@pytest.mark.parametrize(
    ("cells", "clocks", "noted"),
    [
        ("09:00-05:00 03:00-05:00 14:00-04:00", "14:00 08:00 18:00", "offsets"),
        ("08:00-09:00 14:30-15:00 11:30-01:00", "08:00 14:30 11:30", "ranges"),
        ("08:00-09:00 09:00-10:00", "08:00 09:00", "ranges"),
    ],
)
def test_the_whole_column_tells_ranges_from_offsets(cells, clocks, noted):
    log = check_log(file("Date,Time,from,to\n" + "".join(f"2009-01-02,{cell},QG62,QE38\n" for cell in cells.split())))
    assert [time[11:16] for time in log.columns()["time_utc"]] == clocks.split()
    assert any(noted in note for note in log.notes)


@pytest.mark.parametrize(("cells", "minutes"), [("7.25 7.50 7.75", "15 30 45"), ("7.15 7.30 7.45", "15 30 45")])
def test_the_whole_column_tells_decimal_hours_from_minutes(cells, minutes):
    text = "station,date,UT,foEs\n" + "".join(f"CN53L,2009-01-02,{cell},5\n" for cell in cells.split())
    assert [time[14:16] for time in sounding_times(text)] == minutes.split()


@pytest.mark.parametrize("heading", ["Local time", "Time (IST)", "Time (ET)", "Heure locale", "Lokale tijd"])
def test_a_zone_that_is_not_known_is_asked_for(heading):
    with pytest.raises(InputError, match="--zone"):
        log_times(f"Date,{heading},from,to\n2009-01-02,18:15,QG62,QE38\n")


def test_an_unknown_zone_is_named():
    with pytest.raises(InputError, match="Asia/Tokio"):
        log_times("Date,Time,from,to\n2009-01-02,18:15,QG62,QE38\n", zone="Asia/Tokio")


def test_a_column_that_looks_like_a_time_and_is_not_used_gets_a_note():
    log = check_log(file("Date,Time,UTC,from,to\n2009-01-02,18:15,23:15,QG62,QE38\n"))
    assert any("'Time'" in note for note in log.notes)


def test_a_decode_pasted_with_no_break_spaces_is_read():
    line = "090102_230415    50.313 Rx FT8     -8  0.2 1200 CQ Q7AAA QE38".replace(" ", "\N{NO-BREAK SPACE}")
    (contact,) = check_log(file(line), home="QG62").contacts()
    assert (contact["time_utc"], contact["call_b"], contact["locator_b"]) == ("2009-01-02T23:04:15Z", "Q7AAA", "QE38")


def test_old_decodes_at_midnight_and_after_a_change_of_band():
    lines = [
        "2009-01-03 00:00  14.074 MHz  FT8",
        "235945  -8  0.2 1200 ~  CQ Q7AAA QE38",
        "090103_000030  Transmitting 50.313 MHz  FT8:  CQ Q4OWN QG62",
        "000045  -8  0.2 1200 ~  CQ Q5BBB PF95",
    ]
    columns = check_log(file("\n".join(lines)), band="all").columns()
    assert columns["time_utc"].tolist() == ["2009-01-02T23:59:45Z", "2009-01-03T00:00:45Z"]
    assert columns["freq_mhz"].tolist() == [14.074, 50.313]


@pytest.mark.parametrize(
    "typed", ["2 Jan 2009 2315z", "2315Z 2 Jan 2009", "2009-01-02 23:15-23:40", "2009-01-03 08:15 JST"]
)
def test_typed_times(typed):
    assert analyse_path("QG62", "QE38", time_utc=typed).time_utc == "2009-01-02T23:15:00Z"


def test_now():
    before = datetime.now(UTC).replace(microsecond=0)
    assert before <= datetime.fromisoformat(analyse_path("QG62", "QE38", time_utc="now").time_utc)


@pytest.mark.parametrize("heading", ["時刻(JST)", "Ora JST"])
def test_a_zone_in_a_heading_of_another_language(heading):
    assert log_times(f"Date,{heading},from,to\n2009-01-03,08:15,QG62,QE38\n") == ["2009-01-02T23:15:00Z"]


def test_dates_with_the_year_in_another_column_show_their_order_or_are_asked_about():
    header = "Year,Date,Time,from,to\n"
    unclear, telling = "2009,01/02,23:15,QG62,QE38\n", "2008,12/30,23:15,QG62,QE38\n"
    assert log_times(header + unclear + telling) == ["2009-01-02T23:15:00Z", "2008-12-30T23:15:00Z"]
    assert log_times(header + unclear, date_order="dmy") == ["2009-02-01T23:15:00Z"]
    with pytest.raises(InputError, match="--date-order"):
        log_times(header + unclear)


def test_a_day_and_month_that_a_spreadsheet_took_for_a_number_are_not_guessed():
    text = "Year,Date,Time,from,to\n2009,15.11,23:15,QG62,QE38\n2009,15.1,23:15,QG62,QE38\n"
    assert log_times(text) == ["2009-11-15T23:15:00Z"]
