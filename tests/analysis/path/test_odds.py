import numpy as np
import pytest
from pytest import approx

from geo_es import analyse_hop, analyse_path
from geo_es.analysis.path.wording import conclusion_details
from geo_es.drawing.charts.odds import path_odds_chart
from geo_es.wording import how_often
from scripts.score_odds import score


@pytest.mark.parametrize(
    ("a", "b", "freq", "month", "hour", "share"),
    [
        ("VK7RAE", "VK4CZ", 50.057, 1, 23, 0.0098),
        ("IO91wm", "KN47jg", 50.02, 6, 10, 0.042),
        ("OM89fv", "PM95", 50.313, 6, 2, 0.296),
    ],
)
def test_odds_worked_out_with_pyiri(a, b, freq, month, hour, share):
    odds = analyse_path(a, b, freq_mhz=freq, time_utc=f"2024-{month:02}-10 {hour:02}:00").odds
    table = np.array(odds.share_by_month_hour)
    assert table.shape == (12, 24)
    assert (table[month - 1, hour], odds.share_at_time) == approx((share, share), rel=0.1)
    assert table[odds.best_month - 1, odds.best_hour_utc] == table[table.mean(axis=1).argmax()].max()


def test_the_sentence_names_the_season_of_each_hemisphere():
    north = analyse_path("IO91wm", "KN47jg", freq_mhz=50.02, time_utc="2024-06-10 10:00").odds
    south = analyse_path("VK7RAE", "VK4CZ", freq_mhz=50.057, time_utc="2009-01-02").odds
    assert (north.best_month in (6, 7), south.best_month in (12, 1), south.share_at_time) == (True, True, None)
    assert north.sentence.endswith("at the time of the contact, about 1 time in 25.")
    assert "contact" not in south.sentence


@pytest.mark.parametrize(
    ("ends", "freq", "why"),
    [
        (("IO91", "JN45"), 144.3, "is rare"),
        (("BP51", "CP05"), 28.2, "geomagnetic"),
    ],
)
def test_no_figure_where_the_maps_cannot_be_trusted(ends, freq, why):
    path = analyse_path(*ends, freq_mhz=freq)
    assert path.odds is None
    assert why in next(note for note in path.notes if note.startswith("No odds"))


def test_several_hops_get_the_weakest_hop_s_odds_as_a_bound():
    path = analyse_path("IO91wm", "LM25", freq_mhz=50)
    middle = f"{path.midpoint.lat_deg},{path.midpoint.lon_deg}"
    hops = [
        analyse_path(*ends, freq_mhz=50).odds.share_by_month_hour for ends in (("IO91wm", middle), (middle, "LM25"))
    ]
    assert np.array(path.odds.share_by_month_hour) == approx(np.minimum(*hops), rel=1e-4)
    assert "upper bound" in path.odds.sentence


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (0.042, "about 1 time in 25"),
        (0.0098, "about 1 time in 100"),
        (0.296, "about 3 times in 10"),
        (0.21, "about 1 time in 5"),
        (0.00003, "less than 1 time in 1,000"),
        (0.99, "nearly always"),
    ],
)
def test_people_see_one_significant_figure(share, words):
    assert how_often(share) == words


@pytest.mark.parametrize(("km", "loss"), [(1000, 41.33), (1500, 22.83), (2000, 18.77)])
def test_the_loss_of_p534_at_five_times_foes(km, loss):
    assert analyse_hop(distance_km=km, foes_mhz=10, freq_mhz=50).loss_db == approx(loss, abs=0.005)


def test_no_loss_outside_its_range():
    assert [analyse_hop(distance_km=1500, foes_mhz=10, freq_mhz=mhz).loss_db for mhz in (9.9, 80.1, None)] == [None] * 3
    assert analyse_path("IO91wm", "LM25", foes_mhz=10, freq_mhz=50).loss_db is None


def test_a_chordal_verdict_has_its_rival_beside_it():
    # By hand, for 1644.36 km and 50.057 / 7: 0.7828 × 51.14 + 0.95 = 40.98 dB.
    for foes_mhz, freq_mhz, words in ((7, 50.057, "with 41 dB of loss"), (9.4, 100, "P.534 gives no loss")):
        assert words in " ".join(
            conclusion_details(analyse_path("VK7RAE", "VK4CZ", foes_mhz=foes_mhz, freq_mhz=freq_mhz))
        )


def test_the_heat_map_holds_the_odds_and_marks_the_contact():
    path = analyse_path("OM89fv", "PM95", freq_mhz=50.313, time_utc="2024-06-10 02:00")
    chart = path_odds_chart(path.odds, path.midpoint.lon_deg, path.time_utc).to_dict()
    rows = [row for rows in chart["datasets"].values() for row in rows if row.get("row") == "Jun"]
    assert [row["percent"] for row in rows if row.get("UTC") == "02:00"] == approx([29.6], rel=0.1)
    assert [row["hour"] for row in rows if "what" in row] == [2]


def test_the_score_in_the_docs(samples):
    ratios, within_two = score(samples / "ionosondes/samples/nict/fxes_15min_2025_2026.csv.gz")
    assert (*ratios, within_two) == approx((1.01, 0.90, 0.80, 0.63, 0.50, 0.79), abs=0.03)
