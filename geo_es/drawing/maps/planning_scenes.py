"""The maps of a beacon plan: its watch list, what is open at one time, and an ionosonde's pairs."""

import numpy as np

from geo_es.analysis.plan.now import BeaconState, IonosondeState, Now
from geo_es.analysis.plan.now_wording import beacon_now_words, ionosonde_now_words
from geo_es.analysis.plan.pairs import Pair, Through
from geo_es.analysis.plan.paths import beacon_place, path_query
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.tuning import beam_deg, dial_mhz
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.maps.scene import Scene, add_card
from geo_es.drawing.tables.pairs import season_words
from geo_es.drawing.tables.planning import heard_summary, ionosonde_words, locator_words
from geo_es.earth.locator import locator_area
from geo_es.earth.shapes import geodesic_line, range_ring
from geo_es.model.refraction import bent_hop_km
from geo_es.radio.stations import Ionosonde
from geo_es.wording import about_hours, month_name

NAMED_PAIRS = 8
_NAMED_OPEN = 6
_MOST_BEACONS = 1000
_RING_SIDES = 120
_PATH_KINDS = {"beacon-open": "open-path", "beacon-may-be-open": "may-be-open-path"}


def plan_scene(plan: PlanResult) -> Scene:
    if plan.through:
        return _pairs_scene(plan, plan.through, plan.pairs or [])
    return _now_scene(plan, plan.now) if plan.now else _watch_scene(plan)


def _watch_scene(plan: PlanResult) -> Scene:
    home, network = plan.home, catalogue()
    scene = Scene(plan.verdict, f"{home.area}", home.lon_deg)
    reach = range_ring(home.lat_deg, home.lon_deg, float(bent_hop_km(plan.height_km)), _RING_SIDES)
    scene.line("reach", reach, "The longest single hop")
    sites = [site for site in plan.ideal_sites if not site.status or site.running is None]
    for site in sites:
        text = f"Ideal site: paths to here reflect in view of {site.name}\n{'; '.join(site.towns)}"
        add_card(scene.area("ideal-site", np.array(site.outline_lon_lat_deg), text), place=site.locators[0])
        scene.frame(site.outline_lon_lat_deg)
    ionosondes = {site.ionosonde: site.status for site in sites} | {
        b.ionosonde: "" for b in plan.beacons if b.is_checkable
    }
    for code, status in ionosondes.items():
        if code in network.index:
            scene.ionosonde(network.station(code), status, plan.height_km, named=not status)
    # Without a frame of its own the whole reach is shown, which Mercator stretches towards the pole.
    scene.frame([[home.lon_deg - 8, home.lat_deg - 5], [home.lon_deg + 8, home.lat_deg + 5]] if sites else reach)
    watched = [beacon for _, beacon in plan.picks()]
    others = [beacon for beacon in plan.beacons[:_MOST_BEACONS] if beacon not in watched]
    # What is drawn last is on top, and has the first choice of room for its name.
    for beacon in reversed(others):
        _draw_beacon(
            scene, plan, beacon, "beacon-in" if ionosonde_words(beacon) else "beacon-out", has_path=beacon.is_checkable
        )
    for beacon in reversed(watched):
        _draw_beacon(scene, plan, beacon, "watched", has_path=beacon.is_checkable)
    scene.place("home", home)
    scene.unlisted |= {"reach", "idle-ionosonde", "narrow-view"}
    return scene


def _now_scene(plan: PlanResult, now: Now) -> Scene:
    home, network = plan.home, catalogue()
    scene = Scene(plan.verdict, f"{home.area} now", home.lon_deg)
    scene.frame([[home.lon_deg - 8, home.lat_deg - 5], [home.lon_deg + 8, home.lat_deg + 5]])
    for _, beacon in reversed(plan.picks()):
        scene.frame(locator_area(beacon.locator)[1::-1])
        if now.find(beacon.callsign, beacon.freq_mhz) not in now.open:
            _draw_beacon(scene, plan, beacon, "watched", has_path=False)
    for place, found in reversed(list(enumerate(now.open[:_MOST_BEACONS]))):
        kind = "beacon-open" if found.state == BeaconState.OPEN else "beacon-may-be-open"
        _draw_beacon(
            scene, plan, plan.beacon_of(found), kind, has_path=found.state == BeaconState.OPEN or place < _NAMED_OPEN
        )
    for each in reversed(now.ionosondes):
        station = Ionosonde(each.ionosonde, each.name, each.lat_deg, each.lon_deg)
        station = network.station(station.code) if station.code in network.index else station
        words = ionosonde_now_words(each)
        if each.state in (IonosondeState.ES, IonosondeState.NO_ES):
            scene.ionosonde(station, "", plan.height_km, figures=words)
            # Its symbol is the last shape.
            scene.unexpanded_shapes[-1]["name"] = f"{each.name}: {words.partition(',')[0]}"
        else:
            scene.point("silent-ionosonde", each.lat_deg, each.lon_deg, f"{each.name} ionosonde\n{words}")
        scene.frame([each.lon_deg, each.lat_deg])
    scene.place("home", home)
    scene.unlisted |= {"narrow-view"}
    return scene


def _pairs_scene(plan: PlanResult, through: Through, pairs: list[Pair]) -> Scene:
    """Only the first few have their area and path drawn: dozens would hide each other."""
    station = catalogue().station(through.ionosonde)
    scene = Scene(plan.verdict, f"{station.code} {plan.band}", station.lon_deg)
    scene.frame([[station.lon_deg - 8, station.lat_deg - 5], [station.lon_deg + 8, station.lat_deg + 5]])
    for place, pair in reversed(list(enumerate(pairs[:_MOST_BEACONS]))):
        site, square, query = locator_area(pair.locator), locator_area(pair.locators[0]), path_query(plan, pair)
        heading = f"Beacon {pair.callsign}, {dial_mhz(pair.freq_mhz)} MHz"
        text = "\n".join((heading, f"Listen in {' '.join(pair.locators)}", "; ".join(pair.towns), season_words(pair)))
        is_named = place < NAMED_PAIRS
        if is_named:
            add_card(
                scene.area("listening-area", np.array(pair.outline_lon_lat_deg), text),
                place=pair.locators[0],
                path=query,
            )
            scene.line("beacon-path", geodesic_line(site, square), text)
            scene.frame(pair.outline_lon_lat_deg)
        scene.frame([site.lon_deg, site.lat_deg])
        kind, name = ("beacon-in", pair.callsign) if is_named else ("beacon-out", "")
        add_card(scene.point(kind, site.lat_deg, site.lon_deg, text, name), place=beacon_place(pair), path=query)
    scene.ionosonde(station, through.status, plan.height_km)
    if (plan.home.lat_deg, plan.home.lon_deg) != (station.lat_deg, station.lon_deg):
        scene.place("home", plan.home)
    scene.unlisted |= {"narrow-view"}
    return scene


def _draw_beacon(scene: Scene, plan: PlanResult, beacon: PlannedBeacon, kind: str, *, has_path: bool) -> None:
    square, text = locator_area(beacon.locator), _card_text(plan, beacon)
    if has_path:
        scene.line(_PATH_KINDS.get(kind, "beacon-path"), geodesic_line(plan.home.area, square), text)
    if kind != "beacon-out":
        scene.frame([square.lon_deg, square.lat_deg])
    name = beacon.callsign if kind == "watched" or (has_path and kind in _PATH_KINDS) else ""
    shape = scene.point(kind, square.lat_deg, square.lon_deg, text, name)
    # Programs that read the GeoJSON find every beacon by its view.
    shape["geojson_kind"] = f"beacon-{beacon.view if beacon.is_checkable else 'out'}"
    add_card(shape, place=beacon_place(beacon), path=path_query(plan, beacon))


def _card_text(plan: PlanResult, beacon: PlannedBeacon) -> str:
    hours, month = beacon.month_hours, month_name(plan.season.month)
    reading = plan.now and plan.now.find(beacon.callsign, beacon.freq_mhz)
    lines = (
        f"Beacon {beacon.callsign}, {dial_mhz(beacon.freq_mhz)} MHz",
        beacon_now_words(reading) if reading else "",
        ", ".join(filter(None, (locator_words(beacon), beacon.place))),
        f"Beam {beam_deg(beacon.bearing_deg)}°, {beacon.distance_km:,.0f} km",
        f"Needs a foEs of {beacon.required_foes_mhz:.1f} MHz",
        "" if hours is None else f"Open for {about_hours(hours)} in all during {month}",
        f"Ionosonde: {ionosonde_words(beacon) or 'none'}",
        "" if beacon.days_heard is None else heard_summary(beacon),
        f"Status: {beacon.status}" + (f", as of {beacon.as_of}" if beacon.as_of else ""),
    )
    return "\n".join(filter(None, lines))
