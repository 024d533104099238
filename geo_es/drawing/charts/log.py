"""Charts of a log."""

import altair as alt
import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.soundings.conclusions import CONCLUSIONS
from geo_es.analysis.soundings.matching import mufs_mhz
from geo_es.drawing.charts.parts import CHORDAL, LEGEND, PLANE, chart_of, curves, style_encodings, utc_axis
from geo_es.drawing.maps.log_scene import CONCLUSION_KINDS
from geo_es.drawing.styles import FOUR_VIEW_STYLES, VERDICT_STYLES
from geo_es.model.mode import NO_DATA
from geo_es.radio.times import DAY_S

_BAR_WIDTHS_S = {
    "15 min": 900,
    "hour": 3600,
    "6 hours": DAY_S // 4,
    "day": DAY_S,
    "week": 7 * DAY_S,
    "30 days": 30 * DAY_S,
    "year": 365 * DAY_S,
}
_PALE_GREEN = "#6fcfa5"
_LEAST_BARS, _MOST_BARS = 12, 160
_MOST_POINTS = 4000


def timeline(contacts: Contacts) -> alt.Chart | None:
    dated = contacts[~np.isnan(contacts.report.time_s) & ~contacts.too_short]
    if not len(dated):
        return None
    time_s = dated.report.time_s
    fitting = [name for name, width_s in _BAR_WIDTHS_S.items() if np.ptp(time_s) / width_s <= _MOST_BARS]
    period = fitting[0] if fitting else "year"
    width_s = _BAR_WIDTHS_S[period]
    bars, which = np.unique(time_s // width_s, return_inverse=True)
    # Stacked with the best seen at the foot, so that position says what colour does.
    counts = np.zeros((len(FOUR_VIEW_STYLES), len(bars)), dtype=int)
    np.add.at(counts, (dated.verdict, which), 1)
    names, colours = zip(*((style.legend, style.colour) for style in FOUR_VIEW_STYLES.values()), strict=True)
    # A chart has no hollow symbols, so a paler green parts the first two verdicts.
    colours = (colours[0], _PALE_GREEN, *colours[2:])
    top, start_ms = counts.cumsum(axis=0), bars * width_s * 1000
    # With no room around it, a lone bar would fill the chart.
    room_ms = 1000 * width_s * max(0, _LEAST_BARS - int(np.ptp(bars))) / 2
    span_ms = [float(start_ms[0] - room_ms), float(start_ms[-1] + 1000 * width_s + room_ms)]
    return (
        chart_of(
            {
                "start": start_ms,
                "end": start_ms + 900 * width_s,
                "top": top,
                "foot": top - counts,
                "contacts": counts,
                "view": np.array(names)[:, None],
            }
        )
        .mark_rect()
        .encode(
            utc_axis("start", "%d %b %H:%M" if width_s < DAY_S else "%d %b %Y", domain=span_ms),
            alt.Y("top:Q", title=f"Contacts per {period}", axis={"tickMinStep": 1}),
            x2="end:T",
            y2="foot:Q",
            color=alt.Color(
                "view:N", scale={"domain": list(names), "range": list(colours)}, legend=LEGEND | {"columns": 2}
            ),
            tooltip=["view:N", "contacts:Q"],
        )
        .properties(height=280)
    )


def measured_against_needed(contacts: Contacts) -> alt.LayerChart | None:
    """Return the test of Harrison's hypothesis: points between the lines need more than a plane layer."""
    judged = contacts[(contacts.mode != NO_DATA) & ~contacts.too_short & (contacts.report.freq_mhz > 0)]
    if not len(judged):
        return None
    point = judged.seen.point
    plane_m, chordal_m = mufs_mhz(judged.report.paths.distance_km / point.hops, point.height_km, 1.0)
    figures = np.array([judged.report.freq_mhz / plane_m, np.nan_to_num(judged.foes_mhz), judged.conclusion])
    for step_mhz in (0.01, 0.1, 0.25, 0.5, 1, 5):
        steps = np.array([[step_mhz], [step_mhz], [1]])
        (needed_mhz, measured_mhz, verdict), counts = np.unique(
            np.round(figures / steps) * steps, axis=1, return_counts=True
        )
        if len(counts) <= _MOST_POINTS:
            break
    names = np.array(CONCLUSIONS)[verdict.astype(int)]
    styles = [
        VERDICT_STYLES[kind]._replace(legend=CONCLUSIONS[at] or "")
        for at, kind in CONCLUSION_KINDS.items()
        if at in verdict
    ]
    encodings = style_encodings("conclusion", styles)
    for encoding in encodings.values():  # a conclusion is a sentence, and needs a line of its own
        encoding["legend"] = LEGEND | {"columns": 1, "labelLimit": 320}
    x, y = alt.X("x:Q", title="foEs needed for a flat layer, MHz"), alt.Y("y:Q", title="foEs measured, MHz")
    points = (
        chart_of({"x": needed_mhz, "y": measured_mhz, "conclusion": names, "contacts": counts})
        .mark_point(filled=True, size=60)
        .encode(x, y, tooltip=["conclusion:N", "contacts:Q"], **encodings)
    )
    # The chordal gain hardly varies among Es paths (1.9 to 2.0), so one line serves them all.
    ends_mhz = np.array([0, 1.1 * needed_mhz.max()])
    limits = curves(ends_mhz, {PLANE: ends_mhz, CHORDAL: ends_mhz * np.median(plane_m / chordal_m)}).encode(x, y)
    return alt.LayerChart(layer=[limits, points], height=460).resolve_scale(
        color="independent", shape="independent", strokeDash="independent"
    )
