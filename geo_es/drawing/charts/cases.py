"""The article's question, asked of the kept cases."""

from collections.abc import Sequence

import altair as alt
import numpy as np

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.cases.wording import kind_of
from geo_es.drawing.charts.parts import CHORDAL, PLANE, chart_of, curves, style_encodings
from geo_es.drawing.styles import AMBER, GREEN, GREY, Style
from geo_es.drawing.tables.cases import foes_words
from geo_es.radio.times import to_the_minute

_TRACE_STYLES = {
    "flat": Style("Flat trace", GREEN, "square", 0),
    "spread": Style("Spread trace", AMBER, "diamond", 0),
    None: Style("Not looked at", GREY, "dot", 0),
}
# The arrow, and how far below its point it stands, in pixels.
_ARROWS = {"lower": ("↑", -13), "upper": ("↓", 14)}


def cases_chart(rows: Sequence[CaseRow]) -> tuple[alt.LayerChart, str] | None:
    """Return measured against needed foEs, and its caption; None if no contact has both."""
    rows = [row for row in rows if row.is_measured_contact()]
    if not rows:
        return None
    needed_mhz = np.array([row.required_foes_mhz for row in rows], dtype=float)
    chordal_mhz = np.array([row.required_chordal_foes_mhz for row in rows], dtype=float)
    measured_mhz = np.array([row.foes_mhz or 0.0 for row in rows])
    x, y = alt.X("x:Q", title="foEs needed for a flat layer, MHz"), alt.Y("y:Q", title="foEs measured, MHz")
    said = {
        "Case": [f"{row.title()} {to_the_minute(row.time_utc)}" for row in rows],
        "Conclusion": list(map(kind_of, rows)),
        "Measured MHz": list(map(foes_words, rows)),
        "Flat layer needs": [f"{mhz:.1f}" for mhz in needed_mhz],
        "Rippled layer needs": [f"{mhz:.1f}" for mhz in chordal_mhz],
    }
    points = (
        chart_of({"x": needed_mhz, "y": measured_mhz, "trace": [_TRACE_STYLES[r.trace].legend for r in rows], **said})
        .mark_point(filled=True, size=90, opacity=0.9)
        .encode(x, y, tooltip=[f"{name}:N" for name in said], **style_encodings("trace", list(_TRACE_STYLES.values())))
    )
    arrows = [
        chart_of({"x": needed_mhz[has_it], "y": measured_mhz[has_it]})
        .mark_text(text=arrow, dy=down_px, fontSize=17, color=GREY)
        .encode(x, y)
        for bound, (arrow, down_px) in _ARROWS.items()
        if (has_it := np.array([row.foes_bound == bound for row in rows])).any()
    ]
    shares, ends_mhz = chordal_mhz / needed_mhz, np.array([0, 1.1 * needed_mhz.max()])
    lines = curves(ends_mhz, {PLANE: ends_mhz, CHORDAL: ends_mhz * np.median(shares)}).encode(x, y)
    chart = alt.LayerChart(layer=[lines, points, *arrows], height=440)
    chart = chart.resolve_scale(color="independent", shape="independent", strokeDash="independent")
    return chart, _caption(float(shares.min()), float(shares.max()), bool(arrows))


def _caption(least_share: float, most_share: float, has_arrows: bool) -> str:
    shares = " to ".join(dict.fromkeys(f"{share:.0%}" for share in (least_share, most_share)))
    return (
        "Above the solid line a flat Es layer explains the contact. Between the lines a rippled layer could, if the "
        "trace is spread: that is Harrison's petit chordal hop, by our own geometry. Its limit depends on the hop, "
        f"and is {shares} of a flat layer's for these cases. The dashed line is their median, and each case is "
        "judged by its own limit." + " An arrow marks a reading that is only a bound: foEs lies that way." * has_arrows
    )
