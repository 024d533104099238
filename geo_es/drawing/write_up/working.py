"""A case's working, as in the case study of Roger Harrison VK2ZRH's article. Equation numbers are his.

Each result is worked out from the figures as they are printed, so that a reader's calculator agrees.
"""

import math
from typing import NamedTuple

from geo_es.analysis.cases.case import Case
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.views.verdicts import VIEW_WORDS
from geo_es.earth.geodesic import MEAN_RADIUS_KM as R
from geo_es.wording import BOUND_WORDS

_MOST_EXTRA_DIGITS = 6


class Step(NamedTuple):
    """It reads `formula` = `figures` = `result`. A step that only states a value has no `figures`."""

    name: str
    formula: str
    figures: str
    result: str
    source: str


def working(case: Case, path: PathResult) -> list[Step]:
    """Use the fewest digits that end in the figures of the conclusion."""
    for extra in range(_MOST_EXTRA_DIGITS + 1):
        geometry, b_deg = _geometry(path, extra)
        frequencies, agrees = _frequencies(case, path, b_deg, extra)
        if agrees:
            break
    return [*_measurements(case, path), *geometry, *frequencies]


def _measurements(case: Case, path: PathResult) -> list[Step]:
    deciding, (point, ionosonde) = path.deciding(), path.leading()
    is_measured = deciding and deciding.height_km
    height = f"h'Es, measured at {ionosonde.name}" if is_measured else "Chosen, or read by eye"
    name = ionosonde.name + (f" ({ionosonde.status})" if ionosonde.status else "")
    of_hop = f" of hop {path.reflections.index(point) + 1}" if path.hops > 1 else ""
    where = f"{name} is {ionosonde.offset_km:,.0f} km from the reflection point{of_hop}; its view's radius is h"
    steps = [
        Step("Es height", f"{height}: h", "", f"{path.height_km:g} km", ""),
        Step("The view", f"{where}. {VIEW_WORDS[ionosonde.verdict]}.", "", "", "his Fig. 2"),
    ]
    if path.foes_mhz is None:
        return steps
    foes = f"{_bound(case, path)}{path.foes_mhz:g} MHz"
    if case.ftes_mhz:
        figures = f"{case.ftes_mhz:g} − {round(2 * (case.ftes_mhz - path.foes_mhz), 5):g} / 2"
        return [*steps, Step("Critical frequency", "foEs = ftEs − fH / 2", figures, foes, "his Fig. 3")]
    whose = "The author's value" if path.could_be_measured() else "Supposed by the author"
    if deciding:
        whose = f"Measured at {ionosonde.name}, {deciding.time_utc[11:16]} UTC"
    return [*steps, Step("Critical frequency", f"{whose}: foEs", "", foes, "")]


def _geometry(path: PathResult, extra: int) -> tuple[list[Step], float]:
    """Return the steps, and the angle b as it is printed."""

    def degrees(angle_deg: float) -> str:
        return f"{angle_deg:.{3 + extra}f}°"

    total_km = round(path.distance_km, 1 + extra)
    hop_km, layer_km = round(total_km / path.hops, 1 + extra), round(R + float(f"{path.height_km:g}"), 6)
    total, hop, ratio = f"{total_km:.{1 + extra}f}", f"{hop_km:.{1 + extra}f}", f"{R:g} / {layer_km:.10g}"
    steps = [Step("Path length", "On the WGS-84 ellipsoid: D", "", f"{hop} km", "")]
    if path.hops > 1:
        steps = [Step("Hop length", "D = path length / hops", f"{total} / {path.hops}", f"{hop} km", "ours")]
    x_deg = round(math.degrees(hop_km / (2 * R)), 4 + extra)
    x, x_rad = f"{x_deg:.{4 + extra}f}°", math.radians(x_deg)
    e_deg = round(max(0, math.degrees(math.atan2(math.cos(x_rad) - R / layer_km, math.sin(x_rad)))), 3 + extra)
    i_deg = round(math.degrees(math.asin(R / layer_km * math.cos(math.radians(e_deg)))), 3 + extra)
    e, i, b_deg = degrees(e_deg), degrees(i_deg), round(90 - i_deg, 3 + extra)
    if path.needs_refraction:
        steps += [
            Step("Elevation", "No straight ray goes this far; the air must bend it. We take e", "", "0°", "ours"),
            Step("Incidence", "i = arcsin(R / (R + h))", f"arcsin({ratio})", i, "eq. 1.1"),
        ]
    else:
        elevation = "e = arctan((cos x − R / (R + h)) / sin x)", f"arctan((cos {x} − {ratio}) / sin {x})"
        incidence = "i = arcsin(R / (R + h) × sin(90° + e))", f"arcsin({ratio} × sin(90° + {e}))"
        steps += [
            Step("Half the hop's arc", "x = 90° × D / (π × R)", f"90° × {hop} / (π × {R:g})", x, "ours"),
            Step("Elevation", *elevation, e, "ours, from eq. 2.1 and 2.2"),
            Step("Incidence", *incidence, i, "eq. 2.1"),
        ]
    return [*steps, Step("Angle to the layer", "b = 90° − i", f"90° − {i}", degrees(b_deg), "his Fig. 5")], b_deg


def _frequencies(case: Case, path: PathResult, b_deg: float, extra: int) -> tuple[list[Step], bool]:
    """Return the steps, and whether their results are the path's own to the last digit."""
    m_factor, bound = round(1 / math.sin(math.radians(b_deg)), 3 + extra), _bound(case, path)
    m, b, agreements = f"{m_factor:.{3 + extra}f}", f"{b_deg:.{3 + extra}f}°", []

    def in_mhz(printed: float, exact: float, digits: int) -> str:
        agreements.append(round(printed, digits) == round(exact, digits))
        return f"{printed:.{digits}f} MHz"

    steps = [Step("M factor", "M = 1 / sin b", f"1 / sin {b}", m, "eq. 2.6")]
    foes = f"{path.foes_mhz or 0:g}"
    if path.muf_mhz:
        muf = bound + in_mhz(float(foes) * m_factor, path.muf_mhz, 1)
        steps.append(Step("Flat layer's MUF", "MUF = foEs × M", f"{foes} × {m}", muf, "eq. 2.3"))
    if path.freq_mhz and path.required_foes_mhz:
        needed = in_mhz(path.freq_mhz / m_factor, path.required_foes_mhz, 2)
        steps.append(Step("foEs needed", "f / M", f"{path.freq_mhz:.10g} / {m}", needed, "from eq. 2.3"))
    if path.chordal_muf_mhz and (path.margin_mhz or 0) < 0:
        formula, angle, angle_deg = "foEs / sin(b / 2)", f"{b} / 2", b_deg / 2
        if path.chord_km:
            angle_deg = round(math.degrees(math.asin(1 / path.chordal_m_factor)), 3 + extra)
            formula, angle = "foEs / sin g", f"{angle_deg:.{3 + extra}f}°"
            steps.append(Step("Angle to a ripple", f"For two ripples {path.chord_km:g} km apart: g", "", angle, "ours"))
        limit = bound + in_mhz(float(foes) / math.sin(math.radians(angle_deg)), path.chordal_muf_mhz, 1)
        steps.append(Step("Rippled layer's limit", formula, f"{foes} / sin({angle})", limit, "ours"))
    return steps, all(agreements)


def _bound(case: Case, path: PathResult) -> str:
    deciding = path.deciding()
    return BOUND_WORDS[deciding.foes_bound if deciding else "lower" if case.is_lower_bound else None]
