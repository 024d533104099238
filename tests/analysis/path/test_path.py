import math

import pytest
from pytest import approx

from geo_es import InputError, analyse_path


def test_the_case_study_on_the_geodesic():
    path = analyse_path("VK7RAE", "VK4CZ", height_km=92, ftes_mhz=10.2, gyro_mhz=1.6, freq_mhz=50.057)
    assert (path.distance_km, path.bearing_deg) == approx((1644.36, 23.56), abs=0.005)
    assert (path.elevation_deg, path.m_factor) == approx((2.634, 5.743), abs=0.0005)
    assert (path.midpoint.lat_deg, path.midpoint.lon_deg) == approx((-34.2978, 149.9368), abs=5e-5)
    assert (path.midpoint.locator, path.foes_mhz, path.mode) == ("QF45xq", 9.4, "plane")
    camden, canberra, _ = path.reflections[0].ionosondes
    assert (camden.code, camden.view, canberra.code, canberra.view) == ("CN53L", "in", "CB53N", "out")
    assert (camden.offset_km, camden.margin_km, canberra.offset_km) == approx((73.0, 19.0, 142.1), abs=0.05)
    assert not camden.in_narrow_beam
    assert canberra.in_view_from_height_km == approx(142.1, abs=0.05)
    passing = path.near_track[0]
    assert (passing.code, passing.closest_km, passing.ray_height_km) == (
        "CB53N",
        approx(37.9, abs=0.05),
        approx(69.0, abs=0.05),
    )
    assert "In view of Camden" in path.verdict
    assert "QF45xq, 90 km west of Wollongong" in path.verdict
    assert any("article" in note for note in path.notes)


def test_the_narrow_beam_takes_in_camden_from_127_km():
    # 73.0 km / tan 30° = 126.4 km
    inside = [
        analyse_path("VK7RAE", "VK4CZ", height_km=h).reflections[0].ionosondes[0].in_narrow_beam for h in (126, 127)
    ]
    assert inside == [False, True]


@pytest.mark.parametrize(("a", "b", "distance", "hops"), [("RE66", "AH45", 3558.0, 2), ("IO91wm", "FN42", 5265.3, 3)])
def test_several_hops(a, b, distance, hops):
    path = analyse_path(a, b)
    assert (path.distance_km, path.hops) == (approx(distance, abs=0.05), hops)
    for k, point in enumerate(path.reflections, 1):
        so_far = analyse_path(a, f"{point.lat_deg:.8f},{point.lon_deg:.8f}").distance_km
        assert so_far == approx(path.distance_km * (2 * k - 1) / (2 * hops), abs=1e-3)
        assert len(point.ionosondes) >= 3


def test_ftes_uses_the_nearest_ionosonde_s_gyrofrequency():
    assert analyse_path("VK7RAE", "VK4CZ", ftes_mhz=10.2).foes_mhz == approx(10.2 - 1.52 / 2)


def test_a_bare_date_gains_no_time_of_day():
    assert analyse_path("IO91", "JN45", time_utc="2024-06-15").time_utc == "2024-06-15"


def test_notes_where_a_user_could_be_misled():
    assert "elevation is only 0.51°" in " ".join(analyse_path("0,0", "0,19.15").notes)
    assert "Above 30 MHz" in " ".join(analyse_path("IO91sv", "JN05", freq_mhz=144.3).notes)
    # 22° of the equator is 2449.0 km: 55.1% of the way from the traced hop at 100 km (2389) to that at 110 km (2498).
    assert "A layer at 105.5 km or higher would make this one hop." in analyse_path("0,0", "0,22").notes
    assert [analyse_path("0,0", "0,22", height_km=km).hops for km in (105.3, 105.5)] == [2, 1]


def test_a_closed_ionosonde_is_labelled_and_not_offered():
    path = analyse_path("-37.7,138", "-37.9,152")
    bundoora = path.reflections[0].ionosondes[0]
    assert (bundoora.name, bundoora.view, bundoora.running) == ("Bundoora", "in", False)
    assert path.reflections[0].best_witness is None
    assert "closed" in path.verdict
    assert "but Bundoora is closed" in path.verdict
    assert analyse_path("-37.7,138", "-37.9,152", time_utc="2005-01-01").reflections[0].best_witness == "BV53Q"


@pytest.mark.parametrize(
    ("ends", "options", "cause"),
    [
        (("IO91wm", "io91WM"), {}, "same place"),
        (("90,0", "90,120"), {}, "same place"),
        (("10,20", "-10,-160"), {}, "antipodal"),
        (("IO91", "JN45"), {"height_km": math.nan}, "height must be a number"),
        (("IO91", "JN45"), {"freq_mhz": math.inf}, "frequency must be a number"),
        (("IO91", "JN45"), {"foes_mhz": 0}, "foEs must be a number"),
        (("IO91", "JN45"), {"foes_mhz": 9, "ftes_mhz": 9}, "only one"),
        (("IO91", "JN45"), {"ftes_mhz": 0.3}, "leaves no foEs"),
        (("IO91", "JN45"), {"hops": 1.5}, "whole number"),
        (("IO91", "FN42"), {"hops": 2}, "at least 3"),
        (("IO91", "JN45"), {"time_utc": "03/04/2024 10:00"}, "day or the month"),
    ],
)
def test_bad_input(ends, options, cause):
    with pytest.raises(InputError, match=cause):
        analyse_path(*ends, **options)


def test_a_note_is_given_only_where_it_changes_something():
    """VK7RAE may be 8 km out. Camden's view reaches 19 km past the point at 92 km, and 7 km at 80."""

    def notes(height_km):
        return " ".join(analyse_path("VK7RAE", "VK4CZ", height_km=height_km, time_utc="2009-01-02 23:04").notes)

    assert "doubtful" not in notes(92) and "odds" not in notes(92)
    assert "VK7RAE is doubtful" in notes(80)
