import numpy as np
import pandas as pd
import pytest
from pytest import approx

from geo_es import analyse_path, check_log, read_soundings, stream_log
from geo_es.analysis.log.muf_map import estimate_mufs
from geo_es.analysis.log.streamed import StreamedCounts
from geo_es.analysis.path.wording import conclusion_details
from tests.made_up import adif, file

# At 100 km, QG62lp to QE38eu on 50.057 MHz needs a foEs of 9.18 MHz, or 4.6 by a chordal hop.
PLANE, CHORDAL, NEITHER = 9.5, 6, 3


def camden(*rows):
    return read_soundings(file("station,time,foEs\n" + "".join(f"CN53L,{time},{foes}\n" for time, foes in rows)))


def noons(foes_by_day):
    start = np.datetime64("2009-01-15T12:00")
    return camden(*((start + np.timedelta64(day, "D"), foes) for day, foes in foes_by_day.items()))


def on_days(*days, **fields):
    dates = (str(np.datetime64("2009-01-15") + np.timedelta64(day, "D")).replace("-", "") for day in days)
    return file("".join(adif(call=f"Q{n}A", qso_date=date, time_on="1200", **fields) for n, date in enumerate(dates)))


def test_the_chance_is_the_share_of_the_days_around():
    controls = dict(zip((-14, -9, -2, 2, 3, 4, 5, 14), (PLANE, PLANE, CHORDAL, "", *[NEITHER] * 4), strict=True))
    soundings = noons(controls | dict.fromkeys((-15, -1, 0, 1, 15), PLANE))
    (contact,) = check_log(on_days(0), soundings=soundings).contacts()
    assert (contact["chance_plane"], contact["chance_chordal"], contact["chance_source"]) == (2 / 8, 3 / 8, "soundings")
    path = analyse_path("QG62lp", "QE38eu", freq_mhz=50.057, time_utc="2009-01-15 12:00", soundings=soundings)
    assert path.reflections[0].sounding.chance_plane == 2 / 8
    assert "On the days around" in conclusion_details(path)[-1]


def test_with_fewer_than_eight_days_it_comes_from_the_odds():
    soundings = camden(*((f"2009-01-{day:02} 23:00", PLANE) for day in (2, *range(4, 11))))
    sounded, unsounded = check_log(file(adif(time_on="2300") + adif(time_on="1000")), soundings=soundings).contacts()
    assert (sounded["chance_source"], sounded["chance_plane"]) == ("odds", approx(0.0098, rel=0.1))
    assert sounded["chance_chordal"] > 0.5  # the median there is 4.74 MHz
    assert (unsounded["chance_source"], unsounded["chance_plane"]) == (None, None)


@pytest.mark.parametrize(
    ("values", "fields", "doubts"),
    [
        ((9, 9.5, 9), {}, []),
        ((5, 10.5, 5), {}, ["spike"]),
        (("", 10.5, ""), {}, ["spike"]),
        ((5, 10.5, 5.3), {}, []),
        ((4, 9.9, 4), {}, []),
        ((6, 8.3, 6), {}, ["near_plane"]),
        ((6, 8.2, 6), {}, []),
        ((6, 6, 9.5), {}, ["near_plane"]),
        ((9, 9.5, 9), {"gridsquare": "QE28", "my_gridsquare": "QG62"}, ["edge_of_view"]),
    ],
)
def test_doubts_from_the_soundings(values, fields, doubts):
    soundings = camden(*zip(("2009-01-02 22:45", "2009-01-02 23:00", "2009-01-02 23:15"), values, strict=True))
    log = check_log(file(adif(**fields)), soundings=soundings)
    assert [contact["doubts"] for contact in log.contacts()] == [doubts]
    assert len(estimate_mufs(log.table)) == 1  # a doubt about a reading takes nothing from the contact


@pytest.mark.parametrize(
    ("ends", "freq", "doubts"),
    [
        (("IO91wm", "JN58"), "144.3", ["tropo"]),
        (("IO91wm", "JN58"), "50.1", []),
        (("IO91wm", "JN88"), "144.3", []),
        (("OM89", "OF78"), "50.1", ["tep"]),
        (("FK68", "GF05"), "50.1", ["tep"]),
        (("IO91", "FN42"), "50.1", []),
        (("PK04", "OI33"), "50.1", []),  # across the magnetic equator, but under 3,000 km
    ],
)
def test_doubts_from_the_path(ends, freq, doubts):
    log = check_log(file(adif(my_gridsquare=ends[0], gridsquare=ends[1], freq=freq))).to_dict()
    assert (log["contacts"][0]["doubts"], log["summary"]["likely_es"]) == (doubts, 0 if doubts else 1)
    assert analyse_path(*ends, freq_mhz=freq).doubts == doubts


def test_a_burst_counts_as_one_day_and_few_days_get_no_p_value():
    soundings = noons(dict.fromkeys(range(-20, 21), NEITHER) | {0: PLANE})
    log = check_log(on_days(*[0] * 40), soundings=soundings)
    expected = {"matched": 40, "days": 1, "plane": 40, "plane_expected": 0, "p_value": None}
    assert log.to_dict()["summary"]["evidence"] == expected
    assert log.verdict.endswith(
        "can carry 40 of 40, and luck alone would give none: it is too early to tell, with only 1 day."
    )


def test_the_p_value_is_that_of_whole_days():
    # Every other day is plane. Of the 27 days open to a contact, 15 are, so five hits have a chance of (15/27)^5.
    soundings = noons({day: NEITHER if day % 2 else PLANE for day in range(-20, 30)})
    source = on_days(*[0, 2, 4, 6, 8] * 1000)
    log = check_log(source, soundings=soundings)
    evidence = log.to_dict()["summary"]["evidence"]
    assert (evidence["plane_expected"], evidence["p_value"]) == (
        approx(5000 * 14 / 26),
        approx((15 / 27) ** 5, abs=0.007),
    )
    streamed = StreamedCounts()
    for batch in stream_log(source, soundings=soundings):
        streamed.add(batch.table)
    assert vars(streamed.totals(log.network).evidence.result()) == approx(evidence)
    streamed.close()
    assert "more than chance (p = 0.0" in check_log(on_days(*range(0, 16, 2)), soundings=soundings).verdict
    assert check_log(on_days(*range(8)), soundings=soundings).verdict.endswith("no evidence either way.")


def test_the_odds_alone_give_no_p_value():
    days = range(0, 300, 30)
    log = check_log(on_days(*days), soundings=noons(dict.fromkeys(days, PLANE)))
    assert log.to_dict()["summary"]["evidence"]["p_value"] is None
    assert "too few of the days around them were sounded" in log.verdict


def test_calibration_on_a_real_series(samples):
    """Made-up bursts on a 6 m path over Yamagawa, which needs a foEs of 9.5 MHz."""
    path = samples / "ionosondes/samples/nict/fxes_15min_2025_2026.csv.gz"
    soundings, series = read_soundings(path), pd.read_csv(path, parse_dates=["time"])
    summer = series[(series["station"] == "YG431") & series["time"].dt.month.between(5, 8)]
    random = np.random.default_rng(1)

    def share_significant(possible_times):
        by_day = [times.tolist() for _, times in possible_times.groupby(possible_times.dt.date)]
        hits = 0
        for _ in range(200):
            starts = [random.choice(by_day[day]) for day in random.choice(len(by_day), 10, replace=False)]
            times = [
                start + pd.Timedelta(minutes=m)
                for start in starts
                for m in random.integers(0, 20, random.integers(1, 9))
            ]
            text = "time,from,to,freq\n" + "".join(f'{time},"24.4,130.6","38,130.6",50.313\n' for time in times)
            hits += check_log(file(text), soundings=soundings).overview()["summary"]["evidence"]["p_value"] < 0.05
        return hits / 200

    by_chance, when_open = share_significant(summer["time"]), share_significant(summer["time"][summer["ftEs"] > 10.2])
    assert by_chance <= 0.1
    assert when_open >= 0.9


def test_a_real_season(samples):
    result = check_log(samples / "logs/jtdx_bi1niz.adi", look_up=False).to_dict()
    assert (result["summary"]["likely_in_view"], round(result["summary"]["expected_in_view"])) == (15, 20)
    # An independent count gave about 14 and 18, with no ionosonde at Urumqi or Suzhou.
    added = sum(c["share_in_view"] for c in result["contacts"] if c["ionosonde"] in ("URUMQI", "SUZHOU"))
    assert result["summary"]["likely_in_view"] == approx(14, abs=1)
    assert result["summary"]["expected_in_view"] - added == approx(18, abs=1)
    doubts = [(contact["call_b"], contact["doubts"]) for contact in result["contacts"]]
    assert [names for call, names in doubts if call.startswith(("VK", "3D2"))] == [["tep"]] * 11
    assert {tuple(names) for call, names in doubts if call in ("SM7FJE", "YL2AO")} == {()}


def test_a_real_contest_with_no_es(samples):
    summary = check_log(samples / "live/samples/replay/contest_2m_no_es_2016-05-07.csv").overview()["summary"]
    assert (summary["at_es_range"], summary["likely_es"]) == (653, 0)
