"""Results as rows of words and rounded figures, for the page and the terminal alike."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from geo_es.analysis.hop.figures import HopResult
from geo_es.analysis.path.findings import gap_words
from geo_es.analysis.path.result import PathResult, Reading, Reflection
from geo_es.analysis.views.verdicts import VIEW_WORDS, view_verdicts
from geo_es.model.bands import MARKER_MHZ, band_label
from geo_es.model.limits import HEIGHT
from geo_es.model.view import VIEWS
from geo_es.wording import BOUND_WORDS, counted, percent

Rows = list[dict[str, Any]]
# What follows an ionosonde's name, for each of RUNNING_STATES.
RUNNING_SUFFIXES = (" (closed or silent)", " (may not have run)", "")
_LONGEST_UNBROKEN = 20
_WORTH_NAMING_KM = 300.0


class Column(NamedTuple):
    heading: str
    cells: list[str]
    is_numeric: bool


def text_columns(rows: Sequence[Mapping[str, Any]]) -> list[Column]:
    """Return the cells as text, the numbers of a column all to the same decimals."""
    columns = []
    for heading in rows[0]:
        values = [row[heading] for row in rows]
        decimals = max(
            (len(f"{v:.6f}".rstrip("0").partition(".")[2]) for v in values if isinstance(v, float)), default=0
        )
        cells = ["" if v is None else f"{v:.{decimals}f}" if isinstance(v, float) else str(v) for v in values]
        columns.append(Column(heading, cells, any(isinstance(value, int | float) for value in values)))
    return columns


def html_table(rows: Rows) -> str:
    def cell(tag: str, column: Column, text: str) -> str:
        styles = ["number"] if column.is_numeric else []
        if tag == "td" and len(text) <= _LONGEST_UNBROKEN:
            styles.append("short")
        return f'<{tag} class="{" ".join(styles)}">{escape(text)}</{tag}>'

    columns = [column for column in text_columns(rows) if any(column.cells)]
    lines = [[cell("th", column, column.heading) for column in columns]]
    lines += [[cell("td", column, column.cells[row]) for column in columns] for row in range(len(rows))]
    return "<table><tr>" + "</tr><tr>".join(map("".join, lines)) + "</tr></table>"


def figure_rows(hop: HopResult) -> Rows:
    figures: dict[str, str | None] = {"Distance": f"{hop.distance_km:.1f} km"}
    if isinstance(hop, PathResult):
        figures |= {
            "Bearing, and back": f"{hop.bearing_deg:.1f}°, {hop.back_bearing_deg:.1f}°",
            "Midpoint": f"{hop.midpoint.lat_deg:.4f}, {hop.midpoint.lon_deg:.4f} ({hop.midpoint.locator})",
            "Hops": f"{hop.hops}, each {hop.hop_km:.1f} km" if hop.hops > 1 else "1",
        }
    figures |= {
        "Es height": f"{hop.height_km:g} km",
        "Elevation": f"{hop.elevation_deg:.2f}°",
        "Incidence": f"{hop.incidence_deg:.2f}°",
        "M factor": f"{hop.m_factor:.3f}",
        "foEs": megahertz(hop.foes_mhz),
        "MUF of this path": megahertz(hop.muf_mhz),
        "MUF of the longest hop": megahertz(hop.longest_hop_muf_mhz),
        f"foEs needed for {hop.freq_mhz or 0:g} MHz": megahertz(hop.required_foes_mhz),
        "Loss at the layer (ITU-R P.534)": None if hop.loss_db is None else f"{hop.loss_db:.0f} dB",
        "Chordal M factor (our geometry)": f"{hop.chordal_m_factor:.3f}, with a tilt of {hop.chordal_tilt_deg:.1f}°",
        "Chordal MUF (our geometry)": megahertz(hop.chordal_muf_mhz),
    }
    if hop.fewest_reflections:
        figures["Trapping bound (our geometry)"] = f"{counted(hop.fewest_reflections, 'reflection')} or more"
    return named_figures(figures)


def named_figures(figures: dict[str, str | None]) -> Rows:
    return [{"Figure": name, "Value": value} for name, value in figures.items() if value]


def megahertz(value_mhz: float | None) -> str | None:
    return None if value_mhz is None else f"{value_mhz:.2f} MHz"


def band_rows(hop: HopResult) -> Rows:
    return [
        {
            "Band": f"{band_label(band)} ({MARKER_MHZ[band]:g} MHz)",
            "foEs needed, flat layer": megahertz(foes_mhz),
            "Rippled layer (our geometry)": megahertz(MARKER_MHZ[band] / hop.chordal_m_factor),
        }
        for band, foes_mhz in hop.required_foes_by_band_mhz.items()
    ]


@lru_cache(maxsize=2048)
def view_words(view: str, share: float) -> str:
    words = VIEW_WORDS[view_verdicts(VIEWS.index(view), share)]
    return f"{words} ({percent(share)})" if view == "possible" else words


def chance_words(mode: str, plane: float | None, chordal: float | None) -> str:
    """Say how often chance alone gives this verdict. For chordal, plane counts too."""
    if plane is None or chordal is None:
        return percent(chordal) if mode == "chordal" and chordal is not None else ""
    return percent({"plane": plane, "chordal": chordal}.get(mode, 1 - chordal))


def _height_words(least_km: float) -> str:
    if least_km > HEIGHT.highest:
        return "never"
    return f"above {least_km:.0f} km" if least_km > HEIGHT.lowest else "at any height"


def ionosonde_rows(point: Reflection) -> Rows:
    """Put first the ionosondes that see the point, then the running ones. Far, idle ones are left out."""
    useful = [
        each for each in point.ionosondes if each.running or each.view != "out" or each.offset_km < _WORTH_NAMING_KM
    ]
    useful.sort(
        key=lambda ionosonde: (ionosonde.code != point.best_witness, ionosonde.view == "out", not ionosonde.running)
    )
    return [
        {
            "Ionosonde": f"{ionosonde.name} ({ionosonde.code})",
            "View": view_words(ionosonde.view, ionosonde.share_in_view),
            "km away": round(ionosonde.offset_km, 1),
            "Margin km": round(ionosonde.margin_km, 1),
            "60° beam": "inside" if ionosonde.in_narrow_beam else "outside",
            "In view if Es is": _height_words(ionosonde.in_view_from_height_km),
            "Status": ionosonde.status or "running",
        }
        for ionosonde in useful or point.ionosondes[:1]
    ]


def reading_rows(point: Reflection) -> Rows:
    return [
        {
            "Ionosonde": f"{each.name} ({each.ionosonde})",
            "View": {"in": "in view", "possible": "may be in view", "out": "nearby, not in view"}[each.view],
            "km away": round(each.offset_km),
            "Time, UTC": f"{each.time_utc[11:16]}, {gap_words(each.gap_min)}",
            "foEs": _foes_words(each),
            "h'Es km": each.height_km,
        }
        for each in point.readings
    ]


def _foes_words(reading: Reading) -> str:
    if reading.foes_mhz is None:
        return "not scaled" if reading.es_seen else "no Es"
    return f"{BOUND_WORDS[reading.foes_bound]}{megahertz(reading.foes_mhz)}"


def track_rows(path: PathResult) -> Rows:
    return [
        {
            "Beside the track": f"{near.name} ({near.code})",
            "Closest km": round(near.closest_km, 1),
            "Along km": round(near.along_km),
            "Ray height km": round(near.ray_height_km, 1),
            "Status": near.status or "running",
        }
        for near in path.near_track
    ]
