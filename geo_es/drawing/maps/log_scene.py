"""The maps of a log: its reflection points, and the MUF over each square."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.log.muf_map import WINDOW_S, MufEstimates
from geo_es.analysis.log.reading_words import NO_READING
from geo_es.analysis.log.result import LogResult, counted_once, path_query
from geo_es.analysis.log.wording import heard_words, worked_and_heard
from geo_es.analysis.soundings import conclusions
from geo_es.analysis.views.archives import ionogram_url
from geo_es.analysis.views.network import RUNNING_STATES, running_label
from geo_es.arrays import Array
from geo_es.drawing.maps.scene import Scene, add_card
from geo_es.drawing.styles import FOUR_VIEW_STYLES
from geo_es.earth.area import Area
from geo_es.earth.geodesic import wrap_deg
from geo_es.earth.locator import is_locator, locator_areas, locator_at, tidy_locator
from geo_es.earth.shapes import box_outline, geodesic_line
from geo_es.model.bands import BANDS, MARKER_MHZ
from geo_es.model.view import OUT
from geo_es.radio.times import iso_utc, moment_text
from geo_es.wording import counted

MOST_POINTS = 800
MOST_CELLS = 1500
MOST_PATHS = 60
_MOST_HOMES = 5
_LEAST_SHARE_OF_A_HOME = 0.1
_MOST_CALLS_IN_TOOLTIP = 3
# The kind of symbol for each conclusion that a log can have: nobody has looked at its traces.
CONCLUSION_KINDS = {
    conclusions.NONE: "no_data",
    conclusions.FLAT: "plane",
    conclusions.NEARLY_FLAT: "nearly_plane",
    conclusions.SEE_TRACE: "chordal",
    conclusions.TOO_WEAK: "unexplained",
    conclusions.SAW_NO_ES: "no_es",
    conclusions.ONLY_A_LIMIT: "inconclusive",
}
# The kind and the words of each view, and then of each conclusion, the best first.
_VERDICTS = [
    *((kind, style.legend) for kind, style in FOUR_VIEW_STYLES.items()),
    *((CONCLUSION_KINDS.get(at, ""), words) for at, words in enumerate(conclusions.CONCLUSIONS) if words),
    (CONCLUSION_KINDS[conclusions.NONE], NO_READING),
]


def _place_by_conclusion(contacts: Contacts) -> Array:
    """Return each contact's place in _VERDICTS by what its reading says. By its view, it is `contacts.verdict`."""
    is_concluded = contacts.conclusion != conclusions.NONE
    return np.where(is_concluded, len(FOUR_VIEW_STYLES) + contacts.conclusion - 1, len(_VERDICTS) - 1)


def log_scene(log: LogResult, picked: Sequence[int] | Array = (), *, by_mode: bool = False) -> Scene:
    """Map a log, with the paths of the first MOST_PATHS `picked` contacts. `by_mode` shows what the readings say.

    `picked`, and the rows that a click on a point or a cell gives, are rows of `log` as `log.select` takes them.
    """
    scene, once = _framed_scene(log), counted_once(log)
    rows = once.rows[~once.table.too_short]
    log = replace(log, table=once.table[once.which])  # each row now has the count and the best report of all its kind
    contacts = log.table[rows]
    point, verdict = contacts.seen.point, _place_by_conclusion(contacts) if by_mode else contacts.verdict
    scene.unlisted |= {"view", "narrow-view", *(["ionosonde", "idle-ionosonde"] if by_mode else [])}
    spots = np.column_stack([np.round(point.lat_deg, 2), verdict, np.round(point.lon_deg, 2)])
    distinct, which = np.unique(spots, axis=0, return_inverse=True)
    # Cells go over the rings, which would otherwise take their clicks.
    draw_ionosondes(scene, log)
    if len(distinct) > MOST_POINTS:
        _draw_cells(scene, point.lat_deg, point.lon_deg, verdict, rows)
    else:
        # The best verdicts go last, and so on top.
        for members in sorted(_groups(which), key=lambda members: -verdict[members[0]]):
            kind, title = _VERDICTS[verdict[members[0]]]
            _draw_point(scene, log, kind, title, rows[members])
    _draw_homes(scene, once.table)
    _draw_paths(scene, log.table[np.array(picked, dtype=int)[:MOST_PATHS]])
    return scene


def draw_ionosondes(scene: Scene, log: LogResult) -> None:
    """Draw each ionosonde that is some contact's ionosonde or its nearest running one."""
    seen = log.table.seen[~log.table.too_short]
    sites = log.network.sites[seen.station]
    for site in np.unique(sites):
        mine = sites == site
        at = np.bincount(seen.station[mine]).argmax()
        station, running = log.network.stations[at], RUNNING_STATES[seen.running[mine].max()]
        if running or (seen.view[mine] != OUT).any():
            scene.ionosonde(station, running_label(station, running), log.height_km)


def muf_scene(log: LogResult, estimates: MufEstimates, end_s: float) -> Scene:
    scene, estimates = _framed_scene(log), estimates.up_to(end_s)
    scene.caption = f"Longest-hop MUF, in MHz, that contacts imply in the {WINDOW_S // 60} minutes to {iso_utc(end_s)}."
    squares = locator_areas(estimates.square)
    for row, (name, muf_mhz) in enumerate(zip(estimates.square, estimates.muf_mhz, strict=True)):
        band = next((band for band in reversed(MARKER_MHZ) if muf_mhz >= BANDS[band].low_mhz), "low")
        square, text = squares.area(row), f"{name}: longest-hop MUF at least {muf_mhz:.0f} MHz"
        scene.area(f"muf-{band}", box_outline(square), text)
        scene.point("caption", square.lat_deg, square.lon_deg, text, f"{muf_mhz:.0f}")
    return scene


def _framed_scene(log: LogResult) -> Scene:
    """Frame the bulk of the one-hop points, so that a few far ones do not shrink the rest to a smudge."""
    table = log.table
    one_hop = ~table.too_short & (table.seen.point.hops == 1)
    point = table.seen.point[one_hop] if one_hop.any() else table.seen.point
    centre_deg = float(np.angle(np.exp(1j * np.radians(point.lon_deg)).sum(), deg=True))
    scene = Scene(log.verdict, f"{len(table)} {table.report.paths.distance_km.sum():.0f}", centre_deg)
    if len(point):
        around = np.column_stack([centre_deg + wrap_deg(point.lon_deg - centre_deg), point.lat_deg])
        trim = 2 if len(point) > 100 else 0
        scene.frame(np.percentile(around, (trim, 100 - trim), axis=0) + np.array([[-1.5], [1.5]]))
    return scene


def _groups(which: Array) -> list[Array]:
    """Return the places of the 0s, of the 1s, and so on."""
    return np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which)))[:-1]


def _contact_words(contacts: Contacts, row: int) -> str:
    report = contacts.report
    words = [
        report.call_b[row] or report.place_b[row],
        f"{report.paths.distance_km[row]:,.0f} km",
        moment_text(report.time_s[row], report.has_clock[row]),
        heard_words(report.heard[row], report.receptions[row], report.report[row]),
    ]
    return ", ".join(filter(None, words))


def _draw_point(scene: Scene, log: LogResult, kind: str, title: str, rows: Array) -> None:
    seen, first = log.table.seen, rows[0]
    station = log.network.stations[seen.station[first]]
    lines = [title, f"Reflects {seen.offset_km[first]:,.0f} km from {station.name}"]
    lines += [_contact_words(log.table, row) for row in rows[:_MOST_CALLS_IN_TOOLTIP]]
    if len(rows) > _MOST_CALLS_IN_TOOLTIP:
        lines.append(f"and {len(rows) - _MOST_CALLS_IN_TOOLTIP:,} more")
    weight = min(1.7, 1 + 0.15 * np.log(len(rows)))
    lat_deg, lon_deg, report = seen.point.lat_deg[first], seen.point.lon_deg[first], log.table.report
    shape = scene.point(kind, lat_deg, lon_deg, "\n".join(lines), weight=weight, rows=rows)
    url = ionogram_url(station, report.time_s[first]) if seen.view[first] != OUT else None
    # From here and To here take the far station, which is what a contact's point stands for.
    add_card(shape, place=report.place_b[first], links={"Ionograms": url} if url else None, path=path_query(log, first))


def _draw_homes(scene: Scene, contacts: Contacts) -> None:
    """Draw the contacts' first ends. Of many, as in a list of spots, draw only those with a large share."""
    ends = contacts.report.paths.a
    _, firsts, which = np.unique(ends.lon_deg + 1j * ends.lat_deg, return_index=True, return_inverse=True)
    counts, heard_counts = np.bincount(which), np.bincount(which, contacts.report.heard)
    for at, (row, count) in enumerate(zip(firsts.tolist(), counts.tolist(), strict=True)):
        if len(firsts) <= _MOST_HOMES or count >= _LEAST_SHARE_OF_A_HOME * len(contacts):
            home, name = ends.area(row), _end_name(contacts.report.place_a[row], ends.area(row))
            heard = int(heard_counts[at])
            scene.point("home", home.lat_deg, home.lon_deg, f"{name}: {worked_and_heard(count - heard, heard)}", name)
            scene.frame([home.lon_deg, home.lat_deg])


def _draw_paths(scene: Scene, contacts: Contacts) -> None:
    report, point = contacts.report, contacts.seen.point
    for row in range(len(contacts)):
        start, end = report.paths.a.area(row), report.paths.b.area(row)
        text = _contact_words(contacts, row)
        line = geodesic_line(start, end)
        scene.line("picked-path", line, text)
        scene.reveal(line)
        scene.point("reporter", start.lat_deg, start.lon_deg, report.call_a[row] or report.place_a[row])
        name = report.call_b[row] or _end_name(report.place_b[row], end)
        scene.point("reporter", end.lat_deg, end.lon_deg, text, name)
    if len(contacts):
        text = f"{counted(len(contacts), 'path')} drawn"
        scene.point("picked", point.lat_deg[0], point.lon_deg[0], text)


def _end_name(text: str, area: Area) -> str:
    return tidy_locator(text) if is_locator(text) else locator_at(area.lat_deg, area.lon_deg)


def _draw_cells(scene: Scene, lat_deg: Array, lon_deg: Array, verdict: Array, rows: Array) -> None:
    for height_deg in (0.25, 0.5, 1, 2, 5):
        columns = round(180 / height_deg)
        north, east = (lat_deg + 90) // height_deg, (lon_deg + 180) // (2 * height_deg) % columns
        cells, which = np.unique(north * columns + east, return_inverse=True)
        if len(cells) <= MOST_CELLS:
            break
    counts = np.zeros((len(cells), len(_VERDICTS)), dtype=int)
    np.add.at(counts, (which, verdict), 1)
    busiest = counts.sum(axis=1).max()
    for cell, count, members in zip(cells.tolist(), counts, _groups(which), strict=True):
        row, column = divmod(cell, columns)
        box = Area((row + 0.5) * height_deg - 90, (2 * column + 1) * height_deg - 180, height_deg / 2, height_deg)
        text = "\n".join(f"{words}: {n:,}" for (_, words), n in zip(_VERDICTS, count, strict=True) if n)
        scene.area(
            f"cell-{_VERDICTS[count.argmax()][0]}",
            box_outline(box),
            text,
            weight=0.15 + 0.85 * np.sqrt(count.sum() / busiest),
            rows=rows[members],
        )
