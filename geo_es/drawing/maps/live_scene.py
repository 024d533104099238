"""The map and the beam-heading view of the Live page."""

from collections import defaultdict

from geo_es.analysis.live.engine.clouds import CLOUD_RADIUS_KM
from geo_es.analysis.live.engine.points import HEIGHT_KM
from geo_es.analysis.live.engine.results import UNLIKELY, Advice, CloudSummary, HeardStation
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.engine.wording import band_and_bearing, is_everyday
from geo_es.analysis.live.headline import best_openings, headline
from geo_es.analysis.live.snapshot import Snapshot, age_s, ago
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.maps.beam.marks import BeamMark, BeamView
from geo_es.drawing.maps.scene import Scene, add_card
from geo_es.drawing.tables.live import band_text, path_query
from geo_es.earth.area import Area
from geo_es.earth.locator import locator_area
from geo_es.earth.shapes import geodesic_line, range_ring
from geo_es.places import Place
from geo_es.records.doubts import LONGEST_HOP_KM
from geo_es.wording import bearing_words, counted

_FAINTEST = 0.2
_RING_SIDES, _CLOUD_SIDES = 120, 36
# The map is wider than it is tall, so this shows the whole of one hop to the east and west, and most of the rest.
_FRAMED_KM = 1800.0
_MOST_ON_A_CARD = 8


def live_scene(snapshot: Snapshot) -> Scene:
    home, aims = Place(**snapshot["home"]), _aims(snapshot)
    far = [advice for advice in aims if advice["kind"] == "far"]
    # A new cloud does not move the map. Only a far opening does, since it would be out of sight.
    scene = Scene(headline(snapshot).words, f"{home.area} {bool(far)}", home.lon_deg)
    scene.unlisted |= {"beam", "view", "narrow-view", "horizon"}
    scene.frame(range_ring(home.lat_deg, home.lon_deg, _FRAMED_KM))
    for advice in far:
        scene.frame([(advice["target"]["lon_deg"], advice["target"]["lat_deg"])])
    horizon = range_ring(home.lat_deg, home.lon_deg, LONGEST_HOP_KM / 2, _RING_SIDES)
    scene.line("horizon", horizon, "A cloud beyond here is below your horizon")
    for code in dict.fromkeys(cloud["ionosonde"] for cloud in _es_clouds(snapshot)):
        if code:
            scene.ionosonde(catalogue().station(code), "", HEIGHT_KM, measured=True)
    for cloud in reversed(_es_clouds(snapshot)):
        lat_deg, lon_deg, text = cloud["lat_deg"], cloud["lon_deg"], _cloud_text(snapshot, cloud)
        opacity = _opacity(snapshot, cloud["last_utc"])
        scene.area("cloud-patch", range_ring(lat_deg, lon_deg, CLOUD_RADIUS_KM, _CLOUD_SIDES), text, opacity=opacity)
        scene.point(_kind(cloud), lat_deg, lon_deg, text, f"{cloud['min_foes_mhz']:.1f} MHz", opacity=opacity)
    for beacon in snapshot["watch_list"]:
        square, text = locator_area(beacon["locator"]), f"Beacon {beacon['callsign']}, {beacon['freq_mhz']:g} MHz"
        path = {"a": home.locator, "b": beacon["locator"], "freq": beacon["freq_mhz"]}
        add_card(scene.point("watched", square.lat_deg, square.lon_deg, text), place=beacon["locator"], path=path)
    for advice in aims:
        target, text = advice["target"], band_and_bearing(advice)
        scene.line("beam", geodesic_line(home.area, Area(target["lat_deg"], target["lon_deg"])), text)
        scene.point("target", target["lat_deg"], target["lon_deg"], f"{text}\n{advice['target_name']}".strip(), text)
    for locator, stations in _by_square(snapshot).items():
        square, latest = locator_area(locator), stations[0]
        text, opacity = _heard_text(snapshot, stations), _opacity(snapshot, latest["last_heard_utc"])
        shape = scene.point("heard", square.lat_deg, square.lon_deg, text, opacity=opacity)
        add_card(shape, place=locator, path=path_query(latest))
    scene.place("home", home)
    return scene


def live_beam_view(snapshot: Snapshot) -> BeamView:
    marks = []
    for beacon in snapshot["watch_list"]:
        square = locator_area(beacon["locator"])
        marks.append(BeamMark("watched", square.lat_deg, square.lon_deg, beacon["callsign"]))
    for locator, stations in _by_square(snapshot).items():
        square, opacity = locator_area(locator), _opacity(snapshot, stations[0]["last_heard_utc"])
        marks.append(BeamMark("heard", square.lat_deg, square.lon_deg, tooltip=_calls(stations), opacity=opacity))
    for cloud in _es_clouds(snapshot):
        text, opacity = _cloud_text(snapshot, cloud), _opacity(snapshot, cloud["last_utc"])
        marks.append(BeamMark(_kind(cloud), cloud["lat_deg"], cloud["lon_deg"], tooltip=text, opacity=opacity))
    for advice in reversed(_aims(snapshot)):
        target, text = advice["target"], band_and_bearing(advice)
        marks.append(BeamMark("target", target["lat_deg"], target["lon_deg"], target["locator"][:4], text, True))
    return BeamView(Place(**snapshot["home"]), marks, LONGEST_HOP_KM)


def _aims(snapshot: Snapshot) -> list[Advice]:
    """F2 on 10 m has no one direction, and a cloud that is too close has no target."""
    usable = (advice for advice in best_openings(snapshot) if advice["chance"] != UNLIKELY)
    return [advice for advice in usable if not is_everyday(advice["band"], advice["doubts"])]


def _es_clouds(snapshot: Snapshot) -> list[CloudSummary]:
    return [cloud for cloud in snapshot["clouds"] if not cloud["doubts"]]


def _by_square(snapshot: Snapshot) -> dict[str, list[HeardStation]]:
    """Stations that gave one locator share a symbol. The latest comes first in it, and its symbol is drawn last."""
    squares = defaultdict(list)
    for station in snapshot["heard"]:
        squares[station["locator"]].append(station)
    return dict(reversed(squares.items()))


def _kind(cloud: CloudSummary) -> str:
    return "open-cloud" if cloud["opening"] else "other-cloud"


def _opacity(snapshot: Snapshot, last_utc: str) -> float:
    return max(_FAINTEST, 1 - age_s(snapshot, last_utc) / WINDOW_S)


def _calls(stations: list[HeardStation]) -> str:
    calls = list(dict.fromkeys(station["callsign"] for station in stations))
    more = f" and {len(calls) - _MOST_ON_A_CARD} more" if len(calls) > _MOST_ON_A_CARD else ""
    return ", ".join(calls[:_MOST_ON_A_CARD]) + more


def _heard_text(snapshot: Snapshot, stations: list[HeardStation]) -> str:
    latest = stations[0]
    where = "here" if latest["is_own"] else f"nearby, in {latest['heard_in'][:4]},"
    return (
        f"{_calls(stations)}\n"
        f"{latest['locator']}, {latest['distance_km']:,.0f} km at {bearing_words(latest['bearing_deg'])}\n"
        f"Heard {where} on {band_text(latest['freq_mhz'])}, {ago(age_s(snapshot, latest['last_heard_utc']))}"
    )


def _cloud_text(snapshot: Snapshot, cloud: CloudSummary) -> str:
    opens = (
        f"It opens {band_and_bearing(cloud['opening'])}" if cloud["opening"] else "It is not known to open a band here"
    )
    return (
        f"Es cloud over {cloud['locator'][:4]}\n{opens}\nfoEs at least {cloud['min_foes_mhz']:.1f} MHz\n"
        f"{counted(cloud['senders'], 'sender')}, the last {ago(age_s(snapshot, cloud['last_utc']))}"
    )
