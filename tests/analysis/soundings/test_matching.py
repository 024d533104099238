import numpy as np
import pytest
from pytest import approx

from geo_es import analyse_path, check_log, read_soundings
from geo_es.earth.locator import locator_at
from tests.made_up import adif, file, sao


def soundings(*rows):
    return read_soundings(file("station,time,foEs,h'Es,fbEs\n" + "".join(f"{r[0]},2009-01-02 {r[1]}\n" for r in rows)))


def judge(readings, freq=50.057, ends=("QE38eu", "QG62lp"), **options):
    """Return the path's result, having checked that the log's is the same."""
    path = analyse_path(*ends, freq_mhz=freq, time_utc="2009-01-02T23:04", soundings=readings, **options)
    text = f'time,freq,from,to\n2009-01-02 23:04,{freq},"{ends[0]}","{ends[1]}"\n'
    (contact,) = check_log(file(text), soundings=readings, **options).contacts()
    for name in ("mode", "foes_mhz", "height_km", "hops", "muf_mhz", "margin_mhz", "fewest_reflections"):
        assert contact[name] == approx(getattr(path, name))
    return path


@pytest.mark.parametrize(
    ("freq", "mode", "words"),
    [
        (50.057, "plane", "A flat Es layer explains it"),
        (100, "chordal", "see if the trace is spread"),
        (144.3, "unexplained", "The Es was too weak"),
    ],
)
def test_the_case_study_with_a_made_up_sounding(freq, mode, words):
    path = judge(soundings(("CN53L", "23:03,9.4,92")), freq)
    assert (path.mode, path.height_km) == (mode, 92)
    assert (path.muf_mhz, path.chordal_muf_mhz, path.margin_mhz) == approx((54.0, 107.6, 54.0 - freq), abs=0.05)
    assert words in path.verdict
    assert "1 min before" in path.verdict


@pytest.mark.parametrize(
    ("row", "mode"),
    [
        (("CB53N", "23:03,9.4,92"), "no_data"),  # cannot see the point
        (("CN53L", "23:03,9.4,65"), "no_data"),  # nor can Camden, at this height
        (("CB53N", "23:03,13,150"), "plane"),  # but Canberra can, at this one
        (("CN53L", "23:34,9.4,92"), "plane"),
        (("CN53L", "23:35,9.4,92"), "no_data"),
        (("CN53L", "23:03,,"), "no_es"),
        (("CN53L", "23:03,>9.4,92"), "plane"),
        (("CN53L", "23:03,>4,92"), "inconclusive"),
        (("CN53L", "23:03,<9.4,92"), "inconclusive"),
        (("CN53L", "23:03,,92,3"), "inconclusive"),
        (("CN53L", "23:03,,92"), "inconclusive"),
    ],
)
def test_modes(row, mode):
    assert judge(soundings(row)).mode == mode


def test_a_measured_height_that_puts_the_point_out_of_view_is_named():
    assert "Camden measured h'Es 65 km" in judge(soundings(("CN53L", "23:03,9.4,65"))).verdict


def test_the_nearest_in_time_and_a_wider_window():
    readings = soundings(("CN53L", "22:00,5,92"), ("CN53L", "23:55,7,92"), ("CN53L", "21:00,6,92"))
    assert judge(readings, max_gap_min=120).foes_mhz == 7


def test_with_no_measured_height_the_chosen_one_is_used_and_said():
    path = judge(soundings(("CN53L", "23:03,9.4,")), height_km=110)
    assert path.height_km == 110
    assert any("chosen height, 110 km" in note for note in path.notes)


def test_of_two_that_see_it_the_one_with_a_reading_is_preferred():
    over_both = ("45,-1.4", "58.3,-1.4")
    assert judge(soundings(("RL052", "23:04,,"), ("FF051", "23:20,11,100")), ends=over_both).foes_mhz == 11


def test_several_hops_are_judged_by_those_seen_and_the_worst_decides():
    # Along the line through Dourbes and Athens, which stand at the two reflection points.
    ends = ("55,-7.6", "31.1,30.5")
    one = judge(soundings(("DB049", "23:00,12,100")), ends=ends)
    assert (one.hops, one.mode) == (2, "plane")
    assert "only the 1 of 2 hops" in one.verdict
    both = judge(soundings(("DB049", "23:00,12,100"), ("AT138", "23:00,6,110")), ends=ends)
    assert (both.mode, both.height_km) == ("chordal", 110)
    assert [point.sounding.mode for point in both.reflections] == ["plane", "chordal"]


def test_an_unknown_station_can_be_the_witness():
    path = judge(read_soundings(file(sao(code="ZZ999", position=(-34.3, 149.9)))))
    assert (path.mode, path.reflections[0].sounding.ionosonde) == ("plane", "ZZ999")


def test_soundings_that_match_nothing_are_mentioned():
    assert "No contact has a sounding" in check_log(file(adif()), soundings=soundings(("CN53L", "12:00,9,92"))).notes[0]


def test_a_date_alone_matches_nothing():
    (contact,) = check_log(file(adif(time_on=None)), soundings=soundings(("CN53L", "00:00,9.4,92"))).contacts()
    assert (contact["time_utc"], contact["mode"]) == ("2009-01-02", "no_data")


def test_sorted_search_finds_what_comparing_every_pair_does():
    random = np.random.default_rng(2)
    minutes = np.sort(random.choice(1440, 25, replace=False))
    readings = soundings(*(("PQ052", f"{m // 60}:{m % 60:02},{1 + n},100") for n, m in enumerate(minutes)))
    heard = random.integers(0, 1440, 300)
    ends = [[locator_at(*random.normal(centre, 0.7), 12) for centre in ((52, 2), (46.6, 26))] for _ in heard]
    text = "".join(
        adif(time_on=f"{m // 60:02}{m % 60:02}", my_gridsquare=a, gridsquare=b)
        for m, (a, b) in zip(heard, ends, strict=True)
    )
    plain, matched = (check_log(file(text), soundings=given).columns() for given in (None, readings))
    gaps = np.abs(heard[:, None] - minutes)
    expected = (gaps.min(axis=1) <= 30) & (plain["ionosonde"] == "PQ052") & (plain["view"] != "out")
    assert 50 < expected.sum() < 250
    np.testing.assert_array_equal(matched["foes_mhz"], np.where(expected, 1 + gaps.argmin(axis=1), np.nan))
