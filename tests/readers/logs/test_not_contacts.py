"""Records that look like contacts and are not, and contacts that are given twice. All are made up."""

import pytest

from geo_es import check_log
from tests.made_up import LOGS, adif, file, zipped

DECODE = "090102_230400    50.313 Rx FT8     -8  0.2 1200 "


def reasons(log):
    return [skip.reason for skip in log.skipped]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (adif(gridsquare="JJ00aa"), "placeholder"),
        (adif(gridsquare="aa00"), "placeholder"),
        (adif(my_gridsquare="JJ00aa"), "placeholder"),
        (adif(gridsquare=None, lat="N000 00.000", lon="E000 00.000"), "placeholder|missing"),
        (adif(gridsquare="RR73"), "sign-off"),
        (adif(ant_path="L"), "long path"),
        (adif(qso_complete="NIL"), "NIL"),
        (adif(freq=None, band="12m"), "outside the band"),
        (adif(prop_mode="AUE"), "another propagation mode"),
        ("from,to,prop\nQG62,QE38,Aircraft scatter\n", "another propagation mode"),
        ("from,to,prop\nQG62,QE38,trans equatorial\n", "another propagation mode"),
        ("DX de Q4OWN:    144200.0  Q7AAA        QG62<>QE38 Tropo               2304Z\n", "tropo"),
        (DECODE + "CQ Q7AAA QE38              ? a1\n", "low confidence"),
        (DECODE + "GOOD LUCK AB12\n", "free text"),
        ("090102 2304 -21  0.40  28.1261000  0A7BCD QE38 30   0  0.3  1  1  0  0  9  1  400\n", "telemetry"),
    ],
)
def test_each_is_skipped_with_its_reason(text, reason):
    log = check_log(file(text), home=None if "JJ00" in text else "QG62lp")
    assert len(log) == 0
    (given,) = reasons(log)
    assert any(words in given for words in reason.split("|"))


def test_one_s_own_beacon_transmissions_are_no_contacts():
    assert len(check_log(file("090102 2304  Transmitting 50.293 MHz:  Q4OWN QG62 30\n"), home="QE38")) == 0


@pytest.mark.parametrize(
    ("fields", "freq_mhz", "has_note"),
    [
        ({"band": "6m", "freq": "28.313"}, 50.0, True),
        ({"band": "6m", "freq": "50313.0"}, 50.313, False),
        ({"freq": "50313000"}, 50.313, False),
        ({"freq": "70.2", "freq_rx": "50.2"}, 70.2, False),
    ],
)
def test_the_band_settles_the_frequency(fields, freq_mhz, has_note):
    log = check_log(file(adif(**fields)))
    assert log.columns()["freq_mhz"].tolist() == [freq_mhz]
    assert any("transverter" in note for note in log.notes) == has_note


def test_a_program_s_folder(tmp_path):
    members = {
        "wsjtx_log.adi": LOGS["adi"],
        "wsjtx.log": LOGS["wsjtx_log"],
        "ALL.TXT": LOGS["wsjtx_all"],
        "CALL3.TXT": "// made up\nQ1AAA,QF22aa,,,,,,01/09\nQ1BBB,QF56aa,EME,,,,,01/09\n",
        "WSJT-X.ini": "[Common]\nMyGrid=QG62\n",
    }
    for name, text in members.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    for given in (tmp_path, file(zipped(members))):
        log = check_log(given)
        assert sorted(log.columns()["call_b"]) == ["Q5BBB", "Q7AAA"]
        assert sum("the same contact is in" in reason for reason in reasons(log)) == 4
        assert any("wsjtx_log.adi (2)" in note for note in log.notes)


def test_a_call_worked_twice_in_a_day_or_on_two_bands_counts_each_time():
    log = check_log([file(adif(), "one"), file(adif(time_on="0500") + adif(freq="144.2") + adif(), "two")])
    assert (len(log), reasons(log)) == (3, ["the same contact is in one"])


def test_a_contact_logged_as_tropo_does_not_come_back_from_the_decodes():
    log = check_log([file(adif(prop_mode="TR"), "log.adi"), file(DECODE + "CQ Q7AAA QE38\n", "ALL.TXT")], home="QG62lp")
    assert (len(log), reasons(log)[1:]) == (0, ["the same contact is in log.adi"])


def test_own_transmissions_give_the_home_unless_one_is_given():
    found = (check_log(file(LOGS["wsjtx_all"]), home=home).columns()["locator_a"][0] for home in (None, "QG62lp"))
    assert tuple(found) == ("QG62", "QG62lp")
