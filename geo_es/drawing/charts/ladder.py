"""Beacons in order of the foEs that they need: hearing one means that foEs is at least that."""

import altair as alt
import numpy as np

from geo_es.analysis.plan.now import Now
from geo_es.analysis.plan.result import PlannedBeacon
from geo_es.drawing.charts.parts import chart_of, style_encodings
from geo_es.drawing.styles import BAND_COLOURS, GREY, Style
from geo_es.drawing.tables.planning import opening_words
from geo_es.model.bands import band_label

_SHAPES = ("dot", "square", "diamond", "hollow", "cross", "bar")
_RUNG_PX = 19


def ladder(beacons: list[PlannedBeacon], now: Now | None = None) -> alt.LayerChart:
    rungs = sorted(beacons, key=lambda beacon: -beacon.required_foes_mhz)
    styles = {
        band: Style(band_label(band), colour, shape, 0)
        for (band, colour), shape in zip((BAND_COLOURS | {"other": GREY}).items(), _SHAPES, strict=True)
    }
    bands = [styles.get(beacon.band, styles["other"]) for beacon in rungs]
    names = [f"{beacon.callsign} {beacon.freq_mhz:g}" for beacon in rungs]
    remarks = [_remark(beacon, now) for beacon in rungs]
    needed_mhz = np.array([beacon.required_foes_mhz for beacon in rungs])
    base = chart_of(
        {
            "beacon": np.array(names),
            "foEs": needed_mhz,
            "band": np.array([style.legend for style in bands]),
            "remark": np.array(remarks),
            "open": np.array([beacon.mode == "plane" for beacon in rungs]),
        }
    ).encode(
        alt.X(
            "foEs:Q", title="foEs needed, MHz", axis={"orient": "top"}, scale={"domain": [0, 1.15 * needed_mhz.max()]}
        ),
        alt.Y("beacon:N", title=None, sort=names, axis={"grid": True, "labelOverlap": False}),
        tooltip=["beacon:N", "foEs:Q", "remark:N"],
    )
    marks = base.mark_point(filled=True, opacity=1, size=alt.ExprRef("datum.open ? 170 : 60"))
    is_left = f"datum.foEs < {0.55 * needed_mhz.max():.2f}"
    texts = base.mark_text(
        align=alt.ExprRef(f"{is_left} ? 'left' : 'right'"),
        dx=alt.ExprRef(f"{is_left} ? 11 : -11"),
        fontWeight=alt.ExprRef("datum.open ? 'bold' : 'normal'"),
        color=GREY,
    )
    layers = [
        marks.encode(**style_encodings("band", [s for s in styles.values() if s in bands])),
        texts.encode(text="remark:N"),
    ]
    return alt.LayerChart(layer=layers, height=_RUNG_PX * len(rungs) + 110)


def _remark(beacon: PlannedBeacon, now: Now | None) -> str:
    ionosonde = beacon.ionosonde_name if beacon.is_checkable or beacon.share_open is not None else ""
    return "; ".join(filter(None, (ionosonde, opening_words(beacon, now))))
