"""The soundings here are made up.

By hand, for QE38eu to QG62lp at 92 km: half the hop subtends 7.39°, so the incidence is 79.97° and the M factor
5.745. A chordal hop halves the grazing angle of 10.03°, which gives 11.44. On 100 MHz a flat layer so needs a foEs of
17.4 MHz, 90% of that is 15.7, and a rippled layer needs 8.74.
"""

import numpy as np
import pytest
from pytest import approx

from geo_es import InputError, Soundings, analyse_path, read_soundings
from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.layer import choose_source
from geo_es.analysis.path.wording import conclusion_details, path_verdict
from geo_es.records.skips import SkipList
from tests.made_up import file

ENDS, TIME = ("QE38eu", "QG62lp"), "2009-01-02T23:04"
FLAT, NEARLY = "A flat Es layer explains it", "A flat layer nearly explains it"
SEE_TRACE = "Too weak for a flat layer: see if the trace is spread"
TABLE = [
    ("17.5", None, FLAT, "plane"),
    ("17.5", "spread", FLAT, "plane"),
    ("17.3", None, NEARLY, "chordal"),
    ("15.8", "flat", NEARLY, "chordal"),
    ("15.6", "spread", "A rippled layer could explain it", "chordal"),
    ("8.8", "flat", "Not explained: the trace shows no ripples", "chordal"),
    ("8.8", None, SEE_TRACE, "chordal"),
    ("8.7", "spread", "The Es was too weak", "unexplained"),
]


def soundings(*rows, day="2009-01-02"):
    return read_soundings(file("station,time,foEs,h'Es\n" + "".join(f"{r[:6]}{day} {r[6:]}\n" for r in rows)))


def judge(*rows, **options):
    return analyse_path(*ENDS, freq_mhz=100, time_utc=TIME, soundings=soundings(*rows), **options)


@pytest.mark.parametrize(("foes", "trace", "conclusion", "mode"), TABLE)
def test_each_conclusion_from_a_sounding_and_from_a_typed_foes(foes, trace, conclusion, mode):
    typed = analyse_path(*ENDS, freq_mhz=100, time_utc=TIME, height_km=92, foes_mhz=foes, trace=trace)
    for path in (judge(f"CN53L,23:03,{foes},92", trace=trace), typed):
        assert (path.conclusion, path.mode, path.trace) == (conclusion, mode, trace)
        assert path.verdict.startswith(f"{conclusion}. ")
        assert f"foEs {foes}0 MHz" in path.verdict
        assert "needs foEs 17.4" in path.verdict
        assert not any(folded in path.verdict for folded in ("chordal", "dB", "odds"))
        assert ("--trace" in path_verdict(path, None).next_step) == (conclusion == SEE_TRACE)


@pytest.mark.parametrize(
    ("rows", "conclusion", "words"),
    [
        (["23:03,,"], "The ionosonde saw no Es", "Camden saw no Es at 23:03 UTC (1 min before)"),
        (["23:03,>9,92"], "The reading is only a limit, so it settles nothing", "foEs at least 9.00 MHz"),
        (["23:03,<17,92"], "The reading is only a limit, so it settles nothing", "foEs at most 17.00 MHz"),
        (["23:03,>18,92"], FLAT, "foEs at least 18.00 MHz"),
        (["23:00,17.5,92", "23:05,10.8,92"], NEARLY, "17.50 MHz at 23:00 UTC (4 min before), and read foEs 10.80"),
        (["23:00,17,92", "23:05,10.8,92"], SEE_TRACE, "17.00 MHz at 23:00 UTC (4 min before), and read foEs 10.80"),
    ],
)
def test_no_es_a_limit_and_the_other_side_of_the_contact(rows, conclusion, words):
    path = judge(*(f"CN53L,{row}" for row in rows))
    assert path.conclusion == conclusion
    assert words in path.verdict


def test_the_details_hold_the_limit_the_loss_and_luck():
    margin, limit, loss, luck = conclusion_details(judge("CN53L,23:03,13,92"))
    assert "MUF is 74.7 MHz, 25.3 MHz short of 100 MHz" in margin
    assert "148.7 MHz" in limit
    assert "dB of loss" in loss
    assert "odds" in luck
    assert conclusion_details(analyse_path(*ENDS)) == []


def test_only_the_readings_next_to_the_contact_are_listed_and_no_es_is_told_from_a_bound():
    rows = ("CN53L,22:50,5,92", "CN53L,23:00,,", "CN53L,23:10,>9,92", "CN53L,23:20,5,92", "CB53N,23:04,7,100")
    found = judge(*rows, "HO54K,23:04,20,100").reflections[0].readings
    assert [(r.ionosonde, r.view, r.gap_min, r.foes_mhz, r.foes_bound, r.es_seen) for r in found] == [
        ("CN53L", "in", -4, None, None, False),
        ("CN53L", "in", 6, 9, "lower", True),
        ("CB53N", "out", 0, 7, None, True),
    ]
    assert [each.offset_km for each in found] == approx([73, 73, 142], abs=1)


@pytest.mark.parametrize("seed", range(8))
def test_a_hint_changes_no_view_mode_or_conclusion(seed):
    seen_mhz, hint_mhz = np.random.default_rng(seed).uniform(2, 25, 2).round(1)
    rows = [f"CN53L,23:20,{seen_mhz},92"] if seed % 2 else ["CN53L,12:00,5,92"]
    alone, hinted = judge(*rows), judge(*rows, f"CB53N,23:04,{hint_mhz},100")
    assert (hinted.mode, hinted.conclusion, hinted.foes_mhz) == (alone.mode, alone.conclusion, alone.foes_mhz)
    assert [each.view for each in hinted.reflections[0].ionosondes] == [e.view for e in alone.reflections[0].ionosondes]
    assert hinted.readings()[-1].foes_mhz == hint_mhz
    assert evidence_station(hinted).name == "Camden"


def test_a_typed_foes_that_no_ionosonde_could_have_measured_concludes_nothing():
    for ends, time_utc in ((("PM95", "PL36"), None), (ENDS, "2024-01-01 00:00")):
        path = analyse_path(*ends, freq_mhz=50, foes_mhz=12, time_utc=time_utc)
        assert (path.mode, path.conclusion) == ("plane", None)
        assert "Supposing foEs 12.00 MHz" in path.verdict
    assert analyse_path(*ENDS, foes_mhz=12, time_utc=TIME).conclusion is None  # no frequency


@pytest.mark.parametrize("rows", [[], ["CB53N,23:04,7,100"], ["CN53L,12:00,7,100"], ["CN53L,23:04,7,100"]])
def test_soundings_never_block_a_typed_foes(rows):
    held = soundings(*rows) if rows else Soundings([], SkipList(), [])
    source, _ = choose_source("9.4", None, None, held, TIME)
    path = analyse_path(*ENDS, freq_mhz=50, height_km=92, time_utc=TIME, **source)
    assert (path.muf_mhz, path.conclusion) == (approx(54.0, abs=0.05), FLAT)
    assert len(path.readings()) == sum("23:04" in row for row in rows)


@pytest.mark.parametrize("trace", ["rippled", 1, ["flat"]])
def test_any_other_trace_is_refused(trace):
    with pytest.raises(InputError, match='"flat" or "spread"'):
        analyse_path(*ENDS, trace=trace)


def test_an_ionosonde_long_unseen_is_warned_of_until_it_replies():
    def verdict(time_utc, **options):
        return analyse_path("FN42", "FM02", time_utc=time_utc, **options).verdict

    warning = "no public data from Wallops Island after 2024"
    assert warning in verdict("2025-06-15 14:00")
    assert warning not in verdict("2023-06-15 14:00")
    for clock in ("14:00", "03:00"):
        assert warning not in verdict("2025-06-15 14:00", soundings=soundings(f"WP937,{clock},5,100", day="2025-06-15"))


def test_whose_ionogram_to_look_at():
    assert evidence_station(analyse_path(*ENDS, time_utc=TIME)).name == "Camden"
    assert evidence_station(judge("CB53N,23:03,13,150")).name == "Canberra"  # which sees it at that height
    assert evidence_station(analyse_path(*ENDS, time_utc="2024-01-01 00:00")).name == "Canberra"  # Camden had closed
    assert evidence_station(analyse_path("PM95", "PL36")).name == "Yamagawa"
    assert evidence_station(analyse_path("0,-140", "0,-125")) is None


def test_a_path_not_in_view_gets_yamagawa_s_real_reading_as_a_hint(samples):
    series = read_soundings(samples / "ionosondes/samples/nict/fxes_15min_2025_2026.csv.gz")
    path = analyse_path("PM95", "PL36", freq_mhz=50.313, time_utc="2025-06-15 06:00", soundings=series)
    assert (path.mode, path.conclusion, path.foes_mhz) == ("no_data", None, None)
    hint = path.readings()[0]
    # The file has ftEs 4.18 MHz, and the gyrofrequency there is about 1.2.
    assert (hint.ionosonde, hint.view, hint.gap_min, hint.foes_mhz) == ("YG431", "out", 0, approx(3.58, abs=0.05))
    assert path.verdict.startswith("Not in view. ")
    assert "Nearby, not in view: Yamagawa, 200 km away, read foEs 3." in path.verdict
    assert "2025-06-15 15:00 JST" in path_verdict(path, None).next_step
