import maidenhead
import numpy as np
import pytest

from geo_es.earth.locator import is_locator, locator_area, locator_areas, locator_at, locators_at


@pytest.mark.parametrize("length", [4, 6, 8, 10, 12])
def test_both_ways_at_every_length(length):
    random = np.random.default_rng(length)
    lat, lon = random.uniform(-90, 90, 500), random.uniform(-180, 180, 500)
    # maidenhead 1.8 rounds a point within 1/360 of a square's width of its edge into the next square.
    size = 2 * locator_area("AA00aa00aa00"[:length]).half_lat_deg
    clear = ((lat + 90) / size % 1 < 0.997) & ((lon + 180) / (2 * size) % 1 < 0.997)
    lat, lon = lat[clear], lon[clear]
    assert len(lat) > 480
    theirs = [maidenhead.to_maiden(*point, precision=length // 2) for point in zip(lat, lon, strict=True)]
    assert [text.upper() for text in locators_at(lat, lon, length)] == [text.upper() for text in theirs]
    areas = locator_areas([text.swapcase() for text in theirs])
    for centre, shift in ((True, 0), (False, 1)):
        expected = np.array([maidenhead.to_location(text, center=centre) for text in theirs]).T
        ours = [areas.lat_deg - shift * areas.half_lat_deg, areas.lon_deg - shift * areas.half_lon_deg]
        np.testing.assert_allclose(ours, expected, atol=1e-9)


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [(90, 0, "JR09ax"), (-90, 0, "JA00aa"), (0, 180, "AJ00aa"), (0, -180, "AJ00aa"), (90, 179.9999, "RR99xx")],
)
def test_poles_and_the_date_line(lat, lon, expected):
    assert locator_at(lat, lon) == expected
    assert locator_area(locator_at(lat, lon, 12)).lat_deg == pytest.approx(lat, abs=1e-4)


def test_arrays_accept_exactly_what_the_pattern_does():
    random = np.random.default_rng(1)
    texts = []
    for _ in range(5000):
        symbols = list("IO91wm45ab78x"[: random.integers(0, 14)])
        if symbols:
            symbols[random.integers(len(symbols))] = random.choice(list("ARSXYarsxy09:/@`[{ \u212a\u0131é"))
        texts.append("".join(symbols))
    expected = [bool(is_locator(text)) for text in texts]
    assert 100 < sum(expected) < 4000
    assert (~np.isnan(locator_areas(texts).lat_deg)).tolist() == expected
