"""Ionograms that are drawn to teach. None holds measured echoes, and each says so."""

import math
import random

from geo_es.drawing.ionograms.plot import Plot, Point
from geo_es.drawing.styles import GREEN, GREY, RED


def case_study_sketch(needed_foes_mhz: float | None = None) -> str:
    """Return Harrison's Figure 9 from the figures in his text. Where the traces start and the echo ends is made up."""
    height_km, ftes_mhz, foes_mhz, echo_deg = 92, 10.2, 9.4, 44
    echo_km = height_km / math.cos(math.radians(echo_deg))
    plot = Plot(13, 200)
    plot.trace([(2, height_km), (ftes_mhz, height_km)], RED, 4, "es")
    plot.trace([(3.5, echo_km), (6.5, echo_km)], GREY, 3)
    plot.label((5, echo_km), f"another cloud, {echo_deg}° from overhead", -10, -9)
    plot.level(height_km, f"h'Es {height_km}")
    plot.label((foes_mhz, height_km), f"foEs {foes_mhz}", 22, 32)
    plot.label((ftes_mhz, height_km), f"ftEs {ftes_mhz}", 20, -28)
    plot.needed(needed_foes_mhz)
    return plot.svg(
        "A sketch from the article's figures, not the real ionogram",
        f"A flat Es trace at {height_km} km ends at {ftes_mhz} MHz, so foEs is {foes_mhz} MHz.",
    )


def teaching_sketch(*, is_spread: bool = False) -> str:
    height_km, fbes_mhz, foes_mhz, fxes_mhz = 105, 4.0, 8.0, 8.7
    plot = Plot(12, 450)
    plot.trace(_f_trace(fbes_mhz, 7.0), GREY)
    plot.label((7, 400), "F layer", 28)
    plot.level(height_km, "h'Es")
    if is_spread:
        plot.dots(_scatter((1.5, height_km), (fxes_mhz, height_km + 60), 600), RED)
        plot.label((5, height_km + 60), "spread Es: echoes from many ranges", 0, -6)
        return plot.svg("A sketch of spread Es", "The Es trace is a thick band of scattered echoes.")
    plot.trace([(1.5, height_km), (foes_mhz, height_km)], RED, 4)
    plot.trace([(2.2, height_km + 7), (fxes_mhz, height_km + 7)], GREEN, 2.5)
    plot.trace([(1.5, 2 * height_km), (5.5, 2 * height_km)], RED, 2)
    plot.trace([(1.5, 3 * height_km), (3.2, 3 * height_km)], RED, 1.2)
    plot.label((5.5, 2 * height_km), "multiple", 30, 4)
    plot.label((2.3, 3 * height_km), "multiple", 0, -7)
    plot.label(_f_trace(fbes_mhz, 7.0)[0], "fbEs", 0, -50)
    plot.label((foes_mhz, height_km), "foEs", -10, -26)
    plot.label((fxes_mhz, height_km + 7), "fxEs, also ftEs", 36, -42)
    plot.label((4, height_km), "red: ordinary; green: extraordinary", 0, 19)
    return plot.svg("A sketch of flat Es", "A thin, level Es trace, with two multiples and the F layer above it.")


def trace_icon(*, is_spread: bool) -> str:
    """Return a small sketch of an Es trace, with no axes."""
    steps = "M8 30H62M8 16H36"
    if is_spread:
        steps = "".join(f"M{x:.0f} {44 - y:.0f}h0" for x, y in _scatter((8, 13), (62, 34), 150))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 72 40" width="72" height="40" fill="none">'
        f'<path d="M1 0V39H72" stroke="{GREY}"/>'
        f'<path d="{steps}" stroke="{RED}" stroke-width="2" stroke-linecap="round"/></svg>'
    )


def _f_trace(from_mhz: float, critical_mhz: float) -> list[Point]:
    """The virtual height of a parabolic layer, which climbs without end at the critical frequency."""
    shares = [1 - (1 - from_mhz / critical_mhz) * 0.8**step for step in range(25)]
    return [(share * critical_mhz, 225 + 70 * share * math.atanh(share)) for share in shares]


def _scatter(low: Point, high: Point, count: int) -> list[Point]:
    """Most echoes are near the layer's own height."""
    chance = random.Random(0)
    return [(chance.uniform(low[0], high[0]), chance.triangular(low[1], high[1], low[1])) for _ in range(count)]
