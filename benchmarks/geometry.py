"""A million pairs of locators, from strings to verdicts."""

from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

from geographiclib.geodesic import Geodesic
from pyhamtools.locator import calculate_distance, calculate_heading
from pyproj import Geod

from benchmarks.made_up import locator_pairs
from benchmarks.timing import Outcome, race
from geo_es import check_pairs
from geo_es.earth.locator import locator_areas

PAIRS, SAMPLE = 1_000_000, 10_000


def measure(_: Path) -> Iterator[Outcome]:
    fine, coarse = locator_pairs(PAIRS, 6), locator_pairs(PAIRS, 4)
    a, b, geod = locator_areas(fine[0]), locator_areas(fine[1]), Geod(ellps="WGS84")
    sample = list(zip(*(end[:SAMPLE].tolist() for end in (a.lat_deg, a.lon_deg, b.lat_deg, b.lon_deg)), strict=True))

    def floor() -> None:
        bearing_deg, _, metres = geod.inv(a.lon_deg, a.lat_deg, b.lon_deg, b.lat_deg)
        geod.fwd(a.lon_deg, a.lat_deg, bearing_deg, metres / 2)

    def one_thread() -> None:
        with patch("geo_es.analysis.views.pairs._MOST_THREADS", 1):
            check_pairs(*fine, 50.313)

    def geographiclib_loop() -> None:
        for ends in sample:
            line = Geodesic.WGS84.InverseLine(*ends)
            line.Position(line.s13 / 2)

    def pyhamtools_loop() -> None:
        for ends in zip(fine[0][:SAMPLE], fine[1][:SAMPLE], strict=True):
            calculate_distance(*ends)
            calculate_heading(*ends)

    seconds = race(
        3,
        fine=lambda: check_pairs(*fine, 50.313),
        coarse=lambda: check_pairs(*coarse, 50.313),
        alone=one_thread,
        floor=floor,
        geographiclib=geographiclib_loop,
        pyhamtools=pyhamtools_loop,
    )
    each_us = {
        name: s * 1e6 / (SAMPLE if name in ("geographiclib", "pyhamtools") else PAIRS) for name, s in seconds.items()
    }
    said = {name: f"{us:.2f} µs a pair" for name, us in each_us.items()}
    work = "1,000,000 pairs, 6 characters"
    yield Outcome(
        work, said["fine"], f"pyproj floor, {said['floor']}", each_us["fine"] / each_us["floor"], "× its time", 2.5
    )
    for peer, least in (("geographiclib", 40), ("pyhamtools", 2.5)):
        yield Outcome(
            work, said["fine"], f"{peer}, {said[peer]}", each_us[peer] / each_us["fine"], "× faster", None, least
        )
    ratio = each_us["alone"] / each_us["floor"]
    yield Outcome("the same, held to one thread", said["alone"], "the pyproj floor", ratio, "× its time")
    possible = (check_pairs(*coarse, 50.313)["view"] == "possible").mean()
    work = f"the same, 4 characters ({possible:.0%} possible)"
    yield Outcome(work, said["coarse"], "the 6-character run", each_us["coarse"] / each_us["fine"], "× its time", 2)
