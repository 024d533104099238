"""The map of a beacon plan."""

import numpy as np

from geo_es.analysis.plan.paths import beacon_place, path_query
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.wording import beam_deg, dial_mhz
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.maps.scene import Scene, add_card
from geo_es.drawing.tables.planning import heard_summary, ionosonde_words, locator_words
from geo_es.earth.locator import locator_area
from geo_es.earth.shapes import geodesic_line, range_ring
from geo_es.model.refraction import bent_hop_km
from geo_es.wording import about_hours, month_name

_MOST_BEACONS = 1000
_RING_SIDES = 120


def plan_scene(plan: PlanResult) -> Scene:
    home, network = plan.home, catalogue()
    scene = Scene(plan.verdict, f"{home.area}", home.lon_deg)
    reach = range_ring(home.lat_deg, home.lon_deg, float(bent_hop_km(plan.height_km)), _RING_SIDES)
    scene.line("reach", reach, "The longest single hop")
    sites = [site for site in plan.ideal_sites if site.running is not False]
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
        _draw_beacon(scene, plan, beacon, "beacon-in" if ionosonde_words(beacon) else "beacon-out")
    for beacon in reversed(watched):
        _draw_beacon(scene, plan, beacon, "watched")
    scene.place("home", home)
    scene.unlisted |= {"reach", "idle-ionosonde", "narrow-view"}
    return scene


def _draw_beacon(scene: Scene, plan: PlanResult, beacon: PlannedBeacon, kind: str) -> None:
    square, text = locator_area(beacon.locator), _card_text(plan, beacon)
    if beacon.is_checkable:
        scene.line("beacon-path", geodesic_line(plan.home.area, square), text)
    if kind != "beacon-out":
        scene.frame([square.lon_deg, square.lat_deg])
    name = beacon.callsign if kind == "watched" else ""
    shape = scene.point(kind, square.lat_deg, square.lon_deg, text, name)
    # Programs that read the GeoJSON find every beacon by its view.
    shape["geojson_kind"] = f"beacon-{beacon.view if beacon.is_checkable else 'out'}"
    add_card(shape, place=beacon_place(beacon), path=path_query(plan, beacon))


def _card_text(plan: PlanResult, beacon: PlannedBeacon) -> str:
    hours, month = beacon.month_hours, month_name(plan.season.month)
    lines = (
        f"Beacon {beacon.callsign}, {dial_mhz(beacon.freq_mhz)} MHz",
        ", ".join(filter(None, (locator_words(beacon), beacon.place))),
        f"Beam {beam_deg(beacon.bearing_deg)}°, {beacon.distance_km:,.0f} km",
        f"Needs a foEs of {beacon.required_foes_mhz:.1f} MHz",
        "" if hours is None else f"Open for {about_hours(hours)} in all during {month}",
        f"Ionosonde: {ionosonde_words(beacon) or 'none'}",
        "" if beacon.days_heard is None else heard_summary(beacon),
        f"Status: {beacon.status}" + (f", as of {beacon.as_of}" if beacon.as_of else ""),
    )
    return "\n".join(filter(None, lines))
