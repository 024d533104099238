"""When beacons were heard, by day and hour."""

from collections import defaultdict
from collections.abc import Sequence

import altair as alt
import numpy as np

from geo_es.analysis.plan.heard import Reception
from geo_es.drawing.charts.parts import chart_of, utc_axis
from geo_es.drawing.styles import BLUE, GREEN
from geo_es.radio.times import DAY_S
from geo_es.readers.values.times import parse_utc

_CHECKABLE, _OTHER = "An ionosonde can check it", "Heard"
_LEAST_DAYS_SHOWN = 14


def heard_chart(receptions: Sequence[Reception]) -> alt.Chart | None:
    """Mark each hour in which any of these was heard. Return None if none has a time of day."""
    by_hour = defaultdict(list)
    for reception in receptions:
        moment = parse_utc(reception.time_utc)
        if moment.has_clock:
            by_hour[int(moment.time_s // 3600)].append(reception)
    if not by_hour:
        return None
    days, hours = np.divmod(list(by_hour), 24)
    day_ms = 1000 * int(DAY_S)
    cells = chart_of(
        {
            "day": days * day_ms,
            "next_day": (days + 1) * day_ms,
            "hour": hours,
            "next_hour": hours + 1,
            "UTC": [f"{heard[0].time_utc[:13].replace('T', ' ')}:00" for heard in by_hour.values()],
            "heard": [", ".join(sorted(each.callsign for each in heard)) for heard in by_hour.values()],
            "kind": [_CHECKABLE if any(each.ionosonde for each in heard) else _OTHER for heard in by_hour.values()],
        }
    )
    first_day = int(min(days.min(), days.max() + 1 - _LEAST_DAYS_SHOWN))
    colours = {"domain": [_OTHER, _CHECKABLE], "range": [BLUE, GREEN]}
    return (
        cells.mark_rect(strokeWidth=1)
        .encode(
            utc_axis("day", "%d %b %Y", domain=[first_day * day_ms, int(days.max() + 1) * day_ms]).title(None),
            alt.Y("hour:Q", title="Hour, UTC", scale={"domain": [0, 24]}, axis={"values": list(range(0, 25, 6))}),
            alt.Fill("kind:N", scale=colours, legend={"title": None, "orient": "bottom", "labelLimit": 200}),
            # The outline keeps a day in sight when years are shown.
            alt.Stroke("kind:N", scale=colours, legend=None),
            x2="next_day:T",
            y2="next_hour:Q",
            tooltip=["UTC:N", "heard:N"],
        )
        .properties(height=300)
    )
