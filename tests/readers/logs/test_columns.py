"""Columns under headings that no list has. Each is used, or is said not to be. The logs are made up."""

import maidenhead
import pytest

from geo_es import check_log
from tests.made_up import file, workbook

NOON = "2024-06-15T12:00:00Z"


def read(text, *names, **options):
    log = check_log(file(text, "log"), **{"home": "IO91wm"} | options)
    return [tuple(each[name] for name in names) if len(names) > 1 else each[names[0]] for each in log.contacts()]


def notes(text, **options):
    return " ".join(check_log(file(text, "log"), **{"home": "IO91wm"} | options).notes)


@pytest.mark.parametrize("heading", ["Bnd", "Bande", "Pásmo", "Диапазон", "バンド", "x"])
@pytest.mark.parametrize(
    "bands",
    [
        ("6", "20", "40"),
        ("6.0", "20.0", "40.0"),
        ("6m", "20m", "70cm"),
        ("6 m.", "20 mtr", "40 M"),
        ("50MHz", "14MHz", "7MHz"),
    ],
)
def test_a_band_is_known_by_its_cells(heading, bands):
    text = f"Call,{heading},Grid,Frequency\n" + "".join(f"Q7AAA,{band},IM76,\n" for band in bands)
    assert read(text, "band") == ["6m"]
    assert heading in notes(text)


@pytest.mark.parametrize("heading", ["Fréquence", "Frecuencia", "Taajuus", "Частота"])
@pytest.mark.parametrize("freqs", [("50,313", "14,074"), ("50313", "14074"), ("50313000", "14074000")])
def test_a_frequency_is_known_by_its_cells(heading, freqs):
    text = f"Grid;Km;{heading};Azimuth\n" + "".join(f"IM76;1850;{freq};144,5\n" for freq in freqs)
    assert read(text, "freq_mhz") == [50.313]


@pytest.mark.parametrize("heading", ["Propa", "Ausbreitung", "Via", "Mode", "Remarks", "Typ"])
@pytest.mark.parametrize(
    "modes",
    [("Es", "Tropo", "MS"), ("ES", "TR", "AU"), ("Es", "Тропо", "Метеоры"), ("Sporadique E", "T", "Meteor scatter")],
)
def test_a_propagation_mode_is_known_by_its_cells(heading, modes):
    text = f"{heading};MHz;Locator\n" + "".join(f"{mode};87.6;IM76\n" for mode in modes)
    assert read(text, "record") == [2]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Cont", ("AS", "AS")),
        ("ITU", ("TR", "ES")),
        ("Pwr", ("20", "40")),
        ("Ant", ("20m", "40m")),
        ("QRB", ("7074", "14100")),
    ],
)
def test_what_only_looks_like_a_band_or_a_mode_loses_no_contact(heading, cells):
    assert read(f"Grid,{heading}\n" + "".join(f"IM76,{cell}\n" for cell in cells), "freq_mhz") == [None, None]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Grid,MHz,x\nIM76,50.1,20m\n", "'x' looks like a band, but is not used"),
        ("Grid,MHz,Other\nIM76,50.1,14.074\n", "'Other' looks like a frequency, but is not used"),
        ("Grid,MHz,x\nIM76,50.1,AS\n", "'x' looks like a propagation mode, but is not used"),
        ("Grid,MHz,Notes\nIM76,50.1,tnx\nIM76,14.1,tropo\n", "'Notes' looks like a propagation mode, but is not used"),
        ("UTC,Grid,MHz\n12:00,IM76,50.1\n", "found no column for a date"),
        ("Date,Grid,MHz\n,IM76,50.1\n2024-06-15,IM76,14.1\n", "the date is blank in 1 row"),
        ("Grid,MHz,Midpoint\nIM76,50.1,IN84\n", "'Midpoint' looks like a locator, but is not used"),
        ("Date,UTC,Grid,MHz,Fin\n2024-06-15,1200,IM76,50.1,12h05\n", "'Fin' may be part of a time, but is not used"),
    ],
)
def test_a_column_that_is_not_used_is_told_of(text, said):
    assert said in notes(text)
    assert read(text, "locator_a", "freq_mhz") == [("IO91wm", 50.1)]


@pytest.mark.parametrize("home", [None, "IO91wm"])
@pytest.mark.parametrize(
    "headings",
    [
        "de_call,de_grid,dx_call,dx_grid",
        "Spotter,Spotter Loc,Spotted,Spotted Loc",
        "Call RX,QRA RX,Call TX,QRA TX",
        "Reporter,Carré,Call,Locator",
        "Spotter,Grid,Call,Grid",
        "RX,RX QTH,TX,TX QTH",
        "Qui,Où,Autre,Là",
    ],
)
def test_a_record_s_own_locator_beats_the_home(headings, home):
    text = f"{headings},MHz\nQ1AA,JN18,Q7AAA,IM76,50.1\nQ2BB,JO99,Q5BBB,JN61,50.1\n"
    expected = [("Q1AA", "JN18", "Q7AAA", "IM76"), ("Q2BB", "JO99", "Q5BBB", "JN61")]
    assert read(text, "call_a", "locator_a", "call_b", "locator_b", home=home) == expected


@pytest.mark.parametrize(
    "headings",
    ["Call,Grid,Spotter,Grid", "w,x,y,z", "DX,DX QTH,Spotter,Spotter QTH", "Indicativo,Cuadro,Mi indicativo,Mi cuadro"],
)
def test_the_receiver_may_come_last(headings):
    text = f"{headings}\nQ7AAA,IM76,Q1AA,JN18\nQ5BBB,JN61,Q1AA,JN18\n"
    assert read(text, "call_a", "locator_a", "locator_b") == [("Q1AA", "JN18", "IM76"), ("Q1AA", "JN18", "JN61")]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Date;Heure locale", "15/06/2024;14h00"),
        ("Giorno;Ora locale", "15/06/2024;14:00"),
        ("Päivä;Klo", "15.6.2024;1400"),
        ("Date;Time", "15.6.2024;1400.0"),
        ("Date;Time", "15.6.2024;1,400"),
        ("Dia;Inicio;Fim", "15 jun 2024;14:00;14:05"),
        ("Quando;Local;Quando UTC", "2024-06-15;14:00;12:00"),
        ("time;time_iso", "1718452800.0;2024-06-15T12:00:00+00:00"),
        ("date;timestamp", "2024-06-15;1718452800000"),
        ("ts", "1718452800"),
    ],
)
def test_a_time_is_known_by_its_cells(headings, cells):
    assert read(f"{headings};Locator;MHz\n{cells};IM76;50,313\n", "time_utc", zone="Europe/Paris") == [NOON]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Date,UTC,JST\n2024-06-15,,21:00", [NOON]),
        ("Date,UTC,Local\n2024-06-15,11:00,13:00\n2024-06-15,,14:00", ["2024-06-15T11:00:00Z", NOON]),
        ("Date (local),UTC,JST\n2024-06-16,,01:00", ["2024-06-15T16:00:00Z"]),
        ("Date (UTC),UTC,JST\n2024-06-15,,01:00", ["2024-06-15T16:00:00Z"]),
        ("Time UTC,Time JST\n2024-06-15 12:00,2024-06-15 21:00\n,2024-06-16 01:00", [NOON, "2024-06-15T16:00:00Z"]),
        ("Date,UTC,Local\n2024-06-15,,14:00", ["2024-06-15"]),
    ],
)
def test_a_blank_utc_falls_back_on_its_local_twin(text, times):
    heading, *rows = text.split("\n")
    assert read(f"Grid,{heading}\n" + "".join(f"IM76,{row}\n" for row in rows), "time_utc") == times


@pytest.mark.parametrize("same", ["", '""""', "〃", "do."])
def test_a_blank_or_a_ditto_means_the_same_as_above(same):
    rows = ["2024-06-15,1150,IM76,6m", f"{same},1200,IM77,{same}", f"{same},1205,IM78,20m", f"{same},1215,IM68,{same}"]
    text = "\n".join(["Date,UTC,Locator,Band", *rows])
    assert read(text, "time_utc", "band") == [("2024-06-15T11:50:00Z", "6m"), (NOON, "6m")]
    assert "same as above" in notes(text)


def test_a_blank_band_in_a_log_that_repeats_its_dates_is_unknown():
    text = "Date,UTC,Locator,Band\n2024-06-15,1150,IM76,20m\n2024-06-15,1200,IM77,\n"
    assert read(text, "band") == ["unknown"]


def test_columns_aligned_with_spaces():
    text = (
        "DATE       TIME  CALLSIGN  LOCATOR  NAME       BAND   PROP. QRB\n"
        "15/06/2024 12:00 QØAAA     LOØØBK   Jean Paul  2 m.   ES    1797\n"
        "15/06/2024 12:05 Q5BBB     KO61WP              2 m.   ES    1340\n"
        "15/06/2024 12:10 Q6CCC     IO85DC   Ian        4 m.   TR     900\n"
    )
    assert read(text, "call_b", "locator_b", "band") == [("Q0AAA", "LO00bk", "2m"), ("Q5BBB", "KO61wp", "2m")]
    assert read("Grid Band Prop\nIM76 6 m ES\nJN61 20 m ES\nJN62 2 m TR\n", "locator_b") == ["IM76"]


def test_a_listener_s_mode_may_be_one_code_throughout():
    assert read("Grid,MHz,Mode\nIM76,87.6,TR\n", "record") == []


def test_a_recorded_message_of_psk_reporter_s_feed():
    message = '{"sc": "Q7AAA", "sl": "IM76", "rc": "Q1AA", "rl": "JO22", "f": 50313000, "t": 1718452800, "md": "FT8"}'
    assert read(f'{{"topic": "x", "payload": {message}}}', "call_a", "locator_a", "call_b") == [
        ("Q1AA", "JO22", "Q7AAA")
    ]


def test_a_column_of_times_may_hold_only_dates():
    assert read("time,grid\n2025-01-05,IM76\n", "time_utc") == ["2025-01-05"]


def test_json_with_its_records_and_their_ends_nested():
    text = '{"count": 1, "spots": [{"dx": {"call": "Q7AAA", "grid": "IM76"}, "de": {"grid": "JO22"}, "t": 1718452800}]}'
    assert read(text, "time_utc", "call_b", "locator_a", "locator_b") == [(NOON, "Q7AAA", "JO22", "IM76")]


def test_a_name_keeps_its_slashed_letters():
    assert read("Station,Locator,MHz\nNRK Bodø,JP77,87.6\n", "call_b") == ["NRK Bodø"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Lat-N,Long-W", "35-12-43,106-26-59"),
        ("Lat,Lon", "35-12-43N,106-26-59W"),
        ("Lat,Lon", "351243N,1062659W"),
        ("Lat,Lon", "35n12'43,106w26'59"),
        ("Coordinates", '"35.2119,-106.4497"'),
    ],
)
def test_the_positions_of_transmitter_lists(headings, cells):
    assert read(f"Callsign,MHz,{headings}\nKXXX,107.9,{cells}\n", "locator_b") == [
        maidenhead.to_maiden(35.2119, -106.4497)
    ]


@pytest.mark.parametrize("group", ["30,", ""])
def test_an_fm_scanner_s_log(group):
    start = (
        group + '1718452800,freq,88500000,1,30,45,2024-06-15T12:00:00 Z,48.85,2.35,2,30.0,,0xE211,1,"ONE",1,0,1,1,"Pop"'
    )
    known = (
        f'{start},"0A",1,0,,,"allps:",,,,7,"88.5,92.1","hi, all",,,,"Radio One","Town","E",80,h,1400,200,37.1,-4.4,0'
    )
    log = check_log(file(f'{known}\n{start.replace("885", "921")},"0A",1,0,,,"allps:",,,,,"","",,,,"","","",,,,,,,\n'))
    names = ("time_utc", "call_b", "locator_a", "locator_b", "freq_mhz")
    places = maidenhead.to_maiden(48.85, 2.35), maidenhead.to_maiden(37.1, -4.4)
    assert [tuple(each[name] for name in names) for each in log.contacts()] == [(NOON, "Radio One", *places, 88.5)]
    assert [skip.reason for skip in log.skipped] == ["the other station's locator is missing"]


def test_a_page_of_skimmer_spots_is_placed_by_the_beacon_list():
    text = "spotter\tspotted\tdistance\tfreq\tsnr\ttime\nQ4OWN\tVK7RAE/B\t1650 km\t50057.0\t12 dB\t2024-06-15 12:00\n"
    assert read(text, "call_a", "locator_b", "time_utc") == [("Q4OWN", "QE38eu", NOON)]


def test_a_table_of_spots_is_not_all_heard_at_home():
    text = "Spotter,DX,Grid,kHz\nQ1AA,Q7AAA,IM76,50313\nQ2BB,Q7AAA,IM76,50313\n"
    assert read(text, "locator_a") == []


def test_how_each_file_was_read():
    table = file("Call,Bnd,Grid,Serial\nQ7AAA,6,IM76,599\nQ5BBB,20,JN61,559\n", "a.csv")
    others = [file(workbook([["Grid", "MHz"], ["JN88", 50.1]]), "b.xlsx"), file("Dear reader", "readme")]
    first, second, third = check_log([table, *others], home="IO91").files
    blank = dict.fromkeys(("time_utc", "call_a", "place_a", "propagation"))
    assert first == {
        "file": "a.csv",
        "format": "CSV",
        "records": 2,
        "contacts": 1,
        "merged": 0,
        "columns": {"call_b": "Call", "band": "Bnd", "locator_b": "Grid"},
        "unused_columns": ["Serial"],
        "first_rows": [
            blank | {"record": 2, "call_b": "Q7AAA", "place_b": "IM76", "freq_mhz": 50},
            blank | {"record": 3, "call_b": "Q5BBB", "place_b": "JN61", "freq_mhz": 14},
        ],
    }
    assert (second["format"], second["contacts"], third["format"], third["records"]) == ("xlsx", 1, None, 0)


def test_a_correction_for_one_file_leaves_the_others_alone():
    files = [file("Grid,x\nIM76,20m\n", "a"), file("Grid,y\nJN61,6m\n", "b")]
    log = check_log(files, home="IO91", columns={"a": {"band": ""}})
    assert sorted(log.columns()["band"]) == ["6m", "unknown"]
