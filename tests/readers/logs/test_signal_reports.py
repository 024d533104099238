"""Reports, exchanges and the ends of contacts, in made-up records."""

import random

import pytest

from geo_es import check_log
from geo_es.readers.logs.adif.adi.arrays import quick_records
from geo_es.readers.logs.adif.adi.reader import plain_records
from geo_es.readers.values.reports import report_strength
from tests.made_up import adif, file


def only_contact(*texts):
    (contact,) = check_log([file(text, f"file{at}") for at, text in enumerate(texts)], home="IO91wm").contacts()
    return contact


@pytest.mark.parametrize(
    ("text", "report"),
    [
        (adif(rst_sent="559", rst_rcvd="339"), "559"),
        (adif(app_pskrep_snr="7", swl="1"), "+7"),
        (adif(), None),
        ("240615_120000    50.313 Rx FT8     12  0.2 1500 CQ Q7AAA IM58\n", "+12"),
        ("20240615_120000 -21  0.1  719 ~ CQ Q7AAA IM58\n", "-21"),
        ("240615 1200  -19  0.3  50.294500  Q7AAA IM58 23  0\n", "-19"),
        ("START-OF-LOG: 3.0\nQSO: 50 PH 2024-06-15 1200 Q4OWN 57 IO91 Q7AAA 59 IM58\n", "57"),
        ("[REG1TEST;1]\nPBand=50 MHz\n[QSORecords;1]\n240615;1200;Q7AAA;1;55;001;59;002;;IM58ab;1\n", "55"),
        ('<receptionReports><receptionReport senderLocator="IM58" sNR="-8"/></receptionReports>', "-8"),
        ("Call,Grid,RST rcvd,RST sent\nQ7AAA,IM58,59,55\n", "55"),
        ("Call,Grid,SNR (dB)\nQ7AAA,IM58,15\n", "+15"),
        ("Call,Grid,Sent\nQ7AAA,IM58,Y\n", None),
    ],
)
def test_the_report_is_how_the_owner_heard_the_other_station(text, report):
    assert only_contact(text)["report"] == report


def test_both_routes_through_adif_give_the_same_reports_and_times():
    draw = random.Random(1)
    choices = {
        "time_on": [None, "2304", "235930"],
        "time_off": [None, "2310", "000100", "23:15", "2599", "1200"],
        "qso_date": [None, "20090102"],
        "qso_date_off": [None, "20090102", "20090103", "2009-01-03", "x"],
        "rst_sent": [None, "-05", "599"],
        "operator": [None, "Q1AAA"],
    }
    text = "".join(adif(**{name: draw.choice(each) for name, each in choices.items()}) for _ in range(600)).strip()
    quick, plain = (route(text, 1).records for route in (quick_records, plain_records))
    assert repr(quick.rows()) == repr(plain.rows())
    assert {0, 90, 360} <= set(quick.duration_s.tolist())


def test_reports_sort_from_worst_to_best():
    reports = ["", "RO", "339", "55", "579", "59+20", "-24", "-09", "-3", "+0", "+12"]
    assert sorted(set(reports), key=report_strength) == reports


@pytest.mark.parametrize("words", ["nil", "NIL!", "not heard", "No signal", "nothing heard", "nicht gehört"])
def test_a_report_of_nothing_is_no_reception(words):
    log = check_log(file(f"Beacon,Grid,RST\nQ7AAA/B,IM58,559\nQ5BBB/B,JN61,{words}\n"), home="IO91wm")
    assert [contact["call_b"] for contact in log.contacts()] == ["Q7AAA/B"]
    assert [skip.reason for skip in log.skipped] == ["the report says that nothing was heard"]


def test_a_log_with_only_the_end_of_a_contact_has_its_time():
    assert only_contact(adif(time_on=None, time_off="103500"))["time_utc"] == "2009-01-02T10:35:00Z"


@pytest.mark.parametrize(
    "fields", [{"exch_sent": "JO62", "exch_recv": "KM18"}, {"stx_string": "59 1 JO62", "srx_string": "59/012/km18"}]
)
def test_a_contest_exchange_gives_missing_locators(fields):
    contact = only_contact(adif(gridsquare=None, my_gridsquare=None, **fields))
    assert (contact["locator_a"], contact["locator_b"]) == ("JO62", "KM18")


def test_a_clubs_record_and_its_operators_are_one_contact():
    club = adif(station_callsign="Q0CLB", operator="Q1AAA")
    assert only_contact(club, adif(station_callsign=None, operator="Q1AAA"))["call_b"] == "Q7AAA"
    assert len(check_log([file(club, "a"), file(adif(station_callsign=None, operator="Q2BBB"), "b")])) == 2


@pytest.mark.parametrize(("latest", "square"), [(["MI76"], "IM76"), (["IM77"], "IM77"), (["MI76", "MI76"], "MI76")])
def test_one_record_does_not_move_a_call_across_the_world(latest, square):
    rows = [f"2024-06-0{day},IM76" for day in (1, 2, 3)] + [f"2024-06-2{at},{each}" for at, each in enumerate(latest)]
    text = "date,locator,call\n" + "".join(f"{row},Q7AAA\n" for row in [*rows, "2024-06-22,"])
    assert check_log(file(text), home="IO91wm").columns()["locator_b"][-1] == square
