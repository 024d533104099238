import random

import pytest

from geo_es import check_log
from geo_es.readers.logs.adif.adi.arrays import quick_records
from geo_es.readers.logs.adif.adi.reader import plain_records
from tests.made_up import adif, file


def contacts(text):
    return list(check_log(file(text)).contacts())


@pytest.mark.parametrize(
    "field",
    [
        "<name:4>Jörg",
        "<name:5>Jörg",
        "<name:12>日本語名",
        "<name:4>日本語名",
        "<comment:9>äääääää<3",
        "<comment:22>a <eor> b <call:3>BAD.",
        "<notes:5><eor>",
        "<comment:9999>wrong length ",
        "<name:2>too long for it ",
        "<qth:25>short ",
        "<app_x:1:N>5 // a remark > here\n",
    ],
)
@pytest.mark.parametrize("chunk_bytes", [16, 2**19])
def test_no_field_disturbs_its_neighbours(field, chunk_bytes, monkeypatch):
    monkeypatch.setattr("geo_es.readers.decoding.source._CHUNK_BYTES", chunk_bytes)
    text = adif(call="Q1").replace("<gridsquare", field + "<gridsquare") + adif(call="Q2").strip() + adif(call="Q3")
    assert [(c["call_b"], c["locator_b"]) for c in contacts(text)] == [(f"Q{n}", "QE38eu") for n in (1, 2, 3)]


@pytest.mark.parametrize("between", ["\n", "\nAnother file <eoh>"])
def test_a_record_with_no_end_mark_is_not_merged_away(between):
    text = "<eoh><band:2>6m" + adif(call="Q1").replace("<eor>", between) + adif(call="Q2")
    assert [contact["call_b"] for contact in contacts(text)] == ["Q1", "Q2"]


def test_a_missing_end_mark_loses_nothing():
    log = check_log(file(adif(call="Q1").replace("<eor>", "") + adif(call="Q2") + adif(call="Q3")[:40]))
    assert [contact["call_b"] for contact in log.contacts()] == ["Q1", "Q2"]
    assert [(skip.record, "ends before" in skip.reason) for skip in log.skipped] == [(3, True)]


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"gridsquare": "QE38eu45", "gridsquare_ext": "ab"}, "QE38eu45ab"),
        ({"gridsquare": None, "vucc_grids": "QE38,QE39"}, "QE38,QE39"),
        ({"gridsquare": "QE38", "lat": "S041 09.000", "lon": "E146 21.000"}, "-41.15000,146.35000"),
        ({"gridsquare": None, "lat": "S041 09.000", "lon": "E146 21.000"}, "-41.15000,146.35000"),
        ({"gridsquare": "QE38", "lat": "S041 30.000", "lon": "E147 00.000"}, "QE38"),  # only its centre
        ({"gridsquare": "QE38", "lat": "S020 00.000", "lon": "E130 00.000"}, "QE38"),  # somewhere else
        ({"lat": "N000 00.000", "lon": "E000 00.000"}, "QE38eu"),
    ],
)
def test_the_field_that_says_most_gives_the_place(fields, place):
    assert contacts(adif(**fields))[0]["place_b"] == place


@pytest.mark.parametrize(
    ("freq", "band", "expected"),
    [("50313", "6m", 50.313), ("50,313", None, 50.313), (None, "2M", 144), ("0", "4m", 70)],
)
def test_frequency(freq, band, expected):
    assert contacts(adif(freq=freq, band=band))[0]["freq_mhz"] == expected


def spelt_out(batch):
    skipped = sorted((record, reason) for records, reason in batch.skips for record in records.tolist())
    return repr(batch.records.rows() if batch.records else []), skipped


def test_the_quick_route_agrees_with_the_plain_one():
    choices = {
        "call": ["Q1A", " Q2B ", "Jörg", "", None],
        "qso_date": ["20240615"] * 4 + ["20241301", "2024-06-15", None],
        "time_on": ["1203", "120359"] * 3 + ["2561", "903", "12:03", "1203590", None],
        "freq": ["50.313"] * 4 + ["50313", "0", "x", None],
        "band": ["6m", None],
        "operator": ["Q3C", None],
        "station_callsign": ["Q4D", None],
        "prop_mode": ["ES", None],
        "sat_name": [None] * 9 + ["X"],
        "gridsquare_ext": [None] * 9 + ["ab"],
        "app_" + "x" * 40: ["a > b", None],
    }
    chance, quick_blocks = random.Random(1), 0
    for _ in range(300):
        block = "".join(
            adif(**{name: chance.choice(values) for name, values in choices.items()}) for _ in range(6)
        ).strip()
        block = block.replace(":4>Jörg ", chance.choice([":4>Jörg", ":5>Jörg", ":5>Jörg\n"]))
        for _ in range(chance.randrange(3)):
            at = chance.randrange(len(block))
            block = block[:at] + chance.choice("<>:9 é") + block[at + chance.randrange(2) :]
        if (quick := quick_records(block, 7)) is not None:
            quick_blocks += 1
            assert spelt_out(quick) == spelt_out(plain_records(block, 7))
    assert quick_blocks > 100
