"""The maps of a beacon plan and of an opening."""

import numpy as np

from geo_es.analysis.opening import OpeningResult
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.maps.scene import Scene
from geo_es.earth.area import Area
from geo_es.earth.geodesic import forward
from geo_es.earth.locator import locator_area
from geo_es.earth.shapes import geodesic_line, range_ring
from geo_es.model.bands import band_label
from geo_es.model.plane import longest_hop_km

_MOST_BEACONS = 1000
_RING_SIDES = 120


def plan_scene(plan: PlanResult) -> Scene:
    home, network = plan.home, catalogue()
    scene = Scene(plan.verdict, f"{home.area}", home.lon_deg)
    reach = range_ring(home.lat_deg, home.lon_deg, float(longest_hop_km(plan.height_km)), _RING_SIDES)
    scene.line("reach", reach, "The longest single hop")
    sites = [site for site in plan.ideal_sites if site.running is not False]
    for site in sites:
        text = f"Paths to here reflect in view of {site.name}\n{', '.join(site.locators[:8])}"
        scene.area("ideal-site", np.array(site.outline_lon_lat_deg), text)
        scene.frame(site.outline_lon_lat_deg)
    witnesses = {site.ionosonde: site.status for site in sites} | {
        b.ionosonde: "" for b in plan.beacons if b.is_checkable
    }
    for code in (code for code in witnesses if code in network.index):
        scene.ionosonde(network.stations[network.index[code]], witnesses[code], plan.height_km)
    # Without a frame of its own the whole reach is shown, which Mercator stretches towards the pole.
    scene.frame([[home.lon_deg - 8, home.lat_deg - 5], [home.lon_deg + 8, home.lat_deg + 5]] if sites else reach)
    watched = {(entry.callsign, entry.freq_mhz) for entry in plan.watch_list}
    # What is drawn last is on top, and has the first choice of room for its name.
    by_rank = sorted(plan.beacons, key=lambda beacon: (beacon.callsign, beacon.freq_mhz) not in watched)
    for beacon in reversed(by_rank[:_MOST_BEACONS]):
        square = locator_area(beacon.locator)
        text = (
            f"{beacon.callsign}, {beacon.freq_mhz:g} MHz ({beacon.status})\n{beacon.bearing_deg:.0f}°, "
            f"{beacon.distance_km:,.0f} km; needs foEs {beacon.required_foes_mhz:.1f} MHz"
        )
        if beacon.is_checkable:
            scene.line("beacon-path", geodesic_line(home.area, square), text)
            scene.frame([square.lon_deg, square.lat_deg])
            scene.point(f"beacon-{beacon.view}", square.lat_deg, square.lon_deg, text, beacon.callsign)
        elif (beacon.callsign, beacon.freq_mhz) in watched:
            scene.frame([square.lon_deg, square.lat_deg])
            shape = scene.point("watched", square.lat_deg, square.lon_deg, text, beacon.callsign)
            # Programs that read the GeoJSON find every beacon by its view.
            shape["geojson_kind"] = "beacon-out"
        else:
            scene.point("beacon-out", square.lat_deg, square.lon_deg, text)
    scene.place("home", home)
    return scene


def opening_scene(opening: OpeningResult) -> Scene:
    cloud, home, view = opening.cloud, opening.home, opening.from_home
    scene = Scene(opening.verdict, f"{opening.a.area} {opening.b.area} {home and home.area}", cloud.lon_deg)
    horizon_km = float(longest_hop_km(opening.height_km)) / 2
    horizon = range_ring(cloud.lat_deg, cloud.lon_deg, horizon_km, _RING_SIDES)
    scene.frame(horizon)
    for ring in opening.rings:
        skip = range_ring(cloud.lat_deg, cloud.lon_deg, ring.inner_km, _RING_SIDES) if ring.inner_km > 0.1 else None
        text = f"{band_label(ring.band)}: open from {ring.inner_km:,.0f} to {ring.outer_km:,.0f} km from the cloud"
        scene.area(f"band-{ring.band}", horizon, text, skip)
    # Each label sits where its band is the highest that is open.
    edges_km = [ring.inner_km for ring in opening.rings] + [horizon_km]
    for at, ring in enumerate(opening.rings):
        label = forward(cloud.lat_deg, cloud.lon_deg, 30.0 + 20 * at, (edges_km[at] + edges_km[at + 1]) / 2)
        name = band_label(ring.band) + (" and below" if 0 < at == len(opening.rings) - 1 else "")
        scene.point("caption", float(label.lat_deg), float(label.lon_deg), name, name)
    scene.line("horizon", horizon, "Beyond here the cloud is below the horizon")
    scene.line("reported", geodesic_line(opening.a.area, opening.b.area), f"Reported on {opening.freq_mhz:g} MHz")
    scene.place("reporter", opening.a)
    scene.place("reporter", opening.b)
    if home and view:
        for beacon in view.beacons:
            scene.point("beacon", *locator_area(beacon.locator)[:2], f"{beacon.callsign}, {beacon.freq_mhz:g} MHz")
        if target := view.target:
            text = f"Beam {view.bearing_deg:.0f}° for {target.locator}; MUF {view.muf_mhz:.1f} MHz"
            scene.line("beam", geodesic_line(home.area, Area(target.lat_deg, target.lon_deg)), text)
            scene.point("target", target.lat_deg, target.lon_deg, text, target.locator)
        scene.place("home", home)
        scene.frame([home.lon_deg, home.lat_deg])
    scene.point("cloud", cloud.lat_deg, cloud.lon_deg, f"foEs at least {opening.min_foes_mhz:.1f} MHz", cloud.locator)
    return scene
