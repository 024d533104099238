"""The areas in which a beacon or a partner would give a path from home that an ionosonde can check."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.plan.far_ends import find_far_ends
from geo_es.analysis.plan.publishing import publishing_label
from geo_es.analysis.views.network import Network
from geo_es.arrays import Array
from geo_es.places import Place


@dataclass(frozen=True)
class IdealSite:
    """`towns` are the largest in the area, and the squares are as in `FarEnds`.

    An ionosonde with a `status` is not counted on.
    """

    ionosonde: str
    name: str
    running: bool | None
    status: str
    bearing_deg: float
    nearest_km: float
    farthest_km: float
    locators: list[str]
    outline_lon_lat_deg: list[list[float]]
    towns: list[str]
    squares_with_towns: int


def find_ideal_sites(
    home: Place, height_km: float, network: Network, publishes: Array, horizon_deg: float
) -> list[IdealSite]:
    """Return an area for each ionosonde in range, those that publish first."""
    chosen, sites = np.flatnonzero(network.chosen()), []
    areas = find_far_ends(home.area, network.lat_deg[chosen], network.lon_deg[chosen], height_km, horizon_deg)
    for row, area in areas.items():
        station = network.stations[chosen[row]]
        sites.append(
            IdealSite(
                ionosonde=station.code,
                name=station.name,
                running=station.ran_in(None),
                status=publishing_label(station, publishes[chosen[row]]),
                bearing_deg=area.bearing_deg,
                nearest_km=area.nearest_km,
                farthest_km=area.farthest_km,
                locators=area.locators,
                outline_lon_lat_deg=area.outline.round(5).tolist(),
                towns=area.town_names(),
                squares_with_towns=area.squares_with_towns,
            )
        )
    return sorted(sites, key=lambda site: (bool(site.status), not site.running, site.bearing_deg))
