import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from geo_es import analyse_path
from geo_es.analysis.path.other_layer import other_layer
from geo_es.analysis.path.wording import path_verdict
from geo_es.analysis.views.network import catalogue


def verdict_of(a, b, **options):
    path = analyse_path(a, b, **options)
    return path_verdict(path, other_layer(path))


def passing_dourbes(offset_km):
    """Return the ends of a 1,500 km path whose midpoint lies due south of Dourbes."""
    site = catalogue().station("DB049")
    middle = Geodesic.WGS84.Direct(site.lat_deg, site.lon_deg, 180, offset_km * 1000)
    ends = (Geodesic.WGS84.Direct(middle["lat2"], middle["lon2"], bearing, 750_000) for bearing in (90, 270))
    return [f"{end['lat2']:.5f},{end['lon2']:.5f}" for end in ends]


def test_in_view_leads_to_the_ionogram_or_asks_for_the_time():
    assert "Give the time" in verdict_of(*passing_dourbes(50)).next_step
    verdict = verdict_of(*passing_dourbes(50), time_utc="2024-06-15 14:30", freq_mhz=50)
    assert (verdict.words, verdict.tone) == ("In view of Dourbes", "yes")
    # The M factor of 1,500 km at 100 km is 5.29.
    assert verdict.next_step == "Open the ionogram for 15 June 2024, 14:30 UTC, and look for a foEs of 9.5 MHz or more."
    assert verdict.links[0][1] == "https://giro.uml.edu/ionoweb/"


@pytest.mark.parametrize(
    ("a", "b", "freq_mhz", "view"),
    [
        ("IO91wm", "JO02pb", None, "Not in view"),  # 115 km, which a higher layer would bring near Chilton's view
        ("IO91", "JO01", 50.313, "Probably in view of Chilton"),  # 139 km
        ("50.1,1.6", "50.1,7.6", 144.3, "In view of Dourbes"),  # 429 km: too steep for 2 m only
    ],
)
def test_a_path_too_short_for_es_leads_to_no_other_height_and_no_foes(a, b, freq_mhz, view):
    path = analyse_path(a, b, freq_mhz=freq_mhz, time_utc="2024-06-15 14:30")
    verdict = path_verdict(path, other_layer(path))
    assert (verdict.words, other_layer(path)) == (f"{view}; too short for Es", None)
    assert verdict.next_step == "Check both places. If they are right, ground wave or tropo is likelier than Es."
    assert bool(verdict.links) == (view != "Not in view")


def test_a_path_too_short_for_es_still_says_that_its_ionosonde_is_closed():
    verdict = verdict_of("-33.5,150.7", "-34.6,150.7")  # 122 km, over Camden
    assert verdict.words == "In view of Camden, but Camden is closed or silent; too short for Es"
    assert verdict.links == ()


def test_the_two_uncertain_verdicts_part_at_a_half():
    for b in ("FM02", "FM12", "EM92", "FM01", "FM03"):
        path = analyse_path("FN42", b)
        share = next(w.share_in_view for w in path.reflections[0].ionosondes if w.name == "Wallops Island")
        verdict = path_verdict(path, None)
        assert verdict.words == ("Probably in view of Wallops Island" if share >= 0.5 else "Probably not in view")
        assert "Six-character locators" in verdict.next_step


def test_not_in_view_offers_the_height_that_would_do_or_else_the_best_time():
    verdict = verdict_of(*passing_dourbes(111.5))
    assert verdict.words == "Not in view"
    assert verdict.next_step == "With the Es layer at 112 km, it would be in view of Dourbes."
    assert "the best time is in June" in verdict_of(*passing_dourbes(135), freq_mhz=50).next_step


def test_a_height_that_only_saves_a_hop_is_not_offered_but_the_way_back_from_more_hops_is():
    # 2,449 km lies between the traced hops at 105 km (2,444) and 106 km (2,455).
    assert other_layer(analyse_path("0,0", "0,22")) is None
    assert other_layer(analyse_path("EM12", "FN31", hops=2))[:3] == (100, None, "one hop")


def test_an_ionosonde_that_was_not_running_gives_no_link():
    verdict = verdict_of("VK7RAE", "VK4CZ", time_utc="2024-01-01 00:00")
    assert (verdict.words, verdict.links) == ("In view of Camden, but Camden was closed or silent then", ())


@pytest.mark.parametrize("seed", range(30))
def test_trying_what_is_offered_gives_what_was_promised(seed):
    north, east, km, bearing = np.random.default_rng(seed).uniform((48, 3, 450, 0), (52, 17, 1350, 180))
    ends = (Geodesic.WGS84.Direct(north, east, bearing + turn, km * 1000) for turn in (0, 180))
    a, b = (f"{end['lat2']:.3f},{end['lon2']:.3f}" for end in ends)
    path = analyse_path(a, b)
    other = other_layer(path)

    def is_likely(path):
        ionosonde = path.leading()[1]
        return ionosonde.share_in_view >= 0.5 and ionosonde.running is not False

    if other is None:
        assert is_likely(path) or not any(is_likely(analyse_path(a, b, height_km=km)) for km in (110, 120, 130))
        return
    tried = analyse_path(a, b, height_km=other.height_km, hops=other.hops)
    assert (is_likely(path), is_likely(tried)) == (False, True)
    assert ("hop" in other.sentence) == (tried.hops != path.hops)
    assert path_verdict(tried, None).words.lower() in other.sentence.lower()
