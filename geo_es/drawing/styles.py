"""How each kind of thing is drawn, on maps, in charts and in KML. Shape, and not only colour, tells them apart."""

from typing import NamedTuple

from geo_es.analysis.soundings.conclusions import (
    CONCLUSIONS,
    FLAT,
    NEARLY_FLAT,
    ONLY_A_LIMIT,
    SAW_NO_ES,
    SEE_TRACE,
    TOO_WEAK,
)
from geo_es.analysis.views.verdicts import VIEW_WORDS
from geo_es.model.bands import BANDS, MARKER_MHZ, band_label

# Mid tones, which read on both the light and the dark map.
BLUE, GREEN, AMBER, RED, PURPLE, GREY = "#2f7fd8", "#169c6b", "#d98a00", "#dc4b3e", "#a862d6", "#84909b"


class Style(NamedTuple):
    """`size` is a symbol's width or a line's weight, in pixels. With no `legend` it is left out of the legend."""

    legend: str
    colour: str
    shape: str
    size: float
    fill: float = 0.0
    dash: bool = False


BAND_COLOURS = dict(zip(MARKER_MHZ, (BLUE, GREEN, AMBER, PURPLE, RED), strict=True))
MODE_STYLES = {
    "plane": Style(str(CONCLUSIONS[FLAT]), BLUE, "square", 10),
    "nearly_plane": Style(str(CONCLUSIONS[NEARLY_FLAT]), BLUE, "hollow", 10),
    "chordal": Style(str(CONCLUSIONS[SEE_TRACE]), PURPLE, "diamond", 9),
    "unexplained": Style(str(CONCLUSIONS[TOO_WEAK]), RED, "cross", 12),
    "no_es": Style(str(CONCLUSIONS[SAW_NO_ES]), RED, "bar", 11),
    "inconclusive": Style(str(CONCLUSIONS[ONLY_A_LIMIT]), PURPLE, "hollow", 10),
}
# In the order of VIEW_WORDS.
FOUR_VIEW_STYLES = {
    "in": Style(VIEW_WORDS[0], GREEN, "dot", 12),
    "probably": Style(VIEW_WORDS[1], GREEN, "hollow", 12),
    "probably-not": Style(VIEW_WORDS[2], AMBER, "hollow", 8),
    "out": Style(VIEW_WORDS[3], GREY, "dot", 6),
}
VERDICT_STYLES = FOUR_VIEW_STYLES | MODE_STYLES | {"no_data": Style("No reading", GREY, "dot", 6)}

STYLES = {
    "path": Style("", BLUE, "line", 2.5),
    "end": Style("", BLUE, "square", 11),
    "end-square": Style("", BLUE, "area", 1, 0.12),
    "reflection": Style("Reflection point", RED, "diamond", 11),
    "uncertainty": Style("Where it may lie", RED, "area", 1, 0.15),
    "cloud": Style("Es cloud", RED, "diamond", 12),
    "home": Style("", BLUE, "square", 12),
    "open-cloud": Style("Cloud that opens a band", RED, "diamond", 12),
    "other-cloud": Style("Other cloud", RED, "hollow", 10),
    "heard": Style("Station heard", AMBER, "dot", 10),
    "cloud-patch": Style("", RED, "area", 0, 0.22),
    "reported": Style("Reported path", GREY, "line", 2, dash=True),
    "reporter": Style("", GREY, "square", 8),
    "beam": Style("Your path", BLUE, "line", 2.5),
    "picked-path": Style("", BLUE, "line", 2),
    "picked": Style("", BLUE, "hollow", 24),
    "target": Style("Target", BLUE, "cross", 13),
    "target-area": Style("Area to try", BLUE, "area", 1, 0.1, dash=True),
    "station-beam": Style("To the reported station", BLUE, "line", 1.5, dash=True),
    "worth-trying": Style("Outside this, try the reported band", RED, "line", 1.5, dash=True),
    "beacon": Style("Beacon", PURPLE, "dot", 7),
    "beacon-in": Style("Beacon that can be checked", GREEN, "dot", 11),
    "beacon-out": Style("Other beacon", GREY, "dot", 6),
    "beacon-path": Style("", BLUE, "line", 1),
    "watched": Style("On the watch list", BLUE, "diamond", 10),
    "ideal-site": Style("Best place for a beacon", PURPLE, "area", 1.5, 0.15),
    "caption": Style("", GREY, "blank", 1),
    **VERDICT_STYLES,
    **{f"cell-{name}": Style(style.legend, style.colour, "area", 0, 0.55) for name, style in VERDICT_STYLES.items()},
    **{f"band-{band}": Style("", colour, "area", 1.5) for band, colour in BAND_COLOURS.items()},
    **{
        f"open-{band}": Style(f"Proved up to {band_label(band)}", colour, "area", 0, 0.2)
        for band, colour in BAND_COLOURS.items()
    },
    **{
        f"muf-{band}": Style(f"MUF from {BANDS[band].low_mhz:g} MHz", colour, "area", 1, 0.5)
        for band, colour in BAND_COLOURS.items()
    },
    "muf-low": Style("Lower MUF", GREY, "area", 1, 0.5),
    "reach": Style("Longest hop", GREY, "line", 2),
    "horizon": Style("Horizon", GREY, "line", 2),
    "ionosonde": Style("Ionosonde", GREEN, "triangle", 10),
    "view": Style("What it sees", GREEN, "area", 1.5, 0.08),
    "narrow-view": Style("Its view above 10 MHz", GREEN, "line", 1, dash=True),
    "idle-ionosonde": Style("Closed or unknown", GREY, "triangle", 9),
    "idle-view": Style("", GREY, "area", 1, dash=True),
}
