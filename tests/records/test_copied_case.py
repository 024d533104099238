import random
from dataclasses import replace

import pytest

from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.text import case_as_text
from geo_es.errors import InputError
from geo_es.records.pasted import read_pasted
from tests.made_up_cases import whole_case

ENDS = [
    "IO91",
    "jn45ab",
    "RR73",
    "Dallas, TX",
    "München",
    "Malta",
    "-33.9, 151.2",
    "51°30'N 0°7'W",
    "VK7RAE",
    "Dourbes",
]
ENDS += ["EN52,EN53", "Stoke-on-Trent", "KP20le55"]
CALLS = [None, "Q1XXX", "EA8/Q0XXX/P", "Q2XXX/B", "SWL 12", "Radio 1 to go, 98.8", "Радио"]
REPORTS = [None, "-12", "+03", "559", "5/9 +20 dB, QSB", "S7", "RDS 14:00"]
TIMES = [None, "2024-06-15", "2024-06-15 00:00", "2009-01-02 23:04:15", "2021-12-31 10:00"]
FREQUENCIES = [None, "50.313", "6m", "144", "87.6", "28.0745", "70", "50.000125", "6 MHz"]


def test_a_copied_case_is_read_back_however_its_lines_are_joined():
    chance = random.Random(29)
    for _ in range(80):
        a, b = chance.sample(ENDS, 2)
        labels = {"call_a": chance.choice(CALLS), "call_b": chance.choice(CALLS), "report": chance.choice(REPORTS)}
        case = make_case(a=a, b=b, time_utc=chance.choice(TIMES), freq_mhz=chance.choice(FREQUENCIES), **labels)
        text = case_as_text(replace(case, heard=chance.choice([None, True, False])))
        for line_end in ("\n", " ", "", "\r\n> "):
            read = read_pasted(chance.choice(["", "1432Z Q9XXX> look: "]) + text.replace("\n", line_end), home="JO01")
            labels = {name: getattr(read, name) for name in labels}
            again = make_case(a=read.a, b=read.b, time_utc=read.time or None, freq_mhz=read.freq or None, **labels)
            assert again == case, text


def test_the_text_has_the_conclusion_and_its_credit_and_no_link():
    text = case_as_text(whole_case())
    assert text.splitlines()[:3] == [
        "geo-es case: Q1XXX [FN42] to Q4XXX [FM02]",
        "2024-06-15 14:04 UTC, 50.313 MHz, report -12",
        "Result: A flat Es layer explains it.",
    ]
    assert "CC BY-NC-SA" in text
    assert "http" not in text
    with pytest.raises(InputError, match="paste it whole"):
        read_pasted(text.replace("14:04 UTC", "14:04 local"))


def test_a_silence_is_read_back_as_one_and_a_name_that_moved_keeps_its_place():
    case = make_case(a="Dallas, TX", b="FN42")
    read = read_pasted(case_as_text(replace(case, a=replace(case.a, lat_deg=30, lon_deg=-90), heard=False)))
    assert read.a == "30.0000, -90.0000"
    assert "not heard" in read.notes[0]
