"""The map of what a reported path opens."""

from geo_es.analysis.opening.result import BandRing, FromHome, OpeningResult
from geo_es.analysis.opening.target import TARGET_RADIUS_KM
from geo_es.analysis.opening.wording import area_words, band_words
from geo_es.drawing.maps.scene import Scene, add_card
from geo_es.earth.area import Area
from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.locator import locator_area
from geo_es.earth.shapes import geodesic_line, range_ring
from geo_es.model.bands import band_label, band_name
from geo_es.model.plane import longest_hop_km
from geo_es.places import Place
from geo_es.records.doubts import tropo_reach_km
from geo_es.wording import bearing_words

_RING_SIDES = 120


def opening_scene(opening: OpeningResult) -> Scene:
    cloud, home, view = opening.cloud, opening.home, opening.from_home
    scene = Scene(opening.verdict, f"{opening.a.area} {opening.b.area} {home and home.area}", cloud.lon_deg)
    horizon_km = float(longest_hop_km(opening.height_km)) / 2
    horizon = range_ring(cloud.lat_deg, cloud.lon_deg, horizon_km, _RING_SIDES)
    scene.frame(horizon)
    scene.unlisted |= {"cloud", "reported", "target", "horizon", "beam"}
    scene.unlisted |= {f"open-{ring.band}" for ring in opening.rings[:-1]}  # each ring has its band's name on it
    # Each band is open out to the horizon, but is shaded only where it is the highest, or the colours would mix.
    edges_km = [ring.inner_km for ring in opening.rings] + [horizon_km]
    edges = [range_ring(cloud.lat_deg, cloud.lon_deg, km, _RING_SIDES) if km > 0.1 else None for km in edges_km]
    for ring, inner in zip(opening.rings, edges, strict=False):
        scene.area(f"band-{ring.band}", horizon, _ring_text(ring), inner)
    # The bands' names lie to one side, since a name beside home would read as advice.
    near = home or opening.a
    aside_deg = float(inverse(cloud.lat_deg, cloud.lon_deg, near.lat_deg, near.lon_deg).bearing_deg) + 70
    for at, ring in enumerate(opening.rings):
        if (outer := edges[at + 1]) is not None:
            scene.area(f"open-{ring.band}", outer, _ring_text(ring), edges[at])
        label = forward(cloud.lat_deg, cloud.lon_deg, aside_deg + 10 * at, (edges_km[at] + edges_km[at + 1]) / 2)
        scene.point("caption", float(label.lat_deg), float(label.lon_deg), band_label(ring.band), band_label(ring.band))
    # Where the report proves its band from nearer than this, the band's own ring says so.
    if (nearest_km := float(tropo_reach_km(opening.freq_mhz)) / 2) < opening.distance_km / 2:
        band = band_words(band_name(opening.freq_mhz), opening.freq_mhz)
        text = f"{band} is worth trying from {nearest_km:,.0f} km out from the cloud"
        scene.line("worth-trying", range_ring(cloud.lat_deg, cloud.lon_deg, nearest_km, _RING_SIDES), text)
    scene.line("horizon", horizon, "Beyond here the cloud is below the horizon")
    scene.line("reported", geodesic_line(opening.a.area, opening.b.area), f"Reported on {opening.freq_mhz:g} MHz")
    scene.place("reporter", opening.a)
    scene.place("reporter", opening.b)
    if home and view:
        _add_advice(scene, opening, home, view)
        scene.place("home", home)
        scene.frame([home.lon_deg, home.lat_deg])
    text = f"Es cloud over {cloud.locator}\nfoEs at least {opening.min_foes_mhz:.1f} MHz"
    report = {"a": opening.a.text, "b": opening.b.text, "freq": opening.freq_mhz, "height": opening.height_km}
    add_card(scene.point("cloud", cloud.lat_deg, cloud.lon_deg, text, cloud.locator), path=report)
    return scene


def _add_advice(scene: Scene, opening: OpeningResult, home: Place, view: FromHome) -> None:
    target, station = view.target, view.reported_station
    if not (target and station):
        return
    text = f"Beam {bearing_words(view.bearing_deg)} for {area_words(view)}\nMUF at least {view.muf_mhz:.1f} MHz"
    if view.try_band:
        area = range_ring(target.lat_deg, target.lon_deg, TARGET_RADIUS_KM, _RING_SIDES)
        scene.area("target-area", area, text)
        scene.frame(area)
        to_station = f"Beam {bearing_words(station.bearing_deg)} for {station.name}, the reported station"
        scene.line("station-beam", geodesic_line(home.area, locator_area(station.locator)), to_station)
    scene.line("beam", geodesic_line(home.area, Area(target.lat_deg, target.lon_deg)), text)
    for beacon in view.try_beacons:
        about = f"Beacon {beacon.callsign}\n{beacon.freq_mhz:g} MHz, in {beacon.locator} ({beacon.status})"
        shape = scene.point("beacon", *locator_area(beacon.locator)[:2], about)
        add_card(shape, place=beacon.locator, path={"a": home.text, "b": beacon.locator, "freq": beacon.freq_mhz})
    shape = scene.point("target", target.lat_deg, target.lon_deg, text, target.locator)
    add_card(shape, path={"a": home.text, "b": target.locator, "height": opening.height_km})


def _ring_text(ring: BandRing) -> str:
    return f"{band_label(ring.band)}: proved from {ring.inner_km:,.0f} to {ring.outer_km:,.0f} km from the cloud"
